"""Binary CSS codes, their extensions to larger fields, and families of codes.

Start with `css.py`, which defines `CSSCode`, and `extension.py`, which defines `Extension`. Then
read `tanner.py`. It numbers the variables, finds the overlaps of checks and rescales exponents, and
all of `snfcss.solutions` builds on it. `families.py` constructs codes, and `builtin.py` gives names
to some published ones. `symmetry/` finds their symmetries. `binary_image.py` and `light_rows.py`
write an extension in qubits. The other modules serve these and the file formats.
"""
