"""Small codes with symmetry, by a seed, and the ways in which a file may disguise it."""

import itertools

import numpy as np

from snfcss import CSSCode, SolutionSpace, families, symmetries
from snfcss.codes.extension import as_extension
from tests import oracles


def _circulant(rng, size, weight):
    shifts = rng.choice(size, weight, replace=False)
    return sum(np.roll(np.eye(size, dtype=int), shift, axis=1) for shift in shifts)


def bicycle(rng):
    """Two circulants. It always has a duality."""
    size = rng.integers(5, 13)
    a, b = (_circulant(rng, size, rng.integers(2, 5)) for _ in range(2))
    return np.hstack([a, b]), np.hstack([b.T, a.T])


def product(rng):
    """A product of cyclic codes, whose X and Z distances often differ."""
    first, second = (_circulant(rng, size, 2) for size in (rng.integers(3, 5), 3))
    code = families.hypergraph_product(first[: len(first) - rng.integers(2)], second)
    return code.hx.toarray(), code.hz.toarray()


def classical(rng):
    """Several circulants of mixed weights, and no stabilisers. The orbits differ in kind."""
    size = rng.integers(3, 7)
    blocks = [[_circulant(rng, size, rng.integers(1, 3)) for _ in range(4)] for _ in range(3)]
    return np.block(blocks), np.zeros((0, 4 * size), dtype=int)


def degenerate(rng):
    """Shor's construction on a small code. Its stabilisers of weight 2 are lighter than d."""
    size = rng.integers(3, 6)
    block = rng.integers(3, 5)
    x_checks = np.kron(_circulant(rng, size, 2), np.ones(block, dtype=int))
    return x_checks, np.kron(np.eye(size, dtype=int), _circulant(rng, block, 2))


FAMILIES = bicycle, product, classical, degenerate


def with_repeats(checks, rng):
    """Repeat all checks or only a few, and add an empty one."""
    chance = rng.choice([0.2, 1])
    return np.vstack([checks, checks[rng.random(len(checks)) < chance], 0 * checks[:1]])


def without_dependent(checks, rng):
    """Keep a random basis of the checks."""
    basis = []
    kept = []
    for row in rng.permutation(checks):
        remainder = int("".join(map(str, row)), 2)
        for other in basis:
            remainder = min(remainder, remainder ^ other)
        if remainder:
            basis.append(remainder)
            kept.append(row)
    return np.array(kept, dtype=int).reshape(-1, checks.shape[1])


def as_given(checks, rng):
    return checks


DISGUISES = as_given, with_repeats, without_dependent


def symmetric_code(family, disguise, seed):
    """A code of the family with k > 0, with its columns shuffled and perhaps X and Z exchanged."""
    rng = np.random.default_rng(seed)
    while True:
        sides = family(rng)[:: rng.choice([1, -1])]
        order = rng.permutation(sides[0].shape[1])
        code = CSSCode(*(disguise(side[:, order], rng) for side in sides))
        if code.k > 0:
            return code


def extensions_of(code, m, seed):
    """The binary code, and members that keep all, part and little of its symmetry, with k > 0."""
    space = SolutionSpace(code, m, pairing="adjacent")
    generators = symmetries(code).generators
    members = [as_extension(code)]
    for subgroup in generators, generators[:1], generators[-1:], []:
        fixed = space.invariant(subgroup)
        drawn = (fixed.sample(seed=seed + 1000 * attempt) for attempt in range(6))
        members += itertools.islice(filter(oracles.logical_count, drawn), 1)
    return members
