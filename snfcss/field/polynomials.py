"""Primitive polynomials over GF(2), written as integers: bit t is the coefficient of x^t."""

import re
from functools import cache

from flint import fmpz, fmpz_poly, fq_default_ctx, nmod_poly

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError, LimitError

# The degrees up to 128 that FLINT's table of Conway polynomials lacks. They are listed here, so
# that the default field stays the same if that table grows.
_NO_CONWAY = frozenset({93, 94, 99, 104, 105, 106, 111, 112, 116, 117, 118, 122, 123, 124, 128})

_QUICK_FACTORING_BITS = 170
_QUICK_PRIMALITY_BITS = 700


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
    if m in _NO_CONWAY:
        return next(p for p in range(2**m + 1, 2 ** (m + 1), 2) if _flaw(p) is None)
    conway = fq_default_ctx(2, m, fq_type="FQ_NMOD").modulus()
    return sum(int(bit) << t for t, bit in enumerate(conway.coeffs()))


def is_conway_known(m: int) -> bool:
    """Whether the default polynomial is Conway's."""
    return m <= limits.LARGEST_DEFAULT_FIELD_M and m not in _NO_CONWAY


def parse_polynomial(polynomial: int | str) -> int:
    """Return the integer for a polynomial given as one, or as text.

    >>> [parse_polynomial(p) for p in (19, "19", "0x13", "x^4 + x + 1")]
    [19, 19, 19, 19]
    """
    if not isinstance(polynomial, str):
        return checked_integer(polynomial, "the polynomial", least=1)
    text = "".join(polynomial.split()).lower().replace("**", "^")
    if re.fullmatch(r"[1-9][0-9]{0,999}|0x[0-9a-f]+|0b[01]+", text):
        return parse_polynomial(int(text, 0))
    terms = [{"1": "x^0", "x": "x^1"}.get(term, term) for term in text.split("+")]
    if all(re.fullmatch(r"x\^[0-9]{1,5}", term) for term in terms):
        powers = {int(term[2:]) for term in terms}
        if len(powers) == len(terms):
            return sum(1 << power for power in powers)
    raise InputError(
        f"cannot read the polynomial {quote_for_message(polynomial)}; "
        "write it like 285, 0x11d or x^8+x^4+x^3+x^2+1, with each power once"
    )


def polynomial_text(polynomial: int) -> str:
    """Write a polynomial out.

    >>> polynomial_text(19)
    'x^4 + x + 1'
    """
    powers = [t for t in reversed(range(polynomial.bit_length())) if polynomial >> t & 1]
    return " + ".join({0: "1", 1: "x"}.get(t, f"x^{t}") for t in powers)


def coefficients(polynomial: int) -> list[int]:
    """Return the coefficients, constant first."""
    return [polynomial >> t & 1 for t in range(polynomial.bit_length())]


@cache
def prove_primitive(polynomial: int, m: int) -> None:
    """Prove that x has order 2^m − 1 modulo the polynomial, or raise."""
    degree = polynomial.bit_length() - 1
    spellings = [str(polynomial)] if degree <= 64 else []
    spellings += [polynomial_text(polynomial)] if polynomial.bit_count() <= 12 else []
    name = f"the polynomial {' = '.join(spellings)}".strip()
    if degree != m:
        raise InputError(f"{name} has degree {degree}, but m is {m}")
    if flaw := _flaw(polynomial):
        way_out = ""
        if m <= limits.LARGEST_DEFAULT_FIELD_M:
            way_out = f"; the default for m = {m} is {default_polynomial(m)}"
        raise InputError(f"{name} is not primitive: {flaw}{way_out}")


def is_primitive(polynomial: int) -> bool:
    """Whether x has order 2^m − 1 modulo a polynomial of degree m."""
    return _flaw(polynomial) is None


def _flaw(polynomial: int) -> str | None:
    """Say why a polynomial is not primitive, if it is not."""
    m = polynomial.bit_length() - 1
    modulus = nmod_poly(coefficients(polynomial), 2)
    if [multiplicity for _, multiplicity in modulus.factor()[1]] != [1]:
        return "it is reducible"
    if not polynomial & 1:
        return "its root is 0"
    order = 2**m - 1
    x = nmod_poly([0, 1], 2)
    for prime in primes_of_group_order(m):
        while order % prime == 0 and x.pow_mod(order // prime, modulus).is_one():
            order //= prime
    return None if order == 2**m - 1 else f"x has order {quote_for_message(order)}, not 2^{m} − 1"


@cache
def primes_of_group_order(m: int) -> frozenset[int]:
    """Factor 2^m − 1 into proved primes, one cyclotomic part at a time, if that is quick."""
    primes: set[int] = set()
    parts = [fmpz_poly.cyclotomic(d)(fmpz(2)) for d in range(m, 1, -1) if m % d == 0]
    for piece in [piece for part in parts for piece, _ in part.factor_smooth(24)]:
        if piece.bit_length() <= _QUICK_FACTORING_BITS:
            factors = [factor for factor, _ in piece.factor()]
        else:
            factors = [piece]
        if not all(f.bit_length() <= _QUICK_PRIMALITY_BITS and f.is_prime() for f in factors):
            raise LimitError(
                f"cannot prove a polynomial of degree {m} primitive, as 2^{m} − 1 is too hard "
                f"to factor; every m up to {limits.LARGEST_DEFAULT_FIELD_M} works"
            )
        primes.update(int(factor) for factor in factors)
    return frozenset(primes)
