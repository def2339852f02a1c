"""A binary code as Pauli strings: with a letter for each qubit, or sparse, as X0*X1."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.codes.binary import dense
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError
from snfcss.formats import sparse_pauli
from snfcss.formats.contents import plausibility, stabilisers
from snfcss.formats.files.source import Source
from snfcss.formats.text import lines, margins
from snfcss.formats.text.lines import Line, Row
from snfcss.formats.text.notation import Notation
from snfcss.formats.text.qubit_numbers import Numbering

_LETTERS = "IXYZ_."
_IDENTITY_LETTERS = "I_."
_STRINGS = re.compile(r"[IXYZ_.]++(?:\s+[IXYZ_.]++)*+")
_MARK = r"""[]["'“”‘’()<>⟨⟩]"""  # noqa: RUF001
# A call such as PauliString(, or a bracket or a quote, unless it stands inside an operator.
_WRAPPING = re.compile(rf"""(?<![\w.])[\w.]++\((?=["'\[])|(?<![\w.}}]){_MARK}|{_MARK}(?![\w.])""")
_NUMBERS = re.compile(r"""[]\[+.,;|"e0-9\s-]++|\W*+(true|false)\b.*""", re.IGNORECASE)
# A label ends in : or =, or it is a name and a number, unless that is the X0 of X0 X1.
_LABEL = re.compile(
    r"(?![IXYZ_.]{2,}(?!\w))[^:=,;]*+(?::=|[:=])"
    r"|(?![IXYZixyz]_?[0-9]+[\s,;*⊗]+[-+]?[IXYZixyz]_?\{?[0-9])[A-Za-z_]*+[0-9]++\.?[\s,;]"
    r"|MPP\s"
)
_PLAIN_SYMBOLS = str.maketrans("₀₁₂₃₄₅₆₇₈₉&$`", "0123456789   ")
_VOTING_LINES = 200
_VOTING_CHARACTERS = 10_000


def recognises(source: Source) -> bool:
    """Whether more lines hold Pauli operators than rows of numbers."""
    votes = _votes(source)
    return votes["dense"] + votes["sparse"] > votes["numbers"]


def read(source: Source, *, first: int | None = None, n: int | None = None) -> CSSCode:
    """Return the code. Signs are dropped. `first` and `n` number the qubits of sparse strings."""
    votes = _votes(source)
    if votes["sparse"] > votes["dense"]:
        rows, _, stated_n = margins.trim(source, _SPARSE)
        code = sparse_pauli.code(source, rows, Numbering(first, n or stated_n))
    else:
        code = _dense_code(source, n)
    plausibility.note_if_k_is_zero(source, code)
    return code


def _dense_code(source: Source, n: int | None) -> CSSCode:
    rows, parameters, _ = margins.trim(source, _DENSE)
    if not rows:
        raise source.error("found no Pauli string, such as XXXXIII")
    strings = list(_separated(source, rows))
    _check_strings(source, strings)
    letters = np.array([np.frombuffer(text.encode(), dtype=np.uint8) for _, text in strings])
    x_part = np.isin(letters, list(b"XY"))
    z_part = np.isin(letters, list(b"ZY"))
    code = stabilisers.binary_code(source, x_part, z_part, [string.number for string in strings])
    if n not in (None, code.n):
        raise source.error(
            f"the strings have {count_with_noun(code.n, 'qubit')}, but the format says {n}"
        )
    if parameters:
        parameters.confirm(source, code.n, code.k)
    return code


def write(code: CSSCode) -> list[bytes]:
    """Return the X checks, and then the Z checks."""
    parts = []
    for letter, matrix in (("X", code.hx), ("Z", code.hz)):
        if (empty := np.flatnonzero(np.diff(matrix.indptr) == 0)).size:
            raise InputError(
                f"{letter} check {empty[0]} is empty, and as a Pauli string it would be lost; "
                "choose another format"
            )
        steps = np.full(matrix.nnz, ord(letter) - ord("I"), dtype=np.uint8)
        rows = dense(matrix, steps, f"H_{letter} as Pauli strings") + ord("I")
        parts += [row.tobytes() + b"\n" for row in rows]
    if not parts:
        raise InputError("Pauli strings cannot hold a code with no checks; choose another format")
    return [b"".join(parts)]


def _votes(source: Source) -> Counter[str]:
    """Count the first lines by what they hold."""
    votes: Counter[str] = Counter()
    for _, whole_text in islice(lines.content(source), _VOTING_LINES):
        text = whole_text[:_VOTING_CHARACTERS]
        if _NUMBERS.fullmatch(text):
            votes["numbers"] += any(map(str.isalnum, text))
            continue
        _, rest = _DENSE.label_of(text)
        symbols = "".join("".join(_cells(rest)).split())
        factors = "".join(sparse_pauli.FACTOR.findall(rest.upper() if rest.islower() else rest))
        if symbols and _NUMBERS.fullmatch(symbols):
            votes["numbers"] += any(map(str.isalnum, symbols))
        elif 3 * len(factors) > 2 * len(symbols):
            votes["sparse"] += 1
        elif 3 * sum(map(symbols.count, _LETTERS)) > 2 * len(symbols):
            votes["dense"] += 1
        elif 2 * sum(map(str.isdigit, symbols)) > len(symbols):
            votes["numbers"] += not _SPARSE.is_name(symbols)
    return votes


def _separated(source: Source, rows: list[Row]) -> Iterator[Line]:
    """Yield each string. Spaces part them, unless they could as well part the blocks of one."""
    cells = [Line(row.line, cell) for row in rows for cell in row.cells]
    spaced = [cell for cell in cells if len(cell.text.split()) > 1]
    if spaced and all(_STRINGS.fullmatch(cell.text) for cell in spaced):
        joined = ["".join(cell.text.split()) for cell in cells]
        are_pure = not any("X" in text and "Z" in text for text in joined)
        has_identity = any(_is_identity(word) for cell in spaced for word in cell.text.split())
        if has_identity or (are_pure and len(set(map(len, joined))) == 1):
            raise source.error(
                "cannot tell whether the spaces part stabilisers, or blocks of qubits; "
                "put commas between stabilisers, and no spaces inside one",
                spaced[0].number,
            )
    for line, pieces in rows:
        is_repeated = len(set(pieces)) < len(pieces)
        has_identity = any(map(_is_identity, pieces))
        if len(pieces) > 1 and (is_repeated or has_identity):
            cause = "cannot tell whether these are stabilisers, or blocks of the qubits of one"
            raise source.error(f"{cause}; give each stabiliser a line, and no gaps inside it", line)
    for number, text in cells:
        yield from (Line(number, word) for word in text.split())


def _is_identity(string: str) -> bool:
    return not string.strip(_IDENTITY_LETTERS)


def _check_strings(source: Source, strings: list[Line]) -> None:
    n = len(strings[0].text)
    for line, text in strings:
        if stray := re.search(f"[^{_LETTERS}]", text):
            cause = f"letter {stray.start() + 1} of {quote_for_message(text)}: {quote_for_message(stray[0])} is not"
            raise source.error(f"{cause} I, X, Y, Z, _ or a dot", line)
        if len(text) != n:
            raise source.error(
                f"{count_with_noun(len(text), 'qubit')}, but the lines above have {n}", line
            )
    if dotted := [string for string in strings if "." in string.text]:
        has_other_identity = any("I" in text or "_" in text for _, text in strings)
        if has_other_identity or not any("." in text[:-1] for _, text in dotted):
            cause = "cannot tell whether a dot is the identity here; write I for that, or remove it"
            raise source.error(cause, dotted[0].number)


def _cells(text: str) -> Sequence[str]:
    """Return what stands between the commas of a line, without signs."""
    text = re.sub(r"(^|(?<=[\s,;]))[-+−]\s*", "", text.upper() if text.islower() else text)
    if all(len(letter) < 2 for letter in re.split(r"[\s,;⊗]", text)):
        text = re.sub(r"[\s,;⊗]", "", text)
    return [piece.strip() for piece in re.split(r"[,;\t]", text) if piece.strip()]


def _unwrapped(text: str) -> str:
    """Take off the marks of a programming language, of LaTeX and of Markdown."""
    text = text.translate(_PLAIN_SYMBOLS).replace(r"\otimes", "⊗").removesuffix(r"\\")
    return _WRAPPING.sub(",", text).strip(", ")


_DENSE = Notation(
    cells=_cells,
    is_entry=lambda cell: bool(_STRINGS.fullmatch(cell) or sparse_pauli.PRODUCT.fullmatch(cell)),
    letters=_LETTERS,
    lookalikes="ixyzl1",
    zeros=_IDENTITY_LETTERS,
    width=lambda cells: len(cells[-1].split()[-1]),
    is_table=False,
    label=_LABEL,
    unwrap=_unwrapped,
)
_SPARSE = replace(
    _DENSE,
    is_entry=lambda cell: len(cell) > 1 and _DENSE.is_entry(cell),
    letters="XYZ0123456789",
    zeros="",
    width=None,
    qubit=re.compile(r"[XYZ]_?\{?[0-9]"),
)
