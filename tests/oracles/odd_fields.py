"""Ranks, k and distances over GF(p^m), by writing each element as an m × m matrix over GF(p)."""

import itertools

import numpy as np
from flint import nmod_mat

from tests.oracles.exponents import matrix_of_power


def blocks_of(extension):
    """H_Γ and H_Δ, each as an array of shape (rows, m, columns, m)."""
    field = extension.field
    exponents = iter(extension.exponents.tolist())
    matrices = []
    for support in (extension.code.hx, extension.code.hz):
        blocks = np.zeros((support.shape[0], field.m, support.shape[1], field.m), dtype=np.int64)
        for row, column in np.argwhere(support.toarray()):
            blocks[row, :, column] = matrix_of_power(
                field.polynomial, field.characteristic, next(exponents)
            )
        matrices.append(blocks)
    return matrices


def block_rank(blocks, characteristic):
    height, m, width, _ = blocks.shape
    return nmod_mat(height * m, width * m, blocks.ravel().tolist(), characteristic).rank() // m


def has_zero_product(extension):
    product = np.einsum("iajb,kbjc->iakc", *blocks_of(extension))
    return not (product % extension.field.characteristic).any()


def odd_logical_count(extension):
    ranks = [block_rank(blocks, extension.field.characteristic) for blocks in blocks_of(extension)]
    return extension.code.n - sum(ranks)


def odd_parameters(extension):
    """k and the distance, which is None if k is 0. It tries the rank condition on every support."""
    k = odd_logical_count(extension)
    if k == 0:
        return 0, None
    n = extension.code.n
    prime = extension.field.characteristic
    gamma, delta = blocks_of(extension)
    for size in range(1, n + 1):
        for support in map(list, itertools.combinations(range(n), size)):
            for stabilisers, checks in ((gamma, delta), (delta, gamma)):
                codewords = size - block_rank(checks[:, :, support], prime)
                if codewords == 0:
                    continue
                rank_outside = block_rank(np.delete(stabilisers, support, axis=2), prime)
                if codewords > block_rank(stabilisers, prime) - rank_outside:
                    return k, size
    raise AssertionError("k > 0, but there is no logical operator")
