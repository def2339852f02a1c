"""Checks on the scalar arguments of public functions, and the wording of values in messages."""

import operator
import reprlib
from typing import Any

from snfcss.errors import InputError


def shown(value: object) -> str:
    """Return a value as one short printable line, for an error message."""
    if isinstance(value, int) and value.bit_length() > 256:
        return f"an integer of {value.bit_length()} bits"
    if type(value).__module__ == "numpy" and getattr(value, "ndim", None) == 0:
        return shown(str(value)) if isinstance(value, str) else str(value)
    try:
        return " ".join(reprlib.repr(value).split())
    except ValueError:  # It holds an integer too long to print.
        return f"a {type(value).__name__}"


def integer(value: Any, name: str, *, least: int | None = None, most: int | None = None) -> int:
    """Return a Python int for any kind of integer in range, such as NumPy's or FLINT's."""
    if isinstance(value, bool):
        raise InputError(f"{name} must be an integer, not {value}")
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be an integer, not {shown(value)}") from None
    if least is not None and number < least:
        raise InputError(f"{name} must be at least {least}, not {shown(number)}")
    if most is not None and number > most:
        raise InputError(f"{name} must be at most {most}, not {shown(number)}")
    return number


def printable(text: str) -> str:
    r"""Escape whatever would break a line or steer a terminal.

    >>> print(printable("a\nb\x1b[0m é"))
    a\nb\x1b[0m é
    """
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def counted(count: int, noun: str) -> str:
    """Write a count with its noun.

    >>> counted(1, "row"), counted(1200, "row"), counted(2, "entry")
    ('1 row', '1,200 rows', '2 entries')
    """
    plural = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"
