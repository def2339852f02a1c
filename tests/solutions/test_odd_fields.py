"""Extensions to odd fields: against brute force, and with a checked proof where there are none."""

import hashlib
import pickle

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import snfcss
from snfcss import ExtensionSet, Field, InputError, NoExtensionError, SolutionSpace, load_code
from snfcss.solutions.existence import modulus_of_odd_fields
from snfcss.solutions.sequence import system_of
from snfcss.testing import css_codes
from tests import odd_codes, oracles
from tests.odd_codes import NEEDS_OTHER_PAIRS, NO_EXTENSION, assert_refutes

STEANE = load_code("steane")
SMALL_ORDERS = st.sampled_from([3, 5, 7, 9])
HARD_CODES = [
    NO_EXTENSION,
    NEEDS_OTHER_PAIRS,
    odd_codes.NEEDS_PAIRS_FOR_SIGNS,
    odd_codes.RULED_OUT_BY_WIDE_OVERLAPS,
    odd_codes.NEEDS_FOURTH_ROOTS,
]


def classes_by_brute_force(code, q, most_partial=30_000):
    field = Field(q=q)
    return oracles.all_classes(code, field.polynomial, most_partial, field.characteristic)


def cancels_in_its_pairs(space, rows):
    """Which rows of exponents make the paired terms negatives of each other."""
    column_of = {place: i for i, place in enumerate(oracles.variable_positions(space.code))}
    is_kept = np.ones(len(rows), dtype=bool)
    for x_check, z_check, *columns in space.pairing:
        left, right = (
            rows[:, column_of[0, x_check, j]] + rows[:, column_of[1, z_check, j]] for j in columns
        )
        is_kept &= (left - right) % space.modulus == space.modulus // 2
    return is_kept


