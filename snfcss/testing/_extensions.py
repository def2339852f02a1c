"""The strategies `extensions`, `field_degrees` and `field_orders`.

Every solution of a code's congruences is the representative of a class plus a separable
assignment. Each of the two is drawn from a seed, since a seed, unlike a list of coefficients,
still fits when the code shrinks. The seed 0 stands for zero, so each part can shrink away.
"""

from functools import lru_cache
from typing import TypeGuard

import numpy as np
from flint import fmpz
from hypothesis import strategies as st

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array
from snfcss.codes.css import CSSCode, require_code, tanner_graph
from snfcss.codes.extension import Extension
from snfcss.field.field import Field
from snfcss.field.sizes import FieldSize, checked_size, refuse_both_m_and_q
from snfcss.solutions.sequence import system_of
from snfcss.solutions.space import SolutionSpace
from snfcss.testing._arguments import SEEDS, as_strategy
from snfcss.testing._css_codes import css_codes

# Where 2^m − 1 has a square factor, and where the arithmetic changes its kind or its dtype.
_NOTABLE_DEGREES = (6, 8, 12, 16, 17, 31, 32, 61, 62, 63, 64, 65, 128)
_SMALL_DEGREE_COUNT = 4
_LARGEST_SMALL_ORDER = 10
# Solving is most of the cost of an example. Hypothesis varies one part of an example at a time,
# above all while it shrinks, so it often comes back to a recent code and field.
CACHED_SPACES = 64


def field_degrees(*, min_m: int = 1, max_m: int = 16) -> st.SearchStrategy[int]:
    """Generate degrees m for the field GF(2^m), favouring small ones and edge cases.

    Any m in the range can occur. The favoured ones are the four smallest, those for which 2^m − 1
    has a square factor (6 and 12), and those at which the arithmetic changes its method or its
    dtype (such as 16, 17 and 61 to 65). Failures shrink towards `min_m`.

    Args:
        min_m: The least degree, at least 1.
        max_m: The largest degree, from `min_m` to the limit on m in docs/limits.md. `extensions`
            needs a built-in polynomial, which every m up to 128 has.

    Returns:
        A strategy for integers, which `extensions` takes as its `m`.

    Raises:
        InputError: If a degree is not an integer in its range.

    Examples:
        >>> from hypothesis import find
        >>> from snfcss.testing import field_degrees
        >>> find(field_degrees(min_m=3), lambda m: True)
        3
    """
    min_m = checked_integer(min_m, "min_m", least=1)
    max_m = checked_integer(max_m, "max_m", least=min_m, most=limits.LARGEST_M)
    degrees = range(min_m, max_m + 1)
    small_degrees = degrees[:_SMALL_DEGREE_COUNT]
    notable_degrees = [m for m in _NOTABLE_DEGREES if m in degrees]
    return st.integers(min_m, max_m) | st.sampled_from([*small_degrees, *notable_degrees])


def field_orders(*, max_q: int = 256, odd: bool = False) -> st.SearchStrategy[int]:
    """Generate orders q of finite fields, favouring small ones.

    Any prime power in the range can occur. Failures shrink towards the smallest.

    Args:
        max_q: The largest order, from 3 to 2^20.
        odd: Whether to leave out the powers of 2.

    Returns:
        A strategy for prime powers, which `extensions` takes as its `q`.

    Raises:
        InputError: If `max_q` is not an integer in its range.

    Examples:
        >>> from hypothesis import find
        >>> from snfcss.testing import field_orders
        >>> find(field_orders(odd=True), lambda q: q > 7)
        9
    """
    max_q = checked_integer(max_q, "max_q", least=3, most=2**limits.MOST_BITS_OF_ODD_FIELD)

    def is_wanted(q: int) -> bool:
        return (q % 2 == 1 or not odd) and len(fmpz(q).factor()) == 1

    def largest_wanted_up_to(bound: int) -> int:
        return next(filter(is_wanted, range(bound, 1, -1)))

    least_q = 3 if odd else 2
    bounds = st.integers(least_q, max_q) | st.integers(least_q, min(max_q, _LARGEST_SMALL_ORDER))
    return bounds.map(largest_wanted_up_to)


