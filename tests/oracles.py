"""Independent answers, from SymPy, FLINT's fields and brute force. They share no code with us."""

import itertools
import math
from collections import Counter
from functools import cache

import numpy as np
from flint import fmpz_mat, fmpz_mod_poly_ctx, fq_default_ctx
from sympy import ZZ
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.normalforms import invariant_factors


def domain_matrix(matrix):
    return DomainMatrix([[ZZ(int(entry)) for entry in row] for row in matrix], matrix.shape, ZZ)


def sympy_diagonal(matrix):
    """The nonzero invariant factors."""
    return [abs(int(factor)) for factor in invariant_factors(domain_matrix(matrix)) if factor]


def kernel_orders(diagonal, width, modulus):
    orders = [math.gcd(d, modulus) for d in diagonal] + [modulus] * (width - len(diagonal))
    return tuple(order for order in orders if order > 1)


def brute_force_kernel(matrix, modulus):
    vectors = np.array(list(itertools.product(range(modulus), repeat=matrix.shape[1])), dtype=int)
    small = (matrix % modulus).astype(int)
    return {tuple(v) for v in vectors[~(vectors @ small.T % modulus).any(axis=1)].tolist()}


def hermite_basis(generators, modulus):
    """FLINT's Hermite form of the lattice of these rows and n·I, less the rows with pivot n."""
    lattice = np.vstack([generators, modulus * np.eye(generators.shape[1], dtype=object)])
    form = fmpz_mat(*lattice.shape, lattice.ravel().tolist()).hnf().tolist()
    return [[*map(int, form[j])] for j in range(lattice.shape[1]) if form[j][j] != modulus]


def hermite_kernel_basis(matrix, modulus):
    """The same for {v : A·v ≡ 0}: the rows of the form of [Aᵀ | I] that start with zeros."""
    height, width = matrix.shape
    rows = hermite_basis(np.hstack([matrix.T, np.eye(width, dtype=object)]), modulus)
    return [row[height:] for row in rows if not any(row[:height])]


def places(code):
    """(side, row, column) of each variable."""
    return [
        (s, i, j) for s, h in enumerate((code.hx, code.hz)) for i, j in np.argwhere(h.toarray())
    ]


def all_extensions(code, m):
    """Every orthogonal choice of exponents in GF(4) or GF(8), in order, without congruences."""
    powers, variables = np.array({2: [1, 2, 3], 3: [1, 2, 4, 3, 6, 7, 5]}[m] * 2), places(code)
    vectors = np.array(list(itertools.product(range(2**m - 1), repeat=len(variables))), dtype=int)
    sums = {}
    for (a, x), (b, z) in itertools.combinations(enumerate(variables), 2):
        if x[0] != z[0] and x[2] == z[2]:
            sums[x[1], z[1]] = sums.get((x[1], z[1]), 0) ^ powers[vectors[:, a] + vectors[:, b]]
    fails = sum(sums.values(), np.zeros(len(vectors), dtype=int))
    return list(map(tuple, vectors[fails == 0].tolist()))


def scrambled(diagonal, shape, seed):
    """A dense matrix with this Smith form."""
    rng, matrix = np.random.default_rng(seed), np.zeros(shape, dtype=object)
    matrix[range(len(diagonal)), range(len(diagonal))] = diagonal
    for _ in range(2):
        side = len(matrix)
        lower, upper = (np.tril(rng.integers(-1, 2, (side, side)), -1) for _ in range(2))
        identity = np.eye(side, dtype=object)
        matrix = ((identity + lower) @ (identity + upper.T) @ matrix).T
    return matrix


def chi_squared_is_plausible(samples, outcomes):
    """Whether the rows are exactly the outcomes, in counts within five sigma of uniform."""
    counts = Counter(map(tuple, samples.tolist()))
    expected, freedom = len(samples) / len(outcomes), len(outcomes) - 1
    statistic = sum((counts[outcome] - expected) ** 2 / expected for outcome in outcomes)
    return set(counts) == set(outcomes) and abs(statistic - freedom) < 5 * math.sqrt(2 * freedom)


def flint_elements(polynomial, patterns):
    def bits(number):
        return [int(digit) for digit in reversed(f"{number:b}")]

    field = fq_default_ctx(modulus=fmpz_mod_poly_ctx(2)(bits(polynomial)), fq_type="FQ_NMOD")
    return [field(bits(int(pattern))) for pattern in patterns]


def flint_matrices(extension):
    """H_Γ and H_Δ, each as a list of {column: FLINT element}."""
    values = iter(flint_elements(extension.field.polynomial, extension.values))
    return [
        [{j: next(values) for j in np.flatnonzero(row).tolist()} for row in h.toarray()]
        for h in (extension.code.hx, extension.code.hz)
    ]


def is_orthogonal(gamma, delta):
    return all(
        sum(x[j] * z[j] for j in x.keys() & z.keys()) == 0 for x in gamma for z in delta
    ) and all(entry != 0 for row in gamma + delta for entry in row.values())


def flint_rank(rows):
    pivots = {}
    for row in rows:
        while row and (j := min(row)) in pivots:
            pivot, factor = pivots[j], row[j] / pivots[j][j]
            row = {c: row.get(c, 0) - factor * pivot.get(c, 0) for c in row.keys() | pivot.keys()}
            row = {c: entry for c, entry in row.items() if entry != 0}
        if row:
            pivots[min(row)] = row
    return len(pivots)


def restricted(rows, columns):
    return [{j: entry for j, entry in row.items() if j in columns} for row in rows]


