"""Random small CSS codes of a given distance.

A first code comes from one of several families. Its logical operators that are too light are then
removed, one step at a time, and its checks are rewritten. The distance is found by brute force on
bit masks, with nothing from `snfcss.design`: these codes are there to test that.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import reduce
from itertools import combinations, product
from operator import xor
from random import Random

import numpy as np

from snfcss.codes.css import CSSCode

LARGEST_DISTANCE = 5
_SPARE_COLUMNS = 7
"""How many more columns a code may have than the d² of a surface code."""


@dataclass
class Draft:
    """A CSS code under construction. Each check is a bit mask of its columns."""

    n: int
    x_checks: list[int]
    z_checks: list[int]

    @property
    def k(self) -> int:
        """The number of logical qubits."""
        return self.n - len(_echelon(self.x_checks)) - len(_echelon(self.z_checks))

    def dual(self) -> "Draft":
        """Return the code with X and Z exchanged."""
        return Draft(self.n, self.z_checks, self.x_checks)


def code_of_distance(distance: int, seed: int) -> CSSCode:
    """Return a code with k ≥ 1 and exactly this distance. Attempts that miss it are dropped."""
    rng = Random(seed)
    while True:
        family = rng.choice([_surface_patch, _bicycle, _entangled, _concatenation, _sparse_checks])
        draft = _without_light_operators(family(distance, rng), distance, rng)
        if draft is None:
            continue
        if _lightest_x_operators(draft, distance) or _lightest_x_operators(draft.dual(), distance):
            return _rewritten(draft, rng)


def _surface_patch(distance: int, rng: Random) -> Draft:
    """A rotated surface code, whose sides may differ."""
    height = rng.randint(distance - 1, distance)
    width = rng.randint(distance, distance + 1)
    draft = Draft(height * width, [], [])
    for top, left in product(range(-1, height), range(-1, width)):
        corners = product((top, top + 1), (left, left + 1))
        face = sum(1 << i * width + j for i, j in corners if 0 <= i < height and 0 <= j < width)
        if (top + left) % 2 == 0 and 0 <= left < width - 1:
            draft.x_checks.append(face)
        if (top + left) % 2 == 1 and 0 <= top < height - 1:
            draft.z_checks.append(face)
    return draft


def _bicycle(distance: int, rng: Random) -> Draft:
    """H_X = (A | B) and H_Z = (Bᵀ | Aᵀ), for circulants A and B. Weight two gives a torus."""
    size = distance**2 // 2 + rng.randint(1, 3)
    a = rng.sample(range(size), 2)
    b = rng.sample(range(size), rng.choice([2, 2, 4]) if size > 4 else 2)

    def circulant_row(shifts: list[int], row: int, sign: int) -> int:
        return sum(1 << (row + sign * shift) % size for shift in shifts)

    x_checks = [circulant_row(a, i, 1) | circulant_row(b, i, 1) << size for i in range(size)]
    z_checks = [circulant_row(b, i, -1) | circulant_row(a, i, -1) << size for i in range(size)]
    return Draft(2 * size, x_checks, z_checks)


def _entangled(distance: int, rng: Random) -> Draft:
    """A surface patch or a bicycle code, perhaps with a bare qubit, after a few random CNOTs."""
    draft = rng.choice([_surface_patch, _bicycle])(distance, rng)
    draft.n += rng.randint(0, 1)
    for _ in range(rng.randint(1, 3)):
        control, target = rng.sample(range(draft.n), 2)
        draft.x_checks = [check ^ (check >> control & 1) << target for check in draft.x_checks]
        draft.z_checks = [check ^ (check >> target & 1) << control for check in draft.z_checks]
    return draft


def _sparse_checks(distance: int, rng: Random) -> Draft:
    """Random X checks, two or three on each column. Their light codewords become Z checks."""
    n = distance**2 + rng.randint(-2, 2)
    x_checks = [0] * max(3, n // 2 - rng.randint(0, 1))
    for column in range(n):
        for row in rng.sample(range(len(x_checks)), rng.choice([2, 2, 3])):
            x_checks[row] |= 1 << column
    return Draft(n, x_checks, [])


def _concatenation(distance: int, rng: Random) -> Draft:
    """A smaller code or Steane's, whose columns will be encoded in repetition codes."""
    hamming = [0b1010101, 0b1100110, 0b1111000]
    smaller = rng.choice([_surface_patch, _bicycle])(max(2, distance - 1), rng)
    return rng.choice([smaller, Draft(7, hamming, hamming)])


