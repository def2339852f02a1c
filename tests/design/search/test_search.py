import itertools
import pickle
from contextlib import nullcontext

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from snfcss import InputError, SolutionSpace, distance, families, load_code, search, tally
from snfcss._runtime import progress
from snfcss._runtime.clock import Clock
from snfcss._runtime.workers import Workers, worker_pool
from snfcss.algebra.cycles import cycle_solutions
from snfcss.design.distance.planner import Planner
from snfcss.design.distance.problems import CodePatterns
from snfcss.design.search import candidates, repair
from snfcss.design.search import run as search_module
from snfcss.design.search.cycle_conditions import cycle_conditions
from snfcss.design.search.objectives import LargestDistance
from snfcss.design.search.scope import Scope
from snfcss.testing import css_codes, distance_codes, field_degrees
from tests import oracles
from tests.design import codes

SURFACE = families.hypergraph_product([[1, 1, 0], [0, 1, 1]])


def planner_of(space):
    return Planner(CodePatterns(space.code))


def begun_search(space, objective, target, workers):
    rng = np.random.default_rng(0)
    return search_module.search_in_symbols(Scope(space), objective, target, rng, workers)


class CountdownClock(Clock):
    """Is up once it has been looked at so often, whatever the machine's speed."""

    def __init__(self, looks):
        super().__init__(None)
        self.looks = looks

    @property
    def is_up(self):
        answer = bool(self.alarm[0])
        # The alarm rings just after a look, so that the work which follows is cut short.
        self.alarm[0] = self.looks <= 0
        self.looks -= 1
        return answer


def searched(code, m, **options):
    space = SolutionSpace(code, m)
    result = search(space, **{"time_limit": None, "seed": 0} | options)
    assert result.extension in space
    assert result.extension.k == result.distance.k
    assert not result.distance.k or oracles.is_witness(result.extension, result.distance.witness)
    return result


@given(css_codes(max_columns=6, max_checks=3), st.integers(1, 3), st.integers(0, 9))
def test_an_optimal_result_has_the_best_distance_of_all_classes(code, min_k, seed):
    classes = SolutionSpace(code, 2).classes
    if classes.size <= 81 and min_k <= code.n:
        ds = [oracles.distance_by_vectors(member) for member in classes if member.k >= min_k]
        result = searched(code, 2, min_k=min_k, seed=seed)
        assert result.is_optimal == result.meets_target == bool(ds)
        assert not ds or result.distance.lower == max(ds)


def check_against_all_classes(space, seeds):
    every = set(map(oracles.parameters, space.classes))
    for min_k, seed in itertools.product(range(1, max(k for k, _ in every) + 2), seeds):
        result = search(space, min_k=min_k, time_limit=None, seed=seed)
        k, d = oracles.parameters(result.extension)
        assert (result.distance.k, result.distance.lower, result.distance.upper) == (k, d, d)
        ranks = [(other_d, other_k) for other_k, other_d in every if other_k >= min_k]
        assert result.is_optimal == result.meets_target == bool(ranks)
        if ranks:
            assert k >= min_k
            assert d == max(ranks)[0]
            # A forced operator settles the distance before all ties are seen.
            assert (d, k) == max(ranks) or result.reason == "forced"


@codes.fewer_examples(15)
@given(distance_codes(max_distance=4), st.integers(0, 9))
def test_an_optimal_result_is_the_best_of_all_classes_at_larger_distances(code, seed):
    space = SolutionSpace(code, 2, pairing="adjacent")
    assume(space.classes.size <= 27)
    check_against_all_classes(space, [seed])


@pytest.mark.parametrize(
    "code", [codes.CODE_6_1_2, codes.CODE_14_2_3, codes.CODE_15_1_3, codes.CODE_20_2_4]
)
def test_so_it_is_where_classes_differ_in_k_and_distance(code):
    check_against_all_classes(SolutionSpace(code, 2, pairing="adjacent"), range(2))


@pytest.mark.parametrize("min_k", [1, 4, 6])
def test_small_groups_are_exhausted_and_ties_go_to_the_larger_k(min_k):
    result = searched(codes.BB72, 2, min_k=min_k, distance=20)
    best = {1: (2, 9), 4: (4, 8), 6: (12, 6)}[min_k]  # See the tally of this code.
    assert (result.distance.k, result.distance.lower) == best
    assert (result.reason, result.is_optimal, result.meets_target) == ("exhausted", True, False)


@pytest.mark.parametrize(
    ("m", "batch", "seed"), [(4, 100, 0), (6, 100, 0), *((2, 1, seed) for seed in range(6))]
)
def test_a_listing_takes_one_class_from_each_orbit_of_squaring(m, batch, seed):
    space = SolutionSpace(load_code("toric:2"), m)
    source, rows = (
        candidates.ClassesInSubgroup(space, space.modulus, np.random.default_rng(seed)),
        [],
    )
    while not source.is_spent:
        rows += list(source.take(batch))
    orbits = [{space.classes.index(row * 2**i) for i in range(m)} for row in rows]
    assert sorted(index for orbit in orbits for index in orbit) == [*range(1, space.classes.size)]


