"""Numba's cache of machine code on disk, made safe to rely on.

Numba's own `cache=True` has two weaknesses. It notices a change only in the file of the function
itself, although callees, constants and named tuples from other files are compiled in too. And it
crashes on a cache that is damaged or cannot be written. Here `source_digest` covers the other
files, and with `attach_cache`, whatever is wrong with the cache costs only a recompile.
"""

import hashlib
import inspect
import pickle
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

from numba.core import caching, serialize

_PACKAGE_FOLDER = Path(__file__).parents[1]
# No compiled loop can import from these layers, so a change there needs no recompile.
_LAYERS_ABOVE_ALL_LOOPS = {"formats", "simulation", "interop", "plotting", "cli", "testing"}


def source_digest(functions: Iterable[FunctionType]) -> str:
    """Return a hash of every file on which the machine code of these functions could depend."""
    files = sorted({Path(inspect.getfile(function)) for function in functions})
    digest = hashlib.sha256(_package_digest())
    for file in files:
        digest.update(file.read_bytes())
    return digest.hexdigest()


@cache
def _package_digest() -> bytes:
    """Return a hash of the files of snfcss from which a compiled loop could import."""
    digest = hashlib.sha256()
    for file in sorted(_PACKAGE_FOLDER.rglob("*.py")):
        layer = file.relative_to(_PACKAGE_FOLDER).parts[0]
        if layer not in _LAYERS_ABOVE_ALL_LOOPS:
            digest.update(file.read_bytes())
    return digest.digest()


def attach_cache(dispatcher: Any) -> None:
    """Do for a Numba function what `cache=True` does, if there is a folder to keep the code in."""
    with suppress(RuntimeError, OSError):
        function_cache = _FaultTolerantCache(dispatcher.py_func)  # type: ignore[no-untyped-call]
        dispatcher._cache = function_cache  # noqa: SLF001 (Numba has no public way to set it.)


class _ChecksummedSerializer(caching.CompileResultCacheImpl):
    """Stores machine code with its digest. Numba would run it as it finds it, damaged or not."""

    def reduce(self, result: Any) -> tuple[bytes, bytes]:
        data = serialize.dumps(super().reduce(result))  # type: ignore[no-untyped-call]
        return hashlib.sha256(data).digest(), data

    def rebuild(self, context: Any, payload: tuple[bytes, bytes]) -> Any:
        digest, data = payload
        if hashlib.sha256(data).digest() != digest:
            raise ValueError("the cached code is damaged")
        return super().rebuild(context, pickle.loads(data))  # type: ignore[no-untyped-call]


class _FaultTolerantCache(caching.FunctionCache):
    """Treats a failure to load as a miss, and ignores a failure to save."""

    _impl_class = _ChecksummedSerializer

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)  # type: ignore[no-untyped-call]
        except Exception:  # A damaged pickle can raise anything.
            with suppress(OSError):
                self.flush()  # type: ignore[no-untyped-call]
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        # Saving reads the index first, which may be damaged as well as read-only.
        with suppress(Exception):
            super().save_overload(signature, result)  # type: ignore[no-untyped-call]
