"""Facts about binary images by brute force, from the rows of the plain image alone."""

import itertools

import numpy as np

from snfcss import Extension, Field
from tests.oracles.exponents import variable_positions
from tests.oracles.integer_matrices import all_vectors
from tests.oracles.small_fields import modulo_rows, parameters


def binary_rank(rows):
    remainders = modulo_rows(np.eye(rows.shape[1]), rows, 0b11)
    return int(np.count_nonzero(~remainders.any(axis=0)))


def rows_by_check(image, m):
    """For each check of the extension, its m rows in an image."""
    rows = np.vstack([image.hx.toarray(), image.hz.toarray()]).astype(int)
    return rows.reshape(-1, m, image.n)


def weights_of_all_bases(plain_rows):
    """The sorted weights of every m sums of a check's rows that span them all."""
    m = len(plain_rows)
    factors = all_vectors(2, m).T[1:]
    weights = (factors @ plain_rows % 2).sum(axis=1)
    bases = np.array(list(itertools.combinations(range(len(factors)), m)))
    # A matrix of m ≤ 4 rows of bits has a determinant far below what a float holds exactly.
    is_basis = np.rint(np.linalg.det(factors[bases])) % 2 == 1
    return np.sort(weights[bases[is_basis]], axis=1)


def least_check_weight(extension):
    """The least that the heaviest check can weigh, if each check keeps its own m rows."""
    checks = rows_by_check(extension.binary_image(), extension.field.m)
    return max((weights_of_all_bases(rows)[:, -1].min() for rows in checks), default=0)


def over_gf2(code):
    return Extension(code, Field(1), [0] * (code.hx.nnz + code.hz.nnz))


def qubit_parameters(extension):
    """k and the distance of the image."""
    return parameters(over_gf2(extension.binary_image()))


def all_column_scalings(extension):
    """The extension under every choice of column scales whose first is 1."""
    code = extension.code
    modulus = extension.field.order - 1
    columns = np.array([column for _, _, column in variable_positions(code)], dtype=int)
    signs = np.repeat([1, -1], [code.hx.nnz, code.hz.nnz])
    for scales in itertools.product([0], *[range(modulus)] * (code.n - 1)):
        exponents = (extension.exponents + signs * np.array(scales)[columns]) % modulus
        yield Extension(code, extension.field, exponents)


def unbeaten(pairs):
    """The pairs (k, d) with k > 0 that no other beats in both, by descending k."""
    pairs = {(k, d) for k, d in pairs if k > 0}
    beaten = {(k, d) for k, d in pairs for a, b in pairs - {(k, d)} if a >= k and b >= d}
    return sorted(pairs - beaten, reverse=True)
