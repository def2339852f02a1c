"""Components and spanning forests of a graph, from SciPy, in the forms that elimination needs.

SciPy imports `scipy.sparse.csgraph` on first use. That is slow, so it is not imported by name.
"""

import numpy as np
import scipy.sparse
from scipy.sparse import csr_array

from snfcss._util.types import Array, Sparse


def adjacency_matrix(indptr: Array, neighbours: Array) -> Sparse:
    """Return the graph in which node i has an edge to each of neighbours[indptr[i]:indptr[i+1]]."""
    node_count = indptr.size - 1
    weights = np.broadcast_to(1.0, neighbours.shape)
    neighbours = neighbours.astype(np.int32, copy=False)
    indptr = indptr.astype(np.int32, copy=False)
    return csr_array((weights, neighbours, indptr), shape=(node_count, node_count))


def components(graph: Sparse) -> Array:
    """Return, for each node, the smallest node of its component. Directions do not count."""
    component_count, labels = scipy.sparse.csgraph.connected_components(graph, directed=False)
    smallest = np.full(component_count, labels.size, dtype=np.int32)
    np.minimum.at(smallest, labels, np.arange(labels.size, dtype=np.int32))
    return smallest.take(labels)


def greedy_forest(graph: Sparse) -> Array:
    """Return which edges close no cycle with those before them. Each must be listed only once."""
    # With each edge weighted by its number, these edges are the minimum spanning forest.
    numbers = np.arange(1.0, graph.nnz + 1)
    weighted = csr_array((numbers, graph.indices.copy(), graph.indptr.copy()), shape=graph.shape)
    forest = scipy.sparse.csgraph.minimum_spanning_tree(weighted, overwrite=True)
    in_forest = np.zeros(graph.nnz, dtype=bool)
    in_forest[forest.data.astype(np.int64) - 1] = True
    return in_forest
