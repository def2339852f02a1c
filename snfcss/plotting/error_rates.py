"""The picture of logical error rates against the physical error rate p."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from snfcss._util.sizes import parameters_text
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError
from snfcss.field.sizes import FieldSize
from snfcss.plotting.figures import new_figure
from snfcss.plotting.labels import fit_on_one_line, set_literal_text
from snfcss.plotting.matplotlib_import import import_matplotlib
from snfcss.simulation.rates import ErrorRate, hashing_bound

_Curve: TypeAlias = list[ErrorRate]
"""The rates of one code under one decoder, in ascending order of p."""

# In inches. The legend stands below the axes, and has a line for each curve.
_FIGURE_WIDTH = 7.5
_AXES_HEIGHT = 4.8
_LEGEND_LINE_HEIGHT = 0.22

# Matplotlib's colours are C0 to C9. With seven markers, seventy curves all look different.
_COLOUR_COUNT = 10
_MARKERS = "osD^PX*"
_MARKER_SIZE = 4
_UPPER_LIMIT_MARKER = "v"
# Upper limits often coincide, so their hollow triangles nest inside each other.
_UPPER_LIMIT_SIZES = (5, 8, 11, 14)
# Where p varies by more than this factor, its axis is logarithmic.
_MOST_LINEAR_RATIO = 10
# So much of a digest tells apart two codes whose labels are otherwise the same.
_DIGEST_CHARACTERS = 8


class _Style(NamedTuple):
    """How one curve is told from the others."""

    colour: str
    marker: str
    upper_limit_size: int


def plot_error_rates(rates: Iterable[ErrorRate], *, title: str | None = None) -> Any:
    """Draw the rate of decoding failures against p, with a curve for each code and decoder.

    Bars are 95% confidence intervals. Where no shot failed, a triangle marks the upper limit. A
    dashed line marks the hashing bound of each code: the p at which 1 − H(p) − p·log₂3 equals its
    rate k/n (Bennett et al., quant-ph/9604024). This needs the extra `snfcss[plot]`.

    Args:
        rates: Results of `simulate` or `load_error_rates`, in any order. Those with no shots are
            left out.
        title: The text above the chart. It is shown as it is, and never read as mathematics.

    Returns:
        A `matplotlib.figure.Figure`. pyplot does not hold it: call its `savefig`, or let Jupyter
        show it.

    Raises:
        InputError: If an item is not an `ErrorRate`, if none has any shots, or if the title is not
            text.
        MissingExtraError: If Matplotlib is not installed.

    Examples:
        >>> import snfcss
        >>> rates = snfcss.simulate(snfcss.load_code("steane"), [0.05, 0.1], shots=20, seed=0)
        >>> figure = snfcss.plot_error_rates(rates)
        >>> figure.legends[0].get_texts()[0].get_text()
        'steane: [[7,1]] qubits, rate 0.143, GF(2)'
    """
    curves = _group_into_curves(rates)
    styles = [_style_of_curve(index) for index in range(len(curves))]
    figure = new_figure(_FIGURE_WIDTH, _AXES_HEIGHT + _LEGEND_LINE_HEIGHT * len(curves), title)
    axes = figure.subplots()
    for curve, style in zip(curves, styles, strict=True):
        _draw_curve(axes, curve, style)
    bounds = _draw_hashing_bounds(axes, curves, styles)
    _format_axes(axes, [*bounds, *(rate.p for curve in curves for rate in curve)])
    _add_legend(figure, curves, styles)
    return figure


def _group_into_curves(rates: Iterable[ErrorRate]) -> list[_Curve]:
    """Check the caller's rates, and group those that have shots by their code and decoder."""
    items = rates if isinstance(rates, Iterable) else [rates]
    curves: dict[object, _Curve] = {}
    for rate in items:
        if not isinstance(rate, ErrorRate):
            raise InputError(
                "plot_error_rates takes the results of snfcss.simulate or "
                f"snfcss.load_error_rates, not {quote_for_message(rates)}"
            )
        if rate.shots:
            code_and_decoder = (rate.digest, rate.max_iterations, rate.post_processing)
            curves.setdefault(code_and_decoder, []).append(rate)
    if not curves:
        raise InputError("there are no shots to draw")
    return [sorted(curve, key=lambda rate: rate.p) for curve in curves.values()]


def _style_of_curve(index: int) -> _Style:
    return _Style(
        colour=f"C{index % _COLOUR_COUNT}",
        marker=_MARKERS[index % len(_MARKERS)],
        upper_limit_size=_UPPER_LIMIT_SIZES[index % len(_UPPER_LIMIT_SIZES)],
    )


