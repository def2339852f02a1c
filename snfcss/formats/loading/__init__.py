"""From the names that a user gives to a code. These are the steps of `formats/load.py`.

- `locating.py` finds the files that a name stands for.
- `folders.py` finds the one code in a folder or an archive.
- `reading.py` reads each file in its format, and puts the matrices together. Start there.
"""
