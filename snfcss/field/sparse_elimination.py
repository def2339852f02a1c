"""The sparse start of Gaussian elimination over a field, many pivots at a time.

There are two kinds of step, and each is a few operations on whole arrays. They are those by which
`snfcss.algebra` solves congruences, except that in a field any nonzero entry can be a pivot.

- A *round* takes cheap pivots that form a diagonal submatrix, so that none affects another. It
  clears their columns all at once, which leaves the Schur complement.
- A *contraction* sees each column with two entries as an edge between two rows, and takes a
  spanning forest of those edges. The rows of each tree are scaled and summed so that its edges
  cancel. That leaves one row for each tree, and counts as one pivot for each edge.

Either way, the rank of the matrix is the number of pivots plus the rank of what is left.
"""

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
from snfcss.algebra.forest import Forest, has_enough_edges, row_forest
from snfcss.algebra.pivots import dense_is_cheaper, independent_pivots
from snfcss.algebra.sparse import row_of_entries
from snfcss.field.arithmetic import Arithmetic, TableArithmetic

# Once one entry in so many is nonzero, a matrix counts as dense: a round would find few pivots.
_DENSE_AREA_PER_NONZERO = 8


class PivotRows(NamedTuple):
    """Some sparse rows, each scaled so that its pivot is 1.

    Attributes:
        pivots: The pivot column of each row.
        lengths: The number of entries in each row.
        columns: The column of each entry, row by row.
        elements: The value of each entry.
    """

    pivots: Array
    lengths: Array
    columns: Array
    elements: Array


class DenseLayout(NamedTuple):
    """Where the entries of a sparse matrix go in a dense one, which may omit rows and columns.

    Attributes:
        shape: The shape of the dense matrix.
        rows: The dense row of each entry.
        columns: The dense column of each entry.
        original_columns: For each dense column, the column of the sparse matrix that it holds.
    """

    shape: tuple[int, int]
    rows: Array
    columns: Array
    original_columns: Array


class _Pivots(NamedTuple):
    """The pivots of one round. Each array has an item for each pivot.

    Attributes:
        rows: Its row.
        columns: Its column.
        inverses: The inverse of its value.
        row_starts: The position of the first entry in its row.
        row_weights: The number of entries in its row.
    """

    rows: Array
    columns: Array
    inverses: Array
    row_starts: Array
    row_weights: Array


