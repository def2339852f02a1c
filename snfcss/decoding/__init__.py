"""Joint belief propagation over GF(2^m), with ordered statistics post-processing.

Start with `decoder.py`, the public `Decoder`, which takes and returns bits. `graph.py` defines the
words that the other modules use: part, pattern, node and slot. From the top down, they are:

    pattern_decoder.py   decodes one syndrome over GF(2^m); `simulation` calls it too
    post_processing.py   ordered statistics decoding, where belief propagation does not converge
    propagation.py       the state of belief propagation, its stopping rule and its marginals
    messages.py          one iteration, compiled: the updates of checks and of nodes
    weights.py           compiled arithmetic on the 2^m weights of a message

docs/theory.md derives the algorithm, under "Decoding".
"""

from snfcss._old_paths import keep_old_path

keep_old_path(__name__)
