"""The cutting of cells, on systems of sums that come from no code, against brute force.

Their generators have zero divisors, which the codes that brute force can handle seldom give.
"""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from snfcss import Field
from snfcss.solutions.cells.budget import Budget
from snfcss.solutions.cells.descent import Descender
from snfcss.solutions.cells.exploration import Beam, Exploration
from snfcss.solutions.cells.merging import Span
from snfcss.solutions.cells.splits import FirstSplit
from tests import oracles
from tests.oracles.exponents import powers_of_alpha

RANK_BY_M = {2: 7, 3: 4, 4: 3, 6: 2}


def random_sums(m, seed):
    """A few overlaps, whose terms are sparse linear functions of free coordinates."""
    rng = np.random.default_rng(seed)
    modulus = 2**m - 1
    widths = rng.choice([4, 4, 6], size=rng.integers(1, 4))
    overlap_of_term = np.repeat(np.arange(widths.size), widths)
    entries = [0, 0, 0, 0, 1, -1, 3, modulus // 3, 2]
    generators = rng.choice(entries, size=(RANK_BY_M[m], overlap_of_term.size))
    generators -= generators[:, np.searchsorted(overlap_of_term, overlap_of_term)]
    return Span(generators % modulus, overlap_of_term, modulus ** RANK_BY_M[m], modulus)


def solutions_by_brute_force(span, field):
    points = np.array(list(itertools.product(range(span.modulus), repeat=len(span.generators))))
    terms = powers_of_alpha(field.polynomial)[points @ span.generators % span.modulus]
    starts = np.unique(span.overlap_of_term, return_index=True)[1]
    return sorted(map(tuple, points[~np.bitwise_xor.reduceat(terms, starts, axis=1).any(axis=1)]))


def descender_of(span, field, first_functions=0, beam=None):
    functions = np.eye(len(span.generators), first_functions, dtype=int) * 3 % span.modulus
    budget = Budget(10**9, field, lambda steps: None)
    return Descender(
        Exploration(field, budget, beam).diagram(
            FirstSplit(span, np.zeros_like(span.overlap_of_term), functions)
        ),
        field,
    )


def members_of_cells(descender):
    """Every member of every cell, with repeats if two cells meet."""
    modulus = descender.modulus
    offsets, subgroups, subgroup_of_cell = descender.cells(0, descender.diagram.count("cells"))
    spans = []
    for generators in subgroups:
        span = np.zeros((1, len(offsets)), dtype=int)
        for row in generators:
            sums = span[:, None] + np.arange(modulus)[:, None] * row
            span = np.unique(sums.reshape(-1, row.size) % modulus, axis=0)
        spans.append(span)
    cells = [offsets[:, cell] + spans[subgroup] for cell, subgroup in enumerate(subgroup_of_cell)]
    return sorted(map(tuple, np.vstack(cells) % modulus))


@given(st.sampled_from(list(RANK_BY_M)), st.integers(0, 10**6), st.integers(0, 2))
def test_the_cells_are_disjoint_and_hold_exactly_the_solutions(m, seed, first_functions):
    span = random_sums(m, seed)
    expected = solutions_by_brute_force(span, Field(m))
    descender = descender_of(span, Field(m), first_functions)
    assert descender.diagram.count("solutions") == len(expected)
    assert members_of_cells(descender) == expected


@given(st.sampled_from(list(RANK_BY_M)), st.integers(0, 10**6))
def test_a_beam_counts_distinct_solutions_and_knows_if_it_has_them_all(m, seed):
    span = random_sums(m, seed)
    expected = solutions_by_brute_force(span, Field(m))
    descender = descender_of(span, Field(m), beam=Beam(groups=1, edges=9))
    found = members_of_cells(descender)
    assert 0 < descender.diagram.count("solutions") == len(set(found)) == len(found)
    assert set(found) <= set(expected)
    assert found == expected or not descender.diagram.is_exhaustive


@pytest.mark.parametrize("m", RANK_BY_M)
def test_draws_are_uniform(m):
    spans = (random_sums(m, seed) for seed in itertools.count())
    span = next(s for s in spans if 30 < len(solutions_by_brute_force(s, Field(m))) < 400)
    samples = descender_of(span, Field(m)).draw(np.random.default_rng(0), 20_000).T
    assert oracles.chi_squared_is_plausible(samples, solutions_by_brute_force(span, Field(m)))
