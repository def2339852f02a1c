"""Upper bounds: quick ways to find light logical operators, which prove nothing if they fail.

Effort is measured in the unit of the exhaustive search: the time that it takes for one node.
"""

from itertools import cycle, islice, product
from typing import NamedTuple

import numpy as np

from snfcss._runtime.clock import Clock
from snfcss.design.distance import information_sets
from snfcss.design.distance.exhaustive import Query, find_operator
from snfcss.design.distance.logicals import paired_basis_rows
from snfcss.design.distance.problems import DistanceProblem, LogicalOperator
from snfcss.design.distance.rank_test import first_logical
from snfcss.field.compiled_arithmetic import compiled_field

_MOST_BASIS_ROWS = 64
_MOST_BASIS_ENTRIES = 1 << 22

_LEAST_EFFORT = 50_000
"""What a guess spends on information sets, even in a small code, and again on its short search."""
_FIXED_EFFORT_OF_INFORMATION_SET = 2_000
_ELIMINATION_STEPS_PER_NODE = 1_000
_MOST_WEIGHT_ABOVE_LOWER = 4
"""A short search with more freedom than this wanders off, and finds nothing."""
_GF2_POLYNOMIAL = 0b11


class Guess(NamedTuple):
    """An attempt to find an operator of one type that is lighter than `upper`."""

    pauli: int
    lower: int
    upper: int
    by_parity: bool
    """Whether the code is binary, up to rescaling."""
    seed: list[int]


def lightest_basis_operator(problem: DistanceProblem) -> LogicalOperator:
    """Return the lightest of some operators of a logical basis. This never fails, if k > 0."""
    row_count = min(problem.k, _MOST_BASIS_ROWS, 1 + _MOST_BASIS_ENTRIES // problem.n)
    operators = (
        LogicalOperator(pauli, np.flatnonzero(row), row[row != 0])
        for pauli, rows in enumerate(paired_basis_rows(problem, row_count))
        for row in rows
    )
    return min(operators, key=lambda operator: operator.weight)


def effort_of_guess(problem: DistanceProblem) -> int:
    """Return about how much effort one guess takes: its information sets, and its search."""
    one_of_each_order = len(information_sets.ORDERS) * _effort_of_information_set(problem)
    return 2 * max(_LEAST_EFFORT, one_of_each_order)


def guess_operator(problem: DistanceProblem, guess: Guess, clock: Clock) -> LogicalOperator | None:
    """Return the lightest operator that information sets, and then a short search, can find."""
    rng = np.random.default_rng(guess.seed)
    best = _by_information_sets(problem, guess, rng, clock)
    if best is not None:
        guess = guess._replace(upper=best.weight)
    # The exhaustive search is about to try the weight `lower`, so only those above it are left.
    if guess.upper <= guess.lower + 1 or clock.is_up:
        return best
    return _by_short_search(problem, guess, rng, clock) or best


def _by_information_sets(
    problem: DistanceProblem, guess: Guess, rng: np.random.Generator, clock: Clock
) -> LogicalOperator | None:
    """Try information sets of the extension, and of the binary code, whose supports often stay."""
    sector = problem.sector(guess.pauli)
    binary_checks = np.ones(sector.check_values.size, np.int64), compiled_field(_GF2_POLYNOMIAL)
    extended_checks = sector.check_values, sector.field
    matrices = [binary_checks] if guess.by_parity else [extended_checks, binary_checks]
    ways = list(product(information_sets.ORDERS, matrices))
    attempts = max(len(ways), _LEAST_EFFORT // _effort_of_information_set(problem))

    best = None
    upper = guess.upper
    for order, (values, field) in islice(cycle(ways), attempts):
        if upper == guess.lower or clock.is_up:
            break
        supports = information_sets.light_supports(sector.checks, values, field, order, upper, rng)
        if operator := first_logical(guess.pauli, sector, supports):
            best = operator
            upper = operator.weight
    return best


def _by_short_search(
    problem: DistanceProblem, guess: Guess, rng: np.random.Generator, clock: Clock
) -> LogicalOperator | None:
    """Begin the exhaustive search at a weight above the lower bound. It finds what is common."""
    heaviest = min(guess.upper - 1, guess.lower + _MOST_WEIGHT_ABOVE_LOWER)
    query = Query(
        max_weight=int(rng.integers(guess.lower + 1, heaviest + 1)),
        min_weight=guess.lower,
        by_parity=guess.by_parity,
        max_nodes=_LEAST_EFFORT // problem.compiled_field.relative_cost,
        first_root=int(rng.integers(1 + problem.n // 2)),
    )
    operator, _ = find_operator(guess.pauli, problem.sector(guess.pauli), query, clock)
    return operator


def _effort_of_information_set(problem: DistanceProblem) -> int:
    steps = max(
        information_sets.elimination_steps(checks, problem.compiled_field)
        for checks in problem.code_patterns.patterns
    )
    return _FIXED_EFFORT_OF_INFORMATION_SET + steps // _ELIMINATION_STEPS_PER_NODE
