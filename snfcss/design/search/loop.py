"""The course of a search: the best extension so far, and the candidates that challenge it.

The binary code is the first to be the best. The best one's distance is made exact before anything
challenges it, so whatever replaces it is proved better. Then the sources of candidates take turns.
Each gives a batch, which is screened in parallel, and the few that pass are then certified.

The sizes of the batches do not depend on the number of workers, so neither does the result.
"""

import math
from collections.abc import Generator, Iterator
from contextlib import closing
from typing import Literal, TypeAlias

import numpy as np

from snfcss._runtime import progress
from snfcss._runtime.workers import Workers
from snfcss._util.sizes import parameters_text
from snfcss._util.types import Array
from snfcss.algebra.arrays import split_into_batches
from snfcss.algebra.residues import residue_dtype
from snfcss.design.distance.bounds import Bounds
from snfcss.design.distance.exhaustive import NODES_IN_SHARE
from snfcss.design.distance.forced import forced_verdict
from snfcss.design.distance.problems import CodePatterns, DistanceProblem, LogicalOperator
from snfcss.design.search.candidates import CandidateSource
from snfcss.design.search.objectives import Objective, Parameters
from snfcss.design.search.screening import Requirement, screen_batch
from snfcss.solutions.module import system_of
from snfcss.solutions.space import SolutionSpace

Reason: TypeAlias = Literal["target", "rigid", "exhausted", "forced", "time", "interrupted"]

# Batches start small, so that an easy target is met at once, and double in each round.
_FIRST_BATCH = 2
_LARGEST_BATCH = 256
_MOST_ENTRIES_IN_BATCH = 1 << 18
_CANDIDATES_IN_JOB = 16
_COUNTEREXAMPLES_REMEMBERED = 6


