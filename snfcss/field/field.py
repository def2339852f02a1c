"""The public description of a finite field."""

from dataclasses import dataclass
from functools import cache

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError, LimitError
from snfcss.field.polynomials import parse_polynomial, polynomial_text
from snfcss.field.primitive import default_polynomial, prove_primitive
from snfcss.field.sizes import FieldSize, checked_size, size_of_order


@dataclass(frozen=True, init=False)
class Field:
    """The finite field GF(q), with q = p^m, together with a primitive element α.

    The field is GF(p)[x] / (polynomial), and α is x. The polynomial is always proved primitive, so
    every nonzero element is α^e for exactly one exponent e in [0, q − 1). An extension is given by
    such exponents (Kasai, arXiv:2510.25583).

    Elements and polynomials are written as integers, whose digit t in base p is the coefficient of
    x^t, as in galois. So an element of a prime field is its own residue, and the polynomial x − g
    makes α the primitive root g. A `Field` only names the field, and has no arithmetic of its own.
    It is immutable and hashable, and two are equal when their orders and polynomials are.

    Args:
        m: For GF(2^m). It is from 1 to 128, or to 1,024 if you give the polynomial.
        polynomial: A primitive polynomial, either as an integer or as text such as "285", "0x11d",
            "x^8 + x^4 + x^3 + x^2 + 1" or "x^2 + 2x + 2". The default is the Conway polynomial or,
            for the 15 fields GF(2^m) where FLINT lists none, the smallest primitive polynomial. It
            is the same in every release.
        characteristic: With m, the prime p for GF(p^m).
        q: The order, in place of m: a power of 2, or an odd prime power below 2^20.

    Attributes:
        m: The degree over GF(p).
        polynomial: The primitive polynomial, as an integer.
        characteristic: The prime p.
        order: The number of elements, q.

    Raises:
        InputError: Unless there is either a positive m or a prime power q, or if the polynomial
            cannot be read, has another degree or is not primitive.
        LimitError: If the field is too large, or q − 1 too hard to factor, which the proof needs.

    Examples:
        >>> import snfcss
        >>> field = snfcss.Field(8)
        >>> field
        Field(m=8, polynomial=285)
        >>> print(field)
        GF(256)
        >>> snfcss.Field(6, "x^6 + x + 1").polynomial
        67
        >>> field = snfcss.Field(q=9)
        >>> field, field.characteristic, field.m
        (Field(q=9, polynomial=17), 3, 2)

        The polynomial of AES is irreducible, but x does not generate its field:

        >>> snfcss.Field(8, 0x11B)  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        snfcss.errors.InputError: the polynomial 283 = ... is not primitive: x has order 51, ...
    """

    m: int
    polynomial: int
    characteristic: int = 2  # A field that the first release pickled has only this default.

    def __init__(
        self,
        m: int | None = None,
        polynomial: int | str | None = None,
        characteristic: int = 2,
        *,
        q: int | None = None,
    ) -> None:
        if m is None and q is None:
            raise InputError("a field needs m for GF(2^m), or q for GF(q)")
        size = checked_size(m, q)
        if checked_integer(characteristic, "the characteristic") != 2:
            size = _with_odd_characteristic(size, int(characteristic), has_q=q is not None)
        check_field_limits(size)
        if polynomial is None:
            polynomial = default_polynomial(size)
        polynomial = parse_polynomial(polynomial, size.characteristic)
        prove_primitive(polynomial, size)
        object.__setattr__(self, "m", size.m)
        object.__setattr__(self, "polynomial", polynomial)
        object.__setattr__(self, "characteristic", size.characteristic)

    @property
    def order(self) -> int:
        """The number of elements, q = p^m. Exponents of α are taken modulo q − 1."""
        return int(self.characteristic**self.m)

    def __repr__(self) -> str:
        size = f"m={self.m}" if self.characteristic == 2 else f"q={self.order}"
        return f"Field({size}, polynomial={self.polynomial})"

    def __str__(self) -> str:
        return str(size_of(self))


def size_of(field: Field) -> FieldSize:
    """Return a field's size, without its polynomial."""
    return FieldSize(field.characteristic, field.m)


@cache
def default_field(size: FieldSize) -> Field:
    """Return the field of this size that has the default polynomial."""
    return Field(q=size.order)


def polynomial_text_of(field: Field) -> str:
    """Write a field's polynomial as a sum of powers of x."""
    return polynomial_text(field.polynomial, field.characteristic)


def require_characteristic_2(field: Field | FieldSize, feature: str) -> None:
    """Refuse an odd field, for a feature that takes a symbol to be m qubits."""
    if field.characteristic != 2:
        raise InputError(
            f"{feature} is only for GF(2^m); a symbol of {field} is not made of qubits"
        )


def _with_odd_characteristic(size: FieldSize, characteristic: int, *, has_q: bool) -> FieldSize:
    if has_q:
        raise InputError("the characteristic goes with m, and not with q")
    if size_of_order(characteristic).m != 1:
        raise InputError(
            f"the characteristic must be prime, not {quote_for_message(characteristic)}"
        )
    m = checked_integer(size.m, "the m of an odd field", most=limits.MOST_BITS_OF_ODD_FIELD)
    return FieldSize(characteristic, m)


def check_field_limits(size: FieldSize) -> None:
    """Refuse a field that is too large to build."""
    if size.is_odd and size.order.bit_length() > limits.MOST_BITS_OF_ODD_FIELD:
        bound = f"2^{limits.MOST_BITS_OF_ODD_FIELD}"
        cause = f"odd fields are built for q below {bound}, not {size.order_text}"
    elif size.m > limits.LARGEST_FIELD_M:
        cause = (
            f"fields are built up to m = {limits.LARGEST_FIELD_M}, not {quote_for_message(size.m)}"
        )
    else:
        return
    raise LimitError(
        f"{cause}; `snfcss analyze` without --complete, and SolutionSpace.orders, need no field"
    )
