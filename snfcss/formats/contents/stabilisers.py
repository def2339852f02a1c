"""From the stabiliser matrix (X | Z), whose rows are of both types, to a CSS code.

Each row is one stabiliser, with a column for X and a column for Z on every qubit. The rows that are
zero in the Z part make up H_X, and those that are zero in the X part make up H_Z. A row with both
is refused, even if the group is CSS: an extension depends on the support of the very checks that
are given, so we never choose other generators.
"""

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from typing import Literal, TypeAlias

import numpy as np
from scipy.sparse import csr_array, hstack

from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun
from snfcss.codes.binary import binary_matrix, matrix_from_pattern
from snfcss.codes.css import CSSCode
from snfcss.codes.exponent_matrices import ExponentMatrix, extension_from_matrices, field_of
from snfcss.codes.extension import Extension
from snfcss.codes.tanner import check_overlap_limit
from snfcss.errors import InputError
from snfcss.field.arithmetic import arithmetic
from snfcss.field.rank import rank
from snfcss.field.sizes import BINARY
from snfcss.formats.contents import plausibility
from snfcss.formats.files.source import Source, error_context

Arrangement: TypeAlias = Literal["symplectic", "symplectic-interleaved"]
"""The order of the columns: x₁ … xₙ z₁ … zₙ, or x₁ z₁ x₂ z₂ …. Each is also a format's name."""

ONE_MATRIX_MESSAGE = "holds one matrix, but a code needs two; give two files, H_X then H_Z"
"""The error for a file whose only matrix is not (X | Z)."""
_ARRANGEMENTS: tuple[Arrangement, ...] = ("symplectic", "symplectic-interleaved")


def code_from_parts(
    source: Source | None,
    x_part: ExponentMatrix,
    z_part: ExponentMatrix,
    lines: Sequence[int] | None = None,
) -> CSSCode | Extension:
    """Share the rows of (X | Z) out between H_X and H_Z, and skip those that are the identity.

    Args:
        source: The file that errors name and that gets the notes, if there is one.
        x_part: The columns for X.
        z_part: The columns for Z.
        lines: The line on which each row stands. Without it, errors count rows.

    Returns:
        A binary code over GF(2), and an extension over any larger field.

    Raises:
        InputError: If a row is of both types, if every row is the identity, or if the rows do not
            commute.
    """
    has_x = _is_row_nonzero(x_part)
    has_z = _is_row_nonzero(z_part)
    mixed_rows = np.flatnonzero(has_x & has_z)
    if mixed_rows.size:
        place = _describe_row(source, mixed_rows[0], lines)
        raise InputError(f"{place}: {_explain_mixed_row(x_part, z_part)}")

    with nullcontext() if source is None else error_context(source.name):
        identity_count = int(np.count_nonzero(~has_x & ~has_z))
        if identity_count == has_x.size:
            raise InputError("found no stabiliser but the identity, so this is not a code")
        if identity_count and source is not None:
            identity_rows = count_with_noun(identity_count, "row")
            source.notes.append(f"skipped the identity, in {identity_rows}")
        x_checks = _select_rows(x_part, np.flatnonzero(has_x))
        z_checks = _select_rows(z_part, np.flatnonzero(has_z))
        if x_checks.size == z_checks.size == BINARY:
            return CSSCode(x_checks.support, z_checks.support)
        return extension_from_matrices(x_checks, z_checks)


def binary_code_from_parts(
    source: Source,
    x_part: Sparse | Array,
    z_part: Sparse | Array,
    lines: Sequence[int] | None = None,
) -> CSSCode:
    """Do as `code_from_parts`, for two matrices of bits."""
    code = code_from_parts(source, as_exponent_matrix(x_part), as_exponent_matrix(z_part), lines)
    assert isinstance(code, CSSCode)
    return code


def as_exponent_matrix(matrix: ExponentMatrix | Sparse | Array) -> ExponentMatrix:
    """Return an `ExponentMatrix` as it is, and a matrix of bits as one over GF(2)."""
    if isinstance(matrix, ExponentMatrix):
        return matrix
    support = binary_matrix(matrix, "the matrix")
    return ExponentMatrix(support, exponents=np.zeros_like(support.data), size=BINARY)


def split_x_and_z(
    matrix: ExponentMatrix, arrangement: Arrangement
) -> tuple[ExponentMatrix, ExponentMatrix]:
    """Split a stabiliser matrix into its X part and its Z part."""
    width = matrix.support.shape[1]
    if width % 2:
        raise InputError(f"(X | Z) has two columns for each qubit, but this matrix has {width:,}")
    columns = np.arange(width)
    if arrangement == "symplectic":
        x_columns, z_columns = np.split(columns, 2)
    else:
        x_columns = columns[0::2]
        z_columns = columns[1::2]
    return _select_columns(matrix, x_columns), _select_columns(matrix, z_columns)


def code_of_lone_matrix(source: Source, matrix: ExponentMatrix) -> CSSCode | Extension:
    """Return the code of a matrix that came alone, if it cannot well be anything but (X | Z).

    A lone H_X passes for one only if its checks fall into two groups on separate columns, and the
    groups happen to commute. So both types must occur, k must be positive, and the file's name
    must not be that of one side.
    """
    if matrix.support.shape[1] % 2:
        raise source.error(ONE_MATRIX_MESSAGE)
    codes = _codes_by_arrangement(source, matrix)
    if not codes:
        raise _no_code_error(source, matrix)

    arrangement, code = next(iter(codes.items()))
    arrangements_disagree = len(set(codes.values())) > 1
    if arrangements_disagree or plausibility.side_in_name(source) or code.k == 0:
        options = " or ".join(f"--format {name}" for name in codes)
        raise source.error(
            f"{ONE_MATRIX_MESSAGE}, or {options} if it is the stabiliser matrix (X | Z)"
        )
    note = "read its one matrix as the stabilisers (X | Z)"
    if arrangement == "symplectic-interleaved":
        note += ", with its columns interleaved"
    source.notes.append(note)
    return code