def flint_rank_condition(extension, type):
    """The function that says whether some columns hold more codewords than stabilisers."""
    gamma, delta = flint_matrices(extension)
    stabilisers, checks = (gamma, delta) if type == "X" else (delta, gamma)
    whole_rank = flint_rank(stabilisers)

    def carries(support):
        codewords = len(support) - flint_rank(restricted(checks, set(support)))
        rest = set(range(extension.code.n)) - set(support)
        return codewords > 0 and codewords > whole_rank - flint_rank(restricted(stabilisers, rest))

    return carries


def flint_carries(extension, support, type):
    return flint_rank_condition(extension, type)(support)


def distance_by_supports(extension):
    """The least size of a support that carries an operator, or None."""
    n = extension.code.n
    conditions = [flint_rank_condition(extension, type) for type in "XZ"]
    if not any(carries(range(n)) for carries in conditions):
        return None
    supports = (s for size in range(1, n + 1) for s in itertools.combinations(range(n), size))
    return next(len(s) for s in supports for carries in conditions if carries(s))


def distance_by_vectors(extension):
    """The same from the definition, through every vector over GF(2) or GF(4)."""
    times = np.array([[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]])
    q, weights = extension.field.order, []

    def images(matrix):
        vectors = np.array(list(itertools.product(range(q), repeat=len(matrix))), dtype=int)
        return vectors, np.bitwise_xor.reduce(times[vectors[:, :, None], matrix], axis=1)

    gamma, delta = extension.gamma.toarray(), extension.delta.toarray()
    for stabilisers, checks in (gamma, delta), (delta, gamma):
        vectors, syndromes = images(checks.T)
        codewords, trivial = vectors[~syndromes.any(axis=1)], images(stabilisers)[1]
        logical = set(map(tuple, codewords.tolist())) - set(map(tuple, trivial.tolist()))
        weights += map(np.count_nonzero, logical)
    return min(weights, default=None)


@cache
def field_tables(polynomial):
    """The tables of products and of inverses in a field with m ≤ 8. The inverse of 0 is 0."""
    order = 1 << polynomial.bit_length() - 1
    elements = np.arange(order)
    shifted = elements
    times = np.zeros((order, order), dtype=np.uint8)
    for bit in range(polynomial.bit_length() - 1):
        times ^= np.outer(shifted, elements >> bit & 1).astype(np.uint8)
        shifted = np.minimum(2 * shifted, 2 * shifted ^ polynomial)
    return times, (times == 1).argmax(axis=1)


def eliminated(vectors, by, pivots, polynomial):
    """Each vector, less the multiple of its row of `by` that makes it zero at its pivot."""
    times, inverses = field_tables(polynomial)
    each = np.arange(len(vectors))
    factors = times[vectors[each, pivots], inverses[by[each, pivots]]]
    return vectors ^ times.take(len(times) * factors[:, None].astype(np.int32) + by)


def modulo_rows(vectors, rows, polynomial):
    """The remainders of vectors by a row space."""
    stack = np.vstack([rows, vectors]).astype(np.uint8)
    for _ in rows:
        row = np.broadcast_to(stack[0], stack[1:].shape)
        stack = eliminated(stack[1:], row, stack[0].argmax(), polynomial)
    return stack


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
        counts = len(columns) - 1 - last_columns
        sets = np.arange(len(vectors)).repeat(counts)
        steps = 1 + np.arange(sets.size) - (counts.cumsum() - counts)[sets]
        vectors = eliminated(vectors[sets + steps], vectors[sets], pivots[sets], polynomial)
        last_columns = last_columns[sets] + steps


def has_operator_by_weight(extension, type):
    """Yield whether some 1, 2, 3, … columns carry a logical operator. It needs m ≤ 8.

    A column is written as its syndrome, followed by its remainder by the stabilisers. An operator
    is a combination in which only the syndrome cancels. Every set is tried, connected or not.
    """
    polynomial = extension.field.polynomial
    gamma = extension.gamma.toarray()
    delta = extension.delta.toarray()
    stabilisers, checks = (gamma, delta) if type == "X" else (delta, gamma)
    remainders = modulo_rows(np.eye(extension.code.n), stabilisers, polynomial)
    columns = np.hstack([checks.T, remainders[:, remainders.any(axis=0)]])
    for vectors in last_columns_reduced(columns, polynomial):
        yield vectors[~vectors[:, : len(checks)].any(axis=1)].any()


def distance_by_elimination(extension):
    """The distance, or None. It is quick enough for 30 columns and a distance of 5."""
    if not logical_count(extension):
        return None
    answers = zip(*(has_operator_by_weight(extension, type) for type in "XZ"), strict=True)
    return next(weight for weight, found in enumerate(answers, start=1) if any(found))


def logical_count(extension):
    """k, for m ≤ 8. Each independent row clears one column of all remainders."""
    identity = np.eye(extension.code.n)
    matrices = extension.gamma.toarray(), extension.delta.toarray()
    remainders = (modulo_rows(identity, h, extension.field.polynomial) for h in matrices)
    return int(sum(r.any(axis=0).sum() for r in remainders)) - extension.code.n


def parameters(extension):
    return logical_count(extension), distance_by_elimination(extension)


def is_logical(extension, type, support, values):
    """Whether a vector satisfies the checks and is no stabiliser."""
    gamma, delta = flint_matrices(extension)
    stabilisers, checks = (gamma, delta) if type == "X" else (delta, gamma)
    vector = dict(zip(support, flint_elements(extension.field.polynomial, values), strict=True))
    is_new = flint_rank([*stabilisers, vector]) > flint_rank(stabilisers)
    return is_new and is_orthogonal([vector], checks)


def is_witness(extension, witness):
    """Whether it is a logical operator, and its exponents give its values."""
    alpha, *values = flint_elements(extension.field.polynomial, [2, *witness.values])
    powers = [alpha**e if e else 1 for e in witness.exponents]
    return powers == values and is_logical(extension, witness.type, witness.support, witness.values)
