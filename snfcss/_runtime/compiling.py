"""Loops that Numba compiles on first use, and keeps on disk. Only what needs them imports this."""

import hashlib
import inspect
import threading
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir  # type: ignore[import-untyped]
from numba.core import cgutils
from numba.extending import intrinsic, register_jitable

from snfcss._runtime import clock, progress
from snfcss._runtime.compiled_cache import attach_cache

_Function = TypeVar("_Function", bound=Callable[..., Any])
_lock = threading.Lock()
_compilable: set[object] = set()
_PACKAGE = Path(__file__).parents[1]
_LAYERS_ABOVE_ALL_LOOPS = {"formats", "simulation", "interop", "plotting", "cli", "testing"}
IS_DISABLED = bool(cast(Any, numba.config).DISABLE_JIT)
"""Whether NUMBA_DISABLE_JIT is set, so that the loops run as plain Python."""


def compilable(function: _Function, **options: object) -> _Function:
    """Mark a function that compiled code may call. From Python it stays a plain function."""
    _compilable.add(function)
    return cast(_Function, cast(Any, register_jitable)(inline="never", **options)(function))


def inlined(function: _Function) -> _Function:
    """Like `compilable`, for a hot function that allocates nothing, and so counts no references."""
    return compilable(function, _nrt=False, forceinline=True)


def _prefetch(typing: Any, array: Any, offset: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
        function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        builder.call(function, [address, *map(cgutils.int32_t, (0, 2, 1))])  # To read; data.

    return numba.void(array, numba.intp), emit


def _ignore(array: Any, offset: Any) -> None:
    """Stand in for `prefetch` where nothing is compiled."""


prefetch: Callable[[Any, Any], None] = _ignore if IS_DISABLED else cast(Any, intrinsic)(_prefetch)
"""In compiled code, `prefetch(array, offset)` starts to load that entry into the cache."""


def compiled(function: _Function) -> _Function:
    """Return a function as machine code, which releases the interpreter's lock while it runs."""
    if IS_DISABLED:
        return function
    with _lock:
        return cast(_Function, _compiled(function))


@cache
def _compiled(function: FunctionType) -> Callable[..., Any]:
    # Numba notices a change only in the function's own file. Its callees, constants and
    # NamedTuples come from others, so the name covers every file that they could be in.
    files = sorted({Path(inspect.getfile(callee)) for callee in _callees(function)})
    sources = [_package_digest(), *(file.read_bytes() for file in files)]
    digest = hashlib.sha256(b"".join(sources)).hexdigest()
    twin = FunctionType(function.__code__, function.__globals__)
    twin.__qualname__ = f"{function.__name__}_{digest[:12]}"
    dispatcher = numba.njit(nogil=True)(twin)
    attach_cache(dispatcher)

    def run(*arguments: Any) -> Any:
        if not dispatcher.overloads:
            with _lock, clock.paused(), progress.task("compiling, for this run and later ones"):
                dispatcher.compile(tuple(map(numba.typeof, arguments)))
        return dispatcher(*arguments)

    return run


@cache
def _package_digest() -> bytes:
    files = sorted(_PACKAGE.rglob("*.py"))
    kept = (
        file for file in files if file.relative_to(_PACKAGE).parts[0] not in _LAYERS_ABOVE_ALL_LOOPS
    )
    return hashlib.sha256(b"".join(file.read_bytes() for file in kept)).digest()


def _callees(function: FunctionType) -> Iterator[FunctionType]:
    yield function
    for name in function.__code__.co_names:
        callee = function.__globals__.get(name)
        if isinstance(callee, FunctionType) and callee in _compilable:
            yield from _callees(callee)
