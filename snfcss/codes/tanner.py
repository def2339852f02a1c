"""The Tanner graph of a CSS code: its overlaps, its spanning forest, and rescaling.

The nodes are the X checks, then the Z checks, then the columns. There is one edge for each
variable: the nonzeros of H_X row by row with columns ascending, then those of H_Z.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components, minimum_spanning_tree

from snfcss import _limits
from snfcss._types import Array, Sparse
from snfcss.algebra.matrices import ranges, row_of_entries, run_starts
from snfcss.algebra.residues import residue_dtype, residues


@dataclass(frozen=True)
class Overlaps:
    """Each column j shared by an X check i and a Z check i′, ordered by (i, i′, j)."""

    x: Array
    """The variable e_ij."""
    z: Array
    """The variable f_i′j."""
    starts: Array
    """Where each pair of checks begins."""

    @property
    def widths(self) -> Array:
        """How many columns each pair of checks shares."""
        return np.diff(self.starts, append=self.x.size)

    def sizes(self) -> dict[int, int]:
        """Return how many pairs of checks share each number of columns."""
        counts = np.bincount(self.widths)
        return {int(size): int(counts[size]) for size in np.flatnonzero(counts)}


def check_overlap_limit(hx: Sparse, hz: Sparse) -> None:
    """Refuse a code with too many overlaps, from its column weights alone."""
    x_weights, z_weights = (np.bincount(h.indices, minlength=h.shape[1]) for h in (hx, hz))
    _limits.SHARED_COLUMNS.check(int(x_weights @ z_weights), "this code")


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
        counts = np.diff(by_column.indptr)[hx.indices]
        x = np.repeat(np.arange(hx.nnz, dtype=np.int32), counts)
        z = by_column.data[ranges(by_column.indptr[hx.indices], counts)]
        pairs = self.checks[x].astype(np.int64) * self.node_count + self.checks[z]
        order = np.argsort(pairs, kind="stable")
        return Overlaps(x[order], z[order], run_starts(pairs[order]))

    @cached_property
    def in_forest(self) -> Array:
        """Which variables are in the spanning forest that is taken greedily in variable order."""
        # With each edge weighted by its number, that is the minimum spanning forest.
        weights = np.arange(1.0, self.variable_count + 1)
        forest = minimum_spanning_tree(self._graph(weights, self.checks, self.columns))
        chosen = np.zeros(self.variable_count, dtype=bool)
        chosen[forest.data.astype(np.int64) - 1] = True
        return chosen

    def places(self, variables: Array) -> tuple[Array, Array]:
        """Return the row of each variable in its own matrix, and its column."""
        x_rows, checks = self._hx.shape[0], self.checks[variables]
        rows = np.where(checks < x_rows, checks, checks - x_rows)
        return rows, self.columns[variables] - x_rows - self._hz.shape[0]

    def rescaled(self, exponents: Array, potentials: Array, modulus: int) -> Array:
        """Add the separable assignment with A_i = −p_i, B_i′ = p_i′ and C_j = p_j.

        The first axis of `exponents` runs over variables, and that of `potentials` over nodes.
        """
        shift = potentials[self.columns] - potentials[self.checks]
        shift[self._hx.nnz :] *= -1
        return residues(exponents + shift, modulus)

    def representative(self, exponents: Array, modulus: int) -> Array:
        """Rescale a vector, or each column of an array, so that it is zero on the forest."""
        parents, edges, children, signs = self._rooted_forest
        potentials = np.zeros((parents.size, *exponents.shape[1:]), dtype=residue_dtype(modulus))
        potentials[children] = residues((signs * exponents[edges].T).T, modulus)
        # Sum along each path to the root, doubling the length of the summed stretch each time.
        while (parents != self.node_count).any():
            potentials = residues(potentials + potentials[parents], modulus)
            parents = parents[parents]
        return self.rescaled(exponents, potentials, modulus)

    @cached_property
    def _rooted_forest(self) -> tuple[Array, Array, Array, Array]:
        """Hang every tree from one extra node.

        Return each node's parent; and each forest edge, its lower end, and the sign with which
        its exponent enters that end's potential.
        """
        edges, root = np.flatnonzero(self.in_forest), self.node_count
        checks, columns = self.checks[edges], self.columns[edges]
        forest = self._graph(np.ones(edges.size), checks, columns)
        labels = connected_components(forest, directed=False)[1]
        tops = np.unique(labels[:root], return_index=True)[1]
        tree = forest + self._graph(np.ones(tops.size), np.full(tops.size, root), tops)
        parents = breadth_first_order(tree, root, directed=False)[1]
        parents[root] = root
        column_is_child = parents[columns] == checks
        signs = np.where(column_is_child == (edges < self._hx.nnz), -1, 1)
        return parents, edges, np.where(column_is_child, columns, checks), signs

    def _graph(self, weights: Array, sources: Array, targets: Array) -> Sparse:
        ends = sources.astype(np.int32), targets.astype(np.int32)
        return csr_array((weights, ends), shape=(self.node_count + 1, self.node_count + 1))
