"""Imports of the optional packages, which pip installs as extras such as `snfcss[plot]`."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from snfcss.errors import MissingExtraError


@contextmanager
def extra_required(extra: str) -> Iterator[None]:
    """Turn a failed import inside the block into an error that says how to install this extra."""
    try:
        yield
    except ImportError as error:
        raise MissingExtraError(
            f"this needs the extra '{extra}' ({error}); install it: pip install 'snfcss[{extra}]'"
        ) from error


def import_extra(module: str, extra: str) -> Any:
    """Return a module that comes with this extra, or raise a `MissingExtraError`."""
    with extra_required(extra):
        return import_module(module)
