"""The products on BLAS, and the elimination modulo n that is built on them."""

from functools import cache

import numpy as np
import pytest

from snfcss import kernel_mod
from snfcss.algebra import blas
from snfcss.algebra.gauss_jordan import _narrowest
from tests import oracles

# On both sides of each change of type, and of each change in the number of limbs.
BITS = [1, 2, 8, 9, 12, 13, 15, 16, 20, 21, 26, 27, 31, 32, 42, 43, 52, 53, 61, 62, 130]
DIAGONAL = [1] * 98 + [3, 9, 9 * 35, 9 * 35 * 17 * 641, 9 * 35 * 17 * 641 * 6700417]


@pytest.mark.parametrize("terms", [1, 2, 127, 261, 1023, 40_000])
def test_products_are_pythons_even_where_every_entry_is_nearly_largest(terms, monkeypatch):
    monkeypatch.setattr(blas, "_TILE_ROWS", 1)
    monkeypatch.setattr(blas, "_TILE_COLUMNS", 1)
    rng = np.random.default_rng(terms)
    for modulus in (2**bits + offset for bits in BITS[:: 1 + terms // 9999] for offset in (-1, 0)):
        target, left, right = (
            (-1 - rng.integers(2, size=shape).astype(object)) % modulus
            for shape in [(2, 2), (2, terms), (terms, 2)]
        )
        left[1] = left[1] * 0x9E3779B97F4A7C15 ** rng.integers(1, 4, terms).astype(object) % modulus
        held = [matrix.astype(_narrowest(modulus)) for matrix in (target, left, right)]
        blas.subtract_product(*held, modulus)
        assert held[0].tolist() == ((target - left @ right) % modulus).tolist()


@cache
def planted():
    return oracles.scrambled(DIAGONAL, (112, 106), seed=3) * 2


@pytest.mark.parametrize(
    "modulus", [63, 255, 4095, 2**15, 2**20 - 1, 2**31 - 1, 3**38, 2**64 - 1, 3**41, 2**132 - 1]
)
def test_a_core_of_many_panels_shows_its_planted_torsion(modulus):
    kernel = kernel_mod(planted(), modulus)
    assert kernel.orders == oracles.kernel_orders([2 * d for d in DIAGONAL], 106, modulus)
    samples = kernel.sample(3, seed=0).astype(object)
    assert samples.any()
    assert not (planted() @ samples.T % modulus).any()


def test_samples_are_the_same_from_the_generators_as_by_back_substitution(monkeypatch):
    kernel = kernel_mod(planted(), 4095)
    from_generators = kernel.sample(100, seed=1)
    monkeypatch.setattr("snfcss.algebra.kernel._MOST_GENERATORS", 0)
    assert np.array_equal(kernel.sample(100, seed=1), from_generators)