def assert_lists(members, expected):
    assert (members.size, bool(members)) == (len(expected), len(expected) > 0)
    assert np.array_equal(members.enumerate_exponents(members.size), expected)
    for index in range(0, len(expected), 1 + len(expected) // 3):
        assert members.index(expected[index]) == index
        assert members[index].exponents.tolist() == expected[index].tolist()
    if members:
        drawn = members.sample_exponents(20, seed=0).tolist()
        assert set(map(tuple, drawn)) <= set(map(tuple, expected.tolist()))


def assert_agrees_with_brute_force(code, q, expected):
    assert_lists(ExtensionSet(code, q=q).classes, expected)
    spaces = [SolutionSpace(code, q=q, pairing=pairing) for pairing in ("auto", "adjacent")]
    for space in spaces:
        assert_lists(space.classes, expected[cancels_in_its_pairs(space, expected)])
        assert space.classes.size == len(expected) or not space.is_complete
        if not space:
            assert_refutes(space.certificate, space)
    assert spaces[0].size >= spaces[1].size


@settings(max_examples=100)
@given(css_codes(max_columns=8) | css_codes(max_columns=7, overlaps="wide"), SMALL_ORDERS)
@example(snfcss.CSSCode([[1] * 6], [[1] * 6]), 3)
def test_the_classes_are_those_of_brute_force(code, q):
    expected = classes_by_brute_force(code, q)
    assume(expected is not None)
    assert_agrees_with_brute_force(code, q, expected)


@pytest.mark.parametrize("code", HARD_CODES)
def test_where_existence_is_in_doubt_the_classes_are_those_of_brute_force(code):
    assert_agrees_with_brute_force(code, 3, classes_by_brute_force(code, 3, 10**6))


@pytest.mark.parametrize(("q", "count"), [(3, 4), (5, 34), (9, None)])
def test_steane_has_the_classes_of_brute_force_in_disjoint_cells(q, count):
    expected = classes_by_brute_force(STEANE, q, 10**6)
    classes = ExtensionSet(STEANE, q=q).classes
    assert len(expected) == (count or classes.size)
    assert_lists(classes, expected)
    in_cells = [member.exponents.tolist() for cell in classes.cells for member in cell]
    assert sorted(in_cells) == expected.tolist()
    samples = classes.sample_exponents(40 * len(expected), seed=0)
    assert oracles.chi_squared_is_plausible(samples, list(map(tuple, expected.tolist())))


@pytest.mark.parametrize(("q", "n"), [(3, 4), (5, 2), (9, 2)])
def test_the_whole_space_is_every_orthogonal_choice_and_is_sampled_uniformly(q, n):
    code = snfcss.CSSCode([[1] * n], [[1] * n])
    field = Field(q=q)
    digits = [oracles.matrix_of_power(field.polynomial, field.characteristic, e) for e in range(q)]
    vectors = np.indices([q - 1] * 2 * n).reshape(2 * n, -1).T
    sums = np.array(digits)[(vectors[:, :n] + vectors[:, n:]) % (q - 1)].sum(axis=1)
    expected = vectors[~(sums % field.characteristic).any(axis=(1, 2))]
    whole = ExtensionSet(code, q=q)
    assert_lists(whole, expected)
    samples = whole.sample_exponents(30 * len(expected), seed=1)
    assert oracles.chi_squared_is_plausible(samples, list(map(tuple, expected.tolist())))


@given(css_codes(), st.sampled_from([3, 5, 9, 13, 17, 3**50]))
def test_the_basis_is_the_hermite_form_of_the_kernel_and_the_offset_is_the_first_member(code, q):
    space = SolutionSpace(code, q=q)
    assume(space)
    matrix = space.matrix.toarray().astype(object)
    assert space.basis().tolist() == oracles.hermite_kernel_basis(matrix, q - 1)
    assert (matrix @ space.offset % (q - 1) == (q - 1) // 2).all()
    assert space.index(space.offset) == space.classes.index(space.classes.offset) == 0


@pytest.mark.parametrize("q", [3, 5, 9, 17, 3**100])
def test_a_code_with_no_extension_at_all_has_a_certificate(q):
    space = SolutionSpace(NO_EXTENSION, q=q)
    assert_refutes(space.certificate, space)
    assert space.certificate.holds_for_every_pairing
    assert space.is_complete
    for members in (space, space.classes, ExtensionSet(NO_EXTENSION, q=q)):
        assert (members.size, len(members), bool(members), list(members)) == (0, 0, False, [])
        assert [0] * 24 not in members
        assert "GF(" in str(members)
        with pytest.raises(NoExtensionError, match="no extension at all over GF") as caught:
            members.sample_exponents(1)
        copy = pickle.loads(pickle.dumps(caught.value))
        assert (copy.certificate, copy.is_none_at_all) == (space.certificate, True)


@pytest.mark.parametrize(
    "use",
    [
        *(lambda space, name=name: getattr(space, name) for name in ("orders", "offset")),
        *(SolutionSpace.basis, SolutionSpace.sample, snfcss.search),
        lambda space: snfcss.is_forced(space, [0], "X"),
        *(
            lambda space, method=method: snfcss.extend(space.code, q=3, method=method)
            for method in ("smith", "gauss", "unit", "iterative")
        ),
    ],
)
def test_whatever_needs_a_member_says_that_there_is_none(use):
    with pytest.raises(NoExtensionError, match=r"X0·Z0\(4,5\)"):
        use(SolutionSpace(NO_EXTENSION, q=3))


def test_an_empty_space_has_an_empty_tally_and_no_cells():
    assert snfcss.tally(SolutionSpace(NO_EXTENSION, q=3), "k,d") == {}
    assert list(ExtensionSet(NO_EXTENSION, q=3).cells) == []


@pytest.mark.parametrize(
    ("code", "is_none_at_all", "message"),
    [
        (NEEDS_OTHER_PAIRS, False, "the adjacent pairing gives no extension over GF"),
        (odd_codes.RULED_OUT_BY_WIDE_OVERLAPS, True, "no extension at all .* a count of all"),
    ],
)
def test_none_for_a_pairing_is_kept_apart_from_none_at_all(code, is_none_at_all, message):
    with pytest.raises(NoExtensionError, match=message) as caught:
        snfcss.extend(code, q=3, pairing="adjacent")
    assert caught.value.is_none_at_all == is_none_at_all
    assert not caught.value.certificate.holds_for_every_pairing
    assert bool(ExtensionSet(code, q=3)) != is_none_at_all


@pytest.mark.parametrize(
    ("code", "modulus"), [(STEANE, 2), (odd_codes.NEEDS_FOURTH_ROOTS, 4), (NO_EXTENSION, None)]
)
def test_which_odd_fields_work_follows_from_the_power_of_2(code, modulus):
    assert modulus_of_odd_fields(system_of(SolutionSpace(code, m=8))) == modulus
    for q in (3, 5, 7, 9, 11, 13, 17, 27, 97, 65537):
        space = SolutionSpace(code, q=q)
        assert bool(space) == (modulus is not None and q % modulus == 1)
        if space:
            assert oracles.has_zero_product(space.sample(seed=0))
        else:
            assert_refutes(space.certificate, space)


def test_auto_finds_pairs_for_signs_and_its_choice_never_changes():
    code = odd_codes.NEEDS_PAIRS_FOR_SIGNS
    assert not SolutionSpace(code, q=3, pairing="adjacent")
    assert SolutionSpace(code, q=3)
    codes = [*HARD_CODES, STEANE, odd_codes.BICYCLE_28]
    pairings = [SolutionSpace(code, q=q).pairing for code in codes for q in (3, 5, 7, 9)]
    assert hashlib.sha256(repr(pairings).encode()).hexdigest()[:16] == "01f1fd339100f7a9"


@pytest.mark.parametrize("q", [3, 5])
def test_the_invariant_members_are_those_that_the_symmetry_fixes(q):
    code = snfcss.CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 0, 1, 1]])
    space = SolutionSpace(code, q=q)
    members = space.enumerate_exponents(space.size)
    fixed = members[(members == members[:, [2, 3, 0, 1, 6, 7, 4, 5]]).all(axis=1)]
    assert_lists(space.invariant([[2, 3, 0, 1]]), fixed)
    # Exchanging the columns of an overlap makes its terms equal.
    nothing = space.invariant([[1, 0, 2, 3]])
    assert_lists(nothing, fixed[:0])
    with pytest.raises(NoExtensionError, match="leave no member"):
        nothing.sample()


