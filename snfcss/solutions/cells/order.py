"""The lexicographic order of a union of cells.

All extensions solve the two-column congruences, so two of them first differ at a pivot column of
that system. Only those columns are looked at. Going through them in order, we keep the cells that
agree with the entries so far. In the next column, each such cell takes the values of an arithmetic
progression, and has equally many members for each. So it is known how many members lie below any
value, however the cells were cut.

A column of the forest takes every value in every cell, and shifts the later columns of all alike.
"""

from typing import NamedTuple

import numpy as np

from snfcss._runtime import progress
from snfcss._util import limits
from snfcss._util.types import Array
from snfcss.algebra.arrays import concatenated_ranges
from snfcss.algebra.howell import howell_form
from snfcss.algebra.integers import divide_rounding_up, integer_dtype
from snfcss.algebra.residues import (
    compact_dtype,
    multiply_mod,
    product_mod,
    reduce_mod,
    residue_dtype,
    words_per_residue,
)
from snfcss.solutions.cells.finder import FoundCells
from snfcss.solutions.numbering import Numbering, Ordering

_WORDS_IN_BATCH = 1 << 21


class _Cells(NamedTuple):
    """Some cells, each by one of its members in the pivot columns, and by its subgroup."""

    members: Array
    subgroups: Array


class CellList:
    """Every cell of classes, with the Howell form of its subgroup, in the classes' pivot columns.

    Attributes:
        cells: All of them.
        rows: For each subgroup and column, the row with its pivot there, or else zeros.
        pivots: That row's pivot, or else the modulus.
        sizes: For each subgroup and column, its number of members that are zero before that column.
            The last entry, past the last column, is 1.
    """

    def __init__(self, found: FoundCells) -> None:
        basis = found.finder.basis
        modulus = basis.modulus
        at_pivots = basis.rows[:, basis.columns]
        offset = found.finder.offset[basis.columns]
        rank = len(at_pivots)
        words = words_per_residue(modulus)
        limits.CELL_ENTRIES.check(found.cell_count * rank * words, "the list of cells")

        members = np.empty((found.cell_count, rank), dtype=compact_dtype(modulus))
        subgroups = np.empty(found.cell_count, dtype=np.int32)
        all_generators: list[Array] = []
        batch_size = _WORDS_IN_BATCH // max(1, rank * words) + 1
        batch_count = divide_rounding_up(found.cell_count, batch_size)
        for batch in progress.steps("list of cells", batch_count):
            start = batch * batch_size
            stop = min(start + batch_size, found.cell_count)
            answers = found.descender.cells(start, stop)
            members[start:stop] = reduce_mod(
                offset + product_mod(answers.members.T, at_pivots, modulus), modulus
            )
            subgroups[start:stop] = len(all_generators) + answers.subgroup_of_member
            all_generators += [rows.astype(members.dtype) for rows in answers.subgroups]
            limits.CELL_ENTRIES.check(len(all_generators) * rank**2 * words, "the list of cells")
        self.cells = _Cells(members, subgroups)

        self.rows = np.zeros((len(all_generators), rank, rank), dtype=members.dtype)
        self.pivots = np.full((len(all_generators), rank), modulus, dtype=residue_dtype(modulus))
        for number in progress.steps("bases of the cells", len(all_generators)):
            generators = all_generators[number].astype(self.pivots.dtype)
            with progress.tasks_shown_by(None):
                form = howell_form(product_mod(generators, at_pivots, modulus), modulus)
            self.rows[number, form.columns] = form.rows
            self.pivots[number, form.columns] = form.pivots
        self.sizes = np.ones((len(all_generators), rank + 1), integer_dtype(found.member_count))
        value_counts = (modulus // self.pivots).astype(self.sizes.dtype)
        self.sizes[:, :-1] = np.cumprod(value_counts[:, ::-1], axis=1)[:, ::-1]


class CellOrdering(Ordering):
    """The order of all extensions, or of the representatives of their classes.

    A *place* is one of the pivot columns of `outer`, the order of the two-column solutions. A
    member is known by its entries at the places. A *column* is a place outside the forest.
    """

    def __init__(self, cell_list: CellList, outer: Numbering, class_count: int) -> None:
        super().__init__(outer.modulus, outer.residues_in_member)
        self.outer = outer
        self._list = cell_list
        self._class_count = class_count
        self._is_forest = outer.is_forest_digit
        self._shifts = outer.shifts_of_class_digits()

    def index(self, member: Array) -> int:
        entries = member[self.outer.pivot_columns]
        shifts = self._shifts_for(entries)
        cells = self._list.cells
        class_count = self._class_count
        # The places of the forest that are still to come multiply all that is counted.
        index = 0
        column = 0
        for entry, is_forest in zip(entries.tolist(), self._is_forest, strict=True):
            if is_forest:
                index = index * self.modulus + entry * class_count
            else:
                values = _Values(self._list, cells, column, shifts[column], self.modulus)
                index += values.classes_below(entry)
                cells, class_count = values.narrowed_to(entry)
                column += 1
        return index

    def members_at(self, start: int, count: int) -> Array:
        return self.outer.members_from_digits(self.digits_at(start, count))

    def digits_at(self, start: int, count: int) -> Array:
        """Return the digits that `outer` gives to consecutive members, one member in a column."""
        first = self._entries_at(start)
        if count == 1:
            return self.outer.digits_of_entries(first[:, None])
        entries = self._entries_between(first, self._entries_at(start + count - 1))
        return self.outer.digits_of_entries(entries)

    def _shifts_for(self, entries: Array, columns: slice = slice(None)) -> Array:
        """Return what a member's entries on the forest add to each of some columns."""
        on_forest = entries[self._is_forest, None]
        return product_mod(self._shifts[columns], on_forest, self.modulus)[:, 0]

    def _entries_at(self, index: int) -> Array:
        entries = np.zeros(self._is_forest.size, dtype=residue_dtype(self.modulus))
        cells = self._list.cells
        class_count = self._class_count
        members_in_class = self.modulus ** int(self._is_forest.sum())
        column = 0
        for place, is_forest in enumerate(self._is_forest):
            if is_forest:
                members_in_class //= self.modulus
                entries[place], index = divmod(index, class_count * members_in_class)
            else:
                [shift] = self._shifts_for(entries, slice(column, column + 1))
                values = _Values(self._list, cells, column, shift, self.modulus)
                entries[place] = entry = values.value_of_class(index // members_in_class)
                index -= values.classes_below(entry) * members_in_class
                cells, class_count = values.narrowed_to(entry)
                column += 1
        return entries

    def _entries_between(self, first: Array, last: Array) -> Array:
        """Return the entries of all members from the first to the last, one member in a column.

        Each cell branches into its values at each place. A branch that still agrees with the first
        or the last member is cut off there. Every other branch leads to at least one member.
        """
        modulus = self.modulus
        shifts = self._shifts_for(first)
        cells = self._list.cells
        follows_first = np.ones(cells.subgroups.size, dtype=bool)
        follows_last = follows_first
        history: list[tuple[Array, Array] | None] = []
        have_parted = False
        column = 0
        for place, is_forest in enumerate(self._is_forest):
            have_parted = have_parted or first[place] != last[place]
            if is_forest and not have_parted:
                history.append(None)
                continue
            lowest = follows_first * first[[place]]
            highest = modulus - 1 - follows_last * (modulus - 1 - last[[place]])
            if is_forest:
                parents, entries = _progressions(lowest, np.ones_like(lowest), highest)
                row = self._shifts[:, place - column]
                cells = _moved(cells, parents, entries - first[place], row, modulus)
            else:
                values = _Values(self._list, cells, column, shifts[column], modulus)
                parents, entries = values.between(lowest, highest)
                cells = values.moved_to(parents, entries)
                column += 1
            follows_first = follows_first[parents] & (entries == first[place])
            follows_last = follows_last[parents] & (entries == last[place])
            history.append((parents, entries))
        return _sorted_branches(history, first, cells.subgroups.size)


class _Values:
    """The values that some cells take in one column: those of a progression for each cell."""

    def __init__(
        self, cell_list: CellList, cells: _Cells, column: int, shift: int, modulus: int
    ) -> None:
        self._list = cell_list
        self._cells = cells
        self._column = column
        self._modulus = modulus
        entries = cells.members[:, column].astype(residue_dtype(modulus))
        self._entries = reduce_mod(entries + shift, modulus)
        self._steps = cell_list.pivots[cells.subgroups, column]
        self._classes_for_value = cell_list.sizes[cells.subgroups, column + 1]

    def classes_below(self, value: int) -> int:
        """Return how many classes of the cells have a smaller value."""
        steps = self._steps
        value_counts = (value + steps - 1 - self._entries % steps) // steps
        return int(value_counts.astype(self._classes_for_value.dtype) @ self._classes_for_value)

    def value_of_class(self, position: int) -> int:
        """Return the value of the class at this position among the cells' classes, by bisection."""
        low = 0
        high = self._modulus
        while high - low > 1:
            middle = (low + high) // 2
            if self.classes_below(middle) <= position:
                low = middle
            else:
                high = middle
        return low

    def narrowed_to(self, value: int) -> tuple[_Cells, int]:
        """Return the parts of the cells that have this value, and their number of classes."""
        kept = np.flatnonzero((value - self._entries) % self._steps == 0)
        return self.moved_to(kept, value), int(self._classes_for_value[kept].sum())

    def between(self, lowest: Array, highest: Array) -> tuple[Array, Array]:
        """List each cell against each of its values within its bounds."""
        return _progressions(lowest + (self._entries - lowest) % self._steps, self._steps, highest)

    def moved_to(self, positions: Array, values: Array | int) -> _Cells:
        """Return the cells at these positions, each by a member that has its value."""
        factors = (values - self._entries[positions]) // self._steps[positions]
        rows = self._list.rows[self._cells.subgroups[positions], self._column]
        return _moved(self._cells, positions, factors, rows, self._modulus)


def _progressions(starts: Array, steps: Array, highest: Array) -> tuple[Array, Array]:
    """List the terms of arithmetic progressions up to their bounds, each with its progression."""
    lengths = np.maximum((highest - starts) // steps + 1, 0).astype(np.int64)
    owners = np.repeat(np.arange(lengths.size), lengths)
    ranks = concatenated_ranges(np.zeros_like(lengths), lengths)
    return owners, starts[owners] + ranks * steps[owners]


def _moved(cells: _Cells, positions: Array, factors: Array, rows: Array, modulus: int) -> _Cells:
    """Return the cells at these positions, with a multiple of a row added to each one's member."""
    members = cells.members[positions]
    changed = np.flatnonzero(factors)
    rows = np.broadcast_to(rows, members.shape)[changed].astype(residue_dtype(modulus))
    multiples = multiply_mod(rows, factors[changed, None], modulus)
    members[changed] = reduce_mod(members[changed] + multiples, modulus)
    return _Cells(members, cells.subgroups[positions])


def _sorted_branches(history: list[tuple[Array, Array] | None], first: Array, count: int) -> Array:
    """Trace the last branches back. A place without history has the first member's entry."""
    entries = np.repeat(first[:, None], count, axis=1)
    branches = np.arange(count)
    order = np.arange(count)
    for place, step in reversed(list(enumerate(history))):
        if step is not None:
            parents, values = step
            entries[place] = values[branches]
            branches = parents[branches]
            order = order[np.argsort(entries[place, order], kind="stable")]
    return entries[:, order]
