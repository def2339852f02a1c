"""From the stabiliser matrix (X | Z), whose rows are of both types, to a CSS code."""

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from typing import Literal, TypeAlias

import numpy as np
from scipy.sparse import csr_array, hstack

from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun
from snfcss.codes.binary import binary_matrix, from_pattern
from snfcss.codes.css import CSSCode
from snfcss.codes.exponent_matrices import ExponentMatrix, extension_from_matrices
from snfcss.codes.extension import Extension
from snfcss.codes.tanner import check_overlap_limit
from snfcss.errors import InputError
from snfcss.field.arithmetic import arithmetic
from snfcss.field.field import Field
from snfcss.field.rank import rank
from snfcss.formats.contents import plausibility
from snfcss.formats.files.source import Source, error_context

Arrangement: TypeAlias = Literal["symplectic", "symplectic-interleaved"]
"""The order of the columns: x₁ … xₙ z₁ … zₙ, or x₁ z₁ x₂ z₂ …. Each is also a format's name."""

ONE_MATRIX = "holds one matrix, but a code needs two; give two files, H_X then H_Z"
_ARRANGEMENTS: tuple[Arrangement, ...] = ("symplectic", "symplectic-interleaved")


def css_code(
    source: Source | None,
    x_part: ExponentMatrix,
    z_part: ExponentMatrix,
    lines: Sequence[int] | None = None,
) -> CSSCode | Extension:
    """Share the rows out between H_X and H_Z. `lines` says where each row stands in the file.

    Raises:
        InputError: If a row is of both types, or if every row is the identity.
    """
    has_x = _is_nonzero_row(x_part)
    has_z = _is_nonzero_row(z_part)
    if (mixed := np.flatnonzero(has_x & has_z)).size:
        place = f"row {mixed[0]} (counting from 0)" if lines is None else f"line {lines[mixed[0]]}"
        name = "" if source is None else f"{source.name}, "
        raise InputError(f"{name}{place}: {_mixed_row_cause(x_part, z_part)}")
    with nullcontext() if source is None else error_context(source.name):
        if not (has_x | has_z).any():
            raise InputError("found no stabiliser but the identity, so this is not a code")
        if source is not None and (identities := np.count_nonzero(~has_x & ~has_z)):
            source.notes.append(
                f"skipped the identity, in {count_with_noun(int(identities), 'row')}"
            )
        x = _selected(x_part, rows=np.flatnonzero(has_x))
        z = _selected(z_part, rows=np.flatnonzero(has_z))
        return CSSCode(x.support, z.support) if x.m == z.m == 1 else extension_from_matrices(x, z)


def binary_code(
    source: Source,
    x_part: Sparse | Array,
    z_part: Sparse | Array,
    lines: Sequence[int] | None = None,
) -> CSSCode:
    """Do as `css_code`, for two matrices of bits."""
    code = css_code(source, as_half(x_part), as_half(z_part), lines)
    assert isinstance(code, CSSCode)
    return code


def as_half(matrix: ExponentMatrix | Sparse | Array) -> ExponentMatrix:
    """Return a binary matrix as one over GF(2)."""
    if isinstance(matrix, ExponentMatrix):
        return matrix
    support = binary_matrix(matrix, "the matrix")
    return ExponentMatrix(support, support.data - 1, 1)


def parts(
    matrix: ExponentMatrix, arrangement: Arrangement
) -> tuple[ExponentMatrix, ExponentMatrix]:
    """Return the X part and the Z part."""
    width = matrix.support.shape[1]
    if width % 2:
        raise InputError(f"(X | Z) has two columns for each qubit, but this matrix has {width:,}")
    columns = np.arange(width)
    halves = columns.reshape(2, -1) if arrangement == "symplectic" else columns.reshape(-1, 2).T
    return _selected(matrix, columns=halves[0]), _selected(matrix, columns=halves[1])


