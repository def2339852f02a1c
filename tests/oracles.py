"""Independent answers, from SymPy, FLINT's fields and brute force. They share no code with snfcss.

There are four groups: integer matrices, exponent vectors, FLINT's fields, and small fields by
tables. The last two both find distances. FLINT serves any m, but tries one support at a time.
The tables need m ≤ 8, but try all supports of one size at once.

A `type` is "X" or "Z", the type of a codeword. A *FLINT matrix* is a list of rows, and each row is
a dictionary from columns to nonzero elements.
"""

import itertools
import math
from collections import Counter, defaultdict
from functools import cache, lru_cache

import numpy as np
from flint import fmpz_mat, fmpz_mod_poly_ctx, fq_default_ctx
from sympy import ZZ
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.normalforms import invariant_factors

# The bit patterns of α^0, α^1, … in GF(4) and GF(8), by m.
_POWERS_OF_ALPHA = {2: [1, 2, 3], 3: [1, 2, 4, 3, 6, 7, 5]}
# The products in GF(4). Those in GF(2) are its top left corner.
_GF4_PRODUCTS = np.array([[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]], dtype=np.uint8)


# Integer matrices.


def domain_matrix(matrix):
    """An array as SymPy's matrix over the integers."""
    return DomainMatrix([[ZZ(int(entry)) for entry in row] for row in matrix], matrix.shape, ZZ)


def sympy_diagonal(matrix):
    """The nonzero invariant factors."""
    return [abs(int(factor)) for factor in invariant_factors(domain_matrix(matrix)) if factor]


def kernel_orders(diagonal, width, modulus):
    """The orders of the kernel's cyclic factors, for a matrix with these invariant factors."""
    torsion_orders = [math.gcd(factor, modulus) for factor in diagonal]
    free_orders = [modulus] * (width - len(diagonal))
    return tuple(order for order in torsion_orders + free_orders if order > 1)


def _all_vectors(base, length):
    """Every vector with entries below `base`, as columns, in lexicographic order."""
    dtype = np.min_scalar_type(2 * base)  # It holds a sum of two entries.
    return np.indices([base] * length, dtype=dtype).reshape(length, base**length)


def brute_force_kernel(matrix, modulus):
    """The set of every v with A·v ≡ 0."""
    vectors = _all_vectors(modulus, matrix.shape[1])
    for row in (matrix % modulus).astype(int):
        used = np.flatnonzero(row)
        vectors = vectors[:, row[used] @ vectors[used] % modulus == 0]
    return set(map(tuple, vectors.T.tolist()))


def hermite_basis(generators, modulus):
    """FLINT's Hermite form of the lattice of these rows and n·I, less the rows with pivot n."""
    width = generators.shape[1]
    lattice = np.vstack([generators, modulus * np.eye(width, dtype=object)])
    form = fmpz_mat(*lattice.shape, lattice.ravel().tolist()).hnf().tolist()
    return [list(map(int, form[j])) for j in range(width) if form[j][j] != modulus]


def hermite_kernel_basis(matrix, modulus):
    """The same for {v : A·v ≡ 0}: the rows of the form of [Aᵀ | I] that start with zeros."""
    height, width = matrix.shape
    rows = hermite_basis(np.hstack([matrix.T, np.eye(width, dtype=object)]), modulus)
    return [row[height:] for row in rows if not any(row[:height])]


def matrix_with_smith_form(diagonal, shape, seed):
    """A dense matrix with this Smith form."""
    rng = np.random.default_rng(seed)
    matrix = np.zeros(shape, dtype=object)
    np.fill_diagonal(matrix[: len(diagonal), : len(diagonal)], np.array(diagonal, dtype=object))
    for _ in ("rows", "columns"):
        side = len(matrix)
        lower = _random_unitriangular(side, rng)
        upper = _random_unitriangular(side, rng).T
        unimodular = (lower @ upper).astype(object)
        matrix = (unimodular @ matrix).T
    return matrix


def _random_unitriangular(side, rng):
    return np.eye(side, dtype=int) + np.tril(rng.integers(-1, 2, (side, side)), -1)


# Exponent vectors.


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

    exponents = _all_vectors(2**m - 1, len(variables))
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


# FLINT's fields.


def _bits(number):
    return [int(digit) for digit in reversed(f"{number:b}")]


@cache
def _flint_field(polynomial):
    return fq_default_ctx(modulus=fmpz_mod_poly_ctx(2)(_bits(polynomial)), fq_type="FQ_NMOD")


@lru_cache(maxsize=4096)
def _flint_element(polynomial, pattern):
    return _flint_field(polynomial)(_bits(pattern))


def flint_elements(polynomial, patterns):
    """FLINT's elements for some bit patterns."""
    return [_flint_element(polynomial, int(pattern)) for pattern in patterns]


def flint_matrices(extension):
    """H_Γ and H_Δ, as FLINT matrices."""
    values = iter(flint_elements(extension.field.polynomial, extension.values))
    matrices = []
    for checks in (extension.code.hx, extension.code.hz):
        rows = [{} for _ in range(checks.shape[0])]
        row_numbers, columns = checks.nonzero()
        for row, column in sorted(zip(row_numbers.tolist(), columns.tolist(), strict=True)):
            rows[row][column] = next(values)
        matrices.append(rows)
    return matrices