class SparseElimination:
    """What is left of a sparse matrix under elimination.

    The matrix is held as a list of its nonzero entries, row by row. A *position* is an index into
    that list. It keeps its shape and its column numbers, so an eliminated column is just empty.

    Attributes:
        elements: The value of each entry that is left.
    """

    def __init__(self, support: Sparse, elements: Array, field: Arithmetic) -> None:
        self._field = field
        self._height, self._width = support.shape
        self._set_entries(row_of_entries(support), support.indices, elements)

    @property
    def is_finished(self) -> bool:
        """Whether no entry is left."""
        return self.elements.size == 0

    def contract_forest(self) -> int:
        """Take a contraction, and return the number of its pivots. It is 0 if none would pay."""
        is_edge = self._column_weights == 2
        if not has_enough_edges(is_edge, self._occupied_shape[0]):
            return 0
        indptr = indptr_from_lengths(self._row_weights)
        forest, child_positions = row_forest(indptr, self._columns, is_edge)
        row_scales = self._scales_that_cancel_edges(forest, child_positions)

        is_outside_forest = np.ones(self._width, dtype=bool)
        is_outside_forest[self._columns[child_positions]] = False
        kept = np.flatnonzero(is_outside_forest[self._columns])
        scaled_elements = self._field.multiply(self.elements[kept], row_scales[self._rows[kept]])
        self._set_to_sum(forest.trees[self._rows[kept]], self._columns[kept], scaled_elements)
        return int(child_positions.size)

    def eliminate_round(self, record: list[PivotRows] | None = None) -> int:
        """Take a round, and return the number of its pivots. It is 0 if dense work is cheaper.

        The rows of the pivots leave the matrix. They are appended to `record`, if that is given.
        """
        if self._occupied_area <= _DENSE_AREA_PER_NONZERO * self.elements.size:
            return 0
        indptr = indptr_from_lengths(self._row_weights)
        rows, positions = independent_pivots(indptr, self._columns, self._column_weights)
        if self._is_dense_cheaper(pivot_count=rows.size):
            return 0

        pivots = _Pivots(
            rows=rows,
            columns=self._columns[positions],
            inverses=self._field.inverse(self.elements[positions]),
            row_starts=indptr[rows],
            row_weights=self._row_weights[rows],
        )
        if record is not None:
            record.append(self._scaled_pivot_rows(pivots))
        self._set_to_schur_complement(pivots)
        return int(rows.size)

    def dense_layout(self) -> DenseLayout:
        """Lay out what is left without its empty rows and columns, or raise a `LimitError`."""
        limits.DENSE_ENTRIES.check(self._occupied_area, "the dense part of the rank computation")
        return DenseLayout(
            shape=self._occupied_shape,
            rows=positions_among_kept(self._row_weights > 0)[self._rows],
            columns=positions_among_kept(self._column_weights > 0)[self._columns],
            original_columns=np.flatnonzero(self._column_weights),
        )

    def _scales_that_cancel_edges(self, forest: Forest, child_positions: Array) -> Array:
        """Return a scale for each row, such that the two entries of each forest edge cancel.

        A root has the scale 1. A child has its parent's, times minus their entries' ratio.
        """
        field = self._field
        position_sums = np.zeros(self._width, dtype=np.int64)
        np.add.at(position_sums, self._columns, np.arange(self._columns.size))
        # An edge has just two entries, so their positions' sum less the child's is the parent's.
        parent_positions = position_sums[self._columns[child_positions]] - child_positions
        child_inverses = field.inverse(self.elements[child_positions])
        ratios = field.negative(field.multiply(self.elements[parent_positions], child_inverses))

        factors = np.concatenate([field.one.repeat(forest.root_count), ratios])
        scales = np.empty_like(factors)
        scales[forest.nodes] = forest.path_sums(factors, field.multiply)
        return scales

    def _is_dense_cheaper(self, pivot_count: int) -> bool:
        """Whether dense elimination is possible, and would beat a round with so many pivots."""
        # Only tables make a dense step about as cheap, entry for entry, as it is modulo n.
        if not isinstance(self._field, TableArithmetic):
            return False
        if self._occupied_area > limits.DENSE_ENTRIES.most:
            return False
        return dense_is_cheaper(self._occupied_shape, self.elements.size, pivot_count, side=0)

    def _scaled_pivot_rows(self, pivots: _Pivots) -> PivotRows:
        """Return the pivots' rows, each divided by its pivot."""
        positions = concatenated_ranges(pivots.row_starts, pivots.row_weights)
        scales = pivots.inverses.repeat(pivots.row_weights)
        return PivotRows(
            pivots=pivots.columns,
            lengths=pivots.row_weights,
            columns=self._columns[positions],
            elements=self._field.multiply(self.elements[positions], scales),
        )

    def _set_to_schur_complement(self, pivots: _Pivots) -> None:
        """Clear the pivots' columns from all other rows, and drop the pivots' rows."""
        field = self._field
        pivot_of_column = np.full(self._width, -1)
        pivot_of_column[pivots.columns] = np.arange(pivots.columns.size)
        is_other_row = np.ones(self._height, dtype=bool)
        is_other_row[pivots.rows] = False
        is_kept = is_other_row[self._rows]

        # A target is an entry to be cleared. Its row gains a multiple of its pivot's row.
        targets = np.flatnonzero(is_kept & (pivot_of_column[self._columns] >= 0))
        pivot_of_target = pivot_of_column[self._columns[targets]]
        factors = field.multiply(
            self.elements[targets], field.negative(pivots.inverses)[pivot_of_target]
        )
        added_counts = pivots.row_weights[pivot_of_target]
        entry_count = self.elements.size + int(added_counts.sum())
        limits.NONZEROS.check(entry_count, "a step of the rank computation")

        sources = concatenated_ranges(pivots.row_starts[pivot_of_target], added_counts)
        added_elements = field.multiply(factors.repeat(added_counts), self.elements[sources])
        self._set_to_sum(
            np.concatenate([self._rows[is_kept], self._rows[targets].repeat(added_counts)]),
            np.concatenate([self._columns[is_kept], self._columns[sources]]),
            np.concatenate([self.elements[is_kept], added_elements]),
        )

    def _set_to_sum(self, rows: Array, columns: Array, elements: Array) -> None:
        """Replace the matrix by the sum of these entries, which may repeat and be in any order."""
        keys = rows * np.int64(self._width) + columns
        order = np.argsort(keys, kind="stable")
        starts = run_starts(keys[order])
        sums = self._field.sums_of_runs(elements[order], starts)
        is_nonzero = self._field.is_nonzero(sums)
        representatives = order[starts[is_nonzero]]
        self._set_entries(rows[representatives], columns[representatives], sums[is_nonzero])

    def _set_entries(self, rows: Array, columns: Array, elements: Array) -> None:
        """Replace the matrix by these entries, which are distinct, nonzero and sorted by row."""
        self._rows = rows
        self._columns = columns
        self.elements = elements
        self._row_weights = np.bincount(rows, minlength=self._height)
        self._column_weights = np.bincount(columns, minlength=self._width)
        occupied_rows = int(np.count_nonzero(self._row_weights))
        occupied_columns = int(np.count_nonzero(self._column_weights))
        self._occupied_shape = (occupied_rows, occupied_columns)
        self._occupied_area = occupied_rows * occupied_columns
