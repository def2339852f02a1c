"""The public description of GF(2^m), and the names by which messages refer to it."""

from dataclasses import dataclass

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss.errors import LimitError
from snfcss.field.polynomials import default_polynomial, parse_polynomial, prove_primitive

# Readers know the powers of two up to 65536 by sight.
_LARGEST_M_WRITTEN_IN_FULL = 16


@dataclass(frozen=True, init=False)
class Field:
    """The finite field GF(2^m), together with a primitive element α.

    The field is GF(2)[x] / (polynomial), and α is x. The polynomial is always proved primitive, so
    every nonzero element is α^e for exactly one exponent e in [0, 2^m − 1). An extension is given
    by such exponents (Kasai, arXiv:2510.25583).

    Elements and polynomials are written as integers, in which bit t is the coefficient of x^t.
    A `Field` only names the field, and has no arithmetic of its own. It is immutable and hashable,
    and two are equal when their polynomials are.

    Args:
        m: The degree over GF(2). It is from 1 to 128, or to 1,024 if you give the polynomial.
        polynomial: A primitive polynomial of degree m, either as an integer or as text such as
            "285", "0x11d", "0b100011101" or "x^8 + x^4 + x^3 + x^2 + 1". The default is the Conway
            polynomial or, for the 15 degrees where FLINT lists none, the smallest primitive
            polynomial. It is the same in every release.

    Attributes:
        m: The degree over GF(2).
        polynomial: The primitive polynomial, as an integer.

    Raises:
        InputError: If m is not a positive integer, or if the polynomial cannot be read, has another
            degree or is not primitive.
        LimitError: If m is too large, or if 2^m − 1 is too hard to factor, which the proof needs.

    Examples:
        >>> import snfcss
        >>> field = snfcss.Field(8)
        >>> field
        Field(m=8, polynomial=285)
        >>> print(field)
        GF(256)
        >>> snfcss.Field(6, "x^6 + x + 1").polynomial
        67

        The polynomial of AES is irreducible, but x does not generate its field:

        >>> snfcss.Field(8, 0x11B)  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        snfcss.errors.InputError: the polynomial 283 = ... is not primitive: x has order 51, ...
    """

    m: int
    polynomial: int

    def __init__(self, m: int, polynomial: int | str | None = None) -> None:
        m = checked_integer(m, "m", least=1)
        if m > limits.LARGEST_FIELD_M:
            raise LimitError(
                f"fields are built up to m = {limits.LARGEST_FIELD_M}, not {quote_for_message(m)}; "
                "`snfcss analyze` and SolutionSpace.orders need no field"
            )
        polynomial = default_polynomial(m) if polynomial is None else parse_polynomial(polynomial)
        prove_primitive(polynomial, m)
        object.__setattr__(self, "m", m)
        object.__setattr__(self, "polynomial", polynomial)

    @property
    def order(self) -> int:
        """The number of elements, q = 2^m. Exponents of α are taken modulo q − 1."""
        return 1 << self.m

    def __str__(self) -> str:
        return field_name(self.m)


def field_size_text(m: int) -> str:
    """Write q in full while it is easy to read, and else as a power."""
    return str(2**m) if m <= _LARGEST_M_WRITTEN_IN_FULL else f"2^{m}"


def field_name(m: int) -> str:
    """Return a name such as GF(256) or GF(2^64)."""
    return f"GF({field_size_text(m)})"
