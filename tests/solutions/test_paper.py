"""The worked example of K. Kasai, arXiv:2510.25583. The numbers are his."""

import numpy as np
import pytest

from snfcss import Extension, Field, NotOrthogonalError, SolutionSpace, load_code
from snfcss.field.arithmetic import arithmetic

# (i, i′, j, j′) of each congruence e_ij − e_ij′ + f_i′j − f_i′j′ ≡ 0, in the paper's order.
CONGRUENCES = [
    *[(0, 0, 0, 9), (0, 1, 0, 10), (0, 2, 3, 9), (0, 3, 3, 10), (0, 4, 6, 9), (0, 5, 6, 10)],
    *[(1, 1, 1, 10), (1, 3, 4, 10), (1, 5, 7, 10), (2, 1, 2, 10), (2, 3, 5, 10), (2, 5, 8, 10)],
    *[(3, 2, 3, 11), (3, 3, 3, 12), (4, 3, 4, 12), (5, 3, 5, 12)],
]
GAMMA = """
    E9 00 00 F9 00 00 A0 00 00 51 BE 00 00
    00 6A 00 00 0B 00 00 19 00 00 C9 00 00
    00 00 6D 00 00 01 00 00 11 00 DA 00 00
    00 00 00 EF 00 00 00 00 00 00 00 54 2C
    00 00 00 00 B0 00 00 00 00 00 00 00 E6
    00 00 00 00 00 B7 00 00 00 00 00 00 09
"""
DELTA = """
    E2 00 00 00 00 00 00 00 00 7B 00 00 00
    A5 30 3E 00 00 00 00 00 00 00 D0 00 00
    00 00 00 7A 00 00 00 00 00 23 00 16 00
    00 00 00 C6 C0 DB 00 00 00 00 02 00 8A
    00 00 00 00 00 00 63 00 00 B2 00 00 00
    00 00 00 00 00 00 0F A1 BA 00 F0 00 00
"""
PRINTED = np.array(list(bytes.fromhex(GAMMA + DELTA))).reshape(2, 6, 13)
SPACE = SolutionSpace(load_code("paper"), m=8)


def test_the_built_in_code_has_the_printed_support():
    assert np.array_equal([SPACE.code.hx.toarray(), SPACE.code.hz.toarray()], PRINTED != 0)


def test_the_matrix_is_the_sixteen_printed_congruences():
    expected = np.zeros((16, *PRINTED.shape), dtype=int)
    for row, (x, z, first, second) in zip(expected, CONGRUENCES, strict=True):
        row[0, x, [first, second]] = [1, -1]
        row[1, z, [first, second]] = [1, -1]
    assert np.array_equal(SPACE.matrix.toarray(), expected[:, PRINTED != 0])


def test_the_printed_matrices_are_a_separable_member_of_the_space():
    extension = Extension(SPACE.code, Field(8), PRINTED[PRINTED != 0] - 1)
    assert extension in SPACE
    assert extension.is_separable
    assert (SPACE.classes.size, SPACE.size) == (1, 255**24)


def test_the_printed_entries_are_not_orthogonal_as_bit_patterns():
    powers = arithmetic(Field(8)).alpha_power(np.arange(255)).tolist()
    exponents = [powers.index(entry) for entry in PRINTED[PRINTED != 0]]
    assert exponents not in SPACE
    with pytest.raises(NotOrthogonalError):
        Extension(SPACE.code, Field(8), exponents)
