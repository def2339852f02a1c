"""A matrix as text is read however people save it, and bad text is refused with its cause."""

import gzip
import io

import numpy as np
import pytest
import scipy.io
from hypothesis import given
from scipy.sparse import coo_array

from snfcss import InputError, load_code
from snfcss.testing import css_codes

H = [[1, 1, 0, 0], [0, 0, 1, 1], [1, 1, 1, 1]]
PLAIN = "1 1 0 0\n0 0 1 1\n1 1 1 1\n"
CSV = PLAIN.replace(" ", ",")
BANNER = "%%MatrixMarket matrix coordinate integer general\n"


def read(folder, content):
    """Return the matrix in a file, as H_X of a code that has it on both sides."""
    (folder / "h[1].txt").write_bytes(content.encode() if isinstance(content, str) else content)
    return load_code("h[1].txt", "h[1].txt").hx.toarray().tolist()


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.strip(),
        *(PLAIN.replace(" ", mark) for mark in ("", ",", ", ", ";", "\t", "   ", "\xa0")),
        *(PLAIN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",\n", "\n\n", " # ok\n")),
        *(PLAIN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        ("# Schrödinger\n" + PLAIN).encode("cp1252"),
        gzip.compress(PLAIN.encode(), mtime=0),
        "H_X of a [[4,0]] code, 3 x 4\n\n" + PLAIN,
        *(f"{title}\n{PLAIN}" for title in ("[[4,0]] code", "[[4,0,2]]", "2024-01-10", "H_X\n===")),
        "Check matrix of H_X\n" + PLAIN,
        *(PLAIN.replace("\n", end) for end in "\f\x85\u2028"),
        "a,1,1,0,0\nb,0,0,1,1\nc,1,1,1,1\n",
        f"H = [\n{PLAIN}];",
        f"np.array({H}, dtype='uint8')",
        "Table 1,,,\n,,,\n" + CSV + ",,,\n",
        "sep=;\n" + PLAIN.replace(" ", ",0;"),
        "q0,q1,q2,q3\n" + CSV,
        f"```text\n{PLAIN}```\n",
        "0,1,2,3\n" + CSV,
        ",0,1,2,3\n0,1,1,0,0\n1,0,0,1,1\n2,1,1,1,1\n",
        "\t0\t1\t2\t3\n0\t1\t1\t0\t0\n1\t0\t0\t1\t1\n2\t1\t1\t1\t1\n",
        '"","V1","V2","V3","V4"\n"1",1,1,0,0\n"2",0,0,1,1\n"3",1,1,1,1\n',
        "check,a,b,c,d\nx,1,1,0,0\ny,0,0,1,1\nz,1,1,1,1\n",
        CSV.replace("1", "TRUE").replace("0", "FALSE"),
        str(H),
        str(np.array(H, dtype=float)),
        "hx = " + repr(np.array(H, dtype=np.uint8)),
        np.array2string(np.array(H), max_line_width=8),
        "H = [1 1 0 0; 0 0 1 1;\n 1 1 1 1];",
        "[1 1 0 0]\n[0 0 1 1]\n[1 1 1 1]\n",
    ],
)
def test_text_as_people_save_it_gives_the_same_matrix(folder, content):
    assert read(folder, content) == H


