"""QDistRnd's MTXE: Matrix Market with a comment that names the field, and exponents as entries."""

import re
from itertools import takewhile

from snfcss._util.types import Sparse
from snfcss._util.wording import quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.codes.exponent_matrices import ExponentMatrix, degree_of_field, exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.field.polynomials import parse_polynomial, polynomial_text
from snfcss.formats import matrix_market
from snfcss.formats.contents import stabilisers
from snfcss.formats.files.source import Source, error_context
from snfcss.formats.matrix_market import Values
from snfcss.formats.text import records

_RECORDS = {
    "field": re.compile(r"\bfield[\s:=]*+(gf\s*+\([^)]*\))"),
    "polynomial": re.compile(r"primitivep(?:\(x\))?[\s:=]*+(.*?)[\s,;]*+(?:(?<=\s)\w+\s*[:=]|$)"),
    "format": re.compile(r"\bformat\W*+(\w+int)\b"),
}
_LONGEST_HEADER = 10_000
_SIGNS = Values("0 or 1; a comment % Field: GF(2) would make it an integer modulo 2", (-1, 1))


def read(source: Source) -> CSSCode | Extension | ExponentMatrix | Sparse:
    """Return a matrix over the field that the file names, or a binary one if it names none.

    A complex matrix is X + iZ, and so a whole code.
    """
    settings, line = _settings(source)
    with error_context(f"{source.name}, line {line}"):
        m, polynomial, allowed = _header(settings) if settings else (1, None, _SIGNS)
    matrices = matrix_market.read(source, allowed)
    if not settings and any((matrix.numbers < 0).any() for matrix in matrices):
        source.notes.append("read −1 as 1, as a file that names no field is over GF(2)")
    parts = [
        ExponentMatrix(
            support, numbers if allowed.are_exponents else support.data - 1, m, polynomial
        )
        for support, numbers in matrices
    ]
    if len(parts) == 2:
        return stabilisers.css_code(source, parts[0], parts[1])
    return parts[0] if settings else parts[0].support


def write(extension: Extension) -> list[bytes]:
    """Return H_Γ and H_Δ. Over GF(2), a prime field, the entries are 1 and not exponents."""
    field, name, files = extension.field, extension.code.name, []
    polynomial = polynomial_text(field.polynomial).replace(" ", "")
    line = f"GF(2^{field.m}) PrimitiveP(x): {polynomial} Format: PowerInt"
    origin = "" if name is None else f" of {records.as_note(name)}"
    for title, half in zip(("H_Gamma", "H_Delta"), exponent_matrices(extension), strict=True):
        comments = f"Field: {line if field.m > 1 else 'GF(2)'}", f"{title} of an extension{origin}"
        files.append(matrix_market.write(half.support, half.exponents + (field.m == 1), comments))
    return files


def _settings(source: Source) -> tuple[dict[str, str], int]:
    """Return the records of the header, and the last line that has one."""
    settings: dict[str, str] = {}
    last = 0
    mention = None
    for line, text in takewhile(lambda pair: pair[1][0] in "%#", source.lines()):
        comment = re.sub('".*"', "", text[:_LONGEST_HEADER].lower()).lstrip("%# \t")
        if not _is_header(comment):
            mention = mention or (_RECORDS["field"].search(comment) and line)
            continue
        for key, record in _RECORDS.items():
            if found := record.search(comment):
                if settings.setdefault(key, found[1]) != found[1]:
                    raise source.error(f"the {key} is given a second time", line)
                last = line
    if mention and not settings:
        source.notes.append(f"read as binary, since line {mention} does not begin with Field:")
    return settings, last


def _is_header(comment: str) -> bool:
    """Whether a comment begins with a record. Without its colon, it must say nothing else."""
    if re.match(r"field\s*[:=]|primitivep|format\W*\w+int\b", comment):
        return True
    return (
        re.fullmatch(r"field\s*gf\s*\([^)]*\)[\s,;]*(primitivep.*|format.*)?", comment) is not None
    )


def _header(settings: dict[str, str]) -> tuple[int, int | None, Values]:
    """Return m, the polynomial if one is given, and what the entries mean."""
    name = settings.get("field", "").replace(" ", "")
    if not (field := re.fullmatch(r"gf\(([0-9]{1,400}|2\^[0-9]{1,4})\)", name)):
        raise InputError("the header must name its field, as in % Field: GF(2^3)")
    two, _, power = field[1].partition("^")
    m = degree_of_field(int(two) ** int(power or 1))
    default = "powerint" if m > 1 else "additiveint"
    if (form := settings.get("format", default)) not in (default, "powerint"):
        raise InputError(
            f"the entries are in the format {quote_for_message(form)}; only PowerInt is read"
        )
    polynomial = None
    if m > 1 and "polynomial" in settings:  # Signs mean nothing modulo 2.
        polynomial = parse_polynomial(settings["polynomial"].replace("-", "+"))
    if form != "powerint":
        return m, polynomial, Values("an integer")
    meaning = f"an exponent from 0 to {quote_for_message(2**m - 2)}, or −1 for zero"
    return m, polynomial, Values(meaning, (-1, 2**m - 2), are_exponents=True)
