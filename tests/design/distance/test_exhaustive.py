"""The exhaustive search alone, on classical codes with any entries."""

import itertools

import numpy as np
import pytest
from scipy.linalg import block_diag

from snfcss import CSSCode, Extension, Field
from snfcss._runtime.clock import Clock
from snfcss.codes.extension import as_extension
from snfcss.design.distance import exhaustive, packed_account
from snfcss.design.distance.depth_first import Query
from snfcss.design.distance.exhaustive import find_supports, split_into_shares
from snfcss.design.distance.plans import Plan
from snfcss.design.distance.problems import problem_of
from snfcss.field.compiled_arithmetic import CompiledField
from tests.oracles import last_columns_reduced


def classical(seed, m, width=13):
    """Checks with columns of mixed weights. There is no stabiliser, so every codeword counts."""
    rng, checks = np.random.default_rng(seed), np.zeros((8, width), dtype=int)
    for column in checks.T:
        column[rng.choice(8, rng.integers(2, 3 + seed % 3), replace=False)] = 1
    return Extension(CSSCode([], checks), Field(m), rng.integers(2**m - 1, size=checks.sum()))


def least_supports(extension, most):
    """Every dependent set of columns with no smaller one inside."""
    reduced = last_columns_reduced(extension.delta.toarray().T, extension.field.polynomial)
    found = []
    for size, vectors in zip(range(1, most + 1), reduced, strict=False):
        sets = itertools.combinations(range(extension.code.n), size)
        dependent = map(frozenset, itertools.compress(sets, ~vectors.any(axis=1)))
        found += [columns for columns in dependent if not any(other <= columns for other in found)]
    return set(found)


@pytest.fixture(autouse=True, params=["packed", "scored"])
def account(request, monkeypatch):
    if request.param == "scored":
        monkeypatch.setattr(packed_account, "_MOST_COLUMNS", 0)


def searched(sector, query, clock=None, *, by_parity=False):
    plan = Plan(sector.checks, by_parity=by_parity)
    return find_supports(sector, plan, query, clock or Clock(None))


def found_by(extension, query, *, by_parity=False, expected_nodes=0):
    sector = problem_of(extension).sector(0)
    shares = split_into_shares(Plan(sector.checks), query, expected_nodes)
    outcomes = [searched(sector, share, by_parity=by_parity) for share in shares]
    assert all(outcome.is_complete for outcome in outcomes)
    return {frozenset(row[row >= 0].tolist()) for o in outcomes for row in o.supports}


@pytest.mark.parametrize(("m", "by_parity"), [(1, True), (1, False), (2, False), (8, False)])
@pytest.mark.parametrize("seed", range(6))
def test_every_least_support_is_found_at_every_weight_however_the_work_is_shared(
    seed, m, by_parity, monkeypatch
):
    monkeypatch.setattr(exhaustive, "NODES_IN_SHARE", 1)
    extension = classical(seed, m)
    expected = least_supports(extension, 9)
    assert expected
    for weight, count in itertools.product(range(1, 10), (0, 2, 12)):
        query = Query(weight, max_found=10**6)
        found = found_by(extension, query, by_parity=by_parity, expected_nodes=count)
        assert found >= {support for support in expected if len(support) <= weight}
        assert all(len(s) <= weight and any(e <= s for e in expected) for s in found)


@pytest.mark.parametrize("by_parity", [True, False])
@pytest.mark.parametrize("size", range(2, 9))
def test_a_codeword_that_keeps_many_checks_open_is_found(size, by_parity):
    # Any two or four columns form a check, so the only codeword has all the columns.
    rows = [row for row in itertools.product([0, 1], repeat=size) if sum(row) in (2, 4)]
    found = found_by(as_extension(CSSCode([], rows)), Query(size, max_found=9), by_parity=by_parity)
    assert found == {frozenset(range(size))}


@pytest.mark.parametrize("by_parity", [True, False])
@pytest.mark.parametrize("weight", range(1, 9))
def test_a_column_is_credited_with_all_the_checks_that_it_closes(weight, by_parity):
    # The columns are the vertices of a complete graph, and the checks are its edges.
    pairs = itertools.combinations(np.eye(weight + 1, dtype=int), 2)
    code = CSSCode([], [first + second for first, second in pairs])
    found = found_by(as_extension(code), Query(weight + 1, max_found=9), by_parity=by_parity)
    assert found == {frozenset(range(weight + 1))}


