"""GF(2^m) with a proved primitive element."""

from dataclasses import dataclass

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss.errors import LimitError
from snfcss.field.polynomials import default_polynomial, parse_polynomial, prove_primitive


@dataclass(frozen=True, init=False)
class Field:
    """GF(2)[x] / (polynomial), with α = x. Elements are integers: bit t is the coefficient of x^t.

    The polynomial is Conway's unless one is given, and is always proved primitive.

    >>> Field(8)
    Field(m=8, polynomial=285)
    >>> Field(6, "x^6 + x + 1").polynomial
    67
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
        """The number of elements, q = 2^m."""
        return 1 << self.m

    def __str__(self) -> str:
        return field_name(self.m)


def field_size_text(m: int) -> str:
    """Write q in full while it is easy to read, and else as a power."""
    return str(2**m) if m <= 16 else f"2^{m}"


def field_name(m: int) -> str:
    """Return a name such as GF(256) or GF(2^64)."""
    return f"GF({field_size_text(m)})"
