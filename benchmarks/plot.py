"""Draw time against size."""

from pathlib import Path

from cases import LADDER
from matplotlib.figure import Figure
from peers import Row, Run

LABELS = {
    "snfcss": "snfcss: matrices to checked extension",
    "FLINT": "FLINT: nullspace modulo 3, 5 and 17",
    "PARI": "PARI: matkermod",
    "SymPy": "SymPy: invariant factors",
}


def draw(rows: dict[str, Row], timeout: float, file: Path) -> None:
    """Join the circulant codes by lines. The other codes are hollow marks."""
    figure = Figure(figsize=(8, 4.8), layout="constrained")
    axes = figure.subplots()
    for (tool, label), colour, mark in zip(LABELS.items(), "0123", "os^D", strict=True):
        style = {"color": f"C{colour}", "marker": mark}
        runs = {case: row.runs[tool] for case, row in rows.items()}
        points = {c: (rows[c].shape[1], r.seconds) for c, r in runs.items() if isinstance(r, Run)}
        ladder = [point for case, point in points.items() if case in LADDER]
        axes.plot([x for x, _ in ladder], [y for _, y in ladder], label=label, **style)
        for case in points.keys() - LADDER.keys():
            axes.plot(*points[case], markerfacecolor="none", **style)
            if tool == "snfcss":
                offset = {"surface900": (-20, -18), "apm39000": (5, -9)}.get(case, (5, -3))
                text = {"textcoords": "offset points", "fontsize": 8}
                axes.annotate(case, points[case], offset, **text)
    axes.axhline(timeout, color="grey", linestyle=":", label=f"time-out, {timeout:g} s")
    axes.set(xscale="log", yscale="log", xlabel="Variables (columns of A)", ylabel="Seconds")
    axes.set_title("Solving modulo 255. Lines: circulant codes. Hollow marks: other codes.")
    axes.grid(alpha=0.25)
    axes.legend(loc="lower right", fontsize=9)
    figure.savefig(file, dpi=110)
