"""Binary matrices in NumPy files: `np.save`, `np.savez` and `scipy.sparse.save_npz`."""

from typing import Any

import numpy as np
from scipy import sparse

from snfcss import _limits
from snfcss._arguments import shown
from snfcss._types import Array, Sparse
from snfcss.algebra.matrices import array_or_sparse
from snfcss.codes.binary import binary_matrix, dense, stores_only_bits
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError
from snfcss.formats.numpy_archive import Archive, captured

_LARGEST_DENSE = 50_000_000
_COMPRESSED = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}


def read(archive: Archive) -> CSSCode | Sparse | Array:
    """Return the code if the file holds both matrices, and else its one matrix."""
    if "data" in archive.names and "shape" in archive.names:
        return _sparse(archive, "")
    hx, hz = _side(archive, "hx"), _side(archive, "hz")
    if hx is not None and hz is not None:
        return CSSCode(hx, hz)
    if (only := hz if hx is None else hx) is not None:
        return only
    if len(archive.names) == 1:
        return _checked(archive[archive.names[0]], "the matrix")
    raise InputError(
        f"cannot tell H_X and H_Z among the arrays {shown(archive.names)}; "
        "name them, as in np.savez(file, hx=..., hz=...)"
    )


def write_both(code: CSSCode) -> list[bytes]:
    """Return one archive: with dense `hx` and `hz`, or with CSR pieces if those would be large."""
    sides = {"hx": code.hx, "hz": code.hz}
    arrays: dict[str, Any] = {}
    is_small = code.n * max(h.shape[0] for h in sides.values()) <= _LARGEST_DENSE
    for key, h in sides.items():
        if is_small:
            arrays[key] = h.astype(np.uint8).toarray()
        else:
            pieces = {"data": h.data.astype(np.uint8), "indices": h.indices, "indptr": h.indptr}
            for name, piece in (pieces | {"shape": np.array(h.shape)}).items():
                arrays[f"{key.upper()}_{name}"] = piece
    return [captured(np.savez_compressed, **arrays)]


def write_dense(matrix: Sparse) -> bytes:
    """Return a .npy file."""
    return captured(np.save, dense(matrix, matrix.data.astype(np.uint8), "a dense array"))


def write_sparse(matrix: Sparse) -> bytes:
    """Return a file for `scipy.sparse.load_npz`, of the older class, on which `ldpc` insists."""
    return captured(sparse.save_npz, sparse.csr_matrix(matrix, dtype=np.uint8))


def _checked(matrix: Any, name: str) -> Sparse | Array:
    """Name any bad entry. A good matrix is not yet converted, as its code may pass a limit."""
    held: Sparse | Array = array_or_sparse(matrix, name)
    return held if stores_only_bits(held) else binary_matrix(held, name)


def _side(archive: Archive, key: str) -> Sparse | Array | None:
    """Find a matrix under any spelling of its key, whole or in pieces."""
    found = [n for n in archive.names if n.lower().replace("_", "") in (key, f"{key}indptr")]
    if len(found) > 1:
        raise InputError(f"both {shown(found[0])} and {shown(found[1])} are given; keep one")
    if not found:
        return None
    if found[0].endswith("indptr"):
        return _sparse(archive, found[0].removesuffix("indptr"))
    return _checked(archive[found[0]], found[0])


def _sparse(archive: Archive, prefix: str) -> Sparse | Array:
    name = prefix.rstrip("_") or "the matrix"
    shape = tuple(archive.integers(f"{prefix}shape").tolist())
    if len(shape) != 2:
        raise InputError(f"{name} must have two dimensions, not the shape {shown(shape)}")
    _limits.ROWS.check(shape[0], name)
    _limits.COLUMNS.check(shape[1], name)
    layout = archive.scalar(f"{prefix}format") or "csr"
    try:
        matrix = _assembled(archive, prefix, layout, shape)
    except InputError:
        raise
    except (ValueError, TypeError, IndexError, ZeroDivisionError) as error:
        raise InputError(f"{name}: its {shown(layout)} pieces do not fit: {error}") from None
    return _checked(matrix, name)


def _assembled(archive: Archive, prefix: str, layout: str, shape: Any) -> Any:
    data = archive[f"{prefix}data"]
    if data.dtype.kind == "f":
        data = data.astype(np.promote_types(data.dtype, np.float32))  # SciPy has no float16.
    if layout == "coo":
        places = archive.integers(f"{prefix}row"), archive.integers(f"{prefix}col")
        return sparse.coo_array((data, places), shape=shape)
    if layout == "dia":
        return sparse.dia_array((data, archive.integers(f"{prefix}offsets")), shape=shape)
    if layout not in _COMPRESSED:
        raise InputError(f"{shown(layout)} is not one of SciPy's sparse formats")
    indices = archive.integers(f"{prefix}indices")
    archive.row_lengths(f"{prefix}indptr", indices.size)  # SciPy would drop surplus entries.
    build: Any = _COMPRESSED[layout]
    matrix = build((data, indices, archive.integers(f"{prefix}indptr")), shape=shape)
    matrix.check_format(full_check=True)
    return matrix
