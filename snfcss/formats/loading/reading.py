"""From one file or two to a code: read each in its format, and put the matrices together."""

from typing import TypeAlias, cast

from snfcss._runtime import progress
from snfcss._util.types import Array, Sparse
from snfcss.codes.css import CSSCode
from snfcss.codes.exponent_matrices import ExponentMatrix, extension_from_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.field.field import field_name
from snfcss.formats import alist, support_lists, table
from snfcss.formats.contents import plausibility, stabilisers
from snfcss.formats.contents.named_matrices import OneSide
from snfcss.formats.files.source import Source, error_context
from snfcss.formats.support_lists import SupportLists
from snfcss.formats.table import Format

_Matrix: TypeAlias = Sparse | Array | ExponentMatrix | OneSide | alist.Unoriented
_Content: TypeAlias = CSSCode | Extension | SupportLists | _Matrix


def code_in(
    sources: list[Source], format: Format | None, polynomial: int | str | None
) -> CSSCode | Extension:
    """Return the code in one file, or in those of H_X and H_Z."""
    if len(sources) == 1:
        code = _whole_code(sources[0], format)
    else:
        code = _code_of_sides(sources, format, polynomial)
    plausibility.note_if_not_as_stated(sources, code.code if isinstance(code, Extension) else code)
    return code


def _code_of_sides(
    sources: list[Source], format: Format | None, polynomial: int | str | None
) -> CSSCode | Extension:
    if format and format.is_arrangement:
        raise sources[0].error(f"the format {format.name} has the whole code in one file")
    x, z = (_one_side(source, format) for source in sources)
    plausibility.note_if_swapped(sources, (x, z))
    if isinstance(x, SupportLists) and isinstance(z, SupportLists):
        return support_lists.joined(x, z)
    if isinstance(x, SupportLists):
        raise support_lists.beside_bits_error(x)
    if isinstance(z, SupportLists):
        raise support_lists.beside_bits_error(z)
    with error_context(" and ".join(source.name for source in sources)):
        return _paired(x, z, polynomial)


def _read(source: Source, given: Format | None) -> _Content:
    with progress.task(f"reading {source.name}"):
        format = given if given and given.read else table.detected(source)
        if format.members:
            raise source.error(f"this is a {format.name} archive; name the file inside it")
        if format.read is None:
            raise source.error("snfcss writes GAP scripts and tables, but does not read them")
        try:
            return cast(_Content, format.read(source))
        except InputError as error:
            if format is not given and format.is_guess:
                error.args = (f"{error} (read as {format.name}; --format names another format)",)
            raise


def _whole_code(source: Source, format: Format | None) -> CSSCode | Extension:
    content = _read(source, format)
    if isinstance(content, CSSCode | Extension):
        return content
    if format and format.is_arrangement and not isinstance(content, SupportLists):
        if isinstance(content, OneSide | alist.Unoriented):
            content = content[0]
        with error_context(source.name):
            arrangement = cast(stabilisers.Arrangement, format.name)
            x_part, z_part = stabilisers.parts(stabilisers.as_half(content), arrangement)
        return stabilisers.css_code(source, x_part, z_part)
    if isinstance(content, SupportLists | OneSide | alist.Unoriented):
        raise source.error(stabilisers.ONE_MATRIX)
    with error_context(source.name):
        matrix = stabilisers.as_half(content)
    return stabilisers.code_of_lone_matrix(source, matrix)


def _one_side(source: Source, format: Format | None) -> SupportLists | _Matrix:
    content = _read(source, format)
    if isinstance(content, CSSCode) and 0 in (content.hx.shape[0], content.hz.shape[0]):
        raise source.error("holds stabilisers of one type; put both types in one file")
    if isinstance(content, CSSCode | Extension):
        raise source.error("holds a whole code, so give it alone, without a second file")
    return content


def _paired(x: _Matrix, z: _Matrix, polynomial: int | str | None) -> CSSCode | Extension:
    if isinstance(x, ExponentMatrix) and isinstance(z, ExponentMatrix):
        return extension_from_matrices(x, z, polynomial)
    hx, hz = _binary(x), _binary(z)
    if isinstance(hx, alist.Unoriented) or isinstance(hz, alist.Unoriented):
        return alist.oriented(hx, hz)
    return CSSCode(hx, hz)


def _binary(matrix: _Matrix) -> Sparse | Array | alist.Unoriented:
    if isinstance(matrix, ExponentMatrix):
        if matrix.m > 1:
            raise InputError(f"one matrix is over {field_name(matrix.m)}, but the other is binary")
        return matrix.support
    return matrix.matrix if isinstance(matrix, OneSide) else matrix
