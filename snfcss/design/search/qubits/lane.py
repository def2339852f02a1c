"""A lane of a search in qubits: the classes that some symmetries leave fixed, with their scales."""

from collections import deque
from collections.abc import Sequence
from functools import cached_property, partial
from weakref import WeakSet

import numpy as np

from snfcss._runtime.workers import Workers
from snfcss._util.types import Array
from snfcss.algebra.permutations import orbit_count, orbit_leaders
from snfcss.algebra.sampling import uniform_residues
from snfcss.codes.binary_image import weights_of
from snfcss.codes.css import tanner_graph
from snfcss.codes.extension import logical_qudit_counts
from snfcss.codes.symmetry.variable_orbits import variable_orbits
from snfcss.design.distance.certify import AnyBounds
from snfcss.design.distance.planner import Planner
from snfcss.design.distance.problems import DistanceProblem
from snfcss.design.distance.qubit_bounds import QubitBounds
from snfcss.design.search.candidates import ListedOrSampled
from snfcss.design.search.frontier import Frontier
from snfcss.design.search.lanes import FIRST_BATCH, Lane, effort_of_proof_step
from snfcss.design.search.qubits.turns import (
    FIXED_EFFORT_OF_TURN,
    Ending,
    Outcome,
    ScaledClass,
    Setting,
    Turn,
    take_turn,
)
from snfcss.design.search.symmetric_candidates import InvariantClasses

_LARGEST_BATCH = 32
_MOST_EFFORT_OF_BATCH = 5_000_000
_EFFORT_OF_DRAW = 2_000
_MOST_STUCK_CLASSES = 64
_MOST_CONTENDERS = 32
_DEAREST_STEP = 8
"""A step of a proof waits while it costs more than so many times the lane's effort so far."""
_SURCHARGE_UNLESS_LEADING = 4