@pytest.mark.parametrize("polynomial", [None, 0x12B])
def test_a_subfield_keeps_the_k_that_random_classes_lose(polynomial):
    space = SolutionSpace(codes.BB72, 8, polynomial=polynomial)
    assert tally(space.classes, start=10**18, limit=20) == {0: 20}
    result = search(space, distance=8, min_k=4, time_limit=None, seed=0)
    assert (result.reason, result.extension.field) == ("target", space.field)
    assert result.extension.k >= 4
    assert distance(result.extension).lower >= 8


def test_repair_reaches_a_distance_that_random_classes_miss():
    code = codes.circulants(211)
    samples = [SolutionSpace(code, 8).sample(seed=seed) for seed in range(5)]
    assert max(distance(sample).upper for sample in samples) <= 6
    result = searched(code, 8, distance=8)
    assert distance(result.extension).lower >= result.distance.lower >= 8


def test_the_cycle_conditions_hold_exactly_where_no_cycle_is_singular():
    space = SolutionSpace(code := load_code("toric:3"), 4)
    with worker_pool(None, 1) as workers:
        conditions = cycle_conditions(planner_of(space), np.empty((0, code.n), int), 3, 1, workers)
        moves = repair.moves_of(space.classes, cycle_solutions(space.matrix))
        repairer = repair.Repairer(space.classes, moves, conditions, np.random.default_rng(0))
        repaired, _ = repairer.repair(space[0].exponents, workers.clock)
    assert conditions.sums.shape[0] == 12  # Three loops in each direction, of each type.
    assert repaired in space
    assert (conditions.sums @ repaired % 15).all()
    for member in (space.classes[i] for i in (0, 1, 15, 100)):
        gamma, delta = oracles.flint_matrices(member)
        for row in conditions.sums.toarray():
            columns = {
                oracles.variable_positions(code)[variable][2] for variable in row.nonzero()[0]
            }
            checks = gamma if row[: code.hx.nnz].any() else delta
            is_singular = oracles.flint_rank(oracles.restrict_to_columns(checks, columns)) < 3
            assert is_singular == (row @ member.exponents % 15 == 0)


def test_a_rigid_code_says_so():
    result = searched(load_code("paper"), 8, distance=3)
    assert (result.reason, result.is_optimal, result.meets_target) == ("rigid", True, False)
    assert result.extension.is_separable


def test_a_forced_operator_ends_the_search_of_a_large_group():
    result = searched(codes.side_by_side(SURFACE, load_code("qc136")), 8, distance=4)
    assert (result.reason, result.is_optimal, result.distance.lower) == ("forced", True, 3)
    assert "forced" in result.explanation


@pytest.mark.parametrize(
    ("code", "lower", "is_forced"),
    [
        (SURFACE, 3, True),
        (SURFACE, 2, False),
        (SURFACE, 4, False),
        (load_code("toric:3"), 3, False),
    ],
)
def test_only_a_forced_operator_at_the_best_distance_is_an_obstacle(code, lower, is_forced):
    space = SolutionSpace(code, 8)
    with worker_pool(None, 1) as workers:
        begun = begun_search(space, LargestDistance(min_k=1), None, workers)
        best = begun.frontier.best
        best.make_exact(workers)
    assert best.upper == 3
    best.lower = lower
    obstacles = begun.obstacles
    obstacles.test(best.operator)
    assert (obstacles.obstacle is not None, obstacles.is_distance_capped) == (is_forced, is_forced)


@pytest.mark.parametrize(("name", "min_k"), [("qc136", 34), ("toric:3", 1)])
def test_the_default_min_k_is_n_less_the_checks_and_a_target_is_met_exactly(name, min_k):
    result = searched(load_code(name), 2, distance=3)
    assert result.extension.provenance["min_k"] == min_k
    assert (result.reason, result.meets_target, result.distance.lower) == ("target", True, 3)


@given(css_codes(), field_degrees(max_m=70))
def test_by_default_the_distance_is_at_least_that_of_the_binary_code(code, m):
    result = search(SolutionSpace(code, m), time_limit=0.02, seed=0)
    if code.k:
        assert oracles.distance_by_supports(result.extension) >= distance(code).lower
    assert result.extension.k >= min(code.k, 1)


def test_k_may_fall_to_min_k_for_a_larger_distance():
    space = SolutionSpace(codes.CODE_14_2_3, 2, pairing="adjacent")
    results = (search(space, min_k=min_k, time_limit=None, seed=0) for min_k in (None, 2))
    assert oracles.parameters(space[0]) == (2, 3)
    assert [oracles.parameters(result.extension) for result in results] == [(1, 4), (2, 3)]


