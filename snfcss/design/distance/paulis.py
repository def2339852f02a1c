"""The two types of logical operator, as the indices that the code here calls `pauli`.

An operator's index is also that of its stabilisers among (H_X, H_Z). Its checks are the other one.
"""

X = 0
Z = 1
PAULIS = (X, Z)
PAULI_NAMES = ("X", "Z")


def opposite(pauli: int) -> int:
    """Return Z for X, and X for Z."""
    return 1 - pauli
