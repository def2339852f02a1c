"""The files of Kasai's gd-css decoder: four for H_Γ, named with Gamma, and four with Delta.

The base file of a matrix has the columns of each row, counted from 0. Its three companions have the
same name with an ending. `_size` has M, N and q, `_row` has the weight of each row, and `_value`
has the entries of each row as exponent + 1.
"""

from pathlib import Path

import numpy as np

from snfcss._util import limits
from snfcss._util.types import Array
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.codes.binary import flatten_rows, matrix_from_supports, values_by_row
from snfcss.codes.exponent_matrices import ExponentMatrix, exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.field.field import require_characteristic_2
from snfcss.field.primitive import default_polynomial
from snfcss.field.sizes import FieldSize, size_of_order
from snfcss.formats.files.source import Files, Source, error_context
from snfcss.formats.text import records, writing

SIZE_ENDING = "_size"
_COMPANION_ENDINGS = (SIZE_ENDING, "_row", "_value")
_ENDINGS = ("", *_COMPANION_ENDINGS)
_MATRIX_NAMES = ("Gamma", "Delta")
_KASAI_POLYNOMIALS = {6: 0x43, 7: 0x89, 10: 0x409}
"""The decoder's polynomial for each m at which it is not Conway's."""


def polynomial(size: FieldSize) -> int:
    """Return the polynomial that the decoder uses."""
    require_characteristic_2(size, "the format gd-css")
    return _KASAI_POLYNOMIALS.get(size.m) or default_polynomial(size)


def base_file(path: Path, files: Files) -> Path | None:
    """Return the base file, if the path is one of the four files of a matrix.

    Two companions are enough to tell, so that an error can name the one that is missing.
    """
    for ending in _ENDINGS:
        base_name = str(path).removesuffix(ending)
        companions = [Path(base_name + other) for other in _COMPANION_ENDINGS]
        existing_companions = list(filter(files.exists, companions))
        if len(existing_companions) >= 2:
            return Path(base_name)
    return None


def has_matrix_name(path: Path) -> bool:
    """Whether the name says which of the two matrices it is."""
    return _last_matrix_name(path) is not None


def both_base_files(path: Path) -> list[Path]:
    """Return the base files of H_Γ and H_Δ, given either. Any other name gains the two words."""
    matrix_name = _last_matrix_name(path)
    if matrix_name is None:
        return [path.parent / f"{path.name}_{name}" for name in _MATRIX_NAMES]
    before, _, after = path.name.rpartition(matrix_name)
    return [path.parent / f"{before}{name}{after}" for name in _MATRIX_NAMES]


def with_gamma_first(base_files: list[Path]) -> list[Path]:
    """Put Gamma before Delta, which a shell lists first."""
    swapped = base_files[::-1]
    return swapped if swapped == both_base_files(base_files[0]) else base_files


def all_files(*base_files: Path) -> list[Path]:
    """Return the four files of each matrix."""
    return [Path(f"{path}{ending}") for path in base_files for ending in _ENDINGS]


def recognises(source: Source) -> bool:
    """Whether the file has its companions. Its own content is only a list of numbers."""
    return base_file(source.path, source.files) == source.path


def read(source: Source) -> ExponentMatrix:
    """Return the matrix whose base file this is."""
    _, size_path, weight_path, value_path = all_files(source.path)
    size_file = source.files.source(size_path)
    weight_file = source.files.source(weight_path)
    value_file = source.files.source(value_path)

    first_line = next(records.read_records(size_file), None)
    height, width, field_order = records.expect_numbers(size_file, first_line, 3, "the sizes M N q")
    with error_context(size_file.name):
        size = size_of_order(field_order)
        require_characteristic_2(size, "the format gd-css")
        if width < 1:
            raise InputError(f"N is {quote_for_message(width)}, but must be at least 1")
        limits.COLUMNS.check(width, "the matrix")
    weights = _read_weights(weight_file, size_file, height, width)
    columns = _read_rows(source, weights, "column", least=0, most=width - 1)
    values = _read_rows(value_file, weights, "value", least=1, most=field_order - 1)
    support, order = matrix_from_supports(np.array(weights, dtype=int), columns, width, source.name)
    return ExponentMatrix(
        support, values[order] - 1, size, _KASAI_POLYNOMIALS.get(size.m), is_polynomial_assumed=True
    )


def write(extension: Extension) -> list[bytes]:
    """Return the eight files, in the order of `all_files`."""
    row_end = " \n"  # As in Kasai's own files.
    texts = []
    for matrix in exponent_matrices(extension):
        support = matrix.support
        weights = np.diff(support.indptr).tolist()
        texts += [
            writing.rows_as_text(values_by_row(support, support.indices), row_end),
            writing.rows_as_text([[*support.shape, matrix.size.order]]),
            writing.rows_as_text([weight] for weight in weights),
            writing.rows_as_text(values_by_row(support, matrix.exponents + 1), row_end),
        ]
    return [text.encode() for text in texts]


def _last_matrix_name(path: Path) -> str | None:
    """Return "Gamma" or "Delta", whichever comes last in the file's name."""
    names = [name for name in _MATRIX_NAMES if name in path.name]
    return max(names, key=path.name.rfind, default=None)


def _read_weights(weight_file: Source, size_file: Source, height: int, width: int) -> list[int]:
    """Return the weight of each row. They may be spread over the lines in any way."""
    weights = [weight for record in records.read_records(weight_file) for weight in record.numbers]
    if len(weights) != height:
        found = count_with_noun(len(weights), "weight")
        raise weight_file.error(
            f"{found}, but {size_file.name} declares {quote_for_message(height)} rows"
        )
    for weight in weights:
        if not 0 <= weight <= width:
            raise weight_file.error(
                f"the weight {quote_for_message(weight)} is not between 0 and {width}"
            )
    return weights


def _read_rows(source: Source, weights: list[int], noun: str, *, least: int, most: int) -> Array:
    """Return, as one array, the numbers of a file with a line for each row that is not empty."""
    lines = records.read_records(source)
    rows = []
    for row, weight in enumerate(weights):
        if weight == 0:
            continue
        record = next(lines, None)
        numbers = records.expect_numbers(source, record, weight, f"the {noun}s of row {row}")
        assert record is not None
        if min(numbers) < least or max(numbers) > most:
            wrong = next(number for number in numbers if not least <= number <= most)
            bounds = f"{least} and {quote_for_message(most)}"
            cause = f"the {noun} {quote_for_message(wrong)} is not between {bounds}"
            raise source.error(cause, record.line)
        rows.append(numbers)
    if (extra := next(lines, None)) is not None:
        declared = count_with_noun(len(weights), "row")
        raise source.error(f"more than the {declared} declared", extra.line)
    _, entries = flatten_rows(rows)
    return entries
