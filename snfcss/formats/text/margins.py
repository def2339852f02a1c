"""The margins of a text file: its title, header, labels and index column.

    The Steane code      the title
    check,q0,q1,q2,…     the header, which counts as the last line of the title
    0,1,1,1,…            a row after its cell of the index column
    S1: 1,1,1,…          or a row after its label

Every text reader takes the margins off here, under one rule. A line that could be data is never
dropped: it goes to the reader, or is refused. Whatever is dropped is noted, except for blank lines
and comments. `notation.py` says what could be data.

The title is everything above the first line that could be data. The lines from there on are split
into labels and cells. Then, with the rows known, all that is to be dropped is examined again.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.formats.contents import plausibility
from snfcss.formats.files.source import Source
from snfcss.formats.text import brackets, headers, lines, logical_names, misreadings
from snfcss.formats.text.headers import Header
from snfcss.formats.text.lines import Line, Row
from snfcss.formats.text.notation import Notation

_BARE_PARAMETERS = re.compile(
    r"""
    (?P<n> [2-9] | [1-9][0-9]{1,8} ) [\s,;]+    # n is at least 2, and so it is not a bit.
    (?P<k> [0-9]{1,9} ) [\s,;]+
    [0-9]{1,9} [\s,;]*                          # d
    """,
    re.VERBOSE,
)
_STATED_N = re.compile(
    r"""
      \[\[ (?P<bracketed> [0-9]{1,9} ) (?: ,[ ]? [0-9]+ ){1,2} \]\]     # [[9,1]] or [[9,1,3]]
    | n [ ]? [=:] [ ]? (?P<assigned> [0-9]{1,9} ) (?: [\s,;] .* )?      # n = 9, and then anything
    """,
    re.VERBOSE,
)
_DIGITS = re.compile("[0-9]+")
# A note should fit on one line.
_MOST_NOTED_LABELS = 6


class Parameters(NamedTuple):
    """A line of the bare numbers n, k and d. It could be a damaged row, until they prove true."""

    line: int
    n: int
    k: int

    def confirm(self, source: Source, n: float, k: int | None = None) -> None:
        """Refuse the line unless the rows below it have this n, and this k if one is given.

        n may be half of an odd width, which matches no line.
        """
        if self.n != n:
            cause = "this is neither a row, nor the n, k and d of the stabilisers below it"
            raise source.error(cause, self.line)
        if k is not None and self.k != k:
            cause = f"this says that k = {self.k}, but the stabilisers below it give k = {k}"
            raise source.error(cause, self.line)


class TrimmedText(NamedTuple):
    """The rows of a file, and what its title says of them."""

    rows: list[Row]
    parameters: Parameters | None
    """The reader must confirm these, as their line was dropped although it could be data."""
    stated_n: int | None
    """From a line that is nothing but [[9,1,3]], or that begins with n = 9."""


class _TopMargin(NamedTuple):
    """The lines above the rows."""

    word_lines: list[Line]
    """Those that could not be data."""
    number_lines: list[Line]
    """Those below them, which give n, k and d, or number the columns."""
    header: Header
    parameters: Parameters | None


def trim(source: Source, notation: Notation, *, has_index: bool | None = None) -> TrimmedText:
    """Return the rows without their margins, and note on the source what was dropped.

    Args:
        source: The file.
        notation: How its format writes a row.
        has_index: Whether the first column is an index. None leaves it to the file to show.

    Raises:
        InputError: If something that would be dropped could be data, or if the file calls a row a
            logical operator.
    """
    top, body = _split_top_margin(source, notation)
    is_bracketed = bool(body) and notation.opens_bracketed_matrix(body[0].text)
    labels: list[Line] = []
    if is_bracketed:
        unwrapped_body = [Line(number, notation.unwrap(text)) for number, text in body]
        rows = list(brackets.read_rows(source, unwrapped_body))
    else:
        rows, labels = _split_labels(source, body, notation)
    if not rows:
        return TrimmedText(rows=[], parameters=None, stated_n=None)

    # Brackets show where the rows begin. Without them, the top and the left edge are in doubt.
    if not is_bracketed:
        if top.word_lines and not top.number_lines:
            misreadings.refuse_line_shaped_like_row(source, top.word_lines[-1], rows[-1], notation)
        if not labels:
            if has_index is None:
                has_index = headers.has_index_column(source, rows, top.header, notation)
            if has_index:
                labels = [Line(row.line, row.cells[0]) for row in rows]
                rows = [Row(row.line, row.cells[1:]) for row in rows]

    title = top.word_lines + top.number_lines
    misreadings.refuse_hidden_rows(source, top.word_lines, labels, rows[-1], notation)
    misreadings.refuse_blank_entries(source, rows, notation)
    logical_names.refuse_logical_operators(source, title, labels, rows, notation)

    _record_stated_parameters(source, rows[0].line)
    note_title(source, title)
    _note_labels(source, labels)
    return TrimmedText(rows, top.parameters, _stated_n(title))


def split_title(
    content: Iterable[Line], notation: Notation, *, rows_have_labels: bool = False
) -> tuple[list[Line], Iterator[Line]]:
    """Return the lines above the first that could be data, and the lines from there on."""
    title: list[Line] = []
    remaining_lines = iter(content)
    for line in remaining_lines:
        if notation.could_be_data(line.text, rows_have_labels=rows_have_labels):
            return title, chain([line], remaining_lines)
        # A spreadsheet's blank row is a line of separators, and is not worth a note.
        if lines.split_cells(line.text):
            title.append(line)
    return title, remaining_lines


def note_title(source: Source, title: Sequence[Line]) -> None:
    """Note the lines that were skipped above the data."""
    if not title:
        return
    first = title[0]
    last = title[-1]
    if len(title) == 1:
        place = f"line {first.number}"
        excerpt = quote_for_message(first.text)
    else:
        place = f"lines {first.number} to {last.number}"
        excerpt = f"{quote_for_message(first.text)} to {quote_for_message(last.text)}"
    source.notes.append(f"skipped {place} as a title: {excerpt}")


def _split_top_margin(source: Source, notation: Notation) -> tuple[_TopMargin, list[Line]]:
    """Return what stands above the rows, and the lines that are left."""
    content = list(lines.content_lines(source))
    rows_have_labels = False
    if content:
        last_label, _ = notation.label_of(content[-1].text)
        rows_have_labels = last_label != ""
    word_lines, remaining_lines = split_title(content, notation, rows_have_labels=rows_have_labels)
    body = list(remaining_lines)
    header = _header_of_title(word_lines)

    number_lines = []
    parameters = _bare_parameters(body[0]) if body and notation.width else None
    if parameters:
        number_lines.append(body.pop(0))
    if body and headers.is_numbered_header(body[0].text, notation):
        header = Header(headers.numbered_header_cells(body[0].text), header.separator)
        number_lines.append(body.pop(0))
    return _TopMargin(word_lines, number_lines, header, parameters), body


def _header_of_title(title: list[Line]) -> Header:
    """Take the last line of a title as a header. One with an [[n,k,d]] names no columns."""
    if not title:
        return Header(cells=[], separator=None)
    text = title[-1].text
    cells = [] if plausibility.parameters_in(text) else lines.split_cells(text)
    return Header(cells, lines.separator_of(text))


def _bare_parameters(line: Line) -> Parameters | None:
    """Return n and k if the line is three numbers that could be n, k and d."""
    if match := _BARE_PARAMETERS.fullmatch(line.text):
        return Parameters(line.number, n=int(match["n"]), k=int(match["k"]))
    return None


def _stated_n(title: list[Line]) -> int | None:
    """Return n from the first line of the title that states it outright."""
    for line in title:
        if match := _STATED_N.fullmatch(line.text):
            return int(match["bracketed"] or match["assigned"])
    return None


def _split_labels(
    source: Source, body: list[Line], notation: Notation
) -> tuple[list[Row], list[Line]]:
    """Return the rows in cells, and their labels. A heading such as `Z checks:` is a label too."""
    rows: list[Row] = []
    labels: list[Line] = []
    for number, text in body:
        label, rest = notation.label_of(text)
        cells = notation.cells(rest)
        if label:
            labels.append(Line(number, label))
        if cells:
            rows.append(Row(number, cells))
        elif label and not notation.allows_headings:
            cause = f"{quote_for_message(label)} stands between the rows of one matrix"
            raise source.error(cause, number)

    labelled_lines = {label.number for label in labels}
    if any(row.line not in labelled_lines for row in rows):
        for number, label in labels:
            if not notation.allows_label_on_some_rows(label):
                quoted_label = quote_for_message(label)
                cause = f"a row stands among words: {quoted_label} is not on the other rows"
                raise source.error(cause, number)
    return rows, labels


def _record_stated_parameters(source: Source, first_row_line: int) -> None:
    """Keep each [[n,k,d]] above the rows, even in a comment, to be compared with the code."""
    for number, text in source.lines():
        if number >= first_row_line:
            break
        source.stated_parameters |= plausibility.parameters_in(text)


def _note_labels(source: Source, labels: list[Line]) -> None:
    """Note the first label of each series, such as S1, S2, …, so that one out of place shows."""
    if not labels:
        return
    first_of_series: dict[str, str] = {}
    for label in labels:
        series = _DIGITS.sub("", label.text)
        first_of_series.setdefault(series, quote_for_message(label.text.rstrip(":= ")))
    examples = list(first_of_series.values())[:_MOST_NOTED_LABELS]
    if len(examples) < len(labels):
        examples.append("…")
    source.notes.append(f"skipped {count_with_noun(len(labels), 'label')}: {', '.join(examples)}")
