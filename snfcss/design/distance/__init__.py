"""The distance of a code, between a proved lower bound and a witness.

Start with `certify.py`, which holds `snfcss.distance`, and then `bounds.py`, which plans the work.
`problems.py` defines the data that all the modules here work on.

- The lower bound comes from `exhaustive.py`. Its loop, in `depth_first.py`, lists supports with the
  help of an account of the open checks, and `rank_test.py` tests them. `planner.py` decides which
  cuts and symmetries it may use, and writes them down with `plans.py` and `starts.py`.
  docs/theory.md proves that they miss no lightest operator.
- The upper bound comes from `upper_bounds.py`, with `logicals.py` and `information_sets.py`, or for
  a binary code `binary_words.py` and `folding.py`. `witness.py` checks the operator that was found,
  by other code than found it.
- `qubit_bounds.py` combines two such bounds, in symbols and in the binary image, to count qubits.
- `local_rank.py` says what one given support carries in one code, and `forced.py` in a whole space.
"""

from snfcss._old_paths import keep_old_path

keep_old_path(__name__)
