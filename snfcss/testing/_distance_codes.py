"""The strategy `distance_codes`.

A first draft comes from one of several families. Its logical operators that are too light are then
removed, one step at a time. If the distance comes out exactly right, the checks are rewritten at
random to hide the family's structure. Otherwise the work begins again with another draft.
"""

from collections import Counter
from random import Random

from hypothesis import strategies as st

from snfcss._util.arguments import checked_integer
from snfcss.codes.css import CSSCode
from snfcss.testing._arguments import SEEDS
from snfcss.testing._bit_masks import as_matrix, bit, mask_of, remainder
from snfcss.testing._draft_families import random_draft
from snfcss.testing._drafts import Draft, lightest_x_operators

# Beyond this, brute force would have to list the sets of three columns at every step.
_LARGEST_DISTANCE = 5
# How many more columns a code may have than the d² of a surface code.
_SPARE_COLUMNS = 7
# With dependent checks most classes lose logical qudits, so most codes should have none.
_CHANCE_OF_INDEPENDENT_CHECKS = 0.75
# A sum of checks is heavy and has wide overlaps, which are slow to pair.
_CHANCE_OF_SUMMING_CHECKS = 0.15


def distance_codes(*, min_distance: int = 3, max_distance: int = 5) -> st.SearchStrategy[CSSCode]:
    """Generate small CSS codes with k ≥ 1, whose distance d is in a given range.

    The codes of `css_codes` almost never have d > 2. These grow from surface codes, bicycle codes,
    random sparse checks and concatenations, and have at most d² + 7 columns. Some are degenerate,
    or have wide overlaps, dependent checks, or unequal X and Z distances. The distance is checked
    by brute force, without `snfcss.distance`. Failures shrink towards the least distance.

    Args:
        min_distance: The least distance, from 2 to 5.
        max_distance: The largest distance, from `min_distance` to 5.

    Returns:
        A strategy for binary codes, which `extensions` takes as its `codes`. An extension that is
        not separable may have another k and another distance.

    Raises:
        InputError: If a distance is not an integer in its range.

    Examples:
        >>> from hypothesis import given, settings
        >>> from snfcss.testing import distance_codes
        >>> @settings(max_examples=10, deadline=None)
        ... @given(distance_codes(min_distance=4))
        ... def test_the_quantum_singleton_bound(code):
        ...     assert code.n - code.k >= 2 * (4 - 1)
        >>> test_the_quantum_singleton_bound()
    """
    min_distance = checked_integer(min_distance, "min_distance", least=2, most=_LARGEST_DISTANCE)
    max_distance = checked_integer(
        max_distance, "max_distance", least=min_distance, most=_LARGEST_DISTANCE
    )
    return st.builds(_code_of_distance, st.integers(min_distance, max_distance), SEEDS)


def _code_of_distance(distance: int, seed: int) -> CSSCode:
    """Return a code with k ≥ 1 and exactly this distance. Attempts that miss it are dropped."""
    rng = Random(seed)
    while True:
        draft = _remove_light_operators(random_draft(distance, rng), distance, rng)
        if draft is None:
            continue
        if lightest_x_operators(draft, distance) or lightest_x_operators(draft.dual(), distance):
            return _rewrite_at_random(draft, rng)


def _remove_light_operators(draft: Draft, distance: int, rng: Random) -> Draft | None:
    """Remove all logical operators lighter than `distance`. None if the code grows too long."""
    least_k = rng.choice([1, 2, 2, 3])
    while draft.n <= distance**2 + _SPARE_COLUMNS:
        if rng.random() < 0.5:  # Neither type of operator should always be removed first.
            draft = draft.dual()
        operators = lightest_x_operators(draft, distance - 1)
        if not operators:
            draft = draft.dual()
            operators = lightest_x_operators(draft, distance - 1)
        if not operators:
            return draft
        if draft.k > least_k:
            # This leaves a stabiliser lighter than the distance: the code is degenerate.
            draft = Draft(draft.n, [*draft.x_checks, rng.choice(operators)], draft.z_checks)
        else:
            draft = _repeat_column(draft, _most_common_column(operators, draft.n))
    return None


def _most_common_column(operators: list[int], n: int) -> int:
    counts = Counter(j for operator in operators for j in range(n) if bit(operator, j))
    column, _ = counts.most_common(1)[0]
    return column


def _repeat_column(draft: Draft, column: int) -> Draft:
    """Encode one qubit in two, so that each X-type operator through it gains a column."""
    new_column = draft.n
    x_checks = [check | (bit(check, column) << new_column) for check in draft.x_checks]
    z_checks = [*draft.z_checks, mask_of([column, new_column])]
    return Draft(draft.n + 1, x_checks, z_checks)


def _rewrite_at_random(draft: Draft, rng: Random) -> CSSCode:
    """Shuffle the columns, and choose other generators. That keeps k and the distance."""
    columns = rng.sample(range(draft.n), draft.n)
    x_checks = _other_generators(draft.x_checks, rng)
    z_checks = _other_generators(draft.z_checks, rng)
    return CSSCode(as_matrix(x_checks, columns), as_matrix(z_checks, columns))


def _other_generators(checks: list[int], rng: Random) -> list[int]:
    """Perhaps drop the dependent checks, add one check to another, or append a sum of two."""
    checks = rng.sample(checks, len(checks))
    if rng.random() < _CHANCE_OF_INDEPENDENT_CHECKS:
        checks = _independent_checks(checks)
    if len(checks) > 1 and rng.random() < _CHANCE_OF_SUMMING_CHECKS:
        checks[0] ^= checks[1]
    if rng.random() < _CHANCE_OF_SUMMING_CHECKS:
        checks.append(rng.choice(checks) ^ rng.choice(checks))
    return checks


def _independent_checks(checks: list[int]) -> list[int]:
    """Return the checks that are no sum of those before them."""
    independent_checks = []
    basis: list[int] = []
    for check in checks:
        if basis_row := remainder(check, basis):
            basis.append(basis_row)
            independent_checks.append(check)
    return independent_checks
