import itertools

import numpy as np
import pytest
from scipy.sparse import csr_array

from snfcss import Field
from snfcss.field.arithmetic import arithmetic
from snfcss.field.compiled_arithmetic import compiled_field
from snfcss.field.row_spaces import row_space, row_space_contains
from tests import oracles


@pytest.mark.parametrize("m", [2, 64])
def test_a_vector_is_spanned_exactly_if_it_does_not_raise_flints_rank(m):
    polynomial = Field(m).polynomial
    field = arithmetic(Field(m))
    loop_field = compiled_field(Field(m))
    ones = 2**m - 1  # At m = 64 the loops hold this as −1.
    rows = np.array([[1, 0, ones, 0], [0, 1, 1, 0], [0, 0, 0, ones]], dtype=object)
    patterns = loop_field.to_integers(loop_field.from_integers(rows[rows != 0]))
    form = row_space(csr_array(rows != 0), field.from_integers(patterns), field)

    def flint_row(row):
        elements = oracles.flint_elements(polynomial, row)
        return {column: element for column, element in enumerate(elements) if element != 0}

    flint_rows = [flint_row(row) for row in rows]
    for entries in itertools.product([0, 1, ones - 1, ones], repeat=4):
        vector = loop_field.from_integers(np.array(entries, dtype=object))
        expected = oracles.flint_rank([*flint_rows, flint_row(entries)]) == len(rows)
        assert row_space_contains(form, vector, np.count_nonzero(vector), loop_field) == expected
