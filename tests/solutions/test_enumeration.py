import itertools
import pickle
import random
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from snfcss import (
    CSSCode,
    Extension,
    Field,
    InputError,
    LimitError,
    SeparableAssignment,
    SolutionSpace,
    extend,
    load_code,
    tally,
)
from snfcss.codes.css import tanner_graph
from snfcss.testing import css_codes, extensions, field_degrees, torsion_codes
from tests import oracles
from tests.strategies import TINY_CODES

CODES = css_codes() | torsion_codes()
TORIC = SolutionSpace(load_code("toric:3"), 2)


def exponents(members):
    return [tuple(member.exponents.tolist()) for member in members]


@given(
    css_codes(max_columns=6, max_checks=3) | torsion_codes(3).filter(lambda code: code.n < 10),
    st.sampled_from([1, 2, 4, 6, 12, 64]),
)
def test_the_basis_is_flints_hermite_form(code, m):
    space = SolutionSpace(code, m)
    matrix = space.matrix.toarray()
    forest = np.diag(tanner_graph(code).in_forest).astype(int)
    assert space.basis().tolist() == oracles.hermite_kernel_basis(matrix, space.modulus)
    zero_on_forest = np.vstack([matrix, forest[forest.any(axis=1)]])
    expected = oracles.hermite_kernel_basis(zero_on_forest, space.modulus)
    assert space.classes.basis().tolist() == expected


@given(TINY_CODES, st.sampled_from([2, 3]))
def test_enumeration_is_brute_force_over_the_field_in_order(code, m):
    m = m if code.hx.nnz + code.hz.nnz <= 6 else 2
    space = SolutionSpace(code, m)
    expected = oracles.all_extensions(code, m)
    if not space.is_complete:
        solutions = oracles.brute_force_kernel(space.matrix.toarray(), space.modulus)
        expected = [vector for vector in expected if vector in solutions]
    assert list(map(tuple, space.enumerate_exponents(10**6).tolist())) == expected
    assert exponents(itertools.islice(space, 30)) == expected[:30]
    assert (len(space), space.index(expected[-1])) == (len(expected), len(expected) - 1)


@given(CODES, field_degrees(max_m=65), st.booleans(), st.integers(0, 99))
def test_indices_follow_the_order_of_the_exponents(code, m, classes, seed):
    space = SolutionSpace(code, m)
    members = space.classes if classes else space
    drawn = sorted(members.sample_exponents(4, seed=seed).tolist())
    indices = [members.index(vector) for vector in drawn]
    assert indices == sorted(indices)
    assert [members[index].exponents.tolist() for index in indices] == drawn
    assert members.index(members[-1]) == members.size - 1


@given(torsion_codes(st.sampled_from([3, 9])), st.integers(0, 10**40))
def test_a_stretch_is_its_members_one_by_one_also_across_a_carry(code, offset):
    space = SolutionSpace(code, 6)
    start = max(0, offset * 63**3 % space.size - 3)
    rows = space.enumerate_exponents(7, start=start)
    assert [space.index(row) for row in rows] == list(range(start, start + 7))


def test_random_indices_of_the_gross_code_come_back():
    space = SolutionSpace(load_code("gross"))
    rng = random.Random(0)
    indices = [rng.randrange(space.size) for _ in range(20)]
    assert [space.index(space[index]) for index in indices] == indices


@given(extensions(CODES), st.integers(0, 99))
def test_rescaling_keeps_the_representative_and_another_class_changes_it(extension, seed):
    code = extension.code
    field = extension.field
    classes = SolutionSpace(code, field.m).classes

    def plus(other):
        return Extension(code, field, (extension.exponents + other.exponents) % (field.order - 1))

    rescaled = plus(SeparableAssignment(code, field.m, seed=seed).extension)
    assert rescaled.is_rescaling_of(extension)
    assert classes.representative(rescaled) == classes.representative(extension) in classes
    assert plus(classes[-1]).is_rescaling_of(extension) == (classes.size == 1)


def test_an_index_goes_by_the_exponents_whatever_the_polynomial():
    other = extend(TORIC.code, 4, polynomial=25, seed=0)
    space = SolutionSpace(TORIC.code, 4)
    assert exponents([space[space.index(other)]]) == exponents([other])


def test_extensions_over_different_fields_are_not_rescalings():
    code = CSSCode([[1, 1]], [])
    assert not Extension(code, Field(2), [0, 0]).is_rescaling_of(Extension(code, Field(3), [0, 0]))


@given(css_codes(max_checks=3) | torsion_codes(), st.sampled_from([1, 2, 4, 17]))
def test_a_tally_counts_the_ranks_that_flint_finds(code, m):
    classes = SolutionSpace(code, m).classes
    dimensions = [
        code.n - sum(map(oracles.flint_rank, oracles.flint_matrices(member)))
        for member in itertools.islice(classes, 10)
    ]
    assert tally(classes, limit=10) == Counter(dimensions)


def test_the_classes_of_the_gross_code_over_gf4_by_k():
    counts = tally(SolutionSpace(load_code("gross"), 2).classes)
    assert list(counts.items()) == [(0, 5600), (2, 720), (4, 198), (6, 24), (8, 18), (12, 1)]


def test_a_space_that_has_been_indexed_still_pickles():
    last = TORIC[-1]
    assert pickle.loads(pickle.dumps(TORIC))[-1] == last


@pytest.mark.parametrize(
    ("action", "kind", "message"),
    [
        (lambda: TORIC.classes[9], IndexError, r"the number of members is 3\^2 = 9"),
        (lambda: TORIC.classes[-10], IndexError, "the index is -10"),
        (lambda: TORIC[10**5000], IndexError, "an integer of 16610 bits"),
        (lambda: TORIC[1.0], ValueError, "must be an integer"),
        (lambda: TORIC[:3], ValueError, "no slices"),
        (lambda: list(SolutionSpace(TORIC.code, 8)), OverflowError, r"255\^37 members"),
        (lambda: tally(TORIC), LimitError, r"3\^37 = .* could never finish.* number 3\^2 = 9"),
        (lambda: tally(TORIC.classes, by="d"), ValueError, "not by 'd'"),
        (lambda: tally(TORIC.code), ValueError, "takes a SolutionSpace"),
        (lambda: TORIC.index([1] + [0] * 71), ValueError, "X check 0 .* do not cancel"),
        (lambda: TORIC.index(extend(TORIC.code, 3)), ValueError, r"GF\(8\), not GF\(4\)"),
        (lambda: TORIC.classes.index(TORIC[-1]), ValueError, "not the smallest member"),
        (lambda: TORIC.enumerate_exponents(10**9), LimitError, "the array of members"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_cause(action, kind, message):
    with pytest.raises(kind, match=message) as caught:
        action()
    assert isinstance(caught.value, InputError)
