"""Time exact distances and upper bounds of codes with symmetry, on one core.

Prints Markdown tables. The exit status is 1 if a proved distance is not the published one, or a
target is missed. docs/performance.md gives the method.
"""

import argparse
import math
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from cases import bicycle288, bicycle360, built_in, gala672, pair_partition530
from tables import LEFT, RIGHT, format_seconds, print_header, print_row
from targets import Target, print_targets
from timing import fastest_time

import snfcss
from snfcss.codes.extension import as_extension
from snfcss.design.distance.problems import problem_of

SECONDS_FOR_UPPER_BOUND = 10
SECONDS_FOR_REACH = 60
MOST_SLOWDOWN_BY_DISGUISE = 2
LEAST_GAIN_WITHOUT_SYMMETRY = 2


class Case(NamedTuple):
    """A code with its published k and d, and the seconds within which to prove that d."""

    build: Callable[[], snfcss.CSSCode]
    k: int
    distance: int
    max_seconds: float | None
    aim_seconds: float


CASES = (
    Case(built_in("gross"), k=12, distance=12, max_seconds=None, aim_seconds=0.008),
    Case(pair_partition530, k=216, distance=12, max_seconds=0.4, aim_seconds=0.18),
    Case(gala672, k=336, distance=12, max_seconds=0.3, aim_seconds=0.11),
    Case(bicycle288, k=12, distance=18, max_seconds=0.5, aim_seconds=0.35),
    Case(bicycle360, k=12, distance=24, max_seconds=120, aim_seconds=30),
)


def shuffled(code: snfcss.CSSCode) -> snfcss.CSSCode:
    """Return the code with its columns in a random order."""
    order = np.random.default_rng(0).permutation(code.n)
    return snfcss.CSSCode(code.hx[:, order], code.hz[:, order])


def without_dependent_checks(code: snfcss.CSSCode) -> snfcss.CSSCode:
    """Return the code without the checks that are sums of earlier ones."""
    sides = []
    for checks in code.hx, code.hz:
        # The pivot columns of the transpose are the first independent rows.
        transposed = problem_of(as_extension(snfcss.CSSCode(checks.T, [])))
        sides.append(checks[np.sort(transposed.row_spaces[0].pivots)])
    return snfcss.CSSCode(*sides)


def time_to_prove(code: snfcss.CSSCode, case: Case) -> float:
    """Return the seconds for an exact distance, or infinity if it is not the published one."""
    results = []

    def prove() -> None:
        # A new object each time, so that nothing about the code is known in advance.
        fresh = snfcss.CSSCode(code.hx, code.hz)
        results.append(snfcss.distance(fresh, time_limit=None, jobs=1))

    seconds = fastest_time(prove)
    found = {(result.k, result.lower, result.upper) for result in results}
    return seconds if found == {(case.k, case.distance, case.distance)} else math.inf


def exact_distances() -> list[Target]:
    """Print the times of each code as it is published and in disguise, and return the targets."""
    disguises = {"Shuffled": shuffled, "No dependent checks": without_dependent_checks}
    print_header(
        {"Code": LEFT, "Symmetries": RIGHT, "Time": RIGHT} | dict.fromkeys(disguises, RIGHT)
    )
    targets = []
    for case in CASES:
        code = case.build()
        name = f"[[{code.n},{case.k},{case.distance}]]"
        seconds = time_to_prove(code, case)
        if case.max_seconds is not None:
            targets.append(Target(name, seconds, case.max_seconds, "s"))
        targets.append(Target(name, seconds, case.aim_seconds, "s", is_aim=True))
        times = [seconds]
        for label, disguise in disguises.items():
            times.append(time_to_prove(disguise(code), case))
            subject = f"{name}, {label.lower()}"
            targets.append(Target(subject, times[-1] / seconds, MOST_SLOWDOWN_BY_DISGUISE, "×"))
        print_row([name, f"{snfcss.symmetries(code).order:,}", *map(format_seconds, times)])
    return targets


def upper_bounds() -> Iterator[Target]:
    """Yield the upper bounds of two large codes."""
    for name, most, aim in ("toric:100", 100, None), ("apm9216", 48, 32):
        found = snfcss.distance(snfcss.load_code(name), time_limit=SECONDS_FOR_UPPER_BOUND, jobs=1)
        subject = f"The upper bound of `{name}`, with the lower bound {found.lower}"
        yield Target(subject, found.upper, most, "")
        if aim is not None:
            yield Target(subject, found.upper, aim, "", is_aim=True)


def print_reach() -> None:
    """Print the bounds that a minute gives for extensions with more and less symmetry."""
    space = snfcss.SolutionSpace(snfcss.load_code("qc136"), m=8)
    shift = [17 * (column // 17) + (column + 1) % 17 for column in range(136)]
    extensions = {
        "Fixed by the shift of the circulants": space.invariant([shift]).sample(seed=0),
        "Random": space.sample(seed=0),
    }
    print()
    print_header({"Extension of `qc136`": LEFT, "Symmetries": RIGHT, "Bounds on d": RIGHT})
    for label, extension in extensions.items():
        found = snfcss.distance(extension, time_limit=SECONDS_FOR_REACH, jobs=1)
        order = snfcss.symmetries(extension).order
        print_row([label, str(order), f"{found.lower} to {found.upper}"])


def gain_over_first_release(its_python: str) -> Iterator[Target]:
    """Yield how much sooner d ≥ 12 is proved for an extension that has no symmetry of its own."""
    script = str(Path(__file__).with_name("lower_bound.py"))
    seconds = {}
    for label, command in {
        "first release": [its_python, script],
        "as usual": [sys.executable, script],
        "with the support's symmetry off": [sys.executable, script, "--no-symmetry"],
    }.items():
        seconds[label] = float(subprocess.run(command, capture_output=True, check=True).stdout)
    first_seconds = seconds.pop("first release")
    for label, our_seconds in seconds.items():
        times = f"{format_seconds(our_seconds)} against {format_seconds(first_seconds)}"
        yield Target(
            f"A random extension of `qc136`, {label}: {times}",
            first_seconds / our_seconds,
            LEAST_GAIN_WITHOUT_SYMMETRY,
            "×",
            at_least=True,
            is_aim=label != "as usual",
        )


def main() -> int:
    """Run the whole benchmark, and return the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--first-release", metavar="PYTHON", help="an interpreter that has commit d7c0084 installed"
    )
    options = parser.parse_args()
    for name in "gross", "toric:30":  # These compile both kinds of search.
        snfcss.distance(snfcss.load_code(name), time_limit=1)
    targets = [*exact_distances(), *upper_bounds()]
    print_reach()
    if options.first_release:
        targets += gain_over_first_release(options.first_release)
    return 0 if print_targets(targets) else 1


if __name__ == "__main__":
    raise SystemExit(main())
