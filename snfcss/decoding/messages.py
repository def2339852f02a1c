"""One iteration of joint belief propagation, compiled by Numba.

The schedule is layered: the checks are updated one after another, each from the newest messages.
Only the messages to the nodes are stored. The message from a node to a check is the product of
the node's other messages, and is formed when the check needs it.

After its last check, a node is updated. It makes its hard decision, which is its most likely
pattern. It also passes what its checks say to the other part of its column, as that node's new
prior. This is all that joins the two Tanner graphs.

The *unreliability* of a node is the weight of its second most likely pattern over that of its
hard decision. It is near 0 where the decision is clear, and 1 for a tie.
"""

import numpy as np

from snfcss._runtime.compiling import inlined, prefetch
from snfcss._util.types import Array
from snfcss.decoding.graph import JointGraph
from snfcss.decoding.weights import (
    ONE,
    WEIGHTS_PER_CACHE_LINE,
    aligned_ones,
    copy_scaled,
    fill,
    kronecker_transform,
    largest,
    multiply_by,
    normalise,
    permute_linearly,
)

# Where weights add up to 1, a transform leaves rounding errors of about this size. A weight below
# it means nothing, and must not become 0 or negative. (Adding it is faster than a maximum.)
_ROUNDING_NOISE = np.float32(1e-8)

# The rows of the workspace. A transform takes its input from row 0, and overwrites rows 0 and 1.
_RUNNING_PRODUCT_ROW = 2
# Then there are two rows for each edge of the check that is being updated.
_FIRST_SPECTRUM_ROW = 3
_FIRST_PREFIX_ROW = 4


def make_workspace(graph: JointGraph) -> Array:
    """Return the scratch rows that `iterate` needs, as it allocates nothing itself."""
    largest_degree = int(np.diff(graph.check_starts).max(initial=0))
    q = graph.products.shape[1]
    return aligned_ones(_FIRST_SPECTRUM_ROW + 2 * largest_degree, q)


def iterate(
    graph: JointGraph,
    error_odds: np.float32,
    skip_threshold: np.float32,
    syndrome: Array,
    messages: Array,
    decisions: Array,
    unreliability: Array,
    workspace: Array,
) -> int:
    """Update each check in turn, and each node after its last check.

    Args:
        graph: The checks and the nodes.
        error_odds: The odds of one particular Pauli error on a qubit against no error.
        skip_threshold: A satisfied check is skipped if all its nodes are less unreliable than this.
        syndrome: A field element for each check.
        messages: A row of weights for each slot, updated in place.
        decisions: The hard decision of each node, updated in place.
        unreliability: That of each node, updated in place.
        workspace: Scratch rows from `make_workspace`.

    Returns:
        The number of checks that the new hard decisions leave unsatisfied.
    """
    check_count = graph.check_starts.size - 1
    for check in range(check_count):
        edges = range(graph.check_starts[check], graph.check_starts[check + 1])
        worst_unreliability = np.float32(0)
        for edge in edges:
            worst_unreliability = max(worst_unreliability, unreliability[graph.edge_nodes[edge]])
        is_unreliable = worst_unreliability >= skip_threshold
        if is_unreliable or _check_sum(graph, check, decisions) != syndrome[check]:
            _update_check(graph, check, syndrome[check], messages, workspace)
        for edge in edges:
            node = graph.edge_nodes[edge]
            is_last_check = graph.edge_slots[edge] + 1 == graph.node_starts[node + 1]
            if is_last_check:
                _update_node(graph, node, error_odds, messages, decisions, unreliability, workspace)

    for node in range(decisions.size):
        has_no_check = graph.node_starts[node] + 1 == graph.node_starts[node + 1]
        if has_no_check:
            _update_node(graph, node, error_odds, messages, decisions, unreliability, workspace)

    unsatisfied_count = 0
    for check in range(check_count):
        if _check_sum(graph, check, decisions) != syndrome[check]:
            unsatisfied_count += 1
    return unsatisfied_count


@inlined
def _check_sum(graph: JointGraph, check: int, decisions: Array) -> int:
    """Return the syndrome that the hard decisions would give to one check."""
    total = 0
    for edge in range(graph.check_starts[check], graph.check_starts[check + 1]):
        total ^= graph.products[graph.edge_coefficients[edge], decisions[graph.edge_nodes[edge]]]
    return total


