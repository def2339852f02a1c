"""The symmetries of a code, and which of them an extension keeps.

Start with `public.py`, which holds `snfcss.symmetries`, and then `groups.py`, which finds them.
`check_table.py` follows the checks under a permutation of the columns, and `omitted_checks.py` puts
back the dependent checks that a file has left out. docs/theory.md has the argument under
"Symmetry".
"""
