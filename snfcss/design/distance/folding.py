"""Folding a binary code by some of its symmetries, to find light operators in a smaller code.

The words that are constant on the orbits of a group are a code of their own, with one column for
each orbit. That column is the sum of the orbit's columns. The large code covers the small one, and
each word of the small one lifts to a word that is at most the group's order times as heavy.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from snfcss._util.types import Array
from snfcss.algebra.permutations import orbit_leaders
from snfcss.algebra.sparse import keep_entries
from snfcss.codes.binary import matrix_from_pattern
from snfcss.codes.symmetry.check_table import CheckTable
from snfcss.design.distance.binary_words import TaggedCode
from snfcss.design.distance.problems import pattern_of


class Folded(NamedTuple):
    """A folded code, and for each column of the large code the column of its orbit."""

    code: TaggedCode
    orbit_of_column: Array

    def lift(self, support: Array) -> Array:
        """Return all columns of the orbits in a support."""
        return np.flatnonzero(np.isin(self.orbit_of_column, support))


def folded(code: TaggedCode, generators: Array) -> Folded:
    """Return the code of the words that these permutations leave fixed."""
    checks = code.checks
    leaders, orbit_of_column = np.unique(orbit_leaders(generators), return_inverse=True)
    ones = np.ones(checks.columns.size, dtype=np.int64)
    entries = ones, orbit_of_column[checks.columns], checks.row_starts.astype(np.int64)
    sums = csr_array(entries, shape=(checks.shape[0], leaders.size))
    sums.sum_duplicates()
    odd = keep_entries(sums, sums.data % 2 == 1)
    rows = matrix_from_pattern(odd.indptr, odd.indices, leaders.size)
    # The checks of one orbit have become equal, and one of them is enough.
    distinct_rows = CheckTable(rows, rows[:0]).matrix

    tags = np.zeros(leaders.size, dtype=np.uint64)
    np.bitwise_xor.at(tags, orbit_of_column, code.tags)
    return Folded(TaggedCode(pattern_of(distinct_rows), tags), orbit_of_column)
