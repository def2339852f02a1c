"""What the readers and writers of text formats share.

People add titles, headers, labels and comments to their files. These must be skipped, but a row
that is skipped with them would silently give another code. Start at `margins.py`, which alone
decides what may be dropped, and at `notation.py`, by which a format says what its rows look like.

- `lines.py`, `brackets.py` and `numbers.py` split text into lines, cells and integers.
- `headers.py`, `misreadings.py` and `logical_names.py` hold the tests that `margins.py` applies.
- `records.py` reads files that state their own sizes, and `qubit_numbers.py` lists of qubits.
- `writing.py` serves the writers.
"""
