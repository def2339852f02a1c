"""The binary CSS code, and the functions through which the rest of the package works with one."""

from functools import cached_property
from typing import Any

from snfcss._util.caches import is_cached, state_without_caches
from snfcss._util.display import MOST_ENTRIES_SOLVED_FOR_DISPLAY, Displayable
from snfcss._util.frozen import Frozen, read_only_sparse, set_attributes
from snfcss._util.sizes import parameters_text
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.algebra.integer_input import MatrixLike, as_array_or_sparse
from snfcss.codes.binary import binary_matrix, matrix_from_pattern, stores_only_bits
from snfcss.codes.orthogonality import check_even_overlaps
from snfcss.codes.summaries import matrix_text
from snfcss.codes.tanner import TannerGraph, check_overlap_limit
from snfcss.errors import InputError
from snfcss.field.arithmetic import arithmetic
from snfcss.field.field import default_field
from snfcss.field.rank import rank
from snfcss.field.sizes import BINARY

# With more stored entries than this, a copy of the input costs enough to look for a refusal first.
_ENTRIES_COSTLY_TO_COPY = 5_000_000


class CSSCode(Frozen, Displayable):
    """A binary CSS code: two check matrices with H_X·H_Zᵀ = 0 over GF(2).

    Each row is a check, and each column a qubit. The product is zero when every X check shares an
    even number of columns with every Z check, which the constructor verifies. Checks may be
    dependent, repeated or empty. Kasai (arXiv:2510.25583) calls the two matrices H_C and H_D.

    A code is immutable, hashable and picklable. Two codes are equal when their matrices are, row
    for row, whatever their names. To get a code from a file or by its name, use `load_code`. To
    construct one from parameters, see `snfcss.families`.

    Args:
        hx: H_X, as nested lists, a NumPy array or a SciPy sparse matrix, of any dtype that holds
            only 0 and 1. It is copied. `[]` is a side with no checks.
        hz: H_Z likewise, with as many columns.
        name: A label for displays and saved files.

    Attributes:
        name: The label, or None.
        hx: H_X, as a read-only CSR array.
        hz: H_Z, as a read-only CSR array.
        n: The number of qubits.
        k: The number of logical qubits.

    Raises:
        InputError: If an entry is not 0 or 1, the matrices differ in width or have no columns, two
            checks share an odd number of columns, or the name is not text.
        LimitError: If there are too many rows, columns, nonzeros or shared columns.

    Examples:
        >>> import snfcss
        >>> code = snfcss.CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 0, 1, 1]])
        >>> code.n, code.k
        (4, 1)
        >>> code.hz.toarray().tolist()
        [[1, 1, 0, 0], [0, 0, 1, 1]]
    """

    name: str | None
    _hx: Sparse
    _hz: Sparse

    def __init__(self, hx: MatrixLike, hz: MatrixLike, *, name: str | None = None) -> None:
        if not isinstance(name, str | None):
            raise InputError(f"name must be text, not {quote_for_message(name)}")
        hx, hz = _canonical_copies(hx, hz)
        hx, hz = _with_common_width(hx, hz)
        check_even_overlaps(hx, hz)
        set_attributes(self, _hx=hx, _hz=hz, name=name)

    @property
    def hx(self) -> Sparse:
        """H_X, with a row for each X check, as a read-only `scipy.sparse.csr_array` of int64.

        For a tool that needs the older class, pass `scipy.sparse.csr_matrix(code.hx, copy=True)`.
        """
        return read_only_sparse(self._hx)

    @property
    def hz(self) -> Sparse:
        """H_Z, with a row for each Z check, as a read-only `scipy.sparse.csr_array` of int64."""
        return read_only_sparse(self._hz)

    @property
    def n(self) -> int:
        """The number of qubits, which is the number of columns of each matrix."""
        return self._hx.shape[1]

    @cached_property
    def k(self) -> int:
        """The number of logical qubits: n − rank H_X − rank H_Z over GF(2).

        It is computed at the first use, and kept.
        """
        return self.n - _binary_rank(self._hx) - _binary_rank(self._hz)

    @cached_property
    def _tanner_graph(self) -> TannerGraph:
        return TannerGraph(self._hx, self._hz)

    __getstate__ = state_without_caches

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, CSSCode):
            return NotImplemented
        return self is other or self._comparison_key() == other._comparison_key()

    def __hash__(self) -> int:
        return hash(self._comparison_key())

    def __repr__(self) -> str:
        name = "" if self.name is None else f" {self.name!r}"
        x_checks = self._hx.shape[0]
        z_checks = self._hz.shape[0]
        return f"<CSSCode{name}: {self.n} qubits, {x_checks} X checks, {z_checks} Z checks>"

    def _facts(self) -> tuple[str, dict[str, str]]:
        heading = f"CSS code {code_label(self)}"
        facts = {
            "H_X": matrix_text(self._hx, self._hx.data),
            "H_Z": matrix_text(self._hz, self._hz.data),
        }
        return heading, facts

    def _comparison_key(self) -> tuple[object, ...]:
        """The matrices are canonical, so they are equal exactly when their patterns' bytes are."""
        return (
            self.n,
            self._hx.indptr.tobytes(),
            self._hx.indices.tobytes(),
            self._hz.indptr.tobytes(),
            self._hz.indices.tobytes(),
        )


