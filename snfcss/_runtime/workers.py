"""Work spread over workers. Results come in the order of the jobs, so no answer depends on timing.

A *job* is a call `function(shared, argument, clock)`, where `shared` is the same for a whole series
of jobs. The function must stand at the top level of a module, and the rest must pickle, so that
the job can run in a thread, in another process, or on another machine. Once the clock is up, a job
must return at once, with a result that claims nothing. It changes nothing outside itself, so it
may be run twice.

A job is *local* if one of our threads runs it, and *remote* if it is sent to an executor. That is
either the caller's, such as a Dask cluster, or else our own pool of processes.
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
from typing import Any, NamedTuple, TypeAlias, TypeVar

from snfcss._runtime.clock import Clock
from snfcss._runtime.processes import LazyProcessPool
from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss._version import __version__
from snfcss.errors import InputError, SnfcssError, WorkerError

_Shared = TypeVar("_Shared")
_Argument = TypeVar("_Argument")
_Result = TypeVar("_Result")
_JobFunction: TypeAlias = Callable[[Any, Any, Clock], Any]

MOST_WORKERS = 1024
"""The largest value of `jobs`. Each worker has a thread in this process."""

# Enough that no worker is idle behind one slow job, yet little is wasted if the caller stops early.
_QUEUED_JOBS_PER_WORKER = 4
# How often the clock is read during the wait for a remote job.
_CLOCK_POLL_SECONDS = 0.05
# These come from the job, and reach the caller unchanged. Any other counts as the executor's.
_JOB_ERRORS = (SnfcssError, MemoryError)


class _PendingJob(NamedTuple):
    """A job that has been submitted, and the function that waits for its result."""

    future: Future[Any]
    wait_for_result: Callable[[], Any]


@dataclass(frozen=True)
class Workers:
    """The workers that run jobs, and their time limit.

    `worker_pool` makes them. `Workers(clock)` alone runs every job in the calling thread.

    Attributes:
        clock: The time limit of all the jobs together.
        count: How many jobs can run at once.
        threads: What runs local jobs, or None for the calling thread.
        remote_executor: What runs remote jobs, or None if all are local.
    """

    clock: Clock
    count: int = 1
    threads: Executor | None = None
    remote_executor: Executor | None = None

    def run_jobs(
        self,
        function: Callable[[_Shared, _Argument, Clock], _Result],
        shared: _Shared,
        arguments: Iterable[_Argument],
        *,
        is_brief: bool = False,
    ) -> Generator[_Result]:
        """Yield `function(shared, argument, clock)` for each argument, in order.

        The arguments are read only a few jobs ahead, so they may be endless. Closing the generator
        withdraws the jobs that have not begun. With `is_brief`, the jobs are too short to be worth
        sending away, and all stay local.
        """
        if self.threads is None:
            yield from (function(shared, argument, self.clock) for argument in arguments)
            return

        # The shared data is packed at most once, and only if some job is sent away.
        packed_shared = cache(partial(_pack, shared))
        pending: deque[_PendingJob] = deque()
        try:
            for argument in arguments:
                run_locally = partial(function, shared, argument, self.clock)
                send = partial(self._send, function, packed_shared, argument)
                future = None if is_brief else send()
                if future is None:
                    # The context tells the job's thread where its notes and progress go.
                    future = self.threads.submit(copy_context().run, run_locally)
                    pending.append(_PendingJob(future, future.result))
                else:
                    receive = partial(self._receive, future, send, run_locally)
                    pending.append(_PendingJob(future, receive))
                if len(pending) > _QUEUED_JOBS_PER_WORKER * self.count:
                    yield pending.popleft().wait_for_result()
            while pending:
                yield pending.popleft().wait_for_result()
        finally:
            for job in pending:
                job.future.cancel()

    def _send(
        self, function: _JobFunction, packed_shared: Callable[[], bytes], argument: object
    ) -> Future[Any] | None:
        """Submit a remote job. Return None if it has to be a local one after all."""
        executor = self.remote_executor
        if isinstance(executor, LazyProcessPool) and not executor.is_ready(function.__module__):
            return None
        if executor is None or self.clock.is_up:
            return None
        shared_bytes = packed_shared()
        # Dask takes equal calls for one task, so that cancelling one would cancel both.
        unique_label = uuid.uuid4().hex
        with self._handling_remote_failure():
            return executor.submit(
                _run_remote_job,
                __version__,
                function,
                shared_bytes,
                argument,
                unique_label,
                self.clock.seconds_left,
            )
        return None  # Our own pool has broken.

    def _receive(
        self,
        future: Future[Any],
        send: Callable[[], Future[Any] | None],
        run_locally: Callable[[], Any],
    ) -> Any:
        """Wait for the result of a remote job, but not past the time limit.

        Nothing here can stop that job. So if it is late, it is run again locally, where it sees
        that the clock is up and returns at once. The same second run replaces a job that was lost
        with one of our own processes.

        A job that the executor fails is sent once more. Dask repeats the jobs of a dead worker by
        itself. But if the worker dies just as a result is being handed over, Dask's executor
        reports that job as failed, on a cluster that works.
        """
        self._wait_for(future)
        if _has_executor_failed(future):
            second_future = send()
            if second_future is None:
                return run_locally()
            future = second_future
            self._wait_for(future)
        if future.done():
            with self._handling_remote_failure():
                result, is_cut_short = future.result()
                if is_cut_short:  # Its result must not pass for a whole one.
                    self.clock.stop()
                return result
        future.cancel()
        return run_locally()

    def _wait_for(self, future: Future[Any]) -> None:
        """Return when the job is done or the clock is up."""
        while not (future.done() or self.clock.is_up):
            wait([future], _CLOCK_POLL_SECONDS)

    @contextmanager
    def _handling_remote_failure(self) -> Iterator[None]:
        """Turn an executor's failure into a `WorkerError`.

        If one of our own processes has died, there is no error. The pool is closed instead, and
        the code after the block carries on with threads.
        """
        try:
            yield
        except _JOB_ERRORS:
            raise
        except Exception as error:
            executor = self.remote_executor
            if isinstance(executor, LazyProcessPool) and isinstance(error, BrokenExecutor):
                executor.close()
            else:
                cause = _describe_failure(error)
                raise WorkerError(f"the workers could not run a job ({cause})") from error


def _has_executor_failed(future: Future[Any]) -> bool:
    """Tell whether a job has ended with an error of the executor, and was not cancelled."""
    if not future.done() or future.cancelled():
        return False
    error = future.exception()
    return isinstance(error, Exception) and not isinstance(error, _JOB_ERRORS)


def _describe_failure(error: Exception) -> str:
    if isinstance(error, CancelledError):
        return "it was cancelled: the executor has shut down or lost its scheduler"
    return f"{type(error).__name__}: {error}".removesuffix(": ")


def _run_remote_job(
    version: str,
    function: _JobFunction,
    shared_bytes: bytes,
    argument: object,
    unique_label: str,
    seconds: float,
) -> tuple[object, bool]:
    """Run a remote job where it has arrived. Return its result, and whether its time ran out."""
    if version != __version__:
        raise WorkerError(f"a worker has snfcss {__version__}, but the job is from {version}")
    with Clock(seconds) as clock:
        result = function(_unpack(shared_bytes), argument, clock)
        return result, clock.is_up


def _pack(shared: object) -> bytes:
    """Pickle and compress the shared data, which travels with every remote job."""
    return zlib.compress(pickle.dumps(shared), zlib.Z_BEST_SPEED)


@lru_cache(maxsize=2)
def _unpack(shared_bytes: bytes) -> object:
    """Undo `_pack`. The jobs of a series get one object, and so share whatever it has cached."""
    return pickle.loads(zlib.decompress(shared_bytes))


@contextmanager
def worker_pool(
    time_limit: float | None, jobs: int | None, executor: Executor | None = None
) -> Iterator[Workers]:
    """Check a caller's three arguments, and provide a clock and workers for a `with` block.

    There are `jobs` workers, by default one for each core. Even a single one has its own thread,
    because the main thread must stay in Python to notice Ctrl-C.
    """
    count = checked_jobs(jobs, "jobs")
    _check_executor(executor)
    with ExitStack() as stack:
        # The stack unwinds in reverse: the clock stops all jobs before the threads are waited for.
        threads = stack.enter_context(ThreadPoolExecutor(count))
        clock = Clock(time_limit)
        if executor is None and count > 1:
            executor = LazyProcessPool(count, clock)
            stack.callback(executor.close)
        stack.enter_context(clock)
        yield Workers(clock, count, threads, executor)


def checked_jobs(jobs: object, name: str) -> int:
    """Return a caller's number of workers. None means one for each core that we may use."""
    if jobs is not None:
        return checked_integer(jobs, name, least=1, most=MOST_WORKERS)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _check_executor(executor: object) -> None:
    if executor is None or isinstance(executor, Executor):
        return
    message = f"executor must be a concurrent.futures.Executor, not {quote_for_message(executor)}"
    if hasattr(executor, "get_executor"):
        message += "; a Dask client has one: get_executor()"
    raise InputError(message)
