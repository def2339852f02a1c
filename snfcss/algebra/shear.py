"""Changes of variables, and the one that solving for some pivots leaves behind."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from snfcss._util.types import Array, Sparse
from snfcss.algebra.residues import Reducer, exact_product, reduce_mod


class Change(Protocol):
    """An invertible linear change of variables."""

    def back_substitute(self, values: Array, reduce: Reducer) -> None:
        """Turn each column of `values` from the new variables into the old ones, in place."""


def undo_changes(changes: Sequence[Change], values: Array, modulus: int) -> None:
    """Turn each column of residues from the last variables into the first ones, in place."""
    reduce = partial(reduce_mod, modulus=modulus)
    for change in reversed(changes):
        change.back_substitute(values, reduce)


@dataclass(frozen=True)
class Shear:
    """The change v[columns] += matrix·v[sources], which takes new variables to the old ones.

    Attributes:
        columns: The variables that change.
        matrix: A row for each of those, with a coefficient for each source.
        sources: The variables whose multiples are added.
    """

    columns: Array
    matrix: Sparse | Array
    sources: Array | slice

    def back_substitute(self, values: Array, reduce: Reducer) -> None:
        """Turn each column of `values` from the new variables into the old ones, in place."""
        sums = values[self.columns] + exact_product(self.matrix, values[self.sources])
        values[self.columns] = reduce(sums)
