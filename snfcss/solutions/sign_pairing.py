"""Pairs that signs alone can cancel, for when the pairs that `auto` prefers have no solution.

Entries ±1 that solve a pairing's congruences do so in every odd field. Modulo 2, the solutions of
the two-column congruences are an affine space. The sign of each wide term is an affine function on
it, which we call a *form*. A form is an integer here: bit 0 is its constant, and each other bit is
the coefficient of one generator. A pair cancels where its two forms differ.

Users' indices depend on the result, so what this module chooses must never change. It asks only
which sums of forms are constant, and so does not depend on the solver's generators.
"""

from functools import reduce
from operator import xor

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.arrays import positions_by_label

_MOST_ATTEMPTS = 16


def pairs_that_signs_cancel(signs: Array, overlap_of_term: Array, preferred: Array) -> Array | None:
    """Pair all the terms, as preferred where that is possible, or return None if this search fails.

    `signs` has a column for each term. Its first row is one solution, and the rest are generators.
    The overlaps are paired in turn. One that can no longer be goes first in the next attempt.
    """
    packed_forms = np.packbits(signs.T.astype(bool), axis=1, bitorder="little")
    forms = [int.from_bytes(form.tobytes(), "little") for form in packed_forms]
    overlaps = [terms.tolist() for terms in positions_by_label(overlap_of_term)]
    partners = dict(np.vstack([preferred, preferred[:, ::-1]]).tolist())

    # Under any pairing, half the terms of an overlap are negative.
    for terms in overlaps:
        if not _impose(forms, reduce(xor, (forms[term] for term in terms)), len(terms) // 2 % 2):
            return None

    for _ in range(_MOST_ATTEMPTS):
        narrowed_forms = forms.copy()
        pairs: list[tuple[int, int]] = []
        for number, terms in enumerate(overlaps):
            if not _pair_overlap(narrowed_forms, terms, partners, pairs):
                overlaps.insert(0, overlaps.pop(number))
                break
        else:
            return np.array(pairs)
    return None


def _pair_overlap(
    forms: list[int], terms: list[int], partners: dict[int, int], pairs: list[tuple[int, int]]
) -> bool:
    """Append the pairs of one overlap and impose them, or return False if a term has no partner."""
    unpaired = terms.copy()
    while unpaired:
        term = unpaired.pop(0)
        possible = [other for other in unpaired if forms[other] != forms[term]]
        if not possible:
            return False
        opposite = [other for other in possible if forms[other] == forms[term] ^ 1]
        partner = partners[term] if partners[term] in possible else (opposite or possible)[0]
        _impose(forms, forms[term] ^ forms[partner], 1)
        unpaired.remove(partner)
        pairs.append((term, partner))
    return True


def _impose(forms: list[int], form: int, value: int) -> bool:
    """Narrow the forms to the solutions on which one has a value. Return whether there are any."""
    vanishing = form ^ value
    if vanishing <= 1:
        return vanishing == 0
    pivot = 1 << (vanishing.bit_length() - 1)
    forms[:] = [other ^ vanishing if other & pivot else other for other in forms]
    return True
