"""Time the searches in qubits, and see that no search waits for the binary code's distance.

Each search is a whole command, and is run for five seeds. Prints Markdown tables. The exit status
is 1 if a target is missed. docs/performance.md gives the method.
"""

import argparse
import math
import tempfile
from pathlib import Path
from typing import NamedTuple

from cases import bicycle360, save_as_dense_arrays
from searches import code_parameters, run_command
from supports import support
from tables import LEFT, RIGHT, format_seconds, print_header, print_row
from targets import Target, print_targets

SEEDS = range(5)
SEEDS_THAT_MUST_SUCCEED = 4
SUPPORTS_IN_FILES = ("152-42-8", "184-50-10", "232-62-12", "248-66-12")


class Search(NamedTuple):
    """A search at m = 2 and check weight 10, and the time in which it should reach its distance."""

    code: str
    distance: int
    max_seconds: float


SEARCHES = (
    Search("pp160", 14, 15),
    Search("pp160", 15, 120),
    Search("qc136", 14, 30),
    *(Search(f"{name}.npz", 14, 15) for name in SUPPORTS_IN_FILES),
    *(Search(f"{name}.npz", 15, 120) for name in SUPPORTS_IN_FILES),
)
AIMED_AT = "pp160 -m 2 --max-weight 10 --time 120"
AIMED_DISTANCE = 16
IN_LARGER_FIELDS = ("pp160 -m 3 --max-weight 10 --time 30", "pp160 -m 4 --max-weight 13 --time 30")


def time_searches(folder: Path) -> list[Target]:
    """Print the median and the longest time of each search, and return the targets."""
    print_header({"Support": LEFT, "d": RIGHT, "Median": RIGHT, "Slowest": RIGHT})
    targets = []
    for search in SEARCHES:
        times = sorted(seconds_to_succeed(search, seed, folder) for seed in SEEDS)
        shown = map(format_seconds, (times[len(times) // 2], times[-1]))
        print_row([f"`{search.code.removesuffix('.npz')}`", search.distance, *shown])
        subject = f"`{search.code}`, d ≥ {search.distance}, {SEEDS_THAT_MUST_SUCCEED} of the seeds"
        targets.append(Target(subject, times[SEEDS_THAT_MUST_SUCCEED - 1], search.max_seconds, "s"))
    return targets


def seconds_to_succeed(search: Search, seed: int, folder: Path) -> float:
    options = f"--distance {search.distance} --time {search.max_seconds} --seed {seed}"
    command = f"search {search.code} -m 2 --qubits --max-weight 10 {options}"
    seconds, found = run_command(command, folder)
    return seconds if found["meets_target"] and found["max_weight"] <= 10 else math.inf


def search_until_time_is_up(folder: Path) -> Target:
    """Print what some searches without a target find, and return the aim for the first."""
    print()
    print_header({"ARGUMENTS": LEFT, "Frontier": LEFT})
    results = {}
    for arguments in (AIMED_AT, *IN_LARGER_FIELDS):
        results[arguments] = run_command(f"search --qubits --seed 0 {arguments}", folder).result
        frontier = map(code_parameters, results[arguments]["frontier"])
        print_row([f"`{arguments}`", ", ".join(frontier)])
    distance = results[AIMED_AT]["lower"]
    return Target(f"`{AIMED_AT}`", distance, AIMED_DISTANCE, "qubits", at_least=True, is_aim=True)


def candidates_in_ten_seconds(code: str, folder: Path) -> Target:
    """Count the candidates beside the binary code, leaving 1 s for the command to start."""
    counts = sorted(
        run_command(f"search {code} -m 8 --time 9 --seed {seed}", folder).result["candidates"] - 1
        for seed in SEEDS
    )
    subject = f"`{Path(code).name}` in 10 s, {SEEDS_THAT_MUST_SUCCEED} of the seeds"
    return Target(subject, counts[-SEEDS_THAT_MUST_SUCCEED], 1, "candidates", at_least=True)


def main() -> int:
    """Run the whole benchmark, and return the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "hard_codes",
        nargs="*",
        type=Path,
        help="more files of codes whose distance is slow to prove, such as 240-13-15.json of the "
        "qLDPC challenge",
    )
    options = parser.parse_args()
    hard_codes = ["360-12-24.npz", "apm9216", *(str(file.resolve()) for file in options.hard_codes)]
    with tempfile.TemporaryDirectory() as folder_name:
        folder = Path(folder_name)
        save_as_dense_arrays(bicycle360(), folder / "360-12-24.npz")
        for name in SUPPORTS_IN_FILES:
            save_as_dense_arrays(support(name), folder / f"{name}.npz")
        # These fill Numba's cache.
        for arguments in ("pp160 -m 2 --qubits --max-weight 10 --distance 13", "apm9216 --time 9"):
            run_command(f"search {arguments}", folder)

        targets = time_searches(folder)
        targets.append(search_until_time_is_up(folder))
        targets += [candidates_in_ten_seconds(code, folder) for code in hard_codes]
    return 0 if print_targets(targets) else 1


if __name__ == "__main__":
    raise SystemExit(main())
