"""Smith forms, Hermite forms and kernels, from SymPy, FLINT and brute force."""

import math

import numpy as np
from flint import fmpz_mat
from sympy import ZZ
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.normalforms import invariant_factors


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


def all_vectors(base, length):
    """Every vector with entries below `base`, as columns, in lexicographic order."""
    dtype = np.min_scalar_type(2 * base)  # It holds a sum of two entries.
    return np.indices([base] * length, dtype=dtype).reshape(length, base**length)


def brute_force_kernel(matrix, modulus):
    """The set of every v with A·v ≡ 0."""
    vectors = all_vectors(modulus, matrix.shape[1])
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
