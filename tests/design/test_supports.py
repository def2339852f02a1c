"""The exhaustive search alone, on classical codes with any entries."""

import itertools

import numpy as np
import pytest

from snfcss import CSSCode, Extension, Field
from snfcss._clock import Clock
from snfcss.design import supports
from snfcss.design.sides import sides_of
from snfcss.design.supports import Query, explore, shares
from tests.oracles import flint_matrices, flint_rank, restricted


def classical(seed, m, width=13):
    """Checks with columns of mixed weights. There is no stabiliser, so every codeword counts."""
    rng, checks = np.random.default_rng(seed), np.zeros((8, width), dtype=int)
    for column in checks.T:
        column[rng.choice(8, rng.integers(2, 3 + seed % 3), replace=False)] = 1
    return Extension(CSSCode([], checks), Field(m), rng.integers(2**m - 1, size=checks.sum()))


def least_supports(extension, most):
    """Every dependent set of columns with no smaller one inside."""
    checks, found = flint_matrices(extension)[1], []
    for size in range(1, most + 1):
        for columns in map(frozenset, itertools.combinations(range(extension.code.n), size)):
            is_new = not any(other <= columns for other in found)
            if is_new and flint_rank(restricted(checks, columns)) < size:
                found.append(columns)
    return set(found)


def found_by(extension, queries):
    outcomes = [explore(sides_of(extension)[0], query, Clock(None)) for query in queries]
    assert all(outcome.is_complete for outcome in outcomes)
    return {frozenset(row[row >= 0].tolist()) for o in outcomes for row in o.supports}


@pytest.mark.parametrize(("m", "by_parity"), [(1, True), (1, False), (2, False), (8, False)])
@pytest.mark.parametrize("seed", range(6))
def test_every_least_support_is_found_at_every_weight_however_the_work_is_shared(
    seed, m, by_parity, monkeypatch
):
    monkeypatch.setattr(supports, "SHARE_NODES", 1)
    extension = classical(seed, m)
    expected = least_supports(extension, 9)
    assert expected
    for weight, count in itertools.product(range(1, 10), (0, 4, 40)):
        query = Query(weight, by_parity=by_parity, most_found=10**6)
        found = found_by(extension, shares(query, count, 13))
        assert found >= {support for support in expected if len(support) <= weight}
        assert all(len(s) <= weight and any(e <= s for e in expected) for s in found)


def test_a_search_that_is_cut_short_does_not_call_itself_complete():
    side = sides_of(classical(2, 8))[0]
    assert explore(side, Query(3), Clock(None)).is_complete
    assert not explore(side, Query(3, most_nodes=2), Clock(None)).is_complete
    assert not explore(side, Query(3), Clock(0)).is_complete
