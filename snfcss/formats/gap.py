"""An extension as a GAP script. It is written, and never read."""

from snfcss.codes.binary import by_row
from snfcss.codes.exponent_matrices import exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import LimitError
from snfcss.field.polynomials import is_conway_known
from snfcss.formats.text import records

# Names such as Gamma, Z and X are taken in GAP, and cannot be assigned to.
_SCRIPT = """\
# {mark}
# A CSS code over GF(2^{m}){origin}.
# Read("this file") defines HGamma and HDelta, with HGamma * TransposedMat(HDelta) = 0.
# Each row is [columns, exponents]: the entry in a column is Z(q)^e. Columns count from 1.
SnfcssMatrix := rows -> List(rows, function(row)
    local entries;
    entries := ListWithIdenticalEntries({n}, 0 * {root});
    entries{{row[1]}} := List(row[2], e -> {root}^e);
    return entries;
end);;
HGamma := SnfcssMatrix([{0}
]);;
HDelta := SnfcssMatrix([{1}
]);;
"""


def write(extension: Extension) -> list[bytes]:
    """Return the script. The extension has Conway's polynomial, whose root is GAP's Z(q)."""
    m, code = extension.field.m, extension.code
    if not is_conway_known(m):
        raise LimitError(f"GAP's Z(2^{m}) needs a Conway polynomial, and none is known")
    matrices = (
        ",".join(
            f"\n[{columns}, {row}]"
            for columns, row in zip(by_row(h, h.indices + 1), by_row(h, exponents), strict=True)
        )
        for h, exponents, *_ in exponent_matrices(extension)
    )
    origin = "" if code.name is None else f", with the support of {records.as_note(code.name)}"
    root = f"Z({2**m})" if m <= 16 else f"Z(2, {m})"
    return [
        _SCRIPT.format(
            *matrices, m=m, n=code.n, origin=origin, root=root, mark=records.WRITE_ONLY
        ).encode()
    ]
