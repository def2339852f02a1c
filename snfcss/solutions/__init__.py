"""The congruences of a code, and the space of their solutions (Kasai, arXiv:2510.25583).

Start with `congruences.py`, which builds the matrix A, and `space.py`, which defines the public
`SolutionSpace` and `Classes`. They inherit their methods from `sequence.py` and `module.py`. Behind
them, `system.py` solves the congruences with `reduction.py`, `members.py` draws and recognises
solutions, and `numbering.py` puts those in order. `invariant.py` does the same for the members that
symmetries leave fixed.

Where two checks share more than two columns, `pairing.py` describes which terms cancel, and
`auto_pairing.py` chooses them. `methods.py` holds `extend`, which also offers the paper's other
methods, such as those of `separable.py` and `iterative.py`.

Over an odd field there may be no solution. `certificates.py` gives the proof of that, and
`existence.py` says which odd fields have one.

A pairing can miss extensions. `extension_set.py` defines the public `ExtensionSet`, which has them
all. Behind it, `census.py` counts them with the folder `cells/`, and `all_members.py` draws them.
"""
