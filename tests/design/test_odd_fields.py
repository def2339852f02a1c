"""Distances, tallies and searches over odd fields, against brute force and published codes."""

import itertools

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.sparse import csr_array

import snfcss
from snfcss import CSSCode, Extension, ExtensionSet, Field, SolutionSpace, families, load_code
from snfcss._runtime.clock import Clock
from snfcss._runtime.workers import Workers
from snfcss.algebra.automorphisms import no_generators
from snfcss.codes.extension import as_extension
from snfcss.codes.symmetry.groups import SymmetryFinder
from snfcss.design.distance import bounds
from snfcss.design.distance.planner import Planner
from snfcss.design.distance.problems import CodePatterns, problem_of
from snfcss.design.search import candidates, repair
from snfcss.design.search.cycle_conditions import cycle_conditions
from snfcss.design.search.scope import WholeScope
from snfcss.design.search.symmetric_candidates import InvariantClasses
from snfcss.solutions.extension_set import census_of, set_around
from snfcss.testing import css_codes, distance_codes, extensions
from tests import odd_codes, oracles

SMALL_CODES = css_codes(max_columns=9) | distance_codes(min_distance=2, max_distance=3)
ORDERS = st.sampled_from([3, 5, 7, 9, 27, 65521])


def assert_exact_distance(extension):
    """The distance is that of brute force, with symmetry on and off, and the witness is one."""
    k, expected = oracles.odd_parameters(extension)
    for effort in (0, 10**18):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(bounds, "_effort_of_symmetry", lambda problem, effort=effort: effort)
            found = snfcss.distance(extension, time_limit=None, jobs=1)
        assert (found.k, extension.k, found.lower, found.upper) == (k, k, expected, expected)
    if k > 0:
        witness = found.witness
        field = extension.field
        prime = field.characteristic
        digits = [
            oracles.matrix_of_power(field.polynomial, prime, e)[:, 0] for e in witness.exponents
        ]
        assert tuple(digits @ prime ** np.arange(field.m)) == witness.values
        checks = oracles.blocks_of(extension)[witness.type == "X"]
        assert not (np.einsum("iajb,jb->ia", checks[:, :, witness.support], digits) % prime).any()


@given(extensions(SMALL_CODES, q=ORDERS))
def test_the_distance_is_that_of_brute_force(extension):
    assert_exact_distance(extension)


def test_entries_that_are_all_1_do_not_get_the_cuts_of_a_binary_code():
    """Three equal terms cancel over GF(3). So these are not the binary code rescaled."""
    rows = np.eye(3, dtype=int).repeat(3, axis=1)
    columns = np.tile(np.eye(3, dtype=int), 3)
    code = CSSCode(np.vstack([rows, columns]), [])
    extension = Extension(code, Field(q=3), [0] * code.hx.nnz)
    problem = problem_of(extension)
    assert not extension.is_separable
    assert not Planner(problem.code_patterns).is_binary(problem)
    assert_exact_distance(extension)
    triangle = CSSCode([[1, 1, 0], [0, 1, 1], [1, 0, 1]], [])
    assert_exact_distance(Extension(triangle, Field(q=3), [0] * 6))


