"""The rank test alone, on supports that need not be least."""

import itertools

import numpy as np
import pytest

from snfcss import extend, load_code
from snfcss.design.distance.problems import problem_of
from snfcss.design.distance.rank_test import INDEPENDENT, LOGICAL, classify, scratch_for
from tests import oracles
from tests.design import codes

# The first two columns form a row, and so do the next three. Both lie within the last row.
NESTED_ROWS = codes.from_rows("1100000 0011100 1111110", "1101100 0011001")
# Many logical operators are as heavy as a row, and meet it.
LIGHT_ROWS = codes.from_rows("1001000 0110100", "0110000")


@pytest.mark.parametrize(
    ("code", "m"), [(load_code("steane"), 2), (LIGHT_ROWS, 2), (NESTED_ROWS, 3), (NESTED_ROWS, 64)]
)
def test_every_support_gets_the_verdict_of_flints_ranks_and_a_true_operator(code, m):
    extension = extend(code, m, seed=0)
    problem = problem_of(extension)
    matrices = oracles.flint_matrices(extension)
    supports = [s for size in range(1, 8) for s in itertools.combinations(range(code.n), size)]
    for pauli, type in enumerate("XZ"):
        carries = oracles.flint_rank_condition(extension, type)
        scratch = scratch_for(problem.sector(pauli))  # One for all, as in the search.
        for support in supports:
            columns = np.array(support, dtype=np.uint32)
            verdict = problem.compiled_field.compiled(classify)(
                problem.sector(pauli), columns, scratch, True
            )
            rank = oracles.flint_rank(oracles.restrict_to_columns(matrices[1 - pauli], support))
            assert (verdict == INDEPENDENT) == (rank == len(support))
            # A row's support may be passed over, as a lighter operator lies within it.
            is_row = any(row.keys() == set(support) for row in matrices[pauli])
            assert (verdict == LOGICAL) == carries(support) or (is_row and verdict != LOGICAL)
            if verdict == LOGICAL:
                values = problem.compiled_field.to_integers(scratch.codeword[: len(support)])
                used = values != 0
                assert oracles.is_logical(extension, type, columns[used].tolist(), values[used])
