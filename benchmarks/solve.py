"""Time the main job on the built-in codes: `python benchmarks/solve.py`."""

import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial

import snfcss

NAMES = ("paper", "qc136", "gross", "toric:30", "apm39000", "apm9216")
REPEATS = 3
ANALYZE_TARGET_SECONDS = 10
ANALYZE_TARGET_COLUMNS = 2000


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


def main() -> int:
    """Print a Markdown table, and return 1 if a target is missed."""
    print("| Code | Columns | `snfcss.extend` | `snfcss analyze` |\n|---|--:|--:|--:|")
    missed = []
    for name in NAMES:
        code, command = snfcss.load_code(name), [sys.executable, "-m", "snfcss", "analyze", name]
        solving = fastest(partial(extend, code))
        analyzing = fastest(partial(subprocess.run, command, check=True, capture_output=True))
        print(f"| `{name}` | {code.n:,} | {solving:.3f} s | {analyzing:.1f} s |", flush=True)
        if code.n <= ANALYZE_TARGET_COLUMNS and analyzing > ANALYZE_TARGET_SECONDS:
            missed.append(name)
    print(f"\nTargets missed: {', '.join(missed) or 'none'}")
    return int(bool(missed))


if __name__ == "__main__":
    raise SystemExit(main())
