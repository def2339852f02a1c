"""Print the seconds that it takes to prove d ≥ 12 for a random extension of qc136, on one core.

`symmetry.py` runs this script, also with the first release. No release has an option to stop at a
lower bound, so the script interrupts the step that would go past it.
"""

import random
import sys
from contextlib import suppress

from timing import fastest_time

import snfcss

LOWER_BOUND = 12

try:
    from snfcss.design.distance import bounds

    STEP = "rule_out"
except ImportError:
    from snfcss.design import bounds

    STEP = "exclude"


class ReachedError(Exception):
    """The lower bound has been proved."""


def stop_at_lower_bound() -> None:
    """Make `snfcss.distance` raise `ReachedError` once it has proved the bound."""
    step = getattr(bounds.Bounds, STEP)

    def step_or_stop(known: bounds.Bounds, *arguments: object) -> object:
        if known.lower >= LOWER_BOUND:
            raise ReachedError
        return step(known, *arguments)

    setattr(bounds.Bounds, STEP, step_or_stop)


def prove(extension: snfcss.Extension) -> None:
    """Prove the bound, which must hold."""
    with suppress(ReachedError):
        found = snfcss.distance(extension, time_limit=None, jobs=1)
        raise SystemExit(f"the distance is only {found.upper}")


def main() -> None:
    """Time the proof for the member with a fixed index, which is the same in every release."""
    if "--no-symmetry" in sys.argv:
        bounds._effort_of_symmetry = lambda problem: sys.maxsize  # noqa: SLF001
    classes = snfcss.SolutionSpace(snfcss.load_code("qc136"), m=8).classes
    extension = classes[random.Random(0).randrange(classes.size)]
    stop_at_lower_bound()
    prove(extension)  # This may compile.
    print(fastest_time(lambda: prove(extension)))


if __name__ == "__main__":
    main()