@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize("seed", range(3))
def test_columns_and_checks_in_different_words_of_a_set_are_all_seen(seed, m):
    small = classical(seed, m)
    rng = np.random.default_rng(seed)
    # Each further column has a check of its own, and so is in no codeword.
    rows, columns = np.sort(rng.choice(200, 8, False)), np.sort(rng.choice(205, 13, False))
    checks = np.zeros((200, 205), dtype=int)
    checks[np.setdiff1d(range(200), rows), np.setdiff1d(range(205), columns)] = 1
    checks[np.ix_(rows, columns)] = small.code.hz.toarray()
    exponents = np.zeros(checks.sum(), dtype=int)
    exponents[np.isin(checks.nonzero()[0], rows)] = small.exponents
    found = found_by(Extension(CSSCode([], checks), Field(m), exponents), Query(9, max_found=10**6))
    assert found >= {frozenset(columns[[*s]].tolist()) for s in least_supports(small, 9)}


def test_a_search_that_is_cut_short_does_not_call_itself_complete():
    sector = problem_of(classical(2, 8)).sector(0)
    assert searched(sector, Query(3)).is_complete
    assert not searched(sector, Query(3, max_nodes=2)).is_complete
    assert not searched(sector, Query(3), Clock(0)).is_complete


@pytest.mark.parametrize("seed", range(6))
def test_the_shares_divide_one_and_the_same_tree(seed):
    # If a share chose another open check than the others, their turns would not match.
    sector = problem_of(classical(seed, 2)).sector(0)
    query = Query(9, max_found=10**6)

    def supports(queries):
        return sorted(np.vstack([searched(sector, query).supports for query in queries]).tolist())

    whole = supports([query])
    assert whole
    for size, parts in (1, 2), (4, 3), (5, 7):
        split = query._replace(split_size=size, part_count=parts)
        assert supports([split._replace(part=part) for part in range(parts)]) == whole


@pytest.mark.parametrize("seed", range(3))
def test_the_next_columns_do_not_depend_on_the_order_in_which_checks_opened(seed):
    # That order differs from share to share, as it depends on the supports seen before.
    checks = problem_of(classical(seed, 2, width=9)).sector(0).checks

    def next_columns(support):
        account = Plan(checks).new_account(9, is_compiled=True)
        for size, column in enumerate(support, start=1):
            account.exclude(column)
            open_count = account.add(column, size)
        if open_count == 0 or not account.may_close(3, open_count, 6):
            return ()
        choices = np.zeros(10, dtype=int)
        return tuple(choices[: account.list_closing_columns(3, open_count, 6, choices, 0)])

    for support in itertools.combinations(range(9), 3):
        assert len(set(map(next_columns, itertools.permutations(support)))) == 1


@pytest.fixture
def uncompiled(monkeypatch):
    """Python checks the indices that compiled code does not."""
    monkeypatch.setattr(CompiledField, "compiled", lambda field, function: function)


@pytest.mark.usefixtures("uncompiled")
@pytest.mark.parametrize("height", [1, 200])
def test_two_equal_columns_are_found_however_many_checks_they_meet(height):
    code = CSSCode([], np.ones((height, 2)))
    assert found_by(as_extension(code), Query(2, max_found=9)) == {frozenset([0, 1])}


@pytest.mark.usefixtures("uncompiled")
def test_there_is_room_for_the_neighbours_of_many_supports_at_once():
    # Six pairs of columns share one check. Each pair closes six long checks of its own, so the
    # first path lists all their columns again at every second step. The last check is short.
    pairs = np.kron(np.eye(6), np.ones((6, 2)))
    others = np.kron(np.eye(36), np.ones(20))
    long_checks = np.block([[np.ones((1, 12)), np.zeros((1, 720))], [pairs, others]])
    checks = block_diag(long_checks, 1)
    exponents = np.random.default_rng(0).integers(255, size=np.count_nonzero(checks))
    sector = problem_of(Extension(CSSCode([], checks), Field(8), exponents)).sector(0)
    assert searched(sector, Query(13, max_nodes=12)).nodes == 13
