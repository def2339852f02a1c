"""One iteration of joint belief propagation, for Numba. docs/theory.md derives it.

A message is a row of q float32 weights. Each loop over one is a plain pass that the compiler can
vectorise. None adds up along a row, so no result depends on the width of the machine's vectors.
"""

import numpy as np

from snfcss._runtime.compiling import inlined, prefetch
from snfcss._util.types import Array
from snfcss.decoding.graph import Graph

# Where weights add up to 1, a transform leaves rounding errors of about this size. A weight below
# it means nothing, and must not become 0 or negative. (Adding it is faster than a maximum.)
_NOISE = np.float32(1e-8)
TINY = np.float32(1e-20)
"""The least weight beside a largest of 1. Times two messages, it is still a normal float32."""
_ONE = np.float32(1)
_LINE = 16  # The weights in a cache line.
# A computed index that may be negative keeps a loop from vectorising.
_1, _2, _3, _4 = (np.uint64(number) for number in (1, 2, 3, 4))


def workspace(graph: Graph) -> Array:
    """Return the scratch rows: two for transforms, a running product, and two for each edge."""
    longest = int(np.diff(graph.row_starts).max(initial=0))
    return rows_of_ones(3 + 2 * longest, graph.products.shape[1])


def rows_of_ones(count: int, q: int) -> Array:
    """Return messages that begin on a cache line, so that no vector of weights straddles two."""
    room = np.ones(count * q + _LINE, dtype=np.float32)
    start = -room.ctypes.data // room.itemsize % _LINE
    return room[start : start + count * q].reshape(count, q)


def iterate(
    graph: Graph,
    odds: np.float32,
    settled: np.float32,
    syndrome: Array,
    messages: Array,
    guess: Array,
    doubt: Array,
    work: Array,
) -> int:
    """Update each check in turn, and each node after its last. Count the checks that then fail.

    `odds` are those of one Pauli error against none. A node's `doubt` is the odds of its second
    best pattern against its `guess`. A check that holds rests while all its nodes' doubts are
    below `settled`.
    """
    rows = graph.row_starts.size - 1
    for check in range(rows):
        edges, worst = range(graph.row_starts[check], graph.row_starts[check + 1]), np.float32(0)
        for edge in edges:
            worst = max(worst, doubt[graph.nodes[edge]])
        if worst >= settled or _seen(graph, check, guess) != syndrome[check]:
            _update_check(graph, check, syndrome[check], messages, work)
        for edge in edges:
            node = graph.nodes[edge]
            if graph.slots[edge] + 1 == graph.node_starts[node + 1]:
                _update_node(graph, node, odds, messages, guess, doubt, work)
    for node in range(guess.size):
        if graph.node_starts[node] + 1 == graph.node_starts[node + 1]:
            _update_node(graph, node, odds, messages, guess, doubt, work)
    failed = 0
    for check in range(rows):
        failed += _seen(graph, check, guess) != syndrome[check]
    return failed


@inlined
def _seen(graph: Graph, check: int, guess: Array) -> int:
    total = 0
    for edge in range(graph.row_starts[check], graph.row_starts[check + 1]):
        total ^= graph.products[graph.factors[edge], guess[graph.nodes[edge]]]
    return total


@inlined
def _update_check(graph: Graph, check: int, syndrome: int, messages: Array, work: Array) -> None:
    """Tell each node how likely the other terms are to add up to what its own leaves over."""
    first = np.int64(graph.row_starts[check])
    weight, q = np.int64(graph.row_starts[check + 1]) - first, messages.shape[1]
    terms, incoming, running = work[0], work[1], work[2]
    _fill(running, _ONE / np.float32(q))
    for t in range(weight):
        node, places = graph.nodes[first + t], graph.products[graph.factors[first + t]]
        _product(graph, node, graph.slots[first + t], messages, incoming)
        ahead = graph.nodes[(first + t + 1) % graph.nodes.size]
        wanted = messages[graph.node_starts[ahead] : graph.node_starts[ahead + 1]]
        _scatter(incoming, places, terms, wanted)
        spectrum = work[_transform(work, _ONE, -_ONE)]
        own = work[3 + 2 * t]
        _scale(spectrum, _ONE / spectrum[0], own)
        _scale(running, _ONE, work[4 + 2 * t])
        _multiply_by(running, own)
    _fill(running, _ONE)
    for t in range(weight - 1, -1, -1):
        before = work[4 + 2 * t]
        for i in range(q):
            terms[i] = before[i] * running[i]
        _multiply_by(running, work[3 + 2 * t])
        sums = work[_transform(work, _ONE, -_ONE)]
        for i in range(q):
            sums[i] = abs(sums[i]) + _NOISE
        message, places = messages[graph.slots[first + t]], graph.products[graph.factors[first + t]]
        for i in range(q):
            message[i] = sums[np.uint16(places[i] ^ syndrome)]


