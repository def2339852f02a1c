"""The light binary image, in which each check becomes its m lightest independent multiples.

The *qubits of an element* ξ are the first row of its block in the plain image: of M(ξ) in an X-type
row or operator, and of M(ξ)ᵀ in a Z-type one. That map is linear over GF(2), and one to one. So the
m plain rows of a check span exactly the qubits of its multiples by α^s, and any m multiples whose
factors are independent over GF(2) span the same. docs/theory.md shows that taking them greedily
gives the lightest rows there are.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from snfcss._runtime.compiling import compiled, inlined
from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss.algebra.sparse import row_of_entries
from snfcss.codes.binary_image import (
    check_size_of_image,
    has_light_image,
    matrix_of_blocks,
    plain_blocks,
)
from snfcss.errors import LimitError
from snfcss.field.arithmetic import powers_as_integers
from snfcss.field.field import Field

_MULTIPLES_IN_BATCH = 1 << 22
"""A compiled loop cannot notice Ctrl-C, so it is given only so much at once."""


class QubitTable(NamedTuple):
    """The qubits of each power of α, in rows and operators of one type.

    Attributes:
        powers: For each exponent, the bit pattern of the power.
        qubits: For each exponent, a row of m bits.
        exponents: The inverse of that: for each row of bits, as an integer, its exponent.
        weights: For each exponent, the number of ones in that row. It runs through all exponents
            twice, so that adding an exponent to all of them is taking a slice.
    """

    powers: Array
    qubits: Array
    exponents: Array
    weights: Array


def require_light_image(field: Field) -> None:
    """Refuse a field that is too large for the light image."""
    if not has_light_image(field):
        raise LimitError(
            f"the light image weighs all 2^m − 1 multiples of each check, so it needs "
            f"m ≤ {limits.LARGEST_LIGHT_M}, not m = {field.m}; the plain image has no such limit"
        )


@lru_cache(maxsize=8)
def qubit_table(field: Field, *, transposed: bool) -> QubitTable:
    """Return the table for X-type rows, or with `transposed` for Z-type ones."""
    require_light_image(field)
    powers = powers_as_integers(field, np.arange(field.order - 1))
    qubits = plain_blocks(powers, field, transposed=transposed)[:, 0].copy()
    weights = qubits.sum(axis=1, dtype=np.int32)
    exponents = np.zeros(field.order, dtype=np.int64)
    exponents[qubits @ (1 << np.arange(field.m))] = np.arange(powers.size)
    return QubitTable(powers, qubits, exponents, np.tile(weights, 2))


def exponents_of_qubits(qubits: Array, field: Field, *, transposed: bool) -> tuple[Array, Array]:
    """Return the columns and the exponents of the vector that has just these qubits."""
    column_of_qubit, bits = np.divmod(qubits, field.m)
    columns, positions = np.unique(column_of_qubit, return_inverse=True)
    patterns = np.zeros(columns.size, dtype=np.int64)
    np.add.at(patterns, positions, 1 << bits)
    return columns, qubit_table(field, transposed=transposed).exponents[patterns]


def light_image_of_matrix(
    support: Sparse, exponents: Array, field: Field, *, transposed: bool
) -> Sparse:
    """Return the m lightest independent multiples of each row in qubits, the lightest first."""
    table = qubit_table(field, transposed=transposed)
    check_size_of_image(support, field.m)
    factors = np.empty((support.shape[0], field.m), dtype=np.int64)
    starts = support.indptr.astype(np.int64)
    exponents = np.array(exponents)  # A read-only array would be compiled for separately.
    rows_in_batch = _MULTIPLES_IN_BATCH // field.order
    for first in range(0, len(factors), rows_in_batch):
        batch = factors[first : first + rows_in_batch]
        compiled(_choose_factors)(starts[first:], exponents, table, batch)
    multiples = (exponents[:, None] + factors[row_of_entries(support)]) % (field.order - 1)
    return matrix_of_blocks(support, table.qubits[multiples])


def _choose_factors(starts: Array, exponents: Array, table: QubitTable, factors: Array) -> None:
    """Fill in each row of `factors` with the exponents of a check's lightest multiples."""
    weights = np.empty(table.powers.size, dtype=np.int32)
    is_spanned = np.empty(table.powers.size + 1, dtype=np.bool_)
    for row in range(len(factors)):
        weights[:] = 0
        for exponent in exponents[starts[row] : starts[row + 1]]:
            weights += table.weights[exponent : exponent + weights.size]
        choose_lightest_basis(weights, table.powers, is_spanned, factors[row])


@inlined
def choose_lightest_basis(weights: Array, powers: Array, is_spanned: Array, basis: Array) -> None:
    """Write to `basis` the exponents of m independent powers of α, taking the lightest first.

    Ties go to the smaller exponent. `is_spanned` is room for one flag for each element.
    """
    for element in range(is_spanned.size):
        is_spanned[element] = element == 0
    for position in range(basis.size):
        lightest = -1
        for exponent in range(powers.size):
            is_lighter = lightest < 0 or weights[exponent] < weights[lightest]
            if is_lighter and not is_spanned[powers[exponent]]:
                lightest = exponent
        basis[position] = lightest
        for element in range(is_spanned.size):
            is_spanned[element] |= is_spanned[element ^ powers[lightest]]
