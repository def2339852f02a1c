"""Whatever a format can hold comes back from it."""

import re

import numpy as np
import pytest
import scipy.io
from hypothesis import given, note
from hypothesis import strategies as st
from scipy import sparse

from snfcss import CSSCode, InputError, extend, families, load_code, load_extension, save
from snfcss.formats import numpy_matrices, table
from snfcss.testing import css_codes, extensions
from tests.design.codes import fewer_examples
from tests.formats import forms
from tests.oracles import flint_matrices, is_orthogonal
from tests.strategies import unpaired_extension

BINARY_FORMATS = [name for name, format in table.WRITABLE_FORMATS.items() if format.write_code]
BINARY_FORMATS.remove("leaderboard")  # It needs authors; see tests/cli/test_submission.py.
EXTENSION_FORMATS = ["mtx", "mtxe", "alist-exponent", "alist-exponent+1", "gd-css"]
DEGREES = st.sampled_from([1, 2, 3, 6, 7, 8, 10, 17, 64, 100])
NARROW_EXTENSIONS = extensions(css_codes(overlaps="narrow"), DEGREES)


def cannot_hold(format, code):
    """Pauli strings lose an empty check, and text cannot show a matrix with no rows."""
    hx = code.hx.toarray()
    hz = code.hz.toarray()
    if format == "pauli":
        checks = np.vstack([hx, hz])
        return len(checks) == 0 or not checks.any(axis=1).all()
    return format in ("text", "csv") and 0 in (len(hx), len(hz))


def assert_comes_back(code, path, format):
    """With the name of its format, and without it unless an alist could be read both ways."""
    save(code, path, format=format)
    assert load_code(path, format="alist-columns" if format == "alist" else format) == code
    try:
        recognised = load_code(path)
    except InputError as error:
        recognised = code if "both readings" in str(error) else error
    assert recognised == code


# Drawing an example costs more than saving it, so each one goes through every format.
@given(code=css_codes())
@fewer_examples(30)
def test_a_binary_code_comes_back_or_is_refused(tmp_path, code):
    for format in BINARY_FORMATS:
        note(f"format: {format}")
        if cannot_hold(format, code):
            with pytest.raises(InputError, match="choose another format"):
                save(code, tmp_path / format, format=format)
        else:
            assert_comes_back(code, tmp_path / format, format)


@given(extension=NARROW_EXTENSIONS)
@fewer_examples(25)
def test_an_extension_comes_back(tmp_path, extension):
    for format in EXTENSION_FORMATS:
        note(f"format: {format}")
        save(extension, tmp_path / format, format=format)
        loaded = load_extension(tmp_path / format, format=format if "alist" in format else None)
        assert loaded.with_polynomial(extension.field.polynomial) == extension


@pytest.mark.parametrize("format", EXTENSION_FORMATS)
@pytest.mark.parametrize("polynomial", [0x43, 0x5B, 0x61])
def test_a_change_of_polynomial_keeps_an_overlap_that_does_not_cancel_in_pairs(
    folder, format, polynomial
):
    extension = unpaired_extension(polynomial)
    save(extension, "e", format=format)
    loaded = load_extension("e", format=format)
    assert loaded.field.polynomial == (0x43 if format == "gd-css" else 0x5B)
    assert is_orthogonal(*flint_matrices(loaded))
    assert loaded.with_polynomial(polynomial) == extension


@given(extension=NARROW_EXTENSIONS)
def test_a_table_holds_each_exponent_plus_one(tmp_path, extension):
    support = sparse.vstack([extension.code.hx, extension.code.hz]).toarray()
    for name, row_pattern in (("e.hex", r"(?m)^[0-9A-F ]+$"), ("e.tex", r"(?m)^\\mathtt.*")):
        note(f"file: {name}")
        save(extension, tmp_path / name)
        lines = re.findall(row_pattern, (tmp_path / name).read_text())
        rows = [[int(cell, 16) for cell in re.findall("[0-9A-F]+", line)] for line in lines]
        cells = np.array(rows, dtype=object)
        assert (cells != 0).tolist() == (support != 0).tolist()
        assert (cells[cells != 0] - 1).tolist() == extension.exponents.tolist()


@given(size=st.integers(1, 30), rows=st.integers(1, 3), data=st.data())
def test_kasais_parameters_give_their_code(tmp_path, size, rows, data):
    shifts = data.draw(st.lists(st.integers(0, size - 1), min_size=1, max_size=4))
    ones = [1] * len(shifts)
    coefficients = [ones, shifts, ones, data.draw(st.permutations(shifts))]
    lines = [[size, rows, 2 * len(shifts), "# P J L"], [2**64 - 1], *coefficients]
    (tmp_path / "p").write_text(forms.lines(lines))
    assert load_code(tmp_path / "p") == families.affine_permutation(size, rows, *coefficients)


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
    monkeypatch.setattr(numpy_matrices, "_MAX_DENSE_ENTRIES", 20)
    code = load_code("steane")
    save(code, "h.npz")
    assert "HX_indptr" in np.load("h.npz")
    assert load_code("h.npz") == code


def code_from_bytes_with_overlap(width):
    """Counted in the dtype of the input, an overlap past 255 would wrap around."""
    row = np.ones(width, dtype=np.uint8)
    return CSSCode(row, np.array([row, row], dtype=bool))


@pytest.mark.parametrize("format", BINARY_FORMATS)
@pytest.mark.parametrize("width", [256, 258])
def test_an_overlap_past_255_in_one_row_of_bytes_comes_back(folder, format, width):
    code = code_from_bytes_with_overlap(width)
    save(code, "h", format=format)
    assert load_code("h") == code


@pytest.mark.parametrize("width", [256, 258])
def test_an_overlap_past_255_in_one_row_of_bytes_can_be_extended(width):
    code = code_from_bytes_with_overlap(width)
    assert extend(code, np.uint8(8), seed=0).field.order == 256
