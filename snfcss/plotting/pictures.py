"""Pictures of an extension's matrices, of the congruences, and of a tally.

Lengths are in inches, and the sizes of fonts in points.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array
from snfcss._util.wording import quote_for_message
from snfcss.algebra.sparse import row_of_entries
from snfcss.codes.css import CSSCode
from snfcss.codes.exponent_matrices import ExponentMatrix, exponent_matrices
from snfcss.codes.extension import Extension, as_extension
from snfcss.errors import InputError
from snfcss.field.field import Field
from snfcss.plotting.figures import BLUE, ORANGE, new_figure
from snfcss.plotting.matplotlib_import import import_matplotlib
from snfcss.plotting.sparse_images import IMAGE_WIDTH, block_note, draw_sparse_matrix, image_height
from snfcss.solutions.space import SolutionSpace, require_space

# H_Γ and H_Δ share a figure, while A has one to itself.
_MOST_PANEL_HEIGHT = 4
_MOST_CONGRUENCES_HEIGHT = 6
# A code's name must leave room for the rest of the title.
_LONGEST_NAME = 50
# Viridis has no more colours than this.
_MOST_COLOURS = 256
# Beyond this q, exponents are too long for the colour bar, which shows their share of q − 1.
_LARGEST_ORDER_WITH_EXPONENT_TICKS = 2**16

# So many digits fit across a matrix in the small font, and half as many in the large one.
_MOST_DIGITS_ACROSS = 90
_SMALL_FONT = 7
_LARGE_FONT = 11
# A cell is given room for this many digits at least, and the large font for no more.
_USUAL_DIGITS = 3

# With more bars than this, their labels are turned upright.
_MOST_BARS_WITH_LEVEL_LABELS = 14
# Where the counts differ by more than this factor, a linear scale would hide the small ones.
_MOST_LINEAR_RATIO = 50
_LARGEST_COUNT = 2**63


def plot_matrices(subject: Extension | CSSCode) -> Any:
    """Draw H_Γ above H_Δ, with each entry α^e coloured by its exponent e. Zeros are white.

    In a small matrix the exponents are written out. In a large one, each cell stands for a block
    of entries, and shows one of those that are not zero. This needs the extra `snfcss[plot]`.

    Args:
        subject: An extension, or a binary code, whose H_X and H_Z are drawn in one colour.

    Returns:
        A `matplotlib.figure.Figure`. pyplot does not hold it: call its `savefig`, or let Jupyter
        show it.

    Raises:
        InputError: If the subject is neither an extension nor a binary code.
        MissingExtraError: If Matplotlib is not installed.

    Examples:
        >>> import snfcss
        >>> extension = snfcss.extend(snfcss.load_code("steane"), m=3, seed=0)
        >>> figure = snfcss.plot_matrices(extension)
        >>> figure.get_suptitle()
        'steane: 7 columns over GF(8)'
    """
    extension = as_extension(subject)
    code = extension.code
    field = extension.field
    shapes = [code.hx.shape, code.hz.shape]
    heights = [image_height(shape, most=_MOST_PANEL_HEIGHT) for shape in shapes]
    figure = new_figure(IMAGE_WIDTH + 1.6, sum(heights) + 1.2, _matrices_title(code, field))
    panels = figure.subplots(2, sharex=True, height_ratios=heights)

    subscripts = ("X", "Z") if field.order == 2 else (r"\Gamma", r"\Delta")
    matrices = exponent_matrices(extension)
    for axes, subscript, matrix in zip(panels, subscripts, matrices, strict=True):
        image = _draw_exponents(axes, matrix)
        axes.set_ylabel(f"row of $H_{subscript}$")
        if field.order > 2:
            _write_exponents_if_they_fit(axes, matrix)
    panels[1].set_xlabel("column" + block_note(*shapes))
    if field.order > 2:
        _add_colour_bar(figure, panels, image, field)
    return figure


def plot_congruences(space: SolutionSpace) -> Any:
    """Draw the matrix A of the congruences A·v ≡ b (mod q − 1) that the exponents must satisfy.

    It has a row for each congruence and a column for each variable (Kasai, arXiv:2510.25583).
    An entry +1 is blue, and −1 is orange. A line parts the variables of H_Γ from those of H_Δ. In a
    large matrix, each cell stands for a block of entries. This needs the extra `snfcss[plot]`.

    Args:
        space: The solution space, whose `matrix` is drawn.

    Returns:
        A `matplotlib.figure.Figure`. pyplot does not hold it: call its `savefig`, or let Jupyter
        show it.

    Raises:
        InputError: If the argument is not a `SolutionSpace`.
        MissingExtraError: If Matplotlib is not installed.

    Examples:
        >>> import snfcss
        >>> space = snfcss.SolutionSpace(snfcss.load_code("steane"), m=2)
        >>> snfcss.plot_congruences(space).get_suptitle()
        'The congruences A·v ≡ 0 of steane'
    """
    matrix = require_space(space).matrix
    title = f"The congruences A·v ≡ 0 of {space.code.name or 'the code'}"
    height = image_height(matrix.shape, most=_MOST_CONGRUENCES_HEIGHT)
    figure = new_figure(IMAGE_WIDTH + 1, height + 1.6, title)
    axes = figure.subplots()

    # A block shows its last entry. Shuffling keeps that from favouring one sign.
    order = np.random.default_rng(0).permutation(matrix.nnz)
    colour_map = import_matplotlib("colors").ListedColormap([ORANGE, BLUE])
    draw_sparse_matrix(axes, matrix, matrix.data, colour_map, (-1, 1), order)
    gamma_variable_count = space.code.hx.nnz
    axes.axvline(gamma_variable_count - 0.5, color="grey", linewidth=0.8)

    axes.set_ylabel("congruence")
    axes.set_xlabel(r"variable: those of $H_\Gamma$, then $H_\Delta$" + block_note(matrix.shape))
    patches = import_matplotlib("patches")
    handles = [patches.Patch(color=BLUE, label="+1"), patches.Patch(color=ORANGE, label="−1")]
    figure.legend(handles=handles, loc="outside lower center", ncols=2, frameon=False)
    return figure


def plot_tally(counts: Mapping[Any, int], *, title: str | None = None) -> Any:
    """Draw a bar chart of how many extensions have each k, or each k and distance.

    The scale is logarithmic if the counts differ widely. This needs the extra `snfcss[plot]`.

    Args:
        counts: What `tally` returns: a count for each k, or for each pair (k, d), where d is None
            if k = 0. The bars are in the order of the keys.
        title: The text above the chart. It is shown as it is, and never read as mathematics.

    Returns:
        A `matplotlib.figure.Figure`. pyplot does not hold it: call its `savefig`, or let Jupyter
        show it.

    Raises:
        InputError: If `counts` is empty or is not such a mapping, or if the title is not text.
        MissingExtraError: If Matplotlib is not installed.

    Examples:
        >>> import snfcss
        >>> classes = snfcss.SolutionSpace(snfcss.load_code("toric:3"), m=2).classes
        >>> figure = snfcss.plot_tally(snfcss.tally(classes), title="The toric code over GF(4)")
        >>> [int(bar.get_height()) for bar in figure.axes[0].patches]
        [8, 1]
    """
    if isinstance(counts, Mapping) and not counts:
        raise InputError("this tally is empty, so plot_tally has nothing to draw")
    if not isinstance(counts, Mapping):
        raise InputError(
            f"plot_tally takes the result of snfcss.tally, not {quote_for_message(counts)}"
        )
    heights = [
        checked_integer(count, "each count", least=0, most=_LARGEST_COUNT)
        for count in counts.values()
    ]
    bar_count = len(heights)
    is_logarithmic = max(heights) > _MOST_LINEAR_RATIO * max(1, min(heights))
    rotation = 90 if bar_count > _MOST_BARS_WITH_LEVEL_LABELS else 0
    has_distances = any(isinstance(key, tuple) for key in counts)

    width = min(16, max(6, 0.3 * bar_count))
    figure = new_figure(width, 4, title)
    axes = figure.subplots()
    positions = range(bar_count)
    bars = axes.bar(positions, np.array(heights, dtype=float), color=BLUE, log=is_logarithmic)
    axes.bar_label(bars, [f"{height:,}" for height in heights], padding=2, rotation=rotation)
    axes.set_xticks(positions, [_tally_key_text(key) for key in counts], rotation=rotation)
    axes.set_xlabel("k, distance" if has_distances else "k")
    axes.set_ylabel("count")
    axes.margins(y=0.15)
    if is_logarithmic:
        # A count of 1 must still have a bar.
        axes.set_ylim(bottom=0.5)
    else:
        axes.yaxis.get_major_locator().set_params(integer=True)
    axes.spines[["top", "right"]].set_visible(False)
    return figure


def _matrices_title(code: CSSCode, field: Field) -> str:
    description = f"{code.n:,} columns over {field}"
    return f"{code.name[:_LONGEST_NAME]}: {description}" if code.name else description


def _draw_exponents(axes: Any, matrix: ExponentMatrix) -> Any:
    """Colour each entry by its exponent, and return the image."""
    modulus = matrix.size.modulus
    colour_map = import_matplotlib().colormaps["viridis"].resampled(min(modulus, _MOST_COLOURS))
    shades: Array
    if matrix.size.order <= _LARGEST_ORDER_WITH_EXPONENT_TICKS:
        shades = matrix.exponents
        shade_range = (-0.5, modulus - 0.5)
    else:
        # Python's integers divide correctly even where they are too large for a float.
        shades = matrix.exponents.astype(object) / modulus
        shade_range = (0.0, 1.0)
    return draw_sparse_matrix(axes, matrix.support, shades, colour_map, shade_range)


def _write_exponents_if_they_fit(axes: Any, matrix: ExponentMatrix) -> None:
    """Write each exponent into its cell, unless the cells are too small for that."""
    support = matrix.support
    row_count, column_count = support.shape
    modulus = matrix.size.modulus
    # The cells of a tall matrix are as small as those of a wider one.
    cells_across = max(column_count, row_count * IMAGE_WIDTH / _MOST_PANEL_HEIGHT)
    digits_per_cell = max(_USUAL_DIGITS, len(str(modulus - 1)))
    digits_across = cells_across * digits_per_cell
    if digits_across > _MOST_DIGITS_ACROSS:
        return
    fits_large_font = digits_per_cell == _USUAL_DIGITS and digits_across <= _MOST_DIGITS_ACROSS / 2
    font_size = _LARGE_FONT if fits_large_font else _SMALL_FONT
    entries = zip(row_of_entries(support), support.indices, matrix.exponents, strict=True)
    for row, column, exponent in entries:
        # The first three fifths of viridis are dark.
        is_cell_dark = 5 * int(exponent) < 3 * modulus
        colour = "white" if is_cell_dark else "black"
        axes.text(column, row, exponent, ha="center", va="center", color=colour, size=font_size)


def _add_colour_bar(figure: Any, panels: Any, image: Any, field: Field) -> None:
    has_exponent_ticks = field.order <= _LARGEST_ORDER_WITH_EXPONENT_TICKS
    label = "exponent of α" if has_exponent_ticks else "exponent of α, as a share of q − 1"
    ticks = import_matplotlib("ticker").MaxNLocator(integer=has_exponent_ticks)
    figure.colorbar(image, ax=panels, label=label, ticks=ticks, aspect=30, pad=0.02)


def _tally_key_text(key: object) -> str:
    """Write k, or k and the distance. A code with k = 0 has a dash for its distance."""
    parts = key if isinstance(key, tuple) else (key,)
    texts = ["–" if part is None else str(checked_integer(part, "each key")) for part in parts]
    return ", ".join(texts)
