"""Eliminate a whole spanning forest of pivots at once.

A column with two entries, both ±1, is an edge between its two rows. Take a spanning forest of
these edges, and give each row but the roots the edge to its parent as a pivot. The Schur complement
has one row for each tree: the sum of its rows, signed so that the tree's edges cancel. Nothing
fills in. For a code of column weight two this finishes the elimination, in linear time.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array, csr_array

from snfcss._util.types import Array, Sparse
from snfcss.algebra.blocks import Remainder
from snfcss.algebra.forest import Forest, has_enough_edges, row_forest
from snfcss.algebra.integers import WORD_BOUND, largest_magnitude
from snfcss.algebra.residues import Reducer, exact_product
from snfcss.algebra.right_sides import PivotColumns
from snfcss.algebra.sparse import row_of_entries


@dataclass(frozen=True)
class Contraction:
    """The record of one contraction, with a pivot for each child in the forest's order.

    A *signed row* is a row times the sign that makes the forest's edges cancel.

    Attributes:
        rows: The row of each pivot, by its number in the input.
        columns: The column of each pivot, by its number in the input.
        forest: The forest. Its nodes are the rows of the remainder that was contracted.
        outside: The signed rows, without their entries in the forest's edges. The columns are
            numbered as in the input.
        signs: The value of each pivot in its signed row, which is ±1.
    """

    rows: Array
    columns: Array
    forest: Forest
    outside: Sparse
    signs: Array

    def back_substitute(self, values: Array, reduce: Reducer) -> None:
        """Turn each column of `values` from the new variables into the old ones, in place.

        A pivot's new variable is the value of its signed row. In the sum of the signed rows of a
        subtree, the only edge of the forest that is left is the one above it. So that sum gives
        the old variable of that edge.
        """
        children = slice(self.forest.root_count, None)
        excess = exact_product(self.outside, values).take(self.forest.nodes, axis=0)
        excess[children] -= values.take(self.columns, axis=0)
        subtree_excess = self.forest.subtree_sums(reduce(excess), reduce)[children]
        values[self.columns] = reduce(subtree_excess * -self.signs[:, None])


def contract(
    remainder: Remainder, input_width: int, record: list[PivotColumns] | None
) -> tuple[Contraction, Remainder] | None:
    """Return a contraction and what it leaves. Append its pivots' columns to `record`, if any.

    Return None if there are too few edges to beat a round, or if a sum of rows could overflow.
    """
    matrix = remainder.matrix
    height, width = matrix.shape
    largest_entry = largest_magnitude(matrix.data)
    is_edge = remainder.column_weights == 2
    if largest_entry > 1:
        is_edge[matrix.indices[np.abs(matrix.data) > 1]] = False
    if not has_enough_edges(is_edge, height) or largest_entry * height >= WORD_BOUND:
        return None

    forest, pivot_positions = row_forest(matrix.indptr, matrix.indices, is_edge)
    pivot_columns = matrix.indices.take(pivot_positions)
    row_signs = _cancelling_signs(matrix, forest, pivot_columns)
    pivots = matrix.data.take(pivot_positions).astype(np.int8)
    pivots *= row_signs.take(forest.children)

    rows, columns, entries = _entries_outside(matrix, pivot_columns)
    entries *= row_signs.take(rows)
    outside = csr_array(
        (entries, (rows, remainder.columns.take(columns))), shape=(height, input_width)
    )
    # SciPy adds up entries that land in the same place, which sums the rows of each tree.
    complement = csc_array(
        (entries, (forest.trees.take(rows), columns)), shape=(forest.root_count, width)
    )
    complement.eliminate_zeros()

    contraction = Contraction(
        rows=remainder.rows.take(forest.children),
        columns=remainder.columns.take(pivot_columns),
        forest=forest,
        outside=outside,
        signs=pivots,
    )
    if record is not None:
        record.append(_new_columns(contraction, remainder.rows, row_signs))
    root_rows = remainder.rows[forest.roots]
    return contraction, Remainder(complement.tocsr(), root_rows, remainder.columns)


def _new_columns(contraction: Contraction, rows: Array, row_signs: Array) -> PivotColumns:
    """Each new variable is the signed row of a child. The root's row is its tree's, less those."""
    forest = contraction.forest
    children = forest.children
    signs = row_signs[children].astype(np.int64)
    places = np.column_stack([children, forest.roots[forest.trees[children]]])
    values = np.column_stack([signs, np.full(children.size, -1)])
    indptr = np.arange(0, places.size + 1, 2)
    entries = csc_array((values.ravel(), places.ravel(), indptr), (rows.size, children.size))
    return PivotColumns(contraction.rows, contraction.columns, signs, rows, entries.tocsr())


def _cancelling_signs(matrix: Sparse, forest: Forest, pivot_columns: Array) -> Array:
    """Return a sign for each row, such that the two entries of each edge of the forest cancel.

    A root has the sign +1. A child has the opposite of its parent's sign exactly when the two
    entries of the edge between them are equal.
    """
    height = matrix.shape[0]
    has_nonzero_sum = np.ones(height, dtype=np.int64) @ matrix != 0
    flips = np.zeros(height, dtype=np.int8)
    flips[forest.root_count :] = has_nonzero_sum.take(pivot_columns)
    parities = forest.path_sums(flips, np.bitwise_xor)
    signs = np.empty(height, dtype=np.int8)
    signs[forest.nodes] = 1 - 2 * parities
    return signs


def _entries_outside(matrix: Sparse, pivot_columns: Array) -> tuple[Array, Array, Array]:
    """Return copies of the rows, columns and values of the entries that are in no pivot column."""
    is_outside = np.ones(matrix.shape[1], dtype=bool)
    is_outside[pivot_columns] = False
    positions = np.flatnonzero(is_outside.take(matrix.indices))
    rows = row_of_entries(matrix).take(positions)
    return rows, matrix.indices.take(positions), matrix.data.take(positions)
