"""The Tanner graphs of H_Γ and H_Δ as one graph, in the form that the compiled loops take.

In each column, an error has a Z *part* and an X *part*. The value of a part is a *pattern*: m
bits, packed into an integer. Each part of each column is a variable *node*. Nodes 0 to n − 1 are
the Z parts, which the X checks see. Nodes n to 2n − 1 are the X parts, which the Z checks see.

A pattern stands for an element of GF(q), where q = 2^m. A check multiplies the element of each of
its nodes by the coefficient of the edge, and the sum of these terms is its syndrome.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import block_diag, csr_array

from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import indptr_from_lengths
from snfcss.algebra.sparse import row_of_entries
from snfcss.codes.binary import transpose_with_positions
from snfcss.field.arithmetic import arithmetic
from snfcss.field.field import Field

Z_PART = 0
X_PART = 1


class JointGraph(NamedTuple):
    """Both Tanner graphs. The X checks come first, and the edges are in the order of the checks.

    The messages are the rows of one array, and a *slot* is the number of a row. The messages to a
    node lie together: first its prior, and then one from each of its checks, in their order.
    """

    check_starts: Array
    """For each check, its first edge; and at the end, the number of edges."""
    edge_nodes: Array
    """For each edge, its node."""
    edge_slots: Array
    """For each edge, the slot of the message from its check to its node."""
    edge_coefficients: Array
    """For each edge, the row of `products` that multiplies by its coefficient."""
    node_starts: Array
    """For each node, the slot of its prior; and at the end, the number of slots."""
    products: Array
    """The term that a pattern adds to a check, as `products[coefficient, pattern]`.

    There is a row for each exponent that H_Γ can have, and then for each that H_Δ can have.
    """
    x_check_count: int


def joint_graph(hx: Sparse, hz: Sparse, exponents: Array, field: Field) -> JointGraph:
    """Return the graph of two matrices with these supports, and an exponent for each entry."""
    by_check = csr_array(block_diag([hx, hz], format="csr"))
    by_node, edges_by_node = transpose_with_positions(by_check)
    edge_count = by_check.nnz

    # Before the message of an edge lie the priors of its own node and of all earlier nodes.
    edge_slots = np.empty(edge_count, dtype=np.int64)
    edge_slots[edges_by_node] = np.arange(edge_count) + row_of_entries(by_node) + 1
    node_starts = indptr_from_lengths(np.diff(by_node.indptr) + 1)

    edge_coefficients = exponents.astype(np.uint32)
    edge_coefficients[hx.nnz :] += field.order - 1

    return JointGraph(
        check_starts=by_check.indptr.astype(np.uint32),
        edge_nodes=by_check.indices.astype(np.uint32),
        edge_slots=edge_slots.astype(np.uint32),
        edge_coefficients=edge_coefficients,
        node_starts=node_starts.astype(np.uint32),
        products=_product_table(field),
        x_check_count=hx.shape[0],
    )


def _product_table(field: Field) -> Array:
    """Return each power of α times the element of each pattern: for Z parts, then for X parts."""
    operations = arithmetic(field)
    powers = operations.alpha_power(np.arange(field.order - 1))
    # The pattern of a Z part is its element.
    z_part_products = operations.multiply(powers[:, None], np.arange(field.order)[None])
    # In the binary image, the blocks of H_Z are transposed. They act on the pattern of an X part
    # as the field does on the element ξ for which bit t of the pattern is bit 0 of α^t·ξ.
    pattern_of_element = pack_bits(z_part_products[: field.m].T & 1)
    x_part_products = z_part_products[:, np.argsort(pattern_of_element)]
    return np.ascontiguousarray(np.vstack([z_part_products, x_part_products]), dtype=np.uint16)


def pattern_elements(graph: JointGraph, part: int) -> Array:
    """Return the field element that each pattern stands for, in a `Z_PART` or an `X_PART`."""
    rows_per_part = len(graph.products) // 2
    # The first row of each part multiplies by α^0 = 1.
    return np.asarray(graph.products[part * rows_per_part])


def syndrome_of(graph: JointGraph, error: Array) -> Array:
    """Return the field element that each check sees, given a pattern for each node."""
    terms = graph.products[graph.edge_coefficients, error[graph.edge_nodes]]
    # A difference of running sums is right for an empty check too, which `reduceat` is not.
    running_sums = np.bitwise_xor.accumulate(np.append(np.uint16(0), terms))
    sums_before_checks = running_sums[graph.check_starts]
    return sums_before_checks[1:] ^ sums_before_checks[:-1]


def split_by_part(per_node: Array) -> Array:
    """Return a view of one value for each node, in two rows: `Z_PART` and `X_PART`."""
    return per_node.reshape(2, -1)


def pack_bits(bits: Array) -> Array:
    """Return the pattern of each row of bits. The first bit of a row is the lowest."""
    place_values = 1 << np.arange(bits.shape[1])
    return np.asarray(bits @ place_values, dtype=np.uint16)


def unpack_bits(patterns: Array, m: int) -> Array:
    """Return a row of m bits for each pattern, with the lowest bit first."""
    return ((patterns[:, None] >> np.arange(m)) & 1).astype(np.uint8)
