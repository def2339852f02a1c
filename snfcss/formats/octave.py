"""The text that Octave's `save` writes by default. Its structure is in lines that begin with #.

A variable begins with `# name:`. Further keywords give its type and its sizes, and its numbers
follow. A dense matrix has a line for each row. If it has the keyword `ndims`, it has instead a line
with its shape, and then a line for each entry, column by column. A sparse matrix has a line with
the row, the column and the value of each entry.
"""

import re
from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import coo_array

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.formats.contents import named_matrices
from snfcss.formats.contents.named_matrices import OneSide
from snfcss.formats.files.source import Source, error_context
from snfcss.formats.matlab import HOW_TO_SAVE
from snfcss.formats.text import lines, records
from snfcss.formats.text.lines import Line

_START_OF_VARIABLE = re.compile(r"^[#%] name: \w+\s*\n[#%] type: ", re.MULTILINE)
_KEYWORD_LINE = re.compile(r"[#%] (?P<keyword>name|type|rows|columns|nnz|ndims): *(?P<value>.*)")
_MATRIX_TYPE = re.compile(r"(global )?(sparse )?(bool |float |u?int[0-9]+ )?matrix")
_HEAD_CHARACTERS = 1000
"""The first variable must begin within so many. Octave itself puts one short line above it."""
_BIT_RANGE = (0, 1)


@dataclass
class _Variable:
    """The line of a variable's name, its other keywords, and its lines of numbers."""

    line: int
    keywords: dict[str, str] = field(default_factory=dict)
    body: list[Line] = field(default_factory=list)

    @property
    def type(self) -> str:
        return self.keywords.get("type", "")

    @property
    def is_matrix(self) -> bool:
        return _MATRIX_TYPE.fullmatch(self.type) is not None


def recognises(source: Source) -> bool:
    """Whether the name and the type of a variable come near the top."""
    return _START_OF_VARIABLE.search(source.text[:_HEAD_CHARACTERS]) is not None


def read(source: Source) -> CSSCode | OneSide | Sparse | Array:
    """Return the code in the variables Hx and Hz, or the file's one matrix."""
    variables = _split_into_variables(source)
    matrix_names = [name for name, variable in variables.items() if variable.is_matrix]
    with error_context(source.name):
        side_names = [named_matrices.name_of_side(side, variables) for side in "xz"]
    chosen_names = [name for name in side_names if name]
    if not chosen_names and len(matrix_names) == 1:
        chosen_names = matrix_names
    matrices = {name: _read_matrix(source, variables[name]) for name in chosen_names}
    skipped_names = [name for name in variables if name not in chosen_names]
    if chosen_names and skipped_names:
        source.notes.append(f"skipped the variables {quote_for_message(skipped_names)}")
    with error_context(source.name):
        # If none was chosen, this raises the error that lists the matrices.
        return named_matrices.read(chosen_names or matrix_names, matrices.__getitem__, HOW_TO_SAVE)


def _split_into_variables(source: Source) -> dict[str, _Variable]:
    """Share the lines out among the variables, without reading any numbers yet."""
    variables: dict[str, _Variable] = {}
    current = None
    for line, text in source.lines():
        match = _KEYWORD_LINE.fullmatch(text)
        if match and match["keyword"] == "name":
            name = match["value"]
            # The elements of a cell array all have the name <cell-element>.
            if name in variables and not name.startswith("<"):
                raise source.error(f"the variable {quote_for_message(name)} is given twice", line)
            current = _Variable(line)
            variables[name] = current
        elif match and current:
            current.keywords.setdefault(match["keyword"], match["value"])
        elif content := lines.without_comment(text).strip():
            if current is None:
                raise source.error("expected # name: and the name of a variable", line)
            current.body.append(Line(line, content))
    return variables


def _read_matrix(source: Source, variable: _Variable) -> Sparse | Array:
    """Return the binary matrix that a variable holds."""
    if not variable.is_matrix:
        cause = f"the type {quote_for_message(variable.type)} is no matrix of bits"
        raise source.error(cause, variable.line)
    rows = [
        records.parse_numbers(source, line, lines.split_cells(text)) for line, text in variable.body
    ]
    is_by_columns = "ndims" in variable.keywords
    if is_by_columns:
        shape = rows.pop(0) if rows else []
    else:
        shape = _keyword_numbers(source, variable, "rows", "columns")
    if len(shape) != 2 or min(shape) < 0:
        raise source.error("this variable does not have two dimensions", variable.line)
    height, width = shape
    limits.ROWS.check(height, source.name)
    limits.COLUMNS.check(width, source.name)

    if "sparse" in variable.type:
        (entry_count,) = _keyword_numbers(source, variable, "nnz")
        ranges = [(1, height), (1, width), _BIT_RANGE]
        entries = _as_array(source, variable, rows, entry_count, ranges)
        row_numbers, column_numbers, values = entries.T
        coordinates = (row_numbers - 1, column_numbers - 1)
        return coo_array((values, coordinates), shape=(height, width)).tocsr()
    if is_by_columns:
        entries = _as_array(source, variable, rows, height * width, [_BIT_RANGE])
        return entries.reshape(width, height).T
    return _as_array(source, variable, rows, height, [_BIT_RANGE] * width)


def _keyword_numbers(source: Source, variable: _Variable, *keywords: str) -> list[int]:
    cells = [variable.keywords.get(keyword, "") for keyword in keywords]
    return records.parse_numbers(source, variable.line, cells)


def _as_array(
    source: Source,
    variable: _Variable,
    rows: list[list[int]],
    declared_count: int,
    ranges: list[tuple[int, int]],
) -> Array:
    """Return the rows as an array, if there are so many and each has a number in each range."""
    if len(rows) != declared_count:
        found = count_with_noun(len(rows), "line")
        cause = f"this variable has {found}, but declares {quote_for_message(declared_count)}"
        raise source.error(cause, variable.line)
    # The rows are the last lines of the body, since a line with the shape may come before them.
    row_lines = variable.body[len(variable.body) - len(rows) :]
    for (line, _), row in zip(row_lines, rows, strict=True):
        if len(row) != len(ranges):
            cause = f"{count_with_noun(len(row), 'number')}, but expected {len(ranges)}"
            raise source.error(cause, line)
        for number, (least, most) in zip(row, ranges, strict=True):
            if not least <= number <= most:
                cause = f"{quote_for_message(number)} is not between {least} and {most}"
                raise source.error(cause, line)
    return np.array(rows, dtype=np.int64).reshape(len(rows), len(ranges))
