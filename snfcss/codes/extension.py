"""A code over GF(2^m) with the support of a binary CSS code."""

import json
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from snfcss._util.arguments import checked_integer
from snfcss._util.caches import is_cached, state_without_caches
from snfcss._util.display import QUICK_ENTRIES, Displayed
from snfcss._util.frozen import Frozen, read_only, read_only_sparse, set_attributes
from snfcss._util.sizes import parameters_text
from snfcss._util.types import Array, Seed, Sparse
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss._version import __version__
from snfcss.algebra.integer_input import integer_vector
from snfcss.algebra.residues import residue_dtype
from snfcss.codes.binary_image import expand
from snfcss.codes.css import (
    CSSCode,
    code_label,
    entry_count,
    require_code,
    split_by_matrix,
    tanner_graph,
    unchecked_code,
)
from snfcss.codes.summaries import matrix_text
from snfcss.errors import InputError, LimitError, NotOrthogonalError
from snfcss.field.arithmetic import PIECE, arithmetic, powers
from snfcss.field.field import Field
from snfcss.field.isomorphisms import exponent_factor
from snfcss.field.polynomials import polynomial_text
from snfcss.field.rank import ranks


class Extension(Frozen, Displayed):
    """H_Γ and H_Δ: a binary code with its 1s replaced by α^e, for the given exponents e.

    Exponents come in variable order: the nonzeros of H_X row by row, then those of H_Z. The
    constructor multiplies H_Γ·H_Δᵀ out in the field, so every Extension is orthogonal.
    `provenance` is any JSON data; it is saved with the extension, and equality ignores it.

    >>> code = CSSCode([[1, 1]], [[1, 1]])
    >>> extension = Extension(code, Field(2), [0, 1, 1, 0])
    >>> extension.gamma.toarray().tolist(), extension.delta.toarray().tolist()
    ([[1, 2]], [[2, 1]])
    """

    code: CSSCode
    field: Field
    _exponents: Array
    _provenance: str

    def __init__(
        self,
        code: CSSCode,
        field: Field,
        exponents: Any,
        *,
        provenance: Mapping[str, Any] | None = None,
    ) -> None:
        if not isinstance(field, Field):
            raise InputError(
                f"field must be a Field, such as snfcss.Field(8), not {quote_for_message(field)}"
            )
        set_attributes(self, code=require_code(code), field=field, _provenance=_as_json(provenance))
        set_attributes(self, _exponents=self._checked(exponents))
        if pairs := list(self._failing_pairs()):
            (x, z), more = pairs[0], len(pairs) - 1
            others = f", and {count_with_noun(more, 'more pair')}" if more else ""
            message = f"X check {x} and Z check {z} are not orthogonal over {field}{others}"
            raise NotOrthogonalError(message, pairs)

    @property
    def exponents(self) -> Array:
        """The exponents in variable order: int64 up to m = 61, and Python ints beyond."""
        return read_only(self._exponents)

    @property
    def values(self) -> Array:
        """The field elements α^e in variable order, with the dtype of `exponents`."""
        return read_only(self._values)

    @property
    def gamma(self) -> Sparse:
        """H_Γ as a read-only CSR array, for m ≤ 64: int64, and uint64 at m = 64."""
        return self._matrix(self.code.hx, split_by_matrix(self.code, self._values)[0])

    @property
    def delta(self) -> Sparse:
        """H_Δ, like `gamma`."""
        return self._matrix(self.code.hz, split_by_matrix(self.code, self._values)[1])

    @property
    def provenance(self) -> dict[str, Any]:
        """A copy of the record of how this extension was made."""
        return dict(json.loads(self._provenance))

    @cached_property
    def k(self) -> int:
        """The number of logical qudits: n − rank H_Γ − rank H_Δ over GF(q)."""
        return int(logical_qudit_counts(self.code, self.field, self._exponents[None])[0])

    @cached_property
    def is_separable(self) -> bool:
        """Whether this is the binary code with rows and columns rescaled.

        Such an extension has the binary code's k and, in symbols, its distance.
        """
        return not self._representative.any()

    def is_rescaling_of(self, other: "Extension") -> bool:
        """Whether the two differ only by a separable assignment, and so are in one class.

        Extensions of different codes, or over different fields, never do.
        """
        if not isinstance(other, Extension):
            raise InputError(f"other must be an Extension, not {quote_for_message(other)}")
        return self._is_like(other) and np.array_equal(self._representative, other._representative)

    def binary_image(self) -> CSSCode:
        """Return the code on m·n qubits, with blocks M(γ) in H_X and M(δ)ᵀ in H_Z.

        Column t of M(γ) holds the bits of γ·α^t. As M(γ)·M(δ) = M(γ·δ), the image is orthogonal.
        """
        gamma, delta = split_by_matrix(self.code, self._values)
        return unchecked_code(
            expand(self.code.hx, gamma, self.field, transposed=False),
            expand(self.code.hz, delta, self.field, transposed=True),
        )

    def with_polynomial(self, polynomial: int | str | None = None) -> "Extension":
        """Return the same code in the field of another primitive polynomial; None is the default.

        This is an isomorphism of fields, which multiplies every exponent by one unit. It keeps k
        and the distance in symbols, but the binary image changes. There and back is the identity.
        """
        field = Field(self.field.m, polynomial)
        if field == self.field:
            return self
        factor = exponent_factor(self.field.polynomial, field.polynomial)
        exponents = self._exponents.astype(object) * factor % (field.order - 1)
        provenance = {"first_polynomial": self.field.polynomial} | self.provenance
        return Extension(self.code, field, exponents, provenance=provenance)

    __getstate__ = state_without_caches

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Extension):
            return NotImplemented
        return self._is_like(other) and np.array_equal(self._exponents, other._exponents)

    def __hash__(self) -> int:
        return hash((self.code, self.field, tuple(self._exponents.tolist())))

    def __repr__(self) -> str:
        return f"<Extension over {self.field} of {self.code!r}>"

    def _facts(self) -> tuple[str, dict[str, str]]:
        code, field = self.code, self.field
        is_known = (
            is_cached(self, "k") or entry_count(code) * (1 + field.m // 17 * 9) <= QUICK_ENTRIES
        )
        gamma, delta = split_by_matrix(self.code, self._exponents)
        return f"Extension {parameters_text(code.n, self.k if is_known else None)} over {field}", {
            "support": code_label(code),
            "field": f"α is a root of {polynomial_text(field.polynomial)}",
            "separable": "yes: the binary code, rescaled" if self.is_separable else "no",
            "log H_Γ": matrix_text(code.hx, gamma),
            "log H_Δ": matrix_text(code.hz, delta),
        }

    def _is_like(self, other: "Extension") -> bool:
        return self.field == other.field and self.code == other.code

    @property
    def _representative(self) -> Array:
        return tanner_graph(self.code).representative(self._exponents, self.field.order - 1)

    @cached_property
    def _values(self) -> Array:
        return powers(self.field.polynomial, self._exponents)

    def _matrix(self, support: Sparse, values: Array) -> Sparse:
        if self.field.m > 64:
            raise LimitError(
                f"elements of {self.field} do not fit SciPy's 64 bits; use `values`, "
                "which holds them in the order of the nonzeros of code.hx and then code.hz"
            )
        data = values.astype(np.uint64 if self.field.m == 64 else np.int64, copy=False)
        return read_only_sparse(csr_array((data, support.indices, support.indptr), support.shape))

    def _checked(self, exponents: Any) -> Array:
        modulus, code = self.field.order - 1, self.code
        vector = integer_vector(exponents, tanner_graph(code).variable_count, "the exponents")
        if (outside := np.flatnonzero((vector < 0) | (vector >= modulus))).size:
            first = outside[0]
            side, (row, column) = (
                "X" if first < code.hx.nnz else "Z",
                tanner_graph(code).places(first),
            )
            raise InputError(
                f"{side} check {row}, column {column}: the exponent is {quote_for_message(vector[first])}, "
                f"but those of {self.field} run from 0 to {quote_for_message(modulus - 1)}"
            )
        return vector.astype(residue_dtype(modulus), copy=False)

    def _failing_pairs(self) -> Iterator[tuple[int, int]]:
        """Yield the pairs of checks for which the sum of γ·δ is not zero."""
        field, graph = arithmetic(self.field.polynomial), tanner_graph(self.code)
        overlaps = graph.overlaps
        bounds = np.append(overlaps.starts, overlaps.x.size)
        for first in range(0, overlaps.starts.size, PIECE):
            piece = bounds[first : first + PIECE + 1]
            x, z = overlaps.x[piece[0] : piece[-1]], overlaps.z[piece[0] : piece[-1]]
            terms = field.multiply(*(field.power(self._exponents.take(v)) for v in (x, z)))
            starts = piece[:-1] - piece[0]
            failing = starts[field.nonzero(field.add.reduceat(terms, starts))]
            yield from zip(*(graph.places(v[failing])[0].tolist() for v in (x, z)), strict=True)


def as_extension(subject: object) -> Extension:
    """Return an extension as it is, and a binary code as its extension to GF(2)."""
    if isinstance(subject, CSSCode):
        return Extension(
            subject, Field(1), np.zeros(tanner_graph(subject).variable_count, dtype=int)
        )
    if not isinstance(subject, Extension):
        raise InputError(
            f"expected an Extension or a CSSCode, not {quote_for_message(subject)}; "
            "snfcss.load_extension and snfcss.load_code read them"
        )
    return subject


def logical_qudit_counts(code: CSSCode, field: Field, exponents: Array) -> Array:
    """Return k for each row of exponents."""
    operations = arithmetic(field.polynomial)
    sides = zip((code.hx, code.hz), np.hsplit(exponents, [code.hx.nnz]), strict=True)
    return np.asarray(code.n - sum(ranks(h, operations.power(e), operations) for h, e in sides))


def provenance_record(record: Mapping[str, object], seed: Seed = None) -> dict[str, object]:
    """Return the provenance of an extension of ours. A generator cannot be put on record."""
    is_number = seed is not None and not isinstance(seed, np.random.Generator)
    return {
        "snfcss": __version__,
        **record,
        **({"seed": checked_integer(seed, "seed")} if is_number else {}),
    }


def _as_json(provenance: Mapping[str, Any] | None) -> str:
    if not isinstance(provenance, Mapping | None):
        raise InputError(
            f"provenance must map names to values, not be {quote_for_message(provenance)}"
        )
    try:
        return json.dumps(dict(provenance or {}), allow_nan=False)
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"provenance must be JSON data: {error}") from None
