"""Find H_X and H_Z in files that hold matrices by name: .npz, MATLAB, Octave and JSON."""

import re
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.algebra.integer_input import as_array_or_sparse
from snfcss.codes.binary import binary_matrix, stores_only_bits
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError

# The names of a side, whose letter goes in the braces. An earlier spelling wins over a later one.
_SPELLINGS = ("h{}", "{}stabilizermatrix", "{}stabilizers", "{}stabilisers", "{}checks", "matrix{}")
_IGNORED_IN_NAMES = re.compile(r"[\s_-]")


class OneSide(NamedTuple):
    """A matrix that its file calls H_X or H_Z, and that is therefore not (X | Z)."""

    matrix: Sparse | Array
    side: str
    """Either "x" or "z"."""


def read(
    names: Collection[str], matrix_named: Callable[[str], Any], advice: str
) -> CSSCode | OneSide | Sparse | Array:
    """Return the code if both of its matrices are there, and else the file's one matrix.

    Args:
        names: Those of all the matrices in the file.
        matrix_named: Reads a matrix. It is called only for those that are needed.
        advice: The way out that an error gives, if no name is that of a side.
    """
    x_name = name_of_side("x", names)
    z_name = name_of_side("z", names)

    def read_side(name: str) -> Sparse | Array:
        # A sparse matrix in an .npz file goes by the prefix of its pieces, such as HX_.
        return check_bits(matrix_named(name), name.rstrip("_"))

    if x_name and z_name:
        return CSSCode(read_side(x_name), read_side(z_name))
    if x_name:
        return OneSide(read_side(x_name), "x")
    if z_name:
        return OneSide(read_side(z_name), "z")
    if len(names) == 1:
        (only_name,) = names
        return check_bits(matrix_named(only_name), "the matrix")
    raise InputError(
        f"cannot tell H_X and H_Z among the arrays {quote_for_message(list(names))}; {advice}"
    )


def name_of_side(side: str, names: Collection[str]) -> str | None:
    """Return the name that stands for the side "x" or "z", if there is one.

    >>> name_of_side("z", ["H_X", "Z checks", "n"])
    'Z checks'
    """
    for spelling in _SPELLINGS:
        wanted = spelling.format(side)
        matches = [name for name in names if _IGNORED_IN_NAMES.sub("", name.lower()) == wanted]
        if len(matches) > 1:
            first = quote_for_message(matches[0])
            second = quote_for_message(matches[1])
            raise InputError(f"both {first} and {second} are given; keep one")
        if matches:
            return matches[0]
    return None


def check_bits(matrix: Any, name: str) -> Sparse | Array:
    """Return a matrix of bits, or raise an error that gives `name` and the first bad entry.

    A good matrix is not converted yet. Its code may be past a limit, and that is found out sooner
    without the conversion.
    """
    array: Sparse | Array = as_array_or_sparse(matrix, name)
    return array if stores_only_bits(array) else binary_matrix(array, name)
