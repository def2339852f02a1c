"""How a polynomial over GF(p) is written: as an integer, and as text.

The digit t of the integer in base p is the coefficient of x^t, as in galois.
"""

import math
import re
from collections.abc import Iterable
from typing import Any

from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError

_INTEGER_LITERAL = re.compile(
    r"""
      [1-9][0-9]{0,999}  # Decimal. Python refuses to convert a very long one.
    | 0x[0-9a-f]+
    | 0b[01]+
    """,
    re.VERBOSE,
)
# The bound on the digits keeps a damaged exponent from filling the memory.
_TERM = re.compile(
    r"""
    (?P<sign> [+-] )
    (?: (?P<constant> [0-9]{1,9} )
      | (?: (?P<factor> [0-9]{1,9} ) \*? )? x (?: \^ (?P<exponent> [0-9]{1,5} ) )?
    )
    """,
    re.VERBOSE,
)


def degree(polynomial: int, characteristic: int) -> int:
    """Return the highest power of x in a nonzero polynomial."""
    highest = max(0, int(math.log(polynomial, characteristic)) - 1)  # Rounding cannot overshoot.
    while characteristic ** (highest + 1) <= polynomial:
        highest += 1
    return highest


def coefficients(polynomial: int, characteristic: int) -> list[int]:
    """Return the coefficients, constant first."""
    digits = []
    while polynomial:
        polynomial, digit = divmod(polynomial, characteristic)
        digits.append(digit)
    return digits


def from_coefficients(digits: Iterable[Any], characteristic: int) -> int:
    """Undo `coefficients`. The digits may be FLINT's residues."""
    return int(sum(int(digit) * characteristic**place for place, digit in enumerate(digits)))


def polynomial_text(polynomial: int, characteristic: int, *, times: str = "") -> str:
    """Write a polynomial as a sum of powers of x, with `times` after each factor.

    >>> polynomial_text(19, 2), polynomial_text(17, 3)
    ('x^4 + x + 1', 'x^2 + 2x + 2')
    """
    terms = []
    for exponent, coefficient in enumerate(coefficients(polynomial, characteristic)):
        if coefficient == 0:
            continue
        factor = "" if coefficient == 1 else f"{coefficient}{times}"
        power = "x" if exponent == 1 else f"x^{exponent}"
        terms.append(factor + power if exponent else str(coefficient))
    return " + ".join(reversed(terms))


def parse_polynomial(polynomial: int | str, characteristic: int) -> int:
    """Return the integer for a polynomial given as one, or as text.

    >>> [parse_polynomial(spelling, 2) for spelling in (19, "19", "0x13", "x^4 + x + 1")]
    [19, 19, 19, 19]
    >>> [parse_polynomial(spelling, 3) for spelling in ("x^2 + 2x + 2", "x^2 - x - 1")]
    [17, 17]
    """
    if not isinstance(polynomial, str):
        return checked_integer(polynomial, "the polynomial", least=1)
    text = "".join(polynomial.split()).lower().replace("**", "^").replace("−", "-")
    if _INTEGER_LITERAL.fullmatch(text):
        return parse_polynomial(int(text, base=0), characteristic)

    signed_terms = re.split("(?=[+-])", text if text.startswith("-") else f"+{text}")[1:]
    terms = dict(filter(None, (_parse_term(term, characteristic) for term in signed_terms)))
    if len(terms) < len(signed_terms):
        if characteristic == 2:
            advice = "285, 0x11d or x^8+x^4+x^3+x^2+1, with each power once"
        else:
            advice = f"x^2+2x+2, with each power once and each factor below {characteristic}"
        raise InputError(
            f"cannot read the polynomial {quote_for_message(polynomial)}; write it like {advice}"
        )
    return int(sum(factor * characteristic**exponent for exponent, factor in terms.items()))


def _parse_term(term: str, characteristic: int) -> tuple[int, int] | None:
    """Return the exponent and the coefficient of a term such as +1 or −2x^8, if it is one."""
    match = _TERM.fullmatch(term)
    if match is None:
        return None
    coefficient = int(match["sign"] + (match["constant"] or match["factor"] or "1"))
    if not 0 < abs(coefficient) < characteristic:
        return None
    exponent = 0 if match["constant"] else int(match["exponent"] or 1)
    return exponent, coefficient % characteristic
