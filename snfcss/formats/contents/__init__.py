"""What several formats hold in common, and how that becomes a code.

Start at `named_matrices.py`, for files that hold H_X and H_Z by name, or at `stabilisers.py`, for
those that hold the one matrix (X | Z). `saved_extension.py` is the content of our own two formats,
and `numpy_archive.py` reads NumPy's arrays safely. `plausibility.py` notes a code that is probably
not the one that was meant.
"""
