"""Whatever happens to a file, a reader returns a code or raises our own error, in one line."""

import json
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from snfcss import InputError, extend, load_code, save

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
    "side.txt": lambda path: path.write_text(repr(H)),
}
SCRAPS = st.binary(max_size=3) | st.text('0129-.e,;[]{}"%# \t\n', max_size=4).map(str.encode)


def load(path):
    return load_code(path, path) if path.stem == "side" else load_code(path)


@pytest.mark.parametrize("name", WRITERS)
@given(edits=st.lists(st.tuples(st.integers(0, 999), st.integers(0, 4), SCRAPS), max_size=3))
def test_a_damaged_file_raises_only_our_error(tmp_path, name, edits):
    WRITERS[name](path := tmp_path / name)
    data = bytearray(intact := path.read_bytes())
    for place, length, scrap in edits:
        start = place * len(data) // 1000
        data[start : start + length] = scrap
    path.write_bytes(data)
    try:
        outcome = load(path)
    except InputError as error:
        outcome = str(error)
    if data == intact:
        assert outcome == CODE
    elif isinstance(outcome, str):
        assert name in outcome
        assert outcome.isprintable()


@pytest.mark.parametrize("name", [name for name in WRITERS if name != "side.csv"])
def test_every_cut_of_a_file_that_marks_its_end_is_refused(folder, name):
    WRITERS[name](path := Path(name))
    data = path.read_bytes()
    for length in range(len(data.rstrip(b"\n)"))):
        path.write_bytes(data[:length])
        with pytest.raises(InputError):
            load(path)
