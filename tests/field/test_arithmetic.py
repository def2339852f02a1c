import random

import numpy as np
import pytest
from scipy.sparse import csr_array

from snfcss import Field
from snfcss.algebra.residues import residue_dtype
from snfcss.field.arithmetic import arithmetic
from snfcss.field.rank import rank
from tests.oracles import flint_elements, flint_rank

SIZES = pytest.mark.parametrize("m", [1, 2, 8, 9, 16, 17, 31, 61, 62, 63, 64, 65, 93, 128])


def powers(m, exponents):
    field = arithmetic(Field(m).polynomial)
    return field, field.power(np.array(exponents, dtype=residue_dtype(2**m - 1)))


@SIZES
def test_powers_products_and_inverses_are_flints(m):
    rng = random.Random(m)
    exponents = [0, 2**m - 2] + [rng.randrange(2**m - 1) for _ in range(30)]
    field, elements = powers(m, exponents)

    def in_flint(array):
        return flint_elements(field.polynomial, field.integers(array))

    alpha = flint_elements(field.polynomial, [2 if m > 1 else 1])[0]
    expected = [alpha**exponent for exponent in exponents]
    assert in_flint(elements) == expected
    assert in_flint(field.inverse(elements)) == [1 / element for element in expected]
    products = [a * b for a, b in zip(expected, reversed(expected), strict=True)]
    assert in_flint(field.multiply(elements, elements[::-1])) == products


@SIZES
@pytest.mark.parametrize(("shape", "density"), [((60, 70), 0.04), ((9, 60), 0.5), ((30, 8), 0.3)])
def test_the_rank_is_that_of_plain_elimination(m, shape, density):
    rng = np.random.default_rng(m)
    pattern = rng.random(shape) < density
    exponents = rng.integers(min(2**m - 1, 2**60), size=shape)
    pattern[-3:], exponents[-3:] = pattern[:3], (exponents[:3] + 1) % min(2**m - 1, 2**61)
    field, elements = powers(m, exponents[pattern].tolist())
    entries = iter(flint_elements(field.polynomial, field.integers(elements)))
    rows = [{j: next(entries) for j in np.flatnonzero(row)} for row in pattern]
    assert rank(csr_array(pattern), elements, field) == flint_rank(rows) <= shape[0] - 3
