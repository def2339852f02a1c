"""Hypothesis strategies for property-based tests of codes and their extensions.

Failing examples shrink towards few columns and checks, small fields, and exponents 0.

>>> from hypothesis import given, settings
>>> @settings(max_examples=20, deadline=None, derandomize=True, database=None)
... @given(extensions())
... def test_the_binary_image_has_m_qubits_for_each_qudit(extension):
...     assert extension.binary_image().k == extension.field.m * extension.k
>>> test_the_binary_image_has_m_qubits_for_each_qudit()
"""

from collections.abc import Callable
from functools import reduce
from operator import or_
from typing import TypeVar

import numpy as np

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.extras import extra_required
from snfcss._util.wording import quote_for_message
from snfcss.codes.css import CSSCode, require_code
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.solutions.separable import SeparableAssignment
from snfcss.solutions.space import SolutionSpace
from snfcss.testing._distance_codes import LARGEST_DISTANCE, code_of_distance

with extra_required("testing"):
    from hypothesis import strategies as st

__all__ = ["css_codes", "distance_codes", "extensions", "field_degrees", "torsion_codes"]

_Value = TypeVar("_Value")
_OVERLAPS = ("any", "narrow", "wide")
# Where 2^m − 1 has a square factor, and where the arithmetic changes its kind or its dtype.
_NOTABLE_DEGREES = (6, 8, 12, 16, 17, 31, 32, 61, 62, 63, 64, 65, 128)