def _without_light_operators(draft: Draft, distance: int, rng: Random) -> Draft | None:
    """Remove all logical operators lighter than `distance`. None if the code grows too long."""
    least_k = rng.choice([1, 2, 2, 3])
    while draft.n <= distance**2 + _SPARE_COLUMNS:
        if rng.random() < 0.5:
            draft = draft.dual()
        operators = _lightest_x_operators(draft, distance - 1)
        if not operators:
            draft = draft.dual()
            operators = _lightest_x_operators(draft, distance - 1)
        if not operators:
            return draft
        if draft.k > least_k:
            # This leaves a stabiliser lighter than the distance: the code is degenerate.
            draft = Draft(draft.n, [*draft.x_checks, rng.choice(operators)], draft.z_checks)
        else:
            uses = Counter(j for operator in operators for j in range(draft.n) if operator >> j & 1)
            draft = _with_column_repeated(draft, max(uses, key=uses.__getitem__))
    return None


def _with_column_repeated(draft: Draft, column: int) -> Draft:
    """Encode one qubit in two, so that each X-type operator through it gains a column."""
    x_checks = [check | (check >> column & 1) << draft.n for check in draft.x_checks]
    return Draft(draft.n + 1, x_checks, [*draft.z_checks, 1 << column | 1 << draft.n])


def _lightest_x_operators(draft: Draft, most: int) -> list[int]:
    """Return the X-type logical operators of the least weight, if that is at most `most`.

    Each is the sum of two halves that have one syndrome, and do not differ by a stabiliser.
    """
    stabilisers = _echelon(draft.x_checks)
    syndromes = [
        sum((check >> j & 1) << i for i, check in enumerate(draft.z_checks)) for j in range(draft.n)
    ]
    halves = defaultdict(list, {0: [0]})
    for size in range(1, (most + 1) // 2 + 1):
        operators = set()
        for columns in combinations(range(draft.n), size):
            half = sum(1 << j for j in columns)
            others = halves[reduce(xor, (syndromes[j] for j in columns))]
            codewords = (half ^ other for other in others if (half ^ other).bit_count() <= most)
            operators |= {word for word in codewords if _remainder(word, stabilisers)}
            others.append(half)
        if operators:
            least = min(operator.bit_count() for operator in operators)
            return sorted(operator for operator in operators if operator.bit_count() == least)
    return []


def _rewritten(draft: Draft, rng: Random) -> CSSCode:
    """Shuffle the columns, and choose other generators. That keeps k and the distance."""
    columns = rng.sample(range(draft.n), draft.n)
    sides = [_other_generators(checks, rng) for checks in (draft.x_checks, draft.z_checks)]
    hx, hz = (np.array([[check >> j & 1 for j in columns] for check in side]) for side in sides)
    return CSSCode(hx, hz)


def _other_generators(checks: list[int], rng: Random) -> list[int]:
    """Perhaps drop the dependent checks, add one check to another, or append a sum of two."""
    checks = rng.sample(checks, len(checks))
    if rng.random() < 0.75:  # With dependent checks, most classes lose logical qudits.
        ranks = [len(_echelon(checks[:count])) for count in range(len(checks) + 1)]
        checks = [check for i, check in enumerate(checks) if ranks[i + 1] > ranks[i]]
    if len(checks) > 1 and rng.random() < 0.15:
        checks[0] ^= checks[1]
    if rng.random() < 0.15:
        checks.append(rng.choice(checks) ^ rng.choice(checks))
    return checks


def _echelon(rows: list[int]) -> list[int]:
    """Return a basis in which no row has the leading bit of an earlier one."""
    basis: list[int] = []
    for row in rows:
        if remainder := _remainder(row, basis):
            basis.append(remainder)
    return basis


def _remainder(row: int, echelon: list[int]) -> int:
    """Reduce a row by a basis. Zero is left exactly if the basis spans it."""
    for other in echelon:
        row = min(row, row ^ other)
    return row
