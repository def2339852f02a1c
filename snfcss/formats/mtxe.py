"""QDistRnd's MTXE: Matrix Market with a comment that names the field, and exponents as entries."""

import re
from itertools import takewhile

from snfcss._arguments import shown
from snfcss._types import Sparse
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.field.polynomials import parse_polynomial, polynomial_text
from snfcss.formats import matrix_market, records
from snfcss.formats.halves import Half, degree, halves
from snfcss.formats.source import Source, blaming

# The records of the header. They belong on its second line, but are taken from any comment.
_RECORDS = {
    "field": re.compile(r"(?:^\W*field\W*|field\s*[:=]\s*)(gf\s*\([^)]*\))"),
    "polynomial": re.compile(r"primitivep(?:\(x\))?[\s:=]*(.*?)[\s,;]*(?:\s\w+\s*[:=].*)?$"),
    "format": re.compile(r"format\W*(\w+int)\b"),
}


def read(source: Source) -> Half | Sparse:
    """Return a matrix over the field that the file names, or a binary one if it names none."""
    settings: dict[str, str] = {}
    for line, text in takewhile(lambda pair: pair[1][0] in "%#", source.lines()):
        for key, record in _RECORDS.items():
            if found := record.search(re.sub('".*"', "", text.lower())):
                if settings.setdefault(key, found[1]) != found[1]:
                    raise source.error(f"the {key} is given a second time", line)
                last = line
    if not settings:
        return matrix_market.read(source)
    with blaming(f"{source.name}, line {last}"):
        m, polynomial, has_powers = _header(settings)
    if not has_powers:
        support = matrix_market.read(source)
        return Half(support, support.data - 1, m)
    meaning = f"an exponent from 0 to {shown(2**m - 2)}, or −1 for zero"
    return Half(*matrix_market.entries(source, -1, 2**m - 2, meaning), m, polynomial)


def write(extension: Extension) -> list[bytes]:
    """Return H_Γ and H_Δ. Over GF(2), a prime field, the entries are 1 and not exponents."""
    field, name, files = extension.field, extension.code.name, []
    polynomial = polynomial_text(field.polynomial).replace(" ", "")
    line = f"GF(2^{field.m}) PrimitiveP(x): {polynomial} Format: PowerInt"
    origin = "" if name is None else f" of {records.as_note(name)}"
    for title, half in zip(("H_Gamma", "H_Delta"), halves(extension), strict=True):
        comments = f"Field: {line if field.m > 1 else 'GF(2)'}", f"{title} of an extension{origin}"
        files.append(matrix_market.write(half.support, half.exponents + (field.m == 1), comments))
    return files


def _header(settings: dict[str, str]) -> tuple[int, int | None, bool]:
    """Return m, the polynomial if one is given, and whether the entries are exponents."""
    name = settings.get("field", "").replace(" ", "")
    if not (field := re.fullmatch(r"gf\(([0-9]{1,400}|2\^[0-9]{1,4})\)", name)):
        raise InputError("the header must name its field, as in % Field: GF(2^3)")
    two, _, power = field[1].partition("^")
    m = degree(int(two) ** int(power or 1))
    default = "powerint" if m > 1 else "additiveint"
    if (form := settings.get("format", default)) not in (default, "powerint"):
        raise InputError(f"the entries are in the format {shown(form)}; only PowerInt is read")
    polynomial = None
    if m > 1 and "polynomial" in settings:  # Signs mean nothing modulo 2.
        polynomial = parse_polynomial(settings["polynomial"].replace("-", "+"))
    return m, polynomial, form == "powerint"
