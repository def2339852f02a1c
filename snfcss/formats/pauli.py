"""A binary code as Pauli strings: dense, with a letter for each qubit, or sparse, as X0*X1.

The format has no mark of its own, so the first lines are sorted into dense strings, sparse products
and rows of numbers, and the majority decides. `text/margins.py` then finds the rows, with the help
of the two notations at the end of this module. `sparse_pauli.py` reads the products.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from itertools import islice

import numpy as np

from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.codes.binary import dense_matrix
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError
from snfcss.formats import sparse_pauli
from snfcss.formats.contents import plausibility, stabilisers
from snfcss.formats.files.source import Source
from snfcss.formats.text import lines, margins
from snfcss.formats.text.lines import Line, Row
from snfcss.formats.text.notation import Notation
from snfcss.formats.text.qubit_numbers import QubitNumbering

_LETTERS = "IXYZ_."
_IDENTITY_LETTERS = "I_."
_DENSE_STRINGS = re.compile(rf"[{_LETTERS}]++(?:\s+[{_LETTERS}]++)*+")
_BRACKET_OR_QUOTE = r"""[]["'“”‘’()<>⟨⟩]"""  # noqa: RUF001
_WRAPPING = re.compile(
    rf"""
      (?<![\w.]) [\w.]++ \( (?=["'\[])  # A call, such as stim.PauliString(
    | (?<![\w.}}]) {_BRACKET_OR_QUOTE}   # A bracket or a quote, unless it stands inside an operator
    | {_BRACKET_OR_QUOTE} (?![\w.])
    """,
    re.VERBOSE,
)
_ROW_OF_NUMBERS = re.compile(
    r"""
      []\[+.,;|"e0-9\s-]++      # Numbers in any spelling, with brackets and separators
    | \W*+ (true|false) \b .*
    """,
    re.IGNORECASE | re.VERBOSE,
)
_LABEL = re.compile(
    r"""
    # Whatever ends in a colon or an equals sign, unless it begins with a Pauli string.
      (?! [IXYZ_.]{2,} (?!\w) )
      [^:=,;]*+ (?: := | [:=] )
    # A name and a number, such as S1, unless that is the X0 of X0 X1.
    | (?! [IXYZixyz] _? [0-9]+ [\s,;*⊗]+ [-+]? [IXYZixyz] _? \{? [0-9] )
      [A-Za-z_]*+ [0-9]++ \.? [\s,;]
    # Stim's instruction to measure a product.
    | MPP \s
    """,
    re.VERBOSE,
)
_SIGN = re.compile(r"(^|(?<=[\s,;]))[-+−]\s*")
_GAP_BETWEEN_LETTERS = re.compile(r"[\s,;⊗]")
_PLAIN_SYMBOLS = str.maketrans("₀₁₂₃₄₅₆₇₈₉&$`", "0123456789   ")
"""Turns subscripts into digits, and the marks of LaTeX and Markdown into spaces."""
# Only the beginnings of the first lines are looked at, so that a large file is recognised quickly.
_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 10_000


class _LineKind(Enum):
    """What a line mostly holds."""

    DENSE = auto()
    SPARSE = auto()
    NUMBERS = auto()
    OTHER = auto()


def recognises(source: Source) -> bool:
    """Whether more lines hold Pauli operators than rows of numbers."""
    counts = _count_line_kinds(source)
    return counts[_LineKind.DENSE] + counts[_LineKind.SPARSE] > counts[_LineKind.NUMBERS]


def read(source: Source, *, first: int | None = None, n: int | None = None) -> CSSCode:
    """Return the code. Signs are dropped. `first` and `n` number the qubits of sparse strings."""
    counts = _count_line_kinds(source)
    if counts[_LineKind.SPARSE] > counts[_LineKind.DENSE]:
        rows, _, stated_n = margins.trim(source, _SPARSE_NOTATION)
        code = sparse_pauli.code_from_rows(source, rows, QubitNumbering(first, n or stated_n))
    else:
        code = _read_dense(source, n)
    plausibility.note_if_k_is_zero(source, code)
    return code


def write(code: CSSCode) -> list[bytes]:
    """Return the X checks, and then the Z checks."""
    strings = []
    for letter, matrix in (("X", code.hx), ("Z", code.hz)):
        empty_checks = np.flatnonzero(np.diff(matrix.indptr) == 0)
        if empty_checks.size:
            raise InputError(
                f"{letter} check {empty_checks[0]} is empty, and as a Pauli string it would be "
                "lost; choose another format"
            )
        # Characters are counted from I, so that the zeros of the dense matrix become that letter.
        offsets = np.full(matrix.nnz, ord(letter) - ord("I"), dtype=np.uint8)
        characters = dense_matrix(matrix, offsets, f"H_{letter} as Pauli strings") + ord("I")
        strings += [row.tobytes() + b"\n" for row in characters]
    if not strings:
        raise InputError("Pauli strings cannot hold a code with no checks; choose another format")
    return [b"".join(strings)]


def _count_line_kinds(source: Source) -> Counter[_LineKind]:
    sample = islice(lines.content_lines(source), _SAMPLE_LINES)
    return Counter(_line_kind(text[:_SAMPLE_CHARACTERS]) for _, text in sample)


def _line_kind(text: str) -> _LineKind:
    """Say what a line holds. Two thirds of its symbols are enough, since it may be damaged."""
    if _ROW_OF_NUMBERS.fullmatch(text):
        return _numbers_unless_only_punctuation(text)
    _, unlabelled_text = _DENSE_NOTATION.label_of(text)
    symbols = _without_spaces("".join(_split_into_cells(unlabelled_text)))
    if _ROW_OF_NUMBERS.fullmatch(symbols):
        return _numbers_unless_only_punctuation(symbols)

    factors = sparse_pauli.FACTOR.findall(_upper_if_all_lower(unlabelled_text))
    symbols_in_factors = sum(map(len, factors))
    if 3 * symbols_in_factors > 2 * len(symbols):
        return _LineKind.SPARSE
    letter_count = sum(map(symbols.count, _LETTERS))
    if 3 * letter_count > 2 * len(symbols):
        return _LineKind.DENSE
    digits = list(filter(str.isdigit, symbols))
    if 2 * len(digits) > len(symbols) and not _SPARSE_NOTATION.is_name(symbols):
        return _LineKind.NUMBERS
    return _LineKind.OTHER


def _numbers_unless_only_punctuation(text: str) -> _LineKind:
    return _LineKind.NUMBERS if any(map(str.isalnum, text)) else _LineKind.OTHER


def _read_dense(source: Source, n: int | None) -> CSSCode:
    """Return the code of strings with a letter for each qubit, and check n if it is given."""
    rows, parameters, _ = margins.trim(source, _DENSE_NOTATION)
    if not rows:
        raise source.error("found no Pauli string, such as XXXXIII")
    strings = list(_split_into_strings(source, rows))
    _check_letters_and_lengths(source, strings)
    _refuse_doubtful_dots(source, strings)
    letters = np.array([np.frombuffer(text.encode(), dtype=np.uint8) for _, text in strings])
    x_part = np.isin(letters, list(b"XY"))
    z_part = np.isin(letters, list(b"ZY"))
    code = stabilisers.binary_code_from_parts(
        source, x_part, z_part, [string.number for string in strings]
    )
    if n not in (None, code.n):
        raise source.error(
            f"the strings have {count_with_noun(code.n, 'qubit')}, but the format says {n}"
        )
    if parameters:
        parameters.confirm(source, code.n, code.k)
    return code


def _split_into_strings(source: Source, rows: list[Row]) -> Iterator[Line]:
    """Yield each string. Gaps part them, unless they could as well part the blocks of one."""
    cells = [Line(row.line, cell) for row in rows for cell in row.cells]
    _refuse_blocks_within_cells(source, cells)
    _refuse_cells_that_may_be_blocks(source, rows)
    for line, text in cells:
        for word in text.split():
            yield Line(line, word)


def _refuse_blocks_within_cells(source: Source, cells: list[Line]) -> None:
    """Refuse cells such as XXX III, whose words may be the blocks of one stabiliser.

    They may be if a word is the identity, which nobody lists as a stabiliser, or if the cells would
    be good stabilisers without their spaces: each of one type, and all of one length.
    """
    spaced_cells = [cell for cell in cells if len(cell.text.split()) > 1]
    if not spaced_cells or not all(_DENSE_STRINGS.fullmatch(cell.text) for cell in spaced_cells):
        return
    strings = [_without_spaces(cell.text) for cell in cells]
    are_of_one_type = not any("X" in string and "Z" in string for string in strings)
    are_of_one_length = len(set(map(len, strings))) == 1
    has_identity = any(_is_identity(word) for cell in spaced_cells for word in cell.text.split())
    if has_identity or (are_of_one_type and are_of_one_length):
        raise source.error(
            "cannot tell whether the spaces part stabilisers, or blocks of qubits; "
            "put commas between stabilisers, and no spaces inside one",
            spaced_cells[0].number,
        )


def _refuse_cells_that_may_be_blocks(source: Source, rows: list[Row]) -> None:
    """Refuse a row of several cells if one is repeated or is the identity, as blocks often are."""
    for line, cells in rows:
        has_repeat = len(set(cells)) < len(cells)
        has_identity = any(map(_is_identity, cells))
        if len(cells) > 1 and (has_repeat or has_identity):
            cause = "cannot tell whether these are stabilisers, or blocks of the qubits of one"
            raise source.error(f"{cause}; give each stabiliser a line, and no gaps inside it", line)


def _check_letters_and_lengths(source: Source, strings: list[Line]) -> None:
    """Refuse the first string that has a foreign letter, or another length than those above."""
    n = len(strings[0].text)
    for line, text in strings:
        if stray := re.search(f"[^{_LETTERS}]", text):
            place = f"letter {stray.start() + 1} of {quote_for_message(text)}"
            cause = f"{quote_for_message(stray[0])} is not I, X, Y, Z, _ or a dot"
            raise source.error(f"{place}: {cause}", line)
        if len(text) != n:
            cause = f"{count_with_noun(len(text), 'qubit')}, but the lines above have {n}"
            raise source.error(cause, line)


def _refuse_doubtful_dots(source: Source, strings: list[Line]) -> None:
    """Refuse dots that stand beside another letter for the identity, or that may be full stops."""
    dotted_strings = [string for string in strings if "." in string.text]
    if not dotted_strings:
        return
    has_other_identity = any("I" in text or "_" in text for _, text in strings)
    are_only_at_ends = not any("." in text[:-1] for _, text in dotted_strings)
    if has_other_identity or are_only_at_ends:
        cause = "cannot tell whether a dot is the identity here; write I for that, or remove it"
        raise source.error(cause, dotted_strings[0].number)


def _is_identity(string: str) -> bool:
    return not string.strip(_IDENTITY_LETTERS)


def _without_spaces(text: str) -> str:
    return "".join(text.split())


def _upper_if_all_lower(text: str) -> str:
    """Take xxii for XXII. In a line of mixed case, the small letters are those of words."""
    return text.upper() if text.islower() else text


def _split_into_cells(text: str) -> Sequence[str]:
    """Return what stands between the commas of a line, without signs. X X I I is one cell."""
    text = _SIGN.sub("", _upper_if_all_lower(text))
    if all(len(word) <= 1 for word in _GAP_BETWEEN_LETTERS.split(text)):
        text = _GAP_BETWEEN_LETTERS.sub("", text)
    return [cell.strip() for cell in re.split(r"[,;\t]", text) if cell.strip()]


def _unwrap(text: str) -> str:
    """Take off the marks of a programming language, of LaTeX and of Markdown."""
    text = text.translate(_PLAIN_SYMBOLS).replace(r"\otimes", "⊗").removesuffix(r"\\")
    return _WRAPPING.sub(",", text).strip(", ")


def _is_operator(cell: str) -> bool:
    return bool(_DENSE_STRINGS.fullmatch(cell) or sparse_pauli.PRODUCT.fullmatch(cell))


def _length_of_last_string(cells: Sequence[str]) -> int:
    return len(cells[-1].split()[-1])


_DENSE_NOTATION = Notation(
    cells=_split_into_cells,
    is_entry=_is_operator,
    letters=_LETTERS,
    lookalikes="ixyzl1",
    zeros=_IDENTITY_LETTERS,
    width=_length_of_last_string,
    is_table=False,
    label=_LABEL,
    unwrap=_unwrap,
)
_SPARSE_NOTATION = replace(
    _DENSE_NOTATION,
    is_entry=lambda cell: len(cell) > 1 and _is_operator(cell),
    letters="XYZ0123456789",
    zeros="",
    width=None,
    qubit=re.compile(r"[XYZ]_?\{?[0-9]"),
)
