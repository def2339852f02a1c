"""Upper bounds: quick ways to find light logical operators, which prove nothing if they fail.

Effort is measured in the unit of the exhaustive search: the time that it takes for one node.
"""

from collections.abc import Iterator
from itertools import count, product
from typing import NamedTuple

import numpy as np

from snfcss._runtime.clock import Clock
from snfcss._util.types import Array
from snfcss.algebra.permutations import random_element
from snfcss.design.distance import binary_words, exhaustive, information_sets
from snfcss.design.distance.depth_first import Query
from snfcss.design.distance.folding import folded
from snfcss.design.distance.information_sets import ORDERS
from snfcss.design.distance.logicals import paired_basis_rows
from snfcss.design.distance.paulis import PAULIS, opposite
from snfcss.design.distance.plans import Plan
from snfcss.design.distance.problems import DistanceProblem, LogicalOperator
from snfcss.design.distance.rank_test import first_logical
from snfcss.field.compiled_arithmetic import compiled_field
from snfcss.field.field import default_field
from snfcss.field.sizes import BINARY

_MOST_BASIS_ROWS = 64
_MOST_BASIS_ENTRIES = 1 << 22

_SEARCH_PER_GUESS = 12
"""The exhaustive search gets this many times the effort of the guesses."""
_WIDEST_GAP_THAT_MAY_CLOSE = 10
"""If the bounds of a binary code are further apart, guesses get as much effort as the search."""
_PATIENCE = 64
"""The first guess waits until it has earned this fraction of its cost, as it may not be needed."""
_EFFORT_OF_A_MOMENT = 100_000
_MOST_WEIGHT_ABOVE_LOWER = 4
"""A short search with more freedom than this wanders off, and finds nothing."""
_EFFORT_OF_FOLDING_A_COLUMN = 10
_FIXED_EFFORT_OF_FOLDING = 15_000


class Guess(NamedTuple):
    """An attempt to find an operator of one type that is lighter than `upper`."""

    pauli: int
    lower: int
    upper: int
    effort: int
    seed: int
    turn: int
    """How many guesses of this type came before. It picks the first method, and varies the seed."""

    def random_generator(self) -> np.random.Generator:
        """Return the source of this guess's randomness."""
        return np.random.default_rng([self.seed, self.pauli, self.turn])