class Search:
    """One search. Its attributes are valid at all times, so they outlast Ctrl-C.

    Attributes:
        objective: How codes are ranked.
        target: The distance at which to stop, if there is one.
        best: The best extension so far, with the bounds on its distance.
        candidates_tried: How many have been screened, the binary code included.
        obstacle: An operator as heavy as the best distance, on whose support every member of the
            space has a codeword. None if no such operator is known.
    """

    def __init__(
        self,
        space: SolutionSpace,
        objective: Objective,
        sources: list[CandidateSource],
        target: int | None,
        workers: Workers,
    ) -> None:
        self.space = space
        self.target = target
        self.objective = objective
        self._sources = sources
        self._workers = workers
        self._variable_count = system_of(space).graph.variable_count

        binary_code = np.zeros(self._variable_count, dtype=residue_dtype(space.modulus))
        self._code_patterns = CodePatterns(space.code)
        self.best = Bounds(DistanceProblem(self._code_patterns, space.field, binary_code))
        self.candidates_tried = 1
        self.obstacle: LogicalOperator | None = None
        self._is_obstacle_logical = False
        self._recent_counterexamples: list[LogicalOperator] = []
        self._tested_as_obstacles: set[tuple[int, bytes]] = set()

    @property
    def is_best_admitted(self) -> bool:
        """Whether the objective admits the best so far. Only the binary code may fail that."""
        return self.objective.admits(self.best.problem.k)

    @property
    def meets_target(self) -> bool:
        """Whether the best so far is admitted, and has the distance if one was asked for."""
        return self.is_best_admitted and (self.target is None or self.best.lower >= self.target)

    def run(self) -> Reason:
        """Search until there is a reason to stop, and return that reason."""
        if self.is_best_admitted:
            self._certify_best()
        reason = self._reason_to_stop() or self._try_candidates()
        if not self.is_best_admitted:
            self._certify_best()  # The binary code is the result after all, so it needs bounds.
        return reason

    def _try_candidates(self) -> Reason:
        with closing(self._challengers()) as challengers:
            for challenger in challengers:
                if challenger is not None:
                    self._challenge_best(challenger)
                if reason := self._reason_to_stop():
                    return reason
        return "exhausted"

    def _reason_to_stop(self) -> Reason | None:
        if self.target is not None and self.meets_target:
            return "target"
        best_may_meet_target = self.is_best_admitted and self.best.upper >= self._enough_distance
        has_one_class = not self.space.classes.orders
        if has_one_class and not best_may_meet_target:
            return "rigid"
        if self._workers.clock.is_up:
            return "time"
        if self._is_obstacle_logical and self.objective.ranks_distance_first:
            return "forced"
        return None

    @property
    def _enough_distance(self) -> float:
        return math.inf if self.target is None else self.target

    def _certify_best(self) -> None:
        """Raise the best one's lower bound, until it is exact or meets the target."""
        best = self.best
        workers = self._workers
        if best.problem.k == 0:
            return
        best.guess_upper_bound(workers)
        while best.lower < min(best.upper, self._enough_distance) and not workers.clock.is_up:
            if best.expected_nodes > NODES_IN_SHARE:  # The next step may take a while.
                self._report_best()
            best.rule_out(best.lower, workers)
        self._report_best()

    def _report_best(self) -> None:
        best = self.best
        parameters = parameters_text(best.problem.n, best.problem.k, best.lower, best.upper)
        progress.report(f"the best so far is {parameters}")

    def _challengers(self) -> Generator[DistanceProblem | None]:
        """Yield the candidates that pass screening, until all classes are covered.

        In between, yield None wherever the caller should see if there is a reason to stop.
        """
        largest_batch = 1 + _MOST_ENTRIES_IN_BATCH // (1 + self._variable_count)
        largest_batch = min(largest_batch, _LARGEST_BATCH)
        batch_size = min(_FIRST_BATCH, largest_batch)
        while not self._has_covered_all_classes():
            if self.is_best_admitted:
                self._test_as_obstacle(self.best.operator)
                yield None
            for source in self._sources:
                if not (self._has_covered_all_classes() or source.is_spent):
                    yield from self._screen(source.take(batch_size, self.best))
            batch_size = min(2 * batch_size, largest_batch)

    def _has_covered_all_classes(self) -> bool:
        return any(source.has_covered_all_classes for source in self._sources)

    def _screen(self, batch: Array) -> Iterator[DistanceProblem | None]:
        """Screen a whole batch, and then yield each candidate that passed, or None for it."""
        requirement = self._requirement()
        jobs = [(requirement, rows) for rows in split_into_batches(batch, _CANDIDATES_IN_JOB)]
        shared = self._code_patterns, self.space.field
        results = self._workers.run_jobs(screen_batch, shared, jobs, is_brief=len(jobs) == 1)
        verdicts = [verdict for verdicts_of_job in results for verdict in verdicts_of_job]
        for verdict in verdicts:
            self.candidates_tried += 1
            if isinstance(verdict, LogicalOperator):
                self._remember(verdict)
            yield verdict if isinstance(verdict, DistanceProblem) else None
        yield None  # There may be no verdict at all, if the time is up.

    def _requirement(self) -> Requirement:
        # `best.upper` is the exact distance, or else the search would have stopped.
        best = Parameters(self.best.problem.k, self.best.upper) if self.is_best_admitted else None
        return Requirement(self.objective, best, self._recent_counterexamples)

    def _challenge_best(self, challenger: DistanceProblem) -> None:
        """Make a candidate the best, if the exhaustive search proves it better."""
        requirement = self._requirement()  # It may have risen since the candidate was screened.
        weight = requirement.weight_to_rule_out(challenger)
        if counterexample := requirement.known_counterexample(challenger, weight):
            self._remember(counterexample)
            return
        bounds = Bounds(challenger)
        if weight > 0:
            bounds.expected_nodes = self.best.expected_nodes
            if not bounds.rule_out(weight, self._workers):
                if bounds.operator is not None:
                    self._remember(bounds.operator)
                return
        # The obstacle goes first: Ctrl-C between these lines must not pair it with the new code.
        self.obstacle = None
        self._is_obstacle_logical = False
        self._tested_as_obstacles = set()
        self.best = bounds
        self._certify_best()

    def _remember(self, counterexample: LogicalOperator) -> None:
        """Keep an operator to try first on later candidates. One that comes back may be forced."""
        recent = self._recent_counterexamples
        others = [other for other in recent if other.key != counterexample.key]
        if len(others) < len(recent):
            self._test_as_obstacle(counterexample)
        self._recent_counterexamples = [counterexample, *others][:_COUNTEREXAMPLES_REMEMBERED]

    def _test_as_obstacle(self, operator: LogicalOperator | None) -> None:
        """See whether an operator's support keeps every member from beating the best distance."""
        if operator is None or operator.key in self._tested_as_obstacles:
            return
        self._tested_as_obstacles.add(operator.key)
        verdict = forced_verdict(self.space, operator.pauli, operator.support)
        # A lighter forced codeword is a stabiliser of the best, which has thus overcome it.
        is_obstacle = verdict.has_codeword and operator.weight == self.best.lower
        if is_obstacle and not self._is_obstacle_logical:
            self.obstacle = operator
            self._is_obstacle_logical = verdict.has_logical
