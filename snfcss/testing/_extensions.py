"""The strategies `extensions` and `field_degrees`.

Every solution of a code's congruences is the representative of a class plus a separable
assignment. Each of the two is drawn from a seed, since a seed, unlike a list of coefficients,
still fits when the code shrinks. The seed 0 stands for zero, so each part can shrink away.
"""

from functools import lru_cache

import numpy as np
from hypothesis import strategies as st

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array
from snfcss.algebra.residues import residue_dtype
from snfcss.codes.css import CSSCode, require_code
from snfcss.codes.extension import Extension
from snfcss.solutions.separable import SeparableAssignment
from snfcss.solutions.space import SolutionSpace
from snfcss.testing._arguments import SEEDS, as_strategy
from snfcss.testing._css_codes import css_codes

# Where 2^m − 1 has a square factor, and where the arithmetic changes its kind or its dtype.
_NOTABLE_DEGREES = (6, 8, 12, 16, 17, 31, 32, 61, 62, 63, 64, 65, 128)
_SMALL_DEGREE_COUNT = 4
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


def extensions(
    codes: CSSCode | st.SearchStrategy[CSSCode] | None = None,
    m: int | st.SearchStrategy[int] | None = None,
) -> st.SearchStrategy[Extension]:
    """Generate extensions of binary codes to GF(2^m): members of `SolutionSpace(code, m)`.

    Each is a random class, rescaled by a random separable assignment. Failures shrink towards a
    small code and field, then towards the class's representative and the exponents 0.

    Pairing wide overlaps can take a tenth of a second for each example. For codes above the default
    sizes, suppress `HealthCheck.too_slow` and set `deadline=None`.

    Args:
        codes: A binary code, or a strategy for codes. The default is `css_codes()`.
        m: The degree of the field, or a strategy for degrees. The default is `field_degrees()`.

    Returns:
        A strategy for extensions, whose fields have the default polynomial.

    Raises:
        InputError: If a code is not a `CSSCode`, or a degree is not a positive integer. A value
            from a strategy is checked when it is drawn.
        LimitError: When a degree above 128 is drawn, for which there is no built-in polynomial.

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
    checked_degrees = as_strategy(field_degrees() if m is None else m, _checked_degree)
    cached_space = lru_cache(CACHED_SPACES)(SolutionSpace)

    def extension(code: CSSCode, m: int, class_seed: int, scale_seed: int) -> Extension:
        space = cached_space(code, m)
        # The space may be that of an equal code with another name, so `code` is the one to use.
        return Extension(code, space.field, _exponents(space, class_seed, scale_seed))

    return st.builds(extension, checked_codes, checked_degrees, SEEDS, SEEDS)


def _checked_degree(m: int) -> int:
    return checked_integer(m, "m", least=1)


def _exponents(space: SolutionSpace, class_seed: int, scale_seed: int) -> Array:
    """Return the sum of a class's representative and a separable assignment."""
    code = space.code
    exponents = np.zeros(code.hx.nnz + code.hz.nnz, dtype=residue_dtype(space.modulus))
    if class_seed != 0:
        exponents += space.classes.sample_exponents(1, seed=class_seed)[0]
    if scale_seed != 0:
        exponents += SeparableAssignment(code, space.m, seed=scale_seed).extension.exponents
    return exponents % space.modulus
