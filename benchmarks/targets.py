"""A target is a bound that a measured figure should stay within. The benchmarks print them all."""

from collections.abc import Iterable
from typing import NamedTuple

from tables import LEFT, RIGHT, format_figure, print_header, print_row


class Target(NamedTuple):
    """A measured figure and its bound.

    Attributes:
        subject: What was measured.
        value: The measured figure. NaN meets no bound.
        bound: The largest acceptable value or, with `at_least`, the smallest.
        unit: The unit of both numbers.
        at_least: Whether a larger value is better.
        is_aim: Whether the bound is only a goal. Missing it does not fail the benchmark.
    """

    subject: str
    value: float
    bound: float
    unit: str
    at_least: bool = False
    is_aim: bool = False

    @property
    def is_met(self) -> bool:
        """Whether the figure is within the bound."""
        if self.at_least:
            return self.value >= self.bound
        return self.value <= self.bound


def print_targets(targets: Iterable[Target]) -> bool:
    """Print each target as it is measured. Return whether all are met, leaving aims aside."""
    print()
    print_header({"What": LEFT, "Measured": RIGHT, "Target": RIGHT, "": LEFT})
    are_met = True
    for target in targets:
        _print_target(target)
        if not (target.is_met or target.is_aim):
            are_met = False
    return are_met


def _print_target(target: Target) -> None:
    measured = f"{format_figure(target.value)} {target.unit}"
    relation = "≥" if target.at_least else "≤"
    requirement = f"{relation} {target.bound:g} {target.unit}"
    if target.is_aim:
        requirement = f"aim: {requirement}"
    verdict = "met" if target.is_met else "**missed**"
    print_row([target.subject, measured, requirement, verdict])
