"""Whatever shortens a proof must lose no lightest operator. docs/theory.md has the arguments."""

import itertools

import numpy as np
import pytest

from snfcss import CSSCode, Extension, Field, distance, extend, load_code, symmetries
from snfcss._runtime.clock import Clock
from snfcss._runtime.workers import Workers
from snfcss.codes.extension import as_extension
from snfcss.design.distance import bounds, exhaustive, packed_account
from snfcss.design.distance import planner as planning
from snfcss.design.distance.depth_first import Query
from snfcss.design.distance.exhaustive import find_supports, split_into_shares
from snfcss.design.distance.planner import Planner, has_only_even_codewords
from snfcss.design.distance.problems import problem_of
from tests import oracles
from tests.design import codes
from tests.symmetric_codes import DISGUISES, FAMILIES, extensions_of, symmetric_code

each_kind_of_code = pytest.mark.parametrize(
    ("family", "disguise"), list(itertools.product(FAMILIES, DISGUISES))
)


def switch_symmetry(monkeypatch, *, is_on):
    monkeypatch.setattr(bounds, "_effort_of_symmetry", lambda problem: 0 if is_on else 10**18)


def proved_distance(extension, monkeypatch, *, with_symmetry):
    """The weight at which the exhaustive search stops, with no witness to cap it."""
    switch_symmetry(monkeypatch, is_on=with_symmetry)
    problem = problem_of(extension)
    known = bounds.Bounds(problem, Planner(problem.code_patterns))
    known.make_exact(Workers(Clock(None)))
    assert (known._symmetric_plans is not None) == with_symmetry
    return known.lower


def all_images(supports, generators):
    images = set(supports)
    while new := {frozenset(g[[*s]].tolist()) for s in images for g in generators} - images:
        images |= new
    return images


@each_kind_of_code
@pytest.mark.parametrize("seed", range(3))
def test_the_distance_is_that_of_brute_force_with_symmetry_on_and_off(
    family, disguise, seed, monkeypatch
):
    code = symmetric_code(family, disguise, seed)
    for extension in extensions_of(code, m=2 + seed % 2, seed=seed):
        expected = oracles.distance_by_elimination(extension)
        assert proved_distance(extension, monkeypatch, with_symmetry=False) == expected
        assert proved_distance(extension, monkeypatch, with_symmetry=True) == expected
        found = distance(extension, time_limit=None, jobs=1)
        assert found.lower == found.upper == expected


@each_kind_of_code
@pytest.mark.parametrize("seed", range(3, 7))
def test_every_lightest_operator_is_found_up_to_symmetry(family, disguise, seed, monkeypatch):
    monkeypatch.setattr(exhaustive, "NODES_IN_SHARE", 1)
    if seed % 2:
        monkeypatch.setattr(packed_account, "_MOST_COLUMNS", 0)
    monkeypatch.setattr(planning, "_has_few_closed_supports", lambda patterns: seed > 3)
    code = symmetric_code(family, disguise, seed)
    for extension in extensions_of(code, m=2, seed=seed):
        problem = problem_of(extension)
        planner = Planner(problem.code_patterns)
        plans = planner.symmetric_plans(problem, is_binary=planner.is_binary(problem))
        for pauli, plan in plans.by_pauli.items():
            expected = oracles.lightest_supports(extension, "XZ"[pauli], most=6)
            if not expected:
                continue
            query = Query(len(min(expected)), max_found=10**6)
            for share_count in 1, 5:
                outcomes = [
                    find_supports(problem.sector(pauli), plan, share, Clock(None))
                    for share in split_into_shares(plan, query, share_count - 1)
                ]
                found = {frozenset(row.tolist()) for each in outcomes for row in each.supports}
                assert all_images(found, symmetries(extension).generators) == expected


def test_those_codes_have_extensions_that_keep_all_part_and_none_of_the_symmetry():
    kept = set()
    for family, seed in itertools.product(FAMILIES, range(3)):
        code = symmetric_code(family, DISGUISES[0], seed)
        whole = symmetries(code).order
        for extension in extensions_of(code, m=2 + seed % 2, seed=seed):
            if not extension.is_separable:
                order = symmetries(extension).order
                kept.add("all" if order == whole else "none" if order == 1 else "part")
    assert kept == {"all", "part", "none"}


@pytest.mark.parametrize("column", range(5))
@pytest.mark.parametrize("tests_images", [True, False])
def test_a_symmetry_of_the_support_alone_hides_no_operator(column, tests_images, monkeypatch):
    monkeypatch.setattr(planning, "_has_few_closed_supports", lambda patterns: tests_images)
    # Any permutation keeps the two checks, but only two of the columns are proportional.
    slopes = np.roll([0, 0, 1, 2, 3], column)
    extension = Extension(CSSCode([], np.ones((2, 5))), Field(3), [0] * 5 + [*slopes])
    problem = problem_of(extension)
    plans = Planner(problem.code_patterns).symmetric_plans(problem, is_binary=False)
    outcome = find_supports(problem.sector(0), plans.by_pauli[0], Query(2), Clock(None))
    assert sorted(outcome.supports[0]) == np.flatnonzero(slopes == 0).tolist()


