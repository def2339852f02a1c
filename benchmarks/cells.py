"""Count every extension of codes with wide overlaps, and see how often a pairing misses some.

It prints the tables of docs/performance.md and docs/theory.md. Files of other codes can be named
on the command line, and are then counted at m = 2 too.
"""

import argparse
import itertools
import resource
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from tables import LEFT, RIGHT, format_seconds, print_header, print_row
from targets import Target, print_targets
from timing import fastest_time, time_once

import snfcss
from snfcss import families

RANDOM_CODE_COUNT = 40
BUDGET_FOR_RANDOM_CODE = 6_000_000
QUICK_SECONDS = 10
SLOW_SECONDS = 60

MISSES_NONE = "The pairing misses none"
MISSES_SOME = "It misses some"
UNDECIDED = "Undecided"


def cyclic_code(order: int, a: str, b: str) -> snfcss.CSSCode:
    """Return the two-block code of two polynomials over a cyclic group."""
    return families.bivariate_bicycle(order, 1, a, b)


def hamming15() -> snfcss.CSSCode:
    """Return the [[15,7,3]] quantum Hamming code."""
    checks = np.array(list(itertools.product([0, 1], repeat=4))[1:]).T
    return snfcss.CSSCode(checks, checks)


def published_cases() -> Iterator[tuple[str, snfcss.CSSCode, int, int]]:
    """Yield a name, a code, m, and the most seconds that its count or its stop may take."""
    for m in (2, 3, 4):
        yield "`steane`", families.steane(), m, QUICK_SECONDS
    for m in (8, 12, 64):
        yield "`steane`", families.steane(), m, SLOW_SECONDS
    # Lin and Pryadko, arXiv:2306.16400.
    for m, seconds in ((2, QUICK_SECONDS), (3, QUICK_SECONDS), (8, SLOW_SECONDS)):
        yield "[[54,6,9]]", cyclic_code(27, "1+x+x^3+x^7", "1+x+x^12+x^19"), m, seconds
    # Liang, Liu, Song and Chen, PRX Quantum 6, 020357. These twisted tori are cyclic groups.
    yield "[[30,4,6]]", cyclic_code(15, "1+x+x^2", "1+x^2+x^10"), 2, QUICK_SECONDS
    yield "[[14,6,2]]", cyclic_code(7, "1+x+x^3", "1+x+x^3"), 2, SLOW_SECONDS
    yield "[[12,4,2]]", cyclic_code(6, "1+x+x^5", "1+x^4+x^5"), 2, SLOW_SECONDS
    for m in (2, 3):
        yield "[[15,7,3]]", hamming15(), m, SLOW_SECONDS


def count_one(name: str, code: snfcss.CSSCode, m: int, most_seconds: int) -> Target:
    """Print a row with the count, or with the bound at which it stopped."""

    def count() -> list[str]:
        classes = snfcss.ExtensionSet(code, m).classes
        try:
            return [f"{classes.size:,}", f"{len(classes.cells):,}"]
        except snfcss.BudgetError as stop:
            return [f"at least {stop.lower_bound:,}", "stopped"]

    seconds, cells = time_once(count)
    paired_count = snfcss.SolutionSpace(code, m).classes.size
    print_row([name, m, f"{paired_count:,}", *cells, format_seconds(seconds)])
    return Target(f"{name} at m = {m}", seconds, most_seconds, "s")


def cost_without_wide_overlaps() -> Target:
    """Compare a sample of the whole set with one of the solution space."""
    code = snfcss.load_code("apm39000")
    whole = fastest_time(lambda: snfcss.ExtensionSet(code).sample(seed=0))
    space = fastest_time(lambda: snfcss.SolutionSpace(code).sample(seed=0))
    return Target("`apm39000`: `ExtensionSet` against `SolutionSpace`", whole / space, 1.25, "×")


def random_wide_codes() -> Iterator[snfcss.CSSCode]:
    """Yield two-block codes of 40 to 120 columns and check weight 8, with a wide overlap."""
    rng = np.random.default_rng(0)
    while True:
        order = int(rng.integers(20, 61))
        a, b = ("+".join(f"x^{power}" for power in rng.choice(order, 4, False)) for _ in "ab")
        code = cyclic_code(order, a, b)
        if max(snfcss.SolutionSpace(code).overlaps) > 2:
            yield code


def verdict_on_pairing(code: snfcss.CSSCode, m: int) -> str:
    """Say whether the pairing `auto` misses extensions. A lower bound can prove that it does."""
    paired_count = snfcss.SolutionSpace(code, m).classes.size
    try:
        count = snfcss.ExtensionSet(code, m, budget=BUDGET_FOR_RANDOM_CODE).classes.size
    except snfcss.BudgetError as stop:
        return MISSES_SOME if stop.lower_bound > paired_count else UNDECIDED
    return MISSES_SOME if count > paired_count else MISSES_NONE


def print_losses() -> None:
    """Print, for each m, how many random codes have each verdict."""
    codes = list(itertools.islice(random_wide_codes(), RANDOM_CODE_COUNT))
    verdicts = [MISSES_NONE, MISSES_SOME, UNDECIDED]
    print()
    print_header(dict.fromkeys(["m", *verdicts], RIGHT))
    for m in (2, 3, 4, 6, 8):
        counts = Counter(verdict_on_pairing(code, m) for code in codes)
        print_row([m, *(counts[verdict] for verdict in verdicts)])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="other codes to count")
    others = [
        (path.stem, snfcss.load_code(path), 2, SLOW_SECONDS) for path in parser.parse_args().files
    ]
    titles = ["m", "Classes of `auto`", "All classes", "Cells", "Time"]
    print_header({"Code": LEFT} | dict.fromkeys(titles, RIGHT))
    targets = [count_one(*case) for case in [*published_cases(), *others]]
    peak_gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    targets += [Target("Peak memory", peak_gigabytes, 2, "GB"), cost_without_wide_overlaps()]
    print_losses()
    return 0 if print_targets(targets) else 1


if __name__ == "__main__":
    sys.exit(main())
