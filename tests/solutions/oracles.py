"""Independent answers that several of this folder's tests need."""

import numpy as np
from flint import nmod_mat


def flint_nullity(matrix, prime):
    """The dimension of a sparse matrix's kernel modulo a prime."""
    entries = matrix.tocoo()
    rows = entries.row.tolist()
    columns = entries.col.tolist()
    reduced = nmod_mat(*matrix.shape, prime)
    for i, j, entry in zip(rows, columns, entries.data.tolist(), strict=True):
        reduced[i, j] = entry
    return matrix.shape[1] - reduced.rank()


def distinct_rows(vectors, modulus):
    """The different rows among short vectors of residues. One number for each sorts quickly."""
    assert ((vectors >= 0) & (vectors < modulus)).all()
    numbers = vectors @ modulus ** np.arange(vectors.shape[1])
    first_positions = np.unique(numbers, return_index=True)[1]
    return vectors[first_positions]
