"""Whatever a format can hold comes back from it."""

import re

import numpy as np
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from snfcss import CSSCode, InputError, extend, families, load_code, load_extension, save
from snfcss.formats import numpy_matrices, table
from snfcss.testing import css_codes, extensions
from tests.oracles import flint_matrices, is_orthogonal
from tests.strategies import unpaired

BINARY = [name for name, format in table.WRITTEN.items() if format.write_code]
VALUED = ["mtx", "mtxe", "alist-exponent", "alist-exponent+1", "gd-css"]
DEGREES = st.sampled_from([1, 2, 3, 6, 7, 8, 10, 17, 64, 100])
NARROW = extensions(css_codes(overlaps="narrow"), DEGREES)


def cannot_hold(format, code):
    sides = code.hx.toarray(), code.hz.toarray()
    if format == "pauli":
        return not any(map(len, sides)) or not all(h.any(axis=1).all() for h in sides)
    return format in ("text", "csv") and not all(map(len, sides))


@pytest.mark.parametrize("format", BINARY)
@given(code=css_codes())
def test_a_binary_code_comes_back_or_is_refused(tmp_path, format, code):
    path = tmp_path / "code"
    if cannot_hold(format, code):
        with pytest.raises(InputError, match="choose another format"):
            save(code, path, format=format)
        return
    save(code, path, format=format)
    assert load_code(path, format="alist-columns" if format == "alist" else format) == code
    try:
        recognised = load_code(path)
    except InputError as error:
        recognised = code if "both readings" in str(error) else error
    assert recognised == code


@pytest.mark.parametrize("format", VALUED)
@given(extension=NARROW)
def test_an_extension_comes_back(tmp_path, format, extension):
    save(extension, tmp_path / "e", format=format)
    loaded = load_extension(tmp_path / "e", format=format if "alist" in format else None)
    assert loaded.with_polynomial(extension.field.polynomial) == extension


@pytest.mark.parametrize("format", VALUED)
@pytest.mark.parametrize("polynomial", [0x43, 0x5B, 0x61])
def test_a_change_of_polynomial_keeps_an_overlap_that_does_not_cancel_in_pairs(
    folder, format, polynomial
):
    save(extension := unpaired(polynomial), "e", format=format)
    loaded = load_extension("e", format=format)
    assert loaded.field.polynomial == (0x43 if format == "gd-css" else 0x5B)
    assert is_orthogonal(*flint_matrices(loaded))
    assert loaded.with_polynomial(polynomial) == extension


@pytest.mark.parametrize(
    ("name", "row"), [("e.hex", r"(?m)^[0-9A-F ]+$"), ("e.tex", r"(?m)^\\mathtt.*")]
)
@given(extension=NARROW)
def test_a_table_holds_each_exponent_plus_one(tmp_path, name, row, extension):
    save(extension, tmp_path / name)
    lines = re.findall(row, (tmp_path / name).read_text())
    cells = np.array([[int(c, 16) for c in re.findall("[0-9A-F]+", r)] for r in lines], object)
    support = sparse.vstack([extension.code.hx, extension.code.hz]).toarray()
    assert (cells != 0).tolist() == (support != 0).tolist()
    assert (cells[cells != 0] - 1).tolist() == extension.exponents.tolist()


@given(size=st.integers(1, 30), rows=st.integers(1, 3), data=st.data())
def test_kasais_parameters_give_their_code(tmp_path, size, rows, data):
    b = data.draw(st.lists(st.integers(0, size - 1), min_size=1, max_size=4))
    lists = [1] * len(b), b, [1] * len(b), data.draw(st.permutations(b))
    lines = [[size, rows, 2 * len(b), "# P J L"], [2**64 - 1], *lists]
    (tmp_path / "p").write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    assert load_code(tmp_path / "p") == families.affine_permutation(size, rows, *lists)


def test_numpy_and_scipy_read_what_we_write(folder):
    code = load_code("gross")
    for name in ("h.npz", "h.npy", "h.mtx", "h.txt", "h.csv"):
        save(code, name)
    save(code, "x.npz", "z.npz")
    for matrix in (
        np.load("h.npz")["hz"],
        np.load("h_Z.npy"),
        scipy.io.mmread("h_Z.mtx").toarray(),
        np.loadtxt("h_Z.txt"),
        np.loadtxt("h_Z.csv", delimiter=","),
        sparse.load_npz("z.npz").toarray(),
    ):
        assert np.array_equal(matrix, code.hz.toarray())


def test_a_large_code_is_kept_sparse_in_npz(folder, monkeypatch):
    monkeypatch.setattr(numpy_matrices, "_LARGEST_DENSE", 20)
    save(code := load_code("steane"), "h.npz")
    assert "HX_indptr" in np.load("h.npz")
    assert load_code("h.npz") == code


@pytest.mark.parametrize("format", BINARY)
@pytest.mark.parametrize("width", [256, 258])
def test_an_overlap_past_255_in_one_row_of_bytes_comes_back(folder, format, width):
    row = np.ones(width, dtype=np.uint8)
    save(code := CSSCode(row, np.array([row, row], dtype=bool)), "h", format=format)
    assert load_code("h") == code
    assert extend(code, np.uint8(8), seed=0).field.order == 256
