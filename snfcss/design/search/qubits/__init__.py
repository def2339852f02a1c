"""The lanes of a search in qubits, which choose column scales as well as classes.

Scales leave k alone, but change how many qubits each check and each logical operator has.

Start with `sources.py`, which lists the lanes, and then `lane.py`. A lane gives its classes turns,
which are the jobs of `turns.py`. In a turn, `scales.py` proposes scales under which the checks are
light and the class's known logical operators are heavy. Information sets then look for another
operator that is too light. If they find one, it joins the known ones, and the turn goes on.
"""
