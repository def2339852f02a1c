"""Time snfcss beside FLINT, PARI and SymPy, and against its targets.

Prints two Markdown tables and draws time against size. The exit status is 1 if two answers differ
or a target is missed. docs/performance.md gives the method.
"""

import argparse
from itertools import chain
from pathlib import Path

import peers
import plot
import targets
from cases import CASES


def main() -> int:
    """Run the whole benchmark."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", type=Path, default="performance.png", help="where to draw")
    parser.add_argument("--timeout", type=float, default=45, help="seconds for a tool on a code")
    options = parser.parse_args()

    rows = peers.compare(CASES, options.timeout)
    plot.draw(rows, options.timeout, options.plot)
    measured = chain(targets.solving(rows), targets.calls(), targets.processes())
    are_met = targets.print_targets(measured)
    return int(not are_met or any(row.disagrees for row in rows.values()))


if __name__ == "__main__":
    raise SystemExit(main())
