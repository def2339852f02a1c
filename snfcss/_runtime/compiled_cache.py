"""Numba's cache on disk, made safe: whatever is wrong with it costs only a recompile."""

import hashlib
import pickle
from contextlib import suppress
from typing import Any

from numba.core import caching, serialize


class _Checksummed(caching.CompileResultCacheImpl):
    """Stores machine code with its digest. Numba would run it as it finds it, damaged or not."""

    def reduce(self, result: Any) -> tuple[bytes, bytes]:
        data = serialize.dumps(super().reduce(result))  # type: ignore[no-untyped-call]
        return hashlib.sha256(data).digest(), data

    def rebuild(self, context: Any, payload: tuple[bytes, bytes]) -> Any:
        digest, data = payload
        if hashlib.sha256(data).digest() != digest:
            raise ValueError("the cached code is damaged")
        return super().rebuild(context, pickle.loads(data))  # type: ignore[no-untyped-call]


class _ForgivingCache(caching.FunctionCache):
    _impl_class = _Checksummed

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


def attach_cache(dispatcher: Any) -> None:
    """Do what `cache=True` does, if there is a folder to keep the code in."""
    with suppress(RuntimeError, OSError):
        dispatcher._cache = _ForgivingCache(dispatcher.py_func)  # type: ignore[no-untyped-call]
