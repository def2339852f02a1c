"""Work spread over cores. Results come in the order of the jobs, so no answer depends on them."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from dataclasses import dataclass
from typing import TypeVar

from snfcss._arguments import integer
from snfcss._clock import Clock

_Result = TypeVar("_Result")
_JOBS_AHEAD = 4
_MOST_WORKERS = 1024


@dataclass(frozen=True)
class Workers:
    """Those who run jobs, and their time limit. Without a pool, the calling thread runs them."""

    clock: Clock
    count: int = 1
    pool: Executor | None = None

    def results(self, jobs: Iterable[Callable[[], _Result]]) -> Generator[_Result]:
        """Yield each job's result. Closing this withdraws the jobs that have not begun."""
        if self.pool is None:
            yield from (job() for job in jobs)
            return
        waiting: deque[Future[_Result]] = deque()
        try:
            for job in jobs:
                waiting.append(self.pool.submit(copy_context().run, job))
                if len(waiting) > _JOBS_AHEAD * self.count:
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()
        finally:
            for future in waiting:
                future.cancel()


@contextmanager
def working(time_limit: float | None, jobs: int | None) -> Iterator[Workers]:
    """Start a clock and `jobs` threads, by default one for each core.

    Even one job has its own thread: the main one must stay in Python to notice Ctrl-C.
    """
    count = checked_jobs(jobs, "jobs")
    with ThreadPoolExecutor(count) as pool, Clock(time_limit) as clock:
        yield Workers(clock, count, pool)


def checked_jobs(jobs: object, name: str) -> int:
    """Return a caller's number of workers. None means one for each core."""
    if jobs is not None:
        return integer(jobs, name, least=1, most=_MOST_WORKERS)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
