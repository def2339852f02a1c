"""k and distances by tables of products: for m ≤ 8, all supports of one size at once."""

import itertools
from functools import cache

import numpy as np

from tests.oracles.flint_fields import stabilisers_and_checks
from tests.oracles.integer_matrices import all_vectors

# The products in GF(4). Those in GF(2) are its top left corner.
_GF4_PRODUCTS = np.array([[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]], dtype=np.uint8)


def distance_by_vectors(extension):
    """The distance from its definition, through every vector over GF(2) or GF(4), or None."""
    order = extension.field.order
    gamma = extension.gamma.toarray()
    delta = extension.delta.toarray()
    vectors = all_vectors(order, extension.code.n).T
    place_values = order ** np.arange(extension.code.n)[::-1]
    weights = []
    for type in "XZ":
        stabilisers, checks = stabilisers_and_checks(gamma, delta, type)
        is_logical_operator = ~_all_combinations(checks.T, order).any(axis=1)
        # Read as a number in base q, a vector gives its own place in the list.
        is_logical_operator[_all_combinations(stabilisers, order) @ place_values] = False
        weights += np.count_nonzero(vectors[is_logical_operator], axis=1).tolist()
    return min(weights, default=None)


def _all_combinations(rows, order):
    """Every combination of rows over GF(2) or GF(4), in the order of its coefficients."""
    combinations = np.zeros((1, rows.shape[1]), dtype=np.uint8)
    for row in rows:
        multiples = _GF4_PRODUCTS[:order, row]
        sums = combinations[:, None] ^ multiples
        combinations = sums.reshape(len(combinations) * order, row.size)
    return combinations


@cache
def field_tables(polynomial):
    """The tables of products and of inverses in a field with m ≤ 8. The inverse of 0 is 0."""
    m = polynomial.bit_length() - 1
    elements = np.arange(2**m)
    shifted = elements  # Each element times x^bit.
    products = np.zeros((2**m, 2**m), dtype=np.uint8)
    for bit in range(m):
        products ^= np.outer(shifted, (elements >> bit) & 1).astype(np.uint8)
        shifted = np.minimum(2 * shifted, (2 * shifted) ^ polynomial)
    return products, (products == 1).argmax(axis=1)


def eliminate_pivots(vectors, by, pivots, polynomial):
    """Each vector, less the multiple of its row of `by` that makes it zero at its pivot."""
    products, inverses = field_tables(polynomial)
    rows = np.arange(len(vectors))
    factors = products[vectors[rows, pivots], inverses[by[rows, pivots]]]
    table_row_starts = len(products) * factors.astype(np.uint16)
    return vectors ^ products.take(table_row_starts[:, None] + by)


def modulo_rows(vectors, rows, polynomial):
    """The remainders of vectors by a row space."""
    products, inverses = field_tables(polynomial)
    remaining = np.vstack([rows, vectors]).astype(np.uint8)
    for _ in rows:
        row = remaining[0]
        remaining = remaining[1:]
        pivot = row.argmax()  # Any nonzero entry will do.
        scaled_row = products[inverses[row[pivot]]].take(row)
        remaining ^= products[remaining[:, pivot, None], scaled_row]
    return remaining


def last_columns_reduced(columns, polynomial):
    """Yield, for each size, a vector for each set of so many columns, in lexicographic order.

    It is the set's last column, with the others eliminated at their first nonzero entries.
    """
    vectors = columns.astype(np.uint8)
    last_columns = np.arange(len(columns))
    while len(vectors):
        yield vectors
        pivots = (vectors != 0).argmax(axis=1)
        # The set S + {b} comes b − a places after S + {a}. Together they give S + {a, b}.
        later_column_counts = len(columns) - 1 - last_columns
        parents = np.arange(len(vectors)).repeat(later_column_counts)
        first_children = later_column_counts.cumsum() - later_column_counts
        gaps = 1 + np.arange(parents.size) - first_children[parents]
        siblings = vectors.take(parents + gaps, axis=0)
        vectors = eliminate_pivots(
            siblings, vectors.take(parents, axis=0), pivots[parents], polynomial
        )
        last_columns = last_columns[parents] + gaps


def has_operator_by_weight(extension, type):
    """Yield whether some 1, 2, 3, … columns carry a logical operator. It needs m ≤ 8."""
    return (is_operator.any() for is_operator in _operators_by_weight(extension, type))


def lightest_supports(extension, type, most):
    """The supports of all the lightest logical operators, if they have at most so many columns."""
    for size, is_operator in zip(
        range(1, most + 1), _operators_by_weight(extension, type), strict=False
    ):
        if is_operator.any():
            supports = itertools.combinations(range(extension.code.n), size)
            return set(map(frozenset, itertools.compress(supports, is_operator)))
    return set()


def _operators_by_weight(extension, type):
    """Yield, for each size, a flag for each set of columns that ends a logical operator.

    A column is written as its syndrome, followed by its remainder by the stabilisers. An operator
    is a combination in which only the syndrome cancels. Every set is tried, connected or not.
    """
    polynomial = extension.field.polynomial
    gamma = extension.gamma.toarray()
    delta = extension.delta.toarray()
    stabilisers, checks = stabilisers_and_checks(gamma, delta, type)
    remainders = modulo_rows(np.eye(extension.code.n), stabilisers, polynomial)
    columns = np.hstack([checks.T, remainders[:, remainders.any(axis=0)]])
    for vectors in last_columns_reduced(columns, polynomial):
        is_codeword = ~vectors[:, : len(checks)].any(axis=1)
        yield is_codeword & vectors.any(axis=1)


def logical_count(extension):
    """k, for m ≤ 8."""
    n = extension.code.n
    k = n
    for matrix in (extension.gamma, extension.delta):
        remainders = modulo_rows(np.eye(n), matrix.toarray(), extension.field.polynomial)
        # Each independent row clears one column of all the remainders.
        k -= int(np.count_nonzero(~remainders.any(axis=0)))
    return k


def parameters(extension):
    """k and the distance, for m ≤ 8. The distance is None if k is 0."""
    k = logical_count(extension)
    if k == 0:
        return k, None
    x_answers = has_operator_by_weight(extension, "X")
    z_answers = has_operator_by_weight(extension, "Z")
    distance = 1
    while not (next(x_answers) or next(z_answers)):
        distance += 1
    return k, distance


def distance_by_elimination(extension):
    """The distance, or None. It is quick enough for 30 columns and a distance of 5."""
    _, distance = parameters(extension)
    return distance
