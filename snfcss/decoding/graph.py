"""Both Tanner graphs as one, in the form that the decoder's loops take.

An error has a Z part and an X part in each column: two patterns of m bits. Nodes 0 to n − 1 are
the Z parts, which the X checks see. Nodes n to 2n − 1 are the X parts, which the Z checks see.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import block_diag, csr_array

from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import indptr_from_lengths
from snfcss.algebra.sparse import row_of_entries
from snfcss.codes.binary import transposed
from snfcss.field.arithmetic import arithmetic
from snfcss.field.field import Field


class Graph(NamedTuple):
    """Edges are in variable order. A node's messages lie together: its prior, then its edges'."""

    row_starts: Array
    nodes: Array
    slots: Array
    """For each edge, where the message of its check lies."""
    factors: Array
    """For each edge, its row of `products`."""
    node_starts: Array
    products: Array
    """The element that each pattern adds to a check: for each exponent in H_Γ, then in H_Δ."""
    x_checks: int


def graph_of(hx: Sparse, hz: Sparse, exponents: Array, field: Field) -> Graph:
    """Return the graph of two matrices with these supports and exponents."""
    operations, period = arithmetic(field.polynomial), field.order - 1
    powers = operations.power(np.arange(period))
    table = operations.multiply(powers[:, None], np.arange(field.order)[None])
    # The blocks of H_Z are transposed. They multiply as the field does on ξ, where bit t of the
    # pattern is bit 0 of α^t·ξ.
    patterns = packed(table[: field.m].T & 1)
    products = np.vstack([table, table[:, np.argsort(patterns)]])
    both = csr_array(block_diag([hx, hz], format="csr"))
    by_node, edges = transposed(both)
    slots = np.empty(both.nnz, dtype=np.int64)
    slots[edges] = np.arange(both.nnz) + row_of_entries(by_node) + 1
    factors = exponents + period * (np.arange(both.nnz) >= hx.nnz)
    parts = (
        both.indptr,
        both.indices,
        slots,
        factors,
        indptr_from_lengths(np.diff(by_node.indptr) + 1),
    )
    rows, nodes, places, kinds, starts = (part.astype(np.uint32) for part in parts)
    products = np.ascontiguousarray(products, dtype=np.uint16)
    return Graph(rows, nodes, places, kinds, starts, products, hx.shape[0])


def elements(graph: Graph, side: int) -> Array:
    """Return the field element of each pattern: of a Z part for side 0, an X part for side 1."""
    return np.asarray(graph.products[side * len(graph.products) // 2])


def syndrome_of(graph: Graph, error: Array) -> Array:
    """Return the field element that each check sees, given a pattern for each node."""
    terms = np.append(np.uint16(0), graph.products[graph.factors, error[graph.nodes]])
    sums = np.bitwise_xor.accumulate(terms)[graph.row_starts]
    return sums[1:] ^ sums[:-1]


def packed(bits: Array) -> Array:
    """Return the pattern of each row of bits."""
    return np.asarray(bits @ (1 << np.arange(bits.shape[1])), dtype=np.uint16)


def unpacked(patterns: Array, m: int) -> Array:
    """Return a row of m bits for each pattern."""
    return (patterns[:, None] >> np.arange(m) & 1).astype(np.uint8)
