"""Kernels modulo n, against brute force and SymPy's Smith form."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array

from snfcss import InputError, kernel_mod
from snfcss.algebra.residues import exact_product
from tests import oracles
from tests.algebra.helpers import MODULI, cores_solved_by, on_both_routes
from tests.strategies import integer_matrices


@on_both_routes
@given(integer_matrices(side=3, bounds=(3, 12)), st.integers(1, 12))
def test_the_solutions_are_those_of_brute_force(route, matrix, modulus):
    with cores_solved_by(route):
        kernel = kernel_mod(matrix, modulus)
    solutions = oracles.brute_force_kernel(matrix, modulus)
    assert kernel.size == len(solutions)
    samples = kernel.sample(25 * len(solutions), seed=0)
    assert set(map(tuple, samples.tolist())) == solutions
    vectors = itertools.product(range(modulus), repeat=matrix.shape[1])
    for vector in itertools.islice(vectors, 40):
        assert (vector in kernel) == (vector in solutions)


@on_both_routes
@given(integer_matrices(), st.sampled_from(MODULI))
def test_the_orders_follow_from_sympys_smith_form(route, matrix, modulus):
    with cores_solved_by(route):
        kernel = kernel_mod(matrix, modulus)
    diagonal = oracles.sympy_diagonal(matrix)
    assert kernel.orders == oracles.kernel_orders(diagonal, matrix.shape[1], modulus)
    samples = kernel.sample(3, seed=0).astype(object)
    assert not (matrix @ samples.T % modulus).any()
    assert all(0 <= entry < modulus for entry in samples.ravel())


@pytest.mark.parametrize("modulus", MODULI)
def test_a_large_core_shows_its_planted_torsion(modulus):
    diagonal = [1] * 20 + [3, 9, 9 * 35, 9 * 35 * 34]
    matrix = oracles.matrix_with_smith_form(diagonal, (30, 27), seed=2)
    kernel = kernel_mod(matrix, modulus)
    assert kernel.orders == oracles.kernel_orders(diagonal, 27, modulus)
    assert not (matrix @ kernel.sample(5, seed=0).astype(object).T % modulus).any()


@on_both_routes
@pytest.mark.parametrize(
    ("matrix", "modulus"),
    [([[3, 6, 0], [0, 1, 1]], 9), ([[2, 3, 0], [0, 3, 4], [6, 6, 6]], 12), ([[3, 7], [3, 0]], 63)],
)
def test_samples_are_uniform_on_a_module_with_torsion(route, matrix, modulus):
    with cores_solved_by(route):
        kernel = kernel_mod(matrix, modulus)
    assert min(kernel.orders) < modulus
    solutions = oracles.brute_force_kernel(np.array(matrix), modulus)
    assert oracles.chi_squared_is_plausible(kernel.sample(20_000, seed=1), solutions)


@pytest.mark.parametrize("modulus", [3 * 2**59, 3 * 2**62, 3 * 2**126])
def test_large_residues_are_uniform_at_both_ends(modulus):
    samples = kernel_mod([[0]], modulus).sample(6000, seed=0).ravel().tolist()
    ends = np.array([[3 * value // modulus, value % 4] for value in samples])
    assert oracles.chi_squared_is_plausible(ends, set(itertools.product(range(3), range(4))))


@pytest.mark.parametrize("bits", [25, 26, 27, 31, 32, 62])
def test_products_are_exact_around_each_bound(bits):
    left = np.full((1, 3), 2**bits - 1)
    for form in (left, csr_array(left)):
        assert exact_product(form, left.T).tolist() == [[3 * (2**bits - 1) ** 2]]


def test_the_size_is_the_product_of_the_orders_at_any_length():
    kernel = kernel_mod(np.zeros((0, 40), dtype=int), 2**1000 - 1)
    assert kernel.size == math.prod(kernel.orders) == (2**1000 - 1) ** 40


@pytest.mark.parametrize("modulus", [0, -3, 2.5, "7", True])
def test_a_bad_modulus_is_refused(modulus):
    with pytest.raises(InputError, match="the modulus must be"):
        kernel_mod([[1]], modulus)
