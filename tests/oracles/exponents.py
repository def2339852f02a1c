"""Every valid vector of exponents by brute force, and whether samples of them are uniform."""

import itertools
import math
from collections import Counter, defaultdict

import numpy as np

from tests.oracles.integer_matrices import all_vectors

# The bit patterns of α^0, α^1, … in GF(4) and GF(8), by m.
_POWERS_OF_ALPHA = {2: [1, 2, 3], 3: [1, 2, 4, 3, 6, 7, 5]}


def variable_positions(code):
    """(side, row, column) of each variable, in order. Side 0 is H_X, and side 1 is H_Z."""
    return [
        (side, row, column)
        for side, checks in enumerate((code.hx, code.hz))
        for row, column in np.argwhere(checks.toarray())
    ]


def all_extensions(code, m):
    """Every orthogonal choice of exponents in GF(4) or GF(8), in order, without congruences."""
    powers = np.array(_POWERS_OF_ALPHA[m] * 2, dtype=np.uint8)  # A sum of two exponents indexes it.
    variables = variable_positions(code)
    terms_by_check_pair = defaultdict(list)
    for x_variable, z_variable in itertools.combinations(range(len(variables)), 2):
        x_side, x_check, x_column = variables[x_variable]
        z_side, z_check, z_column = variables[z_variable]
        if x_side != z_side and x_column == z_column:
            terms_by_check_pair[x_check, z_check].append((x_variable, z_variable))

    exponents = all_vectors(2**m - 1, len(variables))
    for terms in terms_by_check_pair.values():
        inner_products = np.zeros(exponents.shape[1], dtype=np.uint8)
        for x_variable, z_variable in terms:
            inner_products ^= powers[exponents[x_variable] + exponents[z_variable]]
        exponents = exponents[:, inner_products == 0]
    return list(map(tuple, exponents.T.tolist()))


def chi_squared_is_plausible(samples, outcomes):
    """Whether the rows are exactly the outcomes, in counts within five sigma of uniform."""
    counts = Counter(map(tuple, samples.tolist()))
    expected_count = len(samples) / len(outcomes)
    statistic = (
        sum((counts[outcome] - expected_count) ** 2 for outcome in outcomes) / expected_count
    )
    degrees_of_freedom = len(outcomes) - 1
    sigma = math.sqrt(2 * degrees_of_freedom)
    return set(counts) == set(outcomes) and abs(statistic - degrees_of_freedom) < 5 * sigma
