"""Whole numbers in text, however they are spelled, read without rounding."""

import re
from decimal import Decimal
from functools import lru_cache

_LONGEST = 400  # The exponents of the largest field have 309 digits.
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})?")


def whole_number(token: str) -> int | None:
    """Return the integer that a token spells, if it spells one.

    >>> [whole_number(token) for token in ("12", "1.200e+01", "12,0", "1.5", "x")]
    [12, 12, 12, None, None]
    """
    if len(token) > _LONGEST:
        return None
    if token.isascii() and token.isdigit():
        return int(token)
    if not _NUMBER.fullmatch(token):
        return None
    number = Decimal(token.replace(",", "."))
    return int(number) if number == int(number) else None


@lru_cache(maxsize=256)
def bit(token: str) -> int | None:
    """Return 0 or 1 if a token spells it. "01" does not: it may be two bits."""
    if token.lower() in ("false", "true"):
        return int(token.lower() == "true")
    number = None if re.match("0[0-9]", token) else whole_number(token)
    return number if number in (0, 1) else None
