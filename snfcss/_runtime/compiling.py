"""Loops that Numba compiles on first use, and keeps on disk.

A loop is written as a plain Python function, and so is everything that it calls. Mark the callees
with `@compilable` or `@inlined`, and run the loop as `compiled(loop)(arguments)`. Called directly,
the same function runs uncompiled, which suits tests and integers too large for a machine word.

Importing Numba is slow, so only the modules that have such loops import this one.
"""

import threading
from collections.abc import Callable, Iterator
from functools import cache, wraps
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic, overload_method, register_jitable

from snfcss._runtime import clock, progress
from snfcss._runtime.compiled_cache import attach_cache, source_digest
from snfcss._runtime.prefetch import define_prefetch

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Class = TypeVar("_Class", bound=type)

IS_DISABLED = bool(cast(Any, numba.config).DISABLE_JIT)
"""Whether NUMBA_DISABLE_JIT is set, so that the loops run as plain Python."""

# Enough to tell versions of the source apart, in a name that becomes part of a file's name.
_DIGEST_CHARACTERS = 12

# One thread compiles at a time, as only one may pause the clocks.
_compiling_lock = threading.Lock()
_compilable_functions: set[object] = set()
_method_names: set[str] = set()
_INLINING = {"_nrt": False, "forceinline": True}


def compilable(function: _Function, **options: object) -> _Function:
    """Mark a function that compiled code may call. From Python it stays a plain function."""
    _compilable_functions.add(function)
    register = cast(Any, register_jitable)(inline="never", **options)
    return cast(_Function, register(function))


def inlined(function: _Function) -> _Function:
    """Like `compilable`, for a hot function that allocates nothing.

    It is merged into its callers, and counts no references to the arrays that it is given.
    """
    return compilable(function, **_INLINING)


def with_inlined_methods(named_tuple: _Class) -> _Class:
    """Let compiled code call the public methods of a `NamedTuple`, each as if it were `inlined`.

    A loop that is given one of several such classes is compiled once for each.
    """
    for name, method in vars(named_tuple).items():
        is_public_method = isinstance(method, FunctionType) and not name.startswith("_")
        if is_public_method and name not in _method_names:
            _method_names.add(name)
            _register_method(method)
    return named_tuple


def _register_method(method: FunctionType) -> None:
    """Tell Numba to look up methods of this name and signature in the class of a named tuple."""
    name = method.__name__

    @wraps(method)
    def choose_method(instance: Any, *arguments: Any) -> Any:
        return getattr(instance.instance_class, name, None)

    register = cast(Any, overload_method)(
        numba.types.BaseNamedTuple, name, strict=False, jit_options=_INLINING
    )
    register(choose_method)


def compiled(function: _Function) -> _Function:
    """Return a function as machine code, which releases the interpreter's lock while it runs.

    The first call compiles it or loads it from the cache, and no time limit counts that wait.
    """
    if IS_DISABLED:
        return function
    with _compiling_lock:
        return cast(_Function, _compile_on_first_call(function))


@cache
def _compile_on_first_call(function: FunctionType) -> Callable[..., Any]:
    """Wrap a function, once, so that its first call compiles it for the arguments' types."""
    dispatcher = numba.njit(nogil=True)(_copy_with_digest_in_name(function))
    attach_cache(dispatcher)

    compiled_classes: set[tuple[type, ...]] = set()

    def run(*arguments: Any) -> Any:
        classes = tuple(map(type, arguments))
        if classes not in compiled_classes:
            description = "compiling, for this run and later ones"
            with _compiling_lock, clock.paused(), progress.task(description):
                argument_types = tuple(map(numba.typeof, arguments))
                dispatcher.compile(argument_types)
            compiled_classes.add(classes)
        return dispatcher(*arguments)

    return run


def _copy_with_digest_in_name(function: FunctionType) -> FunctionType:
    """Return a copy whose name changes with the source. Numba files its cache under that name."""
    digest = source_digest(_function_and_callees(function))
    copy = FunctionType(function.__code__, function.__globals__)
    copy.__qualname__ = f"{function.__name__}_{digest[:_DIGEST_CHARACTERS]}"
    return copy


def _function_and_callees(function: FunctionType) -> Iterator[FunctionType]:
    """Yield a function and each compilable function that it calls, directly or not."""
    yield function
    for name in function.__code__.co_names:
        callee = function.__globals__.get(name)
        if isinstance(callee, FunctionType) and callee in _compilable_functions:
            yield from _function_and_callees(callee)


def _skip_prefetch(array: Any, offset: Any) -> None:
    """Stand in for `prefetch` where nothing is compiled."""


prefetch: Callable[[Any, Any], None] = (
    _skip_prefetch if IS_DISABLED else cast(Any, intrinsic)(define_prefetch)
)
"""In compiled code, `prefetch(array, offset)` starts to load that entry from memory."""
