"""The extension: a code over a finite field with the support of a binary CSS code."""

import json
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from snfcss._util.caches import is_cached, state_without_caches
from snfcss._util.display import MOST_ENTRIES_SOLVED_FOR_DISPLAY, Displayable
from snfcss._util.frozen import Frozen, read_only, read_only_sparse, set_attributes
from snfcss._util.sizes import parameters_text
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.algebra.integer_input import integer_vector
from snfcss.algebra.residues import residue_dtype
from snfcss.codes.binary_image import binary_image_of_matrix, has_light_image
from snfcss.codes.css import (
    CSSCode,
    code_label,
    entry_count,
    require_code,
    split_by_matrix,
    tanner_graph,
    unchecked_code,
)
from snfcss.codes.orthogonality import check_orthogonal
from snfcss.codes.provenance import after_change_of_polynomial, provenance_as_json
from snfcss.codes.summaries import matrix_text
from snfcss.errors import InputError, LimitError
from snfcss.field.arithmetic import arithmetic, powers_as_integers
from snfcss.field.field import Field, polynomial_text_of, require_characteristic_2
from snfcss.field.isomorphisms import exponent_factor
from snfcss.field.rank import ranks

# SciPy's sparse arrays hold no integers wider than this.
_SCIPY_INTEGER_BITS = 64

# A display estimates the cost of k. Up to m = 16 the arithmetic is by tables, and an entry counts
# as one unit. Each time that m reaches a multiple of 17, it counts as nine more.
_DEGREES_IN_COST_STEP = 17
_COST_OF_STEP = 9


