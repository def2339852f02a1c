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
from snfcss.algebra.forest import Forest, forest_pays, row_forest
from snfcss.algebra.integers import WORD_BOUND, largest_magnitude
from snfcss.algebra.residues import Settle, exact_product
from snfcss.algebra.sparse import row_of_entries


@dataclass(frozen=True)
class Contraction:
    """The pivots in the forest's order, by the numbers that they had in the input."""

    rows: Array
    columns: Array
    forest: Forest
    outside: Sparse
    """The signed rows, without the forest's edges."""
    signs: Array
    """The signed entry of each pivot."""

    def back_substitute(self, values: Array, settle: Settle) -> None:
        """Turn each column of new variables into the old ones, in place.

        A pivot's new variable is the value of its signed row. In the sum of the rows of a
        subtree, the only edge left is the one above it.
        """
        children = slice(self.forest.root_count, None)
        totals = exact_product(self.outside, values).take(self.forest.nodes, axis=0)
        totals[children] -= values.take(self.columns, axis=0)
        sums = self.forest.subtree_sums(settle(totals), settle)[children]
        values[self.columns] = settle(sums * -self.signs[:, None])


def contract(rest: Remainder, width: int) -> tuple[Contraction, Remainder] | None:
    """Return a contraction and what it leaves, if there are edges enough to beat a round."""
    matrix, height = rest.matrix, rest.rows.size
    is_edge = rest.heights == 2
    if (size := largest_magnitude(matrix.data)) > 1:
        is_edge[matrix.indices[np.abs(matrix.data) > 1]] = False
    if not forest_pays(is_edge, height) or size * height >= WORD_BOUND:
        return None

    forest, positions = row_forest(matrix.indptr, matrix.indices, is_edge)
    roots, children, edges = forest.roots, forest.children, matrix.indices.take(positions)
    # An edge whose two entries are equal cancels only if its rows have opposite signs.
    is_equal = np.ones(height, dtype=np.int64) @ matrix != 0
    flips = np.concatenate([np.zeros(roots.size, dtype=bool), is_equal.take(edges)]).view(np.int8)
    signs = np.empty(height, dtype=np.int8)
    signs[forest.nodes] = 1 - 2 * forest.path_sums(flips, np.bitwise_xor)
    pivots = matrix.data.take(positions).astype(np.int8) * signs.take(children)

    is_outside = np.ones(matrix.shape[1], dtype=bool)
    is_outside[edges] = False
    kept = np.flatnonzero(is_outside.take(matrix.indices))
    rows, columns = row_of_entries(matrix).take(kept), matrix.indices.take(kept)
    entries = matrix.data.take(kept) * signs.take(rows)
    outside = csr_array((entries, (rows, rest.columns.take(columns))), shape=(height, width))
    trees = csc_array((entries, (forest.trees.take(rows), columns)), (roots.size, matrix.shape[1]))
    trees.eliminate_zeros()
    step = Contraction(rest.rows.take(children), rest.columns.take(edges), forest, outside, pivots)
    return step, Remainder(trees.tocsr(), rest.rows[roots], rest.columns)
