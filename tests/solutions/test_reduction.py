"""Peeling, forced on small codes, against the rounds and against SymPy."""

import pickle
from contextlib import contextmanager

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array, diags_array

from snfcss import SolutionSpace, load_code
from snfcss.algebra import substitution
from snfcss.algebra.kernel import Kernel
from snfcss.algebra.peeling import Triangle, peel
from snfcss.algebra.substitution import eliminate_triangle
from snfcss.solutions import reduction
from snfcss.testing import css_codes
from tests.odd_codes import NO_EXTENSION, assert_refutes
from tests.oracles import sympy_diagonal


@contextmanager
def always_peeling():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reduction, "_FILLED_WEIGHT", 0)
        patch.setattr(reduction, "_LEAST_SIDE_TO_PEEL", 0)
        patch.setattr(reduction, "_SHARE_LEFT_BY_ROUNDS", 10**6)
        yield patch


def fibonacci_system(length):
    """The rows x_i = x_(i+1) + x_(i+2) as a triangle, and one more row that says x_0 = 0."""
    chain = diags_array([1, -1, -1], offsets=[0, 1, 2], shape=(length, length + 2), dtype=np.int64)
    matrix = csr_array(np.vstack([chain.toarray(), np.eye(1, length + 2, dtype=np.int64)]))
    steps = np.arange(length)
    return matrix, Triangle(rows=steps, columns=steps, levels=steps + 1)


@given(st.integers(0, 2**32))
def test_the_pivots_form_a_triangle(seed):
    pattern = np.random.default_rng(seed).random((12, 14)) < 0.25
    rows, columns, levels = peel(csr_array(pattern))
    square = pattern[np.ix_(rows, columns)]
    assert np.array_equal(square & (levels[:, None] >= levels), np.eye(rows.size, dtype=bool))


@given(
    css_codes(), st.sampled_from([1, 2, 5, 6, 13, 29, 30, 61, 64]), st.sampled_from([1.0, 2.0**26])
)
def test_peeling_gives_the_same_classes_and_sympys_smith_form(code, m, largest_value):
    with always_peeling() as patch:
        patch.setattr(substitution, "_LARGEST_TRIAL_VALUE", largest_value)
        patch.setattr(substitution, "_BATCH_BYTES", 8)
        peeled = SolutionSpace(code, m, pairing="adjacent")
        basis = peeled.classes.basis()
        form = peeled.smith()
    assert np.array_equal(basis, SolutionSpace(code, m, pairing="adjacent").classes.basis())
    factors = sympy_diagonal(peeled.matrix.toarray())
    assert form.rank == len(factors)
    assert form.torsion == tuple(factor for factor in factors if factor > 1)


def test_a_peeled_space_keeps_its_torsion_and_its_samples_when_pickled():
    with always_peeling():
        space = SolutionSpace(load_code("qc136"), 8)
        assert space.smith().torsion == (2,) * 7 + (34,)
    sample = space.classes.sample(seed=0)
    assert sample in space.classes
    assert pickle.loads(pickle.dumps(space)).classes.sample(seed=0) == sample


def test_pivots_that_grow_too_large_go_to_the_core():
    matrix, triangle = fibonacci_system(150)
    elimination = eliminate_triangle(matrix, triangle, None, most_side=50)
    assert elimination.core_side > 1
    modulus = 2**127 - 1
    basis = Kernel(matrix, modulus, elimination=elimination).basis()
    assert np.array_equal(basis, Kernel(matrix, modulus).basis())


def test_an_overflow_that_the_trial_misses_is_noticed(monkeypatch):
    monkeypatch.setattr(substitution, "_LARGEST_TRIAL_VALUE", np.inf)
    assert eliminate_triangle(*fibonacci_system(40), None, most_side=1) is not None
    assert eliminate_triangle(*fibonacci_system(50), None, most_side=1) is None


@pytest.mark.parametrize("modulus", [42, 127, 10_922, 2**15 - 1, 2**31 - 1, 2**61])
def test_modulo_n_every_pivot_is_kept_and_no_type_overflows(modulus):
    matrix, triangle = fibonacci_system(150)
    elimination = eliminate_triangle(matrix, triangle, modulus, most_side=1)
    basis = Kernel(matrix, modulus, elimination=elimination).basis()
    assert np.array_equal(basis, Kernel(matrix, modulus).basis())


def test_the_rounds_take_over_if_peeling_gives_up():
    assert eliminate_triangle(*fibonacci_system(150), None, most_side=1) is None
    with always_peeling() as patch:
        patch.setattr(reduction, "eliminate_triangle", lambda *arguments, **options: None)
        assert SolutionSpace(load_code("qc136"), 8).classes.orders == (17,) + (255,) * 6


@given(css_codes() | st.just(NO_EXTENSION), st.sampled_from([3, 5, 9, 257, 3**40, 3**70]))
def test_peeling_carries_the_right_side_of_an_odd_field(code, q):
    by_rounds = SolutionSpace(code, q=q, pairing="adjacent")
    with always_peeling():
        peeled = SolutionSpace(code, q=q, pairing="adjacent")
        proof = peeled.certificate
    assert peeled.size == by_rounds.size
    if proof is None:
        assert peeled.sample_exponents(1, seed=0)[0] in by_rounds
    else:
        assert_refutes(proof, peeled)
