"""The products on BLAS, and the elimination modulo n that is built on them."""

from functools import cache

import numpy as np
import pytest

from snfcss import kernel_mod
from snfcss.algebra import blas
from snfcss.algebra.gauss_jordan import _narrowest_dtype
from tests import oracles

# On both sides of each change of type, and of each change in the number of limbs.
BITS = [1, 2, 8, 9, 12, 13, 15, 16, 20, 21, 26, 27, 31, 32, 42, 43, 52, 53, 61, 62, 130]
DIAGONAL = [1] * 98 + [3, 9, 9 * 35, 9 * 35 * 17 * 641, 9 * 35 * 17 * 641 * 6700417]


def nearly_largest_residues(rng, shape, modulus):
    """Python ints, each of which is −1 or −2 modulo n."""
    choices = np.array([-1 % modulus, -2 % modulus], dtype=object)
    return choices[rng.integers(2, size=shape)]


def irregular_residues(rng, length, modulus):
    """Python ints with irregular limbs: −1 or −2, times a power of a large odd number."""
    powers = [0x9E3779B97F4A7C15**exponent for exponent in (1, 2, 3)]
    choices = [factor * power % modulus for factor in (-1, -2) for power in powers]
    return rng.choice(np.array(choices, dtype=object), length)


@pytest.mark.parametrize("terms", [1, 2, 127, 261, 1023, 40_000])
def test_products_are_pythons_even_where_every_entry_is_nearly_largest(terms, monkeypatch):
    monkeypatch.setattr(blas, "_TILE_ROWS", 1)
    monkeypatch.setattr(blas, "_TILE_COLUMNS", 1)
    rng = np.random.default_rng(terms)
    bit_counts = BITS if terms < 10_000 else BITS[::5]
    for modulus in (2**bits + offset for bits in bit_counts for offset in (-1, 0)):
        target = nearly_largest_residues(rng, (2, 2), modulus)
        left = nearly_largest_residues(rng, (2, terms), modulus)
        left[1] = irregular_residues(rng, terms, modulus)
        right = nearly_largest_residues(rng, (terms, 2), modulus)
        expected = (target - left @ right) % modulus

        dtype = _narrowest_dtype(modulus)
        result = target.astype(dtype)
        blas.subtract_product(result, left.astype(dtype), right.astype(dtype), modulus)
        assert result.tolist() == expected.tolist()


@cache
def planted_matrix():
    """Its invariant factors are twice `DIAGONAL`, so it has no ±1 and is all core."""
    return oracles.matrix_with_smith_form(DIAGONAL, (112, 106), seed=3) * 2


@pytest.mark.parametrize(
    "modulus", [63, 255, 4095, 2**15, 2**20 - 1, 2**31 - 1, 3**38, 2**64 - 1, 3**41, 2**132 - 1]
)
def test_a_core_of_many_panels_shows_its_planted_torsion(modulus):
    kernel = kernel_mod(planted_matrix(), modulus)
    assert kernel.orders == oracles.kernel_orders([2 * d for d in DIAGONAL], 106, modulus)
    samples = kernel.sample(3, seed=0).astype(object)
    assert samples.any()
    assert not (planted_matrix() @ samples.T % modulus).any()


def test_samples_are_the_same_from_the_generators_as_by_back_substitution(monkeypatch):
    kernel = kernel_mod(planted_matrix(), 4095)
    from_generators = kernel.sample(100, seed=1)
    monkeypatch.setattr("snfcss.algebra.kernel._MAX_GENERATORS_FOR_SAMPLING", 0)
    assert np.array_equal(kernel.sample(100, seed=1), from_generators)
