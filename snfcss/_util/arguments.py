"""Checks on the scalar arguments of public functions, and the wording of values in messages."""

import operator
from typing import Any

from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError


def checked_integer(
    value: Any, name: str, *, least: int | None = None, most: int | None = None
) -> int:
    """Return a Python int for any kind of integer in range, such as NumPy's or FLINT's."""
    if isinstance(value, bool):
        raise InputError(f"{name} must be an integer, not {value}")
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be an integer, not {quote_for_message(value)}") from None
    if least is not None and number < least:
        raise InputError(f"{name} must be at least {least}, not {quote_for_message(number)}")
    if most is not None and number > most:
        raise InputError(f"{name} must be at most {most}, not {quote_for_message(number)}")
    return number
