"""The course of a search: the best extension so far, and the candidates that challenge it.

The binary code is the first to be the best. Its distance is made exact before anything challenges
it, so whatever replaces it is proved better. Then the sources of candidates take turns, as
`lanes.py` describes. Each gives a batch, which is screened in parallel. The few that pass are
*contenders*. A contender's lower bound is raised step by step, and it becomes the best as soon as
that bound beats the best one's. It is settled once its upper bound shows that it can gain no more.

The sizes of the batches do not depend on the number of workers, so neither does the result.
"""

import math
from typing import Literal, TypeAlias

import numpy as np

from snfcss._runtime import progress
from snfcss._runtime.workers import Workers
from snfcss._util.sizes import parameters_text
from snfcss.algebra.arrays import split_into_batches
from snfcss.algebra.residues import residue_dtype
from snfcss.design.distance.bounds import Bounds
from snfcss.design.distance.exhaustive import NODES_IN_SHARE
from snfcss.design.distance.forced import forced_verdict
from snfcss.design.distance.planner import Planner
from snfcss.design.distance.problems import DistanceProblem, LogicalOperator
from snfcss.design.search.candidates import CandidateSource
from snfcss.design.search.lanes import Lane
from snfcss.design.search.objectives import Objective, Parameters
from snfcss.design.search.screening import Requirement, screen_batch
from snfcss.solutions.module import system_of
from snfcss.solutions.space import SolutionSpace

Reason: TypeAlias = Literal["target", "rigid", "exhausted", "forced", "time", "interrupted"]

_CANDIDATES_IN_JOB = 16
_COUNTEREXAMPLES_REMEMBERED = 6
_FIXED_EFFORT_OF_STEP = 10_000


