"""The text that Octave's `save` writes by default. Its structure is in lines that begin with #."""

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
from snfcss.formats.matlab import ADVICE
from snfcss.formats.text import lines, records
from snfcss.formats.text.lines import Line

_MARK = re.compile(r"^[#%] name: \w+\s*\n[#%] type: ", re.MULTILINE)
_KEYWORD = re.compile(r"[#%] (name|type|rows|columns|nnz|ndims): *(.*)")
_MATRIX_TYPE = re.compile(r"(global )?(sparse )?(bool |float |u?int[0-9]+ )?matrix")
_HEAD_CHARACTERS = 1000


@dataclass
class _Variable:
    line: int
    keywords: dict[str, str] = field(default_factory=dict)
    body: list[Line] = field(default_factory=list)


def recognises(source: Source) -> bool:
    """Whether the name and the type of a variable come near the top."""
    return _MARK.search(source.text[:_HEAD_CHARACTERS]) is not None


def read(source: Source) -> CSSCode | OneSide | Sparse | Array:
    """Return the code in the variables Hx and Hz, or the file's one matrix."""
    variables = _variables(source)
    names = [n for n, v in variables.items() if _MATRIX_TYPE.fullmatch(v.keywords.get("type", ""))]
    with error_context(source.name):
        sides = [name for side in "xz" if (name := named_matrices.name_of(side, variables))]
    wanted = sides or (names if len(names) == 1 else [])
    matrices = {name: _matrix(source, variables[name]) for name in wanted}
    if wanted and (others := [name for name in variables if name not in wanted]):
        source.notes.append(f"skipped the variables {quote_for_message(others)}")
    with error_context(source.name):
        return named_matrices.read(wanted or names, matrices.__getitem__, ADVICE)


def _variables(source: Source) -> dict[str, _Variable]:
    variables: dict[str, _Variable] = {}
    current = None
    for number, text in source.lines():
        keyword = _KEYWORD.fullmatch(text)
        if keyword and keyword[1] == "name":
            if keyword[2] in variables and not keyword[2].startswith("<"):
                raise source.error(
                    f"the variable {quote_for_message(keyword[2])} is given twice", number
                )
            current = variables[keyword[2]] = _Variable(number)
        elif keyword and current:
            current.keywords.setdefault(keyword[1], keyword[2])
        elif content := lines.without_comment(text).strip():
            if current is None:
                raise source.error("expected # name: and the name of a variable", number)
            current.body.append(Line(number, content))
    return variables


def _matrix(source: Source, variable: _Variable) -> Sparse | Array:
    type = variable.keywords.get("type", "")
    if not _MATRIX_TYPE.fullmatch(type):
        raise source.error(
            f"the type {quote_for_message(type)} is no matrix of bits", variable.line
        )
    rows = [records.numbers_of(source, line, lines.cells(text)) for line, text in variable.body]
    is_by_columns = "ndims" in variable.keywords
    if is_by_columns:
        shape = rows.pop(0) if rows else []
    else:
        sizes = [variable.keywords.get(key, "") for key in ("rows", "columns")]
        shape = records.numbers_of(source, variable.line, sizes)
    if len(shape) != 2 or min(shape) < 0:
        raise source.error("this variable does not have two dimensions", variable.line)
    height, width = shape
    limits.ROWS.check(height, source.name)
    limits.COLUMNS.check(width, source.name)

    if "sparse" in type:
        (count,) = records.numbers_of(source, variable.line, [variable.keywords.get("nnz", "")])
        table = _table(source, variable, rows, count, [(1, height), (1, width), (0, 1)])
        places = table[:, 0] - 1, table[:, 1] - 1
        return coo_array((table[:, 2], places), shape=(height, width)).tocsr()
    if is_by_columns:
        return _table(source, variable, rows, height * width, [(0, 1)]).reshape(width, height).T
    return _table(source, variable, rows, height, [(0, 1)] * width)


def _table(
    source: Source,
    variable: _Variable,
    rows: list[list[int]],
    count: int,
    ranges: list[tuple[int, int]],
) -> Array:
    """Return `count` lines, each of which has a number in each range."""
    if len(rows) != count:
        cause = f"this variable has {count_with_noun(len(rows), 'line')}, but declares {quote_for_message(count)}"
        raise source.error(cause, variable.line)
    for (line, _), row in zip(variable.body[len(variable.body) - count :], rows, strict=True):
        if len(row) != len(ranges):
            raise source.error(
                f"{count_with_noun(len(row), 'number')}, but expected {len(ranges)}", line
            )
        for number, (least, most) in zip(row, ranges, strict=True):
            if not least <= number <= most:
                raise source.error(
                    f"{quote_for_message(number)} is not between {least} and {most}", line
                )
    return np.array(rows, dtype=np.int64).reshape(count, len(ranges))
