"""Keeping BLAS to one thread, for work that takes thousands of small products.

Its threads gain nothing on those. And while other programs use the cores, each product waits for
them, which makes it many times slower.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

# The setting belongs to the whole process, so it is undone in reverse order, by whoever leaves.
_lock = threading.Lock()
_users: list[Any] = []


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Use one thread for all products inside a `with` block."""
    with _lock:
        _users.append(_controller().limit(limits=1, user_api="blas"))
    try:
        yield
    finally:
        with _lock:
            _users.pop().restore_original_limits()


@cache
def _controller() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
