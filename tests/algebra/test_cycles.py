"""Sparse solutions from cycles, on random matrices whose columns are mostly edges."""

import numpy as np
import pytest
from scipy.sparse import csr_array

from snfcss.algebra import cycles
from tests.oracles import sympy_diagonal

HEIGHT = 9
WIDTH = 20


def random_matrix(seed, draw_entries, column_weights):
    """A matrix in which each column has one of these weights."""
    rng = np.random.default_rng(seed)
    matrix = np.zeros((HEIGHT, WIDTH), dtype=np.int64)
    for column in matrix.T:
        weight = rng.choice(column_weights)
        entries = draw_entries(rng, weight)
        column[rng.choice(HEIGHT, weight, replace=False)] = entries
    return matrix


def opposite_signs(rng, weight):
    return [1, -1][:weight]


def random_signs(rng, weight):
    return rng.choice([1, -1], weight)


@pytest.mark.parametrize("seed", range(10))
def test_the_cycles_of_a_graph_are_a_basis(seed):
    matrix = random_matrix(seed, opposite_signs, [0, 1, 2, 2, 2])
    solutions = cycles.cycle_solutions(csr_array(matrix)).toarray()
    nullity = WIDTH - len(sympy_diagonal(matrix))
    assert not (matrix @ solutions.T).any()
    assert len(solutions) == nullity
    assert sympy_diagonal(solutions) == [1] * nullity


@pytest.mark.parametrize("max_entries", [10**6, 20])
@pytest.mark.parametrize("seed", range(10))
def test_with_any_signs_or_too_little_room_only_solutions_come_back(seed, max_entries, monkeypatch):
    monkeypatch.setattr(cycles, "_MAX_ENTRIES", max_entries)
    matrix = random_matrix(seed, random_signs, [0, 1, 2, 2, 2, 3])
    solutions = cycles.cycle_solutions(csr_array(matrix)).toarray()
    assert solutions.any(axis=1).all()
    assert not (matrix @ solutions.T).any()