def _stabilisers_and_checks(gamma, delta, type):
    """The matrix that spans the stabilisers of this type, and the one that checks its codewords."""
    return (gamma, delta) if type == "X" else (delta, gamma)


def is_orthogonal(gamma, delta):
    """Whether two FLINT matrices have orthogonal rows, and no entry that is zero."""
    if any(entry.is_zero() for row in gamma + delta for entry in row.values()):
        return False
    delta_by_column = defaultdict(list)
    for z_check, row in enumerate(delta):
        for column, z_entry in row.items():
            delta_by_column[column].append((z_check, z_entry))
    for row in gamma:
        inner_products = {}
        for column, x_entry in row.items():
            for z_check, z_entry in delta_by_column[column]:
                _accumulate(inner_products, z_check, x_entry * z_entry)
        if inner_products:
            return False
    return True


def _accumulate(vector, index, term):
    """Add a nonzero term to one entry of a dictionary that holds no zeros."""
    total = vector.pop(index) + term if index in vector else term
    if not total.is_zero():
        vector[index] = total


def flint_rank(rows):
    """The rank of a FLINT matrix, by plain Gaussian elimination."""
    rows_by_pivot = {}
    for row in map(dict, rows):
        while row:
            pivot = min(row)
            if pivot not in rows_by_pivot:
                rows_by_pivot[pivot] = row
                break
            pivot_row = rows_by_pivot[pivot]
            factor = -row[pivot] / pivot_row[pivot]
            for column, entry in pivot_row.items():
                _accumulate(row, column, factor * entry)
    return len(rows_by_pivot)


def restrict_to_columns(rows, columns):
    """A FLINT matrix with only these columns."""
    return [{column: entry for column, entry in row.items() if column in columns} for row in rows]


def flint_rank_condition(extension, type):
    """The function that says whether some columns hold more codewords than stabilisers."""
    stabilisers, checks = _stabilisers_and_checks(*flint_matrices(extension), type)
    whole_rank = flint_rank(stabilisers)
    all_columns = set(range(extension.code.n))

    def carries(support):
        inside = set(support)
        codeword_dimension = len(support) - flint_rank(restrict_to_columns(checks, inside))
        if codeword_dimension == 0:
            return False
        stabiliser_dimension = whole_rank - flint_rank(
            restrict_to_columns(stabilisers, all_columns - inside)
        )
        return codeword_dimension > stabiliser_dimension

    return carries


def flint_carries(extension, support, type):
    """Whether these columns carry a logical operator."""
    return flint_rank_condition(extension, type)(support)


def distance_by_supports(extension):
    """The least size of a support that carries a logical operator, or None."""
    columns = range(extension.code.n)
    conditions = [flint_rank_condition(extension, type) for type in "XZ"]

    def carries_either_type(support):
        return any(carries(support) for carries in conditions)

    if not carries_either_type(columns):
        return None
    return next(
        size
        for size in itertools.count(1)
        if any(map(carries_either_type, itertools.combinations(columns, size)))
    )


def is_logical(extension, type, support, values):
    """Whether a vector satisfies the checks and is no stabiliser."""
    stabilisers, checks = _stabilisers_and_checks(*flint_matrices(extension), type)
    vector = dict(zip(support, flint_elements(extension.field.polynomial, values), strict=True))
    if not is_orthogonal([vector], checks):
        return False
    return flint_rank([*stabilisers, vector]) > flint_rank(stabilisers)


def is_witness(extension, witness):
    """Whether it is a logical operator, and its exponents give its values."""
    alpha, *values = flint_elements(extension.field.polynomial, [0b10, *witness.values])
    powers = [alpha**exponent if exponent else 1 for exponent in witness.exponents]
    return powers == values and is_logical(extension, witness.type, witness.support, witness.values)


# Small fields, by tables.


def distance_by_vectors(extension):
    """The distance from its definition, through every vector over GF(2) or GF(4), or None."""
    order = extension.field.order
    gamma = extension.gamma.toarray()
    delta = extension.delta.toarray()
    vectors = _all_vectors(order, extension.code.n).T
    place_values = order ** np.arange(extension.code.n)[::-1]
    weights = []
    for type in "XZ":
        stabilisers, checks = _stabilisers_and_checks(gamma, delta, type)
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
    """Yield whether some 1, 2, 3, … columns carry a logical operator. It needs m ≤ 8.

    A column is written as its syndrome, followed by its remainder by the stabilisers. An operator
    is a combination in which only the syndrome cancels. Every set is tried, connected or not.
    """
    polynomial = extension.field.polynomial
    gamma = extension.gamma.toarray()
    delta = extension.delta.toarray()
    stabilisers, checks = _stabilisers_and_checks(gamma, delta, type)
    remainders = modulo_rows(np.eye(extension.code.n), stabilisers, polynomial)
    columns = np.hstack([checks.T, remainders[:, remainders.any(axis=0)]])
    for vectors in last_columns_reduced(columns, polynomial):
        is_codeword = ~vectors[:, : len(checks)].any(axis=1)
        yield vectors[is_codeword].any()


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
