"""Pairings: which terms of an overlap are made to cancel.

The two terms of an overlap of two columns must cancel each other. In a *wide* overlap, of four
columns or more, there is a choice. A pairing splits each overlap into pairs of terms, and makes
each pair cancel, which keeps the conditions on the exponents linear.

Inside the package a pairing is an array with two terms in each row, in the order of the equations.
A term is known by its number in `Overlaps`. Users see a *description* instead, which lists only the
pairs of the wide overlaps, each as (X check, Z check, column, column).
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array
from snfcss._util.wording import quote_for_message
from snfcss.codes.tanner import Overlaps, TannerGraph
from snfcss.errors import InputError

Pair: TypeAlias = tuple[int, int, int, int]
"""A pair as users see it: an X check, a Z check, and two columns that they share."""

PairingChoice: TypeAlias = str | Sequence[Sequence[int]] | Array
"""What a caller may pass as a pairing: one of `NAMES`, or a description."""

NAMES = ("auto", "adjacent")

_NUMBERS_IN_PAIR = 4


class WideTerms(NamedTuple):
    """The terms of the wide overlaps in ascending order, and the number of each one's overlap."""

    terms: Array
    overlap_of_term: Array


def adjacent_pairs(overlaps: Overlaps) -> Array:
    """Pair each overlap's first column with its second, its third with its fourth, and so on."""
    return np.arange(overlaps.term_count, dtype=np.int32).reshape(-1, 2)


def two_column_pairs(overlaps: Overlaps) -> Array:
    """Return the pairs that every pairing has: the overlaps of two columns."""
    first_terms = overlaps.starts[overlaps.widths == 2]
    return np.column_stack([first_terms, first_terms + 1])


def wide_terms(overlaps: Overlaps) -> WideTerms:
    """Return the terms for which there is a choice of partner."""
    widths = overlaps.widths
    overlap_of_term = np.repeat(np.arange(widths.size), widths)
    terms = np.flatnonzero(widths[overlap_of_term] > 2)
    return WideTerms(terms, overlap_of_term[terms])


def complete_pairing(overlaps: Overlaps, pairs: Array) -> Array:
    """Return the pairing that has these pairs, and pairs each other term with the next one left."""
    # Each overlap has an even number of terms left, so no new pair straddles two of them.
    other_pairs = np.delete(np.arange(overlaps.term_count), pairs.ravel()).reshape(-1, 2)
    all_pairs = np.vstack([np.sort(pairs, axis=1), other_pairs])
    return all_pairs[np.argsort(all_pairs[:, 0])]


def describe_pairing(graph: TannerGraph, pairs: Array) -> tuple[Pair, ...]:
    """Return the description of a whole pairing: its pairs in the wide overlaps."""
    widths = graph.overlaps.widths
    is_in_wide_overlap = np.repeat(widths > 2, widths // 2)
    return describe_pairs(graph, pairs[is_in_wide_overlap])


def describe_pairs(graph: TannerGraph, pairs: Array) -> tuple[Pair, ...]:
    """Return the two checks and the two columns of each of these pairs."""
    first_places = _places_of_terms(graph, pairs[:, 0])
    second_columns = graph.column_of(graph.overlaps.x_variables[pairs[:, 1]]).tolist()
    return tuple(
        (*place, second_column)
        for place, second_column in zip(first_places, second_columns, strict=True)
    )


def pairing_from_description(graph: TannerGraph, description: object) -> Array:
    """Return the pairing with the pairs that a user lists, or say what is wrong with them."""
    listed_pairs = _as_list(description)
    if listed_pairs is None:
        raise InputError(
            "pairing must be 'auto', 'adjacent' or a list of "
            f"(X check, Z check, column, column), not {quote_for_message(description)}"
        )
    every_term = np.arange(graph.overlaps.term_count)
    term_at = {place: term for term, place in enumerate(_places_of_terms(graph, every_term))}
    paired_terms: dict[int, None] = {}  # A set that keeps its order, so partners stay neighbours.
    for index, listed_pair in enumerate(listed_pairs):
        name = f"pairing, pair {index}"
        x_check, z_check, *columns = _checked_pair(listed_pair, name)
        checks = f"X check {quote_for_message(x_check)} and Z check {quote_for_message(z_check)}"
        for column in columns:
            term = term_at.get((x_check, z_check, column))
            if term is None:
                raise InputError(
                    f"{name}: {checks} do not share column {quote_for_message(column)} in this code"
                )
            if term in paired_terms:
                raise InputError(f"{name}: {checks} have column {column} paired twice")
            paired_terms[term] = None
    pairs = np.array(list(paired_terms), dtype=np.int64).reshape(-1, 2)
    return complete_pairing(graph.overlaps, pairs)


def _checked_pair(listed_pair: object, name: str) -> list[int]:
    """Return the four integers of one pair in a user's description."""
    entries = _as_list(listed_pair)
    if entries is None or len(entries) != _NUMBERS_IN_PAIR:
        raise InputError(
            f"{name}: {quote_for_message(listed_pair)} is not (X check, Z check, column, column)"
        )
    return [checked_integer(entry, f"{name}: each entry") for entry in entries]


def _as_list(value: object) -> list[object] | None:
    """Return the items of a list, a tuple or an array, and None for anything else."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    return list(value) if isinstance(value, list | tuple) else None


def _places_of_terms(graph: TannerGraph, terms: Array) -> Iterable[tuple[int, int, int]]:
    """Return the X check, the Z check and the column of each term."""
    x_variables = graph.overlaps.x_variables[terms]
    z_variables = graph.overlaps.z_variables[terms]
    x_checks = graph.row_of(x_variables).tolist()
    z_checks = graph.row_of(z_variables).tolist()
    columns = graph.column_of(x_variables).tolist()
    return zip(x_checks, z_checks, columns, strict=True)