@pytest.mark.parametrize("q", [3, 9, 25])
def test_symmetric_members_have_the_distance_of_brute_force(q):
    code = families.bivariate_bicycle(5, 1, "1 + x", "1 + x^2")
    space = SolutionSpace(code, q=q)
    shift = [5 * (j // 5) + (j + 1) % 5 for j in range(10)]
    drawn = (space.invariant([shift]).sample(seed=seed) for seed in range(2000))
    members = list(itertools.islice((member for member in drawn if member.k), 3))
    assert len(members) == 3
    for member in members:
        assert snfcss.symmetries(member).order >= 5
        assert_exact_distance(member)


def test_a_symmetry_up_to_conjugation_needs_the_field_s_own_frobenius_map():
    code = CSSCode([], np.ones((2, 3)))

    def order(slopes):
        return snfcss.symmetries(Extension(code, Field(q=27), [0, 0, 0, *slopes])).order

    # Cubing turns these round, and no symmetry is left if the exponents are doubled instead.
    assert order([1, 3, 9]) == 3
    assert order([0, 1, 5]) == 1


@given(extensions(css_codes(), q=st.sampled_from([3, 7, 65521])))
def test_the_logical_bases_are_paired_codewords(extension):
    q = extension.field.order
    x, z = snfcss.logical_operators(extension)
    assert np.array_equal(x @ z.T % q, np.eye(oracles.odd_logical_count(extension)))
    assert not (extension.delta @ x.T % q).any()
    assert not (extension.gamma @ z.T % q).any()


@pytest.mark.parametrize(
    ("code", "q", "expected"),
    [
        (odd_codes.BICYCLE_24, 3, {(0, None): 22, (2, 4): 9, (4, 4): 1}),
        (odd_codes.BICYCLE_30, 3, {(0, None): 22, (2, 5): 9, (4, 5): 1}),
        (odd_codes.BICYCLE_48, 3, {(0, None): 22, (2, 7): 9, (4, 7): 1}),
        (odd_codes.BICYCLE_48, 5, {(0, None): 954, (2, 7): 63, (2, 8): 6, (4, 7): 1}),
    ],
)
def test_the_one_class_with_k_4_is_the_code_of_spencer_et_al(code, q, expected):
    space = SolutionSpace(code, q=q)
    assert snfcss.tally(space.classes, "k,d", jobs=1) == expected
    result = snfcss.search(space, min_k=4, seed=0, time_limit=None, jobs=1)
    assert (result.distance.k, result.distance.lower) == max(expected)
    assert result.reason == "exhausted"


@pytest.mark.parametrize(("q", "polynomial"), [(9, "x^2 + x + 2"), (81, "x^4 + x + 2")])
def test_symmetric_candidates_include_unpaired_ones_from_subfields(q, polynomial):
    code = CSSCode([[1] * 6], [[1] * 6])
    space = SolutionSpace(code, q=q, polynomial=polynomial, pairing="adjacent")
    scope = WholeScope(space, census_of(set_around(space, 1)), Clock(10))
    shift = np.array([[1, 2, 0, 4, 5, 3]])
    source = InvariantClasses(scope, SymmetryFinder(code), [shift], set(), np.random.default_rng(0))
    for order in (2, 8):
        members = source._samples(0, order, 10)
        assert len(members) == 10
        assert not (members % ((q - 1) // order)).any()
        assert all(oracles.has_zero_product(Extension(code, space.field, row)) for row in members)


def test_a_search_of_every_extension_finds_the_published_code_that_a_pairing_misses():
    code = odd_codes.BICYCLE_28
    assert list(snfcss.tally(SolutionSpace(code, q=5, pairing="adjacent").classes)) == [0]
    whole = ExtensionSet(code, q=5, budget=100_000)
    result = snfcss.search(whole, min_k=4, distance=5, seed=0, time_limit=None, jobs=1)
    assert (oracles.odd_logical_count(result.extension), result.distance.lower) == (4, 5)


@given(SMALL_CODES, st.sampled_from([3, 5, 9]), st.booleans(), st.integers(0, 2))
def test_a_search_that_ends_has_the_frontier_of_the_tally(code, q, is_whole, min_k):
    space = SolutionSpace(code, q=q, pairing="adjacent")
    members = set_around(space, 200_000) if is_whole else space
    try:
        assume(0 < members.classes.size <= 100 and min_k <= code.n)
    except snfcss.BudgetError:
        assume(False)
    codes = [key for key in snfcss.tally(members.classes, "k,d", jobs=1) if key[0] >= max(1, min_k)]
    unbeaten = [(k, d) for k, d in codes if sum(a >= k and b >= d for a, b in codes) == 1]
    result = snfcss.search(members, min_k=min_k, seed=0, time_limit=None, jobs=1)
    assert [(point.distance.k, point.distance.lower) for point in result.frontier] == unbeaten[::-1]
    assert result.meets_target == result.is_optimal == bool(codes)
    assert result.extension in members
    if codes:
        found = result.distance
        assert oracles.odd_parameters(result.extension) == (found.k, found.lower)
    assert result.binary_distance.k == code.k


def test_a_search_starts_from_the_cells_if_the_pairing_has_no_member():
    space = SolutionSpace(odd_codes.NEEDS_OTHER_PAIRS, q=5, pairing="adjacent")
    whole = set_around(space, None)
    assert not space
    assert snfcss.search(whole, seed=0).extension in whole
    with pytest.raises(snfcss.BudgetError, match="stopped before it found any"):
        snfcss.search(set_around(space, 1))
    with pytest.raises(snfcss.NoExtensionError, match="no extension at all"):
        snfcss.search(ExtensionSet(odd_codes.RULED_OUT_BY_WIDE_OVERLAPS, q=3))


def test_a_search_with_no_time_still_returns_a_member():
    space = SolutionSpace(load_code("qc136"), q=7)
    result = snfcss.search(space, time_limit=1e-9, seed=0)
    assert (result.reason, result.extension in space) == ("time", True)
    assert result.frontier[0].extension == result.extension


@pytest.mark.parametrize("q", [3, 9, 27])
def test_a_listing_takes_one_class_from_each_orbit_of_the_frobenius_map(q):
    space = SolutionSpace(load_code("toric:2"), q=q)
    source = candidates.ClassesInSubgroup(space, space.modulus, np.random.default_rng(0))
    rows = []
    while not source.is_spent:
        rows += list(source.take(7))
    orbits = [{space.classes.index(row * 3**i) for i in range(space.m)} for row in rows]
    assert sorted(index for orbit in orbits for index in orbit) == [*range(space.classes.size)]


@pytest.mark.parametrize("length", [3, 4, 5])
def test_repair_removes_a_cycle_of_either_parity(length):
    identity = np.eye(length, dtype=int)
    classes = SolutionSpace(code := CSSCode(identity + np.roll(identity, 1, 0), []), q=3).classes
    planner = Planner(CodePatterns(code))
    conditions = cycle_conditions(planner, no_generators(length), length, 0, Workers(Clock(None)))
    moves = repair.moves_of(classes, csr_array((0, 2 * length), dtype=int))
    repairer = repair.Repairer(classes, moves, conditions, np.random.default_rng(0))
    for member in classes:
        repaired, _ = repairer.repair(member.exponents, Clock(None))
        assert Extension(code, member.field, repaired).k == 0


@given(css_codes(max_columns=7), st.sampled_from([3, 5]), st.data())
def test_what_is_called_forced_or_not_holds_in_every_class(code, q, data):
    space = SolutionSpace(code, q=q)
    assume(0 < space.classes.size <= 64)
    support = sorted(data.draw(st.sets(st.integers(0, code.n - 1), min_size=1)))
    checks = (oracles.blocks_of(member)[0][:, :, support] for member in space.classes)
    is_always_dependent = all(oracles.block_rank(each, q) < len(support) for each in checks)
    assert snfcss.is_forced(space, support, "Z") in (None, is_always_dependent)


def test_a_binary_codeword_that_every_member_loses_is_not_forced():
    """All members agree on these columns, up to rescaling. The binary code does not."""
    space = SolutionSpace(odd_codes.NEEDS_FOURTH_ROOTS, q=5)
    support = [0, 4, 5, 7, 10]
    binary, _ = oracles.blocks_of(as_extension(space.code))
    assert oracles.block_rank(binary[:, :, support], 2) < len(support)
    for member in space.classes:
        gamma, _ = oracles.blocks_of(member)
        assert oracles.block_rank(gamma[:, :, support], 5) == len(support)
    assert snfcss.is_forced(space, support, "Z") is False