@inlined
def _update_check(
    graph: JointGraph, check: int, check_syndrome: int, messages: Array, workspace: Array
) -> None:
    """Tell each node of a check how likely the other terms are to complete its own to the syndrome.

    The distribution of a sum of terms is a convolution over GF(2)^m, so its spectrum under the
    Walsh–Hadamard transform is the product of their spectra. Each edge needs the product of all
    spectra but its own. A forward pass stores the product of those before each edge, and a
    backward pass multiplies it by the product of those after.
    """
    first_edge = np.int64(graph.check_starts[check])
    degree = np.int64(graph.check_starts[check + 1]) - first_edge
    q = messages.shape[1]
    transform_input = workspace[0]
    node_to_check = workspace[1]
    running_product = workspace[_RUNNING_PRODUCT_ROW]

    # The transform is its own inverse, but for this factor.
    fill(running_product, ONE / np.float32(q))
    for position in range(degree):
        edge = first_edge + position
        node = graph.edge_nodes[edge]
        term_of_pattern = graph.products[graph.edge_coefficients[edge]]
        _multiply_messages(graph, node, graph.edge_slots[edge], messages, node_to_check)
        next_node = graph.edge_nodes[(edge + 1) % graph.edge_nodes.size]
        next_messages = messages[graph.node_starts[next_node] : graph.node_starts[next_node + 1]]
        permute_linearly(node_to_check, term_of_pattern, transform_input, next_messages)
        unscaled_spectrum = workspace[kronecker_transform(workspace, ONE, -ONE)]
        spectrum = workspace[_FIRST_SPECTRUM_ROW + 2 * position]
        # Entry 0 of a spectrum is the sum of the weights.
        copy_scaled(unscaled_spectrum, ONE / unscaled_spectrum[0], spectrum)
        copy_scaled(running_product, ONE, workspace[_FIRST_PREFIX_ROW + 2 * position])
        multiply_by(running_product, spectrum)

    fill(running_product, ONE)
    for position in range(degree - 1, -1, -1):
        edge = first_edge + position
        prefix_product = workspace[_FIRST_PREFIX_ROW + 2 * position]
        for i in range(q):
            transform_input[i] = prefix_product[i] * running_product[i]
        multiply_by(running_product, workspace[_FIRST_SPECTRUM_ROW + 2 * position])
        sum_of_others = workspace[kronecker_transform(workspace, ONE, -ONE)]
        for i in range(q):
            sum_of_others[i] = abs(sum_of_others[i]) + _ROUNDING_NOISE
        check_to_node = messages[graph.edge_slots[edge]]
        term_of_pattern = graph.products[graph.edge_coefficients[edge]]
        for i in range(q):
            check_to_node[i] = sum_of_others[np.uint16(term_of_pattern[i] ^ check_syndrome)]


@inlined
def _update_node(
    graph: JointGraph,
    node: int,
    error_odds: np.float32,
    messages: Array,
    decisions: Array,
    unreliability: Array,
    workspace: Array,
) -> None:
    """Make a node's hard decision, and turn what its checks say into the other part's prior."""
    extrinsic = workspace[0]
    belief = workspace[1]
    prior_slot = graph.node_starts[node]
    prior = messages[prior_slot]
    _multiply_messages(graph, node, prior_slot, messages, extrinsic)
    normalise(extrinsic)
    for i in range(belief.size):
        belief[i] = extrinsic[i] * prior[i]

    # The last decision is tried first. It usually stands, and it wins a tie.
    best_weight = largest(belief)
    decision = decisions[node]
    if belief[decision] != best_weight:
        decision = 0
        while belief[decision] != best_weight:
            decision += 1
    decisions[node] = decision
    belief[decision] = 0
    second_best_weight = largest(belief)
    unreliability[node] = second_best_weight / best_weight

    node_count = decisions.size
    partner = (node + node_count // 2) % node_count
    partner_prior = messages[graph.node_starts[partner]]
    for offset in range(0, belief.size, WEIGHTS_PER_CACHE_LINE):
        prefetch(partner_prior, offset)
    # The input of the transform is `extrinsic`: a node's own prior must not return to its source.
    new_prior = workspace[kronecker_transform(workspace, error_odds, error_odds)]
    normalise(new_prior)
    copy_scaled(new_prior, ONE, partner_prior)


@inlined
def _multiply_messages(
    graph: JointGraph, node: int, excluded_slot: int, messages: Array, out: Array
) -> None:
    """Set `out` to the product of all messages to a node but one, up to a factor."""
    factor_count = 0
    for slot in range(graph.node_starts[node], graph.node_starts[node + 1]):
        if slot != excluded_slot:
            # Two more messages cannot make a normalised row underflow, but a third could.
            if factor_count > 2 and factor_count % 2 == 1:
                normalise(out)
            if factor_count == 0:
                copy_scaled(messages[slot], ONE, out)
            else:
                multiply_by(out, messages[slot])
            factor_count += 1
    if factor_count == 0:
        fill(out, ONE)
