"""Refuse files that would lose a row or an entry in being read.

The title is split off before any row is known. Once the rows are known, so is their width, and the
title and the labels can be searched for a row much more sharply. In these functions, `sample_row`
is the last row, which is the least likely to be a misjudged line of the title.
"""

import re

from snfcss.formats.files.source import Source
from snfcss.formats.text import headers, lines
from snfcss.formats.text.lines import Line, Row
from snfcss.formats.text.notation import Notation

_DAMAGED_ROW_OR_TITLE = "this could be a damaged row or a title; mend it, or put # before it"
_LONE_NONZERO_ENTRY = re.compile(r"\b[1XYZ]\b")
_DASH_OR_SIGN = re.compile("[-+−]")
_WORD = re.compile(r"\w+")


def refuse_line_shaped_like_row(
    source: Source, line: Line, sample_row: Row, notation: Notation
) -> None:
    """Refuse the words just above the rows, if they could be a row that is badly damaged."""
    if headers.is_numbered_header(line.text, notation):
        return
    if notation.has_shape_of_row(line.text, sample_row.cells):
        raise source.error(_DAMAGED_ROW_OR_TITLE, line.number)


def refuse_hidden_rows(
    source: Source, title: list[Line], labels: list[Line], sample_row: Row, notation: Notation
) -> None:
    """Refuse a title or a label that holds a row, which would be dropped with it."""
    # A row's number, such as 101, is not a row of bits.
    worded_labels = [label for label in labels if not label.text.rstrip(":.").isdigit()]
    for number, text in [*title, *worded_labels]:
        if notation.holds_row(text, sample_row.cells):
            raise source.error("a row stands among words; give it a line of its own", number)
    for number, text in title:
        if notation.holds_damaged_row(text, sample_row.cells):
            raise source.error(_DAMAGED_ROW_OR_TITLE, number)


def refuse_blank_entries(source: Source, rows: list[Row], notation: Notation) -> None:
    """Refuse a table that leaves its zeros blank, or has dashes for them.

    Splitting a line loses those. What is left has no zero, and its rows are spaced differently.
    """
    if not notation.zeros or len(rows) < 2:
        return
    if any(_has_zero(row, notation) for row in rows):
        return
    unstripped_lines = source.text.split("\n")
    first_line_by_spacing: dict[str, int] = {}
    texts_seen = set()
    for row in rows:
        text = lines.without_comment(unstripped_lines[row.line - 1].rstrip())
        if text in texts_seen:  # A table without zeros is often one long line, many times over.
            continue
        texts_seen.add(text)
        has_brackets = "[" in text or "]" in text
        if not has_brackets and len(_LONE_NONZERO_ENTRY.findall(text)) > 1:
            first_line_by_spacing.setdefault(_spacing(text), row.line)
    first_lines = list(first_line_by_spacing.values())
    if len(first_lines) > 1:
        raise source.error(
            "the entries stand in other places than above; "
            f"if blanks or dashes are entries, write {notation.zeros[0]} for them",
            first_lines[1],
        )


def _has_zero(row: Row, notation: Notation) -> bool:
    entries = row.cells if isinstance(row.cells, str) else " ".join(row.cells)
    return any(zero in entries for zero in notation.zeros)


def _spacing(text: str) -> str:
    """Return the layout of a line: its gaps and separators, with a w for each word."""
    unsigned = _DASH_OR_SIGN.sub("", text)
    return _WORD.sub("w", unsigned).rstrip(",; \t")
