"""Primitive polynomials: how they are chosen, and proved primitive.

One of degree m over GF(p) is primitive if it is irreducible and x has order q − 1 = p^m − 1 modulo
it. That order always divides q − 1, so the proof needs the prime factors of q − 1, and finding
those is the hard part.
"""

from functools import cache

from flint import fmpz, fmpz_poly, fq_default_ctx, nmod_poly

from snfcss._util import limits
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError, LimitError
from snfcss.field.polynomials import coefficients, degree, from_coefficients, polynomial_text
from snfcss.field.sizes import FieldSize

# The degrees up to 128 that FLINT's table of Conway polynomials over GF(2) lacks. They are listed
# here, so that the default field stays the same if that table grows.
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


@cache
def default_polynomial(size: FieldSize) -> int:
    """Return the Conway polynomial or, where none is known, the smallest primitive polynomial.

    >>> default_polynomial(FieldSize(2, 8)), default_polynomial(FieldSize(3, 2))
    (285, 17)
    """
    characteristic, m = size
    if m > limits.LARGEST_DEFAULT_FIELD_M:
        raise LimitError(
            f"{size} has no built-in polynomial, as m is above "
            f"{limits.LARGEST_DEFAULT_FIELD_M}; give a primitive one (polynomial=, --polynomial)"
        )
    if m == 1:
        # Conway's is x − g, for the least primitive root g. FLINT defines a prime field by x.
        candidates = range(2 * characteristic - 1, characteristic, -1)
    elif not is_conway_known(size):
        candidates = range(2**m + 1, 2 ** (m + 1), 2)
    else:
        conway = fq_default_ctx(characteristic, m, fq_type="FQ_NMOD").modulus()
        return from_coefficients(conway.coeffs(), characteristic)
    return next(candidate for candidate in candidates if is_primitive(candidate, size))


def is_conway_known(size: FieldSize) -> bool:
    """Whether the default polynomial is Conway's. It is for every odd field within our limit."""
    m = size.m
    return m <= limits.LARGEST_DEFAULT_FIELD_M and m not in _DEGREES_WITHOUT_CONWAY_POLYNOMIAL


def is_primitive(polynomial: int, size: FieldSize) -> bool:
    """Whether x has order q − 1 modulo a monic polynomial of degree m."""
    return _why_not_primitive(polynomial, size) is None


@cache
def prove_primitive(polynomial: int, size: FieldSize) -> None:
    """Raise an `InputError` that gives the cause, unless this is primitive and of degree m."""
    name = _name_in_message(polynomial, size.characteristic)
    found_degree = degree(polynomial, size.characteristic)
    if found_degree != size.m:
        expected = f"{size} needs degree {size.m}" if size.is_odd else f"m is {size.m}"
        raise InputError(f"{name} has degree {found_degree}, but {expected}")
    cause = _why_not_primitive(polynomial, size)
    if cause is None:
        return
    message = f"{name} is not primitive: {cause}"
    if size.m <= limits.LARGEST_DEFAULT_FIELD_M:
        message += f"; the default for {size.setting_text} is {default_polynomial(size)}"
    raise InputError(message)


def _name_in_message(polynomial: int, characteristic: int) -> str:
    """Return a phrase such as "the polynomial 7 = x^2 + x + 1", less whatever is too long."""
    found_degree = degree(polynomial, characteristic)
    spellings = []
    if found_degree <= _LARGEST_QUOTED_DEGREE:
        spellings.append(str(polynomial))
    if found_degree <= limits.LARGEST_FIELD_M:
        text = polynomial_text(polynomial, characteristic)
        if text.count("+") < _MOST_QUOTED_TERMS:
            spellings.append(text)
    return f"the polynomial {' = '.join(spellings)}".strip()


def _why_not_primitive(polynomial: int, size: FieldSize) -> str | None:
    """Return the reason as a phrase for a message, or None if the polynomial is primitive."""
    characteristic, m = size
    modulus = nmod_poly(coefficients(polynomial, characteristic), characteristic)
    leading_coefficient, factors = modulus.factor()
    if int(leading_coefficient) != 1:
        return "its leading coefficient is not 1"
    if [multiplicity for _, multiplicity in factors] != [1]:
        return "it is reducible"
    if polynomial % characteristic == 0:
        return "its root is 0"
    order = _order_of_x(modulus, size)
    if order != size.modulus:
        expected = size.modulus if size.is_odd else f"2^{m} − 1"
        return f"x has order {quote_for_message(order)}, not {expected}"
    return None


def _order_of_x(modulus: nmod_poly, size: FieldSize) -> int:
    """Return the multiplicative order of x modulo an irreducible polynomial of degree m."""
    x = nmod_poly([0, 1], size.characteristic) % modulus
    order = size.modulus
    for prime in primes_of_group_order(size):
        while order % prime == 0 and x.pow_mod(order // prime, modulus).is_one():
            order //= prime
    return order


@cache
def primes_of_group_order(size: FieldSize) -> frozenset[int]:
    """Return the proved prime factors of q − 1, or raise a `LimitError` if that would be slow."""
    primes: set[int] = set()
    for part in _easy_factors_of_group_order(size):
        if part.bit_length() <= _QUICK_FACTORING_BITS:
            factors = [factor for factor, _ in part.factor()]
        else:
            factors = [part]  # It may happen to be prime.
        if not all(map(_is_quickly_proved_prime, factors)):
            raise LimitError(
                f"cannot prove a polynomial of degree {size.m} primitive, as 2^{size.m} − 1 is too "
                f"hard to factor; every m up to {limits.LARGEST_DEFAULT_FIELD_M} works"
            )
        primes.update(int(factor) for factor in factors)
    return frozenset(primes)


def _easy_factors_of_group_order(size: FieldSize) -> list[fmpz]:
    """Split p^m − 1 as far as is cheap. Some of the factors may be composite.

    It is the product of the cyclotomic values Φ_d(p), over the divisors d of m. Each of those
    is then parted from its small primes.
    """
    characteristic, m = size
    divisors = [divisor for divisor in range(m, 0, -1) if m % divisor == 0]
    factors = []
    for divisor in divisors:
        cyclotomic_value = fmpz_poly.cyclotomic(divisor)(fmpz(characteristic))
        factors += [factor for factor, _ in cyclotomic_value.factor_smooth(_SMALL_PRIME_BITS)]
    return factors


def _is_quickly_proved_prime(number: fmpz) -> bool:
    return number.bit_length() <= _QUICK_PRIMALITY_BITS and bool(number.is_prime())