class QubitLane(Lane):
    """The classes from one source, each with the scales that are constant on a group's orbits.

    The binary code's class comes first, since its scales are candidates too.

    Attributes:
        has_light_class: Whether a class other than that one has been light enough.
        lightest_weight: Until then, the least check weight that such a class has reached.
    """

    def __init__(
        self,
        source: InvariantClasses | ListedOrSampled,
        generators: Array,
        *,
        max_weight: int | None,
        are_scales_listed: bool,
        price: int,
        planner: Planner,
        frontier: Frontier,
        rng: np.random.Generator,
        workers: Workers,
    ) -> None:
        super().__init__(frontier, workers)
        self.has_light_class = max_weight is None
        self.lightest_weight: int | None = None
        self._source = source
        self._generators = generators
        self._max_weight = max_weight
        self._are_scales_listed = are_scales_listed
        self._full_price = price
        self._planner = planner
        self._rng = rng
        self._code = planner.code_patterns.code
        self._field = frontier.binary.problem.field
        self._batch_size = FIRST_BATCH
        self._effort_of_turn = FIXED_EFFORT_OF_TURN
        self._unfinished = deque(self._binary_class())
        self._stuck: list[ScaledClass] = []
        self._has_forgotten_a_class = False
        self._class_of: dict[AnyBounds, ScaledClass] = {}
        self._own_codes: WeakSet[AnyBounds] = WeakSet()

    @property
    def price(self) -> int:
        """The lane that has found the best code is the likeliest to find the next."""
        is_leader = self.frontier.best in self._own_codes
        return self._full_price * (1 if is_leader else _SURCHARGE_UNLESS_LEADING)

    @property
    def has_candidates(self) -> bool:
        is_waiting = self._unfinished or self._stuck or self._has_forgotten_a_class
        return bool(is_waiting) or not self._source.is_spent

    @property
    def has_covered_everything(self) -> bool:
        return self._source.has_covered_all_classes

    def _next_contender(self) -> AnyBounds | None:
        """Prefer a high upper bound, and look for other contenders before a sudden dear step.

        Such a step comes when the proof in symbols has ended, and another class may go further.
        """
        contenders = sorted(self.contenders, key=lambda code: (-code.upper, -code.lower))
        effort_of_step = partial(effort_of_proof_step, frontier=self.frontier)
        for contender in contenders:
            is_settled = self.frontier.is_settled(contender)
            if is_settled or effort_of_step(contender) <= _DEAREST_STEP * self.effort:
                return contender
        if self.has_candidates and len(contenders) < _MOST_CONTENDERS:
            return None
        return min(contenders, key=effort_of_step)

    def _effort_of_batch(self) -> int:
        return self._batch_size * self._effort_of_turn

    def _screen_batch(self) -> None:
        requirement = self.frontier.requirement()
        turns = [
            Turn(scaled_class, requirement, self._weight_to_beat(scaled_class), self._seed())
            for scaled_class in self._next_classes()
        ]
        effort_before = self.effort
        is_brief = len(turns) <= FIRST_BATCH
        for outcome in self.workers.run_jobs(take_turn, self._setting, turns, is_brief=is_brief):
            self._take_note(outcome)
        if turns:
            self._effort_of_turn = (self.effort - effort_before) // len(turns)
        affordable = max(FIRST_BATCH, _MOST_EFFORT_OF_BATCH // self._effort_of_turn)
        self._batch_size = min(2 * self._batch_size, _LARGEST_BATCH, affordable)

    def _next_classes(self) -> list[ScaledClass]:
        """Go on with unfinished classes, and take new ones. Stuck ones come after all those."""
        unfinished = self._unfinished
        if self._has_forgotten_a_class and self._source.is_spent:
            self._start_again()
        if len(unfinished) < self._batch_size and not self._source.is_spent:
            count = self._batch_size - len(unfinished)
            members = self._source.take(count)
            ks = self._field.m * logical_qudit_counts(self._code, self._field, members)
            admitted = self._new_classes(members, ks.tolist())
            unfinished += admitted
            self.effort += count * _EFFORT_OF_DRAW
            self.candidates_tried += len(members) - len(admitted)
        elif not unfinished:
            unfinished += self._stuck
            self._stuck.clear()
        return [unfinished.popleft() for _ in range(min(self._batch_size, len(unfinished)))]

    def _start_again(self) -> None:
        """A stuck class that was forgotten is not ruled out, so the source must give it again."""
        self._has_forgotten_a_class = False
        self._stuck.clear()
        self._source.start_again()
        self._unfinished += self._binary_class()

    def _binary_class(self) -> list[ScaledClass]:
        binary = self.frontier.binary
        return self._new_classes(binary.problem.exponents[None], [binary.k])

    def _new_classes(self, members: Array, ks: list[int]) -> list[ScaledClass]:
        """Return the admitted ones, at the start of the list of scales or at random ones."""
        shape = len(members), orbit_count(self._generators)
        scale_count = 1 if self._are_scales_listed else self._field.order - 1
        all_scales = uniform_residues(self._rng, scale_count, shape)
        return [
            ScaledClass(member, k, scales)
            for member, k, scales in zip(members, ks, all_scales, strict=True)
            if self.frontier.objective.admits(k)
        ]

    def _weight_to_beat(self, scaled_class: ScaledClass) -> int | None:
        if self.has_light_class or not scaled_class.exponents.any():
            return None
        return self.lightest_weight or 1 + self._field.m * weights_of(self._code).max_weight

    def _seed(self) -> int:
        return int(self._rng.integers(1 << 62))

    def _take_note(self, outcome: Outcome) -> None:
        scaled_class = outcome.scaled_class
        self.effort += outcome.effort
        self.candidates_tried += max(1, outcome.image_count)
        self.has_light_class |= bool(outcome.image_count and scaled_class.exponents.any())
        if weight := outcome.lightest_weight:
            self.lightest_weight = min(weight, self.lightest_weight or weight)

        if outcome.ending is Ending.PASSED:
            exponents = scaled_class.scaled_exponents(self._setting)
            problem = DistanceProblem(self._planner.code_patterns, self._field, exponents)
            contender = QubitBounds(problem, self._planner)
            contender.offer(outcome.operator)
            self._class_of[contender] = scaled_class
            self._own_codes.add(contender)
            self.contenders.append(contender)
        elif outcome.ending is Ending.UNFINISHED:
            self._unfinished.append(scaled_class)
        elif outcome.ending is Ending.STUCK and len(self._stuck) < _MOST_STUCK_CLASSES:
            self._stuck.append(scaled_class)
        elif outcome.ending is Ending.STUCK:
            self._has_forgotten_a_class = True

    def _learn_from(self, settled: AnyBounds) -> None:
        """The operator that settled a contender also rules out its scales, so the class goes on."""
        scaled_class = self._class_of.pop(settled)
        self._unfinished.append(
            scaled_class.with_operator(settled.ensure_operator(), self._setting)
        )

    @cached_property
    def _setting(self) -> Setting:
        _, orbit_of_column = np.unique(orbit_leaders(self._generators), return_inverse=True)
        leading_checks = [] if self._max_weight is None else self._leading_checks()
        return Setting(
            code=self._code,
            field=self._field,
            max_weight=self._max_weight,
            orbit_of_column=orbit_of_column,
            leading_checks=leading_checks,
            are_scales_listed=self._are_scales_listed,
        )

    def _leading_checks(self) -> list[Array]:
        """Return the variables of one check from each orbit. The others weigh the same."""
        graph = tanner_graph(self._code)
        orbits = variable_orbits(self._code, self._planner.symmetries, self._generators)
        _, first_variables = np.unique(orbits, return_index=True)
        checks = np.unique(graph.check_nodes[first_variables])
        starts, ends = np.searchsorted(graph.check_nodes, [checks, checks + 1])
        return [np.arange(start, end) for start, end in zip(starts, ends, strict=True)]


def lightest_weight_missed(lanes: Sequence[Lane]) -> int | None:
    """If only the binary code's class was light enough, return the least weight of another."""
    qubit_lanes = [lane for lane in lanes if isinstance(lane, QubitLane)]
    if any(lane.has_light_class for lane in qubit_lanes):
        return None
    return min(filter(None, (lane.lightest_weight for lane in qubit_lanes)), default=None)
