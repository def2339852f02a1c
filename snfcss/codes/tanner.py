"""The Tanner graph of a CSS code: its overlaps, its spanning forest, and rescaling.

The nodes are the X checks, then the Z checks, then the columns. There is one edge for each
variable: the nonzeros of H_X row by row with columns ascending, then those of H_Z.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss.algebra import graphs
from snfcss.algebra.arrays import concatenated_ranges, run_starts
from snfcss.algebra.forest import Forest
from snfcss.algebra.residues import residue_dtype, residues
from snfcss.algebra.sparse import column_weights, row_of_entries


@dataclass(frozen=True)
class Overlaps:
    """Each column j shared by an X check i and a Z check i′, ordered by (i, i′, j)."""

    x: Array
    """The variable e_ij."""
    z: Array
    """The variable f_i′j."""
    starts: Array
    """Where each pair of checks begins."""

    @cached_property
    def widths(self) -> Array:
        """How many columns each pair of checks shares."""
        return np.diff(self.starts, append=self.x.size)

    def sizes(self) -> dict[int, int]:
        """Return how many pairs of checks share each number of columns."""
        counts = np.bincount(self.widths)
        return {int(size): int(counts[size]) for size in np.flatnonzero(counts)}


def check_overlap_limit(hx: Sparse | Array, hz: Sparse | Array) -> None:
    """Refuse a code with too many overlaps, from its column weights alone."""
    limits.SHARED_COLUMNS.check(int(column_weights(hx) @ column_weights(hz)), "this code")


class TannerGraph:
    """The edge of variable t joins the nodes `checks[t]` and `columns[t]`."""

    def __init__(self, hx: Sparse, hz: Sparse) -> None:
        self._hx, self._hz = hx, hz
        first_column = hx.shape[0] + hz.shape[0]
        self.node_count = first_column + hx.shape[1]
        self.variable_count = hx.nnz + hz.nnz
        self.checks = np.concatenate([row_of_entries(hx), row_of_entries(hz) + hx.shape[0]])
        self.columns = np.concatenate([hx.indices, hz.indices]) + first_column

    @cached_property
    def overlaps(self) -> Overlaps:
        """The columns that checks of different kinds share."""
        hx, hz = self._hx, self._hz
        check_overlap_limit(hx, hz)
        z_variables = np.arange(hx.nnz, self.variable_count, dtype=np.int32)
        by_column = csr_array((z_variables, hz.indices, hz.indptr), shape=hz.shape).tocsc()
        counts = np.diff(by_column.indptr).take(hx.indices)
        x = np.repeat(np.arange(hx.nnz, dtype=np.int32), counts)
        z = by_column.data.take(concatenated_ranges(by_column.indptr.take(hx.indices), counts))
        pairs = self.checks.take(x) * np.int64(self.node_count)
        pairs += self.checks.take(z)
        order = np.argsort(pairs, kind="stable")
        return Overlaps(x.take(order), z.take(order), run_starts(pairs.take(order)))

    @cached_property
    def in_forest(self) -> Array:
        """Which variables are in the spanning forest that is taken greedily in variable order."""
        indptr = np.full(self.node_count + 1, self.variable_count, dtype=np.int32)
        starts = np.concatenate([self._hx.indptr[:-1], self._hz.indptr[:-1] + self._hx.nnz])
        indptr[: starts.size] = starts
        return graphs.greedy_forest(graphs.adjacency_matrix(indptr, self.columns))

    def places(self, variables: Array) -> tuple[Array, Array]:
        """Return the row of each variable in its own matrix, and its column."""
        x_rows, checks = self._hx.shape[0], self.checks[variables]
        rows = np.where(checks < x_rows, checks, checks - x_rows)
        return rows, self.columns[variables] - x_rows - self._hz.shape[0]

    def rescaled(self, exponents: Array, potentials: Array, modulus: int) -> Array:
        """Add the separable assignment with A_i = −p_i, B_i′ = p_i′ and C_j = p_j.

        The first axis of `exponents` runs over variables, and that of `potentials` over nodes.
        """
        shift = potentials.take(self.columns, axis=0)
        shift -= potentials.take(self.checks, axis=0)
        shift[self._hx.nnz :] *= -1
        shift += exponents
        return residues(shift, modulus)

    def representative(self, exponents: Array, modulus: int) -> Array:
        """Rescale a vector, or each column of an array, so that it is zero on the forest."""
        forest, edges, signs = self._rooted_forest
        steps = np.zeros((self.node_count, *exponents.shape[1:]), dtype=residue_dtype(modulus))
        steps[forest.root_count :] = residues((signs * exponents[edges].T).T, modulus)
        potentials = np.empty_like(steps)
        potentials[forest.nodes] = forest.path_sums(steps, lambda a, b: residues(a + b, modulus))
        return self.rescaled(exponents, potentials, modulus)

    @cached_property
    def _rooted_forest(self) -> tuple[Forest, Array, Array]:
        """The forest; each child's edge; and the sign of that edge in the child's potential."""
        edges = np.flatnonzero(self.in_forest)
        checks, columns = self.checks[edges], self.columns[edges]
        ends = np.concatenate([checks, columns]), np.concatenate([columns, checks])
        graph = csr_array((np.ones(2 * edges.size, dtype=bool), ends), (self.node_count,) * 2)
        forest = Forest(graph.indptr, graph.indices)
        edge_above = np.empty(self.node_count, dtype=np.int64)
        edge_above[np.where(forest.parents[columns] == checks, columns, checks)] = edges
        edges = edge_above[forest.children]
        column_is_child = forest.children == self.columns[edges]
        return forest, edges, np.where(column_is_child == (edges < self._hx.nnz), -1, 1)
