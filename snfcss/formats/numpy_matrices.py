"""Binary matrices in NumPy files: `np.save`, `np.savez` and `scipy.sparse.save_npz`.

A sparse matrix is stored in pieces: the arrays `data`, `shape`, and `indices` and `indptr` or the
like. Where a file has two such matrices, the names of the pieces have a prefix, as `HX_data` has.
"""

from typing import Any

import numpy as np
from scipy import sparse

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.codes.binary import dense_matrix
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats import extension_npz
from snfcss.formats.contents import named_matrices, saved_extension
from snfcss.formats.contents.named_matrices import OneSide
from snfcss.formats.contents.numpy_archive import NumpyArchive
from snfcss.formats.files.in_memory import bytes_written_by
from snfcss.formats.files.source import Source, error_context

_HOW_TO_SAVE = "name them, as in np.savez(file, hx=..., hz=...)"
_MAX_DENSE_ENTRIES = 50_000_000
"""Dense arrays are easier to use, so a matrix is written as one while it takes up to 50 MB."""
_LAYOUTS_WITH_INDPTR = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}


def read(source: Source) -> Extension | CSSCode | OneSide | Sparse | Array:
    """Return a saved extension, or a code if the file holds both matrices, or its one matrix."""
    archive = NumpyArchive(source)

    def read_matrix(name: str) -> Any:
        return archive[name] if name in archive.names else _read_sparse(archive, prefix=name)

    with error_context(source.name):
        if archive.scalar("format") == saved_extension.FORMAT:
            return extension_npz.read(archive)
        is_from_save_npz = "data" in archive.names and "shape" in archive.names
        if is_from_save_npz:
            return named_matrices.check_bits(_read_sparse(archive, prefix=""), "the matrix")
        # A matrix in pieces goes by their prefix.
        matrix_names = [name.removesuffix("indptr") for name in archive.names]
        return named_matrices.read(matrix_names, read_matrix, _HOW_TO_SAVE)


def write_code(code: CSSCode) -> list[bytes]:
    """Return one archive: with dense `hx` and `hz`, or with CSR pieces if those would be large."""
    height = max(code.hx.shape[0], code.hz.shape[0])
    arrays: dict[str, Any] = {}
    for name, matrix in (("hx", code.hx), ("hz", code.hz)):
        if height * code.n <= _MAX_DENSE_ENTRIES:
            arrays[name] = matrix.astype(np.uint8).toarray()
        else:
            prefix = f"{name.upper()}_"
            arrays[f"{prefix}data"] = matrix.data.astype(np.uint8)
            arrays[f"{prefix}indices"] = matrix.indices
            arrays[f"{prefix}indptr"] = matrix.indptr
            arrays[f"{prefix}shape"] = np.array(matrix.shape)
    return [bytes_written_by(np.savez_compressed, **arrays)]


def write_dense(matrix: Sparse) -> bytes:
    """Return a .npy file."""
    array = dense_matrix(matrix, matrix.data.astype(np.uint8), "a dense array")
    return bytes_written_by(np.save, array)


def write_sparse(matrix: Sparse) -> bytes:
    """Return a file for `scipy.sparse.load_npz`, of the older class, on which `ldpc` insists."""
    return bytes_written_by(sparse.save_npz, sparse.csr_matrix(matrix, dtype=np.uint8))


def _read_sparse(archive: NumpyArchive, prefix: str) -> Any:
    """Return the sparse matrix whose pieces have this prefix, or say why they form none."""
    name = prefix.rstrip("_") or "the matrix"
    shape = tuple(archive.integers(f"{prefix}shape").tolist())
    if len(shape) != 2:
        raise InputError(
            f"{name} must have two dimensions, not the shape {quote_for_message(shape)}"
        )
    height, width = shape
    limits.ROWS.check(height, name)
    limits.COLUMNS.check(width, name)
    layout = archive.scalar(f"{prefix}format") or "csr"
    try:
        return _assemble_pieces(archive, prefix, layout, shape)
    except InputError:  # It is a ValueError too, but has a better message already.
        raise
    except (ValueError, TypeError, IndexError, ZeroDivisionError) as error:
        raise InputError(
            f"{name}: its {quote_for_message(layout)} pieces do not fit: {error}"
        ) from None


def _assemble_pieces(archive: NumpyArchive, prefix: str, layout: str, shape: Any) -> Any:
    """Have SciPy build a matrix in one of its layouts, and let its errors through."""
    data = archive[f"{prefix}data"]
    if data.dtype.kind == "f":
        data = data.astype(np.promote_types(data.dtype, np.float32))  # SciPy has no float16.
    if layout == "coo":
        rows = archive.integers(f"{prefix}row")
        columns = archive.integers(f"{prefix}col")
        return sparse.coo_array((data, (rows, columns)), shape=shape)
    if layout == "dia":
        offsets = archive.integers(f"{prefix}offsets")
        return sparse.dia_array((data, offsets), shape=shape)
    if layout not in _LAYOUTS_WITH_INDPTR:
        raise InputError(f"{quote_for_message(layout)} is not one of SciPy's sparse formats")
    indices = archive.integers(f"{prefix}indices")
    # This checks that indptr ends at the last entry. SciPy would drop any beyond its end.
    archive.row_lengths(f"{prefix}indptr", indices.size)
    indptr = archive.integers(f"{prefix}indptr")
    sparse_class: Any = _LAYOUTS_WITH_INDPTR[layout]
    matrix = sparse_class((data, indices, indptr), shape=shape)
    matrix.check_format(full_check=True)
    return matrix
