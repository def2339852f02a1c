"""Measure the decoder on extensions of apm39000 over GF(256), against its targets.

Prints a Markdown table. The exit status is 1 if a target is missed. It needs POSIX.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from targets import Target, print_targets

import snfcss

# The shots at p = 9%, which are timed and must all succeed, and those at p = 9.4%.
TIMED_SHOTS = 20
HARD_SHOTS = 100


def run_snfcss(*arguments: object) -> tuple[dict[str, Any], float]:
    """Run a command with the seed 0. Return its JSON, and its peak of memory in GB."""
    command = [sys.executable, "-m", "snfcss", *map(str, arguments), "--seed", "0", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        result = json.load(process.stdout)
        _, _, usage = os.wait4(process.pid, 0)
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return result, usage.ru_maxrss * bytes_per_unit / 1e9


def measure_targets(name: str, file: Path) -> Iterator[Target]:
    """Yield the targets for one extension, as they are measured."""
    result, peak_gigabytes = run_snfcss(
        "simulate", file, "-p", 0.09, "--shots", TIMED_SHOTS, "--jobs", 1
    )
    [rate] = result["rates"]
    seconds_per_shot = rate["seconds"] / TIMED_SHOTS
    yield Target(f"{name}, p = 9%: failures", rate["errors"], 0, f"of {TIMED_SHOTS}")
    yield Target("A shot, on one core", seconds_per_shot, 4, "s")
    yield Target("The same", seconds_per_shot, 2, "s", is_aim=True)
    yield Target("Peak memory", peak_gigabytes, 1.5, "GB")

    result, _ = run_snfcss("simulate", file, "-p", 0.094, "--shots", HARD_SHOTS)
    [rate] = result["rates"]
    yield Target(f"{name}, p = 9.4%: failures", rate["errors"], 2, f"of {HARD_SHOTS}")


def main() -> int:
    """Run the whole benchmark."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--published", type=Path, help="the folder of Kasai's eight files")
    options = parser.parse_args()
    snfcss.simulate(snfcss.load_code("steane"), 0.3)  # Fills the cache of compiled loops.
    are_met = True
    if options.published:
        are_met &= print_targets(measure_targets("Kasai's", options.published))
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "searched.npz"
        run_snfcss("search", "apm39000", "-m", 8, "--distance", 9, "--time", 600, "-o", file)
        are_met &= print_targets(measure_targets("Ours", file))
    return 0 if are_met else 1


if __name__ == "__main__":
    raise SystemExit(main())
