"""The lanes of a search in symbols, and the quick test that rules out most of their candidates.

A candidate fails if it has a logical operator that is too light. We look first on the supports of
recent counterexamples, and then begin an exhaustive search. A candidate that passes still has to be
proved better.
"""

from typing import NamedTuple, TypeAlias

from snfcss._runtime.clock import Clock
from snfcss._runtime.workers import Workers
from snfcss._util.types import Array
from snfcss.algebra.arrays import split_into_batches
from snfcss.design.distance.bounds import Bounds
from snfcss.design.distance.certify import AnyBounds
from snfcss.design.distance.depth_first import Query
from snfcss.design.distance.exhaustive import find_operator
from snfcss.design.distance.planner import Planner, Plans
from snfcss.design.distance.problems import CodePatterns, DistanceProblem, LogicalOperator
from snfcss.design.distance.rank_test import first_logical
from snfcss.design.search.candidates import CandidateSource
from snfcss.design.search.frontier import Frontier, Requirement
from snfcss.design.search.lanes import FIRST_BATCH, Lane
from snfcss.design.search.obstacles import Obstacles
from snfcss.field.field import Field

_NODES_IN_QUICK_SEARCH = 20_000
_CANDIDATES_IN_JOB = 16
_MOST_ENTRIES_IN_BATCH = 1 << 18
_FIXED_EFFORT_OF_SCREENING = 5_000
_EFFORT_OF_SCREENING_AN_ENTRY = 10

_Verdict: TypeAlias = DistanceProblem | LogicalOperator | None
"""A candidate that has passed, or its counterexample, or None if it is not admitted."""


class _Job(NamedTuple):
    requirement: Requirement
    recent_counterexamples: list[LogicalOperator]
    candidates: Array


class SymbolLane(Lane):
    """The classes from one source, each of which is one candidate."""

    def __init__(
        self,
        source: CandidateSource,
        obstacles: Obstacles,
        planner: Planner,
        frontier: Frontier,
        workers: Workers,
    ) -> None:
        super().__init__(frontier, workers)
        self._source = source
        self._obstacles = obstacles
        self._planner = planner
        member = frontier.fallback.problem
        self._field = member.field
        fit_in_memory = 1 + _MOST_ENTRIES_IN_BATCH // (1 + member.exponents.size)
        self._largest_batch = min(source.largest_batch, fit_in_memory)
        self._batch_size = min(FIRST_BATCH, self._largest_batch)
        # Finding k fills in about as many entries as it did for that member.
        self._effort_of_screening = (
            _FIXED_EFFORT_OF_SCREENING
            + _EFFORT_OF_SCREENING_AN_ENTRY * member.exponents.size
            + sum(row_space.columns.size for row_space in member.row_spaces)
        )

    @property
    def has_candidates(self) -> bool:
        return not self._source.is_spent

    @property
    def has_covered_everything(self) -> bool:
        return self._source.has_covered_all_classes

    @property
    def _best(self) -> Bounds:
        best = self.frontier.best
        assert isinstance(best, Bounds)
        return best

    def _effort_of_batch(self) -> int:
        effort_of_screening = self._batch_size * self._effort_of_screening
        return self._source.expected_effort(self._best) + effort_of_screening

    def _screen_batch(self) -> None:
        effort_before = self._source.effort
        batch = self._source.take(self._batch_size, self._best)
        self.effort += self._source.effort - effort_before
        self.effort += self._batch_size * self._effort_of_screening
        self._batch_size = min(2 * self._batch_size, self._largest_batch)

        requirement = self.frontier.requirement()
        counterexamples = self._obstacles.recent_counterexamples
        parts = split_into_batches(batch, _CANDIDATES_IN_JOB)
        jobs = [_Job(requirement, counterexamples, part) for part in parts]
        planner = self._planner
        shared = planner.code_patterns, self._field, planner.plain_plans(is_binary=False)
        results = self.workers.run_jobs(_screen_job, shared, jobs, is_brief=len(jobs) == 1)
        for verdict in [verdict for verdicts_of_job in results for verdict in verdicts_of_job]:
            self.candidates_tried += 1
            if isinstance(verdict, LogicalOperator):
                self._obstacles.remember(verdict)
            elif verdict is not None:
                self.contenders.append(Bounds(verdict, planner))

    def _advance(self, contender: AnyBounds) -> None:
        if contender.lower == 1:  # The requirement may have risen since it was screened.
            weight = self.frontier.weight_to_rule_out(contender)
            known = self._obstacles.recent_counterexamples
            contender.offer(_on_known_support(contender.problem, known, weight))
        if not self.frontier.is_settled(contender):
            super()._advance(contender)

    def _learn_from(self, settled: AnyBounds) -> None:
        if settled.operator is not None and settled is not self.frontier.best:
            self._obstacles.remember(settled.operator)


def _screen_job(
    shared: tuple[CodePatterns, Field, Plans], job: _Job, clock: Clock
) -> list[_Verdict]:
    """Return a verdict for each row of exponents, or for fewer if the time runs out."""
    code_patterns, field, plans = shared
    return [
        _screen(DistanceProblem(code_patterns, field, exponents), plans, job, clock)
        for exponents in job.candidates
        if not clock.is_up
    ]


def _screen(problem: DistanceProblem, plans: Plans, job: _Job, clock: Clock) -> _Verdict:
    if not job.requirement.objective.admits(problem.k):
        return None
    weight = job.requirement.weight_to_rule_out(problem.k)
    if weight == 0:
        return problem
    if counterexample := _on_known_support(problem, job.recent_counterexamples, weight):
        return counterexample
    quick_search = Query(max_weight=weight, max_nodes=_NODES_IN_QUICK_SEARCH)
    for pauli, plan in plans.by_pauli.items():
        counterexample, _ = find_operator(pauli, problem.sector(pauli), plan, quick_search, clock)
        if counterexample is not None:
            return counterexample
    return problem


def _on_known_support(
    problem: DistanceProblem, counterexamples: list[LogicalOperator], weight: int
) -> LogicalOperator | None:
    """Return an operator of at most this weight, on the support of another's counterexample."""
    for known in counterexamples:
        if known.weight <= weight:
            operator = first_logical(known.pauli, problem.sector(known.pauli), [known.support])
            if operator is not None:
                return operator
    return None
