"""Our own pool of local processes, which starts once the work has proved long enough to repay it.

It is loky's. The standard library's would run the caller's script again in each process.
"""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any, cast

from snfcss._runtime.clock import Clock

_LOOK_SECONDS = 0.2
DELAY_SECONDS = 2.0
"""About what it costs to start them. Until they are ready, threads do the work."""


class Processes(Executor):
    """A pool that is not there until it is needed, and never if this machine cannot start one."""

    def __init__(self, count: int, clock: Clock) -> None:
        self._count, self._clock = count, clock
        self._pool: Any = None
        self._imports: list[Future[None]] = []
        self._is_closed = multiprocessing.current_process().daemon  # It may have no children.

    def is_ready(self, module: str) -> bool:
        """Whether the processes have imported this module. Asking starts them, when it is time."""
        if not self._is_closed and self._pool is None and self._clock.elapsed >= DELAY_SECONDS:
            try:
                self._start(module)
            except (OSError, RuntimeError):
                self.close()
        is_open = self._pool is not None and not self._is_closed
        return is_open and all(future.done() for future in self._imports)

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        """Queue a job for good: loky cannot shut down with a cancelled one in its queue."""
        future = self._pool.submit(function, *arguments, **named)
        future.cancel = lambda: False
        return cast(Future[Any], future)

    def close(self) -> None:
        """End the processes, whatever they are doing."""
        self._is_closed = True
        if self._pool is not None:
            self._pool.shutdown(kill_workers=True)

    def _start(self, module: str) -> None:
        pool = import_module("loky").ProcessPoolExecutor
        self._pool = pool(self._count, initializer=_serve, initargs=(os.getpid(),))
        with _ctrl_c_held_back():
            self._imports = [self._pool.submit(_load, module) for _ in range(self._count)]


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A process that starts inside never sees Ctrl-C, not even during its imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    import_module("multiprocessing.resource_tracker").ensure_running()  # It would lift the mask.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _serve(parent: int) -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    psutil = import_module("psutil")

    def follow() -> None:
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(parent)
            # Whoever killed it may wait for our end of its pipes to close before reaping it.
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(_LOOK_SECONDS)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow, daemon=True).start()


def _load(module: str) -> None:
    import_module(module)
