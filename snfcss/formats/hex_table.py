"""The paper's table, as text and as LaTeX: exponent + 1 in hexadecimal, and 00 for zero."""

from collections.abc import Iterator

from snfcss._util import limits
from snfcss.codes.binary import by_row
from snfcss.codes.exponent_matrices import ExponentMatrix, exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.field.polynomials import polynomial_text
from snfcss.formats.text import records


def write_text(extension: Extension) -> list[bytes]:
    """Return both matrices, each under its name."""
    text = _legend(extension, "#")
    for title, half in zip(("H_Gamma", "H_Delta"), exponent_matrices(extension), strict=True):
        text += f"\n{title}\n{records.as_text(_cells(half))}"
    return [text.encode()]


def write_latex(extension: Extension) -> list[bytes]:
    r"""Return two displayed equations, for \input. They need no package."""
    text = _legend(extension, "%")
    for letter, half in zip(("Gamma", "Delta"), exponent_matrices(extension), strict=True):
        rows = ("&".join(rf"\mathtt{{{cell}}}" for cell in row) for row in _cells(half))
        text += (
            rf"\[ H_\{letter} = \left[ \begin{{array}}{{*{{{extension.code.n}}}{{c@{{\,}}}}}}"
            + "\n"
            + " \\\\\n".join(rows)
            + "\n\\end{array} \\right] \\]\n"
        )
    return [text.encode()]


def _legend(extension: Extension, mark: str) -> str:
    field, name = extension.field, extension.code.name
    lines = [
        records.WRITE_ONLY,
        f"{field}, where alpha is a root of {polynomial_text(field.polynomial)}.",
        "Entries are in hexadecimal: 0 is zero, and e + 1 is alpha^e.",
        *([] if name is None else [f"The support is that of {records.as_note(name)}."]),
    ]
    return "".join(f"{mark} {line}\n" for line in lines)


def _cells(half: ExponentMatrix) -> Iterator[list[str]]:
    (height, width), digits = half.support.shape, max(2, (half.m + 3) // 4)
    limits.TABLE_DIGITS.check(height * width * digits, "the table")
    entries = (by_row(half.support, part) for part in (half.support.indices, half.exponents))
    for columns, exponents in zip(*entries, strict=True):
        row = ["0" * digits] * width
        for column, exponent in zip(columns, exponents, strict=True):
            row[column] = f"{exponent + 1:0{digits}X}"
        yield row
