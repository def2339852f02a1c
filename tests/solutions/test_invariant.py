import pickle

import numpy as np
import pytest

from snfcss import CSSCode, InputError, SolutionSpace, load_code, solve_mod, symmetries, tally
from snfcss.solutions.sequence import system_of
from tests import oracles
from tests.design import codes
from tests.symmetric_codes import without_dependent

FOUR = CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 0, 1, 1]])
REPEATED = CSSCode([[1, 1], [1, 1], [0, 0]], [[1, 1]])
RING = CSSCode([], [[1, 1, 0], [0, 1, 1], [1, 0, 1]])


def variable_images(code, permutation):
    """Where each variable goes. The copies of a check keep their order."""
    sides = [[frozenset(np.flatnonzero(row)) for row in h.toarray()] for h in (code.hx, code.hz)]
    positions = oracles.variable_positions(code)
    images = []
    for side, row, column in positions:
        checks = sides[side]
        image = {permutation[j] for j in checks[row]}
        copies = [i for i, check in enumerate(checks) if check == image]
        target = copies[checks[:row].count(checks[row])]
        images.append(positions.index((side, target, permutation[column])))
    return images


def shift(size, n):
    return [size * (j // size) + (j + 1) % size for j in range(n)]


@pytest.mark.parametrize(
    ("code", "m", "generators"),
    [
        (FOUR, 2, []),
        (FOUR, 2, [[1, 0, 2, 3]]),
        (FOUR, 2, [[2, 3, 0, 1]]),
        (FOUR, 3, [[2, 3, 1, 0]]),
        (REPEATED, 3, [[1, 0]]),
        (RING, 2, [[1, 2, 0]]),
        (RING, 3, [[1, 0, 2]]),
        (RING, 2, [[1, 2, 0], [1, 0, 2]]),
    ],
)
def test_the_members_are_those_of_the_space_that_are_fixed_in_the_same_order(code, m, generators):
    space = SolutionSpace(code, m)
    expected = space.enumerate_exponents(space.size)
    for generator in generators:
        expected = expected[(expected[:, variable_images(code, generator)] == expected).all(axis=1)]
    members = space.invariant(generators)
    assert members.size == len(members) == len(expected)
    assert np.array_equal(members.enumerate_exponents(members.size), expected)
    assert [members.index(row) for row in expected[:50]] == list(range(len(expected[:50])))
    assert np.array_equal(members[-1].exponents, expected[-1])
    spanning = np.random.default_rng(0).permutation(expected)[:60]
    assert (
        members.basis().tolist() == np.asarray(oracles.hermite_basis(spanning, 2**m - 1)).tolist()
    )
    samples = members.sample_exponents(40 * members.size, seed=0)
    assert oracles.chi_squared_is_plausible(samples, set(map(tuple, expected.tolist())))


@pytest.mark.parametrize("m", [1, 4, 8, 70])
def test_with_no_generators_it_is_the_whole_space(m):
    space = SolutionSpace(load_code("toric:3"), m)
    members = space.invariant([])
    assert members.orders == space.orders
    assert np.array_equal(members.basis(), space.basis())
    assert members[10**20 % space.size] == space[10**20 % space.size]


@pytest.mark.parametrize("m", [2, 8, 64])
def test_a_sample_keeps_the_symmetry(m):
    space = SolutionSpace(load_code("qc136"), m)
    members = space.invariant([shift(17, 136)])
    extension = members.sample(seed=1)
    assert extension in space
    assert members[members.index(extension)] == extension
    assert extension.provenance["invariant"]
    assert symmetries(extension).order % 17 == 0


def test_a_member_that_is_not_fixed_is_told_why():
    space = SolutionSpace(RING, 2)
    members = space.invariant([[1, 2, 0]])
    assert [0, 0, 1, 0, 0, 0] not in members
    with pytest.raises(InputError, match="Z check 0, column 0 and Z check 1, column 1 are in one"):
        members.index([0, 0, 1, 0, 0, 0])


def test_a_tally_counts_each_member():
    code = load_code("toric:3")
    members = SolutionSpace(code, 2).invariant(
        [shift(3, 18), [(j + 3) % 9 + j // 9 * 9 for j in range(18)]]
    )
    parameters = [oracles.parameters(member) for member in members]
    assert members.size == sum(tally(members).values())
    assert tally(members, "k,d") == {key: parameters.count(key) for key in set(parameters)}


@pytest.mark.parametrize("size", [101, 1009])
def test_what_is_solved_has_the_size_of_the_quotient(size, monkeypatch):
    shapes = []
    monkeypatch.setattr(
        "snfcss.solutions.congruences.solve_mod",
        lambda matrix, *rest: shapes.append(matrix.shape) or solve_mod(matrix, *rest),
    )
    space = SolutionSpace(code := codes.circulants(size), 8)
    members = space.invariant([shift(size, code.n)])
    assert members.index(members.sample(seed=0)) < members.size
    assert shapes == [(12, 24)]
    assert not system_of(space).is_solved


def test_the_generators_of_a_code_with_omitted_checks_are_accepted():
    rng = np.random.default_rng(0)
    code = CSSCode(*(without_dependent(h.toarray(), rng) for h in (codes.BB72.hx, codes.BB72.hz)))
    members = SolutionSpace(code, 2).invariant(symmetries(code).generators)
    complete = SolutionSpace(codes.BB72, 2).invariant(symmetries(codes.BB72).generators)
    assert members.orders == complete.orders != ()


@pytest.mark.parametrize(
    ("generators", "cause"),
    [
        ([[1, 0, 2, 3], [0, 2, 1, 3]], r"generator 1 is no symmetry.* Z check 0 to .*\[0, 2\]"),
        ([[0, 1, 2, 2]], "generator 0 is no permutation .* none to column 3"),
        ([[0, 1, 2, -1]], "generator 0 is no permutation"),
        ([[0, 1, 2, 2**70]], "generator 0 is no permutation"),
        ([[0, 1, 2]], "generator 0"),
        ([[0, 1, 2, 3.5]], "generator 0"),
        ([1, 0, 2, 3], "put even a single permutation in a list"),
        (symmetries(FOUR), r"\.generators is one"),
        (None, "must be a list of permutations"),
    ],
)
def test_bad_generators_are_named(generators, cause):
    with pytest.raises(InputError, match=cause):
        SolutionSpace(FOUR, 2).invariant(generators)


def test_the_members_can_be_pickled_and_shown():
    members = SolutionSpace(RING, 2).invariant([[1, 2, 0]])
    assert list(pickle.loads(pickle.dumps(members))) == list(members)
    assert "3^2 = 9" in str(members)
