import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array

from snfcss.algebra import graphs

NODES = st.integers(0, 11)


def searches(edges):
    upper = np.zeros((12, 12), dtype=bool)
    for ends in edges:
        upper[min(ends), max(ends)] = ends[0] != ends[1]
    once, twice = (
        graphs.pattern(m.indptr, m.indices) for m in map(csr_array, (upper, upper | upper.T))
    )
    order, parents = graphs.breadth_first(twice, 3)
    found = order, parents[order[1:]], graphs.components(once), graphs.greedy_forest(once)
    return [array.tolist() for array in found]


@given(st.lists(st.tuples(NODES, NODES), max_size=25))
def test_small_graphs_are_searched_as_scipy_searches_them(edges):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(graphs, "_SMALL", 0)
        by_scipy = searches(edges)
    assert searches(edges) == by_scipy
