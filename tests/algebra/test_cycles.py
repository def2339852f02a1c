import numpy as np
import pytest
from scipy.sparse import csr_array

from snfcss.algebra import cycles
from tests.oracles import sympy_diagonal


def matrix_with(seed, entries, heights):
    rng, matrix = np.random.default_rng(seed), np.zeros((9, 20), dtype=np.int64)
    for column in matrix.T:
        height = rng.choice(heights)
        column[rng.choice(9, height, replace=False)] = entries(rng, height)
    return matrix


@pytest.mark.parametrize("seed", range(10))
def test_the_cycles_of_a_graph_are_a_basis(seed):
    matrix = matrix_with(seed, lambda rng, height: [1, -1][:height], [0, 1, 2, 2, 2])
    found = cycles.cycle_solutions(csr_array(matrix)).toarray()
    assert not (matrix @ found.T).any()
    assert sympy_diagonal(found) == [1] * len(found) == [1] * (20 - len(sympy_diagonal(matrix)))


@pytest.mark.parametrize("most", [10**6, 20])
@pytest.mark.parametrize("seed", range(10))
def test_with_any_signs_or_too_little_room_only_solutions_come_back(seed, most, monkeypatch):
    monkeypatch.setattr(cycles, "_MOST_ENTRIES", most)
    matrix = matrix_with(seed, lambda rng, height: rng.choice([1, -1], height), [0, 1, 2, 2, 2, 3])
    found = cycles.cycle_solutions(csr_array(matrix)).toarray()
    assert found.any(axis=1).all()
    assert not (matrix @ found.T).any()