def test_the_distance_may_fall_if_min_k_is_above_the_binary_k():
    space = SolutionSpace(codes.CODE_6_1_2, 2, pairing="adjacent")
    result = search(space, min_k=2, time_limit=None, seed=0)
    assert oracles.parameters(space[0]) == (1, 2)
    assert oracles.parameters(result.extension) == (2, 1)
    assert result.is_optimal


@pytest.mark.parametrize("code", [codes.CODE_6_1_2, codes.CODE_14_2_3])
def test_whenever_the_time_runs_out_the_result_claims_only_what_is_true(code, monkeypatch):
    space = SolutionSpace(code, 2, pairing="adjacent")
    binary_k, binary_d = oracles.parameters(space[0])
    best_d = max(d for _, d in map(oracles.parameters, space.classes))
    results = []
    for looks in itertools.count():
        workers = Workers(CountdownClock(looks))
        monkeypatch.setattr(search_module, "worker_pool", lambda *_, w=workers: nullcontext(w))
        result = search(space, seed=0)
        k, d = oracles.parameters(result.extension)
        assert result.distance.lower <= d <= result.distance.upper
        assert (d, k) >= (binary_d, binary_k)
        assert result.extension.is_separable or result.distance.lower >= binary_d
        assert not result.is_optimal or d == best_d
        results.append(result)
        if not workers.clock.alarm[0]:
            break
    assert results[0].distance.lower < binary_d
    assert {result.reason for result in results} == {"time", "exhausted"}


def test_with_no_time_the_binary_code_comes_back():
    result = searched(load_code("qc136"), 8, distance=12, time_limit=0)
    assert (result.reason, result.is_optimal, result.meets_target) == ("time", False, False)
    assert result.extension.is_separable


def test_a_k_that_no_class_has_is_explained():
    result = searched(load_code("toric:3"), 2, min_k=3)
    assert (result.meets_target, result.is_optimal, result.distance.lower) == (False, False, 3)
    assert result.explanation.endswith("none has k ≥ 3")


def test_ctrl_c_keeps_the_best_so_far():
    def interrupt(news):
        if "[[136,34," in news:
            raise KeyboardInterrupt

    with progress.reports_sent_to(interrupt):
        result = searched(load_code("qc136"), 8)
    assert (result.reason, result.distance.k) == ("interrupted", 34)
    assert result.distance.lower > 8


@pytest.mark.parametrize(
    ("code", "target"), [(codes.BB72, 10), (codes.circulants(211), 7)], ids=["subfields", "repair"]
)
def test_a_seed_gives_one_result_whatever_the_number_of_workers(code, target):
    first, second = (
        search(SolutionSpace(code), distance=target, time_limit=None, seed=3, jobs=jobs)
        for jobs in (1, 3)
    )
    assert first == second == pickle.loads(pickle.dumps(first))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"space": codes.BB72}, r"must be a SolutionSpace, not <CSSCode"),
        ({"distance": 0}, "distance must be at least 1"),
        ({"min_k": 73}, "min_k must be at most 72"),
        ({"time_limit": True}, "number of seconds"),
    ],
)
def test_bad_arguments_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        search(**{"space": SolutionSpace(codes.BB72)} | options)


class Given(candidates.CandidateSource):
    """A source that proposes the same members in every turn."""

    def __init__(self, rows):
        self.rows = rows

    def take(self, count, best):
        return self.rows


def test_the_loop_takes_its_candidates_from_any_source(monkeypatch):
    space = SolutionSpace(codes.CODE_14_2_3, 2, pairing="adjacent")
    better = next(member for member in space.classes if oracles.parameters(member) == (1, 4))
    source = Given(better.exponents[None])
    monkeypatch.setattr(search_module, "candidate_sources", lambda *_: [source])
    result = search(space, distance=4, seed=0)
    assert (result.reason, result.candidate_count) == ("target", 2)
    assert result.extension.is_rescaling_of(better)


class LargestK(LargestDistance):
    ranks_distance_first = False

    def rank(self, k, distance):
        return k, distance


@pytest.mark.parametrize(
    ("objective", "reason", "k"), [(LargestDistance(1), "forced", 1), (LargestK(1), "exhausted", 3)]
)
def test_a_forced_operator_ends_the_search_only_if_the_objective_ranks_distance_first(
    objective, reason, k, monkeypatch
):
    monkeypatch.setattr("snfcss.design.search.loop._FEW_CLASSES", 0)
    product = families.hypergraph_product(1 - np.eye(4, dtype=int), [[1, 1]])
    space = SolutionSpace(codes.side_by_side(product, load_code("paper")), 2)
    assert max(tally(space.classes)) == 3
    with worker_pool(None, 1) as workers:
        begun = begun_search(space, objective, None, workers)
        assert (begun.run(), begun.frontier.best.k, begun.frontier.best.lower) == (reason, k, 2)
