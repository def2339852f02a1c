"""Settings that hold for the length of a `with` block, such as where notes are printed.

Each is a context variable, so that callers in different threads do not disturb each other.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_Value = TypeVar("_Value")


@contextmanager
def temporary_value(variable: ContextVar[_Value], value: _Value) -> Iterator[None]:
    """Give a context variable this value inside the block, and its former value afterwards.

    >>> language = ContextVar("language", default="English")
    >>> with temporary_value(language, "Japanese"):
    ...     language.get()
    'Japanese'
    >>> language.get()
    'English'
    """
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)
