"""Candidates that are drawn at random, and then repaired so as to lose their light cycles."""

from functools import cached_property

import numpy as np

from snfcss._runtime.workers import Workers
from snfcss._util.types import Array, Sparse
from snfcss.algebra.cycles import cycle_solutions
from snfcss.algebra.permutations import orbit_count
from snfcss.codes.symmetry.variable_orbits import variable_orbits
from snfcss.design.distance.bounds import Bounds
from snfcss.design.distance.planner import Planner
from snfcss.design.distance.problems import DistanceProblem
from snfcss.design.search import repair
from snfcss.design.search.candidates import CandidateSource
from snfcss.design.search.cycle_conditions import cycle_conditions
from snfcss.design.search.objectives import Objective
from snfcss.solutions.invariant import Invariant
from snfcss.solutions.module import Module
from snfcss.solutions.sequence import system_of
from snfcss.solutions.space import SolutionSpace

_EFFORT_OF_REPAIR_STEP = 5_000
_MOST_TURNS_AT_WEIGHT = 3


class RepairedClasses(CandidateSource):
    """Random members, changed so as to remove the cycles of weight up to the best distance.

    A repair is dear, so it gives one candidate in each turn. If it fails, that is the random one.

    With `generators`, the members are among those that these symmetries leave fixed. Such a member
    clears whole orbits of cycles at once, so only one cycle of each orbit is listed.
    """

    largest_batch = 1

    def __init__(
        self,
        space: SolutionSpace,
        generators: Array,
        objective: Objective,
        planner: Planner,
        rng: np.random.Generator,
        workers: Workers,
    ) -> None:
        self._space = space
        self._generators = generators
        self._objective = objective
        self._planner = planner
        self._rng = rng
        self._workers = workers
        self._orbit_count = orbit_count(generators)
        self._repairer: repair.Repairer | None = None
        self._repairer_weight = 0
        self._turns_at_weight = 0

    @property
    def is_spent(self) -> bool:
        if self._turns_at_weight > 0 and not self._members:
            return True
        # A group may force a light cycle on all its members, and then no repair can help.
        return len(self._generators) > 0 and self._turns_at_weight >= _MOST_TURNS_AT_WEIGHT

    def take(self, count: int, best: Bounds) -> Array:
        self._turns_at_weight += 1
        if not self._members:
            return best.problem.exponents[None][:0]
        drawn = self._members.sample_exponents(1, seed=self._rng)
        if self._space.q > repair.LARGEST_ORDER or not self._objective.admits(best.problem.k):
            return drawn
        problem = DistanceProblem(self._planner.code_patterns, self._space.field, drawn[0])
        if not self._objective.admits(problem.k):
            return drawn
        if self._repairer_weight != best.lower:
            expected_nodes = self.expected_effort(best)
            self.effort += expected_nodes
            self._repairer = None  # It can be large, so let go of it before making the next.
            self._repairer = self._repairer_against(best.lower, expected_nodes)
            self._repairer_weight = best.lower
            self._turns_at_weight = 1
        if self._repairer is None:
            return drawn
        repaired, steps = self._repairer.repair(drawn[0], self._workers.clock)
        self.effort += steps * _EFFORT_OF_REPAIR_STEP
        return drawn if repaired is None else repaired[None]

    def expected_effort(self, best: Bounds) -> int:
        if self._repairer_weight == best.lower:
            return 0
        return best.expected_nodes_without_symmetry * self._orbit_count // self._space.code.n

    def _repairer_against(self, weight: int, expected_nodes: int) -> repair.Repairer | None:
        """Return None if the light cycles are too many to list, or the time runs out."""
        conditions = cycle_conditions(
            self._planner, self._generators, weight, expected_nodes, self._workers
        )
        if conditions is None:
            return None
        return repair.Repairer(self._members, self._moves, conditions, self._rng)

    @cached_property
    def _orbit_of_variable(self) -> Array:
        return variable_orbits(self._space.code, self._planner.symmetries, self._generators)

    @cached_property
    def _members(self) -> Module:
        if len(self._generators) == 0:
            return self._space.classes
        return Invariant(system_of(self._space), self._orbit_of_variable)

    @cached_property
    def _moves(self) -> Sparse:
        if len(self._generators) == 0:
            return repair.moves_of(self._members, cycle_solutions(self._space.matrix))
        quotient = system_of(self._space).congruences.quotient_matrix(self._orbit_of_variable)
        # Cycles are found only along entries 1 and −1.
        has_only_units = (np.abs(quotient.data) == 1).all()
        cycles = cycle_solutions(quotient) if has_only_units else quotient[:0]
        return repair.moves_of(self._members, cycles[:, self._orbit_of_variable])
