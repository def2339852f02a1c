"""QDistRnd's MTXE: Matrix Market with a comment that names the field, and exponents as entries.

The header is a comment such as `% Field: GF(2^3) PrimitiveP(x): x^3+x+1 Format: PowerInt`, whose
settings may also be spread over several lines. An entry v then means α^v, and −1 means zero. But
over a prime field the entries are integers, which are reduced, unless the header says otherwise.
A file without a header is binary, so plain Matrix Market is read here too.
"""

import re
from typing import NamedTuple

from snfcss._util.types import Sparse
from snfcss._util.wording import quote_for_message
from snfcss.algebra.residues import reduce_mod
from snfcss.codes.css import CSSCode
from snfcss.codes.exponent_matrices import ExponentMatrix, exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.field.arithmetic import powers_as_integers
from snfcss.field.field import default_field
from snfcss.field.logarithms import logarithms
from snfcss.field.polynomials import parse_polynomial, polynomial_text
from snfcss.field.sizes import BINARY, FieldSize, size_of_order
from snfcss.formats import matrix_market
from snfcss.formats.contents import stabilisers
from snfcss.formats.files.source import Source, error_context
from snfcss.formats.matrix_market import ValueRule
from snfcss.formats.text import writing

# These patterns are for comments in lower case. In each setting, the one group is its value.
_SETTINGS = {
    "field": re.compile(r"\bfield [\s:=]*+ ( gf \s*+ \( [^)]* \) )", re.VERBOSE),
    "polynomial": re.compile(
        r"""
        primitivep (?: \(x\) )? [\s:=]*+
        (.*?) [\s,;]*+
        (?: (?<=\s) \w+ \s* [:=] | $ )  # It may hold spaces, so it runs up to the next setting.
        """,
        re.VERBOSE,
    ),
    "format": re.compile(r"\bformat \W*+ (\w+int) \b", re.VERBOSE),
}
_START_OF_SETTING = re.compile(r"field \s* [:=] | primitivep | format \W* \w+int \b", re.VERBOSE)
_FIELD_WITHOUT_COLON = re.compile(
    r"field \s* gf \s* \( [^)]* \) [\s,;]* ( primitivep.* | format.* )?", re.VERBOSE
)
# The bounds on the digits admit every supported field, and keep the power cheap to compute.
_FIELD_NAME = re.compile(r"gf \( (?P<order> [0-9]{1,400} | [0-9]{1,7}\^[0-9]{1,4} ) \)", re.VERBOSE)
_MAX_COMMENT_LENGTH = 10_000
"""Only so much of a comment is searched. The longest polynomial that we write is shorter."""


class _Header(NamedTuple):
    """The field of a file, and what its entries mean."""

    size: FieldSize
    polynomial: int | None
    """None if the file states none."""
    value_rule: ValueRule


_NO_HEADER = _Header(
    size=BINARY,
    polynomial=None,
    value_rule=ValueRule(
        "0 or 1; a comment % Field: GF(2) would make it an integer modulo 2", bounds=(-1, 1)
    ),
)


def read(source: Source) -> CSSCode | Extension | ExponentMatrix | Sparse:
    """Return a matrix over the field that the file names, or a binary one if it names none.

    A complex matrix is X + iZ, and so a whole code.
    """
    settings, last_line = _read_settings(source)
    with error_context(f"{source.name}, line {last_line}"):
        header = _parse_header(settings) if settings else _NO_HEADER
    matrices = matrix_market.read(source, header.value_rule)
    if not settings and any((matrix.values < 0).any() for matrix in matrices):
        source.notes.append("read −1 as 1, as a file that names no field is over GF(2)")
    parts = []
    for support, values in matrices:
        exponents = values
        if not header.value_rule.are_exponents:
            exponents = logarithms(
                default_field(header.size), reduce_mod(values, header.size.order)
            )
        parts.append(ExponentMatrix(support, exponents, header.size, header.polynomial))
    if len(parts) == 2:
        x_part, z_part = parts
        return stabilisers.code_from_parts(source, x_part, z_part)
    return parts[0] if settings else parts[0].support


