"""The speed targets, and their measurement."""

import math
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from cases import CASES
from peers import Row, Run
from timing import fastest, rounded, timed

import snfcss

NO_RUN = Run(math.nan, [], math.nan, math.nan)  # It meets no target.
SAMPLES = 10_000
PROCESS_RUNS = 5


class Target(NamedTuple):
    """A figure and its bound. An aim is shown, but missing it does not fail the benchmark."""

    subject: str
    value: float
    bound: float
    unit: str
    at_least: bool = False
    is_aim: bool = False

    @property
    def is_met(self) -> bool:
        """Whether the figure is within the bound."""
        return self.value >= self.bound if self.at_least else self.value <= self.bound

    def line(self) -> str:
        """Return the row of a Markdown table."""
        bound = f"{'aim: ' * self.is_aim}{'≥' if self.at_least else '≤'} {self.bound:g}"
        verdict = "met" if self.is_met else "**missed**"
        value = rounded(self.value)
        return f"| {self.subject} | {value} {self.unit} | {bound} {self.unit} | {verdict} |"


def print_targets(targets: Iterable[Target]) -> bool:
    """Print a Markdown table as they are measured. Return whether all but the aims are met."""
    print("\n| What | Measured | Target | |\n|---|--:|--:|---|")
    are_met = True
    for target in targets:
        print(target.line(), flush=True)
        are_met &= target.is_met or target.is_aim
    return are_met


def solving(rows: dict[str, Row]) -> Iterator[Target]:
    """Yield the targets that follow from the comparison with the peers."""

    def run(case: str, tool: str = "snfcss") -> Run:
        return found if isinstance(found := rows[case].runs[tool], Run) else NO_RUN

    speed_up = run("surface900", "FLINT").seconds / run("surface900").seconds
    yield Target("`surface900`, speed over FLINT's", speed_up, 100, "×", at_least=True)
    yield Target("The same", speed_up, 300, "×", at_least=True, is_aim=True)
    yield Target("`apm39000`", run("apm39000").seconds, 0.5, "s")
    yield Target("`apm9216`", run("apm9216").seconds, 6, "s")
    large, small = run("circulants1000000"), run("circulants100000")
    yield Target("10^6 columns", large.seconds, 10, "s")
    yield Target("The same", large.seconds, 3, "s", is_aim=True)
    code = CASES["circulants1000000"]()
    ratio = large.seconds / fastest(lambda: code.hx @ code.hz.T)
    yield Target("The same, over SciPy's H_X·H_Zᵀ", ratio, 50, "×", is_aim=True)
    yield Target("10^6 columns, peak memory", large.peak_bytes / 1e9, 3, "GB")
    yield Target("10^6 over 10^5 columns, time", large.seconds / small.seconds, 15, "×")
    growth = (large.peak_bytes - large.idle_bytes) / (small.peak_bytes - small.idle_bytes)
    yield Target("10^6 over 10^5 columns, memory above idle", growth, 12, "×")


def calls() -> Iterator[Target]:
    """Yield the targets for sampling and for k."""
    space = snfcss.SolutionSpace(CASES["gross"](), m=8)
    ours = fastest(lambda: space.sample_exponents(SAMPLES, seed=0))
    shape = SAMPLES, space.matrix.shape[1]
    numpy = fastest(lambda: np.random.default_rng(0).integers(255, size=shape))
    yield Target(f"{SAMPLES:,} samples of `gross`, over NumPy's draw", ours / numpy, 10, "×")
    for case in ("apm39000", "apm9216"):
        extension = snfcss.extend(CASES[case](), m=8, seed=0)
        yield Target(
            f"`Extension.k` of `{case}`", timed(partial(getattr, extension, "k"))[0], 5, "s"
        )


def processes() -> Iterator[Target]:
    """Yield the targets for whole commands. None of these compiles or caches anything."""
    bounds = {
        "extend gross -m 8": 1.5,
        "--help": 0.4,
        "analyze toric:30": 10,
        "enumerate gross -m 2 --classes --tally k": 15,
        "basis product900.npz": 5,
    }
    with tempfile.TemporaryDirectory() as folder:
        code = CASES["product900"]()
        np.savez(Path(folder) / "product900.npz", hx=code.hx.toarray(), hz=code.hz.toarray())
        for line, bound in bounds.items():
            command = [sys.executable, "-m", "snfcss", *line.split()]
            job = partial(subprocess.run, command, cwd=folder, check=True, capture_output=True)
            seconds = statistics.median(timed(job)[0] for _ in range(PROCESS_RUNS))
            yield Target(f"`snfcss {line}`", seconds, bound, "s")
