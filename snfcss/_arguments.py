"""Checks on the scalar arguments of public functions."""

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
    return " ".join(reprlib.repr(value).split())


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
