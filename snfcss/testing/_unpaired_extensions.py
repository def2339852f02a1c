"""The strategy `unpaired_extensions`.

Such extensions lie in the small cells, where a uniform draw would seldom land. So a few cells are
found, members are drawn from all of them alike, and the first that no pairing explains is taken.
"""

from functools import lru_cache
from typing import TypeGuard

import numpy as np
from hypothesis import strategies as st

from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array
from snfcss.algebra.arrays import column_labels
from snfcss.codes.css import CSSCode, require_code, tanner_graph
from snfcss.codes.extension import Extension
from snfcss.solutions import pairing
from snfcss.solutions.cells.finder import FoundCells
from snfcss.solutions.pairing_search import pair_equal_terms
from snfcss.solutions.separable import SeparableAssignment
from snfcss.solutions.system import CongruenceSystem
from snfcss.testing._arguments import SEEDS, as_strategy
from snfcss.testing._css_codes import css_codes
from snfcss.testing._extensions import CACHED_SPACES, field_degrees

_LEAST_M = 3
"""Over GF(2) and GF(4), the terms of every overlap cancel in pairs."""
_DEFAULT_LARGEST_M = 8
_STEPS_FOR_CELLS = 200_000
_MEMBERS_DRAWN = 32


def unpaired_extensions(
    codes: CSSCode | st.SearchStrategy[CSSCode] | None = None,
    m: int | st.SearchStrategy[int] | None = None,
) -> st.SearchStrategy[Extension]:
    """Generate extensions that no pairing explains, and that are in no `SolutionSpace`.

    In each, some wide overlap sums to zero although its terms cannot be matched in equal pairs.
    They show up code that takes orthogonality to mean the paper's congruences.

    A code is passed over if a short search finds no such extension of it. If that is every code,
    Hypothesis reports that it has no examples.

    Args:
        codes: A binary code, or a strategy for codes. The default is `css_codes(overlaps="wide")`.
        m: The degree of the field, or a strategy for degrees. The default is from 3 to 8. Below 3
            there are no such extensions, and above 16 they are slow to find.

    Returns:
        A strategy for extensions, whose fields have the default polynomial.

    Raises:
        InputError: If a code is not a `CSSCode`, or a degree is not an integer of at least 3. A
            value from a strategy is checked when it is drawn.
        LimitError: When a degree above 128 is drawn, for which there is no built-in polynomial.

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
    if m is None:
        m = field_degrees(min_m=_LEAST_M, max_m=_DEFAULT_LARGEST_M)
    cached_cells = lru_cache(CACHED_SPACES)(_some_cells)

    def extension(code: CSSCode, m: int, class_seed: int, scale_seed: int) -> Extension | None:
        cells = cached_cells(code, m)
        if cells is None:
            return None
        field = cells.finder.field
        members = cells.draw(np.random.default_rng(class_seed), _MEMBERS_DRAWN, "cells").T
        exponents = next((row for row in members if _is_unpaired(code, row, field.order - 1)), None)
        if exponents is None:
            return None
        if scale_seed != 0:
            exponents = (
                exponents + SeparableAssignment(code, m, seed=scale_seed).extension.exponents
            )
        return Extension(code, field, exponents % (field.order - 1))

    checked_codes = as_strategy(codes, require_code)
    checked_degrees = as_strategy(m, lambda degree: checked_integer(degree, "m", least=_LEAST_M))
    attempts = st.builds(extension, checked_codes, checked_degrees, SEEDS, SEEDS)
    return attempts.filter(_is_extension)


def _is_extension(attempt: Extension | None) -> TypeGuard[Extension]:
    return attempt is not None


def _some_cells(code: CSSCode, m: int) -> FoundCells | None:
    return CongruenceSystem(code, m, "adjacent", None).cell_finder.some_cells(_STEPS_FOR_CELLS)


def _is_unpaired(code: CSSCode, exponents: Array, modulus: int) -> bool:
    overlaps = tanner_graph(code).overlaps
    terms, overlap_of_term = pairing.wide_terms(overlaps)
    term_exponents = overlaps.term_exponents(exponents, terms, modulus)
    _, left_over = pair_equal_terms(column_labels(term_exponents[None]), overlap_of_term)
    return left_over.size > 0
