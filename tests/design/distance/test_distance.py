import pickle
from collections import Counter
from contextlib import nullcontext

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import snfcss
from snfcss import CSSCode, InputError, SolutionSpace, distance, extend, load_code, tally
from snfcss._runtime import progress
from snfcss._runtime.clock import Clock
from snfcss._runtime.workers import Workers
from snfcss.codes.extension import as_extension
from snfcss.design.distance import bounds, exhaustive, upper_bounds, witness
from snfcss.design.distance.depth_first import Query
from snfcss.design.distance.planner import Planner
from snfcss.design.distance.problems import LogicalOperator, problem_of
from snfcss.field import row_spaces
from snfcss.testing import css_codes, distance_codes, extensions, field_degrees
from tests import oracles
from tests.design import codes

ANY_M = field_degrees(max_m=128)


def exact(subject, **options):
    found = distance(subject, time_limit=None, **options)
    assert found.is_exact or not found.k
    assert not found.k or len(found.witness.support) == found.upper
    return found


@given(extensions(css_codes(max_columns=7), st.sampled_from([1, 2])))
def test_the_distance_is_that_of_the_definition(extension):
    assert exact(extension).lower == oracles.distance_by_vectors(extension)


@given(extensions(css_codes(max_checks=5), ANY_M))
def test_the_distance_is_that_of_all_supports_in_every_kind_of_field(extension):
    found = exact(extension)
    assert (found.k, found.lower) == (extension.k, oracles.distance_by_supports(extension))
    if found.k:
        w = found.witness
        assert oracles.is_logical(extension, w.type, w.support, w.values)


@pytest.mark.parametrize("m", [2, 3, 8])
@codes.fewer_examples(12)
@given(st.data())
def test_larger_distances_are_those_of_brute_force_with_or_without_guesses(m, data):
    extension = data.draw(extensions(distance_codes(), m))
    binary = as_extension(extension.code)
    separable = extend(extension.code, m, method="separable", seed=0)
    binary_distance = oracles.distance_by_elimination(binary)
    expected = [binary_distance, binary_distance, oracles.distance_by_elimination(extension)]
    for subject, d in zip([binary, separable, extension], expected, strict=True):
        found = exact(subject)
        assert (found.k, found.lower) == (oracles.logical_count(subject), d)
        assert not found.k or oracles.is_witness(subject, found.witness)
        assert not found.k or lower_bound_alone(subject) == d


def test_parity_is_not_used_where_three_entries_can_cancel():
    # Each check meets the three columns of one codeword, which is the lightest operator.
    rows = [[1, 1, 1, 0, 0], [1, 1, 1, 1, 0], [1, 1, 1, 0, 1]]
    extension = snfcss.Extension(CSSCode([], rows), snfcss.Field(2), [0] * 3 + [0, 1, 2, 0] * 2)
    assert x_operator_of_weight_3(problem_of(extension)).support.tolist() == [0, 1, 2]


def x_operator_of_weight_3(problem):
    planner = Planner(problem.code_patterns)
    plan = planner.plain_plans(is_binary=planner.is_binary(problem)).by_pauli[0]
    operator, _ = exhaustive.find_operator(0, problem.sector(0), plan, Query(3), Clock(None))
    return operator


def lower_bound_alone(extension):
    """The weight at which the exhaustive search stops, with no witness to cap it."""
    problem = problem_of(extension)
    known = bounds.Bounds(problem, Planner(problem.code_patterns))
    known.make_exact(Workers(Clock(None)))
    return known.lower


@given(extensions(css_codes(max_columns=6), st.sampled_from([1, 2, 3, 8])))
def test_the_quick_oracle_agrees_with_flint(extension):
    assert oracles.distance_by_elimination(extension) == oracles.distance_by_supports(extension)


@pytest.mark.parametrize("m", [2, 3, 17, 61, 63, 64, 65, 127])
@pytest.mark.parametrize("seed", range(3))
def test_products_agree_with_brute_force_and_have_a_true_witness(seed, m):
    extension = extend(codes.product_of_random_codes(seed, (2, 3)), m, seed=seed)
    found = exact(extension)
    assert found.lower == oracles.distance_by_supports(extension)
    assert oracles.is_witness(extension, found.witness)


