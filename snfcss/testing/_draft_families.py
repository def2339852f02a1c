"""Random first drafts for `distance_codes`: codes whose distance is near a given one.

Each family takes the distance and a random generator. The distance that it reaches may be too low.
"""

from itertools import product
from random import Random

from snfcss.testing._bit_masks import bit, mask_of
from snfcss.testing._drafts import Draft

_HAMMING_CHECKS = (0b1010101, 0b1100110, 0b1111000)
_STEANE_COLUMNS = 7


def random_draft(distance: int, rng: Random) -> Draft:
    """Return a code from one of the families."""
    families = [_surface_code, _bicycle_code, _code_after_cnots, _outer_code, _sparse_x_checks]
    return rng.choice(families)(distance, rng)


def _surface_code(distance: int, rng: Random) -> Draft:
    """Return a rotated surface code, whose sides may differ.

    The qubits form a grid, and its faces are X and Z checks in turn, as on a chessboard. The X
    checks reach over the top and the bottom of the grid, and the Z checks over its sides.
    """
    height = rng.randint(distance - 1, distance)
    width = rng.randint(distance, distance + 1)
    x_checks = []
    z_checks = []
    for top, left in product(range(-1, height), range(-1, width)):
        corners = product((top, top + 1), (left, left + 1))
        face = mask_of(i * width + j for i, j in corners if 0 <= i < height and 0 <= j < width)
        is_x_face = (top + left) % 2 == 0
        if is_x_face and 0 <= left < width - 1:
            x_checks.append(face)
        if not is_x_face and 0 <= top < height - 1:
            z_checks.append(face)
    return Draft(height * width, x_checks, z_checks)


def _bicycle_code(distance: int, rng: Random) -> Draft:
    """Return H_X = (A | B) and H_Z = (Bᵀ | Aᵀ) for circulants A and B. Weight two gives a torus."""
    size = distance**2 // 2 + rng.randint(1, 3)
    a_shifts = rng.sample(range(size), 2)
    b_weight = rng.choice([2, 2, 4]) if size > 4 else 2
    b_shifts = rng.sample(range(size), b_weight)

    def two_circulants(left_shifts: list[int], right_shifts: list[int], sign: int) -> list[int]:
        """Return the rows of two circulants side by side. The sign −1 transposes each."""
        rows = []
        for i in range(size):
            left = mask_of((i + sign * shift) % size for shift in left_shifts)
            right = mask_of((i + sign * shift) % size for shift in right_shifts)
            rows.append(left | (right << size))
        return rows

    x_checks = two_circulants(a_shifts, b_shifts, sign=1)
    z_checks = two_circulants(b_shifts, a_shifts, sign=-1)
    return Draft(2 * size, x_checks, z_checks)


def _surface_or_bicycle_code(distance: int, rng: Random) -> Draft:
    return rng.choice([_surface_code, _bicycle_code])(distance, rng)


def _code_after_cnots(distance: int, rng: Random) -> Draft:
    """Return a surface or bicycle code, perhaps with a bare qubit, after a few random CNOTs."""
    draft = _surface_or_bicycle_code(distance, rng)
    draft.n += rng.randint(0, 1)
    for _ in range(rng.randint(1, 3)):
        control, target = rng.sample(range(draft.n), 2)
        draft.x_checks = [check ^ (bit(check, control) << target) for check in draft.x_checks]
        draft.z_checks = [check ^ (bit(check, target) << control) for check in draft.z_checks]
    return draft


def _outer_code(distance: int, rng: Random) -> Draft:
    """Return a smaller code or Steane's, whose columns will be encoded in repetition codes."""
    smaller_code = _surface_or_bicycle_code(max(2, distance - 1), rng)
    steane_code = Draft(_STEANE_COLUMNS, list(_HAMMING_CHECKS), list(_HAMMING_CHECKS))
    return rng.choice([smaller_code, steane_code])


def _sparse_x_checks(distance: int, rng: Random) -> Draft:
    """Return X checks alone, two or three on each column. Their light codewords become Z checks."""
    n = distance**2 + rng.randint(-2, 2)
    check_count = max(3, n // 2 - rng.randint(0, 1))
    x_checks = [0] * check_count
    for column in range(n):
        column_weight = rng.choice([2, 2, 3])
        for row in rng.sample(range(check_count), column_weight):
            x_checks[row] |= 1 << column
    return Draft(n, x_checks, [])
