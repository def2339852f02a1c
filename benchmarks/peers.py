"""Run snfcss and its peers on the same systems, each in its own process, and compare answers."""

import json
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cases import CASES
from solvers import OUT_OF_MEMORY, TOOLS, space_of
from timing import rounded

LARGEST_DENSE = 100_000_000


class Run(NamedTuple):
    """What one tool did on one code."""

    seconds: float
    nullities: list[int]
    peak_bytes: int
    idle_bytes: int


class Row(NamedTuple):
    """One code, and for each tool its run or the reason why there is none."""

    columns: int
    shape: tuple[int, int]
    runs: dict[str, Run | str]

    @property
    def answers(self) -> list[list[int]]:
        """The answers of the tools that finished."""
        return [run.nullities for run in self.runs.values() if isinstance(run, Run)]

    @property
    def disagrees(self) -> bool:
        """Whether two tools gave different answers."""
        return any(answer != self.answers[0] for answer in self.answers)


def finished(command: list[str], timeout: float) -> subprocess.CompletedProcess[bytes] | None:
    """Run a command, unless it takes too long. Nothing that it started is left running."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as process:
        try:
            printed = process.communicate(timeout=timeout)[0]
        except subprocess.TimeoutExpired:
            return None
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)  # gp is in this group too.
    return subprocess.CompletedProcess(command, process.returncode, printed)


def run(tool: str, case: str, timeout: float) -> Run | str:
    """Run one tool on one code, or say why that gave no answer."""
    if tool == "PARI" and not shutil.which("gp"):
        return "not installed"
    command = [sys.executable, str(Path(__file__).with_name("solvers.py")), tool, case]
    if (done := finished(command, timeout)) is None:
        return "time-out"
    if done.returncode not in (0, OUT_OF_MEMORY):
        raise RuntimeError(f"{tool} failed on {case}, with the status {done.returncode}")
    return "out of memory" if done.returncode else Run(*json.loads(done.stdout))


def compare(cases: Iterable[str], timeout: float) -> dict[str, Row]:
    """Print a Markdown table as it goes. A peer that gave out is not given a larger system."""
    print(f"| Code | Columns | A | {' | '.join(TOOLS)} | Answers |\n|---|{'--:|' * 6}---|")
    rows, too_large = {}, dict.fromkeys(TOOLS, LARGEST_DENSE)
    for case in cases:
        code = CASES[case]()
        row = rows[case] = Row(code.n, space_of(code).matrix.shape, {})
        size = row.shape[0] * row.shape[1]
        for tool in TOOLS:
            is_skipped = tool != "snfcss" and size >= too_large[tool]
            row.runs[tool] = "–" if is_skipped else run(tool, case, timeout)
            if row.runs[tool] in ("time-out", "out of memory"):
                too_large[tool] = size
        times = [r if isinstance(r, str) else f"{rounded(r.seconds)} s" for r in row.runs.values()]
        verdict = f"{len(row.answers)} agree" if len(row.answers) > 1 else "–"
        cells = f"`{case}`", f"{code.n:,}", "{:,} × {:,}".format(*row.shape), *times
        print(f"| {' | '.join(cells)} | {'DIFFER' if row.disagrees else verdict} |", flush=True)
    return rows
