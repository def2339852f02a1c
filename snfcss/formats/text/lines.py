"""Lines of text as people save them: with comments, quotes and any separator."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from snfcss.formats.files.source import Source

# A spreadsheet's #DIV/0! or #N/A is a bad entry, and must not turn its row into a comment.
_COMMENT = re.compile(r"(#(?![A-Z/0]+[!?]|N/A|#+[,;\t])|//|^%|\s%|^```).*")
_QUOTES = "\"'“”‘’"  # noqa: RUF001


class Line(NamedTuple):
    """Some text, and the number of its line."""

    number: int
    text: str


class Row(NamedTuple):
    """The cells of a row, and the line on which it begins."""

    line: int
    cells: Sequence[str]


def comment(line: str) -> str:
    """Return the comment at the end of a line, with its mark. It may be empty."""
    found = _COMMENT.search(line) if any(mark in line for mark in "#/%`") else None
    return found[0] if found else ""


def without_comment(line: str) -> str:
    """Return a line up to its comment."""
    return line.removesuffix(comment(line))


def content(source: Source) -> Iterator[Line]:
    """Yield the lines that hold more than a comment, without it."""
    for number, line in source.lines():
        if text := without_comment(line).strip():
            yield Line(number, text)


def separator(text: str) -> str | None:
    """Return what separates the cells of a line. None is white space."""
    return next((mark for mark in ";\t," if mark in text), None)


def cells(text: str) -> list[str]:
    """Split a line at its separator, and take off quotes."""
    text = text.rstrip(",;" + "".join(filter(str.isspace, set(text))))
    mark = separator(text)
    raw = text.split(mark)
    clean = {cell: cell.strip().strip(_QUOTES).strip() for cell in set(raw)}
    if mark == "\t" and any(len(cell.split()) > 1 for cell in clean.values()):
        return text.split()
    return [clean[cell] for cell in raw] if any(clean.values()) else []
