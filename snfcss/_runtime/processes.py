"""Our own pool of local processes, which starts once the work has proved long enough to repay it.

Threads start at once, but share the interpreter's lock outside compiled loops. Processes do not,
but take seconds to start. So threads do the work until the processes are ready.

The pool is loky's. The standard library's would run the caller's script again in each process.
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

START_DELAY_SECONDS = 2.0
"""How long the work must last before processes start. It is about what starting them costs."""

# How often a process checks that its parent is alive, and so how long it may outlive it.
_PARENT_POLL_SECONDS = 0.2


class LazyProcessPool(Executor):
    """A pool that starts only when it is needed, and never if this machine cannot start one.

    Submit a job only after `is_ready` has said yes.
    """

    def __init__(self, process_count: int, clock: Clock) -> None:
        self._process_count = process_count
        self._clock = clock
        self._pool: Any = None
        self._import_jobs: list[Future[None]] = []
        self._is_closed = multiprocessing.current_process().daemon  # A daemon may have no children.

    def is_ready(self, module: str) -> bool:
        """Whether the processes can take jobs without delay.

        Once the time has come, asking starts them, and has them import this module.
        """
        may_start = self._pool is None and not self._is_closed
        if may_start and self._clock.seconds_elapsed >= START_DELAY_SECONDS:
            try:
                self._start(module)
            except (OSError, RuntimeError):
                self.close()
        is_running = self._pool is not None and not self._is_closed
        return is_running and all(job.done() for job in self._import_jobs)

    def submit(
        self, function: Callable[..., Any], /, *arguments: Any, **keywords: Any
    ) -> Future[Any]:
        """Queue a job that cannot be cancelled. With a cancelled one, loky could not shut down."""
        future = self._pool.submit(function, *arguments, **keywords)
        future.cancel = lambda: False
        return cast(Future[Any], future)

    def close(self) -> None:
        """End the processes, whatever they are doing, and start no more."""
        self._is_closed = True
        if self._pool is not None:
            self._pool.shutdown(kill_workers=True)

    def _start(self, module: str) -> None:
        """Start the processes, and have them import a module. Do not wait for either."""
        loky = import_module("loky")
        self._pool = loky.ProcessPoolExecutor(
            self._process_count, initializer=_set_up_process, initargs=(os.getpid(),)
        )
        with _ctrl_c_blocked():  # The processes start when the first job is submitted.
            self._import_jobs = [
                self._pool.submit(_import_in_process, module) for _ in range(self._process_count)
            ]


@contextmanager
def _ctrl_c_blocked() -> Iterator[None]:
    """Hold back Ctrl-C. A process that starts inside never sees it, not even during its imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    # If the resource tracker started inside the block, it would unblock the signal.
    import_module("multiprocessing.resource_tracker").ensure_running()
    former_mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, former_mask)


def _set_up_process(parent_id: int) -> None:
    """Make a new process leave Ctrl-C to its parent, and not outlive the parent if it is killed."""
    psutil = import_module("psutil")

    def exit_with_parent() -> None:
        with suppress(psutil.NoSuchProcess):
            parent = psutil.Process(parent_id)
            # A zombie counts as dead. Whoever killed it may wait for our end of its pipes to close
            # before reaping it.
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(_PARENT_POLL_SECONDS)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_with_parent, daemon=True).start()


def _import_in_process(module: str) -> None:
    """Import a module, but do not return it, as it could not be pickled."""
    import_module(module)
