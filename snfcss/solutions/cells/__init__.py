"""Every extension of a code, as disjoint cosets that we call cells. docs/theory.md has the proofs.

Start with `finder.py`. It solves the two-column congruences, and hands their classes to
`exploration.py`, which cuts them until no wide overlap is left open:

    term_groups   What is left to solve: a coset in which the terms of some overlaps vary.
    splits        How such a coset is cut into smaller ones.
    merging       Which terms then merge or cancel, by `sums`, and which overlaps come apart.
    diagram       The record of all those cuts, and the counts.
    budget        When to give up.

The cells are counted without being listed. `descent.py` finds one by its number, or draws members.
`order.py` puts the members in lexicographic order, for which it does list the cells.
"""
