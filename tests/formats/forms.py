"""The forms in which people keep a code, written here without snfcss's own writers.

A form takes the dense H_X and H_Z, and gives the text of one file or of two.
"""

import io
import json
from pathlib import Path

import numpy as np
import scipy.io
from scipy import sparse

from snfcss import CSSCode, load_code

COLOUR_CODE = CSSCode(
    [[1] * 8], [[1] * 8, *([j >> bit & 1 for j in range(8)] for bit in range(3))], name="8-3-2"
)
CODES = [load_code("steane"), load_code("paper"), load_code("toric:3"), COLOUR_CODE]
"""Each qubit is in checks of both types, so a change to one entry breaks orthogonality."""


def lines(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def supports(h, first=0):
    return [(np.flatnonzero(row) + first).tolist() for row in h]


def symplectic(hx, hz):
    return np.block([[hx, 0 * hx], [0 * hz, hz]])


def interleaved(hx, hz):
    return np.dstack(np.hsplit(symplectic(hx, hz), 2)).reshape(len(hx) + len(hz), -1)


def strings(hx, hz, identity="I"):
    sides = ("X", hx), ("Z", hz)
    return ["".join(letter if bit else identity for bit in row) for letter, h in sides for row in h]


def products(hx, hz, joint, first=0, factor="{}{}"):
    sides = ("X", hx), ("Z", hz)
    return [
        joint.join(factor.format(letter, qubit) for qubit in row)
        for letter, h in sides
        for row in supports(h, first)
    ]


def with_bar(hx, hz, row_form, separator):
    halves = (np.hsplit(row, 2) for row in symplectic(hx, hz))
    rows = ((separator.join(map(str, half)) for half in row) for row in halves)
    return "".join(row_form.format(*row) + "\n" for row in rows)


def with_parameters(hx, hz):
    return f"{hx.shape[1]} {CSSCode(hx, hz).k} 2\n{lines(symplectic(hx, hz))}"


def matrix_market(h, kind="integer", comment="", value=1):
    entries = [(i + 1, j + 1, value) for i, j in np.argwhere(h)]
    banner = f"%%MatrixMarket matrix coordinate {kind} general\n"
    return banner + comment + lines([(*h.shape, len(entries)), *entries])


def complex_matrix_market(hx, hz):
    checks = np.vstack([hx, hz])
    entries = [(i + 1, j + 1, int(i < len(hx)), int(i >= len(hx))) for i, j in np.argwhere(checks)]
    head = "%%MatrixMarket matrix coordinate complex general\n% Field: GF(2)\n"
    return head + lines([(*checks.shape, len(entries)), *entries])


def alist_rows(h):
    weights = h.sum(axis=0), h.sum(axis=1)
    head = [h.shape[::-1], [each.max() for each in weights], *weights]
    return head + supports(h.T, 1) + supports(h, 1)


def quaternary_alist(hx, hz):
    values = np.vstack([hx, 2 * hz])
    by_rows_then_columns = [row[row > 0] for row in (*values, *values.T)]
    return lines(alist_rows(np.sign(values)) + by_rows_then_columns)


def gap_print(h):
    rows = (", ".join("Z(2)^0" if bit else "0*Z(2)" for bit in row) for row in h)
    return "[ " + ",\n  ".join(f"[ {row} ]" for row in rows) + " ]\n"


def csr_pieces(h):
    held = sparse.csr_array(h)
    return {"shape": h.shape, "indices": held.indices.tolist(), "indptr": held.indptr.tolist()}


def octave(name, h, is_sparse=False):
    head = f"# name: {name}\n# type: {'sparse ' * is_sparse}matrix\n"
    head += f"# nnz: {h.sum()}\n" * is_sparse + f"# rows: {len(h)}\n# columns: {h.shape[1]}\n"
    entries = [(i + 1, j + 1, 1) for j, i in np.argwhere(h.T)]
    return head + lines(entries if is_sparse else h) + "\n\n"


def matlab(variables, **options):
    stream = io.BytesIO()
    scipy.io.savemat(stream, variables, **options)
    return stream.getvalue()


def npy(matrix):
    stream = io.BytesIO()
    np.save(stream, matrix)
    return stream.getvalue()


def each(side):
    return lambda hx, hz: [side(hx), side(hz)]


def one(whole):
    return lambda hx, hz: [whole(hx, hz)]


def listed(whole, separator="\n"):
    return lambda hx, hz: [separator.join(whole(hx, hz)) + "\n"]


# Each has the name that --format takes for it.
TEXT_FORMS = {
    "bits": ("text", each(lines)),
    "bit strings": ("text", each(lambda h: lines(h, ""))),
    "csv": ("csv", each(lambda h: lines(h, ","))),
    "nested lists": ("text", each(lambda h: str(h.tolist()).replace("], ", "],\n") + "\n")),
    "GAP's Display": ("text", each(lambda h: lines(h).replace("0", "."))),
    "GAP's Print": ("text", each(gap_print)),
    "strings": ("pauli", listed(strings)),
    "strings with dots": ("pauli", listed(lambda *h: strings(*h, "."))),
    "Stim's strings": ("pauli", listed(lambda *h: ["+" + s for s in strings(*h, "_")])),
    "spaced letters": ("pauli", listed(lambda *h: map(" ".join, strings(*h, ".")))),
    "strings on a line": ("pauli", listed(strings, ", ")),
    "Stim's products": ("pauli", listed(lambda *h: products(*h, "*"))),
    "products from 1": ("pauli-from-1", listed(lambda *h: products(*h, " ", 1))),
    "LaTeX's products": ("pauli", listed(lambda *h: products(*h, "", 1, "{}_{{{}}}"), ", ")),
    "LaTeX's rows": ("pauli", listed(lambda *h: [" & ".join(s) + r" \\" for s in strings(*h)])),
    "Markdown's code": ("pauli", listed(lambda *h: [f"`{s}`" for s in strings(*h)])),
    "supports": ("supports", each(lambda h: lines(supports(h)))),
    "supports from 1": ("supports-from-1", each(lambda h: lines(supports(h, 1), ", "))),
    "(X | Z)": ("symplectic", one(lambda *h: lines(symplectic(*h)))),
    "(X | Z) with a bar": ("text", one(lambda *h: with_bar(*h, "{}|{}", ""))),
    "(X | Z) in brackets": ("symplectic", one(lambda *h: with_bar(*h, "[{}|{}]", " "))),
    "(X | Z) under n k d": ("text", one(with_parameters)),
    "Matrix Market": ("mtx", each(matrix_market)),
    "minus ones": ("mtx", each(lambda h: matrix_market(h, comment="% Field: GF(2)\n", value=-1))),
    "complex": ("mtx", one(complex_matrix_market)),
    "interleaved": ("symplectic-interleaved", one(lambda *h: matrix_market(interleaved(*h)))),
    "alist": ("alist-columns", each(lambda h: lines(alist_rows(h)))),
    "quaternary alist": ("alist", one(quaternary_alist)),
    "dense JSON": ("json", one(lambda x, z: json.dumps({"Hx": x.tolist(), "Hz": z.tolist()}))),
    "CSR in JSON": (
        "json",
        one(lambda x, z: json.dumps({"hx": csr_pieces(x), "hz": csr_pieces(z)}, indent=1)),
    ),
    "Octave": ("octave", one(lambda x, z: octave("Hx", x) + octave("Hz", z, is_sparse=True))),
}
BINARY_FORMS = {
    "MATLAB": ("mat", one(lambda x, z: matlab({"Hx": x * 1.0, "Hz": z > 0, "n": 7, "by": "me"}))),
    "sparse MATLAB": (
        "mat",
        one(
            lambda x, z: matlab(
                {"H_X": sparse.csc_array(x * 1.0), "H_Z": sparse.csc_array(z > 0)},
                do_compression=True,
            )
        ),
    ),
    "MATLAB 4": ("mat", one(lambda x, z: matlab({"hx": x * 1.0, "hz": z * 1.0}, format="4"))),
    "a side in MATLAB": ("mat", each(lambda h: matlab({"H": h}))),
    "(X | Z) in MATLAB": ("symplectic", one(lambda *h: matlab({"S": symplectic(*h)}))),
    "(X | Z) in NumPy": ("symplectic", one(lambda *h: npy(symplectic(*h)))),
}


def contents(form, code):
    """Return the text or the bytes of each file."""
    _, write = (TEXT_FORMS | BINARY_FORMS)[form]
    return write(code.hx.toarray().astype(int), code.hz.toarray().astype(int))


def saved(*files, folder=Path()):
    """Write files under names that say nothing, and return their paths."""
    paths = [folder / name for name in ("first", "second")[: len(files)]]
    for path, content in zip(paths, files, strict=True):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return paths