class Extension(Frozen, Displayable):
    """A CSS code over GF(q) that has the support of a binary one.

    Each 1 of H_X is replaced by a nonzero element γ_ij = α^e, and each 1 of H_Z by δ_i′j = α^f,
    where α is the field's primitive element. The results H_Γ and H_Δ satisfy H_Γ·H_Δᵀ = 0 (Kasai,
    arXiv:2510.25583). The constructor multiplies that product out in the field, so every
    `Extension` that exists is orthogonal.

    Most extensions come from `extend`, a `SolutionSpace`, `search` or `load_extension`. Call the
    constructor to check exponents of your own. An extension is immutable, hashable and picklable.
    Two are equal when their codes, fields and exponents are.

    Args:
        code: The binary code, which gives the support.
        field: The field, such as `Field(8)` or `Field(q=3)`.
        exponents: An integer from 0 to q − 2 for each nonzero, in *variable order*: the nonzeros
            of H_X row by row with columns ascending, and then those of H_Z.
        provenance: A record of how the extension was made, as any JSON data by name. It is saved
            with the extension, and equality ignores it.

    Attributes:
        code: The binary code.
        field: The field.
        exponents: The exponents, in variable order.
        values: The field elements, in variable order.
        gamma: H_Γ, as a CSR array of elements.
        delta: H_Δ, as a CSR array of elements.
        k: The number of logical qudits.
        is_separable: Whether it is only the binary code, with rows and columns rescaled.
        provenance: The record of how it was made.

    Raises:
        NotOrthogonalError: If H_Γ·H_Δᵀ is not zero. Its `pairs` lists the checks that fail.
        InputError: If an argument has the wrong type, the exponents are too few, too many or out
            of range, or the provenance is not JSON data.

    Examples:
        >>> import snfcss
        >>> code = snfcss.CSSCode([[1, 1]], [[1, 1]])
        >>> extension = snfcss.Extension(code, snfcss.Field(2), [0, 1, 1, 0])
        >>> extension.gamma.toarray().tolist(), extension.delta.toarray().tolist()
        ([[1, 2]], [[2, 1]])
        >>> snfcss.Extension(code, snfcss.Field(2), [0, 1, 0, 0])
        Traceback (most recent call last):
        snfcss.errors.NotOrthogonalError: X check 0 and Z check 0 are not orthogonal over GF(4)
    """

    code: CSSCode
    field: Field
    _exponents: Array
    _provenance: str

    def __init__(
        self,
        code: CSSCode,
        field: Field,
        exponents: Sequence[int] | Array,
        *,
        provenance: Mapping[str, Any] | None = None,
    ) -> None:
        if not isinstance(field, Field):
            raise InputError(
                f"field must be a Field, such as snfcss.Field(8), not {quote_for_message(field)}"
            )
        code = require_code(code)
        provenance_json = provenance_as_json(provenance)
        exponents = _checked_exponents(code, field, exponents)
        check_orthogonal(tanner_graph(code), field, exponents)
        set_attributes(
            self, code=code, field=field, _provenance=provenance_json, _exponents=exponents
        )

    @property
    def exponents(self) -> Array:
        """The exponents, for the nonzeros of H_X row by row and then for those of H_Z.

        The array is read-only. It is int64 up to m = 61, and holds Python ints beyond.
        """
        return read_only(self._exponents)

    @property
    def values(self) -> Array:
        """The field elements α^e, read-only, in the order and with the dtype of `exponents`.

        An element is an integer whose digit t in base p is the coefficient of α^t, as in galois.
        """
        return read_only(self._values)

    @property
    def gamma(self) -> Sparse:
        """H_Γ, the extension of H_X, as a read-only CSR array of the elements in `values`.

        Its dtype is int64, or uint64 at m = 64. Above that it raises `LimitError`. SciPy's own
        arithmetic is not the field's: to calculate with the matrix, see `to_galois`.
        """
        gamma_values, _ = split_by_matrix(self.code, self._values)
        return self._sparse_matrix(self.code.hx, gamma_values)

    @property
    def delta(self) -> Sparse:
        """H_Δ, the extension of H_Z, in the same form as `gamma`, and also only for m ≤ 64."""
        _, delta_values = split_by_matrix(self.code, self._values)
        return self._sparse_matrix(self.code.hz, delta_values)

    @property
    def provenance(self) -> dict[str, Any]:
        """A copy of the record of how this extension was made, such as its method and its seed."""
        return dict(json.loads(self._provenance))

    @cached_property
    def k(self) -> int:
        """The number of logical qudits: n − rank H_Γ − rank H_Δ over GF(q).

        It can differ from the binary code's k, as checks that are dependent over GF(2) need not
        stay so. It is computed at the first use, and kept.
        """
        [k] = logical_qudit_counts(self.code, self.field, self._exponents[np.newaxis])
        return int(k)

    @cached_property
    def is_separable(self) -> bool:
        """Whether this is the binary code with rows and columns rescaled.

        Its exponents are then those of a `SeparableAssignment`. Such an extension has the binary
        code's k and, in symbols, its distance. Over an odd field, no extension is separable.
        """
        return is_rescaled_binary_code(self.code, self.field, self._exponents)

    def is_rescaling_of(self, other: "Extension") -> bool:
        """Say whether two extensions are in one class.

        They are if their exponents differ only by a separable assignment, which multiplies H_Γ and
        H_Δ by invertible diagonal matrices. They then have the same k and distance in symbols.

        Args:
            other: Any extension.

        Returns:
            Whether rescaling rows and columns turns one into the other. It is False for extensions
            of different codes, or over fields with different polynomials.

        Raises:
            InputError: If `other` is not an `Extension`.

        Examples:
            >>> import snfcss
            >>> space = snfcss.SolutionSpace(snfcss.load_code("toric:3"), m=4)
            >>> extension = space.sample(seed=0)
            >>> extension.is_rescaling_of(space.classes.representative(extension))
            True
            >>> space.classes[1].is_rescaling_of(space.classes[2])
            False
        """
        if not isinstance(other, Extension):
            raise InputError(f"other must be an Extension, not {quote_for_message(other)}")
        if not self._has_code_and_field_of(other):
            return False
        return np.array_equal(_representative_exponents(self), _representative_exponents(other))

    def binary_image(self, *, light: bool = False) -> CSSCode:
        """Return the binary CSS code that writes each symbol as m qubits.

        Let M(γ) be the m × m binary matrix whose column t holds the bits of γ·α^t. The plain image
        has the block M(γ) for each entry γ of H_Γ, and M(δ)ᵀ for each entry δ of H_Δ. It is
        orthogonal because M(γ)·M(δ) = M(γ·δ). The decoder's syndromes refer to its rows.

        Args:
            light: Whether to replace the m rows of each check by the m lightest independent sums
                of them, the lightest first. That is the same code, with lighter checks.

        Returns:
            A code with m·n qubits and m·k logical qubits, in which qubit m·j + t is bit t of column
            j. Its distance is at least the distance in symbols, and at most m times that.

        Raises:
            InputError: If the field is odd.
            LimitError: If the image would have too many rows, columns or entries, or if it is to
                be light and m is above 16.

        Examples:
            >>> import snfcss
            >>> extension = snfcss.extend(snfcss.load_code("steane"), m=4, seed=0)
            >>> image = extension.binary_image()
            >>> image.n, image.k
            (28, 4)
            >>> light_image = extension.binary_image(light=True)
            >>> int(image.hx.sum(axis=1).max()), int(light_image.hx.sum(axis=1).max())
            (10, 7)
        """
        require_characteristic_2(self.field, "the binary image")
        image_of_matrix: Callable[..., Sparse] = binary_image_of_matrix
        entries = self._values
        if light:
            from snfcss.codes.light_rows import light_image_of_matrix  # It imports Numba.

            image_of_matrix = light_image_of_matrix
            entries = self._exponents
        gamma_entries, delta_entries = split_by_matrix(self.code, entries)
        hx = image_of_matrix(self.code.hx, gamma_entries, self.field, transposed=False)
        hz = image_of_matrix(self.code.hz, delta_entries, self.field, transposed=True)
        return unchecked_code(hx, hz)

    def with_polynomial(self, polynomial: int | str | None = None) -> "Extension":
        """Return the same code in the field of another primitive polynomial.

        The change is an isomorphism of fields, which multiplies every exponent by one unit modulo
        q − 1. It keeps k and the distance in symbols, but the binary image changes. Changing
        there and back is the identity.

        Args:
            polynomial: A primitive polynomial of degree m, as for `Field`. None is the default one.

        Returns:
            The extension over the new field. Its provenance keeps the polynomial under which it
            was made, as "first_polynomial", and loses a distance and a weight in qubits. If the
            field is the same, it is this very extension.

        Raises:
            InputError: If the polynomial cannot be read, or is not primitive of degree m.
            LimitError: If the change needs a discrete logarithm that is out of reach, which first
                happens at m = 49, or if m is above 128, where there is no default polynomial.

        Examples:
            >>> import snfcss
            >>> extension = snfcss.extend(snfcss.load_code("steane"), m=3, seed=0)
            >>> changed = extension.with_polynomial("x^3 + x^2 + 1")
            >>> changed.field
            Field(m=3, polynomial=13)
            >>> changed.with_polynomial() == extension
            True
        """
        field = Field(polynomial=polynomial, q=self.field.order)
        if field == self.field:
            return self
        factor = exponent_factor(self.field, field)
        # The products could overflow int64, so they are taken in Python's integers.
        exponents = self._exponents.astype(object) * factor % (field.order - 1)
        provenance = after_change_of_polynomial(self.provenance, self.field.polynomial)
        return Extension(self.code, field, exponents, provenance=provenance)

    __getstate__ = state_without_caches

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Extension):
            return NotImplemented
        if not self._has_code_and_field_of(other):
            return False
        return np.array_equal(self._exponents, other._exponents)

    def __hash__(self) -> int:
        return hash((self.code, self.field, tuple(self._exponents.tolist())))

    def __repr__(self) -> str:
        return f"<Extension over {self.field} of {self.code!r}>"

    def _facts(self) -> tuple[str, dict[str, str]]:
        code = self.code
        k = self.k if self._is_k_quick() else None
        heading = f"Extension {parameters_text(code.n, k)} over {self.field}"
        gamma_exponents, delta_exponents = split_by_matrix(code, self._exponents)
        facts = {
            "support": code_label(code),
            "field": f"α is a root of {polynomial_text_of(self.field)}",
            "separable": "yes: the binary code, rescaled" if self.is_separable else "no",
            "log H_Γ": matrix_text(code.hx, gamma_exponents),
            "log H_Δ": matrix_text(code.hz, delta_exponents),
        }
        return heading, facts

    def _is_k_quick(self) -> bool:
        """Whether a display can show k without keeping the user waiting."""
        cost_of_entry = 1 + _COST_OF_STEP * (self.field.m // _DEGREES_IN_COST_STEP)
        return (
            is_cached(self, "k")
            or entry_count(self.code) * cost_of_entry <= MOST_ENTRIES_SOLVED_FOR_DISPLAY
        )

    def _has_code_and_field_of(self, other: "Extension") -> bool:
        return self.field == other.field and self.code == other.code

    @cached_property
    def _values(self) -> Array:
        return powers_as_integers(self.field, self._exponents)

    def _sparse_matrix(self, support: Sparse, values: Array) -> Sparse:
        """Return the read-only CSR array that has these elements on the support."""
        if self.field.m > _SCIPY_INTEGER_BITS:
            raise LimitError(
                f"elements of {self.field} do not fit SciPy's 64 bits; use `values`, "
                "which holds them in the order of the nonzeros of code.hx and then code.hz"
            )
        needs_sign_bit = self.field.m == _SCIPY_INTEGER_BITS
        elements = values.astype(np.uint64 if needs_sign_bit else np.int64, copy=False)
        matrix = csr_array((elements, support.indices, support.indptr), support.shape)
        return read_only_sparse(matrix)


def as_extension(subject: object) -> Extension:
    """Return an extension as it is, and a binary code as its extension to GF(2)."""
    if isinstance(subject, CSSCode):
        exponents = np.zeros(tanner_graph(subject).variable_count, dtype=int)
        return Extension(subject, Field(1), exponents)
    if not isinstance(subject, Extension):
        raise InputError(
            f"expected an Extension or a CSSCode, not {quote_for_message(subject)}; "
            "snfcss.load_extension and snfcss.load_code read them"
        )
    return subject


def is_rescaled_binary_code(code: CSSCode, field: Field, exponents: Array) -> bool:
    """Whether an extension has the binary code's operators. That needs characteristic 2."""
    return field.characteristic == 2 and tanner_graph(code).is_separable(exponents, field.order - 1)


def lightest_image(extension: Extension) -> CSSCode:
    """Return the light image, or the plain one if the field is too large for that."""
    return extension.binary_image(light=has_light_image(extension.field))


def logical_qudit_counts(code: CSSCode, field: Field, exponents: Array) -> Array:
    """Return k for many extensions at once, given the exponents of one in each row."""
    operations = arithmetic(field)
    gamma_exponents, delta_exponents = np.hsplit(exponents, [code.hx.nnz])
    gamma_ranks = ranks(code.hx, operations.alpha_power(gamma_exponents), operations)
    delta_ranks = ranks(code.hz, operations.alpha_power(delta_exponents), operations)
    return np.asarray(code.n - (gamma_ranks + delta_ranks))


def _representative_exponents(extension: Extension) -> Array:
    """Return the exponents of the rescaling that is zero on the spanning forest."""
    modulus = extension.field.order - 1
    return tanner_graph(extension.code).representative(extension.exponents, modulus)


def _checked_exponents(code: CSSCode, field: Field, exponents: Sequence[int] | Array) -> Array:
    """Return a private copy of a caller's exponents, or name the first that is out of range."""
    graph = tanner_graph(code)
    modulus = field.order - 1
    vector = integer_vector(exponents, graph.variable_count, "the exponents")
    out_of_range = np.flatnonzero((vector < 0) | (vector >= modulus))
    if out_of_range.size:
        variable = out_of_range[0]
        raise InputError(
            f"{graph.place_of(variable)}: the exponent is {quote_for_message(vector[variable])}, "
            f"but those of {field} run from 0 to {quote_for_message(modulus - 1)}"
        )
    return vector.astype(residue_dtype(modulus), copy=False)
