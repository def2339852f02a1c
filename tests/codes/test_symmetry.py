import itertools
import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy.combinatorics import Permutation, PermutationGroup

from snfcss import (
    CSSCode,
    Extension,
    Field,
    InputError,
    SolutionSpace,
    extend,
    load_code,
    symmetries,
)
from snfcss.algebra import automorphisms
from snfcss.codes.symmetry import groups
from snfcss.codes.symmetry import omitted_checks as omitted
from snfcss.codes.symmetry.omitted_checks import omitted_checks
from snfcss.testing import css_codes, extensions
from tests.design import codes
from tests.symmetric_codes import (
    DISGUISES,
    FAMILIES,
    extensions_of,
    symmetric_code,
    with_repeats,
    without_dependent,
)


def generated_order(group):
    permutations = [Permutation(generator.tolist()) for generator in group.generators]
    return PermutationGroup(permutations).order() if permutations else 1


def moved(matrix, permutation):
    """The dense matrix in which column j has gone to `permutation[j]`."""
    return matrix.toarray()[:, np.argsort(permutation)]


def keeps_checks(code, permutation):
    def rows(matrix):
        return {tuple(row) for row in matrix if row.any()}

    return all(rows(moved(h, permutation)) == rows(h.toarray()) for h in (code.hx, code.hz))


def keeps_row_spaces(code, permutation):
    sides = (np.vstack([h.toarray(), moved(h, permutation)]) for h in (code.hx, code.hz))
    return CSSCode(*sides).k == code.k


def keeps_extension(extension, permutation):
    """Whether it gives a rescaled conjugate. The checks must be distinct and not empty."""
    code = extension.code
    if not keeps_checks(code, permutation):
        return False
    exponents = []
    for h, part in zip(
        (code.hx, code.hz), np.split(extension.exponents, [code.hx.nnz]), strict=True
    ):
        logarithms = h.copy()
        logarithms.data = (part + 1).astype(np.int64)
        by_support = {(row > 0).tobytes(): row for row in moved(logarithms, permutation)}
        exponents += [
            e - 1 for row in h.toarray() for e in by_support[(row > 0).tobytes()].tolist() if e
        ]
    modulus = extension.field.order - 1
    conjugates = ([e * 2**i % modulus for e in exponents] for i in range(extension.field.m))
    return any(Extension(code, extension.field, e).is_rescaling_of(extension) for e in conjugates)


def has_plain_checks(code):
    sides = code.hx.toarray(), code.hz.toarray()
    return all(len(np.unique(h, axis=0)) == len(h) and h.any(axis=1).all() for h in sides)


@pytest.fixture(params=["pybliss", "igraph"])
def library(request, monkeypatch):
    if request.param == "igraph":
        monkeypatch.setattr(automorphisms, "find_spec", lambda name: None)
    else:
        pytest.importorskip("pybliss")


@codes.fewer_examples(30)
@given(css_codes(max_columns=6).filter(lambda code: code.n <= 6))
def test_the_group_of_a_code_is_that_of_brute_force(code):
    group = symmetries(code)
    everything = itertools.permutations(range(code.n))
    count = sum(keeps_checks(code, permutation) for permutation in everything)
    assert (group.order, group.is_order_exact) == (generated_order(group), True)
    assert all(keeps_row_spaces(code, generator) for generator in group.generators)
    # It is larger only if omitted checks were put back.
    has_all_checks = all(keeps_checks(code, generator) for generator in group.generators)
    assert group.order == count if has_all_checks else group.order > count


@codes.fewer_examples(30)
@given(
    extensions(
        css_codes(max_columns=6).filter(has_plain_checks), st.sampled_from([2, 3, 4])
    ).filter(lambda extension: extension.code.n <= 6 and not extension.is_separable)
)
def test_the_group_of_an_extension_is_that_of_brute_force(extension):
    everything = itertools.permutations(range(extension.code.n))
    count = sum(keeps_extension(extension, permutation) for permutation in everything)
    group = symmetries(extension)
    assert (group.order, generated_order(group), group.is_order_exact) == (count, count, True)
    assert all(keeps_extension(extension, generator) for generator in group.generators)


@pytest.mark.parametrize("m", [2, 3, 4])
def test_an_extension_keeps_exactly_those_symmetries_of_its_support_that_keep_its_class(m):
    code = load_code("toric:3")
    support_group = PermutationGroup([Permutation(g.tolist()) for g in symmetries(code).generators])
    classes = SolutionSpace(code, m).classes
    for index in 1, 2**m, classes.size - 2:
        extension = classes[index]
        kept = [keeps_extension(extension, g.array_form) for g in support_group.elements]
        group = symmetries(extension)
        assert group.order == generated_order(group) == sum(kept)


@pytest.mark.parametrize(("family", "disguise"), list(itertools.product(FAMILIES, DISGUISES)))
def test_the_order_and_the_orbits_are_those_of_the_generators(family, disguise):
    for extension in extensions_of(symmetric_code(family, disguise, seed=0), m=2, seed=0):
        group = symmetries(extension)
        order = generated_order(group)
        assert group.order == order if group.is_order_exact else group.order <= order
        identity = Permutation(extension.code.n - 1)
        orbits = PermutationGroup([identity, *map(Permutation, group.generators)]).orbits()
        assert group.orbits == tuple(sorted(tuple(sorted(orbit)) for orbit in orbits))


