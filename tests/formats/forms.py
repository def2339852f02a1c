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
    head = [h.shape[::-1], [weight.max() for weight in weights], *weights]
    return head + supports(h.T, 1) + supports(h, 1)


def quaternary_alist(hx, hz):
    values = np.vstack([hx, 2 * hz])
    by_rows_then_columns = [row[row > 0] for row in (*values, *values.T)]
    return lines(alist_rows(np.sign(values)) + by_rows_then_columns)


def gap_print(h):
    rows = (", ".join("Z(2)^0" if bit else "0*Z(2)" for bit in row) for row in h)
    return "[ " + ",\n  ".join(f"[ {row} ]" for row in rows) + " ]\n"


def csr_pieces(h):
    csr = sparse.csr_array(h)
    return {"shape": h.shape, "indices": csr.indices.tolist(), "indptr": csr.indptr.tolist()}


def octave(name, h, is_sparse=False):
    sizes = f"# rows: {len(h)}\n# columns: {h.shape[1]}\n"
    if not is_sparse:
        return f"# name: {name}\n# type: matrix\n{sizes}{lines(h)}\n\n"
    entries = [(i + 1, j + 1, 1) for j, i in np.argwhere(h.T)]
    return f"# name: {name}\n# type: sparse matrix\n# nnz: {h.sum()}\n{sizes}{lines(entries)}\n\n"


def matlab(variables, **options):
    stream = io.BytesIO()
    scipy.io.savemat(stream, variables, **options)
    return stream.getvalue()


def npy(matrix):
    stream = io.BytesIO()
    np.save(stream, matrix)
    return stream.getvalue()


def two_files(write_matrix):
    """Return the form with a file for each matrix."""
    return lambda hx, hz: [write_matrix(hx), write_matrix(hz)]


def one_file(write_code):
    """Return the form with both matrices in one file."""
    return lambda hx, hz: [write_code(hx, hz)]


def operator_list(write_operators, separator="\n"):
    """Return the form with one file that lists the stabilisers."""
    return lambda hx, hz: [separator.join(write_operators(hx, hz)) + "\n"]


# Each has the name that --format takes for it.
TEXT_FORMS = {
    "bits": ("text", two_files(lines)),
    "bit strings": ("text", two_files(lambda h: lines(h, ""))),
    "csv": ("csv", two_files(lambda h: lines(h, ","))),
    "nested lists": ("text", two_files(lambda h: str(h.tolist()).replace("], ", "],\n") + "\n")),
    "GAP's Display": ("text", two_files(lambda h: lines(h).replace("0", "."))),
    "GAP's Print": ("text", two_files(gap_print)),
    "strings": ("pauli", operator_list(strings)),
    "strings with dots": ("pauli", operator_list(lambda *h: strings(*h, "."))),
    "Stim's strings": ("pauli", operator_list(lambda *h: ["+" + s for s in strings(*h, "_")])),
    "spaced letters": ("pauli", operator_list(lambda *h: map(" ".join, strings(*h, ".")))),
    "strings on a line": ("pauli", operator_list(strings, ", ")),
    "Stim's products": ("pauli", operator_list(lambda *h: products(*h, "*"))),
    "products from 1": ("pauli-from-1", operator_list(lambda *h: products(*h, " ", 1))),
    "LaTeX's products": ("pauli", operator_list(lambda *h: products(*h, "", 1, "{}_{{{}}}"), ", ")),
    "LaTeX's rows": (
        "pauli",
        operator_list(lambda *h: [" & ".join(s) + r" \\" for s in strings(*h)]),
    ),
    "Markdown's code": ("pauli", operator_list(lambda *h: [f"`{s}`" for s in strings(*h)])),
    "supports": ("supports", two_files(lambda h: lines(supports(h)))),
    "supports from 1": ("supports-from-1", two_files(lambda h: lines(supports(h, 1), ", "))),
    "(X | Z)": ("symplectic", one_file(lambda *h: lines(symplectic(*h)))),
    "(X | Z) with a bar": ("text", one_file(lambda *h: with_bar(*h, "{}|{}", ""))),
    "(X | Z) in brackets": ("symplectic", one_file(lambda *h: with_bar(*h, "[{}|{}]", " "))),
    "(X | Z) under n k d": ("text", one_file(with_parameters)),
    "Matrix Market": ("mtx", two_files(matrix_market)),
    "minus ones": (
        "mtx",
        two_files(lambda h: matrix_market(h, comment="% Field: GF(2)\n", value=-1)),
    ),
    "complex": ("mtx", one_file(complex_matrix_market)),
    "interleaved": ("symplectic-interleaved", one_file(lambda *h: matrix_market(interleaved(*h)))),
    "alist": ("alist-columns", two_files(lambda h: lines(alist_rows(h)))),
    "quaternary alist": ("alist", one_file(quaternary_alist)),
    "dense JSON": ("json", one_file(lambda x, z: json.dumps({"Hx": x.tolist(), "Hz": z.tolist()}))),
    "CSR in JSON": (
        "json",
        one_file(lambda x, z: json.dumps({"hx": csr_pieces(x), "hz": csr_pieces(z)}, indent=1)),
    ),
    "Octave": ("octave", one_file(lambda x, z: octave("Hx", x) + octave("Hz", z, is_sparse=True))),
}
BINARY_FORMS = {
    "MATLAB": (
        "mat",
        one_file(lambda x, z: matlab({"Hx": x * 1.0, "Hz": z > 0, "n": 7, "by": "me"})),
    ),
    "sparse MATLAB": (
        "mat",
        one_file(
            lambda x, z: matlab(
                {"H_X": sparse.csc_array(x * 1.0), "H_Z": sparse.csc_array(z > 0)},
                do_compression=True,
            )
        ),
    ),
    "MATLAB 4": ("mat", one_file(lambda x, z: matlab({"hx": x * 1.0, "hz": z * 1.0}, format="4"))),
    "a side in MATLAB": ("mat", two_files(lambda h: matlab({"H": h}))),
    "(X | Z) in MATLAB": ("symplectic", one_file(lambda *h: matlab({"S": symplectic(*h)}))),
    "(X | Z) in NumPy": ("symplectic", one_file(lambda *h: npy(symplectic(*h)))),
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
