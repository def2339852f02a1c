"""Primitive polynomials over GF(2): how they are written, chosen and proved primitive.

A polynomial is an integer, in which bit t is the coefficient of x^t. One of degree m is primitive
if it is irreducible and x has order 2^m − 1 modulo it. That order always divides 2^m − 1, so the
proof needs the prime factors of 2^m − 1, and finding those is the hard part.
"""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

from flint import fmpz, fmpz_poly, fq_default_ctx, nmod_poly

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError, LimitError

# The degrees up to 128 that FLINT's table of Conway polynomials lacks. They are listed here, so
# that the default field stays the same if that table grows.
_DEGREES_WITHOUT_CONWAY_POLYNOMIAL = frozenset(
    {93, 94, 99, 104, 105, 106, 111, 112, 116, 117, 118, 122, 123, 124, 128}
)

# FLINT cannot be interrupted, so it is given only work that ends soon: to look for prime factors
# of the first size, to factor a number of the second, and to prove one of the third prime.
_SMALL_PRIME_BITS = 24
_QUICK_FACTORING_BITS = 170
_QUICK_PRIMALITY_BITS = 700

# Past these, the integer or the sum of powers is too long to quote in a message.
_LARGEST_QUOTED_DEGREE = 64
_MOST_QUOTED_TERMS = 12

_INTEGER_LITERAL = re.compile(
    r"""
      [1-9][0-9]{0,999}  # Decimal. Python refuses to convert a very long one.
    | 0x[0-9a-f]+
    | 0b[01]+
    """,
    re.VERBOSE,
)
# The bound on the digits keeps a damaged exponent from filling the memory.
_POWER_OF_X = re.compile(r"x\^(?P<exponent>[0-9]{1,5})")
_SHORT_TERMS = {0: "1", 1: "x"}
_EXPONENTS_OF_SHORT_TERMS = {term: exponent for exponent, term in _SHORT_TERMS.items()}


def degree(polynomial: int) -> int:
    """Return the highest power of x in a nonzero polynomial."""
    return polynomial.bit_length() - 1


def coefficients(polynomial: int) -> list[int]:
    """Return the coefficients, constant first."""
    return [(polynomial >> exponent) & 1 for exponent in range(polynomial.bit_length())]


def from_coefficients(bits: Iterable[Any]) -> int:
    """Undo `coefficients`. The bits may be FLINT's residues."""
    return sum(int(bit) << exponent for exponent, bit in enumerate(bits))


def polynomial_text(polynomial: int) -> str:
    """Write a polynomial as a sum of powers of x.

    >>> polynomial_text(19)
    'x^4 + x + 1'
    """
    exponents = [exponent for exponent, bit in enumerate(coefficients(polynomial)) if bit]
    terms = [_SHORT_TERMS.get(exponent, f"x^{exponent}") for exponent in reversed(exponents)]
    return " + ".join(terms)


def parse_polynomial(polynomial: int | str) -> int:
    """Return the integer for a polynomial given as one, or as text.

    >>> [parse_polynomial(spelling) for spelling in (19, "19", "0x13", "x^4 + x + 1")]
    [19, 19, 19, 19]
    """
    if not isinstance(polynomial, str):
        return checked_integer(polynomial, "the polynomial", least=1)
    text = "".join(polynomial.split()).lower().replace("**", "^")
    if _INTEGER_LITERAL.fullmatch(text):
        return parse_polynomial(int(text, base=0))
    terms = text.split("+")
    exponents = {exponent for exponent in map(_exponent_of_term, terms) if exponent is not None}
    if len(exponents) < len(terms):
        raise InputError(
            f"cannot read the polynomial {quote_for_message(polynomial)}; "
            "write it like 285, 0x11d or x^8+x^4+x^3+x^2+1, with each power once"
        )
    return sum(1 << exponent for exponent in exponents)


def _exponent_of_term(term: str) -> int | None:
    """Return the exponent of a term such as 1, x or x^8, or None for any other text."""
    if match := _POWER_OF_X.fullmatch(term):
        return int(match["exponent"])
    return _EXPONENTS_OF_SHORT_TERMS.get(term)


