"""Orthogonality, ranks and distances in FLINT's fields: for any m, one support at a time.

A *FLINT matrix* is a list of rows, and each row is a dictionary from columns to nonzero elements.
"""

import itertools
from collections import defaultdict
from functools import cache, lru_cache

from flint import fmpz_mod_poly_ctx, fq_default_ctx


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


def stabilisers_and_checks(gamma, delta, type):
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
    stabilisers, checks = stabilisers_and_checks(*flint_matrices(extension), type)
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
    stabilisers, checks = stabilisers_and_checks(*flint_matrices(extension), type)
    vector = dict(zip(support, flint_elements(extension.field.polynomial, values), strict=True))
    if not is_orthogonal([vector], checks):
        return False
    return flint_rank([*stabilisers, vector]) > flint_rank(stabilisers)


def is_witness(extension, witness):
    """Whether it is a logical operator, and its exponents give its values."""
    alpha, *values = flint_elements(extension.field.polynomial, [0b10, *witness.values])
    powers = [alpha**exponent if exponent else 1 for exponent in witness.exponents]
    return powers == values and is_logical(extension, witness.type, witness.support, witness.values)
