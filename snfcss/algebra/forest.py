"""A graph's spanning forest, and sums along its paths in few array operations at any depth."""

from collections.abc import Callable, Iterator

import numpy as np
import scipy.sparse
from scipy.sparse import csc_array

from snfcss._util.types import Array
from snfcss.algebra import graphs
from snfcss.algebra.arrays import positions_among_kept
from snfcss.algebra.residues import Settle, exact_product

_STRETCH = 1 << 14
_LEAST_EDGES = 24


class Forest:
    """Breadth-first trees of a graph, given as a symmetric CSR pattern.

    The root of each tree is its smallest node. Nodes are listed by depth, roots first, and the
    sums take and give a row for each node in that order.

    >>> forest = Forest(np.array([0, 1, 2, 4]), np.array([2, 2, 0, 1]))
    >>> forest.nodes.tolist(), forest.subtree_sums(np.ones((3, 1), int), np.asarray).T.tolist()
    ([0, 2, 1], [[3, 2, 1]])
    """

    def __init__(self, indptr: Array, neighbours: Array) -> None:
        size = indptr.size - 1
        self.nodes, self.parents, self.trees = _searched(indptr, neighbours)
        """The nodes in order; and by node, its parent (the size, for a root) and its tree."""
        self.root_count = int(self.trees.max()) + 1
        self.roots, self.children = self.nodes[: self.root_count], self.nodes[self.root_count :]
        positions = np.empty(size, dtype=np.int32)
        positions[self.nodes] = np.arange(size, dtype=np.int32)
        above = positions.take(self.parents.take(self.children))
        self._jumps = list(_jumps(above, self.root_count))

    def path_sums(self, values: Array, add: Callable[[Array, Array], Array]) -> Array:
        """Replace each node's row by the sum over it and its ancestors, in any abelian group."""
        for nodes, ancestors in self._jumps:
            values[nodes] = add(values[nodes], values.take(ancestors, axis=0))
        return values

    def subtree_sums(self, values: Array, settle: Settle) -> Array:
        """Replace each node's row by the sum over it and its descendants: the transposed map."""
        for nodes, ancestors in reversed(self._jumps):
            count, first, stop = ancestors.size, int(ancestors.min()), int(ancestors.max()) + 1
            parts = (
                np.ones(count, np.int64),
                ancestors - first,
                np.arange(count + 1, dtype=np.int32),
            )
            upwards = csc_array(parts, shape=(stop - first, count)).tocsr()
            values[first:stop] = settle(values[first:stop] + exact_product(upwards, values[nodes]))
        return values


def row_forest(indptr: Array, indices: Array, is_edge: Array) -> tuple[Forest, Array]:
    """Span the rows of a CSR pattern by the marked columns, each of which has two entries.

    Return the forest, and for each child in its order the position of its entry in the edge above.
    """
    rows = np.arange(indptr.size - 1, dtype=np.int32).repeat(np.diff(indptr))
    low, high = (np.full(is_edge.size, end, dtype=np.int32) for end in (indptr.size, 0))
    np.minimum.at(low, indices, rows)
    np.maximum.at(high, indices, rows)
    both_ends = (low ^ high) * is_edge  # Any other entry leads back to its own row.
    neighbours = both_ends.take(indices)
    neighbours ^= rows
    forest = Forest(indptr, neighbours)
    upwards = np.flatnonzero(neighbours == forest.parents.take(rows)).astype(np.int32)
    positions = np.zeros(indptr.size - 1, dtype=np.int32)
    np.maximum.at(positions, rows.take(upwards), upwards)
    return forest, positions.take(forest.children)


def forest_pays(is_edge: Array, height: int) -> bool:
    """Whether so many columns are edges that a forest beats a round of independent pivots."""
    return bool(np.count_nonzero(is_edge) >= max(_LEAST_EDGES, height // 2))


def _jumps(parents: Array, root_count: int) -> Iterator[tuple[slice, Array]]:
    """Yield steps values[nodes] += values[ancestors] that together sum along every path.

    Nodes go in stretches. Inside one, each step doubles the distance to the ancestor, until all
    ancestors lie before the stretch, where the sums are complete. In breadth-first order, the
    nodes that are not yet there come last. A bushy tree takes one step for each stretch.
    """
    for offset in range(0, parents.size, _STRETCH):
        ancestors, start = parents[offset : offset + _STRETCH].copy(), root_count + offset
        stop = start + ancestors.size
        while ancestors[-1] >= start:
            first = int(ancestors.searchsorted(np.int32(start)))
            yield slice(start + first, stop), ancestors[first:].copy()
            ancestors[first:] = ancestors.take(ancestors[first:] - start)
        yield slice(start, stop), ancestors


def _searched(indptr: Array, neighbours: Array) -> tuple[Array, Array, Array]:
    size, graph = indptr.size - 1, graphs.adjacency_matrix(indptr, neighbours)
    nodes, parents = scipy.sparse.csgraph.breadth_first_order(graph, 0)
    if nodes.size == size:
        parents[0] = size
        return nodes, parents, np.zeros(size, dtype=np.int32)
    tops = graphs.components(graph)
    is_root = tops == np.arange(size)
    # One more node, with an edge to each root, lets a single search reach every tree.
    neighbours = np.concatenate([neighbours, np.flatnonzero(is_root)], dtype=np.int32)
    graph = graphs.adjacency_matrix(np.append(indptr, neighbours.size), neighbours)
    nodes, parents = scipy.sparse.csgraph.breadth_first_order(graph, size)
    return nodes[1:], parents[:size], positions_among_kept(is_root).take(tops)
