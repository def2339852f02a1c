"""The change of variables that solving for some pivots leaves behind."""

from dataclasses import dataclass

from snfcss._util.types import Array, Sparse
from snfcss.algebra.residues import Settle, exact_product


@dataclass(frozen=True)
class Shear:
    """The change of variables v[columns] += matrix·v[sources]."""

    columns: Array
    matrix: Sparse | Array
    sources: Array | slice

    def back_substitute(self, values: Array, settle: Settle) -> None:
        """Turn each column of new variables into the old ones, in place."""
        moved = values[self.columns] + exact_product(self.matrix, values[self.sources])
        values[self.columns] = settle(moved)