@pytest.mark.parametrize(
    "content",
    [
        "1 1 0",
        "110",
        "\ta\tb\tc\n0\t1\t1\t0",
        "  q0 q1 q2\n0  1  1  0",
        "check,q0,q1,q2\n0,1,1,0",
        "a,b,c\n1,1,0",
        "Parity check matrix\n1 1 0",
        "id,a,b,c\n0,1,1,0",
        "q0,q1,q2\n1,1,0",
        "[1 1 0]",
        ",0,1,2\n0,1,1,0",
        " 0 1 2\n0 1 1 0",
    ],
)
def test_one_row_is_a_matrix(folder, content):
    assert read(folder, content) == [[1, 1, 0]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the file is empty"),
        ("just words\n", "found no row of 0s and 1s"),
        (PLAIN[:-3], "line 3: 3 entries, but the lines above have 4"),
        ("1 1\n1 2\n", "line 2: entry 2: '2' is not 0 or 1"),
        ("1 l 0 0\n" + PLAIN, "line 1: entry 2: 'l' is not 0 or 1"),
        ("l100\n0011\n", "line 1: entry 1: 'l100' is not 0 or 1"),
        ("1 nan nan 1\n" + PLAIN, "line 1: entry 2: 'nan' is not 0 or 1"),
        ("nan nan nan nan\n" + PLAIN, "line 1: entry 1: 'nan' is not 0 or 1"),
        ("1,1,x,y,z\n1,1,0,0", "line 1: entry 3: 'x' is not 0 or 1"),
        ("l1OO\n0011", "line 1: this could be a damaged row or a title"),
        ("  a b c\n0 1 1 0", "line 2: cannot tell whether the first column is an index"),
        ("Row of H_X here\n1 1 1 0", "give --format text-index or --format text-no-index"),
        ("Checks: 1100\n0011\n", "line 1: a row stands among words"),
        ("1100 (the first check)\nthe rest\n0011\n", "line 1: a row stands among words"),
        ("[[1,,1,0,0]]", "an entry or a row is empty"),
        ("[[1,1],[]]", "an entry or a row is empty"),
        ("[[1,1],0,0]", "'0' is outside the brackets of a row"),
        ("[0,0,[1,1]]", "do not enclose a matrix"),
        ("1,1\n#DIV/0!,1\n", "line 2: entry 1: '#DIV/0!' is not 0 or 1"),
        ("#N/A,1,1\n1,1,0\n", "line 1: entry 1: '#N/A' is not 0 or 1"),
        ("q0,q1,q2\n1,1,\n", "line 2: 2 entries, but the header has 3"),
        ("// note\n{x}", "line 2: bad JSON"),
        ("1,,1,0\n", "line 1: entry 2: it is empty"),
        ("1,1,0,\n0,1,1,\n1,0,1,0\n", "line 3: 4 entries"),
        ("1 1.00000000000000000001\n", "is not 0 or 1"),
        ("01 01\n", "'01' is not 0 or 1"),
        ("Hx\n1 1\nHz\n1 1\n", "line 3: entry 1: 'Hz' is not 0 or 1"),
        ("[[1 1 ... 0 0]]", "entries left out"),
        ("[[1, 1],\n [1, 1]", "line 2: a bracket is never closed"),
        ("[[1, 1]]\n[[1, 1]]", "line 2: a second matrix"),
        ("[1 1\n 1 1]", "cannot tell whether the row ends here"),
        (PLAIN.encode("utf-16")[:-1], "cut off or damaged"),
        (gzip.compress(PLAIN.encode(), mtime=0)[:-5], "cut off or damaged"),
        (b"\x89PNG\0\0", "binary data"),
        (BANNER, "but found the end of the file"),
        (BANNER + "1 2 2\n1 1 1\n", "ends after 1 of 2 entries"),
        (BANNER + "1 2 1\n1 1 1\n1 2 1\n", "line 4: more than the 1 entry declared"),
        (BANNER + "1 2 2\n1 1 1\n1 2\n", "line 4: 2 numbers, but each entry of this file has 3"),
        (BANNER + "1 2 1\n0 1 1\n", "line 3: there is no row 0"),
        (BANNER + "1 2 1\n1 1 1.5\n", "line 3: entry 3: '1.5' is not a whole number"),
        (BANNER + "1 2 1\n1 1 2\n", "line 3: the entry 2 is not 0 or 1"),
        (BANNER + "1 2 2\n1 1 1\n1 1 1\n", "line 4: repeats the entry of line 3"),
        (BANNER + "1 1000000000000 0\n", "1,000,000,000,000 columns; the limit is"),
        (BANNER.replace("integer", "boolean") + "1 2 0\n", "line 1: expected the banner"),
    ],
)
def test_bad_text_is_refused_with_its_line_and_cause(folder, content, message):
    with pytest.raises(InputError, match=rf"^h\[1\].txt.*{message}"):
        read(folder, content)


WRITERS = {
    "savetxt": np.savetxt,
    "csv": lambda path, h: np.savetxt(path, h, fmt="%d", delimiter=",", header="checks"),
    "dense": scipy.io.mmwrite,
    "integer": lambda path, h: scipy.io.mmwrite(path, coo_array(h.astype(np.uint8))),
    "real": lambda path, h: scipy.io.mmwrite(path, coo_array(h.astype(float)), comment="a\nb"),
    "pattern": lambda path, h: scipy.io.mmwrite(path, coo_array(h), field="pattern"),
}


@given(code=css_codes().filter(lambda code: code.hx.shape[0] and code.hz.shape[0]))
def test_what_numpy_and_scipy_write_is_read_back(tmp_path, code):
    # Drawing a code costs more than reading it, so all the writers share each one.
    for name, write in WRITERS.items():
        x_path = tmp_path / f"{name}_x.mtx"
        z_path = tmp_path / f"{name}_z.mtx"
        write(x_path, code.hx.toarray())
        write(z_path, code.hz.toarray())
        assert load_code(x_path, z_path) == code, name


@pytest.mark.parametrize("form", [np.array, coo_array])
def test_a_symmetric_matrix_market_file_is_mirrored(folder, form):
    h = [[1, 1, 0, 0], [1, 1, 0, 0], [0, 0, 1, 1], [0, 0, 1, 1]]
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, form(np.array(h)), symmetry="symmetric")
    assert read(folder, stream.getvalue()) == h


def test_matrix_market_may_hold_comments_blank_lines_and_stored_zeros(folder):
    assert read(folder, BANNER + "%% note\n\n1 3 3\n1 3 1\n1 2 0\n1 1 1\n\n") == [[1, 0, 1]]


def test_the_format_settles_whether_the_first_column_is_an_index(folder):
    (folder / "h").write_text("a,b,c\n0,1,1,0\n")
    assert load_code("h", "h", format="text-index").hx.toarray().tolist() == [[1, 1, 0]]
    assert load_code("h", "h", format="text-no-index").hx.toarray().tolist() == [[0, 1, 1, 0]]
