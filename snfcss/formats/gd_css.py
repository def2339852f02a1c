"""The files of Kasai's gd-css decoder: four for H_Γ, named with Gamma, and four with Delta."""

from pathlib import Path

import numpy as np

from snfcss._util import limits
from snfcss._util.types import Array
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.codes.binary import by_row, flattened, from_supports
from snfcss.codes.exponent_matrices import ExponentMatrix, degree_of_field, exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.field.polynomials import default_polynomial
from snfcss.formats.files.source import Files, Source, error_context
from snfcss.formats.text import records

# His polynomial for each m, where it is not Conway's.
_POLYNOMIALS = {6: 0x43, 7: 0x89, 10: 0x409}
_ENDINGS = ("", "_size", "_row", "_value")
_WORDS = ("Gamma", "Delta")


def polynomial(m: int) -> int:
    """Return the polynomial that the decoder uses."""
    return _POLYNOMIALS.get(m) or default_polynomial(m)


def base(path: Path, files: Files) -> Path | None:
    """Return the base file, if the path is one of the four files of a matrix."""
    for ending in _ENDINGS:
        stem = str(path).removesuffix(ending)
        if sum(files.exists(Path(stem + other)) for other in _ENDINGS[1:]) > 1:
            return Path(stem)
    return None


def is_named(path: Path) -> bool:
    """Whether the name says which of the two matrices it is."""
    return _word(path) is not None


def bases(path: Path) -> list[Path]:
    """Return the base files of H_Γ and H_Δ, given either. Any other name gains the two words."""
    if (word := _word(path)) is None:
        return [path.parent / f"{path.name}_{other}" for other in _WORDS]
    before, _, after = path.name.rpartition(word)
    return [path.parent / (before + other + after) for other in _WORDS]


def in_order(paths: list[Path]) -> list[Path]:
    """Put Gamma before Delta, which a shell lists first."""
    return paths[::-1] if paths[::-1] == bases(paths[0]) else paths


def members(*bases: Path) -> list[Path]:
    """Return the four files of each matrix."""
    return [Path(f"{path}{ending}") for path in bases for ending in _ENDINGS]


def recognises(source: Source) -> bool:
    """Whether the file has its companions. Its own content is only a list of numbers."""
    return base(source.path, source.files) == source.path


def read(source: Source) -> ExponentMatrix:
    """Return the matrix whose base file this is."""
    size_file, row_file, value_file = map(source.files.source, members(source.path)[1:])
    sizes = next(records.records(size_file), None)
    height, width, order = records.expect(size_file, sizes, 3, "the sizes M N q")
    with error_context(size_file.name):
        m = degree_of_field(order)
        if width < 1:
            raise InputError(f"N is {quote_for_message(width)}, but must be at least 1")
        limits.COLUMNS.check(width, "the matrix")
    weights = [weight for record in records.records(row_file) for weight in record.numbers]
    if len(weights) != height:
        found = count_with_noun(len(weights), "weight")
        raise row_file.error(
            f"{found}, but {size_file.name} declares {quote_for_message(height)} rows"
        )
    if wrong := [weight for weight in weights if not 0 <= weight <= width]:
        raise row_file.error(
            f"the weight {quote_for_message(wrong[0])} is not between 0 and {width}"
        )
    columns = _rows(source, weights, "column", 0, width - 1)
    values = _rows(value_file, weights, "value", 1, order - 1)
    support, places = from_supports(np.array(weights, dtype=int), columns, width, source.name)
    return ExponentMatrix(support, values[places] - 1, m, _POLYNOMIALS.get(m), is_assumed=True)


def write(extension: Extension) -> list[bytes]:
    """Return the eight files, in the order of `members`. His lists end with a space."""
    texts = []
    for support, exponents, m, *_ in exponent_matrices(extension):
        texts += [
            records.as_text(by_row(support, support.indices), " \n"),
            records.as_text([[*support.shape, 2**m]]),
            records.as_text(np.diff(support.indptr)[:, None].tolist()),
            records.as_text(by_row(support, exponents + 1), " \n"),
        ]
    return [text.encode() for text in texts]


def _word(path: Path) -> str | None:
    return max((w for w in _WORDS if w in path.name), key=path.name.rfind, default=None)


def _rows(source: Source, weights: list[int], noun: str, least: int, most: int) -> Array:
    """Return the numbers of a file with a line for each row that is not empty."""
    lines, rows = records.records(source), []
    for row, weight in enumerate(weights):
        if weight:
            record = next(lines, None)
            rows.append(records.expect(source, record, weight, f"the {noun}s of row {row}"))
            if record and not least <= min(record.numbers) <= max(record.numbers) <= most:
                wrong = next(n for n in record.numbers if not least <= n <= most)
                cause = f"the {noun} {quote_for_message(wrong)} is not between {least} and {quote_for_message(most)}"
                raise source.error(cause, record.line)
    if (extra := next(lines, None)) is not None:
        raise source.error(
            f"more than the {count_with_noun(len(weights), 'row')} declared", extra.line
        )
    return flattened(rows)[1]
