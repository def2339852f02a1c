"""QDistRnd's MTXE: Matrix Market with a comment that names the field, and exponents as entries."""

import re
from itertools import islice

from snfcss._arguments import shown
from snfcss._types import Sparse
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.field.polynomials import parse_polynomial, polynomial_text
from snfcss.formats import matrix_market, records
from snfcss.formats.halves import Half, degree, halves
from snfcss.formats.source import Source, blaming

_FIELD_LINE = re.compile(r"^[ \t]*[%#]+[ \t]*field[ \t]*:[ \t]*gf.*", re.IGNORECASE | re.MULTILINE)
_FIELD = re.compile(r"gf\(([0-9]{1,400}|2\^[0-9]{1,4})\)")


def read(source: Source) -> Half | Sparse:
    """Return a matrix over the field that the file names, or a binary one if it names none."""
    found = [
        (source.text.count("\n", 0, f.start()) + 1, f[0])
        for f in islice(_FIELD_LINE.finditer(source.text), 2)
    ]
    if not found:
        return matrix_market.read(source)
    if len(found) > 1:
        raise source.error("the field is named a second time", found[1][0])
    with blaming(f"{source.name}, line {found[0][0]}"):
        m, polynomial, has_powers = _header(found[0][1])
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


def _header(line: str) -> tuple[int, int | None, bool]:
    """Return m, the polynomial if one is given, and whether the entries are exponents."""
    _, *parts = re.split(r"(field|primitivep\(x\)|format)\s*:", line.lower())
    settings = dict(zip(parts[::2], map(str.strip, parts[1::2]), strict=True))
    if not (field := _FIELD.match(settings["field"].replace(" ", ""))):
        raise InputError(f"the field {shown(settings['field'])} is not GF(2^m)")
    two, _, power = field[1].partition("^")
    m = degree(int(two) ** int(power or 1))
    default = "powerint" if m > 1 else "additiveint"
    if (form := settings.get("format", default).split(" ")[0]) not in (default, "powerint"):
        raise InputError(f"the entries are in the format {shown(form)}; only PowerInt is read")
    polynomial = None
    if m > 1 and (text := settings.get("primitivep(x)")) is not None:
        # Signs mean nothing modulo 2, and other records may follow on the line.
        polynomial = parse_polynomial(re.sub(r"\s+\S*:.*", "", text).replace("-", "+"))
    return m, polynomial, form == "powerint"
