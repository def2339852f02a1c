"""The course of a search: whose turn it is, and when to stop.

The binary code's bounds get half of the effort until they meet, and a head start that settles most
small codes. Over an odd field they get only that head start, as they serve only to compare with.

The lanes share the rest. Proofs differ in cost by orders of magnitude, above all with and without
symmetry. So the next step is always taken by the lane that will then have spent least. A dear proof
thus waits until the other lanes have had as much, and never holds them up for longer than they have
run.
"""

from collections.abc import Callable, Sequence
from typing import Literal, TypeAlias

from snfcss._runtime import progress
from snfcss._runtime.workers import Workers
from snfcss._util.sizes import parameters_text
from snfcss.design.distance.certify import AnyBounds
from snfcss.design.distance.exhaustive import NODES_IN_SHARE
from snfcss.design.search.frontier import Frontier
from snfcss.design.search.lanes import Lane, effort_of_proof_step, take_proof_step
from snfcss.design.search.obstacles import Obstacles
from snfcss.design.search.scope import Scope

Reason: TypeAlias = Literal[
    "target", "rigid", "exhausted", "forced", "weight", "budget", "time", "interrupted"
]

_HEAD_START_OF_BINARY_CODE = 10_000_000
_FEW_CLASSES = 2_000
"""So few are all tried even if the distance is capped, as that completes the frontier."""


