import random

import numpy as np
import pytest
from scipy.sparse import csr_array

from snfcss import Field
from snfcss.algebra import forest
from snfcss.algebra.residues import residue_dtype
from snfcss.field.arithmetic import arithmetic
from snfcss.field.rank import rank
from tests.oracles import flint_elements, flint_rank

# These lie on both sides of each m at which the arithmetic changes its kind or its dtype.
FOR_EACH_KIND_OF_FIELD = pytest.mark.parametrize(
    "m", [1, 2, 8, 9, 16, 17, 31, 61, 62, 63, 64, 65, 93, 128]
)


def field_and_powers(m, exponents):
    field = arithmetic(Field(m))
    return field, field.alpha_power(np.array(exponents, dtype=residue_dtype(2**m - 1)))


def checked_rank(m, pattern, exponents):
    """Our rank of the matrix with these powers of α on the pattern. It must equal FLINT's."""
    field, elements = field_and_powers(m, exponents[pattern].tolist())
    entries = iter(flint_elements(field.field.polynomial, field.to_integers(elements)))
    rows = [{j: next(entries) for j in np.flatnonzero(row)} for row in pattern]
    found = rank(csr_array(pattern), elements, field)
    assert found == flint_rank(rows)
    return found


@FOR_EACH_KIND_OF_FIELD
def test_powers_products_and_inverses_are_flints(m):
    rng = random.Random(m)
    exponents = [0, 2**m - 2] + [rng.randrange(2**m - 1) for _ in range(30)]
    field, elements = field_and_powers(m, exponents)

    def in_flint(array):
        return flint_elements(field.field.polynomial, field.to_integers(array))

    alpha = flint_elements(field.field.polynomial, [2 if m > 1 else 1])[0]
    expected = [alpha**exponent for exponent in exponents]
    assert in_flint(elements) == expected
    assert in_flint(field.inverse(elements)) == [1 / element for element in expected]
    products = [a * b for a, b in zip(expected, reversed(expected), strict=True)]
    assert in_flint(field.multiply(elements, elements[::-1])) == products


@FOR_EACH_KIND_OF_FIELD
@pytest.mark.parametrize(("shape", "density"), [((60, 70), 0.04), ((9, 60), 0.5), ((30, 8), 0.3)])
def test_the_rank_is_that_of_plain_elimination(m, shape, density):
    rng = np.random.default_rng(m)
    pattern = rng.random(shape) < density
    exponents = rng.integers(min(2**m - 1, 2**60), size=shape)
    # The last three rows are α times the first three.
    pattern[-3:] = pattern[:3]
    exponents[-3:] = (exponents[:3] + 1) % min(2**m - 1, 2**61)
    assert checked_rank(m, pattern, exponents) <= shape[0] - 3


@FOR_EACH_KIND_OF_FIELD
@pytest.mark.parametrize("seed", range(3))
def test_the_rank_of_a_graph_depends_on_its_cycles_as_in_plain_elimination(m, seed, monkeypatch):
    monkeypatch.setattr(forest, "_LEAST_EDGES", 1)
    rng = np.random.default_rng(seed)
    period = min(2**m - 1, 2**60)
    # The graph has four parts of ten rows. The first `seed` columns are not edges.
    pattern = np.zeros((40, 60), dtype=bool)
    for column in range(60):
        first_row = 10 * (column % 4)
        weight = 3 if column < seed else 2
        pattern[first_row + rng.choice(10, weight, replace=False), column] = True
    # Rescaled rows and columns leave each of the four parts singular. Then one entry changes.
    row_scales = rng.integers(period // 4 + 1, size=(40, 1))
    column_scales = rng.integers(period // 4 + 1, size=60)
    exponents = row_scales + column_scales
    exponents[pattern[:, -1].argmax(), -1] += 1
    assert checked_rank(m, pattern, exponents % period) < 40
