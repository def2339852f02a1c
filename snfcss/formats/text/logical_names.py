"""Refuse rows that a file itself calls something other than stabilisers.

A logical operator commutes with every stabiliser, so a single one among the rows would pass every
test and give another code. Only the words around it show what it is. How much those words must say
depends on where they stand:

- A label belongs to its row, so it counts if it mentions such an operator anywhere.
- A comment among the rows speaks of them, so it counts if it begins with such a name.
- A title, a cell of the header or a comment above all the rows may speak of the code as a whole.
  It counts only if it says nothing else.
"""

import re
from collections.abc import Iterator, Sequence

from snfcss._util.wording import quote_for_message
from snfcss.formats.files.source import Source
from snfcss.formats.text import lines
from snfcss.formats.text.lines import Line, Row
from snfcss.formats.text.notation import Notation

# The parts from which the patterns are built. All are compiled with these flags.
_FLAGS = re.VERBOSE | re.IGNORECASE
_OPERATOR_WORD = r"(?: logical | gauge | observable | destabili[sz]er | normali[sz]er )"
# Digits and punctuation, as in _1 or _{2}. There may be none.
_SUBSCRIPT = r"[\W_0-9]*"
_OPERATOR_SYMBOL = rf"""
    (?:
        (?: l | log | obs | bar | overline | tilde | encoded | ¯ )
        {_SUBSCRIPT} [xz] (?: {_SUBSCRIPT} l )?             # LZ, L_X, or LaTeX's bar over an X
      | [xz] {_SUBSCRIPT} (?: l | ₗ | log | bar | enc )     # Z_L or Xbar
      | [xz] [¯\u0304\u0305]                                # X with a macron or an overline
      | obs
      | log (?= _op )
    )
    (?: _ops? )?
"""
# "Two logical qubits" counts qubits and names no row, but "logical qubit 1" names one.
_UNLESS_COUNTING_QUBITS = r"""
    (?!
        s? \W* qu[bd]it
        (?! \W* [0-9xz] \b )
    )
"""
# Words that add nothing to a name, as in "this is the" or "X-type operators".
_FILLER = r"""
    (?:
        [\W_0-9] | the | this | is | and | [xz] | type | pauli
      | operators? | ops? | basis | generators?
    )*+
"""

_LOGICAL_LABEL = re.compile(
    rf"""
      .* {_OPERATOR_WORD} {_UNLESS_COUNTING_QUBITS} .*
    | \W* {_OPERATOR_SYMBOL} {_SUBSCRIPT}
    """,
    _FLAGS,
)
_LOGICAL_HEADING = re.compile(
    rf"""
      {_FILLER} {_OPERATOR_WORD} s? {_FILLER}
    | \W* {_OPERATOR_SYMBOL} {_SUBSCRIPT}
    """,
    _FLAGS,
)
_START_OF_LOGICAL_COMMENT = re.compile(
    rf"""
      {_FILLER} {_OPERATOR_WORD} {_UNLESS_COUNTING_QUBITS}
    | \W* {_OPERATOR_SYMBOL} (?! [a-z] )
    """,
    _FLAGS,
)
_L_WITH_SUBSCRIPT = re.compile(rf"l {_SUBSCRIPT}", _FLAGS)
_HEADER_SEPARATOR = re.compile("[,;\t]")

# Only so much of a text is matched. No name is longer, and the patterns backtrack.
_LONGEST_NAME = 100


def refuse_logical_operators(
    source: Source,
    title: Sequence[Line],
    labels: Sequence[Line],
    rows: list[Row],
    notation: Notation,
) -> None:
    """Refuse a file in which a label, a heading or a comment names a row as no stabiliser."""
    comments = list(_comments_on_rows(source, rows, notation))
    logical_names = [
        *_logical_labels(labels, len(rows)),
        *_logical_headings(title, comments),
        *_logical_comments(comments, rows[0].line),
    ]
    if logical_names:
        first = min(logical_names)
        name = quote_for_message(first.text.strip(":= "))
        raise source.error(
            f"{name} does not name a stabiliser; a code is read from its stabilisers alone, "
            "so remove such rows or put # before them",
            first.number,
        )


def _logical_labels(labels: Sequence[Line], row_count: int) -> Iterator[Line]:
    """Yield the labels that name a logical operator."""
    # L1 may stand for "line 1", but not where other rows are named otherwise.
    is_every_row_labelled_l = len(labels) == row_count and all(
        _L_WITH_SUBSCRIPT.fullmatch(label.text) for label in labels
    )
    for label in labels:
        is_subscripted_l = len(label.text) > 1 and _L_WITH_SUBSCRIPT.fullmatch(label.text)
        is_logical_l = is_subscripted_l and not is_every_row_labelled_l
        if is_logical_l or _LOGICAL_LABEL.fullmatch(label.text[:_LONGEST_NAME]):
            yield label


def _logical_headings(title: Sequence[Line], comments: list[Line]) -> list[Line]:
    """Return the lines of the title, cells of the header and comments that are only such a name."""
    headings = [*title, *comments]
    if title:
        header = title[-1]
        headings += [Line(header.number, cell) for cell in _HEADER_SEPARATOR.split(header.text)]
    return [line for line in headings if _LOGICAL_HEADING.fullmatch(line.text[:_LONGEST_NAME])]


def _logical_comments(comments: list[Line], first_row_line: int) -> Iterator[Line]:
    """Yield the comments among the rows that begin with the name of a logical operator."""
    for comment in comments:
        is_among_rows = comment.number >= first_row_line
        if is_among_rows and _START_OF_LOGICAL_COMMENT.match(comment.text[:_LONGEST_NAME]):
            yield comment


def _comments_on_rows(source: Source, rows: list[Row], notation: Notation) -> Iterator[Line]:
    """Yield the comments that stand beside a row, or between it and whatever is above it."""
    row_lines = {row.line for row in rows}
    comments_above: list[Line] = []
    for number, line in source.lines():
        comment = lines.comment_of(line)
        if number in row_lines:
            yield from comments_above
            if comment:
                yield Line(number, comment)
        is_only_comment = comment == line
        # A row that was made a comment takes its own headings with it.
        if is_only_comment and not notation.holds_row(comment, rows[-1].cells):
            comments_above.append(Line(number, comment))
        else:
            comments_above = []
