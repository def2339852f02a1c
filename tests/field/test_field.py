import math

import galois
import numpy as np
import pytest
from flint import fmpz
from sympy import isprime

from snfcss import Field, InputError, LimitError
from tests.oracles import flint_elements


def prime_factors(number):
    """FLINT finds them far sooner than SymPy, which only has to check them."""
    factors = {int(prime): int(exponent) for prime, exponent in fmpz(number).factor()}
    assert math.prod(prime**exponent for prime, exponent in factors.items()) == number
    assert all(map(isprime, factors))
    return list(factors)


def powers_of_x(polynomial, m):
    """The set of x^1, …, x^(2^m − 1) modulo a polynomial of degree m."""
    powers = set()
    power = 1
    for _ in range(2**m - 1):
        power <<= 1
        if power >= 2**m:
            power ^= polynomial
        powers.add(power)
    return powers


@pytest.mark.parametrize("m", range(1, 129))
def test_the_default_is_conways_polynomial_wherever_galois_knows_one(m):
    polynomial = Field(m).polynomial
    try:
        assert polynomial == int(galois.conway_poly(2, m))
    except LookupError:
        (x,) = flint_elements(polynomial, [0b10])
        order = 2**m - 1
        assert x**order == 1
        assert all(x ** (order // prime) != 1 for prime in prime_factors(order))


@pytest.mark.parametrize("m", range(1, 9))
def test_exactly_the_polynomials_whose_root_generates_the_field_are_accepted(m):
    for polynomial in range(2**m, 2 ** (m + 1)):
        if powers_of_x(polynomial, m) == set(range(1, 2**m)):
            assert Field(m, polynomial).polynomial == polynomial
        else:
            with pytest.raises(InputError, match="not primitive"):
                Field(m, polynomial)


def test_the_polynomial_of_degree_93_never_changes():
    assert Field(93).polynomial == 2**93 + 2**2 + 1


@pytest.mark.parametrize("spelling", [285, np.int16(285), "0x11D", "1 + x^2+x**3 + X^4 + x^8"])
def test_a_polynomial_may_be_spelled_in_several_ways(spelling):
    assert Field(np.uint8(8), spelling) == Field(8)


@pytest.mark.parametrize(("m", "polynomial"), [(129, "x^129+x^5+1"), (521, "x^521+x^32+1")])
def test_a_users_polynomial_serves_beyond_the_defaults(m, polynomial):
    with pytest.raises(LimitError, match="give a primitive one"):
        Field(m)
    assert Field(m, polynomial).order == 2**m


@pytest.mark.parametrize(
    ("m", "polynomial", "message"),
    [
        (0, None, "m must be at least 1, not 0"),
        (8.0, None, "m must be an integer"),
        (10**9, None, "fields are built up to m = 1024"),
        (8, 283, "not primitive: x has order 51"),
        (8, 257, "not primitive: it is reducible"),
        (8, 19, "has degree 4, but m is 8"),
        (8, "x^8+x+x+1", "cannot read the polynomial"),
        (8, -285, "must be at least 1"),
        (1023, "x^1023+x^7+1", "too hard to factor"),
    ],
)
def test_a_bad_field_is_refused_with_the_cause(m, polynomial, message):
    with pytest.raises(InputError, match=message):
        Field(m, polynomial)
