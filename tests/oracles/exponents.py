"""Every valid vector of exponents by brute force, and whether samples of them are uniform."""

import itertools
import math
from collections import Counter, defaultdict
from functools import cache

import numpy as np
import sympy
from flint import nmod_mat

from tests.oracles.integer_matrices import all_vectors

_POLYNOMIALS = {2: 0b111, 3: 0b1011}


def powers_of_alpha(polynomial):
    """The bit patterns of α^0, α^1, …, for m ≤ 8."""
    powers = [1]
    for _ in range(2 ** (polynomial.bit_length() - 1) - 2):
        powers.append(min(2 * powers[-1], 2 * powers[-1] ^ polynomial))
    return np.array(powers, dtype=np.uint8)


@cache
def matrix_of_power(polynomial, characteristic, exponent):
    """Multiplication by α^exponent over GF(p). Column t has the digits of the image of α^t."""
    digits = sympy.ntheory.digits(polynomial, characteristic)[:1:-1]
    companion = np.eye(len(digits), k=-1, dtype=int)
    companion[:, -1] = np.negative(digits)
    power = nmod_mat(companion.tolist(), characteristic) ** exponent
    return np.array(power.tolist(), dtype=object).astype(int)


def variable_positions(code):
    """(side, row, column) of each variable, in order. Side 0 is H_X, and side 1 is H_Z."""
    return [
        (side, row, column)
        for side, checks in enumerate((code.hx, code.hz))
        for row, column in np.argwhere(checks.toarray())
    ]


def _terms_by_check_pair(variables):
    terms_by_check_pair = defaultdict(list)
    for x_variable, z_variable in itertools.combinations(range(len(variables)), 2):
        x_side, x_check, x_column = variables[x_variable]
        z_side, z_check, z_column = variables[z_variable]
        if x_side != z_side and x_column == z_column:
            terms_by_check_pair[x_check, z_check].append((x_variable, z_variable))
    return terms_by_check_pair


def all_extensions(code, m):
    """Every orthogonal choice of exponents in GF(4) or GF(8), in order, without congruences."""
    powers = np.tile(powers_of_alpha(_POLYNOMIALS[m]), 2)  # A sum of two exponents indexes it.
    variables = variable_positions(code)
    exponents = all_vectors(2**m - 1, len(variables))
    for terms in _terms_by_check_pair(variables).values():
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


def all_classes(code, polynomial, most_partial=300_000, characteristic=2):
    """The smallest member of each class, in order, or None if there are too many to try.

    It tries each nonzero element for each variable in turn, but only 1 where the variable closes no
    cycle. A product of two checks is tested once it has all its terms.
    """
    modulus = characteristic ** len(matrix_of_power(polynomial, characteristic, 0)) - 1
    digits_of_powers = np.array(
        [matrix_of_power(polynomial, characteristic, e)[:, 0] for e in range(modulus)], np.int16
    )
    variables = variable_positions(code)
    terms_by_last_variable = defaultdict(list)
    for terms in _terms_by_check_pair(variables).values():
        terms_by_last_variable[terms[-1][1]].append(terms)

    tree_of = {}
    rows = np.zeros((1, 0), dtype=np.int16)
    for variable, (side, check, column) in enumerate(variables):
        ends = [tree_of.setdefault(node, node) for node in ((side, check), (2, column))]
        tree_of = {node: ends[0] if tree == ends[1] else tree for node, tree in tree_of.items()}
        values = np.arange(modulus if ends[0] == ends[1] else 1, dtype=np.int16)
        if len(rows) * len(values) > most_partial:
            return None
        rows = np.column_stack([rows.repeat(len(values), axis=0), np.tile(values, len(rows))])
        for terms in terms_by_last_variable[variable]:
            products = [digits_of_powers[(rows[:, x] + rows[:, z]) % modulus] for x, z in terms]
            rows = rows[~(sum(products) % characteristic).any(axis=1)]
    return rows