class Search:
    """One search. Its attributes are valid at all times, so they outlast Ctrl-C.

    Attributes:
        scope: The extensions that are searched.
        frontier: The codes so far.
        lanes: Where candidates come from. Making them solves the space, so that waits for the
            binary code's head start.
        target: The distance at which to stop, if there is one.
        obstacles: What is known to cap the distance. It is None in qubits, where scales may help.
    """

    def __init__(
        self,
        scope: Scope,
        frontier: Frontier,
        make_lanes: Callable[[], Sequence[Lane]],
        target: int | None,
        obstacles: Obstacles | None,
        workers: Workers,
    ) -> None:
        self.scope = scope
        self.frontier = frontier
        self.lanes: Sequence[Lane] = []
        self._make_lanes = make_lanes
        self.target = target
        self.obstacles = obstacles
        self._workers = workers
        self._effort_of_binary_code = 0
        self._last_report = ""

    @property
    def candidates_tried(self) -> int:
        """How many have been screened. The binary code counts if it is a member."""
        screened_count = sum(lane.candidates_tried for lane in self.lanes)
        return 1 + screened_count if self.frontier.has_binary_code else max(1, screened_count)

    @property
    def is_best_admitted(self) -> bool:
        """Whether the objective admits the best so far. Only the fallback may fail that."""
        return self.frontier.objective.admits(self.frontier.best.k)

    @property
    def meets_target(self) -> bool:
        """Whether the best so far is admitted, and has the distance if one was asked for."""
        has_distance = self.target is None or self.frontier.best.lower >= self.target
        return self.is_best_admitted and has_distance

    def run(self) -> Reason:
        """Search until there is a reason to stop, and return that reason."""
        self._run_head_start()
        if not self._must_stop():
            self.lanes = self._make_lanes()
        while True:
            self._take_stock()
            if reason := self._reason_to_stop():
                return reason
            lanes = [lane for lane in self.lanes if not lane.is_finished]
            lane = min(lanes, key=_price_after_next_step, default=None)
            if lane is None or self._is_turn_of_binary_code(lane):
                self._advance_binary_code()
            else:
                lane.step()

    def _run_head_start(self) -> None:
        """Bound the binary code's distance, as far as that is quick."""
        binary = self.frontier.binary
        if binary.k > 0:
            binary.ensure_operator()
        while self._is_turn_of_binary_code(None) and not self._must_stop():
            self._advance_binary_code()
            self._take_stock()
        if not (self.frontier.has_binary_code or self._is_binary_code_known):
            binary.guess_upper_bound(self._workers)

    @property
    def _is_binary_code_known(self) -> bool:
        return self.frontier.binary.k == 0 or self.frontier.binary.is_exact

    def _must_stop(self) -> bool:
        return self._has_reached_target or self._workers.clock.is_up

    @property
    def _has_reached_target(self) -> bool:
        return self.target is not None and self.meets_target

    def _is_turn_of_binary_code(self, next_lane: Lane | None) -> bool:
        binary = self.frontier.binary
        if self._is_binary_code_known or self.frontier.is_settled(binary):
            return False
        if next_lane is not None and not self.frontier.has_binary_code:
            return False
        effort_of_lanes = sum(
            lane.effort_after_next_step() if lane is next_lane else lane.effort
            for lane in self.lanes
        )
        effort_after = self._effort_of_binary_code + self._effort_of_binary_step
        return effort_after <= _HEAD_START_OF_BINARY_CODE + effort_of_lanes

    @property
    def _effort_of_binary_step(self) -> int:
        return effort_of_proof_step(self.frontier.binary, self.frontier)

    def _advance_binary_code(self) -> None:
        frontier = self.frontier
        self._effort_of_binary_code += take_proof_step(frontier.binary, frontier, self._workers)

    def _take_stock(self) -> None:
        """Report the best code if that is news, and see whether its operator is an obstacle."""
        best = self.frontier.best
        if not self.is_best_admitted:
            return
        if self.obstacles is not None:
            self.obstacles.test(best.operator)
        report = f"the best so far is {parameters_text(best.n, best.k, best.lower, best.upper)}"
        if report != self._last_report and not self._is_soon_outdated(best):
            self._last_report = report
            progress.report(report)

    def _is_soon_outdated(self, best: AnyBounds) -> bool:
        if best.is_exact:
            return False
        if best is self.frontier.binary:
            return self._effort_of_binary_step <= NODES_IN_SHARE
        return not self.frontier.has_binary_code and best.expected_effort(0) <= NODES_IN_SHARE

    def _reason_to_stop(self) -> Reason | None:
        if self._has_reached_target:
            return "target"
        is_time_up = self._workers.clock.is_up
        if self._is_rigid(is_time_up):
            return "rigid"
        # A batch that the time limit has cut short leaves its source spent all the same.
        is_exhausted = not is_time_up and self._has_settled_everything()
        if is_exhausted and self.obstacles is not None and self.scope.has_one_class:
            return "rigid"
        if self._is_distance_capped():
            has_many_classes = self.scope.findings.class_count > _FEW_CLASSES
            has_many_classes = has_many_classes or self.scope.was_cut_short
            return "forced" if is_exhausted or is_time_up or has_many_classes else None
        if is_exhausted:
            return "exhausted"
        if is_time_up:
            return "time"
        has_nothing_left = all(lane.is_finished for lane in self.lanes)
        if has_nothing_left and self.scope.was_cut_short and self._are_all_points_exact:
            return "budget"
        return None

    def _is_rigid(self, is_time_up: bool) -> bool:
        """Whether the binary code is the only class, and no more will be known of its distance."""
        if self.obstacles is None or not self.frontier.has_binary_code:
            return False
        if not self.scope.has_one_class:
            return False
        binary = self.frontier.binary
        may_meet_target = (
            self.is_best_admitted and self.target is not None and binary.upper >= self.target
        )
        return self.frontier.is_settled(binary) or (is_time_up and not may_meet_target)

    def _has_settled_everything(self) -> bool:
        """Whether no code can change the frontier, all of whose distances are exact."""
        is_covered = any(lane.has_covered_everything and lane.is_finished for lane in self.lanes)
        return is_covered and self._are_all_points_exact

    @property
    def _are_all_points_exact(self) -> bool:
        return all(point.is_exact for point in self.frontier.points)

    def _is_distance_capped(self) -> bool:
        if self.obstacles is None or not self.frontier.objective.ranks_distance_first:
            return False
        return self.obstacles.is_distance_capped


class HopelessSearch(Search):
    """A search for checks that are lighter than any member has. It has no lanes."""

    @property
    def meets_target(self) -> bool:
        return False

    def run(self) -> Reason:
        self._run_head_start()
        return "weight"


def _price_after_next_step(lane: Lane) -> int:
    return lane.price * lane.effort_after_next_step()
