"""NumPy's and SciPy's files give their matrices, and nothing in them is unpickled."""

import io
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

from snfcss import InputError, load_code

CODE = load_code("paper")
HX = CODE.hx.toarray()
HZ = CODE.hz.toarray()
PIECES = {
    f"{side}_{piece}": getattr(matrix, piece)
    for side, matrix in (("HX", CODE.hx), ("HZ", CODE.hz))
    for piece in ("data", "indices", "indptr", "shape")
}


class Trap:
    """Unpickling it creates a file, which shows that it happened."""

    def __reduce__(self):
        return Path.touch, (Path("unpickled"),)


@pytest.mark.parametrize("keys", [("hx", "hz"), ("Hx", "Hz"), ("HX", "HZ"), ("H_X", "H_Z")])
def test_both_matrices_are_found_by_key_and_other_arrays_stay_closed(folder, keys):
    np.savez("code.npz", **{keys[1]: HZ.astype(bool), keys[0]: HX.astype(float)}, notes=Trap())
    assert load_code("code.npz") == CODE
    assert not Path("unpickled").exists()


def test_csr_pieces_are_put_together(folder):
    np.savez_compressed("code.npz", **PIECES)
    assert load_code("code.npz") == CODE


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_a_side_may_come_from_save_npz_or_np_save(folder, layout):
    sparse.save_npz("x.npz", CODE.hx.asformat(layout))
    np.save("z.npy", np.asfortranarray(HZ.astype(">u2")))
    assert load_code("x.npz", "z.npy") == CODE


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        ({"hx": Trap(), "hz": HZ}, "'hx' is a pickle.*save_npz"),
        ({"hx": CODE.hx, "hz": CODE.hz}, "'hx' is a pickle"),
        ({"a": HX, "b": HZ}, "cannot tell H_X and H_Z"),
        ({"hx": HX, "HX": HX, "hz": HZ}, "both 'hx' and 'HX'"),
        ({"hx": HX}, "holds one matrix"),
        ({"hx": 2 * HX, "hz": HZ}, "hx, row 0, column 0: 2 is not 0 or 1"),
        (PIECES | {"HX_indices": CODE.hx.indices + 13}, "pieces do not fit"),
        (PIECES | {"HX_indices": CODE.hx.indices + 0.5}, "flat list of 64-bit integers"),
        (PIECES | {"HX_indptr": CODE.hx.indptr[::-1]}, "must rise from 0 to 20"),
        (PIECES | {"HZ_shape": (6, 10**12)}, "the limit is"),
    ],
)
def test_a_bad_archive_is_refused_and_never_unpickled(folder, arrays, message):
    np.savez("code.npz", **arrays)
    with pytest.raises(InputError, match=f"^code.npz: .*{message}"):
        load_code("code.npz")
    assert not Path("unpickled").exists()


def test_a_header_that_claims_a_terabyte_is_not_believed(folder):
    stream = io.BytesIO()
    header = {"descr": "|u1", "fortran_order": False, "shape": (10**6, 10**6)}
    np.lib.format.write_array_header_1_0(stream, header)
    Path("x.npy").write_bytes(stream.getvalue())
    with pytest.raises(InputError, match="does not have the size it declares"):
        load_code("x.npy", "x.npy")