@pytest.mark.parametrize(
    ("code", "k", "d"),
    [
        (load_code("steane"), 1, 3),
        (load_code("toric:7"), 2, 7),
        (load_code("qc136"), 38, 8),
        (load_code("gross"), 12, 12),
        (codes.BB72, 12, 6),
        (codes.BB90, 8, 10),
        (codes.BB108, 8, 10),
        (codes.BB288, 12, 18),
    ],
)
@pytest.mark.parametrize("may_guess", [True, False])
def test_published_distances_are_found_with_or_without_guesses(code, k, d, may_guess, monkeypatch):
    if not may_guess:
        monkeypatch.setattr(upper_bounds, "guess_operator", lambda *arguments: None)
    found = exact(code)
    assert (found.k, found.lower) == (k, d)
    assert oracles.is_witness(as_extension(code), found.witness)


def test_a_rescaled_code_keeps_the_distance_and_the_binary_image_is_no_worse():
    assert exact(extend(codes.BB72, 8, method="separable", seed=0)).lower == 6
    extension = extend(load_code("steane"), 3, seed=1)
    assert exact(extension.binary_image()).lower >= exact(extension).lower == 3


def test_sparse_elimination_gives_the_same_distance(monkeypatch):
    extension = extend(codes.circulants(23), 4, seed=0)
    expected = exact(extension)
    monkeypatch.setattr(row_spaces, "_LARGEST_DENSE_AREA", 0)
    found = exact(extension)
    assert (found.k, found.lower) == (extension.k, expected.lower)
    assert oracles.is_witness(extension, found.witness)


def test_without_logical_qudits_there_is_no_distance():
    found = distance(extend(load_code("toric:3"), 8, seed=0))
    assert (found, found.is_exact) == (snfcss.Distance(0, None, None, None), False)


@pytest.mark.parametrize("time_limit", [0, 0.2])
def test_when_the_time_runs_out_the_bounds_still_hold(time_limit):
    found = distance(code := load_code("toric:40"), time_limit=time_limit)
    assert 1 <= found.lower < 40 <= found.upper
    assert not found.is_exact
    assert oracles.is_witness(as_extension(code), found.witness)


def test_ctrl_c_is_raised_with_the_bounds_so_far():
    def interrupt_at_weight_4(description, total):
        if description == "weight 4":
            raise KeyboardInterrupt
        return nullcontext(lambda done: None)

    with progress.tasks_shown_by(interrupt_at_weight_4), pytest.raises(KeyboardInterrupt) as caught:
        distance(codes.BB72)
    found = caught.value.result
    assert caught.type is KeyboardInterrupt
    assert (found.k, found.lower, found.is_exact) == (12, 4, False)
    assert oracles.is_witness(as_extension(codes.BB72), found.witness)


def test_ctrl_c_before_there_is_a_witness_does_not_wait_for_one(monkeypatch):
    calls = []

    def interrupt(problem, paulis):
        calls.append(problem)
        raise KeyboardInterrupt

    monkeypatch.setattr(upper_bounds, "lightest_basis_operator", interrupt)
    with pytest.raises(KeyboardInterrupt) as caught:
        distance(codes.BB72)
    assert (caught.value.result, len(calls)) == (None, 1)


def test_the_number_of_workers_does_not_change_the_witness(monkeypatch):
    # The last weight then has more shares than roots, and guesses in between.
    monkeypatch.setattr(exhaustive, "NODES_IN_SHARE", 250)
    first, *others = (exact(codes.BB90, jobs=jobs) for jobs in (1, 2, 5))
    assert others == [first, first] == [pickle.loads(pickle.dumps(first))] * 2


@pytest.mark.parametrize("support", [[0], [3, 4, 5, 6]], ids=["no codeword", "a stabiliser"])
def test_a_false_witness_would_not_get_out(support):
    operator = LogicalOperator(0, np.array(support), np.ones(len(support), dtype=np.int64))
    with pytest.raises(AssertionError, match="failed its check"):
        witness.checked_witness(problem_of(as_extension(load_code("steane"))), operator)


