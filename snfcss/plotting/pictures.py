"""Pictures of an extension's matrices, of the congruences, and of a tally."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from snfcss._util.arguments import checked_integer
from snfcss._util.extras import import_extra
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.algebra.sparse import row_of_entries
from snfcss.codes.css import CSSCode
from snfcss.codes.exponent_matrices import exponent_matrices
from snfcss.codes.extension import Extension, as_extension
from snfcss.errors import InputError
from snfcss.field.field import field_name
from snfcss.plotting.figures import matplotlib, new_figure
from snfcss.solutions.space import SolutionSpace, require_space

_WIDTH = 8.0  # Of a matrix, in inches.
_MOST_CELLS = 400  # Across that width, so that a lone entry is at least two pixels wide.
_MOST_DIGITS = 90  # Across a matrix whose exponents are written out.
_MOST_NAMED_M = 16
_BLUE, _ORANGE = "#0072b2", "#d55e00"


def plot_matrices(subject: Extension | CSSCode) -> Any:
    """Return a Matplotlib figure of H_Γ and H_Δ, coloured by exponent. Zeros are white.

    In a small matrix the exponents are written out. In a large one, each cell stands for a block
    of entries, and shows one of those that are not zero.
    """
    extension = as_extension(subject)
    code, m, period = extension.code, extension.field.m, extension.field.order - 1
    heights = [_height(h.shape, most=4) for h in (code.hx, code.hz)]
    figure = new_figure(_WIDTH + 1.6, sum(heights) + 1.2, _title(code, m))
    panels = figure.subplots(2, sharex=True, height_ratios=heights)
    colours = import_extra("matplotlib", "plot").colormaps["viridis"].resampled(min(period, 256))
    limits = (-0.5, period - 0.5) if m <= _MOST_NAMED_M else (0.0, 1.0)
    letters = ("X", "Z") if m == 1 else (r"\Gamma", r"\Delta")
    for axes, letter, (h, exponents, *_) in zip(
        panels, letters, exponent_matrices(extension), strict=True
    ):
        shades = exponents if m <= _MOST_NAMED_M else exponents.astype(object) / period
        image = _draw(axes, h, shades, colours, limits)
        axes.set_ylabel(f"row of $H_{letter}$")
        cells = max(code.n, h.shape[0] * _WIDTH / 4)
        if m > 1 and cells * max(3, len(str(period - 1))) <= _MOST_DIGITS:
            for row, column, exponent in zip(row_of_entries(h), h.indices, exponents, strict=True):
                ink = "white" if 5 * int(exponent) < 3 * period else "black"
                size = 11 if 6 * cells <= _MOST_DIGITS and m <= 9 else 7
                axes.text(column, row, exponent, ha="center", va="center", color=ink, size=size)
    panels[1].set_xlabel("column" + _block_note(code.hx.shape, code.hz.shape))
    if m > 1:
        label = "exponent of α" if m <= _MOST_NAMED_M else "exponent of α, as a share of q − 1"
        ticks = matplotlib("ticker").MaxNLocator(integer=m <= _MOST_NAMED_M)
        figure.colorbar(image, ax=panels, label=label, ticks=ticks, aspect=30, pad=0.02)
    return figure


def plot_congruences(space: SolutionSpace) -> Any:
    """Return a Matplotlib figure of A: a row for each congruence, a column for each variable."""
    matrix, split = require_space(space).matrix, space.code.hx.nnz
    title = f"The congruences A·v ≡ 0 of {space.code.name or 'the code'}"
    figure = new_figure(_WIDTH + 1, _height(matrix.shape, most=6) + 1.6, title)
    axes = figure.subplots()
    # A block shows its last entry. Shuffling keeps that from favouring one sign.
    order = np.random.default_rng(0).permutation(matrix.nnz)
    colours = matplotlib("colors").ListedColormap([_ORANGE, _BLUE])
    _draw(axes, matrix, matrix.data, colours, (-1, 1), order)
    axes.axvline(split - 0.5, color="grey", linewidth=0.8)
    axes.set_ylabel("congruence")
    axes.set_xlabel(r"variable: those of $H_\Gamma$, then $H_\Delta$" + _block_note(matrix.shape))
    patch = matplotlib("patches").Patch
    keys = [patch(color=_BLUE, label="+1"), patch(color=_ORANGE, label="−1")]
    figure.legend(handles=keys, loc="outside lower center", ncols=2, frameon=False)
    return figure


def plot_tally(counts: Mapping[Any, int], *, title: str | None = None) -> Any:
    """Return a Matplotlib bar chart of what `tally` counted: by k, or by k and distance."""
    if not isinstance(counts, Mapping) or not counts:
        raise InputError(
            f"plot_tally takes the result of snfcss.tally, not {quote_for_message(counts)}"
        )
    numbers = [
        checked_integer(count, "each count", least=0, most=2**63) for count in counts.values()
    ]
    is_crowded, has_distance = len(counts) > 14, any(isinstance(key, tuple) for key in counts)
    figure = new_figure(min(16, max(6, 0.3 * len(counts))), 4, title)
    axes = figure.subplots()
    is_steep = max(numbers) > 50 * max(1, min(numbers))
    bars = axes.bar(range(len(counts)), np.array(numbers, dtype=float), color=_BLUE, log=is_steep)
    turn = 90 * is_crowded
    axes.bar_label(bars, [f"{number:,}" for number in numbers], padding=2, rotation=turn)
    axes.set_xticks(range(len(counts)), [_key_text(key) for key in counts], rotation=turn)
    axes.set(xlabel="k, distance" if has_distance else "k", ylabel="count")
    axes.margins(y=0.15)
    if is_steep:
        axes.set_ylim(bottom=0.5)
    else:
        axes.yaxis.get_major_locator().set_params(integer=True)
    axes.spines[["top", "right"]].set_visible(False)
    return figure


def _key_text(key: object) -> str:
    parts = key if isinstance(key, tuple) else (key,)
    return ", ".join(
        "–" if part is None else str(checked_integer(part, "each key")) for part in parts
    )


def _title(code: CSSCode, m: int) -> str:
    name = f"{code.name[:50]}: " if code.name else ""
    return f"{name}{code.n:,} columns over {field_name(m)}"


def _height(shape: tuple[int, int], *, most: float) -> float:
    return min(most, max(1.0, _WIDTH * shape[0] / max(1, shape[1])))


def _block(*shapes: tuple[int, int]) -> int:
    """Return the side of the block of entries that one cell stands for."""
    return max(1, *(math.ceil(max(w, 1.4 * h) / _MOST_CELLS) for h, w in shapes))


def _block_note(*shapes: tuple[int, int]) -> str:
    side = _block(*shapes)
    return f" (a cell is a block of up to {side:,} × {side:,})" if side > 1 else ""


def _draw(
    axes: Any,
    support: Sparse,
    shades: Array,
    colours: Any,
    limits: tuple[float, float],
    order: Array | slice = slice(None),
) -> Any:
    """Show a sparse matrix as an image whose size does not grow with the matrix."""
    (height, width), side = support.shape, _block(support.shape)
    cells = np.full([max(1, -(-size // side)) for size in support.shape], np.nan)
    places = row_of_entries(support)[order] // side, support.indices[order] // side
    cells[places] = shades[order].astype(float)
    extent = -0.5, side * cells.shape[1] - 0.5, side * cells.shape[0] - 0.5, -0.5
    image = axes.imshow(cells, colours, aspect="auto", interpolation="nearest", extent=extent)
    image.set_clim(limits)
    axes.set(xlim=(-0.5, max(1, width) - 0.5), ylim=(max(1, height) - 0.5, -0.5))
    for axis in (axes.xaxis, axes.yaxis):
        axis.get_major_locator().set_params(integer=True, min_n_ticks=1)
        axis.set_major_formatter("{x:,.0f}")
    return image
