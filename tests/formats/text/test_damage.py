"""Whatever happens to a file, a reader returns a code or raises our own error, in one line."""

import json
from functools import partial
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from snfcss import InputError, extend, families, load_code, load_extension, save

CODE = load_code("steane")
H = CODE.hx.toarray()
SUPPORTS = [np.flatnonzero(row).tolist() for row in H]
WRITERS = {
    "code.json": lambda path: path.write_text(
        json.dumps({"n": 7, "checks": {"X": SUPPORTS, "Z": SUPPORTS}})
    ),
    "code.npz": lambda path: np.savez(path, hx=H.astype(np.uint8), hz=H.astype(np.uint8)),
    "extension.json": lambda path: save(extend(CODE, 3, seed=0), path),
    "extension.npz": lambda path: save(extend(CODE, 3, seed=0), path),
    "side.mtx": lambda path: scipy.io.mmwrite(path, CODE.hx),
    "side.npy": lambda path: np.save(path, H.astype(np.uint8)),
    "side.npz": lambda path: sparse.save_npz(path, CODE.hx),
    "side.csv": lambda path: np.savetxt(path, H, fmt="%d", delimiter=","),
    "code.pauli": lambda path: save(CODE, path),
    "code.kasai": lambda path: path.write_text("7 2 6\n99\n1 1 1\n1 2 4\n1 1 1\n3 6 5\n"),
    "side.alist": lambda path: save(CODE, path, path.with_name("other.alist"), format="alist-rows"),
    "side.txt": lambda path: path.write_text(repr(H)),
}
APM = families.affine_permutation(7, 2, [1, 1, 1], [1, 2, 4], [1, 1, 1], [3, 6, 5])
EXTENSION = extend(CODE, 4, seed=0)
# Each file of a set in turn: the format, the name of the set, and the file.
MEMBERS = [
    ("mtxe", "e.mtx", "e_X.mtx"),
    ("alist-exponent", "e.alist", "e_Z.alist"),
    ("alist-exponent+1", "e.alist", "e_X.alist"),
    *(("gd-css", "e_Gamma", f"e_Delta{ending}") for ending in ("", "_size", "_row", "_value")),
]
SCRAPS = (
    st.binary(max_size=3)
    | st.text('0129-.e,;[]{}"%# \t\nXYZ_^', max_size=4).map(str.encode)
    | st.sampled_from([b"9" * 19, b"9" * 25, b"9" * 5000, b"-1", b"1e99"])
)
# An edit says how far into the file it is, how many bytes it removes, and what it puts there.
EDITS = st.lists(st.tuples(st.integers(0, 999), st.integers(0, 4), SCRAPS), max_size=3)


def load(path):
    return load_code(path, path) if path.stem == "side" else load_code(path)


def check_damage(path, edits, read, expected, name):
    """Edit a file and read it. An error must be one printable line that holds `name`."""
    intact = path.read_bytes()
    data = bytearray(intact)
    for thousandths, length, scrap in edits:
        start = thousandths * len(data) // 1000
        data[start : start + length] = scrap
    path.write_bytes(data)
    try:
        outcome = read()
    except InputError as error:
        outcome = str(error)
    finally:
        path.write_bytes(intact)
    if data == intact:
        assert outcome == expected
    elif isinstance(outcome, str):
        assert name in outcome
        assert outcome.isprintable()


@pytest.mark.parametrize("name", WRITERS)
@given(edits=EDITS)
def test_a_damaged_file_raises_only_our_error(tmp_path, name, edits):
    path = tmp_path / name
    if not path.exists():
        WRITERS[name](path)
    expected = APM if "kasai" in name else CODE
    check_damage(path, edits, lambda: load(path), expected, name)


@pytest.mark.parametrize(("format", "name", "member"), MEMBERS)
@given(edits=EDITS)
def test_a_damaged_set_raises_only_our_error(tmp_path, format, name, member, edits):
    if not (tmp_path / member).exists():
        save(EXTENSION, tmp_path / name, format=format)
    read = partial(load_extension, tmp_path / name, format=format)
    check_damage(tmp_path / member, edits, read, EXTENSION, "e_")


@pytest.mark.parametrize("name", sorted(set(WRITERS) - {"side.csv", "code.pauli"}))
def test_every_cut_of_a_file_that_marks_its_end_is_refused(folder, name):
    path = Path(name)
    WRITERS[name](path)
    data = path.read_bytes()
    for length in range(len(data.rstrip(b"\n)"))):
        path.write_bytes(data[:length])
        with pytest.raises(InputError):
            load(path)


@pytest.mark.parametrize(("format", "name", "member"), MEMBERS)
def test_every_cut_of_a_file_in_a_set_is_refused(folder, format, name, member):
    save(EXTENSION, name, format=format)
    data = Path(member).read_bytes()
    for length in range(len(data.rstrip())):
        Path(member).write_bytes(data[:length])
        with pytest.raises(InputError):
            load_extension(name, format=format)
