"""Time the main job on the built-in codes: `python benchmarks/solve.py`."""

import contextlib
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import snfcss

NAMES = ("paper", "qc136", "gross", "toric:30", "apm39000", "apm9216")
REPEATS = 3
ANALYZE_TARGET_SECONDS = 10
ANALYZE_TARGET_COLUMNS = 2000
LISTING_TARGET_SECONDS = {"enumerate gross -m 2 --classes --tally k": 15, "basis product900.npz": 5}


def fastest(job: Callable[[], object]) -> float:
    """Return the shortest of a few runs, as noise only ever adds time."""
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def extend(code: snfcss.CSSCode) -> None:
    """Go from the matrices to one checked extension, with nothing cached."""
    snfcss.extend(snfcss.CSSCode(code.hx, code.hz), m=8, seed=0)


def process(line: str) -> float:
    """Time a command as a whole process."""
    command = [sys.executable, "-m", "snfcss", *line.split()]
    return fastest(partial(subprocess.run, command, check=True, capture_output=True))


def listings(folder: Path) -> list[str]:
    """Print the table of the listing commands, and return those that miss their targets."""
    # A product of (3, 4)-regular codes, of the kind and size of QDistRnd's [[900,36]] example.
    shifts = [[0, 0, 0, 0], [0, 1, 2, 4], [0, 3, 5, 1]]
    classical = snfcss.families.quasi_cyclic(6, shifts, [[None] * 4]).hx
    product = snfcss.families.hypergraph_product(classical)
    np.savez(folder / "product900.npz", hx=product.hx.toarray(), hz=product.hz.toarray())
    print("\n| Command | Time | Target |\n|---|--:|--:|")
    missed = []
    for line, target in LISTING_TARGET_SECONDS.items():
        with contextlib.chdir(folder):
            seconds = process(line)
        print(f"| `snfcss {line}` | {seconds:.1f} s | {target} s |", flush=True)
        missed += [line] * (seconds > target)
    return missed


def main() -> int:
    """Print a Markdown table, and return 1 if a target is missed."""
    print("| Code | Columns | `snfcss.extend` | `snfcss analyze` |\n|---|--:|--:|--:|")
    missed = []
    for name in NAMES:
        code = snfcss.load_code(name)
        solving, analyzing = fastest(partial(extend, code)), process(f"analyze {name}")
        print(f"| `{name}` | {code.n:,} | {solving:.3f} s | {analyzing:.1f} s |", flush=True)
        if code.n <= ANALYZE_TARGET_COLUMNS and analyzing > ANALYZE_TARGET_SECONDS:
            missed.append(name)
    with tempfile.TemporaryDirectory() as folder:
        missed += listings(Path(folder))
    print(f"\nTargets missed: {', '.join(missed) or 'none'}")
    return int(bool(missed))


if __name__ == "__main__":
    raise SystemExit(main())
