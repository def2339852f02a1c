"""Work spread over workers. Results come in the order of the jobs, so no answer depends on them.

A job is a call `function(shared, argument, clock)`. The function stands at the top of a module and
the rest can be pickled, so that it can run in a thread, in another process, or on another machine.
Once the clock is up, a job must return at once, with a result that claims nothing.
"""

import os
import pickle
import uuid
import zlib
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import (
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from contextlib import ExitStack, contextmanager
from contextvars import copy_context
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from typing import Any, TypeAlias, TypeVar

from snfcss._runtime.clock import Clock
from snfcss._runtime.processes import Processes
from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss._version import __version__
from snfcss.errors import InputError, SnfcssError, WorkerError

_Shared = TypeVar("_Shared")
_Argument = TypeVar("_Argument")
_Result = TypeVar("_Result")
_Function: TypeAlias = Callable[[Any, Any, Clock], Any]

_JOBS_AHEAD = 4
MOST_WORKERS = 1024
_LOOK_SECONDS = 0.05


@dataclass(frozen=True)
class Workers:
    """Those who run jobs, and their time limit. Without `threads`, the calling thread runs them."""

    clock: Clock
    count: int = 1
    threads: Executor | None = None
    others: Executor | None = None

    def results(
        self,
        function: Callable[[_Shared, _Argument, Clock], _Result],
        shared: _Shared,
        arguments: Iterable[_Argument],
        *,
        is_brief: bool = False,
    ) -> Generator[_Result]:
        """Yield each job's result. Closing this withdraws the jobs that have not begun.

        Jobs that are too brief to be worth sending away stay in this process.
        """
        if self.threads is None:
            yield from (function(shared, argument, self.clock) for argument in arguments)
            return
        parcel = cache(lambda: zlib.compress(pickle.dumps(shared), 1))  # It goes with every job.
        waiting: deque[tuple[Future[Any], Callable[[], _Result]]] = deque()
        try:
            for argument in arguments:
                here = partial(function, shared, argument, self.clock)
                if not is_brief and (future := self._sent(function, parcel, argument)):
                    waiting.append((future, partial(self._received, future, here)))
                else:
                    future = self.threads.submit(copy_context().run, here)
                    waiting.append((future, future.result))
                if len(waiting) > _JOBS_AHEAD * self.count:
                    yield waiting.popleft()[1]()
            while waiting:
                yield waiting.popleft()[1]()
        finally:
            for future, _ in waiting:
                future.cancel()

    def _sent(
        self, function: _Function, parcel: Callable[[], bytes], argument: object
    ) -> Future[Any] | None:
        if isinstance(self.others, Processes) and not self.others.is_ready(function.__module__):
            return None
        if self.others is not None and not self.clock.is_up:
            # Dask takes equal calls for one task, so that cancelling one would cancel both.
            label = uuid.uuid4().hex
            job = __version__, function, parcel(), argument, label, self.clock.left
            with self._blamed():
                return self.others.submit(_run, *job)
        return None

    def _received(self, future: Future[Any], here: Callable[[], Any]) -> Any:
        """Wait for a job, but not past the time limit: nobody can stop it from here."""
        while not (future.done() or self.clock.is_up):
            wait([future], _LOOK_SECONDS)
        if future.done():
            with self._blamed():
                result, is_cut_short = future.result()
                if is_cut_short:  # Its result must not pass for a whole one.
                    self.clock.alarm[0] = 1
                return result
        future.cancel()
        return here()

    @contextmanager
    def _blamed(self) -> Iterator[None]:
        """Explain a failure elsewhere. If one of our own processes has died, threads carry on."""
        try:
            yield
        except (SnfcssError, MemoryError):
            raise
        except Exception as error:
            if not (isinstance(self.others, Processes) and isinstance(error, BrokenExecutor)):
                cause = f"{type(error).__name__}: {error}".removesuffix(": ")
                if isinstance(error, CancelledError):
                    cause = "it was cancelled: the executor has shut down or lost its scheduler"
                raise WorkerError(f"the workers could not run a job ({cause})") from error
            self.others.close()


def _run(
    version: str, function: _Function, parcel: bytes, argument: object, label: str, seconds: float
) -> tuple[object, bool]:
    """Run a job that was sent here, and say whether its time ran out. `label` makes it unique."""
    if version != __version__:
        raise WorkerError(f"a worker has snfcss {__version__}, but the job is from {version}")
    with Clock(seconds) as clock:
        return function(_opened(parcel), argument, clock), clock.is_up


@lru_cache(maxsize=2)
def _opened(parcel: bytes) -> object:
    return pickle.loads(zlib.decompress(parcel))


@contextmanager
def worker_pool(
    time_limit: float | None, jobs: int | None, executor: Executor | None = None
) -> Iterator[Workers]:
    """Start a clock and `jobs` workers, by default one for each core: ours, or an executor's.

    Even one job has its own thread: the main one must stay in Python to notice Ctrl-C.
    """
    count = checked_jobs(jobs, "jobs")
    if not isinstance(executor, Executor | None):
        hint = "; a Dask client has one: get_executor()" * hasattr(executor, "get_executor")
        raise InputError(
            f"executor must be a concurrent.futures.Executor, not {quote_for_message(executor)}{hint}"
        )
    with ExitStack() as stack:
        threads = stack.enter_context(ThreadPoolExecutor(count))
        clock = Clock(time_limit)
        if executor is None and count > 1:
            executor = Processes(count, clock)
            stack.callback(executor.close)
        yield Workers(stack.enter_context(clock), count, threads, executor)


def checked_jobs(jobs: object, name: str) -> int:
    """Return a caller's number of workers. None means one for each core."""
    if jobs is not None:
        return checked_integer(jobs, name, least=1, most=MOST_WORKERS)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
