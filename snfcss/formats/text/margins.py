"""The margins of a text file: its title, header, labels and index column.

Every text reader takes them off here, under one rule. A line that could be data is never dropped:
it goes to the reader, or is refused. Whatever is dropped is noted, but for blanks and comments.
`notation.py` says what could be data.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, takewhile
from typing import NamedTuple

from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.formats.contents import plausibility
from snfcss.formats.files.source import Source
from snfcss.formats.text import brackets, lines, logical_names
from snfcss.formats.text.lines import Line, Row
from snfcss.formats.text.notation import Notation

_INDEX_NAMES = ("", "id", "index", "row", "check", "unnamed: 0")
_BARE_PARAMETERS = re.compile(r"([2-9]|[1-9][0-9]{1,8})[\s,;]+([0-9]{1,9})[\s,;]+[0-9]{1,9}[\s,;]*")
_STATED_N = re.compile(r"\[\[([0-9]{1,9})(?:, ?[0-9]+){1,2}\]\]|n ?[=:] ?([0-9]{1,9})(?:[\s,;].*)?")
_SINGLE_ENTRY = re.compile(r"\b[1XYZ]\b")
_MOST_NOTED_LABELS = 6
_DOUBTFUL_LINE = "this could be a damaged row or a title; mend it, or put # before it"


class Parameters(NamedTuple):
    """A line of the bare numbers n, k and d. It could be a damaged row, until they prove true."""

    line: int
    n: int
    k: int

    def confirm(self, source: Source, n: float, k: int | None = None) -> None:
        """Refuse the line unless the rows below it have this n, and this k if one is given."""
        if self.n != n:
            cause = "this is neither a row, nor the n, k and d of the stabilisers below it"
            raise source.error(cause, self.line)
        if k is not None and self.k != k:
            cause = f"this says that k = {self.k}, but the stabilisers below it give k = {k}"
            raise source.error(cause, self.line)


class Trimmed(NamedTuple):
    """The rows of a file, and what its title says of them."""

    rows: list[Row]
    parameters: Parameters | None
    stated_n: int | None
    """From a line that is nothing but [[9,1,3]], or that begins with n = 9."""


def trim(source: Source, notation: Notation, *, has_index: bool | None = None) -> Trimmed:
    """Return the rows without their margins. `has_index` overrides what the first column shows."""
    content = list(lines.content(source))
    is_labelled = bool(content) and notation.label_of(content[-1].text)[0] != ""
    title, rest = split_title(content, notation, is_labelled=is_labelled)
    body = list(rest)
    may_have_header = bool(title) and not plausibility.parameters_in(title[-1].text)
    header: Sequence[str] = lines.cells(title[-1].text) if may_have_header else []
    separator = lines.separator(title[-1].text) if title else None
    words = title.copy()

    parameters = None
    if body and notation.width and (bare := _BARE_PARAMETERS.fullmatch(body[0].text)):
        parameters = Parameters(body[0].number, int(bare[1]), int(bare[2]))
        title.append(body.pop(0))
    if body and _is_numbered_header(body[0].text, notation):
        header = _header_cells(body[0].text)
        title.append(body.pop(0))

    labels: list[Line] = []
    if body and notation.has_brackets and brackets.opens(notation.unwrap(body[0].text)):
        unwrapped = [Line(number, notation.unwrap(text)) for number, text in body]
        rows = list(brackets.rows(source, unwrapped))
        words_above = None
        has_index = False
    else:
        rows, labels = _without_labels(source, body, notation)
        words_above = title[-1] if title and title == words else None
    if not rows:
        return Trimmed([], None, None)
    if (
        words_above
        and not _is_numbered_header(words_above.text, notation)
        and notation.has_shape_of(words_above.text, rows[-1].cells)
    ):
        raise source.error(_DOUBTFUL_LINE, words_above.number)

    if has_index is None and not labels:
        has_index = _has_index(source, rows, header, separator, notation)
    if has_index and not labels:
        labels = [Line(row.line, row.cells[0]) for row in rows]
        rows = [Row(row.line, row.cells[1:]) for row in rows]

    _refuse_hidden_rows(source, words, labels, rows[-1], notation)
    _refuse_blank_entries(source, rows, notation)
    logical_names.refuse(source, title, labels, rows, notation)
    for _, text in takewhile(lambda line: line[0] < rows[0].line, source.lines()):
        source.stated_parameters |= plausibility.parameters_in(text)
    note_title(source, title)
    _note_labels(source, labels)
    stated = (_STATED_N.fullmatch(text) for _, text in title)
    return Trimmed(rows, parameters, next((int(m[1] or m[2]) for m in stated if m), None))


def split_title(
    content: Iterable[Line], notation: Notation, *, is_labelled: bool = False
) -> tuple[list[Line], Iterator[Line]]:
    """Return the lines above the first that could be data, and the lines from there on."""
    title: list[Line] = []
    rest = iter(content)
    for line in rest:
        if notation.could_be_data(line.text, is_labelled=is_labelled):
            return title, chain([line], rest)
        if lines.cells(line.text):
            title.append(line)
    return title, rest


def note_title(source: Source, title: Sequence[Line]) -> None:
    """Note the lines that were skipped above the data."""
    if len(title) == 1:
        source.notes.append(
            f"skipped line {title[0].number} as a title: {quote_for_message(title[0].text)}"
        )
    elif title:
        span = f"lines {title[0].number} to {title[-1].number}"
        texts = f"{quote_for_message(title[0].text)} to {quote_for_message(title[-1].text)}"
        source.notes.append(f"skipped {span} as a title: {texts}")


def _without_labels(
    source: Source, body: list[Line], notation: Notation
) -> tuple[list[Row], list[Line]]:
    """Split the lines into cells. Take off labels such as S1:, and headings such as Z checks:."""
    rows: list[Row] = []
    labels: list[Line] = []
    for number, text in body:
        label, rest = notation.label_of(text)
        cells = notation.cells(rest)
        if label:
            labels.append(Line(number, label))
        if cells:
            rows.append(Row(number, cells))
        elif label and not notation.has_headings:
            raise source.error(
                f"{quote_for_message(label)} stands between the rows of one matrix", number
            )
    labelled = {label.number for label in labels}
    if any(row.line not in labelled for row in rows):
        for number, label in labels:
            if not notation.allows_lone_label(label):
                cause = (
                    f"a row stands among words: {quote_for_message(label)} is not on the other rows"
                )
                raise source.error(cause, number)
    return rows, labels


def _refuse_hidden_rows(
    source: Source, title: list[Line], labels: list[Line], sample: Row, notation: Notation
) -> None:
    """Now that the rows are known, look for one in what is about to be dropped."""
    named = [label for label in labels if not label.text.rstrip(":.").isdigit()]
    for number, text in [*title, *named]:
        if notation.holds_row(text, sample.cells):
            raise source.error("a row stands among words; give it a line of its own", number)
    for number, text in title:
        if notation.holds_damaged_row(text, sample.cells):
            raise source.error(_DOUBTFUL_LINE, number)


def _refuse_blank_entries(source: Source, rows: list[Row], notation: Notation) -> None:
    """Refuse a table that leaves its zeros blank, or has dashes for them.

    Splitting a line loses those. What is left has no zero, and its rows are spaced differently.
    """
    if not notation.zeros or len(rows) < 2:
        return
    if any(zero in cell for row in rows for cell in row.cells for zero in notation.zeros):
        return
    written = source.text.split("\n")
    spacings: dict[str, int] = {}
    for row in rows:
        text = lines.without_comment(written[row.line - 1].rstrip())
        if "[" not in text and "]" not in text and len(_SINGLE_ENTRY.findall(text)) > 1:
            spacing = re.sub(r"\w+", "w", re.sub("[-+−]", "", text)).rstrip(",; \t")
            spacings.setdefault(spacing, row.line)
    if len(spacings) > 1:
        cause = "the entries stand in other places than above; if blanks or dashes are entries"
        raise source.error(f"{cause}, write {notation.zeros[0]} for them", [*spacings.values()][1])


def _note_labels(source: Source, labels: list[Line]) -> None:
    """Note the first label of each series, so that one that is out of place shows."""
    firsts: dict[str, str] = {}
    for _, text in labels:
        firsts.setdefault(re.sub("[0-9]+", "", text), quote_for_message(text.rstrip(":= ")))
    if labels:
        listed = list(firsts.values())[:_MOST_NOTED_LABELS]
        ending = ", …" if len(listed) < len(labels) else ""
        source.notes.append(
            f"skipped {count_with_noun(len(labels), 'label')}: {', '.join(listed)}{ending}"
        )


def _header_cells(text: str) -> Sequence[str]:
    return text if text.isdigit() else lines.cells(text)


def _is_numbered_header(text: str, notation: Notation) -> bool:
    """Whether a line numbers the columns, and cannot be a row."""
    cells = _header_cells(text)
    if not cells:
        return False
    if cells[0] == "":
        return _count_up(cells[1:])
    if notation.is_name(cells[0]):
        return len(cells) > 3 and _count_up(cells[1:]) and notation.width is not None
    return len(cells) > 2 and _count_up(cells) and notation.width is not None


def _has_index(
    source: Source,
    rows: list[Row],
    header: Sequence[str],
    separator: str | None,
    notation: Notation,
) -> bool:
    """Whether the first cell of each row is no entry. `header` is the line above, if any."""
    firsts = [row.cells[0] for row in rows]
    width = len(rows[0].cells)
    if not notation.is_table:
        has_rest = all(len(row.cells) > 1 for row in rows)
        return has_rest and all(map(notation.is_name, firsts))
    if notation.width and len(header) > max(2, width) and _is_series(header[1:]):
        cause = f"{count_with_noun(width, 'entry')}, but the header has {len(header)}"
        raise source.error(cause, rows[0].line)
    if all(map(notation.is_name, firsts)) and (len(header) == width or len(set(firsts)) > 1):
        return True
    if notation.width is None:
        return _has_index_among_numbers(source, rows, header, separator)
    if len(header) == width and header[0] == "":
        return True
    if len(rows) > 2 or not _count_up(firsts):
        return _count_up(firsts)
    # An index of one or two rows looks like bits, so the header has to tell.
    if len(header) == width:
        if width > 2 and _is_series(header[1:]):
            return not _is_series(header)
        is_named = header[0].lower() in _INDEX_NAMES
        if separator or not is_named:
            return is_named
    elif not len(header) == width - 1 > 1:
        return False
    elif separator == "\t" or _is_series(header):
        return True
    raise source.error(
        "cannot tell whether the first column is an index; "
        "give --format text-index or --format text-no-index",
        rows[0].line,
    )


def _has_index_among_numbers(
    source: Source, rows: list[Row], header: Sequence[str], separator: str | None
) -> bool:
    """Where entries are any numbers, only a header can set an index apart."""
    counts_up = _count_up([row.cells[0] for row in rows])
    if len(header) < 2 or _is_series(header):
        return False
    if separator and header[0].lower() in _INDEX_NAMES:
        return True
    is_as_wide = len(header) == max(len(row.cells) for row in rows)
    if counts_up and len(rows) > 1 and (header[0].lower() in _INDEX_NAMES or is_as_wide):
        cause = "cannot tell whether the first column is an index; if it is, write it as 0:, 1:, …"
        raise source.error(f"{cause}, and if not, put # before the line above", rows[0].line)
    return False


def _is_series(cells: Sequence[str]) -> bool:
    """Whether the cells run like q0, q1, q2."""
    stem = cells[0].rstrip("0123456789")
    return _count_up([cell.removeprefix(stem) for cell in cells])


def _count_up(cells: Sequence[str]) -> bool:
    """Whether the cells count up from 0 or from 1."""
    return any(all(cell == str(i) for i, cell in enumerate(cells, first)) for first in (0, 1))
