"""An extension as a GAP script. It is written, and never read."""

from snfcss.codes.binary import values_by_row
from snfcss.codes.exponent_matrices import ExponentMatrix, exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import LimitError
from snfcss.field.field import size_of
from snfcss.field.primitive import is_conway_known
from snfcss.formats.text import writing

_MAX_INTERNAL_ORDER = 2**16
"""GAP has tables for the fields of up to so many elements. A larger one is written as Z(p, m)."""

# Names such as Gamma, Z and X are taken in GAP, and cannot be assigned to.
_SCRIPT = """\
# {write_only_mark}
# A CSS code over GF({characteristic}^{m}){origin}.
# Read("this file") defines HGamma and HDelta, with HGamma * TransposedMat(HDelta) = 0.
# Each row is [columns, exponents]: the entry in a column is Z(q)^e. Columns count from 1.
SnfcssMatrix := rows -> List(rows, function(row)
    local entries;
    entries := ListWithIdenticalEntries({n}, 0 * {root});
    entries{{row[1]}} := List(row[2], e -> {root}^e);
    return entries;
end);;
HGamma := SnfcssMatrix([{gamma_rows}
]);;
HDelta := SnfcssMatrix([{delta_rows}
]);;
"""


def write(extension: Extension) -> list[bytes]:
    """Return the script. The extension has Conway's polynomial, whose root is GAP's Z(q)."""
    size = size_of(extension.field)
    characteristic, m = size
    code = extension.code
    if not is_conway_known(size):
        raise LimitError(f"GAP's Z(2^{m}) needs a Conway polynomial, and none is known")
    gamma, delta = exponent_matrices(extension)
    origin = (
        "" if code.name is None else f", with the support of {writing.quote_for_comment(code.name)}"
    )
    script = _SCRIPT.format(
        write_only_mark=writing.WRITE_ONLY_COMMENT,
        characteristic=characteristic,
        m=m,
        n=code.n,
        origin=origin,
        root=f"Z({size.order})"
        if size.order <= _MAX_INTERNAL_ORDER
        else f"Z({characteristic}, {m})",
        gamma_rows=_rows_as_lists(gamma),
        delta_rows=_rows_as_lists(delta),
    )
    return [script.encode()]


def _rows_as_lists(matrix: ExponentMatrix) -> str:
    """Return a line [columns, exponents] for each row. GAP writes a list as Python does."""
    support = matrix.support
    rows = zip(
        values_by_row(support, support.indices + 1),
        values_by_row(support, matrix.exponents),
        strict=True,
    )
    return ",".join(f"\n[{columns}, {exponents}]" for columns, exponents in rows)
