"""Draw each solver's time against the size of the system."""

from pathlib import Path
from typing import NamedTuple

from cases import CIRCULANT_CASES
from comparison import Comparison
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from solvers import Measurement


class Curve(NamedTuple):
    """How one tool is drawn."""

    label: str
    colour: str
    marker: str


CURVES = {
    "snfcss": Curve("snfcss: matrices to checked extension", "C0", "o"),
    "FLINT": Curve("FLINT: nullspace modulo 3, 5 and 17", "C1", "s"),
    "PARI": Curve("PARI: matkermod", "C2", "^"),
    "SymPy": Curve("SymPy: invariant factors", "C3", "D"),
}

# Where a code's name stands, in points from its marker. Two names are moved clear of the lines.
DEFAULT_NAME_OFFSET = (5, -3)
NAME_OFFSETS = {"surface900": (-20, -18), "apm39000": (5, -9)}


def plot_time_against_size(comparisons: dict[str, Comparison], timeout: float, file: Path) -> None:
    """Save the plot. Lines join the circulant codes, and the other codes are hollow markers."""
    figure = Figure(figsize=(8, 4.8), layout="constrained")
    axes = figure.subplots()
    for tool in CURVES:
        _plot_tool(axes, tool, comparisons)
    axes.axhline(timeout, color="grey", linestyle=":", label=f"time-out, {timeout:g} s")
    axes.set(xscale="log", yscale="log", xlabel="Variables (columns of A)", ylabel="Seconds")
    axes.set_title("Solving modulo 255. Lines: circulant codes. Hollow marks: other codes.")
    axes.grid(alpha=0.25)
    axes.legend(loc="lower right", fontsize=9)
    figure.savefig(file, dpi=110)


def _plot_tool(axes: Axes, tool: str, comparisons: dict[str, Comparison]) -> None:
    """Draw a point for each code that this tool finished. Only those of snfcss get a name."""
    circulant_sizes = []
    circulant_times = []
    other_points = {}
    for case, comparison in comparisons.items():
        outcome = comparison.outcomes[tool]
        if not isinstance(outcome, Measurement):
            continue
        if case in CIRCULANT_CASES:
            circulant_sizes.append(comparison.variable_count)
            circulant_times.append(outcome.seconds)
        else:
            other_points[case] = (comparison.variable_count, outcome.seconds)

    curve = CURVES[tool]
    style = {"color": curve.colour, "marker": curve.marker}
    axes.plot(circulant_sizes, circulant_times, label=curve.label, **style)
    for case, point in other_points.items():
        axes.plot(*point, markerfacecolor="none", **style)
        if tool == "snfcss":
            offset = NAME_OFFSETS.get(case, DEFAULT_NAME_OFFSET)
            axes.annotate(case, point, offset, textcoords="offset points", fontsize=8)