@inlined
def _scatter(row: Array, places: Array, out: Array, wanted: Array) -> None:
    """Move weights to their places, a linear map, while the messages `wanted` next are fetched."""
    if row.size == 2:
        out[0], out[1] = row[0], row[1]
        return
    one, two, three = np.uint64(places[1]), np.uint64(places[2]), np.uint64(places[3])
    for i in range(np.uint64(row.size) // _4):
        prefetch(wanted, min(np.int64(i) * _LINE, wanted.size - 1))
        j = _4 * i
        place = np.uint64(places[j])
        out[place], out[place ^ one] = row[j], row[j + _1]
        out[place ^ two], out[place ^ three] = row[j + _2], row[j + _3]


@inlined
def _update_node(
    graph: Graph,
    node: int,
    odds: np.float32,
    messages: Array,
    guess: Array,
    doubt: Array,
    work: Array,
) -> None:
    """Guess a node's pattern, and turn what its checks say into the prior of the other part."""
    evidence, belief, prior = work[0], work[1], messages[graph.node_starts[node]]
    _product(graph, node, graph.node_starts[node], messages, evidence)
    _normalise(evidence)
    for i in range(belief.size):
        belief[i] = evidence[i] * prior[i]
    top, best = _largest(belief), guess[node]
    if belief[best] != top:
        best = 0
        while belief[best] != top:
            best += 1
    belief[best] = 0
    guess[node], doubt[node] = best, _largest(belief) / top
    partner = (node + guess.size // 2) % guess.size
    for offset in range(0, belief.size, _LINE):
        prefetch(messages[graph.node_starts[partner]], offset)
    other = work[_transform(work, odds, odds)]
    _normalise(other)
    _scale(other, _ONE, messages[graph.node_starts[partner]])


@inlined
def _product(graph: Graph, node: int, skipped: int, messages: Array, out: Array) -> None:
    """Multiply a node's messages, all but one."""
    count = 0
    for slot in range(graph.node_starts[node], graph.node_starts[node + 1]):
        if slot != skipped:
            if count > 2 and count % 2:
                _normalise(out)
            if count:
                _multiply_by(out, messages[slot])
            else:
                _scale(messages[slot], _ONE, out)
            count += 1
    if count == 0:
        _fill(out, _ONE)


@inlined
def _transform(work: Array, r: np.float32, s: np.float32) -> int:
    """Apply [[1, r], [r, s]] to every bit of the index of work[0]. Return the row with the result.

    (1, −1) gives the Walsh–Hadamard transform, and (odds, odds) the joint prior. A pass takes the
    top two bits and moves them to the bottom, so that all passes have the same long loop.
    """
    source, left = 0, work.shape[1]
    while left >= 4:
        _two_bits(work[source], r, s, work[1 - source])
        source, left = 1 - source, left // 4
    if left == 2:
        _one_bit(work[source], r, s, work[1 - source])
        source = 1 - source
    return source


@inlined
def _two_bits(row: Array, r: np.float32, s: np.float32, out: Array) -> None:
    h = np.uint64(row.size) // _4
    for i in range(h):
        j, u0, u1, u2, u3 = _4 * i, row[i], row[i + h], row[i + _2 * h], row[i + _3 * h]
        v0, v1, v2, v3 = u0 + r * u1, r * u0 + s * u1, u2 + r * u3, r * u2 + s * u3
        out[j], out[j + _1] = v0 + r * v2, v1 + r * v3
        out[j + _2], out[j + _3] = r * v0 + s * v2, r * v1 + s * v3


@inlined
def _one_bit(row: Array, r: np.float32, s: np.float32, out: Array) -> None:
    h = np.uint64(row.size) // _2
    for i in range(h):
        u0, u1 = row[i], row[i + h]
        out[_2 * i], out[_2 * i + _1] = u0 + r * u1, r * u0 + s * u1


@inlined
def _normalise(row: Array) -> None:
    scale = _ONE / _largest(row)
    for i in range(row.size):
        row[i] = row[i] * scale + TINY


@inlined
def _largest(row: Array) -> np.float32:
    # Positive floats are ordered as their bits are, and a maximum of integers vectorises.
    bits, top = row.view(np.int32), np.int32(0)
    for i in range(bits.size):
        top = max(top, bits[i])
    return np.int32(top).view(np.float32)


@inlined
def _scale(row: Array, factor: np.float32, out: Array) -> None:
    for i in range(row.size):
        out[i] = row[i] * factor


@inlined
def _multiply_by(row: Array, other: Array) -> None:
    for i in range(row.size):
        row[i] *= other[i]


@inlined
def _fill(row: Array, value: np.float32) -> None:
    for i in range(row.size):
        row[i] = value