def _codes_by_arrangement(
    source: Source, matrix: ExponentMatrix
) -> dict[Arrangement, CSSCode | Extension]:
    """Return the code for each arrangement that gives one with checks of both types."""
    codes: dict[Arrangement, CSSCode | Extension] = {}
    for arrangement in _ARRANGEMENTS:
        x_part, z_part = split_x_and_z(matrix, arrangement)
        has_both_types = x_part.exponents.size > 0 and z_part.exponents.size > 0
        if has_both_types and _mixed_rows(x_part, z_part).size == 0:
            with suppress(InputError):
                codes[arrangement] = code_from_parts(source, x_part, z_part)
    return codes


def _no_code_error(source: Source, matrix: ExponentMatrix) -> InputError:
    """Return the error for a lone matrix that gives no CSS code in either arrangement.

    If its rows commute, it is probably a stabiliser code that is not CSS, and else one side.
    """
    if matrix.size != BINARY:
        return source.error(ONE_MATRIX_MESSAGE)
    for arrangement in _ARRANGEMENTS:
        x_part, z_part = split_x_and_z(matrix, arrangement)
        mixed_rows = _mixed_rows(x_part, z_part)
        if mixed_rows.size and _rows_commute(x_part.support, z_part.support):
            cause = _explain_mixed_row(x_part, z_part)
            return source.error(
                f"row {mixed_rows[0]} (counting from 0) of (X | Z): {cause}. "
                f"If that is not its form, the file {ONE_MATRIX_MESSAGE}"
            )
    return source.error(ONE_MATRIX_MESSAGE)


def _rows_commute(x_part: Sparse, z_part: Sparse) -> bool:
    """Whether X·Zᵀ + Z·Xᵀ is zero over GF(2). False if the product is too large to form."""
    try:
        check_overlap_limit(x_part, z_part)
    except InputError:
        return False
    overlaps = x_part @ z_part.T
    symplectic_products = overlaps + overlaps.T
    return not (symplectic_products.data % 2).any()


def _describe_row(source: Source | None, row: int, lines: Sequence[int] | None) -> str:
    place = f"row {row} (counting from 0)" if lines is None else f"line {lines[row]}"
    return place if source is None else f"{source.name}, {place}"


def _explain_mixed_row(x_part: ExponentMatrix, z_part: ExponentMatrix) -> str:
    """Say why a row of both types is refused, which depends on whether the group is CSS.

    A group is CSS exactly when it is the direct sum of its X parts and its Z parts, that is, when
    the rank of (X | Z) is the sum of their ranks.
    """
    if _rank(_side_by_side(x_part, z_part)) < _rank(x_part) + _rank(z_part):
        return "this stabiliser mixes X and Z, and the code is not CSS"
    return (
        "this stabiliser mixes X and Z. The group is CSS, but such generators do not define its "
        "support; give generators that are each of one type"
    )


def _rank(matrix: ExponentMatrix) -> int:
    operations = arithmetic(field_of(matrix))
    return rank(matrix.support, operations.alpha_power(matrix.exponents), operations)


def _is_row_nonzero(matrix: ExponentMatrix) -> Array:
    return np.diff(matrix.support.indptr) > 0


def _mixed_rows(x_part: ExponentMatrix, z_part: ExponentMatrix) -> Array:
    """Return the indices of the rows that have both an X and a Z."""
    return np.flatnonzero(_is_row_nonzero(x_part) & _is_row_nonzero(z_part))


def _select_rows(matrix: ExponentMatrix, rows: Array) -> ExponentMatrix:
    return _from_entry_numbers(matrix, _entry_numbers(matrix)[rows])


def _select_columns(matrix: ExponentMatrix, columns: Array) -> ExponentMatrix:
    return _from_entry_numbers(matrix, _entry_numbers(matrix)[:, columns])


def _side_by_side(left: ExponentMatrix, right: ExponentMatrix) -> ExponentMatrix:
    """Return the matrix (left | right)."""
    left_numbers = _entry_numbers(left)
    right_numbers = _entry_numbers(right, first=1 + left.exponents.size)
    entry_numbers = csr_array(hstack([left_numbers, right_numbers]))
    exponents = np.concatenate([left.exponents, right.exponents])
    return _from_entry_numbers(left._replace(exponents=exponents), entry_numbers)


def _entry_numbers(matrix: ExponentMatrix, first: int = 1) -> Sparse:
    """Return the support with its entries numbered, so that SciPy can move them about.

    It cannot hold the exponents themselves, which may be zero or exceed 64 bits.
    """
    support = matrix.support
    numbers = np.arange(first, first + support.nnz)
    return csr_array((numbers, support.indices, support.indptr), shape=support.shape)


def _from_entry_numbers(matrix: ExponentMatrix, entry_numbers: Sparse) -> ExponentMatrix:
    """Return the matrix that has, in place of each number, that entry of `matrix`."""
    entry_numbers.sort_indices()
    support = matrix_from_pattern(
        entry_numbers.indptr, entry_numbers.indices, entry_numbers.shape[1]
    )
    return matrix._replace(support=support, exponents=matrix.exponents[entry_numbers.data - 1])
