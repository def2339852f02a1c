"""A binary code as Pauli strings: one stabiliser on each line."""

import re
from itertools import dropwhile

import numpy as np

from snfcss._arguments import counted, shown
from snfcss._types import Array
from snfcss.codes.binary import dense
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError
from snfcss.formats import records
from snfcss.formats.source import Source, blaming

_LETTERS = "IXYZ_"
_WRAPPING = re.compile(r"""[\w.]+\((?=["'\[])|[]["'“”‘’()]""")  # noqa: RUF001
_NUMBERS = re.compile(r"""(?=.*[0-9])[]\[+.,;"e0-9\s-]+|\W*(true|false)\b.*""", re.IGNORECASE)
_LABEL = re.compile(r"^((?![IXYZ_]{2,}\b)[^:=,;]*[:=]|[A-Za-z_]*[0-9]+\.?[\s,;])")


def recognises(source: Source) -> bool:
    """Whether there is a Pauli string, and no line of numbers."""
    found = False
    for _, text in records.content(source):
        if _NUMBERS.fullmatch(text):
            return False
        found = found or any(map(_is_string, _strings(text)))
    return found


def read(source: Source) -> CSSCode:
    """Return the code. Signs are dropped, and so is the identity."""
    texts = dict(records.content(source))
    lines = [(line, letters) for line, text in texts.items() for letters in _strings(text)]
    if not (lengths := [len(letters) for _, letters in lines if _is_string(letters)]):
        raise source.error("found no Pauli string, such as XXXXIII")
    n = lengths[-1]
    lines = list(dropwhile(lambda pair: _is_title(texts[pair[0]], n), lines))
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


def _strings(text: str) -> list[str]:
    """Return the strings on a line, without a label, signs and punctuation."""
    text = _LABEL.sub("", _WRAPPING.sub(",", text).strip(", "))
    text = re.sub(r"(^|(?<=[\s,;]))[-+−]\s*", "", text.upper() if text.islower() else text)
    if all(len(letter) < 2 for letter in re.split(r"[\s,;⊗]", text)):
        text = re.sub(r"[\s,;⊗]", "", text)
    return [piece.strip() for piece in re.split(r"[,;\t]", text) if piece.strip()]


def _is_string(letters: str) -> bool:
    return 3 * sum(map(letters.count, _LETTERS)) > 2 * len(letters)


def _is_title(text: str, n: int) -> bool:
    """Whether a line holds nothing like a string of n letters, even with a typo or among words."""
    words = re.findall(r"\w+", text)
    is_close = any(len(word) == n > 1 and 2 * sum(map(word.count, _LETTERS)) >= n for word in words)
    return not (is_close or all(map(_is_string, _strings(text))))
