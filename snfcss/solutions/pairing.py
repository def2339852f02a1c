"""Pairings: which terms of an overlap are made to cancel.

A term is a shared column of two checks, known by its position in `Overlaps`. Inside the package
a pairing is an array of two terms in each row, in the order of the equations. Users see the pairs
of the wide overlaps as (X check, Z check, column, column).
"""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array
from snfcss._util.wording import quote_for_message
from snfcss.codes.tanner import Overlaps, TannerGraph
from snfcss.errors import InputError

Pair: TypeAlias = tuple[int, int, int, int]
PairingChoice: TypeAlias = str | Sequence[Sequence[int]] | Array

NAMES = ("auto", "adjacent")


def adjacent(overlaps: Overlaps) -> Array:
    """Pair each overlap's first column with its second, its third with its fourth, and so on."""
    return np.arange(overlaps.x.size, dtype=np.int32).reshape(-1, 2)


def two_column_pairs(overlaps: Overlaps) -> Array:
    """Return the pairs that every pairing has: the overlaps of two columns."""
    return np.asarray(overlaps.starts[overlaps.widths == 2][:, None] + np.arange(2))


def wide_terms(overlaps: Overlaps) -> tuple[Array, Array]:
    """Return the terms of the wide overlaps, and the number of each one's overlap."""
    widths = overlaps.widths
    owners = np.repeat(np.arange(widths.size), widths)
    terms = np.flatnonzero(widths[owners] > 2)
    return terms, owners[terms]


def completed(overlaps: Overlaps, pairs: Array) -> Array:
    """Return the pairing that has these pairs, and pairs the other terms as `adjacent` does."""
    # Each overlap has an even number of terms left, so no new pair straddles two of them.
    rest = np.delete(np.arange(overlaps.x.size), pairs.ravel()).reshape(-1, 2)
    whole = np.vstack([np.sort(pairs, axis=1), rest])
    return whole[np.argsort(whole[:, 0])]


def described(graph: TannerGraph, pairs: Array) -> tuple[Pair, ...]:
    """Return the pairs of the wide overlaps as users see them."""
    widths = graph.overlaps.widths
    return placed(graph, pairs[np.repeat(widths > 2, widths // 2)])


def placed(graph: TannerGraph, pairs: Array) -> tuple[Pair, ...]:
    """Return the checks and columns of these pairs."""
    first, second = _places(graph, pairs[:, 0]), _places(graph, pairs[:, 1])
    return tuple((x, z, j, other[2]) for (x, z, j), other in zip(first, second, strict=True))


def from_description(graph: TannerGraph, description: object) -> Array:
    """Return the pairing with the pairs that a user lists, or say what is wrong with them."""
    if (listed := _as_list(description)) is None:
        raise InputError(
            "pairing must be 'auto', 'adjacent' or a list of "
            f"(X check, Z check, column, column), not {quote_for_message(description)}"
        )
    every_term = np.arange(graph.overlaps.x.size)
    term_at = {place: term for term, place in enumerate(_places(graph, every_term))}
    paired: dict[int, None] = {}
    for index, pair in enumerate(listed):
        name = f"pairing, pair {index}"
        if (entries := _as_list(pair)) is None or len(entries) != 4:
            raise InputError(
                f"{name}: {quote_for_message(pair)} is not (X check, Z check, column, column)"
            )
        x, z, *columns = (checked_integer(entry, f"{name}: each entry") for entry in entries)
        for column in columns:
            subject = f"{name}: X check {quote_for_message(x)} and Z check {quote_for_message(z)}"
            if (term := term_at.get((x, z, column))) is None:
                raise InputError(
                    f"{subject} do not share column {quote_for_message(column)} in this code"
                )
            if term in paired:
                raise InputError(f"{subject} have column {column} paired twice")
            paired[term] = None
    return completed(graph.overlaps, np.array([*paired], dtype=np.int64).reshape(-1, 2))


def _as_list(value: object) -> list[object] | None:
    value = value.tolist() if isinstance(value, np.ndarray) else value
    return list(value) if isinstance(value, list | tuple) else None


def _places(graph: TannerGraph, terms: Array) -> Iterable[tuple[int, int, int]]:
    """Return the X check, the Z check and the column of each term."""
    x_checks, columns = graph.places(graph.overlaps.x[terms])
    z_checks, _ = graph.places(graph.overlaps.z[terms])
    return zip(x_checks.tolist(), z_checks.tolist(), columns.tolist(), strict=True)
