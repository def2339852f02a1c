"""The two problems that a distance consists of, as the compiled loops take them.

An X-type logical operator is in the kernel of H_Δ, and outside the row space of H_Γ. For Z-type
the matrices change places. In either, call them the *checks* and the *stabilisers*.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss.codes.binary import transposed
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.field.arithmetic import arithmetic
from snfcss.field.compiled_arithmetic import CompiledField, compiled_field
from snfcss.field.field import Field
from snfcss.field.row_spaces import RowSpace, row_space


class Pattern(NamedTuple):
    """Where a matrix is not zero, by rows and by columns."""

    row_starts: Array
    columns: Array
    column_starts: Array
    rows: Array
    entries: Array
    """For each entry by columns, its position by rows."""


class Side(NamedTuple):
    """All that is needed to tell whether a support carries an operator of one type."""

    checks: Pattern
    values: Array
    stabilisers: Pattern
    row_space: RowSpace
    field: CompiledField


class Layout:
    """What all extensions of a code have in common. H_X comes first, then H_Z."""

    def __init__(self, code: CSSCode) -> None:
        self.code, self.stabilisers = code, (code.hx, code.hz)
        self.patterns = pattern_of(code.hx), pattern_of(code.hz)

    def __reduce__(self) -> tuple[object, ...]:
        return Layout, (self.code,)


class Sides:
    """An extension's problems. `exponents` must be orthogonal; they are not checked here."""

    def __init__(self, layout: Layout, field: Field, exponents: Array) -> None:
        self.layout, self.field, self.exponents = layout, field, exponents
        self.arithmetic, self.loops = arithmetic(field.polynomial), compiled_field(field.polynomial)
        elements, split = self.arithmetic.power(exponents), layout.stabilisers[0].nnz
        self.elements = elements[:split], elements[split:]
        matrices = zip(layout.stabilisers, self.elements, strict=True)
        self.row_spaces = [row_space(h, entries, self.arithmetic) for h, entries in matrices]
        self.k = layout.code.n - sum(form.pivots.size for form in self.row_spaces)

    def __getitem__(self, kind: int) -> Side:
        patterns, values = self.layout.patterns, self._values[1 - kind]
        return Side(patterns[1 - kind], values, patterns[kind], self.row_spaces[kind], self.loops)

    def __reduce__(self) -> tuple[object, ...]:
        return Sides, (self.layout, self.field, self.exponents)

    @cached_property
    def _values(self) -> list[Array]:
        return [self.loops.packed(self.arithmetic.integers(side)) for side in self.elements]


def sides_of(extension: Extension) -> Sides:
    """Return the problems of one extension."""
    return Sides(Layout(extension.code), extension.field, extension.exponents)


def pattern_of(matrix: Sparse) -> Pattern:
    """Return a CSR matrix's pattern. Unsigned indices spare the loops a test for negative ones."""
    other, entries = transposed(matrix)
    parts = matrix.indptr, matrix.indices, other.indptr, other.indices, entries
    return Pattern(*(part.astype(np.uint32) for part in parts))
