"""From one file or two to a code: read each in its format, and put the matrices together.

A file that comes alone must hold a whole code, which may be the stabiliser matrix (X | Z). Of two
files, each must hold one matrix. The two need not be in the same format.
"""

from typing import TypeAlias, cast

from snfcss._runtime import progress
from snfcss._util.types import Array, Sparse
from snfcss.codes.css import CSSCode
from snfcss.codes.exponent_matrices import ExponentMatrix, extension_from_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.field.sizes import BINARY
from snfcss.formats import alist, support_lists, table
from snfcss.formats.contents import plausibility, stabilisers
from snfcss.formats.contents.named_matrices import OneSide
from snfcss.formats.files.source import Source, error_context
from snfcss.formats.support_lists import SupportLists
from snfcss.formats.table import Format

_Matrix: TypeAlias = Sparse | Array | ExponentMatrix | OneSide | alist.Unoriented
_Content: TypeAlias = CSSCode | Extension | SupportLists | _Matrix
"""Whatever the `read` of a `Format` may return."""


def read_code(
    sources: list[Source], format: Format | None, polynomial: int | str | None
) -> CSSCode | Extension:
    """Return the code in one file, or in those of H_X and H_Z. A format of None is detected."""
    if len(sources) == 1:
        subject = _read_one_file(sources[0], format)
    else:
        subject = _read_two_files(sources, format, polynomial)
    code = subject.code if isinstance(subject, Extension) else subject
    plausibility.note_if_not_as_stated(sources, code)
    return subject


def _read_content(source: Source, given_format: Format | None) -> _Content:
    """Return what one file holds.

    The format is detected unless the given one has a reader. An archive has none, nor has an
    arrangement of columns, since neither says how this file is written.
    """
    with progress.task(f"reading {source.name}"):
        format = given_format if given_format and given_format.read else table.detect_format(source)
        if format.members:
            raise source.error(f"this is a {format.name} archive; name the file inside it")
        if format.read is None:
            raise source.error("snfcss writes GAP scripts and tables, but does not read them")
        try:
            return cast(_Content, format.read(source))
        except InputError as error:
            if format is not given_format and format.is_guess:
                error.args = (f"{error} (read as {format.name}; --format names another format)",)
            raise


def _read_one_file(source: Source, format: Format | None) -> CSSCode | Extension:
    """Return the code in a file that came alone. One matrix is a code only if it is (X | Z)."""
    content = _read_content(source, format)
    if isinstance(content, CSSCode | Extension):
        return content
    if isinstance(content, SupportLists):
        raise source.error(stabilisers.ONE_MATRIX_MESSAGE)
    if format and format.is_arrangement:
        arrangement = cast(stabilisers.Arrangement, format.name)
        return _code_from_stabiliser_matrix(source, content, arrangement)
    if isinstance(content, OneSide | alist.Unoriented):
        raise source.error(stabilisers.ONE_MATRIX_MESSAGE)
    with error_context(source.name):
        matrix = stabilisers.as_exponent_matrix(content)
    return stabilisers.code_of_lone_matrix(source, matrix)


def _code_from_stabiliser_matrix(
    source: Source, matrix: _Matrix, arrangement: stabilisers.Arrangement
) -> CSSCode | Extension:
    """Return the code of a matrix that the user calls (X | Z), whatever its file calls it."""
    if isinstance(matrix, OneSide):
        matrix = matrix.matrix
    elif isinstance(matrix, alist.Unoriented):
        matrix = matrix.columns_first
    with error_context(source.name):
        x_part, z_part = stabilisers.split_x_and_z(
            stabilisers.as_exponent_matrix(matrix), arrangement
        )
    return stabilisers.code_from_parts(source, x_part, z_part)


def _read_two_files(
    sources: list[Source], format: Format | None, polynomial: int | str | None
) -> CSSCode | Extension:
    """Return the code whose H_X is in the first file, and whose H_Z is in the second."""
    x_source, z_source = sources
    if format and format.is_arrangement:
        raise x_source.error(f"the format {format.name} has the whole code in one file")
    x_side = _read_side(x_source, format)
    z_side = _read_side(z_source, format)
    plausibility.note_if_swapped(sources, (x_side, z_side))
    if isinstance(x_side, SupportLists) and isinstance(z_side, SupportLists):
        return support_lists.code_from_sides(x_side, z_side)
    if isinstance(x_side, SupportLists):
        raise support_lists.error_beside_matrix(x_side)
    if isinstance(z_side, SupportLists):
        raise support_lists.error_beside_matrix(z_side)
    with error_context(f"{x_source.name} and {z_source.name}"):
        return _code_from_matrices(x_side, z_side, polynomial)


def _read_side(source: Source, format: Format | None) -> SupportLists | _Matrix:
    """Return the one matrix in a file of a pair."""
    content = _read_content(source, format)
    if isinstance(content, CSSCode) and 0 in (content.hx.shape[0], content.hz.shape[0]):
        raise source.error("holds stabilisers of one type; put both types in one file")
    if isinstance(content, CSSCode | Extension):
        raise source.error("holds a whole code, so give it alone, without a second file")
    return content


def _code_from_matrices(
    x_side: _Matrix, z_side: _Matrix, polynomial: int | str | None
) -> CSSCode | Extension:
    """Return an extension if both files name a field, and else a binary code."""
    if isinstance(x_side, ExponentMatrix) and isinstance(z_side, ExponentMatrix):
        return extension_from_matrices(x_side, z_side, polynomial)
    hx = _as_binary(x_side)
    hz = _as_binary(z_side)
    if isinstance(hx, alist.Unoriented) or isinstance(hz, alist.Unoriented):
        return alist.code_in_either_orientation(hx, hz)
    return CSSCode(hx, hz)


def _as_binary(matrix: _Matrix) -> Sparse | Array | alist.Unoriented:
    if isinstance(matrix, ExponentMatrix):
        if matrix.size != BINARY:
            raise InputError(f"one matrix is over {matrix.size}, but the other is binary")
        return matrix.support
    return matrix.matrix if isinstance(matrix, OneSide) else matrix
