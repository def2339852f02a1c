"""Belief propagation on one syndrome: its state, when it stops, and the beliefs it ends with."""

import numpy as np

from snfcss._runtime.clock import Clock
from snfcss._runtime.compiling import compiled
from snfcss._util.types import Array
from snfcss.algebra.arrays import split_into_batches
from snfcss.decoding.graph import Graph
from snfcss.decoding.messages import TINY, iterate, rows_of_ones, workspace

PATIENCE = 20
"""It has stalled once the fewest checks that it has failed were this many iterations ago."""
# A check's message cannot outweigh a prior that is much more certain, as it has only 24 bits.
_LEAST_P = 1e-6
_SETTLED = 1e-3
_MEMORY = 0.8
_PIECE = 256


class Propagation:
    """`guess` holds a pattern for each node, and `failed` counts the checks that it fails."""

    def __init__(self, graph: Graph, p: float, syndrome: Array) -> None:
        p, q = max(p, _LEAST_P), graph.products.shape[1]
        self._graph, self._syndrome, self._odds = graph, syndrome, p / 3 / (1 - p)
        self._m, self._work = q.bit_length() - 1, workspace(graph)
        prior, flip = np.ones(1), 2 * p / (3 - 2 * p)
        for _ in range(self._m):
            prior = np.append(prior, prior * flip)
        self._messages = rows_of_ones(int(graph.node_starts[-1]), q)
        self._messages[graph.node_starts[:-1]] = np.maximum(prior, TINY)
        self.guess = np.zeros(graph.node_starts.size - 1, dtype=np.uint16)
        self._doubt = np.ones(self.guess.size, dtype=np.float32)
        self.doubt = np.zeros(self.guess.size)
        """For each node, the odds against its guess, summed over the iterations as they fade."""
        self.iterations, self.failed = 0, int(np.count_nonzero(syndrome))

    def step(self, settled: float = 0) -> None:
        """Make one iteration, in which checks rest whose nodes are less in doubt than `settled`."""
        settings = self._graph, np.float32(self._odds), np.float32(settled)
        state = self._syndrome, self._messages, self.guess, self._doubt, self._work
        self.failed = compiled(iterate)(*settings, *state)
        self.doubt = _MEMORY * self.doubt + self._doubt
        self.iterations += 1

    def run(self, most: int, clock: Clock | None = None) -> None:
        """Iterate until the guess has the syndrome, or it stalls, or the clock is up."""
        fewest, last = self._syndrome.size + 1, most
        while self.failed and self.iterations < last and not (clock and clock.is_up):
            self.step(_SETTLED)
            if self.failed < fewest:
                fewest, last = self.failed, min(most, self.iterations + PATIENCE)

    def marginals(self) -> Array:
        """Return the present belief in I, X, Y and Z, with a row for each qubit."""
        n, m = self.guess.size // 2, self._m
        joint = np.array([[1, self._odds], [self._odds, self._odds]])
        result = np.empty((n, m, 2, 2))
        for columns in split_into_batches(np.arange(n), _PIECE):
            z, x = self._evidence(columns), self._evidence(columns + n)
            for bit in range(m):
                coupled = z
                for other in set(range(m)) - {bit}:
                    coupled = joint @ coupled.reshape(columns.size, -1, 2, 1 << other)
                shape = columns.size, -1, 2, 1 << bit
                sums = np.einsum("chxl,chzl->cxz", x.reshape(shape), coupled.reshape(shape))
                result[columns, bit] = sums * joint
        weights = result.reshape(-1, 4)[:, [0, 2, 3, 1]]
        return np.asarray(weights / weights.sum(axis=1, keepdims=True))

    def _evidence(self, nodes: Array) -> Array:
        """Return the product of what each node's checks say."""
        starts, rows = self._graph.node_starts, []
        for node in nodes:
            logs = np.log(self._messages[starts[node] + 1 : starts[node + 1]], dtype=float).sum(0)
            rows.append(np.exp(logs - logs.max()))
        return np.array(rows)