def _draw_curve(axes: Any, curve: _Curve, style: _Style) -> None:
    """Draw each estimate with its interval. A logarithmic axis has no 0, so that gets a limit."""
    p = np.array([rate.p for rate in curve], dtype=float)
    estimate = np.array([rate.estimate for rate in curve])
    lower, upper = np.array([rate.interval() for rate in curve]).T
    has_failures = estimate > 0
    bar_below = (estimate - lower)[has_failures]
    bar_above = (upper - estimate)[has_failures]
    axes.errorbar(
        p[has_failures],
        estimate[has_failures],
        (bar_below, bar_above),
        capsize=2,
        color=style.colour,
        marker=style.marker,
        markersize=_MARKER_SIZE,
    )
    axes.plot(
        p[~has_failures],
        upper[~has_failures],
        _UPPER_LIMIT_MARKER,
        color=style.colour,
        markerfacecolor="none",
        markersize=style.upper_limit_size,
    )


def _draw_hashing_bounds(axes: Any, curves: list[_Curve], styles: list[_Style]) -> list[float]:
    """Draw each bound in the colour of its curve, or in grey if it has several. Return them all."""
    colour_of_bound: dict[float, str] = {}
    for curve, style in zip(curves, styles, strict=True):
        bound = hashing_bound(curve[0].k / curve[0].n)
        colour_of_bound[bound] = "grey" if bound in colour_of_bound else style.colour
    for bound, colour in colour_of_bound.items():
        axes.axvline(bound, color=colour, linestyle="--", linewidth=1)
    return list(colour_of_bound)


def _format_axes(axes: Any, p_values: list[float]) -> None:
    """Choose the scales and name the axes, once everything is drawn."""
    axes.set_yscale("log")
    axes.set_xlabel("p, the probability of X, Y or Z on each qubit")
    axes.set_ylabel("failures per shot, with 95% intervals")
    # Show at least one decade, and leave a little room above a rate of 1.
    bottom, _ = axes.get_ylim()
    axes.set_ylim(min(0.1, bottom), 1.2)
    least_p = min(p_values)
    if least_p > 0 and max(p_values) > _MOST_LINEAR_RATIO * least_p:
        axes.set_xscale("log")
    axes.grid(color="0.92")


def _add_legend(figure: Any, curves: list[_Curve], styles: list[_Style]) -> None:
    """Name the curves, and then explain the dashed lines and any triangles."""
    handles = [
        _legend_handle("curve", color=style.colour, marker=style.marker, markersize=_MARKER_SIZE)
        for style in styles
    ]
    handles.append(_legend_handle("the hashing bound of each rate", color="grey", linestyle="--"))
    if any(rate.errors == 0 for curve in curves for rate in curve):
        upper_limit = _legend_handle(
            "no failure: at most this",
            color="grey",
            marker=_UPPER_LIMIT_MARKER,
            markerfacecolor="none",
            linestyle="",
        )
        handles.append(upper_limit)
    legend = figure.legend(handles=handles, loc="outside lower center", frameon=False, fontsize=9)
    # Names go in afterwards, as a legend leaves out a label that begins with an underscore.
    for legend_text, label in zip(legend.get_texts(), _curve_labels(curves), strict=False):
        set_literal_text(legend_text, label)


def _legend_handle(label: str, **properties: Any) -> Any:
    """Return a line with no points, which appears only in the legend."""
    return import_matplotlib("lines").Line2D([], [], label=label, **properties)


def _curve_labels(curves: list[_Curve]) -> list[str]:
    """Name each curve, with its limit on iterations and its digest only where they are needed."""
    first_rates = [curve[0] for curve in curves]
    iterations_differ = len({rate.max_iterations for rate in first_rates}) > 1
    descriptions = [_describe(rate, with_iterations=iterations_differ) for rate in first_rates]
    uses = Counter(descriptions)
    labels = []
    for description, rate in zip(descriptions, first_rates, strict=True):
        if uses[description] > 1:
            digest = fit_on_one_line(rate.digest[:_DIGEST_CHARACTERS])
            labels.append(f"{description} ({digest})")
        else:
            labels.append(description)
    return labels


def _describe(rate: ErrorRate, *, with_iterations: bool) -> str:
    """Describe the code and the decoder on which a rate was measured."""
    logical_qubits = rate.m * rate.k
    facts = [
        f"{parameters_text(rate.qubits, logical_qubits)} qubits",
        f"rate {rate.k / rate.n:.3g}",
        str(FieldSize(2, rate.m)),
    ]
    if not rate.post_processing:
        facts.append("no post-processing")
    if with_iterations:
        facts.append(f"{rate.max_iterations} iterations")
    description = ", ".join(facts)
    return f"{fit_on_one_line(rate.name)}: {description}" if rate.name else description
