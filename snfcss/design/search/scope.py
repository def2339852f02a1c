"""What a search ranges over: the solutions of one pairing, or all extensions.

The claims "rigid", "exhausted" and "forced" speak of the whole scope, so they all ask it.
"""

import math
from functools import cached_property

import numpy as np

from snfcss._runtime.clock import Clock
from snfcss._util.caches import is_cached
from snfcss._util.sizes import count_text, size_text
from snfcss._util.types import Array
from snfcss.codes.css import tanner_graph
from snfcss.errors import BudgetError
from snfcss.field.field import Field
from snfcss.solutions.all_members import COMPLETE_RECORD
from snfcss.solutions.cells.finder import CellFinder, FoundCells
from snfcss.solutions.census import Census, Findings
from snfcss.solutions.congruences import Congruences
from snfcss.solutions.sequence import system_of
from snfcss.solutions.space import SolutionSpace

STEPS_FOR_INVARIANT_CELLS = 1_000_000
_STEPS_FOR_EACH_SECOND = 1_500_000
"""The count gets so many steps for each second of the time limit, which is about half the time."""


class Scope:
    """The members of one solution space.

    Attributes:
        space: That space. In a wider scope it still supplies candidates.
    """

    def __init__(self, space: SolutionSpace) -> None:
        self.space = space

    @property
    def findings(self) -> Findings:
        """The number of classes, and the cells if the scope may be wider than the space."""
        return Findings(self.space.classes.size, None, None)

    @property
    def is_only_the_space(self) -> bool:
        """Whether it is proved that the space has every member."""
        return self.findings.cells is None and self.findings.obstacle is None

    @property
    def has_one_class(self) -> bool:
        """Whether it is proved that all members are rescalings of each other."""
        if self.space.classes.size > 1:
            return False
        return self.findings.class_count == 1 and self.findings.obstacle is None

    def some_member(self, rng: np.random.Generator) -> Array:
        """Return the exponents of a member, or raise `NoExtensionError`."""
        system = system_of(self.space)
        system.require_solutions()
        return system.congruences.offset

    @property
    def has_every_extension(self) -> bool:
        """Whether it is proved that the code has no other extensions."""
        return self.space.is_complete

    @property
    def congruences(self) -> Congruences:
        """Congruences that every member solves."""
        return system_of(self.space).congruences

    @property
    def record(self) -> dict[str, object]:
        """What the provenance of a result says of the scope."""
        return system_of(self.space).pairing_record

    @property
    def was_cut_short(self) -> bool:
        """Whether a count has stopped, so that some members cannot be drawn."""
        return False

    def invariant_cells(self, orbit_of_variable: Array, field: Field) -> FoundCells | None:
        """Return some members that are constant on these orbits, if the space may miss some.

        They are over the space's own field, or over a smaller one.
        """
        return None

    @property
    def classes_text(self) -> str:
        """The number of classes, for a message."""
        if self.is_only_the_space:
            return size_text(self.space.classes.orders)
        return count_text(self.findings.class_count)


class WholeScope(Scope):
    """All extensions. They are counted when that is first needed, within the search's time."""

    def __init__(self, space: SolutionSpace, census: Census, clock: Clock) -> None:
        super().__init__(space)
        self._census = census
        self._clock = clock

    @cached_property
    def findings(self) -> Findings:
        steps = min(self._census.budget, _STEPS_FOR_EACH_SECOND * self._clock.seconds)
        return self._census.findings_in_time(math.ceil(steps), self._clock)

    def some_member(self, rng: np.random.Generator) -> Array:
        if self.space:
            return super().some_member(rng)
        if self.findings.cells is not None:
            return self.findings.cells.draw(rng, 1)[:, 0]
        system = system_of(self.space)
        if self.findings.obstacle is None:
            raise system.no_extension_error(is_none_at_all=True)
        raise BudgetError(
            f"the {system.pairing_in_use} pairing gives no extension over {system.size}, and the "
            "count of the others stopped before it found any; a larger --time and --budget may",
            lower_bound=0,
        )

    def invariant_cells(self, orbit_of_variable: Array, field: Field) -> FoundCells | None:
        if self.is_only_the_space:
            return None
        pairs = system_of(self.space).two_column_congruences.pairs
        two_column = Congruences(tanner_graph(self.space.code), pairs, field.order - 1)
        finder = CellFinder(two_column, field, orbit_of_variable)
        return finder.some_cells(STEPS_FOR_INVARIANT_CELLS, self._clock)

    @property
    def has_every_extension(self) -> bool:
        return True

    @property
    def congruences(self) -> Congruences:
        system = system_of(self.space)
        return system.congruences if self.is_only_the_space else system.two_column_congruences

    @property
    def record(self) -> dict[str, object]:
        is_counted = is_cached(self, "findings") and not self.was_cut_short
        has_all_cells = is_counted or system_of(self.space).wide_term_count == 0
        return COMPLETE_RECORD | {"all_cells": has_all_cells}

    @property
    def was_cut_short(self) -> bool:
        return is_cached(self, "findings") and self.findings.obstacle is not None