def test_exponents_are_left_out_where_they_need_a_hard_logarithm():
    code = CSSCode([], [[1, 1, 1], [1, 1, 1]])
    for m, is_given in (64, True), (61, False):
        extension = snfcss.Extension(code, snfcss.Field(m), [0, 0, 0, 0, 5, 2**50])
        problem = problem_of(extension)
        found = witness.checked_witness(problem, x_operator_of_weight_3(problem))
        assert oracles.is_logical(extension, "X", found.support, found.values)
        assert oracles.is_witness(extension, found) if is_given else found.exponents is None


@given(extensions(m=ANY_M), st.booleans())
def test_the_logical_bases_are_codewords_and_pair_up(extension, is_sparse):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(row_spaces, "_LARGEST_DENSE_AREA", 0 if is_sparse else 10**6)
        check_bases(extension)


@pytest.mark.parametrize("m", [1, 8, 64, 65])
def test_so_do_those_of_a_code_that_is_eliminated_in_rounds(m, monkeypatch):
    monkeypatch.setattr(row_spaces, "_LARGEST_DENSE_AREA", 0)
    check_bases(extend(codes.circulants(17), m, seed=0))


def check_bases(extension):
    def rows(basis):
        assert (basis.shape, basis.dtype) == (shape, extension.values.dtype)
        elements = (oracles.flint_elements(extension.field.polynomial, r[r != 0]) for r in basis)
        return [
            dict(zip(r.nonzero()[0], e, strict=True)) for r, e in zip(basis, elements, strict=True)
        ]

    shape = extension.k, extension.code.n
    (x, z), (gamma, delta) = (
        map(rows, snfcss.logical_operators(extension)),
        oracles.flint_matrices(extension),
    )
    assert oracles.is_orthogonal(x, delta)
    assert oracles.is_orthogonal(gamma, z)
    products = [[sum(a[j] * b[j] for j in a.keys() & b.keys()) for b in z] for a in x]
    assert products == np.eye(extension.k, dtype=int).tolist()


@given(css_codes(max_columns=6, max_checks=3))
def test_a_tally_by_distance_equals_brute_force(code):
    for members in (space := SolutionSpace(code, 2)), space.classes:
        some = [members[i] for i in range(min(members.size, 5))]
        expected = Counter((member.k, oracles.distance_by_vectors(member)) for member in some)
        assert tally(members, "k,d", limit=5) == expected


@codes.fewer_examples(12)
@given(distance_codes(max_distance=4), st.sampled_from([2, 3, 4]))
def test_a_tally_of_larger_distances_equals_brute_force(code, m):
    classes = SolutionSpace(code, m, pairing="adjacent").classes
    some = [classes[i] for i in range(min(classes.size, 9))]
    assert tally(classes, "k,d", limit=9) == Counter(map(oracles.parameters, some))


def test_the_classes_of_a_bicycle_code_have_the_distances_of_an_independent_count():
    counts = tally(SolutionSpace(codes.BB72, 2).classes, "k,d", jobs=1)
    assert list(counts) == [(0, None), (2, 8), (2, 9), (4, 6), (4, 8), (6, 6), (12, 6)]
    assert list(counts.values()) == [5600, 684, 36, 126, 90, 24, 1]


@pytest.mark.parametrize(
    ("subject", "options", "cause"),
    [
        ("steane", {}, "expected an Extension or a CSSCode, not 'steane'"),
        (codes.BB72, {"time_limit": -1}, "time_limit must be a number of seconds"),
        (codes.BB72, {"time_limit": float("nan")}, "not nan"),
        (codes.BB72, {"time_limit": "10"}, "not '10'"),
        (codes.BB72, {"jobs": 0}, "jobs must be at least 1"),
        (codes.BB72, {"executor": 2}, "executor must be a concurrent.futures.Executor"),
        (codes.BB72, {"seed": 0.5}, "seed must be an integer"),
    ],
)
def test_bad_arguments_are_named(subject, options, cause):
    with pytest.raises(InputError, match=cause):
        distance(subject, **options)
