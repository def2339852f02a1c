"""Elimination along a spanning forest, on graphs that are tiny, deep or bushy."""

from contextlib import contextmanager

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array, diags_array

from snfcss import kernel_mod
from snfcss.algebra import forest
from snfcss.algebra.contraction import Contraction
from snfcss.algebra.elimination import eliminate
from tests import oracles
from tests.algebra.helpers import MODULI, assert_smith_form


@st.composite
def signed_graphs(draw):
    """Matrices whose columns are mostly edges: loops, parallel edges and loose parts included."""
    height = draw(st.integers(2, 10))
    row = st.integers(0, height - 1)
    sign = st.sampled_from([1, -1])
    edge = st.lists(st.tuples(row, sign), min_size=2, max_size=2)
    other = st.lists(st.tuples(row, st.sampled_from([1, -1, 3, 2**40])), max_size=3)
    columns = draw(st.lists(edge, min_size=height, max_size=14))
    columns += draw(st.lists(other, max_size=3))
    matrix = np.zeros((height, len(columns)), dtype=object)
    for j, column in enumerate(columns):
        for i, entry in column:
            matrix[i, j] += entry
    return matrix


@contextmanager
def small_forests():
    """Make even a tiny matrix contract, and its forest span several segments."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(forest, "_LEAST_EDGES", 1)
        patch.setattr(forest, "_SEGMENT_LENGTH", 4)
        yield


@given(signed_graphs())
def test_contraction_keeps_sympys_smith_form(matrix):
    with small_forests():
        assert_smith_form(matrix, oracles.sympy_diagonal(matrix))


@given(signed_graphs(), st.sampled_from(MODULI))
def test_contraction_keeps_the_kernel_of_flints_hermite_form(matrix, modulus):
    with small_forests():
        basis = kernel_mod(matrix, modulus).basis()
    assert basis.tolist() == oracles.hermite_kernel_basis(matrix, modulus)


@pytest.mark.parametrize("modulus", [254, 2**61 - 2, 2**64])
@pytest.mark.parametrize("length", [40_000, 40_001])
def test_a_long_cycle_takes_one_step_and_alternates_only_if_it_is_even(length, modulus):
    cycle = csr_array(
        diags_array([1] * 3, offsets=[0, 1, 1 - length], shape=(length,) * 2, dtype=int)
    )
    assert [type(step) for step in eliminate(cycle).steps] == [Contraction]
    (vector,) = kernel_mod(cycle, modulus).basis().tolist()
    pair = [modulus // 2] * 2 if length % 2 else [1, modulus - 1]
    assert vector == (pair * length)[:length]


def test_a_subtree_of_many_large_residues_does_not_overflow():
    # Rows 2 to 301 hang from row 1, which hangs from row 0. Each has a loose column too.
    children = range(1, 302)
    parents = [0] + [1] * 300
    edges = np.zeros((302, 301), dtype=int)
    edges[children, range(301)] = 1
    edges[parents, range(301)] = -1
    matrix = np.hstack([edges, 2 * np.eye(302, dtype=int)])
    samples = kernel_mod(matrix, 2**61 - 1).sample(2, seed=0).astype(object)
    assert samples.any()
    assert not (matrix @ samples.T % (2**61 - 1)).any()
