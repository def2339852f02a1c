"""Pauli operators as products of factors: X0*X1 as Stim writes them, X0 X1, or X_1X_2."""

import re
from collections import Counter
from collections.abc import Iterator

from snfcss._util.wording import quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.formats.contents import stabilisers
from snfcss.formats.files.source import Source, error_context
from snfcss.formats.text import qubit_numbers
from snfcss.formats.text.lines import Line, Row
from snfcss.formats.text.qubit_numbers import Numbering
from snfcss.formats.text.records import Record

FACTOR = re.compile(r"[IXYZ](?:_\{[0-9]{1,8}+\}|_?[0-9]{1,8}+)(?:\s*+[*⊗·](?=\s*[IXYZ]))?")
PRODUCT = re.compile(rf"(?:{FACTOR.pattern}\s*+)++")


def code(source: Source, rows: list[Row], numbering: Numbering) -> CSSCode:
    """Return the code whose stabilisers are in these cells."""
    x_checks: list[Record] = []
    z_checks: list[Record] = []
    named: set[int] = set()
    products = list(_products(source, rows))
    _check_lines(source, products)
    for line, product in products:
        factors = [(text[0], int(re.sub("[^0-9]", "", text))) for text in FACTOR.findall(product)]
        qubits = [qubit for _, qubit in factors]
        qubit_numbers.check_distinct(source, Record(line, qubits))
        named.update(qubits)
        x_checks.append(Record(line, [qubit for letter, qubit in factors if letter in "XY"]))
        z_checks.append(Record(line, [qubit for letter, qubit in factors if letter in "ZY"]))
    if not named:
        raise source.error("found no Pauli operator, such as X0*X1")
    with error_context(source.name):
        first, n = qubit_numbers.settled(source, named, numbering, "pauli")
    x_part = qubit_numbers.matrix(source, x_checks, first, n)
    z_part = qubit_numbers.matrix(source, z_checks, first, n)
    return stabilisers.binary_code(source, x_part, z_part, [check.line for check in x_checks])


def _check_lines(source: Source, products: list[Line]) -> None:
    """Where each other line has one stabiliser, two on a line may be the halves of one."""
    counts = Counter(product.number for product in products)
    crowded = [line for line, count in counts.items() if count > 1]
    if len(crowded) == 1 and len(counts) > 2:
        cause = "this line alone has several stabilisers; join them, or give each its own line"
        raise source.error(cause, crowded[0])


def _has_wide_gap(text: str) -> bool:
    """Whether one gap is wider than another by more than aligning the factors would explain."""
    gaps = [len(gap) for gap in re.findall(r"\s+", text)]
    lengths = [len(word) for word in FACTOR.findall(re.sub("[*⊗·]", " ", text))]
    return bool(gaps) and max(gaps) - min(gaps) > max(lengths) - min(lengths)


def _products(source: Source, rows: list[Row]) -> Iterator[Line]:
    """Yield each stabiliser. Commas and spaces part factors, unless what they part are products."""
    for line, cells in rows:
        for cell in cells:
            if not PRODUCT.fullmatch(cell):
                raise source.error(
                    f"{quote_for_message(cell)} is not a product such as X0*X1", line
                )
        if all(FACTOR.fullmatch(cell) for cell in cells):
            yield Line(line, " ".join(cells))
            continue
        for cell in cells:
            words = re.sub(r"\s+(?=[*⊗·])|(?<=[*⊗·])\s+", "", cell).split()
            are_products = [not FACTOR.fullmatch(word) for word in words]
            if (len(words) == 1 or not any(are_products)) and not _has_wide_gap(cell):
                yield Line(line, cell)
            elif all("*" in word for word in words) or (all(are_products) and len(rows) == 1):
                yield from (Line(line, word) for word in words)
            else:
                cause = "cannot tell whether the spaces part stabilisers; put commas between those"
                raise source.error(cause, line)
