"""A picture of a search's frontier: the proved distance against k."""

from typing import TYPE_CHECKING, Any

from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError
from snfcss.plotting.figures import BLUE, ORANGE, new_figure

if TYPE_CHECKING:
    from snfcss.design.search.results import SearchResult

_MARGIN = 1.12


def plot_frontier(result: "SearchResult", *, title: str | None = None) -> Any:
    """Draw the proved distance of each code of a search's frontier against its k.

    Where a distance is not exact, a dotted line leads up towards its upper bound. The binary code
    is marked too, even if it was beaten. This needs the extra `snfcss[plot]`.

    Args:
        result: What `search` returns.
        title: The text above the chart. It is shown as it is, and never read as mathematics. By
            default it names the code and the field.

    Returns:
        A `matplotlib.figure.Figure`. pyplot does not hold it: call its `savefig`, or let Jupyter
        show it.

    Raises:
        InputError: If `result` is not a `SearchResult`, or if the title is not text.
        MissingExtraError: If Matplotlib is not installed.

    Examples:
        >>> import snfcss
        >>> space = snfcss.SolutionSpace(snfcss.load_code("toric:3"), m=2)
        >>> figure = snfcss.plot_frontier(snfcss.search(space, seed=0))
        >>> figure.axes[0].lines[0].get_xydata().tolist()
        [[2.0, 3.0]]
    """
    from snfcss.design.search.results import SearchResult  # It imports Numba.

    if not isinstance(result, SearchResult):
        raise InputError(
            f"plot_frontier takes the result of snfcss.search, not {quote_for_message(result)}"
        )
    extension = result.extension
    if title is None:
        title = f"The frontier of {extension.code.name or 'the code'} over {extension.field}"
    figure = new_figure(6, 4, title)
    axes = figure.subplots()

    distances = [point.distance for point in result.frontier]
    ks = [found.k for found in distances]
    lowers = [found.lower for found in distances]
    axes.step(ks, lowers, "o-", where="post", color=BLUE, label="frontier")
    binary = result.binary_distance
    if binary is not None and binary.k > 0:
        axes.plot(binary.k, binary.lower, "s", color=ORANGE, ms=11, mfc="none", label="binary code")
        distances.append(binary)
    # The top is fixed first, since an upper bound may be far off.
    axes.set_ylim(0, 1 + _MARGIN * max((found.lower or 0 for found in distances), default=0))
    axes.set_xlim(0, 1 + _MARGIN * max((found.k for found in distances), default=0))
    for found in distances:
        axes.vlines(found.k, found.lower, found.upper, color=BLUE, linestyles="dotted")

    axes.set_xlabel("logical qubits, k" if result.qubits else "logical qudits, k")
    axes.set_ylabel(f"proved distance, in {'qubits' if result.qubits else 'symbols'}")
    for axis in (axes.xaxis, axes.yaxis):
        axis.get_major_locator().set_params(integer=True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower left", frameon=False)
    return figure
