"""Rows that a file itself calls something other than stabilisers, such as logical operators.

One logical operator commutes with every stabiliser, so nothing else would show that it is none.
"""

import re
from collections.abc import Iterator, Sequence

from snfcss._util.wording import quote_for_message
from snfcss.formats.files.source import Source
from snfcss.formats.text import lines
from snfcss.formats.text.lines import Line, Row
from snfcss.formats.text.notation import Notation

_KIND = r"(?:logical|gauge|observable|destabili[sz]er|normali[sz]er)"
_NUMBER = r"[\W_0-9]*"
# LZ, L_X1, Z_L, Xbar, \bar{X}, X̄ and so on.
_SYMBOL = (
    rf"(?:(?:l|log|obs|bar|overline|tilde|encoded|¯){_NUMBER}[xz](?:{_NUMBER}l)?"
    rf"|[xz]{_NUMBER}(?:l|ₗ|log|bar|enc)|[xz][¯\u0304\u0305]|obs|log(?=_op))(?:_ops?)?"
)
# "Two logical qubits" counts them and names no row, but "logical qubit 1" names one.
_NO_COUNT = r"(?!s?\W*qu[bd]it(?!\W*[0-9xz]\b))"
_LABEL = re.compile(rf".*{_KIND}{_NO_COUNT}.*|\W*{_SYMBOL}{_NUMBER}", re.IGNORECASE)
_BARE_L = re.compile(rf"l{_NUMBER}", re.IGNORECASE)
# A title or a comment may well speak of logical qubits. It counts only if it says nothing else.
_FILLER = r"(?:[\W_0-9]|the|this|is|and|[xz]|type|pauli|operators?|ops?|basis|generators?)*+"
_HEADING = re.compile(rf"{_FILLER}{_KIND}s?{_FILLER}|\W*{_SYMBOL}{_NUMBER}", re.IGNORECASE)
# Among the rows it speaks of those, and so it is enough that it begins with such a name.
_REMARK = re.compile(rf"{_FILLER}{_KIND}{_NO_COUNT}|\W*{_SYMBOL}(?![a-z])", re.IGNORECASE)
_LONGEST_HEADING = 100


def refuse(
    source: Source,
    title: Sequence[Line],
    labels: Sequence[Line],
    rows: list[Row],
    notation: Notation,
) -> None:
    """Refuse a file in which a label, a heading or a comment gives a row such a name."""
    # L1 may be a line's number, but not where other rows are named otherwise.
    is_numbered_by_l = len(labels) == len(rows) and all(_BARE_L.fullmatch(t) for _, t in labels)
    named = [
        label
        for label in labels
        if _LABEL.fullmatch(label.text[:_LONGEST_HEADING])
        or (_BARE_L.fullmatch(label.text) and not is_numbered_by_l and len(label.text) > 1)
    ]
    comments = list(_comments_on(source, rows, notation))
    headings = [*title, *comments]
    if title:
        header = title[-1]
        headings += [Line(header.number, cell) for cell in re.split("[,;\t]", header.text)]
    named += [line for line in headings if _HEADING.fullmatch(line.text[:_LONGEST_HEADING])]
    remarks = (line for line in comments if line.number >= rows[0].line)
    named += [line for line in remarks if _REMARK.match(line.text[:_LONGEST_HEADING])]
    if named:
        number, text = min(named)
        cause = f"{quote_for_message(text.strip(':= '))} does not name a stabiliser"
        way_out = (
            "a code is read from its stabilisers alone, so remove such rows or put # before them"
        )
        raise source.error(f"{cause}; {way_out}", number)


def _comments_on(source: Source, rows: list[Row], notation: Notation) -> Iterator[Line]:
    """Yield the comments that stand beside a row, or between it and whatever is above it."""
    row_lines = {row.line for row in rows}
    above: list[Line] = []
    for number, line in source.lines():
        comment = lines.comment(line)
        if number in row_lines:
            yield from above
            if comment:
                yield Line(number, comment)
        # A row that was made a comment takes its own headings with it.
        if comment != line or notation.holds_row(comment, rows[-1].cells):
            above = []
        else:
            above.append(Line(number, comment))
