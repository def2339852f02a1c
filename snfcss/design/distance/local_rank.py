"""The local rank condition of arXiv:2510.25583: what one support carries, in one extension."""

from collections.abc import Iterable

import numpy as np

from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.algebra.sparse import keep_entries
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension, as_extension
from snfcss.design.distance.paulis import PAULI_NAMES, X, opposite
from snfcss.errors import InputError
from snfcss.field.arithmetic import arithmetic
from snfcss.field.rank import rank


def carries_logical(subject: Extension | CSSCode, support: Iterable[int], type: str) -> bool:
    """Say whether a logical operator of one type is zero outside some columns.

    This is the local rank condition of Kasai, arXiv:2510.25583. For the type X and the columns S,
    it asks whether the codewords within S have a larger dimension than the stabilisers within S:

        |S| − rank H_Δ[:, S]  >  rank H_Γ − rank H_Γ[:, not S].

    For the type Z, the two matrices change places.

    Args:
        subject: An extension, or a binary code.
        support: The numbers of the columns, from 0, in any order.
        type: "X" or "Z".

    Returns:
        Whether there is such an operator. It need not use all the columns.

    Raises:
        InputError: If a column is out of range or listed twice, or the type is unknown.

    Examples:
        >>> import snfcss
        >>> code = snfcss.CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 0, 1, 1]])
        >>> snfcss.carries_logical(code, [0, 1], "X")
        True
        >>> snfcss.carries_logical(code, [0, 1], "Z")
        False
    """
    extension = as_extension(subject)
    pauli = checked_pauli(type)
    in_support = checked_support_mask(support, extension.code.n)
    codewords = codeword_dimension(extension, pauli, in_support)
    if codewords == 0:
        return False
    whole_rank = _rank_on_columns(extension, pauli, np.ones_like(in_support))
    rank_outside = _rank_on_columns(extension, pauli, ~in_support)
    return codewords > whole_rank - rank_outside


def codeword_dimension(extension: Extension, pauli: int, in_support: Array) -> int:
    """Return the dimension of the codewords of one type that are zero outside a support."""
    return int(in_support.sum()) - _rank_on_columns(extension, opposite(pauli), in_support)


def matrix_of_type(code: CSSCode, pauli: int) -> Sparse:
    """Return H_X or H_Z."""
    return code.hx if pauli == X else code.hz


def restrict_to_columns(code: CSSCode, pauli: int, is_kept: Array) -> tuple[Sparse, Array]:
    """Return H_X or H_Z with the other columns cleared, and the variables that are left in it."""
    matrix = matrix_of_type(code, pauli)
    is_entry_kept = is_kept[matrix.indices]
    first_variable = 0 if pauli == X else code.hx.nnz
    return keep_entries(matrix, is_entry_kept), first_variable + np.flatnonzero(is_entry_kept)


def checked_pauli(type: object) -> int:
    """Return the index of a caller's type of operator."""
    if not isinstance(type, str) or type.upper() not in PAULI_NAMES:
        raise InputError(f"type must be 'X' or 'Z', not {quote_for_message(type)}")
    return PAULI_NAMES.index(type.upper())


def checked_support_mask(support: Iterable[int], n: int) -> Array:
    """Return, for each of n columns, whether a caller's support lists it."""
    if not isinstance(support, Iterable) or getattr(support, "ndim", 1) != 1:
        raise InputError(f"support must list columns, not be {quote_for_message(support)}")
    in_support = np.zeros(n, dtype=bool)
    for position, entry in enumerate(support):
        name = f"support, position {position}: a column"
        column = checked_integer(entry, name, least=0, most=n - 1)
        if in_support[column]:  # This also catches a vector of zeros and ones.
            raise InputError(f"support lists the column {column} twice; give each column's number")
        in_support[column] = True
    return in_support


def _rank_on_columns(extension: Extension, pauli: int, is_kept: Array) -> int:
    """Return the rank of some columns of H_Γ or H_Δ."""
    field = arithmetic(extension.field)
    matrix, variables = restrict_to_columns(extension.code, pauli, is_kept)
    return rank(matrix, field.alpha_power(extension.exponents[variables]), field)
