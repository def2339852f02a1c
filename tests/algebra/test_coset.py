"""A·v ≡ b, against brute force. Every answer carries its proof, which is checked exactly."""

import itertools
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import block_diag, csr_array, issparse

from snfcss import InputError, SolutionSpace, kernel_mod, load_code, solve_mod
from tests import oracles
from tests.algebra.helpers import MODULI
from tests.strategies import integer_matrices


def times(matrix, vector, modulus):
    dense = matrix.toarray() if issparse(matrix) else np.asarray(matrix)
    return (dense.astype(object) @ np.array(vector, dtype=object) % modulus).tolist()


def assert_proved(matrix, right_side, modulus):
    """Check the solutions or the certificate, and return whether there are solutions."""
    coset = solve_mod(matrix, right_side, modulus)
    assert coset.kernel.orders == kernel_mod(matrix, modulus).orders
    if not coset:
        assert (coset.offset, coset.size) == (None, 0)
        assert not any(times(matrix.T, coset.certificate, modulus))
        assert times([right_side], coset.certificate, modulus) != [0]
        return False
    assert (coset.certificate, coset.size) == (None, coset.kernel.size)
    for solution in (coset.offset, *coset.sample(2, seed=0)):
        assert times(matrix, solution, modulus) == [entry % modulus for entry in right_side]
        assert all(0 <= entry < modulus for entry in solution)
    return True


@given(integer_matrices(side=3, bounds=(3, 12)), st.integers(1, 12), st.data())
def test_the_solutions_are_those_of_brute_force(matrix, modulus, data):
    height, width = matrix.shape
    right_side = [data.draw(st.integers(0, modulus - 1)) for _ in range(height)]
    vectors = list(itertools.product(range(modulus), repeat=width))
    solutions = {vector for vector in vectors if times(matrix, vector, modulus) == right_side}
    coset = solve_mod(matrix, right_side, modulus)
    assert assert_proved(matrix, right_side, modulus) == bool(solutions)
    assert coset.size == len(solutions)
    assert all((vector in coset) == (vector in solutions) for vector in vectors[:40])
    if solutions:
        assert set(map(tuple, coset.sample(25 * len(solutions), seed=0).tolist())) == solutions


@given(integer_matrices(), st.sampled_from(MODULI), st.data())
def test_an_image_is_solved_and_any_other_right_side_is_decided(matrix, modulus, data):
    height, width = matrix.shape
    integers = st.integers(-(2**70), 2**70)
    image = times(matrix, [data.draw(integers) for _ in range(width)], modulus)
    assert assert_proved(matrix, image, modulus)
    assert_proved(matrix, [data.draw(integers) for _ in range(height)], modulus)


def sparse_systems():
    """These take contractions, rounds, a large core, and many blocks."""
    core = oracles.matrix_with_smith_form([1] * 20 + [3, 18, 18 * 35, 18 * 35 * 34], (30, 27), 2)
    return [
        SolutionSpace(load_code("toric:4")).matrix,
        SolutionSpace(load_code("paper")).matrix.T,
        core,
        csr_array(block_diag([[[2, 4], [6, 9]], [[6]], [[10, 15]], [[4], [6]]] * 3)),
    ]


@pytest.mark.parametrize("modulus", [2, 12, 255, 2**61, 6**90])
@pytest.mark.parametrize("number", range(4))
def test_every_kind_of_step_carries_the_right_side(number, modulus):
    matrix = sparse_systems()[number]
    rng = np.random.default_rng(number)
    image = times(matrix, rng.integers(2**62, size=matrix.shape[1]).tolist(), modulus)
    assert assert_proved(matrix, image, modulus)
    noise = rng.integers(2**62, size=(3, matrix.shape[0])).tolist()
    assert not all(assert_proved(matrix, right_side, modulus) for right_side in noise)


def test_a_certificate_uses_only_the_rows_at_fault():
    cycle = np.eye(60, dtype=int) - np.roll(np.eye(60, dtype=int), 1, axis=1)
    coset = solve_mod(block_diag([cycle, cycle]), [0] * 119 + [1], 7)
    assert np.flatnonzero(coset.certificate).tolist() == list(range(60, 120))


def test_a_tall_core_gives_a_short_certificate():
    rng = np.random.default_rng(0)
    matrix = rng.integers(2, 9, size=(2000, 5))
    right_side = rng.integers(720, size=2000).tolist()
    assert not assert_proved(matrix, right_side, 720)
    assert np.count_nonzero(solve_mod(matrix, right_side, 720).certificate) <= 12


def test_a_coset_survives_pickling_and_refuses_bad_input():
    coset = pickle.loads(pickle.dumps(solve_mod([[2, 4]], [2], 8)))
    assert (coset.size, [1, 0] in coset, "no" in coset) == (16, True, False)
    with pytest.raises(InputError, match="no solution to draw"):
        solve_mod([[2]], [1], 4).sample()
    with pytest.raises(InputError, match="the right side must be 2 integers"):
        solve_mod([[1], [2]], [1], 4)
    with pytest.raises(InputError, match=r"the right side, position 0: 0\.5 is not an integer"):
        solve_mod([[1]], [0.5], 4)
