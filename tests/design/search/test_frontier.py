from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from snfcss import SolutionSpace, families, load_code, search
from snfcss._runtime.workers import worker_pool
from snfcss.design.search import loop
from snfcss.design.search.frontier import Frontier
from snfcss.design.search.objectives import LargestDistance
from snfcss.design.search.run import search_in_symbols
from snfcss.design.search.scope import Scope
from snfcss.testing import distance_codes
from tests import oracles
from tests.design import codes
from tests.oracles.qubits import unbeaten


def pairs_of(result):
    assert all(point.distance.is_exact for point in result.frontier)
    return [(point.distance.k, point.distance.lower) for point in result.frontier]


def check_against_brute_force(space, seed):
    every = list(map(oracles.parameters, space.classes))
    binary_k, binary_d = every[0]
    for min_k in range(1, max(k for k, _ in every) + 2):
        result = search(space, min_k=min_k, time_limit=None, seed=seed)
        assert pairs_of(result) == unbeaten([every[0], *(p for p in every if p[0] >= min_k)])
        for point in result.frontier:
            assert oracles.parameters(point.extension) == (point.distance.k, point.distance.lower)
            assert oracles.is_witness(point.extension, point.distance.witness)
        assert result.binary_distance.k == binary_k
        assert result.is_better == (binary_k > 0 and result.distance.lower > binary_d)
        assert not result.frontier or result.extension in [p.extension for p in result.frontier]


@codes.fewer_examples(15)
@given(distance_codes(max_distance=4), st.integers(0, 9))
def test_the_frontier_equals_brute_force(code, seed):
    space = SolutionSpace(code, 2, pairing="adjacent")
    assume(space.classes.size <= 27)
    check_against_brute_force(space, seed)


@pytest.mark.parametrize("head_start", [0, 10**7])
@pytest.mark.parametrize(
    "code", [codes.CODE_6_1_2, codes.CODE_14_2_3, codes.CODE_15_1_3, codes.CODE_20_2_4]
)
def test_so_it_does_where_classes_differ_whoever_goes_first(code, head_start, monkeypatch):
    monkeypatch.setattr(loop, "_HEAD_START_OF_BINARY_CODE", head_start)
    check_against_brute_force(SolutionSpace(code, 2, pairing="adjacent"), seed=0)


def test_the_frontier_has_the_codes_between_the_binary_one_and_the_best():
    result = search(SolutionSpace(codes.BB72, 2), time_limit=None, seed=0)
    assert pairs_of(result) == [(12, 6), (4, 8), (2, 9)]  # See the tally in the tutorial.


def test_a_forced_operator_does_not_cut_the_frontier_of_few_classes_short():
    product = families.hypergraph_product(1 - np.eye(4, dtype=int), [[1, 1]])
    space = SolutionSpace(codes.side_by_side(product, load_code("paper")), 2)
    check_against_brute_force(space, seed=0)
    assert search(space, seed=0).reason == "forced"


def test_a_good_component_is_copied_to_the_others():
    space = SolutionSpace(codes.side_by_side(*[codes.BB72] * 3), 4)
    with worker_pool(None, 1) as workers:
        begun = search_in_symbols(
            Scope(space), LargestDistance(1), None, np.random.default_rng(0), workers
        )
        [lane] = [x for x in begun._make_lanes() if type(x._source).__name__ == "CopiedComponents"]
    best = begun.frontier.best
    is_in_first = lane._source._component_of_variable == 0
    best.problem.exponents = space.sample(seed=0).exponents * is_in_first
    candidates = lane._source.take(40, best)
    assert all(candidate in space for candidate in candidates)
    assert any(row[~is_in_first].any() for row in candidates)


def test_candidates_are_tried_while_the_binary_distance_is_unknown(monkeypatch):
    monkeypatch.setattr(loop, "_HEAD_START_OF_BINARY_CODE", 0)
    monkeypatch.setattr("snfcss.design.distance.bounds._effort_of_symmetry", lambda _: 10**18)
    result = search(SolutionSpace(codes.BB288, 2), distance=14, time_limit=None, seed=0)
    assert result.candidate_count > 1
    assert (result.distance.k, result.distance.is_exact, result.is_better) == (12, False, False)


@dataclass(eq=False)
class Known:
    k: int
    lower: int
    upper: int


@pytest.mark.parametrize(
    ("k", "lower", "points", "best"),
    [
        (8, 5, "binary", "binary"),
        (8, 6, "binary other", "binary"),
        (8, 9, "other", "other"),
        (4, 9, "binary other", "binary"),
        (4, 10, "binary other", "other"),
        (9, 8, "other binary", "binary"),
        (9, 9, "other", "other"),
    ],
)
def test_the_binary_code_gives_way_only_at_its_upper_bound(k, lower, points, best):
    named = {"binary": Known(8, 5, 9), "other": Known(k, lower, 20)}
    frontier = Frontier(LargestDistance(1), named["binary"])
    frontier.consider(named["other"])
    assert {*frontier.points} == {named[name] for name in points.split()}
    assert frontier.best is named[best]


def test_of_two_codes_that_turn_out_equal_the_binary_one_stays():
    binary = Known(8, 5, 9)
    frontier = Frontier(LargestDistance(1), binary)
    frontier.consider(Known(8, 9, 9))
    binary.lower = 9
    assert frontier.points == [binary]
