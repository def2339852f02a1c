"""From a solution space to a good code.

`distance/` proves how good one code is. `search/` looks through a space for a better one, and
`tallies.py` counts a space's members by k and distance. Start with `distance/`.
"""

from snfcss._old_paths import keep_old_path

keep_old_path(__name__)
