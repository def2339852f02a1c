import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from snfcss import InputError, SolutionSpace, carries_logical, is_forced, load_code
from snfcss.design.distance.forced import forced_verdict
from snfcss.solutions.sequence import system_of
from snfcss.testing import css_codes, extensions, field_degrees, torsion_codes
from tests import oracles
from tests.design import codes


def supports_in(code):
    return st.sets(st.integers(0, code.n - 1)).map(sorted)


def every_support(code):
    sizes = range(1, code.n + 1)
    return [support for size in sizes for support in itertools.combinations(range(code.n), size)]


def codewords(extension, support, type):
    checks = oracles.flint_matrices(extension)[type == "X"]
    return len(support) - oracles.flint_rank(oracles.restrict_to_columns(checks, set(support)))


@given(extensions(m=field_degrees(max_m=128)), st.sampled_from("XZ"), st.data())
def test_the_local_rank_condition_agrees_with_flint(extension, type, data):
    support = data.draw(supports_in(extension.code))
    expected = oracles.flint_carries(extension, support, type)
    assert carries_logical(extension, support, type) is expected


@pytest.mark.parametrize("type", "XZ")
def test_so_it_does_on_every_support_of_a_code_with_light_stabilisers(type):
    extension = SolutionSpace(codes.CODE_6_1_2, 2).sample(seed=0)
    for support in every_support(extension.code):
        expected = oracles.flint_carries(extension, support, type)
        assert carries_logical(extension, support, type) is expected


@pytest.mark.parametrize(
    ("code", "type"),
    [
        (load_code("toric:2"), "X"),
        (load_code("steane"), "Z"),
        (codes.CODE_6_1_2, "X"),
        (codes.CODE_6_1_2, "Z"),
    ],
)
def test_every_support_of_a_small_code_gets_a_true_verdict_or_none(code, type):
    space = SolutionSpace(code, 2, pairing="adjacent")
    members = list(space.classes)
    for support in every_support(code):
        is_kept = all(codewords(member, support, type) for member in members)
        assert is_forced(space, support, type) in (is_kept, None)


@pytest.mark.parametrize(
    ("x_row", "z_rows"),
    [
        ("1100", "1100 0011 0011 0011"),
        ("1100", "1100 0011 0011 0010"),
        ("11000", "11000 00111 00110 00011 00101"),
        ("11000", "11100 11100 11010 11001 00111"),
    ],
    ids=["two cycles", "a check met once", "one met three times", "all met three times"],
)
def test_a_support_that_holds_a_stabiliser_is_not_cleared_as_if_it_were_one_cycle(x_row, z_rows):
    space = SolutionSpace(codes.from_rows(x_row, z_rows), 2)
    assert is_forced(space, range(len(x_row)), "X") is not False


@given(css_codes(max_columns=6, max_checks=3) | torsion_codes(3), st.sampled_from("XZ"), st.data())
def test_a_verdict_on_a_support_holds_for_every_class(code, type, data):
    space, support = SolutionSpace(code, 2), data.draw(supports_in(code))
    if space.classes.size <= 81:
        is_kept = all(codewords(member, support, type) for member in space.classes)
        assert is_forced(space, support, type) in (is_kept, None)


@pytest.mark.parametrize(
    "code",
    [
        load_code("toric:2"),
        load_code("steane"),
        *(codes.product_of_random_codes(s, (2, 3)) for s in range(4)),
    ],
)
def test_what_is_proved_of_a_least_support_holds_for_every_class(code):
    space, verdicts = SolutionSpace(code, 2), set()
    members = list(space.classes)
    supports = [s for size in (1, 2, 3) for s in itertools.combinations(range(code.n), size)]
    for (pauli, type), support in itertools.product(enumerate("XZ"), supports):
        smaller = itertools.combinations(support, len(support) - 1)
        if codewords(members[0], support, type) and not any(
            codewords(members[0], s, type) for s in smaller
        ):
            verdicts.add(
                verdict := forced_verdict(
                    space.code, system_of(space).congruences, pauli, np.array(support)
                )
            )
            assert not verdict[0] or all(codewords(member, support, type) for member in members)
            assert not verdict[1] or all(oracles.flint_carries(e, support, type) for e in members)
    assert verdicts


def test_a_forced_codeword_that_may_shrink_to_a_stabiliser_is_not_a_forced_operator():
    # These columns meet two X checks, so they always carry a codeword, but not always on all three.
    space = SolutionSpace(codes.from_rows("100111 111011", "111010 010110 010101"), 2)
    support = [0, 4, 5]
    assert all(codewords(member, support, "Z") for member in space.classes)
    assert {oracles.flint_carries(e, support, "Z") for e in space.classes} == {True, False}
    assert forced_verdict(space.code, system_of(space).congruences, 1, np.array(support)) == (
        True,
        False,
    )


@given(torsion_codes(3).filter(lambda code: code.n == 8))
def test_a_cycle_of_order_three_can_be_removed_just_where_three_divides_the_modulus(code):
    rim = np.flatnonzero(code.hx[[0]].toarray()[0] & code.hx[[1]].toarray()[0])
    assert [is_forced(SolutionSpace(code, m), rim, "Z") for m in (2, 3, 4, 5)] == [False, True] * 2


def test_a_sum_that_only_one_sample_finds_zero_is_not_called_forced():
    # Over GF(4), a third of the classes leave each loop of a torus singular.
    space = SolutionSpace(load_code("toric:3"), 2)
    loops = [s for s in itertools.combinations(range(18), 3) if carries_logical(space.code, s, "Z")]
    assert [is_forced(space, loop, "Z") for loop in loops] == [False] * 6


@pytest.mark.parametrize(
    ("support", "type", "cause"),
    [
        ([0, 7], "X", "position 1: a column must be at most 6, not 7"),
        ([-1], "X", "at least 0"),
        ([1, 0, 1], "X", "the column 1 twice"),
        ([True], "X", "must be an integer"),
        (3, "X", "must list columns"),
        (np.eye(2, dtype=int), "X", "must list columns"),
        ([0], "Y", "type must be 'X' or 'Z'"),
    ],
)
def test_a_bad_support_is_named(support, type, cause):
    code = load_code("steane")
    for function, subject in (carries_logical, code), (is_forced, SolutionSpace(code)):
        with pytest.raises(InputError, match=cause):
            function(subject, support, type)
