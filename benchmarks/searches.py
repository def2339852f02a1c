"""Run `snfcss search` on several codes, for the table of docs/tutorial.md."""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from cases import bicycle72, save_as_dense_arrays
from tables import LEFT, RIGHT, format_seconds, print_header, print_row
from targets import Target
from timing import TimedRun, time_once

from snfcss._util.sizes import parameters_text


class Search(NamedTuple):
    """The code and the options of one search, and the target for its time if it has one."""

    code: str
    options: str
    max_seconds: float | None = None


SEARCHES = (
    Search("paper", "-m 8"),
    Search("steane", "-m 8"),
    Search("toric:6", "-m 4"),
    Search("bb72.npz", "-m 2 --min-k 4"),
    Search("bb72.npz", "-m 8 --distance 11"),
    Search("gross", "-m 2 --min-k 8"),
    Search("gross", "-m 2 --distance 15"),
    Search("qc136", "-m 2 --distance 12"),
    Search("qc136", "-m 8 --distance 12 --min-k 34", max_seconds=15),
    Search("qc136", "-m 8 --distance 13 --min-k 34", max_seconds=3),
    Search("qc136", "-m 8 --min-k 34 --time 60"),
    Search("apm39000", "-m 8 --distance 9", max_seconds=300),
)


def run_searches() -> list[Target]:
    """Print the result of each search beside the binary code, and return the targets."""
    print()
    print_header(
        {"ARGUMENTS": LEFT, "Binary": LEFT, "Extension": LEFT, "Ended by": LEFT, "Time": RIGHT}
    )
    with tempfile.TemporaryDirectory() as folder_name:
        folder = Path(folder_name)
        save_as_dense_arrays(bicycle72(), folder / "bb72.npz")
        targets = [_run_search(search, folder) for search in SEARCHES]
    return [target for target in targets if target is not None]


def _run_search(search: Search, folder: Path) -> Target | None:
    """Print one row of the table, and return the search's target if it has one."""
    arguments = f"{search.code} {search.options}"
    binary = run_command(f"distance {search.code}", folder).result
    seconds, best = run_command(f"search --seed 0 --time 300 {arguments}", folder)
    parameters = [code_parameters(binary), code_parameters(best)]
    print_row([f"`{arguments}`", *parameters, best["reason"], format_seconds(seconds)])

    if search.max_seconds is None:
        return None
    # A search that gives up early must not pass for a fast one.
    seconds_to_succeed = seconds if best["meets_target"] else math.inf
    subject = f"`snfcss search {arguments}`"
    return Target(subject, seconds_to_succeed, search.max_seconds, "s")


def run_command(arguments: str, folder: Path) -> TimedRun[dict[str, Any]]:
    """Time a command of snfcss as a whole process, and parse its JSON output."""
    command = [sys.executable, "-m", "snfcss", *arguments.split(), "--json"]
    seconds, process = time_once(lambda: subprocess.run(command, cwd=folder, capture_output=True))
    return TimedRun(seconds, json.loads(process.stdout))


def code_parameters(output: dict[str, Any]) -> str:
    """Write [[n,k,d]] for the JSON output of `distance` or `search`."""
    return parameters_text(output["n"], output["k"], output["lower"], output["upper"])