def write(extension: Extension) -> list[bytes]:
    """Return H_Γ and H_Δ. Over a prime field, the entries are the elements and not exponents."""
    field = extension.field
    if field.m == 1:
        header = f"Field: {field}"
    else:
        # QDistRnd has GAP evaluate the polynomial, so a product needs its sign.
        polynomial = polynomial_text(field.polynomial, field.characteristic, times="*")
        header = (
            f"Field: GF({field.characteristic}^{field.m}) "
            f"PrimitiveP(x): {polynomial.replace(' ', '')} Format: PowerInt"
        )
    name = extension.code.name
    origin = "" if name is None else f" of {writing.quote_for_comment(name)}"
    files = []
    for title, matrix in zip(("H_Gamma", "H_Delta"), exponent_matrices(extension), strict=True):
        values = powers_as_integers(field, matrix.exponents) if field.m == 1 else matrix.exponents
        comments = [header, f"{title} of an extension{origin}"]
        files.append(matrix_market.write(matrix.support, values, comments))
    return files


def _read_settings(source: Source) -> tuple[dict[str, str], int]:
    """Return the settings in the comments at the top, and the last line that has one."""
    settings: dict[str, str] = {}
    last_line = 0
    line_mentioning_field = None
    for line, text in source.lines():
        if not text.startswith(("%", "#")):
            break
        # What stands in quotes, as a code's name does, is no setting.
        comment = re.sub('".*"', "", text[:_MAX_COMMENT_LENGTH].lower()).lstrip("%# \t")
        if not _is_header(comment):
            if line_mentioning_field is None and _SETTINGS["field"].search(comment):
                line_mentioning_field = line
            continue
        for key, pattern in _SETTINGS.items():
            if match := pattern.search(comment):
                if key in settings and settings[key] != match[1]:
                    raise source.error(f"the {key} is given a second time", line)
                settings[key] = match[1]
                last_line = line
    if line_mentioning_field is not None and not settings:
        source.notes.append(
            f"read as binary, since line {line_mentioning_field} does not begin with Field:"
        )
    return settings, last_line


def _is_header(comment: str) -> bool:
    """Whether a comment begins with a setting. A field without its colon may have no other text."""
    return bool(_START_OF_SETTING.match(comment) or _FIELD_WITHOUT_COLON.fullmatch(comment))


def _parse_header(settings: dict[str, str]) -> _Header:
    """Return what the settings mean. A prime field's entries are integers, unless they say not."""
    size = _parse_field_size(settings.get("field", ""))
    default_format = "powerint" if size.m > 1 else "additiveint"
    entry_format = settings.get("format", default_format)
    if entry_format not in (default_format, "powerint"):
        quoted_format = quote_for_message(entry_format)
        raise InputError(f"the entries are in the format {quoted_format}; only PowerInt is read")
    if entry_format != "powerint":
        field = default_field(size)  # Too large a field is refused at its header.
        return _Header(size, field.polynomial, ValueRule("an integer", characteristic=field.order))

    polynomial = None
    if size != BINARY and "polynomial" in settings:
        polynomial = parse_polynomial(settings["polynomial"], size.characteristic)
    largest_exponent = size.modulus - 1
    value_rule = ValueRule(
        f"an exponent from 0 to {quote_for_message(largest_exponent)}, or −1 for zero",
        bounds=(matrix_market.ZERO_AS_EXPONENT, largest_exponent),
        are_exponents=True,
    )
    return _Header(size, polynomial, value_rule)


def _parse_field_size(field_name: str) -> FieldSize:
    """Read a name such as gf(8) or gf(2^3)."""
    match = _FIELD_NAME.fullmatch(field_name.replace(" ", ""))
    if not match:
        raise InputError("the header must name its field, as in % Field: GF(2^3)")
    base, _, power = match["order"].partition("^")
    return size_of_order(int(base) ** int(power or 1))