def code_of_lone_matrix(source: Source, matrix: ExponentMatrix) -> CSSCode | Extension:
    """Return the code of a matrix that came alone, if it cannot well be anything but (X | Z).

    A lone H_X passes for one only if its checks fall into two groups on separate columns, and the
    groups happen to commute. So both types must occur, k must be positive, and the file's name
    must not be that of one side.
    """
    if matrix.support.shape[1] % 2:
        raise source.error(ONE_MATRIX)
    codes: dict[Arrangement, CSSCode | Extension] = {}
    for arrangement in _ARRANGEMENTS:
        x_part, z_part = parts(matrix, arrangement)
        is_pure = not (_is_nonzero_row(x_part) & _is_nonzero_row(z_part)).any()
        if is_pure and x_part.exponents.size and z_part.exponents.size:
            with suppress(InputError):
                codes[arrangement] = css_code(source, x_part, z_part)
    if not codes:
        raise _no_code_error(source, matrix)
    arrangement, code = next(iter(codes.items()))
    if len(set(codes.values())) > 1 or plausibility.side_in_name(source) or not code.k:
        options = " or ".join(f"--format {name}" for name in codes)
        raise source.error(f"{ONE_MATRIX}, or {options} if it is the stabiliser matrix (X | Z)")
    order = "" if arrangement == "symplectic" else ", with its columns interleaved"
    source.notes.append(f"read its one matrix as the stabilisers (X | Z){order}")
    return code


def _no_code_error(source: Source, matrix: ExponentMatrix) -> InputError:
    """Say that a stabiliser code is not CSS, if the rows commute. Else it is one side, probably."""
    for arrangement in _ARRANGEMENTS if matrix.m == 1 else ():
        x_part, z_part = parts(matrix, arrangement)
        mixed = np.flatnonzero(_is_nonzero_row(x_part) & _is_nonzero_row(z_part))
        if mixed.size and _commute(x_part.support, z_part.support):
            cause = _mixed_row_cause(x_part, z_part)
            return source.error(
                f"row {mixed[0]} (counting from 0) of (X | Z): {cause}. "
                f"If that is not its form, the file {ONE_MATRIX}"
            )
    return source.error(ONE_MATRIX)


def _commute(x_part: Sparse, z_part: Sparse) -> bool:
    try:
        check_overlap_limit(x_part, z_part)
    except InputError:
        return False
    products = x_part @ z_part.T
    return not ((products + products.T).data % 2).any()


def _mixed_row_cause(x_part: ExponentMatrix, z_part: ExponentMatrix) -> str:
    """A group is CSS exactly when it is the direct sum of its X parts and its Z parts."""
    split = x_part.exponents.size
    exponents = np.concatenate([x_part.exponents, z_part.exponents])
    places = csr_array(hstack([_numbered(x_part), _numbered(z_part, first=1 + split)]))
    whole = _with_entries(x_part._replace(exponents=exponents), places)
    if _rank(whole) < _rank(x_part) + _rank(z_part):
        return "this stabiliser mixes X and Z, and the code is not CSS"
    return (
        "this stabiliser mixes X and Z. The group is CSS, but such generators do not define its "
        "support; give generators that are each of one type"
    )


def _rank(matrix: ExponentMatrix) -> int:
    field = arithmetic(Field(matrix.m, matrix.polynomial).polynomial)
    return rank(matrix.support, field.power(matrix.exponents), field)


def _is_nonzero_row(matrix: ExponentMatrix) -> Array:
    return np.diff(matrix.support.indptr) > 0


def _selected(
    matrix: ExponentMatrix, *, rows: Array | None = None, columns: Array | None = None
) -> ExponentMatrix:
    places = _numbered(matrix)
    if rows is not None:
        places = places[rows]
    if columns is not None:
        places = places[:, columns]
    return _with_entries(matrix, places)


def _numbered(matrix: ExponentMatrix, first: int = 1) -> Sparse:
    """Return the support with its entries numbered, so that SciPy can move them about."""
    support = matrix.support
    numbers = np.arange(first, first + support.nnz)
    return csr_array((numbers, support.indices, support.indptr), shape=support.shape)


def _with_entries(matrix: ExponentMatrix, places: Sparse) -> ExponentMatrix:
    """Return the matrix that has the entries with these numbers, in these places."""
    places.sort_indices()
    support = from_pattern(places.indptr, places.indices, places.shape[1])
    return matrix._replace(support=support, exponents=matrix.exponents[places.data - 1])
