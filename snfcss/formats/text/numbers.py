"""Whole numbers in text, however they are spelled, read without rounding."""

import re
from decimal import Decimal
from functools import lru_cache

# The exponents of the largest field have 309 digits, and very long numbers are slow to convert.
_LONGEST_TOKEN = 400
_DECIMAL_NUMBER = re.compile(
    r"""
    [-+]?
    (?: [0-9]+ [.,]? [0-9]* | \. [0-9]+ )    # 12, 12.0, 12,0 or .5
    (?: [eE] [-+]? [0-9]{1,3} )?             # A longer exponent could ask for a huge integer.
    """,
    re.VERBOSE,
)
_LEADING_ZERO = re.compile("0[0-9]")
_BIT_OF_TRUTH_VALUE = {"false": 0, "true": 1}


def parse_whole_number(token: str) -> int | None:
    """Return the integer that a token spells, or None if it spells none.

    >>> [parse_whole_number(token) for token in ("12", "1.200e+01", "12,0", "1.5", "x")]
    [12, 12, 12, None, None]
    """
    if len(token) > _LONGEST_TOKEN:
        return None
    if token.isascii() and token.isdigit():
        return int(token)
    if not _DECIMAL_NUMBER.fullmatch(token):
        return None
    number = Decimal(token.replace(",", "."))
    return int(number) if number == int(number) else None


@lru_cache(maxsize=256)
def parse_bit(token: str) -> int | None:
    """Return 0 or 1 if a token spells it, and else None. "01" does not: it may be two bits.

    >>> [parse_bit(token) for token in ("1.0", "FALSE", "01", "2")]
    [1, 0, None, None]
    """
    if token.lower() in _BIT_OF_TRUTH_VALUE:
        return _BIT_OF_TRUTH_VALUE[token.lower()]
    if _LEADING_ZERO.match(token):
        return None
    number = parse_whole_number(token)
    return number if number in (0, 1) else None
