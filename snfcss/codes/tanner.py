"""The Tanner graph of a CSS code: its overlaps, its spanning forest, and rescaling.

The nodes are the X checks, then the Z checks, then the columns. Each nonzero of the two matrices is
an edge between its check and its column. It is also a *variable*, the unknown exponent of that
entry. Variables are numbered through H_X row by row with columns ascending, and then through H_Z.

To *rescale* an extension is to multiply its rows and columns by nonzero elements, in a way that
keeps it orthogonal. On exponents, that adds a separable assignment. We describe one by a
*potential* on each node, and each edge then changes by the difference of the potentials at its
ends. Walking out from the roots of a spanning forest, potentials can be chosen that make every edge
of the forest zero. The result is the same for all rescalings of an extension, and is called the
*representative* of their class.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss.algebra import graphs
from snfcss.algebra.arrays import concatenated_ranges, run_starts
from snfcss.algebra.forest import Forest
from snfcss.algebra.residues import reduce_mod, residue_dtype
from snfcss.algebra.sampling import uniform_residues
from snfcss.algebra.sparse import column_weights, keep_entries, row_of_entries


@dataclass(frozen=True)
class Overlaps:
    """The columns that X checks share with Z checks.

    The *overlap* of X check i and Z check i′ is the set of columns that they share. Each such
    column j gives a *term* γ_ij·δ_i′j of the product of the two checks. Terms are numbered in the
    order of (i, i′, j), so those of one overlap are consecutive. Empty overlaps are left out.

    Attributes:
        x_variables: For each term, the number of the variable e_ij.
        z_variables: For each term, the number of the variable f_i′j.
        starts: For each overlap, the number of its first term.
    """

    x_variables: Array
    z_variables: Array
    starts: Array

    @property
    def term_count(self) -> int:
        """The number of terms in all the overlaps."""
        return self.x_variables.size

    @cached_property
    def widths(self) -> Array:
        """The number of columns in each overlap."""
        return np.diff(self.starts, append=self.term_count)

    def term_exponents(self, exponents: Array, terms: Array, modulus: int) -> Array:
        """Return e_ij + f_i′j for these terms. The first axis of `exponents` is the variables'."""
        sums = exponents[self.x_variables[terms]] + exponents[self.z_variables[terms]]
        return reduce_mod(sums, modulus)

    def counts_by_width(self) -> dict[int, int]:
        """Return how many overlaps there are of each width that occurs."""
        counts = np.bincount(self.widths)
        return {int(width): int(counts[width]) for width in np.flatnonzero(counts)}


def check_overlap_limit(hx: Sparse | Array, hz: Sparse | Array) -> None:
    """Refuse a code whose overlaps have too many terms. Its column weights tell how many."""
    term_count = int(column_weights(hx) @ column_weights(hz))
    limits.SHARED_COLUMNS.check(term_count, "this code")


class _RootedForest(NamedTuple):
    """The spanning forest, in the form in which potentials are passed down from its roots.

    Attributes:
        forest: The trees, with their nodes in breadth-first order.
        parent_edges: For each of `forest.children`, the variable that joins it to its parent.
        signs: That edge becomes zero if the child's potential is the parent's, plus this sign
            times the edge's exponent.
    """

    forest: Forest
    parent_edges: Array
    signs: Array


