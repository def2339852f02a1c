"""A logical operator as users see it, checked apart from the loops that found it."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, vstack

from snfcss._util.types import Array
from snfcss.algebra.sparse import row_of_entries
from snfcss.design.distance.local_rank import TYPES
from snfcss.design.distance.problems import Sides
from snfcss.design.distance.rank_test import Word
from snfcss.field.logarithms import logarithm
from snfcss.field.rank import rank


@dataclass(frozen=True)
class Witness:
    """A logical operator of `type` "X" or "Z", with the element 1 in its first column.

    `values` are its elements on `support`, and `exponents` their logarithms. Those are None if
    they would need a discrete logarithm that is out of reach, which takes m ≥ 49.
    """

    type: str
    support: tuple[int, ...]
    values: tuple[int, ...]
    exponents: tuple[int, ...] | None


def checked_witness(sides: Sides, word: Word) -> Witness:
    """Multiply a word with the checks, and see that it raises the rank of the stabilisers."""
    field, (kind, support, _) = sides.arithmetic, word
    elements = field.from_integers(sides.loops.unpacked(word.values))
    elements = field.multiply(elements, field.inverse(elements[:1]))
    checks, stabilisers = sides.layout.stabilisers[1 - kind], sides.layout.stabilisers[kind]
    met = np.flatnonzero(np.isin(checks.indices, support))
    rows, places = row_of_entries(checks)[met], np.searchsorted(support, checks.indices[met])
    syndrome = field.zero.repeat(checks.shape[0])
    field.add.at(syndrome, rows, field.multiply(sides.elements[1 - kind][met], elements[places]))
    row = csr_array((np.ones(support.size), support, [0, support.size]), (1, checks.shape[1]))
    stacked = vstack([stabilisers, row], format="csr"), np.append(sides.elements[kind], elements)
    if field.nonzero(syndrome).any() or rank(*stacked, field) <= sides.row_spaces[kind].pivots.size:
        raise AssertionError("a witness failed its check; please report this fault in snfcss")
    values = tuple(field.integers(elements).tolist())
    entries = sides.exponents[met + (1 - kind) * sides.layout.stabilisers[0].nnz]
    exponents = _exponents(sides, values, rows, places, entries)
    return Witness(TYPES[kind], tuple(support.tolist()), values, exponents)


def _exponents(
    sides: Sides, values: tuple[int, ...], rows: Array, places: Array, entries: Array
) -> tuple[int, ...] | None:
    """Take few logarithms: a check that is met twice gives one exponent from the other."""
    links = defaultdict(list)
    twice = np.bincount(rows)[rows] == 2
    pairs = (part[twice].reshape(-1, 2).tolist() for part in (places, entries))
    for (a, b), (e, f) in zip(*pairs, strict=True):
        links[a].append((b, e - f))
        links[b].append((a, f - e))
    found: dict[int, int] = {}
    for root in range(len(values)):
        if root in found:
            continue
        if (exponent := logarithm(sides.field.polynomial, values[root])) is None:
            return None
        waiting = [(root, exponent)]
        while waiting:
            place, exponent = waiting.pop()
            found[place] = exponent % (sides.field.order - 1)
            waiting += [(other, exponent + step) for other, step in links.pop(place, ())]
    return tuple(found[place] for place in range(len(values)))
