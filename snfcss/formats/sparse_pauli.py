"""Pauli operators as products of factors: X0*X1 as Stim writes them, X0 X1, or X_1X_2.

`pauli.py` finds the rows of such a file. The hard part, here, is to tell where one stabiliser ends,
since spaces and commas may stand between factors as well as between products. A line that could be
taken both ways is refused.
"""

import re
from collections import Counter
from collections.abc import Iterator

from snfcss._util.wording import quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.formats.contents import stabilisers
from snfcss.formats.files.source import Source, error_context
from snfcss.formats.text import qubit_numbers
from snfcss.formats.text.lines import Line, Row
from snfcss.formats.text.qubit_numbers import QubitNumbering
from snfcss.formats.text.records import Record

_TIMES = "[*⊗·]"
_QUBIT = "[0-9]{1,8}+"  # Eight digits are enough for any code within the limits.
_SUBSCRIPT = rf"(?:_\{{{_QUBIT}\}}|_?{_QUBIT})"  # As in X_{3}, X_3 or X3.
_TIMES_BEFORE_FACTOR = rf"(?:\s*+{_TIMES}(?=\s*[IXYZ]))"
FACTOR = re.compile(rf"[IXYZ]{_SUBSCRIPT}{_TIMES_BEFORE_FACTOR}?")
PRODUCT = re.compile(rf"(?:{FACTOR.pattern}\s*+)++")
_SPACE_AROUND_TIMES = re.compile(rf"\s+(?={_TIMES})|(?<={_TIMES})\s+")


def code_from_rows(source: Source, rows: list[Row], numbering: QubitNumbering) -> CSSCode:
    """Return the code whose stabilisers are in the cells of these rows."""
    products = list(_split_into_products(source, rows))
    _refuse_lone_line_of_several(source, products)
    x_supports: list[Record] = []
    z_supports: list[Record] = []
    used_qubits: set[int] = set()
    for line, product in products:
        factors = [_parse_factor(factor) for factor in FACTOR.findall(product)]
        qubits = [qubit for _, qubit in factors]
        qubit_numbers.check_distinct(source, Record(line, qubits))
        used_qubits.update(qubits)
        x_supports.append(Record(line, [qubit for letter, qubit in factors if letter in "XY"]))
        z_supports.append(Record(line, [qubit for letter, qubit in factors if letter in "ZY"]))
    if not used_qubits:
        raise source.error("found no Pauli operator, such as X0*X1")
    with error_context(source.name):
        first, n = qubit_numbers.infer_numbering(source, used_qubits, numbering, "pauli")
    x_part = qubit_numbers.matrix_from_checks(source, x_supports, first, n)
    z_part = qubit_numbers.matrix_from_checks(source, z_supports, first, n)
    return stabilisers.binary_code_from_parts(
        source, x_part, z_part, [product.number for product in products]
    )


def _parse_factor(factor: str) -> tuple[str, int]:
    """Return the letter and the qubit."""
    return factor[0], int(re.sub("[^0-9]", "", factor))


def _split_into_products(source: Source, rows: list[Row]) -> Iterator[Line]:
    """Yield each stabiliser. Commas and spaces part factors, unless what they part are products."""
    for line, cells in rows:
        for cell in cells:
            if not PRODUCT.fullmatch(cell):
                cause = f"{quote_for_message(cell)} is not a product such as X0*X1"
                raise source.error(cause, line)
        if all(FACTOR.fullmatch(cell) for cell in cells):
            yield Line(line, " ".join(cells))
            continue
        for cell in cells:
            for product in _split_cell(source, line, cell, is_only_row=len(rows) == 1):
                yield Line(line, product)


def _split_cell(source: Source, line: int, cell: str, *, is_only_row: bool) -> list[str]:
    """Return the cell as one stabiliser, or its words as several."""
    words = _SPACE_AROUND_TIMES.sub("", cell).split()
    is_single_factor = [FACTOR.fullmatch(word) is not None for word in words]
    if (len(words) == 1 or all(is_single_factor)) and not _has_wide_gap(cell):
        return [cell]
    # X0X1 X2X3 could be one stabiliser with a gap in it, but not if it is all that the file has.
    if all("*" in word for word in words) or (is_only_row and not any(is_single_factor)):
        return words
    cause = "cannot tell whether the spaces part stabilisers; put commas between those"
    raise source.error(cause, line)


def _has_wide_gap(text: str) -> bool:
    """Whether one gap is wider than another by more than aligning the factors would explain."""
    gap_widths = [len(gap) for gap in re.findall(r"\s+", text)]
    if not gap_widths:
        return False
    factor_widths = [len(factor) for factor in FACTOR.findall(re.sub(_TIMES, " ", text))]
    return max(gap_widths) - min(gap_widths) > max(factor_widths) - min(factor_widths)


def _refuse_lone_line_of_several(source: Source, products: list[Line]) -> None:
    """Where each other line has one stabiliser, two on a line may be the halves of one."""
    count_on_line = Counter(product.number for product in products)
    lines_of_several = [line for line, count in count_on_line.items() if count > 1]
    if len(lines_of_several) == 1 and len(count_on_line) > 2:
        cause = "this line alone has several stabilisers; join them, or give each its own line"
        raise source.error(cause, lines_of_several[0])
