"""Frobenius conjugates. In characteristic p, they come from raising every entry to the power p.

That multiplies the exponents by p. It is an automorphism of the field, and so keeps k and the
supports of the logical operators.
"""

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.residues import reduce_mod
from snfcss.field.field import Field


def least_conjugates(rows: Array, modulus: int, field: Field) -> Array:
    """For each row of exponents, return the first of its m conjugates in lexicographic order.

    >>> least_conjugates(np.array([[0, 4, 1], [3, 6, 0]]), 7, Field(3)).tolist()
    [[0, 1, 2], [3, 6, 0]]
    """
    each_row = np.arange(len(rows))
    least = rows.copy()
    conjugates = rows
    for _ in range(field.m - 1 if rows.size else 0):
        conjugates = reduce_mod(field.characteristic * conjugates, modulus)
        first_difference = each_row, (conjugates != least).argmax(axis=1)
        is_less = conjugates[first_difference] < least[first_difference]
        least[is_less] = conjugates[is_less]
    return least
