"""Time snfcss beside FLINT, PARI and SymPy, and against its targets.

Prints two Markdown tables and draws time against size. The exit status is 1 if two answers differ
or a target is missed. docs/performance.md gives the method.
"""

import argparse
from itertools import chain
from pathlib import Path

from cases import SOLVING_CASES
from comparison import compare_solvers
from plot import plot_time_against_size
from solve_targets import call_targets, command_targets, solving_targets
from targets import print_targets


def main() -> int:
    """Run the whole benchmark, and return the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", type=Path, default="performance.png", help="where to draw")
    parser.add_argument("--timeout", type=float, default=45, help="seconds for a tool on a code")
    options = parser.parse_args()

    comparisons = compare_solvers(SOLVING_CASES, options.timeout)
    answers_agree = all(comparison.answers_agree for comparison in comparisons.values())
    plot_time_against_size(comparisons, options.timeout, options.plot)
    targets = chain(solving_targets(comparisons), call_targets(), command_targets())
    targets_are_met = print_targets(targets)
    return 0 if answers_agree and targets_are_met else 1


if __name__ == "__main__":
    raise SystemExit(main())
