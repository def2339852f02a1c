"""The search through a solution space for the extensions that are the best codes.

Start with `run.py`, which holds `snfcss.search`, and then `loop.py`, which does the work. The loop
keeps the `Frontier` of `frontier.py`, from which `results.py` makes the result. It is given:

- an `Objective` from `objectives.py`, which says which codes count, and picks the best;
- a list of the `Lane`s of `lanes.py`, each of which finds candidates and proves their distances.

A search in symbols has the lanes of `screening.py`, one for each source in `sources.py`. The
sources are defined in `candidates.py`, and in the three modules whose names end in that word.
Repair works with `repair.py` and the conditions from `cycle_conditions.py`. `obstacles.py` watches
for an operator that no member can lose. A search in qubits has the lanes of the folder `qubits`.
"""

from snfcss._old_paths import keep_old_path

keep_old_path(__name__)
