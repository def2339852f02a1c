"""The benchmarks print Markdown tables, whose rows can be pasted into the manual."""

from collections.abc import Iterable

import numpy as np

LEFT = "---"
RIGHT = "--:"


def print_header(alignment_by_title: dict[str, str]) -> None:
    """Print the titles of the columns, and the line that aligns each one `LEFT` or `RIGHT`."""
    print_row(alignment_by_title.keys())
    alignments = "|".join(alignment_by_title.values())
    print(f"|{alignments}|")


def print_row(cells: Iterable[object]) -> None:
    """Print one row at once, since the next may take minutes to measure."""
    line = "".join("| " if cell == "" else f"| {cell} " for cell in cells)
    print(f"{line}|", flush=True)


def format_figure(value: float) -> str:
    """Write a number with two significant digits, and without an exponent."""
    return np.format_float_positional(value, precision=2, fractional=False, trim="-")


def format_seconds(seconds: float) -> str:
    return f"{format_figure(seconds)} s"
