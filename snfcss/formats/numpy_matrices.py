"""Binary matrices in NumPy files: `np.save`, `np.savez` and `scipy.sparse.save_npz`."""

from typing import Any

import numpy as np
from scipy import sparse

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.codes.binary import dense
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats import extension_npz
from snfcss.formats.contents import named_matrices
from snfcss.formats.contents.named_matrices import OneSide
from snfcss.formats.contents.numpy_archive import Archive, captured
from snfcss.formats.contents.saved_extension import FORMAT
from snfcss.formats.files.source import Source, error_context

_LARGEST_DENSE = 50_000_000
_COMPRESSED = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}


def read(source: Source) -> Extension | CSSCode | OneSide | Sparse | Array:
    """Return a saved extension, or a code if the file holds both matrices, or its one matrix."""
    archive = Archive(source)
    with error_context(source.name):
        if archive.scalar("format") == FORMAT:
            return extension_npz.read(archive)
        if "data" in archive.names and "shape" in archive.names:
            return named_matrices.checked(_sparse(archive, ""), "the matrix")
        # A matrix in pieces goes by the name that they begin with.
        prefixes = [name.removesuffix("indptr") for name in archive.names]
        return named_matrices.read(
            prefixes,
            lambda name: archive[name] if name in archive.names else _sparse(archive, name),
            "name them, as in np.savez(file, hx=..., hz=...)",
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


def _sparse(archive: Archive, prefix: str) -> Any:
    name = prefix.rstrip("_") or "the matrix"
    shape = tuple(archive.integers(f"{prefix}shape").tolist())
    if len(shape) != 2:
        raise InputError(
            f"{name} must have two dimensions, not the shape {quote_for_message(shape)}"
        )
    limits.ROWS.check(shape[0], name)
    limits.COLUMNS.check(shape[1], name)
    layout = archive.scalar(f"{prefix}format") or "csr"
    try:
        return _assembled(archive, prefix, layout, shape)
    except InputError:
        raise
    except (ValueError, TypeError, IndexError, ZeroDivisionError) as error:
        raise InputError(
            f"{name}: its {quote_for_message(layout)} pieces do not fit: {error}"
        ) from None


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
        raise InputError(f"{quote_for_message(layout)} is not one of SciPy's sparse formats")
    indices = archive.integers(f"{prefix}indices")
    archive.row_lengths(f"{prefix}indptr", indices.size)  # SciPy would drop surplus entries.
    build: Any = _COMPRESSED[layout]
    matrix = build((data, indices, archive.integers(f"{prefix}indptr")), shape=shape)
    matrix.check_format(full_check=True)
    return matrix
