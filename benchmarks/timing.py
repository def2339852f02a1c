"""How the benchmarks time a function, and how they stop a process that takes too long."""

import gc
import os
import signal
import subprocess
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Generic, NamedTuple, TypeVar

Result = TypeVar("Result")

# A job is repeated until it has had this many runs, or its runs have taken this long in total.
MAX_RUNS = 7
ENOUGH_SECONDS = 8


class TimedRun(NamedTuple, Generic[Result]):
    """How long one run of a job took, and what it returned."""

    seconds: float
    result: Result


def time_once(job: Callable[[], Result]) -> TimedRun[Result]:
    """Run a job once, and measure it by the wall clock."""
    gc.collect()  # Garbage from earlier runs would add to the peak memory.
    start = time.perf_counter()
    result = job()
    return TimedRun(time.perf_counter() - start, result)


def fastest_time(job: Callable[[], object]) -> float:
    """Return the seconds of the fastest of a few runs, since noise only ever adds time."""
    times: list[float] = []
    while len(times) < MAX_RUNS and sum(times) < ENOUGH_SECONDS:
        times.append(time_once(job).seconds)
    return min(times)


def run_with_timeout(
    command: list[str], timeout: float
) -> subprocess.CompletedProcess[bytes] | None:
    """Run a command and capture its output, or return None if it takes too long.

    In either case, no process that the command started is left running.
    """
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as process:
        try:
            output, _ = process.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            return None
        finally:
            # The process group also holds the command's children, such as PARI's gp.
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
    return subprocess.CompletedProcess(command, process.returncode, output)