def css_codes(
    *, max_columns: int = 8, max_checks: int = 4, overlaps: str = "any"
) -> st.SearchStrategy[CSSCode]:
    """Generate CSS codes with up to `max_checks` checks of each kind.

    With overlaps="narrow", no X check shares more than two columns with a Z check. With "wide",
    some pair does. Rows may be empty or repeated, and a side may have no checks.
    """
    if not isinstance(overlaps, str) or overlaps not in _OVERLAPS:
        raise InputError(
            f"overlaps must be one of {', '.join(_OVERLAPS)}, not {quote_for_message(overlaps)}"
        )
    is_wide = overlaps == "wide"
    max_columns = checked_integer(max_columns, "max_columns", least=4 if is_wide else 1)
    max_checks = checked_integer(max_checks, "max_checks", least=int(is_wide))
    return _css_codes(max_columns, max_checks, overlaps)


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
        >>> from hypothesis import find
        >>> from snfcss import distance
        >>> code = find(distance_codes(min_distance=4), lambda code: True)
        >>> distance(code).lower
        4
    """
    min_distance = checked_integer(min_distance, "min_distance", least=2, most=LARGEST_DISTANCE)
    max_distance = checked_integer(
        max_distance, "max_distance", least=min_distance, most=LARGEST_DISTANCE
    )
    distances = st.integers(min_distance, max_distance)
    return st.builds(code_of_distance, distances, st.integers(0, 2**64))


def torsion_codes(
    orders: int | st.SearchStrategy[int] | None = None,
) -> st.SearchStrategy[CSSCode]:
    """Generate narrow codes whose matrix A has torsion: one to three factors Z/d.

    Each d comes from `orders`, by default 2 to 17, and gives gcd(d, 2^m − 1) classes.
    """
    each = _strategy(st.integers(2, 17) if orders is None else orders, _checked_order)
    return st.lists(each, min_size=1, max_size=3).flatmap(_wrapped_discs)


def field_degrees(*, min_m: int = 1, max_m: int = 16) -> st.SearchStrategy[int]:
    """Generate values of m, favouring small ones and those where mistakes like to hide."""
    min_m = checked_integer(min_m, "min_m", least=1)
    max_m = checked_integer(max_m, "max_m", least=min_m, most=limits.LARGEST_M)
    notable = [m for m in _NOTABLE_DEGREES if min_m <= m <= max_m]
    small = range(min_m, min(max_m, min_m + 3) + 1)
    return st.integers(min_m, max_m) | st.sampled_from([*small, *notable])


def extensions(
    codes: CSSCode | st.SearchStrategy[CSSCode] | None = None,
    m: int | st.SearchStrategy[int] | None = None,
) -> st.SearchStrategy[Extension]:
    """Generate members of `SolutionSpace(code, m)`. Each argument is a value or a strategy.

    The defaults are `css_codes()` and `field_degrees()`.
    """
    codes = _strategy(css_codes() if codes is None else codes, require_code)
    degrees = _strategy(
        field_degrees() if m is None else m, lambda m: checked_integer(m, "m", least=1)
    )
    seeds = st.integers(0, 2**64)
    return st.builds(_member, codes, degrees, seeds, seeds)


def _strategy(
    given: _Value | st.SearchStrategy[_Value], check: Callable[[_Value], _Value]
) -> st.SearchStrategy[_Value]:
    return given.map(check) if isinstance(given, st.SearchStrategy) else st.just(check(given))


def _checked_order(order: int) -> int:
    return checked_integer(order, "an order", least=2, most=1000)


@st.composite
def _css_codes(draw: st.DrawFn, max_columns: int, max_checks: int, overlaps: str) -> CSSCode:
    """Draw supports, and mend each so that it fits. Nothing is rejected.

    Unused columns are dropped unless drawn to stay, so a code shrinks as its supports do.
    """
    is_wide, column = overlaps == "wide", st.integers(0, max_columns - 1)

    def rows(heaviest: int | None = None) -> list[int]:
        # Hypothesis favours empty things, which would leave most codes without any overlap.
        full = draw(st.integers(0, 7)) > 0
        row = st.sets(column, min_size=min(2, max_columns) * full, max_size=heaviest).map(_mask)
        most = max_checks - is_wide
        return draw(st.lists(row, min_size=min(most, full), max_size=most))

    shared = [_mask(draw(st.sets(column, min_size=4, max_size=4)))] if is_wide else []
    x_rows = [z | _mask(draw(st.sets(column))) for z in shared]
    x_rows += [_made_even(x, shared) for x in rows()]
    z_rows = shared + [_made_even(z, x_rows) for z in rows(3 if overlaps == "narrow" else None)]
    if overlaps == "narrow":
        z_rows = [z for z in z_rows if all((x & z).bit_count() <= 2 for x in x_rows)]
    used = reduce(or_, x_rows + z_rows, _mask(draw(st.sets(column, max_size=2)))) or 1
    columns = [j for j in range(used.bit_length()) if used >> j & 1]
    hx, hz = ([[row >> j & 1 for j in columns] for row in side] for side in (x_rows, z_rows))
    return CSSCode(*(np.reshape(h, (-1, len(columns))) for h in (hx, hz)))


def _mask(columns: set[int]) -> int:
    return sum(1 << column for column in columns)


def _made_even(row: int, others: list[int]) -> int:
    """Flip bits until the row meets each of the others evenly. One that does is kept as it is."""
    echelon: list[int] = []
    for other in others:
        for earlier in echelon:
            other = min(other, other ^ earlier)
        echelon += [other] if other else []
    # No smaller row of the echelon form has a larger one's leading bit.
    for other in sorted(echelon):
        row ^= ((row & other).bit_count() & 1) << (other.bit_length() - 1)
    return row


@st.composite
def _wrapped_discs(draw: st.DrawFn, orders: list[int]) -> CSSCode:
    """Build a cell complex with H₁ = ⊕ Z/d: vertices are X checks, edges columns, faces Z checks.

    Each disc is a fan of 2d triangles, whose rim runs d times round a circle of two edges.
    The circles meet in the vertex 0.
    """
    hx = np.zeros((1 + 2 * len(orders), sum(2 + 2 * d for d in orders)), dtype=int)
    hz = np.zeros((2 * sum(orders), hx.shape[1]), dtype=int)
    edge = face = 0
    for disc, order in enumerate(orders):
        rim, centre, turn = 1 + 2 * disc, 2 + 2 * disc, np.arange(2 * order)
        spokes = edge + 2 + turn
        hx[np.ix_([0, rim], [edge, edge + 1])] = 1
        hx[centre, spokes] = hx[rim * (turn % 2), spokes] = 1
        hz[face + turn, [spokes, np.roll(spokes, 1), edge + turn % 2]] = 1
        edge, face = edge + 2 + turn.size, face + turn.size
    columns = draw(st.permutations(range(hx.shape[1])))
    return CSSCode(hx[:, columns], hz[:, columns])


def _member(code: CSSCode, m: int, class_seed: int, scale_seed: int) -> Extension:
    """Add a class and a rescaling. The seed 0 gives zero; unlike digits, seeds fit any code."""
    space = SolutionSpace(code, m)
    exponents = space.classes.sample_exponents(1, seed=class_seed)[0] * bool(class_seed)
    if scale_seed:
        exponents += SeparableAssignment(code, m, seed=scale_seed).extension.exponents
    return Extension(code, space.field, exponents % space.modulus)
