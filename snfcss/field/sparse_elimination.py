"""The sparse start of an elimination over GF(2^m), many pivots at a time."""

from typing import NamedTuple

import numpy as np

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import (
    concatenated_ranges,
    indptr_from_lengths,
    positions_among_kept,
    run_starts,
)
from snfcss.algebra.forest import forest_pays, row_forest
from snfcss.algebra.pivots import dense_is_cheaper, independent_pivots
from snfcss.algebra.sparse import row_of_entries
from snfcss.field.arithmetic import Arithmetic, TableArithmetic

_DENSE_SHARE = 8


class PivotRows(NamedTuple):
    """The rows of one round, scaled so that each pivot is 1."""

    pivots: Array
    lengths: Array
    columns: Array
    elements: Array


class Entries:
    """A sparse matrix under elimination. Each step removes its pivots' rows, and counts them."""

    def __init__(self, support: Sparse, elements: Array, field: Arithmetic) -> None:
        self._field, (self._height, self._width) = field, support.shape
        self._hold(row_of_entries(support), support.indices, elements)

    def contract(self) -> int:
        """Sum each tree of rows, joined by columns of two entries, so that those cancel."""
        field, rows, columns = self._field, self._rows, self._columns
        if not forest_pays(is_edge := self._heights == 2, self._shape[0]):
            return 0
        forest, positions = row_forest(indptr_from_lengths(self._lengths), columns, is_edge)
        edges, sums = columns[positions], field.zero.repeat(self._width)
        field.add.at(sums, columns, self.elements)
        below = self.elements[positions]
        ratios = field.multiply(field.add(sums[edges], below), field.inverse(below))
        steps = np.concatenate([field.one.repeat(forest.root_count), ratios])
        scales = np.empty_like(steps)
        scales[forest.nodes] = forest.path_sums(steps, field.multiply)
        is_outside = np.ones(self._width, dtype=bool)
        is_outside[edges] = False
        kept = np.flatnonzero(is_outside[columns])
        scaled = field.multiply(self.elements[kept], scales[rows[kept]])
        self._sum(forest.trees[rows[kept]], columns[kept], scaled)
        return int(edges.size)

    def take_round(self, record: list[PivotRows] | None = None) -> int:
        """Eliminate independent pivots, unless dense elimination is cheaper. Record their rows."""
        field, rows, columns, elements = self._field, self._rows, self._columns, self.elements
        area, indptr = self._shape[0] * self._shape[1], indptr_from_lengths(self._lengths)
        if area <= _DENSE_SHARE * elements.size:
            return 0
        pivot_rows, positions = independent_pivots(indptr, columns, self._heights)
        # Only tables make a dense step about as cheap, entry for entry, as it is modulo n.
        may_stop = isinstance(field, TableArithmetic) and area <= limits.DENSE_ENTRIES.most
        if may_stop and dense_is_cheaper(self._shape, elements.size, pivot_rows.size, side=0):
            return 0
        pivot_in_column = np.full(self._width, -1)
        pivot_in_column[columns[positions]] = np.arange(pivot_rows.size)
        kept = np.ones(self._height, dtype=bool)
        kept[pivot_rows] = False
        stays = kept[rows]
        hits = np.flatnonzero(stays & (pivot_in_column[columns] >= 0))
        pivots = pivot_in_column[columns[hits]]
        inverses = field.inverse(elements[positions])
        factors = field.multiply(elements[hits], inverses[pivots])
        if record is not None:
            lengths = self._lengths[pivot_rows]
            entries = concatenated_ranges(indptr[pivot_rows], lengths)
            scaled = field.multiply(elements[entries], inverses.repeat(lengths))
            record.append(PivotRows(columns[positions], lengths, columns[entries], scaled))

        counts = self._lengths[pivot_rows][pivots]
        limits.NONZEROS.check(elements.size + int(counts.sum()), "a step of the rank computation")
        sources = concatenated_ranges(indptr[pivot_rows][pivots], counts)
        added = field.multiply(factors.repeat(counts), elements[sources])
        self._sum(
            np.concatenate([rows[stays], rows[hits].repeat(counts)]),
            np.concatenate([columns[stays], columns[sources]]),
            np.concatenate([elements[stays], added]),
        )
        return int(pivot_rows.size)

    def dense_places(self) -> tuple[tuple[Array, Array], Array, tuple[int, int]]:
        """Without the zero rows and columns, return each entry's place, the columns, the shape."""
        height, width = self._shape
        limits.DENSE_ENTRIES.check(height * width, "the dense part of the rank computation")
        i, j = positions_among_kept(self._lengths > 0), positions_among_kept(self._heights > 0)
        return (i[self._rows], j[self._columns]), np.flatnonzero(self._heights), self._shape

    def _sum(self, rows: Array, columns: Array, elements: Array) -> None:
        """Become the sum of these entries, sorted and without zeros."""
        keys = rows * np.int64(self._width) + columns
        order = np.argsort(keys, kind="stable")
        starts = run_starts(keys[order])
        sums = self._field.add.reduceat(elements[order], starts)
        nonzero = self._field.nonzero(sums)
        firsts = order[starts[nonzero]]
        self._hold(rows[firsts], columns[firsts], sums[nonzero])

    def _hold(self, rows: Array, columns: Array, elements: Array) -> None:
        self._rows, self._columns, self.elements = rows, columns, elements
        self._lengths = np.bincount(rows, minlength=self._height)
        self._heights = np.bincount(columns, minlength=self._width)
        self._shape = int(np.count_nonzero(self._lengths)), int(np.count_nonzero(self._heights))
