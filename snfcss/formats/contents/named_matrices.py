"""Files that hold matrices by name: .npz, MATLAB, Octave and JSON."""

import re
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.algebra.integer_input import array_or_sparse
from snfcss.codes.binary import binary_matrix, stores_only_bits
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError

# In lower case, and without underscores. An earlier spelling wins over a later one.
_SPELLINGS = ("h{}", "{}stabilizermatrix", "{}stabilizers", "{}stabilisers", "{}checks", "matrix{}")


class OneSide(NamedTuple):
    """A matrix that its file calls H_X or H_Z, and that is therefore not (X | Z)."""

    matrix: Sparse | Array
    side: str
    """Either "x" or "z"."""


def read(
    names: Collection[str], matrix_named: Callable[[str], Any], advice: str
) -> CSSCode | OneSide | Sparse | Array:
    """Return the code if both of its matrices are there, and else the file's one matrix."""
    found = [name for side in "xz" if (name := name_of(side, names)) is not None]
    sides = [checked(matrix_named(name), name.rstrip("_")) for name in found]
    if len(sides) == 2:
        return CSSCode(*sides)
    if sides:
        return OneSide(sides[0], "x" if name_of("x", names) else "z")
    if len(names) == 1:
        return checked(matrix_named(*names), "the matrix")
    raise InputError(
        f"cannot tell H_X and H_Z among the arrays {quote_for_message(list(names))}; {advice}"
    )


def name_of(side: str, names: Collection[str]) -> str | None:
    """Return the name that stands for the side "x" or "z", if there is one."""
    for spelling in _SPELLINGS:
        found = [n for n in names if re.sub(r"[\s_-]", "", n.lower()) == spelling.format(side)]
        if len(found) > 1:
            raise InputError(
                f"both {quote_for_message(found[0])} and {quote_for_message(found[1])} are given; keep one"
            )
        if found:
            return found[0]
    return None


def checked(matrix: Any, name: str) -> Sparse | Array:
    """Name any bad entry. A good matrix is not yet converted, as its code may pass a limit."""
    held: Sparse | Array = array_or_sparse(matrix, name)
    return held if stores_only_bits(held) else binary_matrix(held, name)