class GuessBudget:
    """The effort that the guesses at one distance may spend, which the exhaustive search earns."""

    def __init__(self, problem: DistanceProblem, seed: int) -> None:
        self._seed = seed
        self._is_binary = problem.field.order == 2
        self._least_effort = max(_effort_of_set(problem, pauli) for pauli in PAULIS)
        self._credit = -self._least_effort // _PATIENCE
        self._turn = 0

    def earn(self, nodes: int, gap: int) -> None:
        """Take note of a search of so many nodes, while the bounds are so far apart."""
        is_gap_wide = self._is_binary and gap > _WIDEST_GAP_THAT_MAY_CLOSE
        self._credit += nodes if is_gap_wide else nodes // _SEARCH_PER_GUESS

    def spend(self, paulis: list[int], lower: int, upper: int) -> list[Guess]:
        """Return a guess of each type, or none if the budget is in debt."""
        if self._credit <= 0:
            return []
        effort = max(self._least_effort, self._credit // len(paulis))
        self._credit -= effort * len(paulis)
        return self._guesses(paulis, lower, upper, effort)

    def extra(self, paulis: list[int], lower: int, upper: int) -> list[Guess]:
        """Return a guess of each type that takes a moment, and is not charged."""
        return self._guesses(paulis, lower, upper, max(self._least_effort, _EFFORT_OF_A_MOMENT))

    def _guesses(self, paulis: list[int], lower: int, upper: int, effort: int) -> list[Guess]:
        turn = self._turn
        self._turn += 1
        return [Guess(pauli, lower, upper, effort, self._seed, turn) for pauli in paulis]


def lightest_basis_operator(problem: DistanceProblem, paulis: tuple[int, ...]) -> LogicalOperator:
    """Return the lightest of some operators of a logical basis. This never fails, if k > 0."""
    row_count = min(problem.k, _MOST_BASIS_ROWS, 1 + _MOST_BASIS_ENTRIES // problem.n)
    bases = paired_basis_rows(problem, row_count)
    operators = (
        LogicalOperator(pauli, np.flatnonzero(row), row[row != 0])
        for pauli in paulis
        for row in bases[pauli]
    )
    return min(operators, key=lambda operator: operator.weight)


def guess_operator(
    problem: DistanceProblem, plan: Plan, generators: Array, guess: Guess, clock: Clock
) -> LogicalOperator | None:
    """Return the lightest operator that the guess finds. The plan must use no symmetry."""
    if problem.field.order == 2:
        return guess_binary_operator(problem, generators, guess, clock)
    rng = guess.random_generator()
    guess = guess._replace(effort=guess.effort // 2)
    best = _by_information_sets(problem, guess, rng, clock)
    if best is not None:
        guess = guess._replace(upper=best.weight)
    # The exhaustive search is about to try the weight `lower`, so only those above it are left.
    if guess.upper <= guess.lower + 1 or clock.is_up:
        return best
    return _by_short_search(problem, plan, guess, rng, clock) or best


def guess_binary_operator(
    problem: DistanceProblem, generators: Array, guess: Guess, clock: Clock
) -> LogicalOperator | None:
    """Try information sets of a binary code, and of the codes to which its symmetries fold it."""
    rng = guess.random_generator()
    code = binary_words.tagged_code(problem.sector(guess.pauli), rng)
    best = None
    upper = guess.upper
    effort = 0
    for support, effort_of_attempt in _binary_attempts(code, generators, guess.turn, rng):
        if 0 < support.size < upper:
            best = LogicalOperator(guess.pauli, np.sort(support), np.ones_like(support))
            upper = support.size
        effort += effort_of_attempt
        if effort > guess.effort or upper <= guess.lower or clock.is_up:
            break
    return best


def _binary_attempts(
    code: binary_words.TaggedCode, generators: Array, turn: int, rng: np.random.Generator
) -> Iterator[tuple[Array, int]]:
    """Yield supports without end, each with its effort. Folded codes get as much as the code."""
    effort_of_code = binary_words.effort_of_set(code.checks)
    effort_of_folding = _EFFORT_OF_FOLDING_A_COLUMN * code.tags.size + _FIXED_EFFORT_OF_FOLDING
    credit_for_folding = 0
    for number in count(turn):
        yield binary_words.light_word(code, ORDERS[number % len(ORDERS)], rng), effort_of_code
        credit_for_folding += effort_of_code if len(generators) else 0
        while credit_for_folding >= effort_of_folding:
            smaller = folded(code, random_element(generators, rng)[None])
            effort = binary_words.effort_of_set(smaller.code.checks)
            effort += effort_of_folding // len(ORDERS)
            for order in ORDERS:
                credit_for_folding -= effort
                yield smaller.lift(binary_words.light_word(smaller.code, order, rng)), effort


def _by_information_sets(
    problem: DistanceProblem, guess: Guess, rng: np.random.Generator, clock: Clock
) -> LogicalOperator | None:
    """Try information sets of the extension, and of the binary code, whose supports often stay."""
    sector = problem.sector(guess.pauli)
    binary_checks = (
        np.ones(sector.check_values.size, np.int64),
        compiled_field(default_field(BINARY)),
    )
    extended_checks = sector.check_values, sector.field
    ways = list(product(ORDERS, [extended_checks, binary_checks]))
    attempts = max(1, guess.effort // _effort_of_set(problem, guess.pauli))

    best = None
    upper = guess.upper
    for number in range(guess.turn, guess.turn + attempts):
        if upper == guess.lower or clock.is_up:
            break
        order, (values, field) = ways[number % len(ways)]
        supports = information_sets.light_supports(sector.checks, values, field, order, upper, rng)
        if operator := first_logical(guess.pauli, sector, supports):
            best = operator
            upper = operator.weight
    return best


def _by_short_search(
    problem: DistanceProblem, plan: Plan, guess: Guess, rng: np.random.Generator, clock: Clock
) -> LogicalOperator | None:
    """Begin the exhaustive search at a weight above the lower bound. It finds what is common."""
    heaviest = min(guess.upper - 1, guess.lower + _MOST_WEIGHT_ABOVE_LOWER)
    query = Query(
        max_weight=int(rng.integers(guess.lower + 1, heaviest + 1)),
        min_weight=guess.lower,
        max_nodes=guess.effort // problem.compiled_field.relative_cost,
        first_start=int(rng.integers(1 + problem.n // 2)),
    )
    sector = problem.sector(guess.pauli)
    operator, _ = exhaustive.find_operator(guess.pauli, sector, plan, query, clock)
    return operator


def _effort_of_set(problem: DistanceProblem, pauli: int) -> int:
    """Return the effort of one information set in a sector."""
    checks = problem.code_patterns.patterns[opposite(pauli)]
    if problem.field.order == 2:
        return binary_words.effort_of_set(checks)
    return information_sets.effort_of_set(checks, problem.compiled_field)
