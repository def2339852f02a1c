"""A binary code as Pauli strings: one stabiliser on each line."""

import re
from itertools import dropwhile

import numpy as np

from snfcss._arguments import counted, shown
from snfcss._types import Array
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError
from snfcss.formats import records
from snfcss.formats.halves import dense
from snfcss.formats.source import Source, blaming

_LETTERS = "IXYZ_"
_WRAPPING = re.compile(r"""(stim\.)?PauliString|[]["'“”‘’()]""")  # noqa: RUF001
_LABEL = re.compile(r"^([A-Za-z_]*[0-9]+\s*[:=]|([A-HJ-Wa-hj-w][A-Za-z_]*)?[0-9]+\.?[\s,;])")


def recognises(source: Source) -> bool:
    """Whether the last line is a Pauli string. The first may be a title."""
    last = ""
    for _, text in records.content(source):
        if not any(map(str.isalpha, text)) and len(text) > 99 and "_" not in text:
            return False  # A long row of numbers, of which there may be gigabytes.
        last = text if any(c.isalnum() or c == "_" for c in text) else last
    return _is_string(_letters(last))


def read(source: Source) -> CSSCode:
    """Return the code. Signs are dropped, and so is the identity."""
    lines = [
        (line, letters) for line, text in records.content(source) if (letters := _letters(text))
    ]
    if not lines:
        raise source.error("found no Pauli string")
    n = len(lines[-1][1])
    titles = {line for line, text in lines if not _is_string(text) and not _could_be(text, n)}
    lines = list(dropwhile(lambda pair: pair[0] in titles, lines)) or lines
    sides: dict[str, list[Array]] = {"X": [], "Z": []}
    for line, letters in lines:
        if stray := re.search(f"[^{_LETTERS}]", letters):
            cause = f"letter {stray.start() + 1}: {shown(stray[0])} is not I, X, Y, Z or _"
            raise source.error(cause, line)
        if len(letters) != len(lines[0][1]):
            found = counted(len(letters), "qubit")
            raise source.error(f"{found}, but the lines above have {len(lines[0][1])}", line)
        if "Y" in letters or ("X" in letters and "Z" in letters):
            raise source.error("this stabiliser mixes X and Z, which none of a CSS code does", line)
        for letter in sides.keys() & set(letters):
            sides[letter].append(np.frombuffer(letters.encode(), dtype=np.uint8) == ord(letter))
    with blaming(source.name):
        return CSSCode(*(np.array(rows, dtype=bool).reshape(-1, n) for rows in sides.values()))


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
    return [b"".join(parts) or b"I" * code.n + b"\n"]


def _letters(text: str) -> str:
    """Take away a label, a sign and punctuation. Commas may separate only single letters."""
    text = _LABEL.sub("", _WRAPPING.sub("", text).strip()).strip(",;\t ")
    pieces = re.split(r"\s*[,;]\s*", re.sub(r"^[-+−][\s,;]*", "", text))
    joint = "" if all(len(piece) == 1 for piece in pieces) else ","
    letters = re.sub(r"[\s⊗]", "", joint.join(pieces))
    return letters.upper() if letters.islower() else letters


def _is_string(letters: str) -> bool:
    """Whether it is mostly Pauli letters, so that a string with a typo is not taken for a title."""
    return 3 * sum(map(letters.count, _LETTERS)) > 2 * len(letters)


def _could_be(letters: str, n: int) -> bool:
    return len(letters) == n and 2 * sum(map(letters.count, _LETTERS)) >= n
