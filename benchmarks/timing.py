"""How the benchmark takes a time, and writes it."""

import gc
import time
from collections.abc import Callable
from typing import TypeVar

import numpy as np

Result = TypeVar("Result")

MOST_RUNS = 7
ENOUGH_SECONDS = 8


def timed(job: Callable[[], Result]) -> tuple[float, Result]:
    """Return the seconds that one run takes, and its result."""
    gc.collect()  # What earlier runs left would add to the peak of memory.
    start = time.perf_counter()
    result = job()
    return time.perf_counter() - start, result


def fastest(job: Callable[[], object]) -> float:
    """Return the shortest of a few runs, as noise only ever adds time."""
    times: list[float] = []
    while len(times) < MOST_RUNS and sum(times) < ENOUGH_SECONDS:
        times.append(timed(job)[0])
    return min(times)


def rounded(value: float) -> str:
    """Write a figure with two significant digits, and no exponent."""
    return np.format_float_positional(value, precision=2, fractional=False, trim="-")