@pytest.mark.usefixtures("library")
@pytest.mark.parametrize("size", [3, 5, 6])
def test_a_toric_code_has_its_translations_and_the_symmetries_of_a_square(size):
    group = symmetries(load_code(f"toric:{size}"))
    assert (group.order, generated_order(group)) == (8 * size**2,) * 2
    assert (group.is_order_exact, len(group.orbits)) == (True, 1)


@pytest.mark.parametrize("disguise", [with_repeats, without_dependent])
@pytest.mark.parametrize(
    "code", [load_code("qc136"), load_code("toric:6"), codes.BB72, codes.BB288]
)
def test_neither_shuffling_nor_repeated_or_omitted_checks_hide_the_group(code, disguise):
    rng = np.random.default_rng(0)
    order = rng.permutation(code.n)
    disguised = CSSCode(*(disguise(h.toarray()[:, order], rng) for h in (code.hx, code.hz)))
    group = symmetries(disguised)
    assert group.order == symmetries(code).order
    assert all(keeps_row_spaces(disguised, generator) for generator in group.generators)


@given(css_codes())
def test_a_check_that_is_put_back_is_a_new_sum_of_checks(code):
    checks = code.hx.toarray()
    put_back = omitted_checks(code.hx).toarray()
    assert CSSCode(np.vstack([checks, put_back]), code.hz).k == code.k
    assert not set(map(tuple, put_back)) & set(map(tuple, checks))


def test_one_heavy_column_does_not_make_every_check_a_candidate(monkeypatch):
    # Reading a word's columns costs as much as the code is wide.
    words_read = []
    read = omitted._positions_of_ones
    monkeypatch.setattr(
        omitted, "_positions_of_ones", lambda word, n: words_read.append(word) or read(word, n)
    )
    checks = load_code("toric:40").hx.toarray()
    omitted_checks(CSSCode(np.vstack([checks, checks[0] ^ checks[1]]), []).hx)
    assert len(words_read) < len(checks) / 10


def test_rescaling_keeps_the_group():
    code = load_code("qc136")
    assert symmetries(extend(code, 8, method="separable", seed=0)).order == symmetries(code).order


def test_with_too_many_symmetries_the_order_is_a_lower_bound(monkeypatch):
    pytest.importorskip("pybliss")
    monkeypatch.setattr(automorphisms, "_MOST_GENERATORS", 4)
    group = symmetries(CSSCode([], np.ones((1, 12))))
    assert not group.is_order_exact
    assert 1 < group.order <= generated_order(group) < math.factorial(12)
    assert "at least" in repr(group)
    assert "at most" in str(group)


@pytest.mark.parametrize(
    ("module", "limit"),
    [
        (groups, "_MOST_ENTRIES"),
        (groups, "_SECONDS_FOR_GRAPH"),
        (groups, "_MOST_ENTRIES_OF_PRODUCTS"),
    ],
)
def test_past_any_limit_the_result_is_a_subgroup_that_says_so(module, limit, monkeypatch):
    pytest.importorskip("pybliss")
    extension = SolutionSpace(codes.BB72, 2).classes[1]
    whole = symmetries(extension)
    monkeypatch.setattr(module, limit, 0)
    group = symmetries(extension)
    assert (whole.is_order_exact, group.is_order_exact) == (True, False)
    assert group.order <= generated_order(group) < whole.order


def test_igraph_is_given_no_large_graph(monkeypatch):
    monkeypatch.setattr(automorphisms, "find_spec", lambda name: None)
    group = symmetries(load_code("toric:40"))
    assert (group.order, group.is_order_exact, group.generators) == (1, False, ())


@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize("fault", [[1, 0], [0, 0]], ids=["no symmetry", "no permutation"])
def test_a_false_generator_from_the_library_would_not_get_out(fault, m, monkeypatch):
    def faulty(colours, edges, seconds):
        generator = np.arange(colours.size, dtype=np.int32)
        generator[:2] = fault
        return automorphisms.Group(generator[None], 2, is_whole=True)

    monkeypatch.setattr(groups, "automorphisms", faulty)
    with pytest.raises(AssertionError, match="failed its check"):
        symmetries(extend(load_code("toric:3"), m, seed=0))


def test_a_generator_that_changes_the_class_would_not_get_out(monkeypatch):
    monkeypatch.setattr(groups, "stabiliser", lambda group, *_: (group, None))
    with pytest.raises(AssertionError, match="failed its check"):
        symmetries(extend(load_code("toric:3"), 8, seed=0))


def test_a_group_is_immutable_and_can_be_pickled():
    group = symmetries(load_code("steane"))
    with pytest.raises(ValueError, match="read-only"):
        group.generators[0][0] = 0
    with pytest.raises(AttributeError, match="immutable"):
        group.order = 1
    copy = pickle.loads(pickle.dumps(group))
    assert (copy.order, copy.orbits) == (group.order, group.orbits)


def test_anything_else_is_refused():
    with pytest.raises(InputError, match="expected an Extension or a CSSCode"):
        symmetries("gross")


def test_exponents_too_long_for_a_word_give_the_group_of_the_same_code_over_a_subfield():
    small = SolutionSpace(load_code("toric:3"), 2).classes[1]
    exponents = [e * (2**64 - 1) // 3 for e in small.exponents.tolist()]
    assert symmetries(Extension(small.code, Field(64), exponents)).order == symmetries(small).order
