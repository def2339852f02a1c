"""Lines of text as people save them: with comments, quotes and any separator."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from snfcss.formats.files.source import Source

# A spreadsheet's error value is a bad entry, and must not turn its row into a comment.
_COMMENT = re.compile(
    r"""
    (?:
        \# (?!                 # A hash, unless it begins a spreadsheet's error value:
              [A-Z/0]+ [!?]    #     #DIV/0! or #NAME?
            | N/A              #     #N/A
            | \#+ [,;\t]       #     a cell that is filled with hashes
        )
      | //
      | ^% | \s%               # A per cent sign that is not attached to a cell
      | ^```                   # The fence of a block in Markdown
    )
    .*
    """,
    re.VERBOSE,
)
# Every comment holds one of these, and they are quicker to look for than the pattern.
_COMMENT_CHARACTERS = "#/%`"
# In order of precedence. Between semicolons or tabs, a comma may be a decimal point.
_SEPARATORS = ";\t,"
_QUOTES = "\"'“”‘’"  # noqa: RUF001


class Line(NamedTuple):
    """Some text, and the number of its line, counting from 1."""

    number: int
    text: str


class Row(NamedTuple):
    """The cells of a row, and the number of the line on which it begins."""

    line: int
    cells: Sequence[str]


def comment_of(line: str) -> str:
    """Return the comment at the end of a line, with its mark, or "" if there is none."""
    if not any(character in line for character in _COMMENT_CHARACTERS):
        return ""
    match = _COMMENT.search(line)
    return match[0] if match else ""


def without_comment(line: str) -> str:
    """Return a line up to its comment."""
    return line.removesuffix(comment_of(line))


def content_lines(source: Source) -> Iterator[Line]:
    """Yield the lines that hold more than a comment, without their comments."""
    for number, line in source.lines():
        if text := without_comment(line).strip():
            yield Line(number, text)


def separator_of(text: str) -> str | None:
    """Return what separates the cells of a line. None stands for white space."""
    for separator in _SEPARATORS:
        if separator in text:
            return separator
    return None


def split_cells(text: str) -> list[str]:
    """Split a line at its separator, and take the quotes off the cells.

    Separators at the end of the line are dropped. Any other empty cell is kept, so that the reader
    can refuse it. A line whose cells are all empty has none.
    """
    white_space = "".join(filter(str.isspace, set(text)))
    text = text.rstrip(",;" + white_space)
    separator = separator_of(text)
    raw_cells = text.split(separator)
    # A long row has few distinct cells, so each of those is cleaned only once.
    clean_cell = {cell: cell.strip().strip(_QUOTES).strip() for cell in set(raw_cells)}
    if separator == "\t" and any(len(cell.split()) > 1 for cell in clean_cell.values()):
        # Where tabs and spaces are mixed, both separate cells.
        return text.split()
    if not any(clean_cell.values()):
        return []
    return [clean_cell[cell] for cell in raw_cells]
