"""Rows that a file itself calls something other than stabilisers, such as logical operators.

One logical operator commutes with every stabiliser, so nothing else would show that it is none.
"""

import re
from collections.abc import Iterator, Sequence

from snfcss._arguments import shown
from snfcss.formats import lines
from snfcss.formats.lines import Line, Row
from snfcss.formats.source import Source

_KIND = r"(?:logical|gauge|observable|destabili[sz]er|normali[sz]er)"
_NUMBER = r"[\W_0-9]*"
# LZ, L_X1, Z_L, Xbar, \bar{X}, X̄ and so on.
_SYMBOL = (
    rf"(?:(?:l|log|obs|bar|overline){_NUMBER}[xz]"
    rf"|[xz]{_NUMBER}(?:l|log|bar)|[xz][\u0304\u0305]|obs)"
)
_LABEL = re.compile(rf".*{_KIND}(?!\W*qu[bd]it).*|\W*{_SYMBOL}{_NUMBER}", re.IGNORECASE)
_BARE_L = re.compile(rf"l{_NUMBER}", re.IGNORECASE)
# A title or a comment may well speak of logical qubits. It counts only if it says nothing else.
_FILLER = r"(?:[\W_0-9]|the|and|[xz]|type|pauli|operators?|ops?|basis|generators?)*+"
_HEADING = re.compile(rf"{_FILLER}{_KIND}s?{_FILLER}|\W*{_SYMBOL}{_NUMBER}", re.IGNORECASE)
_LONGEST_HEADING = 100


def refuse(source: Source, title: Sequence[Line], labels: Sequence[Line], rows: list[Row]) -> None:
    """Refuse a file in which a label, a heading or a comment gives a row such a name."""
    # L1 may be a line's number, but not where other rows are named otherwise.
    is_numbered_by_l = len(labels) == len(rows) and all(_BARE_L.fullmatch(t) for _, t in labels)
    named = [
        label
        for label in labels
        if _LABEL.fullmatch(label.text[:_LONGEST_HEADING])
        or (_BARE_L.fullmatch(label.text) and not is_numbered_by_l and len(label.text) > 1)
    ]
    headings = [*title, *_comments_on(source, {row.line for row in rows})]
    named += [line for line in headings if _HEADING.fullmatch(line.text[:_LONGEST_HEADING])]
    if named:
        number, text = min(named)
        cause = f"{shown(text.strip(':= '))} does not name a stabiliser"
        way_out = (
            "a code is read from its stabilisers alone, so remove such rows or put # before them"
        )
        raise source.error(f"{cause}; {way_out}", number)


def _comments_on(source: Source, row_lines: set[int]) -> Iterator[Line]:
    """Yield the comments that stand beside a row, or on the line above one."""
    above = None
    for number, line in source.lines():
        comment = lines.comment(line)
        if number in row_lines:
            if above:
                yield above
            if comment:
                yield Line(number, comment)
        above = Line(number, comment) if comment == line else None
