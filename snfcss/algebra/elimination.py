"""Sparse elimination of ±1 pivots: the start of a Smith reduction, valid for every modulus.

Each round takes pivots that form a diagonal submatrix P, and replaces

    [P B]
    [C E]    by the Schur complement    E − C·P·B      (P is its own inverse).

That is a unimodular change, and each pivot is an invariant factor 1. What is left is the core.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from snfcss import _limits
from snfcss._types import Array, Sparse
from snfcss.algebra.matrices import WORD_BOUND, largest, row_of_entries, run_starts
from snfcss.algebra.pivots import dense_is_cheaper, independent_pivots


@dataclass(frozen=True)
class Round:
    """One batch of pivots. Rows and columns keep the numbers that they had in the input."""

    rows: Array
    columns: Array
    signs: Array
    substitution: Sparse
    """−P·B: the pivot rows hold exactly when v[columns] = substitution·v."""
    updated_rows: Array
    multipliers: Sparse
    """−C·P: the multiples of the pivot rows that were added to `updated_rows`."""


@dataclass(frozen=True)
class Block:
    """A connected part of the core."""

    rows: Array
    columns: Array
    entries: Sparse | Array

    def dense(self) -> Array:
        """Return the entries as a dense array."""
        height, width = self.entries.shape
        _limits.DENSE_ENTRIES.check(height * width, f"the {height:,} × {width:,} dense core")
        return self.entries if isinstance(self.entries, np.ndarray) else self.entries.toarray()


@dataclass(frozen=True)
class Elimination:
    """The rounds, and the core that they leave. Rows and columns in neither have become zero."""

    shape: tuple[int, int]
    rounds: tuple[Round, ...]
    blocks: tuple[Block, ...]


def eliminate(matrix: Sparse | Array, side: int = 500) -> Elimination:
    """Eliminate until no ±1 is left or a round could overflow.

    While the matrix is longer and wider than `side`, also stop once dense methods are cheaper.
    """
    height, width = matrix.shape
    rows = np.arange(height)
    if isinstance(matrix, np.ndarray):
        parts = _blocks(csr_array(matrix != 0), rows)
        blocks = (Block(p.rows, p.columns, matrix[np.ix_(p.rows, p.columns)]) for p in parts)
        return Elimination((height, width), (), tuple(blocks))
    rounds = []
    while step := _next_round(matrix, rows, side):
        finished, matrix, rows = step
        rounds.append(finished)
    return Elimination((height, width), tuple(rounds), tuple(_blocks(matrix, rows)))


def _next_round(matrix: Sparse, rows: Array, side: int) -> tuple[Round, Sparse, Array] | None:
    width = matrix.shape[1]
    chosen, positions = independent_pivots(
        matrix.indptr, matrix.indices, width, np.abs(matrix.data) == 1
    )
    if not chosen.size or dense_is_cheaper(matrix.indptr, matrix.indices, chosen.size, side):
        return None
    columns, signs = matrix.indices[positions], matrix.data[positions]
    keep = np.diff(matrix.indptr) > 0
    keep[chosen] = False
    pivot_rows, rest, other_rows = matrix[chosen], matrix[keep], rows[keep]

    multipliers = rest[:, columns]
    multipliers.data *= -signs[multipliers.indices]
    terms = np.diff(multipliers.indptr)
    growth = largest(terms) * largest(multipliers.data) * largest(pivot_rows.data)
    if largest(rest.data) + growth >= WORD_BOUND:
        return None
    complement = rest + multipliers @ pivot_rows

    lengths = np.diff(pivot_rows.indptr)
    pivot_rows.data *= np.repeat(-signs, lengths)
    pivot_rows.data[pivot_rows.indices == np.repeat(columns, lengths)] = 0
    pivot_rows.eliminate_zeros()
    updated = terms > 0
    finished = Round(
        rows[chosen], columns, signs, pivot_rows, other_rows[updated], multipliers[updated]
    )
    return finished, complement, other_rows


def _blocks(core: Sparse, rows: Array) -> Iterator[Block]:
    """Split the core into its connected parts, in the order of their first rows."""
    if not core.nnz:
        return
    height = core.shape[0]
    columns, local = np.unique(core.indices, return_inverse=True)
    nodes = height + columns.size
    indptr = np.concatenate([core.indptr, np.full(columns.size, core.nnz)])
    graph = csr_array((np.ones(core.nnz), height + local, indptr), shape=(nodes, nodes))
    labels = connected_components(graph, directed=False)[1]
    entry_rows = row_of_entries(core)
    order = np.argsort(labels[entry_rows], kind="stable")
    parts = np.split(order, run_starts(labels[entry_rows][order])[1:])
    for part in sorted(parts, key=lambda part: int(part[0])):
        block_rows, i = np.unique(entry_rows[part], return_inverse=True)
        block_columns, j = np.unique(core.indices[part], return_inverse=True)
        yield Block(rows[block_rows], block_columns, csr_array((core.data[part], (i, j))))
