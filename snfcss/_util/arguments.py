"""The check on the integer arguments of public functions."""

import operator
from typing import Any

from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError


def checked_integer(
    value: Any, name: str, *, least: int | None = None, most: int | None = None
) -> int:
    """Return a caller's argument as a Python int, or raise an `InputError` that gives its name.

    Any kind of integer will do, such as NumPy's or FLINT's, but a bool or a float will not.
    The bounds `least` and `most` are inclusive.

    >>> checked_integer(0, "m", least=1)
    Traceback (most recent call last):
    snfcss.errors.InputError: m must be at least 1, not 0
    """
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