@pytest.mark.parametrize("method", ["smith", "gauss", "unit", "iterative"])
def test_each_method_that_solves_gives_an_extension(method):
    extension = snfcss.extend(load_code("toric:3"), q=3, method=method, seed=0)
    assert oracles.has_zero_product(extension)
    assert not extension.is_separable


def test_an_even_q_is_the_same_as_its_m():
    assert snfcss.extend(STEANE, q=256, seed=0) == snfcss.extend(STEANE, m=8, seed=0)
    assert snfcss.extend(STEANE, seed=0) == snfcss.extend(STEANE, m=8, seed=0)
    assert ExtensionSet(STEANE, q=4).size == ExtensionSet(STEANE, m=2).size
    assert snfcss.SeparableAssignment(STEANE, q=8).extension.field == Field(3)
    for make in (snfcss.extend, SolutionSpace, ExtensionSet, snfcss.SeparableAssignment):
        with pytest.raises(InputError, match="not both"):
            make(STEANE, 8, q=256)


def test_a_member_over_a_field_of_the_same_degree_is_no_member():
    code = snfcss.CSSCode([[1, 1]], [])
    assert SolutionSpace(code, q=4)[0] not in SolutionSpace(code, q=9)
    assert pickle.loads(pickle.dumps(SolutionSpace(code, q=9)))[5] in SolutionSpace(code, q=9)
