"""A graph's spanning forest, and sums along its paths in few array operations at any depth.

Going down a tree one level at a time would take as many array operations as the tree is deep. We
use pointer jumping instead. In one *jump*, each node adds the sum that an ancestor holds, and then
points to that ancestor's ancestor. The distance covered doubles each time.
"""

from collections.abc import Callable, Iterator

import numpy as np
import scipy.sparse
from scipy.sparse import csc_array

from snfcss._util.types import Array
from snfcss.algebra import graphs
from snfcss.algebra.arrays import positions_among_kept
from snfcss.algebra.residues import Reducer, exact_product

# Pointers jump only within a segment of this many nodes, so that a node takes part in few jumps.
_SEGMENT_LENGTH = 1 << 14

# With fewer edges, the fixed cost of building a forest is more than it saves.
_LEAST_EDGES = 24


class Forest:
    """Breadth-first trees of a graph, given as a symmetric CSR pattern.

    The root of each tree is its smallest node. The sums take and give one row for each node, in
    the order of `nodes`.

    Attributes:
        nodes: All nodes by depth, so the roots come first.
        roots: The first part of `nodes`.
        children: The rest of `nodes`.
        root_count: The number of trees.
        parents: The parent of node i at position i. For a root, it is the number of nodes.
        trees: The number of the tree of node i at position i, counted in the order of `roots`.

    Examples:
        >>> forest = Forest(np.array([0, 1, 2, 4]), np.array([2, 2, 0, 1]))
        >>> forest.nodes.tolist()
        [0, 2, 1]
        >>> forest.subtree_sums(np.ones((3, 1), int), np.asarray).T.tolist()
        [[3, 2, 1]]
    """

    def __init__(self, indptr: Array, neighbours: Array) -> None:
        node_count = indptr.size - 1
        self.nodes, self.parents, self.trees = _breadth_first_search(indptr, neighbours)
        self.root_count = int(self.trees.max()) + 1
        self.roots = self.nodes[: self.root_count]
        self.children = self.nodes[self.root_count :]

        position_of_node = np.empty(node_count, dtype=np.int32)
        position_of_node[self.nodes] = np.arange(node_count, dtype=np.int32)
        parent_positions = position_of_node.take(self.parents.take(self.children))
        self._jumps = list(_pointer_jumps(parent_positions, self.root_count))

    def path_sums(self, values: Array, add: Callable[[Array, Array], Array]) -> Array:
        """Replace each node's row by the sum over it and its ancestors, in any abelian group."""
        for descendants, ancestors in self._jumps:
            values[descendants] = add(values[descendants], values.take(ancestors, axis=0))
        return values

    def subtree_sums(self, values: Array, reduce: Reducer) -> Array:
        """Replace each node's row by the sum over it and its descendants.

        This is the transpose of `path_sums`, so it makes the same jumps in reverse, and upwards.
        """
        for descendants, ancestors in reversed(self._jumps):
            start = int(ancestors.min())
            stop = int(ancestors.max()) + 1
            # Many nodes may share an ancestor. A sparse product adds up their rows.
            ones = np.ones(ancestors.size, dtype=np.int64)
            indptr = np.arange(ancestors.size + 1, dtype=np.int32)
            shape = (stop - start, ancestors.size)
            to_ancestors = csc_array((ones, ancestors - start, indptr), shape=shape).tocsr()
            values[start:stop] = reduce(
                values[start:stop] + exact_product(to_ancestors, values[descendants])
            )
        return values


def row_forest(indptr: Array, indices: Array, is_edge: Array) -> tuple[Forest, Array]:
    """Span the rows of a CSR pattern by the marked columns, each of which has two entries.

    Return the forest, and for each of its `children` the position in `indices` of that row's
    entry in the edge to its parent.
    """
    height = indptr.size - 1
    entry_rows = np.arange(height, dtype=np.int32).repeat(np.diff(indptr))
    neighbours = _rows_at_other_end(entry_rows, indices, is_edge, height)
    forest = Forest(indptr, neighbours)

    towards_parent = np.flatnonzero(neighbours == forest.parents.take(entry_rows)).astype(np.int32)
    # Of several edges between a row and its parent, the last is taken.
    positions = np.zeros(height, dtype=np.int32)
    np.maximum.at(positions, entry_rows.take(towards_parent), towards_parent)
    return forest, positions.take(forest.children)


def has_enough_edges(is_edge: Array, height: int) -> bool:
    """Whether so many columns are edges that a forest beats a round of independent pivots."""
    return bool(np.count_nonzero(is_edge) >= max(_LEAST_EDGES, height // 2))


def _rows_at_other_end(entry_rows: Array, indices: Array, is_edge: Array, height: int) -> Array:
    """Return, for each entry, the other row of its edge, or its own row if it is in no edge."""
    first_rows = np.full(is_edge.size, height, dtype=np.int32)
    last_rows = np.zeros(is_edge.size, dtype=np.int32)
    np.minimum.at(first_rows, indices, entry_rows)
    np.maximum.at(last_rows, indices, entry_rows)
    # The exclusive or of both ends turns either into the other. A zero leaves a row as it is.
    both_ends = first_rows ^ last_rows
    both_ends[~is_edge] = 0
    other_ends: Array = both_ends.take(indices)
    other_ends ^= entry_rows
    return other_ends


def _pointer_jumps(parent_positions: Array, root_count: int) -> Iterator[tuple[slice, Array]]:
    """Yield jumps values[descendants] += values[ancestors] that together sum along every path.

    Nodes go by their positions in breadth-first order, one segment at a time. Inside a segment,
    each jump doubles the distance to the ancestor, until all ancestors lie before the segment,
    where the sums are complete. The nodes whose ancestors are still inside always come last. A
    bushy tree takes one jump for each segment.
    """
    for offset in range(0, parent_positions.size, _SEGMENT_LENGTH):
        ancestors = parent_positions[offset : offset + _SEGMENT_LENGTH].copy()
        start = root_count + offset
        stop = start + ancestors.size
        while ancestors[-1] >= start:
            first_inside = int(ancestors.searchsorted(np.int32(start)))
            yield slice(start + first_inside, stop), ancestors[first_inside:].copy()
            ancestors[first_inside:] = ancestors.take(ancestors[first_inside:] - start)
        yield slice(start, stop), ancestors


def _breadth_first_search(indptr: Array, neighbours: Array) -> tuple[Array, Array, Array]:
    """Return the `nodes`, `parents` and `trees` of a `Forest`."""
    node_count = indptr.size - 1
    graph = graphs.adjacency_matrix(indptr, neighbours)
    nodes, parents = scipy.sparse.csgraph.breadth_first_order(graph, 0)
    is_connected = nodes.size == node_count
    if is_connected:
        parents[0] = node_count
        return nodes, parents, np.zeros(node_count, dtype=np.int32)

    root_of_node = graphs.components(graph)
    is_root = root_of_node == np.arange(node_count)
    # One more node, with an edge to each root, lets a single search reach every tree.
    extra_node = node_count
    neighbours = np.concatenate([neighbours, np.flatnonzero(is_root)], dtype=np.int32)
    graph = graphs.adjacency_matrix(np.append(indptr, neighbours.size), neighbours)
    nodes, parents = scipy.sparse.csgraph.breadth_first_order(graph, extra_node)
    trees = positions_among_kept(is_root).take(root_of_node)
    return nodes[1:], parents[:node_count], trees