@cache
def default_polynomial(m: int) -> int:
    """Return the Conway polynomial or, where none is known, the smallest primitive polynomial.

    >>> default_polynomial(8)
    285
    """
    if m > limits.LARGEST_DEFAULT_FIELD_M:
        raise LimitError(
            f"GF(2^{m}) has no built-in polynomial, as m is above "
            f"{limits.LARGEST_DEFAULT_FIELD_M}; give a primitive one (polynomial=, --polynomial)"
        )
    if m == 1:
        return 0b11  # FLINT defines GF(2) by x, whose root is 0.
    if m in _DEGREES_WITHOUT_CONWAY_POLYNOMIAL:
        with_constant_term = range(2**m + 1, 2 ** (m + 1), 2)
        return next(filter(is_primitive, with_constant_term))
    conway = fq_default_ctx(2, m, fq_type="FQ_NMOD").modulus()
    return from_coefficients(conway.coeffs())


def is_conway_known(m: int) -> bool:
    """Whether the default polynomial is Conway's."""
    return m <= limits.LARGEST_DEFAULT_FIELD_M and m not in _DEGREES_WITHOUT_CONWAY_POLYNOMIAL


def is_primitive(polynomial: int) -> bool:
    """Whether x has order 2^m − 1 modulo a polynomial of degree m."""
    return _why_not_primitive(polynomial) is None


@cache
def prove_primitive(polynomial: int, m: int) -> None:
    """Raise an `InputError` that gives the cause, unless this is primitive and of degree m."""
    name = _name_in_message(polynomial)
    if degree(polynomial) != m:
        raise InputError(f"{name} has degree {degree(polynomial)}, but m is {m}")
    cause = _why_not_primitive(polynomial)
    if cause is None:
        return
    message = f"{name} is not primitive: {cause}"
    if m <= limits.LARGEST_DEFAULT_FIELD_M:
        message += f"; the default for m = {m} is {default_polynomial(m)}"
    raise InputError(message)


def _name_in_message(polynomial: int) -> str:
    """Return a phrase such as "the polynomial 7 = x^2 + x + 1", less whatever is too long."""
    spellings = []
    if degree(polynomial) <= _LARGEST_QUOTED_DEGREE:
        spellings.append(str(polynomial))
    if polynomial.bit_count() <= _MOST_QUOTED_TERMS:
        spellings.append(polynomial_text(polynomial))
    return f"the polynomial {' = '.join(spellings)}".strip()


def _why_not_primitive(polynomial: int) -> str | None:
    """Return the reason as a phrase for a message, or None if the polynomial is primitive."""
    m = degree(polynomial)
    modulus = nmod_poly(coefficients(polynomial), 2)
    _, factors = modulus.factor()
    if [multiplicity for _, multiplicity in factors] != [1]:
        return "it is reducible"
    if not polynomial & 1:
        return "its root is 0"
    order = _order_of_x(modulus, m)
    if order != 2**m - 1:
        return f"x has order {quote_for_message(order)}, not 2^{m} − 1"
    return None


def _order_of_x(modulus: nmod_poly, m: int) -> int:
    """Return the multiplicative order of x modulo an irreducible polynomial of degree m."""
    x = nmod_poly([0, 1], 2)
    order: int = 2**m - 1
    for prime in primes_of_group_order(m):
        while order % prime == 0 and x.pow_mod(order // prime, modulus).is_one():
            order //= prime
    return order


@cache
def primes_of_group_order(m: int) -> frozenset[int]:
    """Return the proved prime factors of 2^m − 1, or raise a `LimitError` if that would be slow."""
    primes: set[int] = set()
    for part in _easy_factors_of_group_order(m):
        if part.bit_length() <= _QUICK_FACTORING_BITS:
            factors = [factor for factor, _ in part.factor()]
        else:
            factors = [part]  # It may happen to be prime.
        if not all(map(_is_quickly_proved_prime, factors)):
            raise LimitError(
                f"cannot prove a polynomial of degree {m} primitive, as 2^{m} − 1 is too hard "
                f"to factor; every m up to {limits.LARGEST_DEFAULT_FIELD_M} works"
            )
        primes.update(int(factor) for factor in factors)
    return frozenset(primes)


def _easy_factors_of_group_order(m: int) -> list[fmpz]:
    """Split 2^m − 1 as far as is cheap. Some of the factors may be composite.

    It is the product of the cyclotomic values Φ_d(2), over the divisors d > 1 of m. Each of those
    is then parted from its small primes.
    """
    divisors = [divisor for divisor in range(m, 1, -1) if m % divisor == 0]
    factors = []
    for divisor in divisors:
        cyclotomic_value = fmpz_poly.cyclotomic(divisor)(fmpz(2))
        factors += [factor for factor, _ in cyclotomic_value.factor_smooth(_SMALL_PRIME_BITS)]
    return factors


def _is_quickly_proved_prime(number: fmpz) -> bool:
    return number.bit_length() <= _QUICK_PRIMALITY_BITS and bool(number.is_prime())