@pytest.mark.parametrize("column", range(5))
def test_a_support_grows_on_if_any_of_its_images_is_independent(column, monkeypatch):
    # All pairs of columns are images of each other, and one of them is dependent.
    monkeypatch.setattr(planning, "_has_few_closed_supports", lambda patterns: True)
    slopes = np.roll([0, 0, 1, 2, 3], column)
    extension = Extension(CSSCode([], np.ones((2, 5))), Field(3), [0] * 5 + [*slopes])
    problem = problem_of(extension)
    plan = Planner(problem.code_patterns).symmetric_plans(problem, is_binary=False).by_pauli[0]
    outcome = find_supports(problem.sector(0), plan, Query(3, max_found=10**6), Clock(None))
    found = {frozenset(row.tolist()) for row in outcome.supports}
    assert frozenset(np.flatnonzero(slopes).tolist()) in found


def full_checks_over_gf8(x_exponents, z_exponents):
    """An extension in which each check has all the columns."""
    code = CSSCode(np.ones_like(x_exponents), np.ones_like(z_exponents))
    return Extension(code, Field(3), np.concatenate([*x_exponents, *z_exponents]))


@pytest.mark.parametrize("sides", [1, -1])
def test_a_duality_of_the_support_alone_is_not_used(sides, monkeypatch):
    halves = [[0] * 6, [2, 5, 6, 4, 0, 3]], [[5, 1, 2, 4, 3, 2], [6, 5, 0, 2, 2, 3]]
    extension = full_checks_over_gf8(*halves[::sides])
    weights = [len(min(oracles.lightest_supports(extension, type, most=6))) for type in "XZ"]
    assert weights == [2, 3][::sides]
    assert proved_distance(extension, monkeypatch, with_symmetry=True) == 2


def test_a_duality_leaves_one_sector_to_search():
    for code, sectors in (codes.BB72, 1), (codes.CODE_15_1_3, 2):
        problem = problem_of(as_extension(code))
        plans = Planner(problem.code_patterns).symmetric_plans(problem, is_binary=True)
        assert len(plans.by_pauli) == sectors


@each_kind_of_code
@pytest.mark.parametrize("seed", range(2))
def test_weights_count_as_even_exactly_if_no_codeword_is_odd(family, disguise, seed):
    code = symmetric_code(family, disguise, seed)
    problem = problem_of(as_extension(code))
    for pauli, checks in enumerate([code.hz.toarray(), code.hx.toarray()]):
        with_ones = np.vstack([checks, np.ones(code.n, dtype=int)])
        is_a_sum = CSSCode([], with_ones).k == CSSCode(checks[:0], checks).k
        assert has_only_even_codewords(problem, pauli) == is_a_sum


def test_even_weights_are_not_assumed_over_a_larger_field(monkeypatch):
    extension = full_checks_over_gf8(
        [[0] * 6, [5, 4, 1, 6, 0, 2]], [[4, 0, 4, 3, 2, 4], [2, 4, 0, 5, 1, 4]]
    )
    assert oracles.distance_by_elimination(extension) == 3
    assert proved_distance(extension, monkeypatch, with_symmetry=False) == 3


def test_an_operator_may_cover_more_than_half_a_stabiliser_over_a_larger_field():
    extension = full_checks_over_gf8([[0] * 4], [[6, 4, 6, 4], [2, 6, 4, 5]])
    problem = problem_of(extension)
    planner = Planner(problem.code_patterns)
    plan = planner.plain_plans(is_binary=planner.is_binary(problem)).by_pauli[0]
    outcome = find_supports(problem.sector(0), plan, Query(3, max_found=9), Clock(None))
    found = set(map(frozenset, outcome.supports.tolist()))
    assert found == oracles.lightest_supports(extension, "X", most=3) != set()


def test_a_lightest_operator_may_cover_exactly_half_a_stabiliser(monkeypatch):
    code = CSSCode([[1, 1, 1, 1]], [[1, 1, 1, 1]])
    assert proved_distance(as_extension(code), monkeypatch, with_symmetry=False) == 2


@pytest.mark.parametrize("m", [1, 8])
def test_symmetry_saves_much_of_the_work(m, monkeypatch):
    def effort(is_on):
        switch_symmetry(monkeypatch, is_on=is_on)
        problem = problem_of(extend(load_code("gross"), m, seed=0))
        known = bounds.Bounds(problem, Planner(problem.code_patterns))
        assert known.rule_out(11, Workers(Clock(None)))
        return known.effort

    assert 2 * effort(is_on=True) < effort(is_on=False)
