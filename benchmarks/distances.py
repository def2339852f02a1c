"""Time exact distances beside qldpc's, and make the table of binary against extended codes.

Prints three Markdown tables. The exit status is 1 if two answers differ or a target is missed.
docs/performance.md gives the method.
"""

import argparse
import json
import sys
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from cases import bicycle72, bicycle108, built_in
from searches import run_searches
from tables import LEFT, RIGHT, format_seconds, print_header, print_row
from targets import print_targets
from timing import fastest_time, run_with_timeout

import snfcss
from snfcss.codes.extension import as_extension


class TimedDistance(NamedTuple):
    """The time of a tool's fastest run, and the exact distance that it found."""

    seconds: float
    distance: int


def extension_over_gf4(name: str) -> snfcss.Extension:
    return snfcss.extend(snfcss.load_code(name), m=2, seed=0)


def distance_with_snfcss(extension: snfcss.Extension, jobs: int) -> int:
    return snfcss.distance(extension, time_limit=None, jobs=jobs).lower


def distance_with_qldpc(extension: snfcss.Extension) -> int:
    """Return qldpc's exact distance. Its code is built anew each time, as it caches the answer."""
    from qldpc.codes import CSSCode

    gamma = extension.gamma.toarray()
    delta = extension.delta.toarray()
    return int(CSSCode(gamma, delta, field=extension.field.order).get_distance())


# The keys of these two are the titles of the table's rows and columns.
CODES: dict[str, Callable[[], snfcss.CSSCode | snfcss.Extension]] = {
    "`steane`": built_in("steane"),
    "`toric:8`": built_in("toric:8"),
    "[[72,12]] bicycle": bicycle72,
    "[[108,8]] bicycle": bicycle108,
    "`qc136`": built_in("qc136"),
    "`gross`": built_in("gross"),
    "`steane` over GF(4)": partial(extension_over_gf4, "steane"),
    "`paper` over GF(4)": partial(extension_over_gf4, "paper"),
    "`qc136` over GF(4)": partial(extension_over_gf4, "qc136"),
}
TOOLS: dict[str, Callable[[snfcss.Extension], int]] = {
    "snfcss, 1 core": partial(distance_with_snfcss, jobs=1),
    "snfcss, 2 cores": partial(distance_with_snfcss, jobs=2),
    "qldpc": distance_with_qldpc,
}


def measure(tool: str, code_name: str) -> TimedDistance:
    """Time one tool on one code, in this process."""
    find_distance = TOOLS[tool]
    extension = as_extension(CODES[code_name]())
    # A small code over the same field warms the tool up, so that no import or compiling is timed.
    find_distance(snfcss.extend(snfcss.families.steane(), extension.field.m, seed=0))
    distances = []
    seconds = fastest_time(lambda: distances.append(find_distance(extension)))
    return TimedDistance(seconds, distances[0])


def measure_in_new_process(tool: str, code_name: str, timeout: float) -> TimedDistance | None:
    """Run `measure` where it can be stopped. Return None if it takes too long."""
    process = run_with_timeout([sys.executable, __file__, "--one", tool, code_name], timeout)
    if process is None:
        return None
    process.check_returncode()
    return TimedDistance(*json.loads(process.stdout))


def compare_tools(timeout: float) -> bool:
    """Print the time of each tool on each code. Return whether all that finished agree."""
    print_header({"Code": LEFT, "d": RIGHT, **dict.fromkeys(TOOLS, RIGHT)})
    answers_agree = True
    for code_name in CODES:
        distances = set()
        times = []
        for tool in TOOLS:
            result = measure_in_new_process(tool, code_name, timeout)
            if result is None:
                times.append("time-out")
            else:
                times.append(format_seconds(result.seconds))
                distances.add(result.distance)
        distance_text = " or ".join(str(distance) for distance in sorted(distances))
        print_row([code_name, distance_text, *times])
        if len(distances) != 1:
            answers_agree = False
    return answers_agree


def main() -> int:
    """Run the whole benchmark, and return the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timeout", type=float, default=20, help="seconds for a tool on a code")
    # `measure_in_new_process` starts this script again with this option.
    parser.add_argument("--one", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.one:
        print(json.dumps(measure(*options.one)))
        return 0

    snfcss.distance(snfcss.load_code("gross"))  # This fills Numba's cache for the other processes.
    answers_agree = compare_tools(options.timeout)
    targets_are_met = print_targets(run_searches())
    return 0 if answers_agree and targets_are_met else 1


if __name__ == "__main__":
    raise SystemExit(main())
