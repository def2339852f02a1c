"""Logical error rates by Monte Carlo sampling, and the files that keep them.

Start with `run.py`, which has `simulate`. It rests on three groups of modules.

    shots.py, sampling.py     one shot; and many shots, spread over workers and counted in order
    rates.py, counts.py       the result, `ErrorRate`; and the counts in it, which add up
    results_file.py           the file that a run appends to, and resumes from

The file is in sinter's CSV. `sinter_csv.py` writes and parses a row, `sinter_reader.py` reads a
whole file, and `rate_totals.py` adds up its rows for `load_error_rates`. `digests.py` says which
rows belong to one experiment, and `shot_ranges.py` sees to it that no shot counts twice.
"""
