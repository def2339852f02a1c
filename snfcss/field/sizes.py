"""The size q = p^m of a finite field. It is all that the congruences need to know of one."""

from typing import NamedTuple

from flint import fmpz

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError, LimitError

DEFAULT_M = 8

# Readers know the prime powers up to here by sight.
_LARGEST_ORDER_WRITTEN_IN_FULL = 2**16


class FieldSize(NamedTuple):
    """The prime power q = p^m.

    Attributes:
        characteristic: The prime p.
        m: The degree over GF(p).

    >>> print(FieldSize(3, 2), FieldSize(2, 64))
    GF(9) GF(2^64)
    """

    characteristic: int
    m: int

    @property
    def order(self) -> int:
        """The number of elements, q."""
        return int(self.characteristic**self.m)

    @property
    def modulus(self) -> int:
        """The modulus of the exponents, q − 1."""
        return self.order - 1

    @property
    def is_odd(self) -> bool:
        """Whether −1 differs from 1. The binary code is then no extension of itself."""
        return self.characteristic != 2

    @property
    def order_text(self) -> str:
        """The order: in full while it is easy to read, and else as a power."""
        if self.m == 1 or self.order <= _LARGEST_ORDER_WRITTEN_IN_FULL:
            return str(self.order)
        return f"{self.characteristic}^{self.m}"

    @property
    def setting_text(self) -> str:
        """How messages name the choice of this size: "m = 8" or "q = 9"."""
        return f"q = {self.order_text}" if self.is_odd else f"m = {self.m}"

    def __str__(self) -> str:
        return f"GF({self.order_text})"


BINARY = FieldSize(2, 1)


def checked_size(m: int | None, q: int | None) -> FieldSize:
    """Return the size that a caller's m or q names. With neither, it is the default."""
    refuse_both_m_and_q(m, q)
    if q is not None:
        return size_of_order(checked_integer(q, "q"))
    return FieldSize(2, DEFAULT_M if m is None else checked_integer(m, "m", least=1))


def refuse_both_m_and_q(m: object, q: object) -> None:
    """Raise an `InputError` if a caller has named the field in both ways."""
    if m is not None and q is not None:
        raise InputError("give m for GF(2^m) or q for GF(q), but not both")


def size_of_order(order: int) -> FieldSize:
    """Write the order of a field as a power of a proved prime, or say that there is no such field.

    >>> size_of_order(81)
    FieldSize(characteristic=3, m=4)
    """
    if order >= 2 and order.bit_count() == 1:
        return FieldSize(2, order.bit_length() - 1)
    if order > 0 and order % 2 == 1:
        if order.bit_length() > limits.MOST_BITS_OF_ODD_Q:
            raise LimitError(
                f"q is {quote_for_message(order)}; an odd q must be below "
                f"2^{limits.MOST_BITS_OF_ODD_Q}"
            )
        for m in range(order.bit_length(), 0, -1):
            root = fmpz(order).root(m)
            if root**m == order and root.is_prime():
                return FieldSize(int(root), m)
    raise InputError(
        f"no field has {quote_for_message(order)} elements; q must be a prime power, "
        "such as 2, 3, 4, 5, 7, 8 or 9"
    )


def exponent_of_minus_one(modulus: int) -> int:
    """Return the e with α^e = −1, where α has this order. An odd order means characteristic 2.

    >>> exponent_of_minus_one(8), exponent_of_minus_one(7)
    (4, 0)
    """
    return modulus // 2 if modulus % 2 == 0 else 0