class TannerGraph:
    """The graph of two canonical binary matrices. Its larger parts are built when first used.

    Attributes:
        node_count: The number of checks of both kinds, plus the number of columns.
        variable_count: The number of edges.
        check_nodes: For each variable, the node of its check.
        column_nodes: For each variable, the node of its column.
    """

    def __init__(self, hx: Sparse, hz: Sparse) -> None:
        self._hx = hx
        self._hz = hz
        self._first_z_node = hx.shape[0]
        self._first_column_node = hx.shape[0] + hz.shape[0]
        self.node_count = self._first_column_node + hx.shape[1]
        self.variable_count = hx.nnz + hz.nnz
        self.check_nodes = np.concatenate(
            [row_of_entries(hx), row_of_entries(hz) + self._first_z_node]
        )
        self.column_nodes = np.concatenate([hx.indices, hz.indices]) + self._first_column_node

    @cached_property
    def overlaps(self) -> Overlaps:
        """The columns that checks of different kinds share."""
        check_overlap_limit(self._hx, self._hz)
        x_variables, z_variables = self._variables_that_share_a_column()
        # One key for each pair of checks. The sort is stable, so columns stay ascending.
        check_pairs = self.check_nodes.take(x_variables) * np.int64(self.node_count)
        check_pairs += self.check_nodes.take(z_variables)
        order = np.argsort(check_pairs, kind="stable")
        return Overlaps(
            x_variables=x_variables.take(order),
            z_variables=z_variables.take(order),
            starts=run_starts(check_pairs.take(order)),
        )

    @cached_property
    def in_forest(self) -> Array:
        """Whether each variable is in the spanning forest, taken greedily in variable order."""
        return graphs.greedy_forest(self._adjacency())

    def forest_among(self, is_allowed: Array) -> Array:
        """Return whether each variable is in the greedy forest of the marked ones."""
        in_forest = np.zeros(self.variable_count, dtype=bool)
        in_forest[is_allowed] = graphs.greedy_forest(keep_entries(self._adjacency(), is_allowed))
        return in_forest

    def row_of(self, variables: Array) -> Array:
        """Return the row of each variable in its own matrix, H_X or H_Z."""
        nodes = self.check_nodes[variables]
        return np.where(nodes < self._first_z_node, nodes, nodes - self._first_z_node)

    def column_of(self, variables: Array) -> Array:
        """Return the column of each variable."""
        columns: Array = self.column_nodes[variables] - self._first_column_node
        return columns

    def place_of(self, variable: Array) -> str:
        """Name the check and the column of one variable, for a message."""
        side = "X" if variable < self._hx.nnz else "Z"
        return f"{side} check {self.row_of(variable)}, column {self.column_of(variable)}"

    def rescale(self, exponents: Array, potentials: Array, modulus: int) -> Array:
        """Add the separable assignment with A_i = −p_i, B_i′ = p_i′ and C_j = p_j.

        Here p are the potentials. So e_ij grows by p_j − p_i, and f_i′j by p_i′ − p_j. The first
        axis of `exponents` runs over variables, and that of `potentials` over nodes.
        """
        result = potentials.take(self.column_nodes, axis=0)
        result -= potentials.take(self.check_nodes, axis=0)
        result[self._hx.nnz :] *= -1
        result += exponents
        return reduce_mod(result, modulus)

    def rescale_at_random(self, exponents: Array, modulus: int, rng: np.random.Generator) -> Array:
        """Return a uniform rescaling of a vector, or an independent one of each column."""
        # Potentials map onto the separable assignments by a homomorphism, which keeps uniformity.
        columns = exponents[:, None] if exponents.ndim == 1 else exponents
        potentials = uniform_residues(rng, modulus, (self.node_count, columns.shape[1]))
        return self.rescale(columns, potentials, modulus).reshape(exponents.shape)

    def representative(self, exponents: Array, modulus: int) -> Array:
        """Rescale a vector, or each column of an array, so that it is zero on the forest."""
        forest, parent_edges, signs = self._rooted_forest

        def add(left: Array, right: Array) -> Array:
            return reduce_mod(left + right, modulus)

        # A node's potential is the sum of the signed exponents on the path from its root.
        # The transposes put the edges on the last axis, along which the signs broadcast.
        steps = np.zeros((self.node_count, *exponents.shape[1:]), dtype=residue_dtype(modulus))
        steps[forest.root_count :] = reduce_mod((signs * exponents[parent_edges].T).T, modulus)
        potentials = np.empty_like(steps)
        potentials[forest.nodes] = forest.path_sums(steps, add)
        return self.rescale(exponents, potentials, modulus)

    def classes_of_each_matrix(self, exponents: Array, modulus: int) -> list[Array]:
        """Return the representatives of H_Γ and of H_Δ, when each is rescaled on its own."""
        parts = np.split(exponents, [self._hx.nnz])
        return [
            TannerGraph(checks, checks[:0]).representative(part, modulus)
            for checks, part in zip((self._hx, self._hz), parts, strict=True)
        ]

    def is_separable(self, exponents: Array, modulus: int) -> bool:
        """Whether a vector only rescales the binary code. Zero needs no spanning forest."""
        return not (exponents.any() and self.representative(exponents, modulus).any())

    def _adjacency(self) -> Sparse:
        """List each edge once, in the row of its check. The rows of the columns stay empty."""
        check_starts = np.concatenate([self._hx.indptr[:-1], self._hz.indptr[:-1] + self._hx.nnz])
        indptr = np.full(self.node_count + 1, self.variable_count, dtype=np.int32)
        indptr[: check_starts.size] = check_starts
        return graphs.adjacency_matrix(indptr, self.column_nodes)

    def _variables_that_share_a_column(self) -> tuple[Array, Array]:
        """List each variable of H_X, in order, against each variable of H_Z in its column."""
        hx = self._hx
        hz = self._hz
        z_numbers = np.arange(hx.nnz, self.variable_count, dtype=np.int32)
        z_by_column = csr_array((z_numbers, hz.indices, hz.indptr), shape=hz.shape).tocsc()
        partner_counts = np.diff(z_by_column.indptr).take(hx.indices)
        partner_starts = z_by_column.indptr.take(hx.indices)
        x_variables = np.repeat(np.arange(hx.nnz, dtype=np.int32), partner_counts)
        z_variables = z_by_column.data.take(concatenated_ranges(partner_starts, partner_counts))
        return x_variables, z_variables

    @cached_property
    def _rooted_forest(self) -> _RootedForest:
        """The spanning forest with a root in each tree, and the edge above every other node."""
        edges = np.flatnonzero(self.in_forest)
        checks = self.check_nodes[edges]
        columns = self.column_nodes[edges]
        forest = _forest_of_edges(checks, columns, self.node_count)

        child_of_edge = np.where(forest.parents[columns] == checks, columns, checks)
        parent_edge_of_node = np.empty(self.node_count, dtype=np.int64)
        parent_edge_of_node[child_of_edge] = edges
        parent_edges = parent_edge_of_node[forest.children]

        # An edge of H_X becomes zero if p_j = p_i − e_ij, and one of H_Z if p_j = p_i′ + f_i′j.
        # Where the check is the child, each equation is solved the other way round.
        child_is_column = forest.children == self.column_nodes[parent_edges]
        is_x_edge = parent_edges < self._hx.nnz
        signs = np.where(child_is_column == is_x_edge, -1, 1)
        return _RootedForest(forest, parent_edges, signs)


def _forest_of_edges(checks: Array, columns: Array, node_count: int) -> Forest:
    """Root the forest whose edges join these check nodes to these column nodes."""
    sources = np.concatenate([checks, columns])
    targets = np.concatenate([columns, checks])
    is_edge = np.ones(sources.size, dtype=bool)
    adjacency = csr_array((is_edge, (sources, targets)), shape=(node_count, node_count))
    return Forest(adjacency.indptr, adjacency.indices)
