"""Belief propagation on one syndrome: its state, when it stops, and the beliefs it ends with."""

import numpy as np

from snfcss._runtime.clock import Clock
from snfcss._runtime.compiling import compiled
from snfcss._util.types import Array
from snfcss.algebra.arrays import split_into_batches
from snfcss.decoding.graph import JointGraph
from snfcss.decoding.messages import iterate, make_workspace
from snfcss.decoding.weights import LEAST_WEIGHT, aligned_ones

# Propagation has stalled after so many iterations without a new low in the unsatisfied checks.
_STALL_ITERATIONS = 20
# A check's message cannot outweigh a prior that is much more certain, as it has only 24 bits.
_LEAST_P = 1e-6
# A satisfied check is skipped while each of its decisions is 1,000 times as likely as the next.
_SKIP_THRESHOLD = 1e-3
# The share of the accumulated unreliability that each iteration keeps. A node whose decision
# oscillates can look reliable in any one iteration, but not over several.
_FORGETTING_FACTOR = 0.8
# Marginals take 2^m doubles for each column, so they are computed for this many columns at a time.
_COLUMNS_PER_BATCH = 256
# Where I, X, Y and Z stand in a flattened 2 × 2 table that is indexed by the bits x and z.
_PAULI_ORDER = [0b00, 0b10, 0b11, 0b01]


class BeliefPropagation:
    """One run of belief propagation, for the depolarizing channel with the probability p.

    Attributes:
        decisions: The hard decision of each node: its most likely pattern.
        accumulated_unreliability: For each node, the odds of its second best pattern against its
            best, summed over the iterations so that the latest count most.
        iterations: How many iterations have been made.
        unsatisfied_count: The number of checks whose syndrome the decisions do not give.
    """

    def __init__(self, graph: JointGraph, p: float, syndrome: Array) -> None:
        p = max(p, _LEAST_P)
        q = graph.products.shape[1]
        node_count = graph.node_starts.size - 1
        slot_count = int(graph.node_starts[-1])

        self._graph = graph
        self._syndrome = syndrome
        self._m = q.bit_length() - 1
        self._error_odds = p / 3 / (1 - p)
        self._workspace = make_workspace(graph)
        self._messages = aligned_ones(slot_count, q)
        self._messages[graph.node_starts[:-1]] = _initial_prior(p, self._m)
        self._unreliability = np.ones(node_count, dtype=np.float32)

        self.decisions = np.zeros(node_count, dtype=np.uint16)
        self.accumulated_unreliability = np.zeros(node_count)
        self.iterations = 0
        self.unsatisfied_count = int(np.count_nonzero(syndrome))

    @property
    def has_converged(self) -> bool:
        """Whether the hard decisions have the syndrome."""
        return self.unsatisfied_count == 0

    def step(self, skip_threshold: float = 0) -> None:
        """Make one iteration. By default it skips no check; see `messages.iterate`."""
        self.unsatisfied_count = compiled(iterate)(
            self._graph,
            np.float32(self._error_odds),
            np.float32(skip_threshold),
            self._syndrome,
            self._messages,
            self.decisions,
            self._unreliability,
            self._workspace,
        )
        self.accumulated_unreliability = (
            _FORGETTING_FACTOR * self.accumulated_unreliability + self._unreliability
        )
        self.iterations += 1

    def run(self, max_iterations: int, clock: Clock | None = None) -> None:
        """Iterate until propagation converges or stalls, or the iterations or the time run out."""
        fewest_unsatisfied = self._syndrome.size + 1
        last_iteration = max_iterations
        while not self.has_converged and self.iterations < last_iteration:
            if clock is not None and clock.is_up:
                return
            self.step(_SKIP_THRESHOLD)
            if self.unsatisfied_count < fewest_unsatisfied:
                fewest_unsatisfied = self.unsatisfied_count
                last_iteration = min(max_iterations, self.iterations + _STALL_ITERATIONS)

    def marginals(self) -> Array:
        """Return the present belief in I, X, Y and Z, with a row for each qubit."""
        n = self.decisions.size // 2
        odds = self._error_odds
        qubit_prior = np.array([[1, odds], [odds, odds]])
        beliefs = np.empty((n, self._m, 2, 2))
        for columns in split_into_batches(np.arange(n), _COLUMNS_PER_BATCH):
            z_extrinsic = self._extrinsic_weights(columns)
            x_extrinsic = self._extrinsic_weights(columns + n)
            for bit in range(self._m):
                beliefs[columns, bit] = _qubit_beliefs(x_extrinsic, z_extrinsic, qubit_prior, bit)
        by_pauli = beliefs.reshape(-1, 4)[:, _PAULI_ORDER]
        return np.asarray(by_pauli / by_pauli.sum(axis=1, keepdims=True))

    def _extrinsic_weights(self, nodes: Array) -> Array:
        """Return a row for each node: the product of its checks' messages, without its prior."""
        node_starts = self._graph.node_starts
        rows = []
        for node in nodes:
            from_checks = self._messages[node_starts[node] + 1 : node_starts[node + 1]]
            log_weights = np.log(from_checks, dtype=float).sum(axis=0)
            rows.append(np.exp(log_weights - log_weights.max()))
        return np.array(rows)


def _initial_prior(p: float, m: int) -> Array:
    """Return the weight of each pattern of one part, while nothing is known of the other part."""
    # Two of the three Pauli errors set a given part's bit, so it is 1 with the probability 2p/3.
    flip_odds = 2 * p / (3 - 2 * p)
    prior = np.ones(1)
    for _ in range(m):
        prior = np.append(prior, prior * flip_odds)
    return np.maximum(prior, LEAST_WEIGHT)


def _qubit_beliefs(x_extrinsic: Array, z_extrinsic: Array, qubit_prior: Array, bit: int) -> Array:
    """Return the weights of one qubit of each column, indexed by the column, its x and its z.

    The belief in a pair of patterns is the product of their extrinsic weights, and of the prior of
    each qubit. This sums it over the bits of the column's other qubits.
    """
    column_count, q = z_extrinsic.shape
    m = q.bit_length() - 1

    def split_at(weights: Array, position: int) -> Array:
        """Index by the column, the higher bits, the bit at this position, and the lower bits."""
        return weights.reshape(column_count, -1, 2, 1 << position)

    # The prior of a qubit sums over its bit z, and leaves its bit x in the same position.
    partial_sums = z_extrinsic
    for other_bit in range(m):
        if other_bit != bit:
            partial_sums = qubit_prior @ split_at(partial_sums, other_bit)
    sums = np.einsum("chxl,chzl->cxz", split_at(x_extrinsic, bit), split_at(partial_sums, bit))
    return np.asarray(sums * qubit_prior)
