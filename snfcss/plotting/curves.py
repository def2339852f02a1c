"""The picture of logical error rates against p."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from snfcss._util.sizes import parameters_text
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError
from snfcss.field.field import field_name
from snfcss.plotting.figures import matplotlib, new_figure, set_plain, short
from snfcss.simulation.rates import ErrorRate, hashing_bound

_MARKERS = "osD^PX*"


def plot_error_rates(rates: Iterable[ErrorRate], *, title: str | None = None) -> Any:
    """Return a Matplotlib figure with a curve for each code and decoder, and their hashing bounds.

    Bars are 95% confidence intervals. Where no shot failed, a triangle marks the upper limit.
    """
    curves = _curves(rates)
    figure = new_figure(7.5, 4.8 + 0.22 * len(curves), title)
    axes, line = figure.subplots(), matplotlib("lines").Line2D
    keys, bounds = [], {}
    for index, points in enumerate(curves):
        style = {"color": f"C{index % 10}", "marker": _MARKERS[index % len(_MARKERS)]}
        p, estimate, low, high = np.array([(r.p, r.estimate, *r.interval()) for r in points]).T
        seen = estimate > 0
        bars = (estimate - low)[seen], (high - estimate)[seen]
        axes.errorbar(p[seen], estimate[seen], bars, capsize=2, markersize=4, **style)
        size = 5 + 3 * (index % 4)  # Limits often coincide.
        axes.plot(p[~seen], high[~seen], "v", color=style["color"], mfc="none", markersize=size)
        keys.append(line([], [], label="curve", markersize=4, **style))
        bound = hashing_bound(points[0].k / points[0].n)
        bounds[bound] = "grey" if bound in bounds else style["color"]
    for bound, colour in bounds.items():
        axes.axvline(bound, color=colour, linestyle="--", linewidth=1)
    keys.append(line([], [], color="grey", linestyle="--", label="the hashing bound of each rate"))
    if any(not point.errors for points in curves for point in points):
        keys.append(
            line(
                [],
                [],
                color="grey",
                marker="v",
                mfc="none",
                ls="",
                label="no failure: at most this",
            )
        )
    axes.set(yscale="log", xlabel="p, the probability of X, Y or Z on each qubit")
    axes.set(
        ylabel="failures per shot, with 95% intervals", ylim=(min(0.1, axes.get_ylim()[0]), 1.2)
    )
    places = [*bounds, *(point.p for points in curves for point in points)]
    if 0 < 10 * min(places) < max(places):
        axes.set_xscale("log")
    axes.grid(color="0.92")
    legend = figure.legend(handles=keys, loc="outside lower center", frameon=False, fontsize=9)
    # Names go in afterwards, as a legend leaves out a label that begins with an underscore.
    for text, label in zip(legend.get_texts(), _labels(curves), strict=False):
        set_plain(text, label)
    return figure


def _curves(rates: Iterable[ErrorRate]) -> list[list[ErrorRate]]:
    curves: dict[object, list[ErrorRate]] = {}
    for rate in rates if isinstance(rates, Iterable) else [rates]:
        if not isinstance(rate, ErrorRate):
            raise InputError(
                "plot_error_rates takes the results of snfcss.simulate or "
                f"snfcss.load_error_rates, not {quote_for_message(rates)}"
            )
        if rate.shots:
            key = rate.digest, rate.max_iterations, rate.post_processing
            curves.setdefault(key, []).append(rate)
    if not curves:
        raise InputError("there are no shots to draw")
    return [sorted(points, key=lambda rate: rate.p) for points in curves.values()]


def _labels(curves: list[list[ErrorRate]]) -> list[str]:
    """Name each curve, with its decoder's settings and its digest only where they are needed."""
    firsts, labels = [points[0] for points in curves], []
    for rate in firsts:
        label = f"{short(rate.name)}: " * bool(rate.name)
        label += f"{parameters_text(rate.qubits, rate.m * rate.k)} qubits, "
        label += f"rate {rate.k / rate.n:.3g}, {field_name(rate.m)}"
        label += ", no post-processing" * (not rate.post_processing)
        if len({other.max_iterations for other in firsts}) > 1:
            label += f", {rate.max_iterations} iterations"
        labels.append(label)
    uses = Counter(labels)
    return [
        label + f" ({short(rate.digest[:8])})" * (uses[label] > 1)
        for label, rate in zip(labels, firsts, strict=True)
    ]
