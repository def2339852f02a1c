import random

import pytest

from snfcss import Field
from snfcss.field.logarithms import logarithm
from tests.oracles import flint_elements


@pytest.mark.parametrize("m", [1, 2, 8, 16, 17, 18, 31, 36, 62, 64, 72])
def test_alpha_to_the_logarithm_is_the_element(m):
    polynomial = Field(m).polynomial
    rng = random.Random(m)
    for pattern in (1, 2**m - 1, rng.randrange(1, 2**m)):
        alpha, element = flint_elements(polynomial, [2, pattern])
        exponent = logarithm(Field(m), pattern)
        assert 0 <= exponent < 2**m - 1
        assert alpha**exponent == element


def test_a_hopeless_logarithm_is_declined():
    assert logarithm(Field(127), 12345) is None