class Search:
    """One search. Its attributes are valid at all times, so they outlast Ctrl-C.

    Attributes:
        objective: How codes are ranked.
        target: The distance at which to stop, if there is one.
        planner: What the proofs for all candidates have in common.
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
        planner: Planner,
        workers: Workers,
    ) -> None:
        self.space = space
        self.target = target
        self.objective = objective
        self.planner = planner
        self._workers = workers
        variable_count = system_of(space).graph.variable_count
        self._lanes = [Lane(source, variable_count) for source in sources]

        zeros = np.zeros(variable_count, dtype=residue_dtype(space.modulus))
        self.best = Bounds(DistanceProblem(planner.code_patterns, space.field, zeros), planner)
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
            self._certify_binary_code()
        reason = self._reason_to_stop() or self._try_candidates()
        if not self.is_best_admitted:
            self._certify_binary_code()  # It is the result after all, so it needs bounds.
        return reason

    def _try_candidates(self) -> Reason:
        while not self._has_settled_all_classes():
            lanes = [lane for lane in self._lanes if not lane.is_finished]
            lane = min(lanes, key=self._effort_after_next_step)
            if lane.contenders:
                self._advance_contender(lane)
            else:
                self._screen_batch(lane)
            if reason := self._reason_to_stop():
                return reason
        return "exhausted"

    def _has_settled_all_classes(self) -> bool:
        """Whether no class can beat the best, whose own distance is then made exact as well."""
        lanes = self._lanes
        is_covered = any(lane.source.has_covered_all_classes and lane.is_finished for lane in lanes)
        return is_covered and (self.best.is_exact or not self.is_best_admitted)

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

    def _certify_binary_code(self) -> None:
        """Raise the binary code's lower bound, until it is exact or meets the target."""
        best = self.best
        workers = self._workers
        if best.problem.k == 0:
            return
        best.ensure_operator()
        while best.lower < min(best.upper, self._enough_distance) and not workers.clock.is_up:
            if best.expected_nodes(best.lower) > NODES_IN_SHARE:  # This step may take a while.
                self._report_best()
            best.rule_out(best.lower, workers)
        self._report_best()
        self._test_as_obstacle(best.operator)

    def _report_best(self) -> None:
        best = self.best
        parameters = parameters_text(best.problem.n, best.problem.k, best.lower, best.upper)
        progress.report(f"the best so far is {parameters}")

    def _effort_after_next_step(self, lane: Lane) -> int:
        if not lane.contenders:
            return lane.effort + lane.effort_of_batch(self.best)
        contender = lane.contenders[0]
        if self._is_settled(contender):
            return 0
        return lane.effort + contender.expected_nodes(self._next_weight(contender))

    def _screen_batch(self, lane: Lane) -> None:
        """Take a batch from a lane's source, and keep the candidates that pass as contenders."""
        batch = lane.take_batch(self.best)
        requirement = self._requirement()
        jobs = [(requirement, rows) for rows in split_into_batches(batch, _CANDIDATES_IN_JOB)]
        planner = self.planner
        shared = planner.code_patterns, self.space.field, planner.plain_plans(is_binary=False)
        results = self._workers.run_jobs(screen_batch, shared, jobs, is_brief=len(jobs) == 1)
        for verdict in [verdict for verdicts_of_job in results for verdict in verdicts_of_job]:
            self.candidates_tried += 1
            if isinstance(verdict, LogicalOperator):
                self._remember(verdict)
            elif verdict is not None:
                lane.contenders.append(Bounds(verdict, planner))

    def _requirement(self) -> Requirement:
        best = Parameters(self.best.problem.k, self.best.lower) if self.is_best_admitted else None
        return Requirement(self.objective, best, self._recent_counterexamples)

    def _weight_to_rule_out(self, contender: Bounds) -> int:
        return self._requirement().weight_to_rule_out(contender.problem)

    def _is_settled(self, contender: Bounds) -> bool:
        if contender is self.best:
            return contender.is_exact
        return contender.upper <= self._weight_to_rule_out(contender)

    def _next_weight(self, contender: Bounds) -> int:
        """Return the weight for a contender's next step.

        The first steps are cheap, and show what later ones will cost. After those it goes straight
        to the weight that decides, at which a counterexample also turns up soonest.
        """
        if not contender.has_looked_for_symmetry:
            return contender.lower
        return max(contender.lower, self._weight_to_rule_out(contender))

    def _advance_contender(self, lane: Lane) -> None:
        """Take one step in the proof for a lane's first contender."""
        contender = lane.contenders[0]
        if contender.lower == 1:  # The requirement may have risen since it was screened.
            weight = self._weight_to_rule_out(contender)
            contender.offer(self._requirement().known_counterexample(contender.problem, weight))
        if not self._is_settled(contender):
            effort_before = contender.effort
            contender.rule_out(self._next_weight(contender), self._workers)
            lane.effort += _FIXED_EFFORT_OF_STEP + contender.effort - effort_before
        if contender is not self.best and contender.lower > self._weight_to_rule_out(contender):
            self._make_best(contender)

        if contender is self.best:
            self._report_best()
            self._test_as_obstacle(contender.operator)
        if self._is_settled(contender):
            lane.contenders.popleft()
            if contender is not self.best and contender.operator is not None:
                self._remember(contender.operator)

    def _make_best(self, contender: Bounds) -> None:
        # The obstacle goes first: Ctrl-C between these lines must not pair it with the new code.
        self.obstacle = None
        self._is_obstacle_logical = False
        self._tested_as_obstacles = set()
        self.best = contender
        contender.guess_upper_bound(self._workers)

    def _remember(self, counterexample: LogicalOperator) -> None:
        """Keep an operator to try first on later candidates. One that comes back may be forced."""
        recent = self._recent_counterexamples
        others = [other for other in recent if other.key != counterexample.key]
        if len(others) < len(recent):
            self._test_as_obstacle(counterexample)
        self._recent_counterexamples = [counterexample, *others][:_COUNTEREXAMPLES_REMEMBERED]

    def _test_as_obstacle(self, operator: LogicalOperator | None) -> None:
        """See whether an operator's support keeps every member from beating the best distance."""
        if not (self.is_best_admitted and self.best.is_exact):
            return
        if operator is None or operator.key in self._tested_as_obstacles:
            return
        self._tested_as_obstacles.add(operator.key)
        verdict = forced_verdict(self.space, operator.pauli, operator.support)
        # A lighter forced codeword is a stabiliser of the best, which has thus overcome it.
        is_obstacle = verdict.has_codeword and operator.weight == self.best.lower
        if is_obstacle and not self._is_obstacle_logical:
            self.obstacle = operator
            self._is_obstacle_logical = verdict.has_logical
