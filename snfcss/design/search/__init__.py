"""The search through a solution space for the extension that is the best code.

Start with `run.py`, which holds `snfcss.search`, and then `loop.py`, which does the work. The loop
is given two things:

- an `Objective` from `objectives.py`, which ranks codes by their k and distance;
- a list of `CandidateSource`s from `sources.py`, which propose extensions. They are defined in
  `candidates.py`, `symmetric_candidates.py` and `repaired_candidates.py`.

`lanes.py` shares the effort among the sources, and `screening.py` is the quick test that most
candidates fail. Repair works with `repair.py` and the conditions from `cycle_conditions.py`.
"""

from snfcss._old_paths import keep_old_path

keep_old_path(__name__)
