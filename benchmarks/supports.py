"""Quasi-cyclic supports from their published shifts, for the searches in qubits."""

from typing import NamedTuple

import snfcss


class _Shifts(NamedTuple):
    """The size of the circulants, and the rows of shifts in H_X and in H_Z."""

    size: int
    x: str
    z: str


_SHIFTS = {
    # Okada and Kasai, github.com/kasaikenta/canonical-logical-bases-pp-codes, under these names.
    "q4-j3-l8-p13-d10-w9-girth6": _Shifts(
        13,
        "0 0 0 0 0 0 0 0 / 0 1 12 3 11 2 9 6 / 0 5 7 6 4 12 11 2",
        "0 3 3 6 0 6 9 9 / 0 12 8 12 11 0 11 8 / 0 5 9 3 5 9 0 3",
    ),
    "q4-j3-l8-p15-d11-w9-girth6": _Shifts(
        15,
        "0 0 0 0 0 0 0 0 / 0 10 1 13 12 11 3 8 / 0 7 3 8 5 1 12 11",
        "0 13 13 8 0 8 3 3 / 0 14 2 14 12 0 12 2 / 0 7 6 13 7 6 0 13",
    ),
    "q4-j3-l8-p16-d12-w9-girth6": _Shifts(
        16,
        "0 0 0 0 0 0 0 0 / 0 12 1 8 6 4 2 9 / 0 4 5 9 15 2 14 3",
        "0 6 6 4 0 4 14 14 / 0 8 3 2 8 0 2 3 / 0 10 7 9 7 10 0 9",
    ),
    "q4-j3-l8-p18-d12-w9-girth6": _Shifts(
        18,
        "0 0 0 0 0 0 0 0 / 0 1 8 9 17 11 3 5 / 0 10 9 8 4 1 5 17",
        "0 2 5 11 0 11 5 2 / 0 8 8 3 17 0 3 17 / 0 16 4 5 4 16 0 5",
    ),
    "q4-j3-l8-p20-d11-w9-girth6": _Shifts(
        20,
        "0 0 0 0 0 0 0 0 / 0 15 18 10 1 2 12 8 / 0 5 3 8 9 13 4 10",
        "0 14 14 2 0 2 4 4 / 0 13 10 12 13 0 12 10 / 0 3 19 8 19 3 0 8",
    ),
    "q4-j3-l8-p24-d12-w9": _Shifts(
        24,
        "0 0 0 0 0 0 0 0 / 0 18 15 12 17 2 23 3 / 0 6 21 3 20 7 13 14",
        "0 1 1 2 0 2 13 13 / 0 16 14 23 16 0 23 14 / 0 19 8 3 8 19 0 3",
    ),
    # The binary codes of arXiv:2607.14091, as the qLDPC challenge gives them. The first two are by
    # Jong Yeon Lee, the third by Nishad Maskara, and the last by him with Okada and Kasai.
    "152-42-8": _Shifts(
        19,
        "0 0 0 0 0 0 0 0 / 0 10 9 3 7 1 18 15 / 0 12 17 14 8 16 13 6",
        "0 15 8 4 8 0 4 15 / 0 1 2 6 0 1 2 6 / 0 6 16 7 7 16 6 0",
    ),
    "184-50-10": _Shifts(
        23,
        "0 0 0 0 0 0 0 0 / 0 12 8 21 6 1 19 15 / 0 9 18 11 7 17 10 4",
        "0 15 7 22 7 0 22 15 / 0 1 2 4 0 1 2 4 / 0 5 17 6 6 17 5 0",
    ),
    "232-62-12": _Shifts(
        29,
        "4 15 26 20 2 2 28 17 / 14 5 12 7 27 14 0 11 / 23 24 25 2 14 18 20 21",
        "0 24 2 7 27 18 4 26 / 24 16 17 25 8 3 5 22 / 17 4 15 26 8 13 10 1",
    ),
    "248-66-12": _Shifts(
        31,
        "30 8 18 4 13 21 20 20 / 12 7 27 26 25 16 30 13 / 7 0 14 30 17 1 7 1",
        "21 14 9 4 5 27 12 20 / 11 20 26 3 14 29 19 21 / 18 13 25 23 6 14 27 25",
    ),
}


def support(name: str) -> snfcss.CSSCode:
    """Return one of the supports above, or a built-in code."""
    if name not in _SHIFTS:
        return snfcss.load_code(name)
    size, x_shifts, z_shifts = _SHIFTS[name]
    code = snfcss.families.quasi_cyclic(size, _rows(x_shifts), _rows(z_shifts))
    return snfcss.CSSCode(code.hx, code.hz, name=name)


def _rows(shifts: str) -> list[list[int]]:
    return [[int(shift) for shift in row.split()] for row in shifts.split("/")]