def extensions(
    codes: CSSCode | st.SearchStrategy[CSSCode] | None = None,
    m: int | st.SearchStrategy[int] | None = None,
    *,
    q: int | st.SearchStrategy[int] | None = None,
) -> st.SearchStrategy[Extension]:
    """Generate extensions of binary codes to finite fields: members of their `SolutionSpace`.

    Each is a random class, rescaled by a random separable assignment. Failures shrink towards a
    small code and field, then towards the class's representative and the exponents 0. Over an odd
    field, a code whose space is empty is passed over.

    Pairing wide overlaps can take a tenth of a second for each example. For codes above the default
    sizes, suppress `HealthCheck.too_slow` and set `deadline=None`.

    Args:
        codes: A binary code, or a strategy for codes. The default is `css_codes()`.
        m: For GF(2^m): a degree, or a strategy for them. The default is `field_degrees()`.
        q: In place of m: an order, or a strategy for them such as `field_orders(odd=True)`.

    Returns:
        A strategy for extensions, whose fields have the default polynomial.

    Raises:
        InputError: If a code is not a `CSSCode`, m or q names no field, or both are given. A value
            from a strategy is checked when it is drawn.
        LimitError: When a field is drawn that is too large to build.

    Examples:
        >>> import snfcss
        >>> from hypothesis import given, settings
        >>> from snfcss.testing import extensions
        >>> @settings(max_examples=10, deadline=None)
        ... @given(extensions(snfcss.load_code("toric:3"), m=2))
        ... def test_only_rescaling_keeps_the_qudits_of_the_toric_code(extension):
        ...     assert extension.k == (2 if extension.is_separable else 0)
        >>> test_only_rescaling_keeps_the_qudits_of_the_toric_code()
    """
    checked_codes = as_strategy(css_codes() if codes is None else codes, require_code)
    sizes = field_sizes(field_degrees() if m is None and q is None else m, q)

    @lru_cache(CACHED_SPACES)
    def cached_space(code: CSSCode, size: FieldSize) -> SolutionSpace:
        return SolutionSpace(code, q=size.order)

    def extension(
        code: CSSCode, size: FieldSize, class_seed: int, scale_seed: int
    ) -> Extension | None:
        space = cached_space(code, size)
        if not space:
            return None
        if class_seed == 0:
            exponents = system_of(space).congruences.offset
        else:
            exponents = space.classes.sample_exponents(1, seed=class_seed)[0]
        # The space may be that of an equal code with another name, so `code` is the one to use.
        return rescaled_extension(code, space.field, exponents, scale_seed)

    return st.builds(extension, checked_codes, sizes, SEEDS, SEEDS).filter(is_extension)


def field_sizes(
    m: int | st.SearchStrategy[int] | None,
    q: int | st.SearchStrategy[int] | None,
    *,
    least_m: int = 1,
) -> st.SearchStrategy[FieldSize]:
    """Return a strategy for the sizes that a caller's m or q names. An even one has a least m."""

    def checked(size: FieldSize) -> FieldSize:
        if not size.is_odd:
            checked_integer(size.m, "m", least=least_m)
        return size

    refuse_both_m_and_q(m, q)
    if q is None:
        assert m is not None
        return as_strategy(m, lambda degree: checked(checked_size(degree, None)))
    return as_strategy(q, lambda order: checked(checked_size(None, order)))


def rescaled_extension(code: CSSCode, field: Field, exponents: Array, seed: int) -> Extension:
    """Return the extension with these exponents, rescaled at random unless the seed is 0."""
    if seed != 0:
        rng = np.random.default_rng(seed)
        exponents = tanner_graph(code).rescale_at_random(exponents, field.order - 1, rng)
    return Extension(code, field, exponents)


def is_extension(attempt: Extension | None) -> TypeGuard[Extension]:
    """Whether an attempt has given an extension."""
    return attempt is not None
