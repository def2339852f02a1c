"""Searches of a graph that is given as a CSR pattern.

SciPy does the work, except on small graphs. Its graph module takes a sixth of a short command's
time to import, while plain Python searches those in a millisecond, and with the same result.
"""

import numpy as np
from scipy.sparse import csr_array

from snfcss._types import Array, Sparse
from snfcss.algebra.matrices import row_of_entries

_SMALL = 2000


def pattern(indptr: Array, neighbours: Array) -> Sparse:
    """Return the graph in which each node has an edge to each of its neighbours."""
    parts = neighbours.astype(np.int32, copy=False), indptr.astype(np.int32, copy=False)
    weights = np.broadcast_to(1.0, neighbours.shape)
    return csr_array((weights, *parts), shape=(indptr.size - 1, indptr.size - 1))


def breadth_first(graph: Sparse, start: int) -> tuple[Array, Array]:
    """Return the nodes in the order that they are reached, and by node, where each came from."""
    if not _is_small(graph):
        from scipy.sparse.csgraph import breadth_first_order

        return breadth_first_order(graph, start)
    indptr, neighbours, came_from = graph.indptr.tolist(), graph.indices.tolist(), {start: start}
    queue = [start]
    for node in queue:
        for neighbour in neighbours[indptr[node] : indptr[node + 1]]:
            if neighbour not in came_from:
                came_from[neighbour] = node
                queue.append(neighbour)
    parents = np.zeros(graph.shape[0], dtype=np.int32)
    parents[queue] = [*came_from.values()]
    return np.array(queue, dtype=np.int32), parents


def components(graph: Sparse) -> Array:
    """Return, by node, the smallest node that it is joined to. Directions do not count."""
    if _is_small(graph):
        return _merged(graph)[1]
    from scipy.sparse.csgraph import connected_components

    count, labels = connected_components(graph, directed=False)
    smallest = np.full(count, labels.size, dtype=np.int32)
    np.minimum.at(smallest, labels, np.arange(labels.size, dtype=np.int32))
    return smallest.take(labels)


def greedy_forest(graph: Sparse) -> Array:
    """Return which edges close no cycle with those before them. Each must be listed only once."""
    if _is_small(graph):
        return _merged(graph)[0]
    from scipy.sparse.csgraph import minimum_spanning_tree

    # With each edge weighted by its number, that is the minimum spanning forest.
    parts = np.arange(1.0, graph.nnz + 1), graph.indices.copy(), graph.indptr.copy()
    forest = minimum_spanning_tree(csr_array(parts, shape=graph.shape), overwrite=True)
    chosen = np.zeros(graph.nnz, dtype=bool)
    chosen[forest.data.astype(np.int64) - 1] = True
    return chosen


def _is_small(graph: Sparse) -> bool:
    return graph.shape[0] + graph.nnz <= _SMALL


def _merged(graph: Sparse) -> tuple[Array, Array]:
    """Union–find. Return which edges joined two parts, and the smallest node of each part."""
    above, joined = [*range(graph.shape[0])], []

    def top(node: int) -> int:
        while (parent := above[node]) != node:
            above[node], node = above[parent], parent
        return node

    for ends in zip(row_of_entries(graph).tolist(), graph.indices.tolist(), strict=True):
        low, high = sorted(map(top, ends))
        above[high] = low
        joined.append(low != high)
    return np.array(joined, dtype=bool), np.array([*map(top, range(len(above)))], dtype=np.int32)
