"""Components and greedy forests, against merging sets one edge at a time."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array

from snfcss.algebra import graphs

NODE_COUNT = 12
NODES = st.integers(0, NODE_COUNT - 1)


@given(st.lists(st.tuples(NODES, NODES), max_size=25))
def test_components_and_the_forest_are_those_of_adding_the_edges_in_order(edges):
    upper = np.zeros((NODE_COUNT, NODE_COUNT), dtype=bool)
    for ends in edges:
        upper[min(ends), max(ends)] = ends[0] != ends[1]
    component_of = [{node} for node in range(NODE_COUNT)]
    joins_two_components = []
    for first, second in np.argwhere(upper):
        joins_two_components.append(second not in component_of[first])
        merged = component_of[first] | component_of[second]
        for node in merged:
            component_of[node] = merged

    stored = csr_array(upper)
    graph = graphs.adjacency_matrix(stored.indptr, stored.indices)
    assert graphs.components(graph).tolist() == [min(nodes) for nodes in component_of]
    assert graphs.greedy_forest(graph).tolist() == joins_two_components
