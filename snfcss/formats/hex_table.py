"""The paper's table, as text and as LaTeX: exponent + 1 in hexadecimal, and 00 for zero.

Both are written, and never read.
"""

from collections.abc import Iterator

from snfcss._util import limits
from snfcss.codes.binary import values_by_row
from snfcss.codes.exponent_matrices import ExponentMatrix, exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.field.field import polynomial_text_of
from snfcss.formats.text import writing

_BITS_PER_DIGIT = 4
_MIN_DIGITS = 2
"""The width of an entry in the paper, which is over GF(256)."""


def write_text(extension: Extension) -> list[bytes]:
    """Return both matrices, each under its name."""
    text = _legend(extension, comment_mark="#")
    for title, matrix in zip(("H_Gamma", "H_Delta"), exponent_matrices(extension), strict=True):
        text += f"\n{title}\n{writing.rows_as_text(_hexadecimal_rows(matrix))}"
    return [text.encode()]


def write_latex(extension: Extension) -> list[bytes]:
    r"""Return two displayed equations, for \input. They need no package."""
    text = _legend(extension, comment_mark="%")
    # Centred columns, with a thin space after each.
    column_layout = "*{" + str(extension.code.n) + r"}{c@{\,}}"
    for letter, matrix in zip(("Gamma", "Delta"), exponent_matrices(extension), strict=True):
        text += rf"\[ H_\{letter} = \left[ \begin{{array}}{{{column_layout}}}" + "\n"
        text += " \\\\\n".join(map(_latex_row, _hexadecimal_rows(matrix))) + "\n"
        text += r"\end{array} \right] \]" + "\n"
    return [text.encode()]


def _latex_row(cells: list[str]) -> str:
    return "&".join(rf"\mathtt{{{cell}}}" for cell in cells)


def _legend(extension: Extension, comment_mark: str) -> str:
    """Return the comments that say what the entries mean."""
    field = extension.field
    comments = [
        writing.WRITE_ONLY_COMMENT,
        f"{field}, where alpha is a root of {polynomial_text_of(field)}.",
        "Entries are in hexadecimal: 0 is zero, and e + 1 is alpha^e.",
    ]
    if extension.code.name is not None:
        comments.append(f"The support is that of {writing.quote_for_comment(extension.code.name)}.")
    return "".join(f"{comment_mark} {comment}\n" for comment in comments)


def _hexadecimal_rows(matrix: ExponentMatrix) -> Iterator[list[str]]:
    """Yield each row of the dense matrix, as cells of one width."""
    support = matrix.support
    height, width = support.shape
    digits = max(
        _MIN_DIGITS, (matrix.size.modulus.bit_length() + _BITS_PER_DIGIT - 1) // _BITS_PER_DIGIT
    )
    limits.TABLE_DIGITS.check(height * width * digits, "the table")
    columns_by_row = values_by_row(support, support.indices)
    exponents_by_row = values_by_row(support, matrix.exponents)
    for columns, exponents in zip(columns_by_row, exponents_by_row, strict=True):
        row = ["0" * digits] * width
        for column, exponent in zip(columns, exponents, strict=True):
            row[column] = f"{exponent + 1:0{digits}X}"
        yield row
