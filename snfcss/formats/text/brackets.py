"""Rows in brackets, as Python, NumPy, MATLAB and GAP print a matrix.

A matrix is either nested, as [[1, 0], [0, 1]], or flat, as [1 0; 0 1]. It is read token by token
while the open brackets are counted. Every bracket and every semicolon ends the current row.
"""

import re
from collections.abc import Iterator

from snfcss._util.wording import quote_for_message
from snfcss.formats.files.source import Source
from snfcss.formats.text.lines import Line, Row

_BEFORE_FIRST_BRACKET = re.compile(
    r"""
    (?: \w+ \s* :?= \s* )?    # An assignment: H = or H :=
    (?: [\w.]+ \( )?          # A call: np.array(
    (?= \[ )
    """,
    re.VERBOSE,
)
_AFTER_LAST_BRACKET = re.compile(
    r"""
    (?: , \s* (?: dtype | order ) = [\w.'\"]+ \s* )*    # NumPy's keywords
    \)? ;? $                                            # The end of the call and of the statement
    """,
    re.VERBOSE,
)
_LETTER_AFTER_BRACKET = re.compile(r"\]:?\s*[^\W\d]")
_EMPTY_ENTRY_OR_ROW = re.compile(
    r"""
      [\[,] \s* ,    # Nothing stands before a comma.
    | \[ \s* \]      # Nothing stands between two brackets.
    """,
    re.VERBOSE,
)
_TOKEN = re.compile(
    r"""
      [][;|]         # A bracket, a semicolon, or the bar of (X | Z)
    | [^][;|,\s]+    # An entry
    """,
    re.VERBOSE,
)
_ROW_DELIMITERS = ("[", "]", ";")

# The number of brackets that are open around an entry.
_FLAT = 1
_NESTED = 2


def opens_matrix(text: str) -> bool:
    """Whether a line begins a matrix, as `H = [[1, 0],` does.

    Words after a closing bracket make it a title instead, such as `[[7,1,3]] code`.
    """
    return bool(_BEFORE_FIRST_BRACKET.match(text)) and not _LETTER_AFTER_BRACKET.search(text)


def read_rows(source: Source, lines: list[Line]) -> Iterator[Row]:
    """Yield the rows of nested lists, of NumPy's wrapped printing, or of MATLAB's [a; b]."""
    opening = Line(lines[0].number, _BEFORE_FIRST_BRACKET.sub("", lines[0].text, count=1))
    is_matlab = opening.text == "["
    entry_depth = _FLAT
    depth = 0
    row_start = 0
    cells: list[str] = []
    for number, text in [opening, *lines[1:]]:
        for token in _tokens(source, text, number):
            if token not in _ROW_DELIMITERS:
                if depth < entry_depth:
                    cause = f"{quote_for_message(token)} is outside the brackets of a row"
                    raise source.error(cause, number)
                if not cells:
                    row_start = number
                cells.append(token)
                continue

            if token == "[":
                if entry_depth == _NESTED and depth == 0:
                    raise source.error("a second matrix begins; keep each in its own file", number)
                depth += 1
            elif token == "]":
                depth -= 1
            if not 0 <= depth <= _NESTED or (token == "[" and cells):
                raise source.error("the brackets do not enclose a matrix", number)
            if depth == _NESTED:
                entry_depth = _NESTED
            if cells:
                yield Row(row_start, cells)
                cells = []

        # Between single brackets, a line end is a new row in MATLAB but not in NumPy.
        if cells and entry_depth == _FLAT:
            if not (is_matlab or text.endswith(";")):
                raise source.error("cannot tell whether the row ends here; use [[…], […]]", number)
            yield Row(row_start, cells)
            cells = []
    if depth:
        raise source.error("a bracket is never closed; the file may be cut off", lines[-1].number)


def _tokens(source: Source, text: str, line_number: int) -> list[str]:
    """Split a line into entries and delimiters. That drops the commas, so they are checked here."""
    if _EMPTY_ENTRY_OR_ROW.search(text):
        raise source.error("an entry or a row is empty", line_number)
    return _TOKEN.findall(_AFTER_LAST_BRACKET.sub("", text))
