"""The set of all extensions, against brute force over the field and against closed formulas."""

import itertools
import pickle

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import snfcss
from snfcss import BudgetError, CSSCode, ExtensionSet, Field, InputError, LimitError, SolutionSpace
from snfcss._util import limits
from snfcss.solutions.cells.finder import CellFinder
from snfcss.testing import css_codes, torsion_codes
from tests import oracles
from tests.design.codes import fewer_examples, side_by_side
from tests.solutions.wide_codes import CODE_14_6_2, CODE_54_6_9, one_overlap
from tests.strategies import TINY_CODES, unpaired_extension

STEANE = snfcss.load_code("steane")
WIDE_CODES = css_codes(overlaps="wide", max_columns=7, max_checks=3)
TINY_WIDE_CODES = css_codes(overlaps="wide", max_columns=5, max_checks=2).filter(
    lambda code: code.hx.nnz + code.hz.nnz <= 12
)


def rows_of(members):
    return list(map(tuple, members.enumerate_exponents(members.size).tolist()))


def steane_classes(q):
    """The one cubic through 1, 13, 229 and 2773, which brute force gives at q = 2, 4, 8 and 16."""
    return (q - 2) ** 3 + 2 * q - 3


@given(TINY_WIDE_CODES | TINY_CODES)
@fewer_examples(30)
def test_the_list_of_all_extensions_is_that_of_brute_force_in_its_order(code):
    whole = ExtensionSet(code, 2)
    expected = oracles.all_extensions(code, 2)
    assert whole.size == len(expected)
    assert rows_of(whole) == expected
    for index in range(0, len(expected), 1 + len(expected) // 5):
        assert whole.index(expected[index]) == index


def test_so_it_is_where_terms_cancel_in_no_pairs():
    expected = oracles.all_extensions(one_overlap(4), 3)
    whole = ExtensionSet(one_overlap(4), 3)
    start = len(expected) // 3
    assert whole.size == len(expected)
    assert whole.enumerate_exponents(9_000, start=start).tolist() == [
        list(row) for row in expected[start : start + 9_000]
    ]


@given(WIDE_CODES, st.sampled_from([(2, 7), (3, 11), (3, 13), (4, 19)]), st.data())
@fewer_examples(40)
def test_the_classes_are_those_of_brute_force_in_its_order(code, field, data):
    m, polynomial = field
    expected = oracles.all_classes(code, polynomial)
    assume(expected is not None and len(expected) < 20_000)
    classes = ExtensionSet(code, m, polynomial=polynomial).classes
    assert classes.size == len(expected)
    assert np.array_equal(classes.enumerate_exponents(classes.size), expected)
    index = data.draw(st.integers(0, len(expected) - 1))
    assert classes.index(expected[index]) == index
    assert classes[index].exponents.tolist() == expected[index].tolist()


@given(torsion_codes(), st.sampled_from([2, 4, 6]), st.integers(0, 2**200))
@fewer_examples(10)
def test_with_torsion_the_order_is_that_of_the_merged_cells(code, m, number):
    whole = ExtensionSet(side_by_side(code, one_overlap(4)), m)
    assert whole.size == ExtensionSet(code, m).size * ExtensionSet(one_overlap(4), m).size
    start = number**9 % whole.size
    stretch = whole.enumerate_exponents(40, start=start).tolist()
    assert all(earlier < later for earlier, later in itertools.pairwise(stretch))
    assert whole.index(stretch[-1]) == start + len(stretch) - 1
    assert all(row in whole for row in stretch)


@pytest.mark.parametrize("m", [1, 2, 3])
def test_the_classes_of_the_steane_code_are_counted_as_by_brute_force(m):
    expected = oracles.all_classes(STEANE, Field(m).polynomial, most_partial=10**6)
    assert ExtensionSet(STEANE, m).classes.size == len(expected) == steane_classes(2**m)


def test_larger_counts_agree_with_closed_formulas():
    for m in (4, 6, 8):
        assert ExtensionSet(STEANE, m).classes.size == steane_classes(2**m)
    # Of the tuples of w nonzero elements, ((q − 1)^w + q − 1)/q sum to zero if w is even.
    assert ExtensionSet(one_overlap(30), 6).classes.size == (63**30 + 63) // 64 // 63
    three_copies = side_by_side(STEANE, STEANE, STEANE)
    assert ExtensionSet(three_copies, 8).classes.size == steane_classes(256) ** 3


def test_a_published_code_has_the_counts_and_the_tally_of_another_implementation():
    classes = ExtensionSet(CODE_54_6_9, 2).classes
    assert snfcss.tally(classes) == {0: 1574, 2: 100, 4: 18, 6: 9}
    assert ExtensionSet(CODE_54_6_9, 3).classes.size == 376_957


@pytest.mark.parametrize("m", [2, 3, 4])
def test_going_through_the_classes_of_one_matrix_gives_the_same_set(m, monkeypatch):
    expected = rows_of(ExtensionSet(STEANE, m).classes)
    by_matrix = property(lambda finder: finder._split_by_one_matrix(10**9))
    monkeypatch.setattr(CellFinder, "_no_split", by_matrix)
    classes = ExtensionSet(STEANE, m).classes
    assert rows_of(classes) == expected
    assert len(classes.cells) >= (2**m - 2) ** 3


@pytest.mark.parametrize(("code", "m"), [(STEANE, 2), (STEANE, 3), (one_overlap(6), 2)])
def test_sampling_is_uniform_across_cells_of_unequal_size(code, m):
    classes = ExtensionSet(code, m).classes
    assert len({cell.size for cell in classes.cells}) > 1
    outcomes = list(map(tuple, oracles.all_classes(code, Field(m).polynomial).tolist()))
    assert oracles.chi_squared_is_plausible(classes.sample_exponents(30_000, seed=0), outcomes)


def test_sampling_is_uniform_with_the_rescalings_too():
    samples = ExtensionSet(one_overlap(4), 2).sample_exponents(30_000, seed=0)
    assert oracles.chi_squared_is_plausible(samples, oracles.all_extensions(one_overlap(4), 2))


@pytest.mark.parametrize(
    "members", [ExtensionSet(one_overlap(4), 2), ExtensionSet(STEANE, 3).classes]
)
def test_the_cells_are_cosets_that_part_the_members(members):
    modulus = members[0].field.order - 1
    cells = list(members.cells)
    assert sorted(row for cell in cells for row in rows_of(cell)) == rows_of(members)
    largest = max(cells, key=lambda cell: cell.size)
    member = largest.sample(seed=0)
    assert [cell for cell in cells if member in cell] == [largest]
    last = members.cells[-1]
    assert members.cells[-2:] == cells[-2:]
    assert last == cells[-1] != cells[0]
    assert np.prod(last.orders, dtype=int) == last.size
    assert all((last[0].exponents + row) % modulus in last for row in last.basis())
    with pytest.raises(IndexError, match=f"the number of cells is {len(cells)}"):
        members.cells[len(cells)]


@pytest.mark.parametrize("m", [1, 8, 64])
def test_without_wide_overlaps_it_is_the_solution_space_index_for_index(m):
    space = SolutionSpace(snfcss.load_code("qc136"), m)
    whole = ExtensionSet(space.code, m)
    index = 10**300 % space.size
    assert (whole.size, whole.classes.size) == (space.size, space.classes.size)
    assert (whole[index], whole.index(space[index])) == (space[index], index)
    assert whole.sample(seed=1) == space.sample(seed=1)
    assert [cell.orders for cell in whole.cells] == [space.orders]


def test_the_structure_needs_no_field_without_wide_overlaps():
    whole = ExtensionSet(snfcss.load_code("toric:3"), 1000)
    assert whole.classes.size == (2**1000 - 1) ** 2
    assert whole.sample_exponents(1, seed=0)[0] in whole


def test_membership_needs_no_count_and_says_why_not():
    extension = unpaired_extension(0b1011)
    whole = ExtensionSet(extension.code, 3, budget=1)
    assert extension in whole
    assert extension not in SolutionSpace(extension.code, 3)
    assert whole.classes.representative(extension) in whole.classes
    assert "nonsense" not in whole
    with pytest.raises(InputError, match="X check 0 and Z check 0 are not orthogonal"):
        ExtensionSet(extension.code, 3, polynomial=0b1101).classes.representative(extension)


@pytest.mark.parametrize("budget", [1, 30_000, 100_000])
def test_a_stopped_count_is_an_error_with_a_true_lower_bound(budget):
    whole = ExtensionSet(CODE_14_6_2, 2, budget=budget)
    for need in (lambda: whole.size, whole.sample, lambda: whole.classes[0], lambda: whole.cells):
        with pytest.raises(BudgetError, match=f"budget of {budget:,} step.*at least") as stop:
            need()
    assert 3**22 <= stop.value.lower_bound < ExtensionSet(CODE_14_6_2, 2).classes.size
    assert pickle.loads(pickle.dumps(stop.value)).lower_bound == stop.value.lower_bound
    assert "at least" in str(whole)


def test_a_field_that_is_too_large_to_split_over_stops_with_more_than_the_pairing_has():
    with pytest.raises(BudgetError) as stop:
        _ = ExtensionSet(STEANE, 20, budget=6_000_000).size
    assert 2**20 - 1 < stop.value.lower_bound < steane_classes(2**20)


def test_too_many_cells_can_be_sampled_but_not_indexed(monkeypatch):
    monkeypatch.setattr(limits, "CELL_ENTRIES", limits.Limit(1000, "entries"))
    whole = ExtensionSet(STEANE, 3)
    assert whole.sample(seed=0) in whole
    with pytest.raises(LimitError, match="223 cells are too many to index"):
        whole[0]


def test_a_set_is_immutable_and_its_pickle_is_counted_again():
    whole = ExtensionSet(STEANE, 3)
    member = whole.classes[100]
    assert member.provenance["complete"] is True
    assert pickle.loads(pickle.dumps(whole.classes))[100] == member
    assert pickle.loads(pickle.dumps(whole.cells[5])).size == whole.cells[5].size
    assert "223" in str(whole)
    with pytest.raises(AttributeError):
        whole.m = 2


@pytest.mark.parametrize("budget", [0, 1.5, "many"])
def test_a_bad_budget_is_refused(budget):
    with pytest.raises(InputError, match="budget"):
        ExtensionSet(CSSCode([[1, 1]], [[1, 1]]), budget=budget)
