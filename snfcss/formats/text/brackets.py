"""Rows in brackets, as Python, NumPy, MATLAB and GAP print a matrix."""

import re
from collections.abc import Iterator

from snfcss._util.wording import quote_for_message
from snfcss.formats.files.source import Source
from snfcss.formats.text.lines import Line, Row

_OPENING = re.compile(r"(\w+\s*:?=\s*)?([\w.]+\()?(?=\[)")
_CLOSING = re.compile(r"(,\s*(dtype|order)=[\w.'\"]+\s*)*\)?;?$")


def opens(text: str) -> bool:
    """Whether a line begins a matrix, as H = [[1, 0], does. Words after a bracket make a title."""
    return bool(_OPENING.match(text)) and not re.search(r"\]:?\s*[^\W\d]", text)


def rows(source: Source, lines: list[Line]) -> Iterator[Row]:
    """Yield the rows of nested lists, of NumPy's wrapped printing, or of MATLAB's [a; b]."""
    lines = [Line(lines[0].number, _OPENING.sub("", lines[0].text, count=1)), *lines[1:]]
    is_matlab = lines[0].text == "["
    nested = False
    depth = 0
    first_line = 0
    cells: list[str] = []
    for number, text in lines:
        if re.search(r"[\[,]\s*,|\[\s*\]", text):
            raise source.error("an entry or a row is empty", number)
        for token in re.findall(r"[][;|]|[^][;|,\s]+", _CLOSING.sub("", text)):
            if token not in ("[", "]", ";"):
                if depth < 1 + nested:
                    raise source.error(
                        f"{quote_for_message(token)} is outside the brackets of a row", number
                    )
                first_line = first_line if cells else number
                cells.append(token)
                continue
            if token == "[" and nested and not depth:
                raise source.error("a second matrix begins; keep each in its own file", number)
            depth += (token == "[") - (token == "]")
            if not 0 <= depth <= 2 or (token == "[" and cells):
                raise source.error("the brackets do not enclose a matrix", number)
            nested |= depth == 2
            if cells:
                yield Row(first_line, cells)
                cells = []
        # Between single brackets, a line end is a new row in MATLAB but not in NumPy.
        if cells and not nested:
            if not (is_matlab or text.endswith(";")):
                raise source.error("cannot tell whether the row ends here; use [[…], […]]", number)
            yield Row(first_line, cells)
            cells = []
    if depth:
        raise source.error("a bracket is never closed; the file may be cut off", lines[-1].number)