def unchecked_code(hx: Sparse, hz: Sparse) -> CSSCode:
    """Wrap canonical matrices that are known to be orthogonal, without copying them."""
    code = CSSCode.__new__(CSSCode)
    set_attributes(code, _hx=hx, _hz=hz, name=None)
    return code


def tanner_graph(code: CSSCode) -> TannerGraph:
    """Return the code's Tanner graph, which is built once and kept with the code."""
    return code._tanner_graph  # noqa: SLF001


def split_by_matrix(code: CSSCode, per_variable: Array) -> tuple[Array, Array]:
    """Split one value for each variable into those of H_X and those of H_Z."""
    x_variable_count = code.hx.nnz
    return per_variable[:x_variable_count], per_variable[x_variable_count:]


def entry_count(code: CSSCode) -> int:
    """Return the number of nonzeros, or n if that is larger: a measure of work."""
    return max(code.n, code.hx.nnz + code.hz.nnz)


def code_label(code: CSSCode) -> str:
    """Return [[n,k]] and the name. k is ? if it would take long, and has not been asked for."""
    is_k_quick = is_cached(code, "k") or entry_count(code) <= MOST_ENTRIES_SOLVED_FOR_DISPLAY
    parameters = parameters_text(code.n, code.k if is_k_quick else None)
    if code.name is None:
        return parameters
    return f"{parameters} {quote_for_message(code.name)}"


def require_code(code: object) -> CSSCode:
    """Return `code` if it is one, and else say how to make one."""
    if not isinstance(code, CSSCode):
        raise InputError(
            f"code must be a CSSCode, not {quote_for_message(code)}; "
            "make one with snfcss.CSSCode(hx, hz), snfcss.load_code or snfcss.from_qldpc"
        )
    return code


def _canonical_copies(hx: MatrixLike, hz: MatrixLike) -> tuple[Sparse, Sparse]:
    hx = as_array_or_sparse(hx, "H_X")
    hz = as_array_or_sparse(hz, "H_Z")
    _check_overlap_limit_before_copying(hx, hz)
    return binary_matrix(hx, "H_X"), binary_matrix(hz, "H_Z")


def _check_overlap_limit_before_copying(hx: Any, hz: Any) -> None:
    """Refuse large matrices with too many overlaps, before a copy can run out of memory.

    Matrices with another fault are let through, so that the error names that fault.
    """
    if hx.shape[1] != hz.shape[1] or hx.size + hz.size <= _ENTRIES_COSTLY_TO_COPY:
        return
    if stores_only_bits(hx) and stores_only_bits(hz):
        check_overlap_limit(hx, hz)


def _with_common_width(hx: Sparse, hz: Sparse) -> tuple[Sparse, Sparse]:
    """Give a side that was `[]` the width of the other. Then both must have n ≥ 1 columns."""
    n = max(hx.shape[1], hz.shape[1])
    if hx.shape == (0, 0):
        hx = matrix_from_pattern(hx.indptr, hx.indices, n)
    if hz.shape == (0, 0):
        hz = matrix_from_pattern(hz.indptr, hz.indices, n)
    if hx.shape[1] != hz.shape[1]:
        raise InputError(
            f"H_X has {count_with_noun(hx.shape[1], 'column')}, but H_Z has {hz.shape[1]}; "
            "both need one column for each qubit"
        )
    if n == 0:
        raise InputError("H_X and H_Z have no columns; a code needs at least one qubit")
    return hx, hz


def _binary_rank(matrix: Sparse) -> int:
    gf2 = arithmetic(default_field(BINARY))
    return rank(matrix, gf2.one.repeat(matrix.nnz), gf2)
