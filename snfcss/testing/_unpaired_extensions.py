"""The strategy `unpaired_extensions`.

Such extensions lie in the small cells, where a uniform draw would seldom land. So a few cells are
found, members are drawn from all of them alike, and the first that no pairing explains is taken.
"""

from collections import Counter
from functools import lru_cache

import numpy as np
from hypothesis import strategies as st

from snfcss._util.types import Array
from snfcss.codes.css import CSSCode, require_code, tanner_graph
from snfcss.codes.extension import Extension
from snfcss.field.sizes import FieldSize, exponent_of_minus_one
from snfcss.solutions import pairing
from snfcss.solutions.cells.finder import FoundCells
from snfcss.solutions.system import CongruenceSystem
from snfcss.testing._arguments import SEEDS, as_strategy
from snfcss.testing._css_codes import css_codes
from snfcss.testing._extensions import (
    CACHED_SPACES,
    field_degrees,
    field_sizes,
    is_extension,
    rescaled_extension,
)

_LEAST_M = 3
"""Over GF(2) and GF(4), the terms of every overlap cancel in pairs."""
_DEFAULT_LARGEST_M = 8
_STEPS_FOR_CELLS = 200_000
_MEMBERS_DRAWN = 32


def unpaired_extensions(
    codes: CSSCode | st.SearchStrategy[CSSCode] | None = None,
    m: int | st.SearchStrategy[int] | None = None,
    *,
    q: int | st.SearchStrategy[int] | None = None,
) -> st.SearchStrategy[Extension]:
    """Generate extensions that no pairing explains, and that are in no `SolutionSpace`.

    In each, some wide overlap sums to zero although its terms do not cancel in pairs.
    They show up code that takes orthogonality to mean the paper's congruences.

    A code is passed over if a short search finds no such extension of it. If that is every code,
    Hypothesis reports that it has no examples.

    Args:
        codes: A binary code, or a strategy for codes. The default is `css_codes(overlaps="wide")`.
        m: The degree of the field, or a strategy for degrees. The default is from 3 to 8. Below 3
            there are no such extensions, and above 16 they are slow to find.
        q: In place of m: an order, or a strategy for them. An odd one will do.

    Returns:
        A strategy for extensions, whose fields have the default polynomial.

    Raises:
        InputError: If a code is not a `CSSCode`, m or q names no field or names GF(2) or GF(4), or
            both are given. A value from a strategy is checked when it is drawn.
        LimitError: When a field is drawn that is too large to build.

    Examples:
        >>> import snfcss
        >>> from hypothesis import given, settings
        >>> from snfcss.testing import unpaired_extensions
        >>> @settings(max_examples=10, deadline=None)
        ... @given(unpaired_extensions(snfcss.load_code("steane"), m=3))
        ... def test_only_the_whole_set_has_them(extension):
        ...     assert extension in snfcss.ExtensionSet(extension.code, m=3)
        ...     assert extension not in snfcss.SolutionSpace(extension.code, m=3)
        >>> test_only_the_whole_set_has_them()
    """
    if codes is None:
        codes = css_codes(overlaps="wide")
    if m is None and q is None:
        m = field_degrees(min_m=_LEAST_M, max_m=_DEFAULT_LARGEST_M)
    cached_cells = lru_cache(CACHED_SPACES)(_some_cells)

    def extension(
        code: CSSCode, size: FieldSize, class_seed: int, scale_seed: int
    ) -> Extension | None:
        cells = cached_cells(code, size)
        if cells is None:
            return None
        members = cells.draw(np.random.default_rng(class_seed), _MEMBERS_DRAWN, "cells").T
        exponents = next((row for row in members if _is_unpaired(code, row, size.modulus)), None)
        if exponents is None:
            return None
        return rescaled_extension(code, cells.finder.field, exponents, scale_seed)

    sizes = field_sizes(m, q, least_m=_LEAST_M)
    attempts = st.builds(extension, as_strategy(codes, require_code), sizes, SEEDS, SEEDS)
    return attempts.filter(is_extension)


def _some_cells(code: CSSCode, size: FieldSize) -> FoundCells | None:
    return CongruenceSystem(code, size, "adjacent", None).cell_finder.some_cells(_STEPS_FOR_CELLS)


def _is_unpaired(code: CSSCode, exponents: Array, modulus: int) -> bool:
    """Whether some term of an overlap finds no partner that is its negative."""
    overlaps = tanner_graph(code).overlaps
    terms, overlap_of_term = pairing.wide_terms(overlaps)
    term_exponents = overlaps.term_exponents(exponents, terms, modulus)
    unpaired = Counter[tuple[int, int]]()
    for overlap, exponent in zip(overlap_of_term.tolist(), term_exponents.tolist(), strict=True):
        partner = overlap, (exponent + exponent_of_minus_one(modulus)) % modulus
        if unpaired[partner]:
            unpaired[partner] -= 1
        else:
            unpaired[overlap, exponent] += 1
    return unpaired.total() > 0
