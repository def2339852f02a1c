"""A binary CSS code."""

from functools import cached_property
from typing import Any

import numpy as np

from snfcss._util.caches import is_cached, state_without_caches
from snfcss._util.display import QUICK_ENTRIES, Displayed
from snfcss._util.frozen import Frozen, read_only_sparse, set_attributes
from snfcss._util.sizes import parameters_text
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.algebra.integer_input import array_or_sparse
from snfcss.algebra.sparse import row_of_entries
from snfcss.codes.binary import binary_matrix, from_pattern, stores_only_bits
from snfcss.codes.summaries import matrix_text
from snfcss.codes.tanner import TannerGraph, check_overlap_limit
from snfcss.errors import InputError
from snfcss.field.arithmetic import arithmetic
from snfcss.field.polynomials import default_polynomial
from snfcss.field.rank import rank

_LARGE_INPUT = 5_000_000


class CSSCode(Frozen, Displayed):
    """A pair of binary matrices with H_X·H_Zᵀ = 0 over GF(2).

    They may be nested lists, NumPy arrays or SciPy sparse matrices, of any dtype that holds only
    0 and 1. `[]` is a side with no checks. Codes are equal when their matrices are.

    >>> code = CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 0, 1, 1]])
    >>> code.n, code.k
    (4, 1)
    """

    name: str | None
    _hx: Sparse
    _hz: Sparse

    def __init__(self, hx: Any, hz: Any, *, name: str | None = None) -> None:
        if not isinstance(name, str | None):
            raise InputError(f"name must be text, not {quote_for_message(name)}")
        hx, hz = array_or_sparse(hx, "H_X"), array_or_sparse(hz, "H_Z")
        _refuse_before_copying(hx, hz)
        hx, hz = binary_matrix(hx, "H_X"), binary_matrix(hz, "H_Z")
        n = max(hx.shape[1], hz.shape[1])
        hx, hz = (
            from_pattern(h.indptr, h.indices, n) if h.shape == (0, 0) else h for h in (hx, hz)
        )
        if hx.shape[1] != hz.shape[1]:
            raise InputError(
                f"H_X has {count_with_noun(hx.shape[1], 'column')}, but H_Z has {hz.shape[1]}; "
                "both need one column for each qubit"
            )
        if n == 0:
            raise InputError("H_X and H_Z have no columns; a code needs at least one qubit")
        _check_even_overlaps(hx, hz)
        set_attributes(self, _hx=hx, _hz=hz, name=name)

    @property
    def hx(self) -> Sparse:
        """H_X, as a read-only CSR array."""
        return read_only_sparse(self._hx)

    @property
    def hz(self) -> Sparse:
        """H_Z, as a read-only CSR array."""
        return read_only_sparse(self._hz)

    @property
    def n(self) -> int:
        """The number of qubits."""
        return self._hx.shape[1]

    @cached_property
    def k(self) -> int:
        """The number of logical qubits: n − rank H_X − rank H_Z over GF(2)."""
        field = arithmetic(default_polynomial(1))
        return self.n - sum(rank(h, field.one.repeat(h.nnz), field) for h in (self._hx, self._hz))

    @cached_property
    def _tanner_graph(self) -> TannerGraph:
        return TannerGraph(self._hx, self._hz)

    __getstate__ = state_without_caches

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, CSSCode):
            return NotImplemented
        return self is other or self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        name = "" if self.name is None else f" {self.name!r}"
        x, z = self._hx.shape[0], self._hz.shape[0]
        return f"<CSSCode{name}: {self.n} qubits, {x} X checks, {z} Z checks>"

    def _facts(self) -> tuple[str, dict[str, str]]:
        sides = {"H_X": self._hx, "H_Z": self._hz}
        return f"CSS code {code_label(self)}", {
            key: matrix_text(h, h.data) for key, h in sides.items()
        }

    def _key(self) -> tuple[object, ...]:
        parts = (part for h in (self._hx, self._hz) for part in (h.indptr, h.indices))
        return self.n, *(part.tobytes() for part in parts)


def unchecked_code(hx: Sparse, hz: Sparse) -> CSSCode:
    """Wrap canonical matrices that are known to be orthogonal."""
    code = CSSCode.__new__(CSSCode)
    set_attributes(code, _hx=hx, _hz=hz, name=None)
    return code


def tanner_graph(code: CSSCode) -> TannerGraph:
    """Return the code's Tanner graph, which is built once and kept with the code."""
    return code._tanner_graph  # noqa: SLF001


def split_by_matrix(code: CSSCode, per_variable: Array) -> tuple[Array, Array]:
    """Split one value for each variable into those of H_X and those of H_Z."""
    x_variables = code.hx.nnz
    return per_variable[:x_variables], per_variable[x_variables:]


def entry_count(code: CSSCode) -> int:
    """Return the number of nonzeros, or n if that is larger: a measure of work."""
    return max(code.n, code.hx.nnz + code.hz.nnz)


def code_label(code: CSSCode) -> str:
    """Return [[n,k]] and the name. k is ? if it would take long, and has not been asked for."""
    is_k_quick = is_cached(code, "k") or entry_count(code) <= QUICK_ENTRIES
    parameters = parameters_text(code.n, code.k if is_k_quick else None)
    return parameters if code.name is None else f"{parameters} {quote_for_message(code.name)}"


def require_code(code: object) -> CSSCode:
    """Return `code` if it is one, and else say how to make one."""
    if not isinstance(code, CSSCode):
        raise InputError(
            f"code must be a CSSCode, not {quote_for_message(code)}; "
            "make one with snfcss.CSSCode(hx, hz), snfcss.load_code or snfcss.from_qldpc"
        )
    return code


def _refuse_before_copying(hx: Any, hz: Any) -> None:
    """Check the limit on overlaps early, where the matrices are large and have no other fault."""
    is_large = hx.shape[1] == hz.shape[1] and hx.size + hz.size > _LARGE_INPUT
    if is_large and stores_only_bits(hx) and stores_only_bits(hz):
        check_overlap_limit(hx, hz)


def _check_even_overlaps(hx: Sparse, hz: Sparse) -> None:
    check_overlap_limit(hx, hz)
    shared = (hx @ hz.T).tocsr()
    if not (shared.data & 1).any():
        return
    shared.sort_indices()
    first = np.flatnonzero(shared.data & 1)[0]
    x, z = int(row_of_entries(shared)[first]), int(shared.indices[first])
    columns = np.intersect1d(hx[[x]].indices, hz[[z]].indices).tolist()
    listed = ", ".join(map(str, columns[:9])) + (", …" if len(columns) > 9 else "")
    raise InputError(
        f"X check {x} and Z check {z} share {count_with_noun(len(columns), 'column')} "
        f"({listed}); checks of a CSS code share an even number"
    )
