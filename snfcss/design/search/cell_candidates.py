"""Candidates from the cells, which hold the extensions that a pairing misses."""

from functools import cached_property

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.residues import compact_dtype
from snfcss.design.distance.bounds import Bounds
from snfcss.design.search.candidates import ClassesInSubgroup, ListedOrSampled
from snfcss.design.search.scope import Scope
from snfcss.errors import LimitError
from snfcss.solutions.cells.finder import FoundCells
from snfcss.solutions.cells.order import CellList, CellOrdering
from snfcss.solutions.numbering import Numbering

EFFORT_OF_CELL_STEP = 10
"""About how many nodes of the exhaustive search take as long as one step of a count."""

_MOST_DIGITS_LISTED = 50_000_000
_CLASSES_IN_BATCH = 1 << 16


def sources_of_all_classes(
    scope: Scope, rng: np.random.Generator, *, skips_conjugates: bool = True
) -> list[ListedOrSampled]:
    """Return sources that favour no kind of class. If the first is listed, it is the only one."""
    space = scope.space
    paired = ClassesInSubgroup(space, space.modulus, rng, skips_conjugates=skips_conjugates)
    paired.has_whole_scope = scope.is_only_the_space
    cells = scope.findings.cells
    if cells is None:
        return [paired]
    in_cells = ClassesInCells(cells, rng, skips_conjugates=skips_conjugates)
    return [in_cells] if in_cells.is_listed or not space else [in_cells, paired]


def draw_from_cells(cells: FoundCells, rng: np.random.Generator, count: int) -> tuple[Array, int]:
    """Return members in rows, and the effort. Half the time, small cells count as much as large."""
    steps_before = cells.descender.steps_taken
    members = cells.draw(rng, count, "cells" if rng.integers(2) else "solutions").T
    return members, EFFORT_OF_CELL_STEP * (cells.descender.steps_taken - steps_before)


class ClassesInCells(ListedOrSampled):
    """The classes in the cells that were found. They are listed if they are all, and few."""

    def __init__(
        self, cells: FoundCells, rng: np.random.Generator, *, skips_conjugates: bool
    ) -> None:
        field = cells.finder.field
        super().__init__(field.order - 1, field, rng, skips_conjugates=skips_conjugates)
        self._cells = cells
        digit_count = cells.member_count * len(cells.finder.basis.rows)
        self._can_be_listed = cells.are_all and digit_count <= _MOST_DIGITS_LISTED

    @property
    def is_listed(self) -> bool:
        return self._can_be_listed and super().is_listed

    def take(self, count: int, best: Bounds | None = None) -> Array:
        try:
            return super().take(count)
        except LimitError:  # The cells have too many different groups.
            self._can_be_listed = False
            return self._samples(count)

    @property
    def class_count(self) -> int:
        return self._cells.member_count

    def _samples(self, count: int) -> Array:
        members, effort = draw_from_cells(self._cells, self.rng, count)
        self.effort += effort
        return members

    def _digits_at(self, indices: Array) -> Array:
        return self._digits[:, indices].astype(self._numbering.radix.radices.dtype)

    @cached_property
    def _numbering(self) -> Numbering:
        return Numbering.of_solutions(self._cells.finder.two_column, with_separable=False)

    @cached_property
    def _digits(self) -> Array:
        """The digits of every class among the two-column solutions, one class in each column."""
        count = self.class_count
        ordering = CellOrdering(CellList(self._cells), self._numbering, count)
        dtype = compact_dtype(ordering.modulus)
        batches = [
            ordering.digits_at(start, min(_CLASSES_IN_BATCH, count - start)).astype(dtype)
            for start in range(0, count, _CLASSES_IN_BATCH)
        ]
        return np.hstack(batches)
