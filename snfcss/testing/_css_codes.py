"""The strategy `css_codes`.

Random checks are seldom orthogonal, so rejecting the others would leave few examples. The checks
are drawn freely instead, and each Z check is then mended until it overlaps every X check evenly.
Unused columns are dropped, unless they are drawn to stay, so a code shrinks as its checks do.
"""

from functools import reduce
from operator import or_

from hypothesis import strategies as st

from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError
from snfcss.testing._bit_masks import as_matrix, bit, echelon_basis, mask_of, overlap_size

_OVERLAP_KINDS = ("any", "narrow", "wide")
_NARROW_OVERLAP = 2
_LEAST_WIDE_OVERLAP = 4
# A heavier Z check would seldom be narrow once it is mended.
_MAX_NARROW_WEIGHT = 3
_MAX_UNUSED_COLUMNS = 2
# Hypothesis favours empty things, which would leave most codes without any overlap. So only one
# matrix in this many may be drawn with no checks, or with checks on fewer than two columns.
_MATRICES_PER_DEGENERATE_ONE = 8


def css_codes(
    *, max_columns: int = 8, max_checks: int = 4, overlaps: str = "any"
) -> st.SearchStrategy[CSSCode]:
    """Generate small binary CSS codes of every shape.

    Checks may be empty or repeated, a column may be in no check, and H_X or H_Z may have no rows.
    The distance is almost never above 2; see `distance_codes` for that. Failures shrink towards
    few columns and checks.

    Args:
        max_columns: The most columns (qubits). At least 1, or 4 for wide overlaps.
        max_checks: The most X checks, and the most Z checks. At least 0, or 1 for wide overlaps.
        overlaps: With "narrow", no X check shares more than two columns with a Z check, which is
            the case that arXiv:2510.25583 solves by congruences. With "wide", some pair of checks
            does. "any" gives codes of both kinds.

    Returns:
        A strategy for binary codes, which `extensions` takes as its `codes`.

    Raises:
        InputError: If a size is not an integer in its range, or `overlaps` is none of the three.

    Examples:
        >>> from hypothesis import given, settings
        >>> from snfcss.testing import css_codes
        >>> @settings(max_examples=20, deadline=None)
        ... @given(css_codes(overlaps="narrow"))
        ... def test_checks_share_two_columns_or_none(code):
        ...     assert set((code.hx @ code.hz.T).data) <= {2}
        >>> test_checks_share_two_columns_or_none()
    """
    if not isinstance(overlaps, str) or overlaps not in _OVERLAP_KINDS:
        kinds = ", ".join(_OVERLAP_KINDS)
        raise InputError(f"overlaps must be one of {kinds}, not {quote_for_message(overlaps)}")
    least_columns = _LEAST_WIDE_OVERLAP if overlaps == "wide" else 1
    least_checks = 1 if overlaps == "wide" else 0
    max_columns = checked_integer(max_columns, "max_columns", least=least_columns)
    max_checks = checked_integer(max_checks, "max_checks", least=least_checks)

    unused_columns = _rows(max_columns, max_weight=_MAX_UNUSED_COLUMNS)
    if overlaps == "wide":
        wide_check = _rows(max_columns, _LEAST_WIDE_OVERLAP, _LEAST_WIDE_OVERLAP)
        checks = _matrices(max_columns, max_checks - 1)
        return st.builds(_wide_code, wide_check, _rows(max_columns), checks, checks, unused_columns)
    checks = _matrices(max_columns, max_checks)
    if overlaps == "narrow":
        light_checks = _matrices(max_columns, max_checks, _MAX_NARROW_WEIGHT)
        return st.builds(_narrow_code, checks, light_checks, unused_columns)
    return st.builds(_any_code, checks, checks, unused_columns)


def _rows(
    column_count: int, min_weight: int = 0, max_weight: int | None = None
) -> st.SearchStrategy[int]:
    """Generate rows as bit masks. They shrink towards few ones, in the first columns."""
    columns = st.integers(0, column_count - 1)
    return st.sets(columns, min_size=min_weight, max_size=max_weight).map(mask_of)


def _matrices(
    column_count: int, max_rows: int, max_weight: int | None = None
) -> st.SearchStrategy[list[int]]:
    """Generate lists of rows. Most are sure to have a row, and two ones in each row."""
    any_rows = _rows(column_count, 0, max_weight)
    any_matrices = st.lists(any_rows, max_size=max_rows)
    heavy_rows = _rows(column_count, min(2, column_count), max_weight)
    nonempty_matrices = st.lists(heavy_rows, min_size=min(1, max_rows), max_size=max_rows)
    choices = st.integers(0, _MATRICES_PER_DEGENERATE_ONE - 1)
    return choices.flatmap(lambda choice: any_matrices if choice == 0 else nonempty_matrices)


def _any_code(x_checks: list[int], z_checks: list[int], unused_columns: int) -> CSSCode:
    return _code(x_checks, _make_orthogonal(z_checks, x_checks), unused_columns)


def _narrow_code(x_checks: list[int], z_checks: list[int], unused_columns: int) -> CSSCode:
    """Mend the Z checks, and keep those that have no wide overlap."""
    narrow_checks = [
        z_check
        for z_check in _make_orthogonal(z_checks, x_checks)
        if all(overlap_size(x_check, z_check) <= _NARROW_OVERLAP for x_check in x_checks)
    ]
    return _code(x_checks, narrow_checks, unused_columns)


def _wide_code(
    first_z_check: int,
    more_columns: int,
    other_x_checks: list[int],
    other_z_checks: list[int],
    unused_columns: int,
) -> CSSCode:
    """Begin with an X check that contains a whole Z check, and mend the others to fit those two."""
    first_x_check = first_z_check | more_columns
    x_checks = [first_x_check, *_make_orthogonal(other_x_checks, [first_z_check])]
    z_checks = [first_z_check, *_make_orthogonal(other_z_checks, x_checks)]
    return _code(x_checks, z_checks, unused_columns)


def _make_orthogonal(rows: list[int], others: list[int]) -> list[int]:
    """Flip bits until each row overlaps all the others evenly. One that does is kept as it is."""
    # No smaller row of the basis has a larger one's leading bit. In ascending order, therefore,
    # flipping that bit mends one overlap and spoils none of those before it.
    basis = sorted(echelon_basis(others))
    orthogonal_rows = []
    for row in rows:
        for basis_row in basis:
            if overlap_size(row, basis_row) % 2 == 1:
                row ^= 1 << (basis_row.bit_length() - 1)
        orthogonal_rows.append(row)
    return orthogonal_rows


def _code(x_checks: list[int], z_checks: list[int], unused_columns: int) -> CSSCode:
    """Return the code on the columns of the checks, and those of the mask `unused_columns`."""
    kept_columns = reduce(or_, x_checks + z_checks, unused_columns)
    columns = [j for j in range(kept_columns.bit_length()) if bit(kept_columns, j)]
    if not columns:
        columns = [0]  # A code needs at least one qubit.
    return CSSCode(as_matrix(x_checks, columns), as_matrix(z_checks, columns))
