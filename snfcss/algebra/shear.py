"""The change of variables that solving for some pivots leaves behind."""

from dataclasses import dataclass

from snfcss._util.types import Array, Sparse
from snfcss.algebra.residues import Reducer, exact_product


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
