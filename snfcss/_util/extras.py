"""The packages that only some features need."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from snfcss.errors import MissingExtraError


@contextmanager
def extra_required(extra: str) -> Iterator[None]:
    """Say how to install an extra, if an import inside fails."""
    try:
        yield
    except ImportError as error:
        raise MissingExtraError(
            f"this needs the extra '{extra}' ({error}); install it: pip install 'snfcss[{extra}]'"
        ) from error


def import_extra(module: str, extra: str) -> Any:
    """Import a module of one of our extras."""
    with extra_required(extra):
        return import_module(module)
