"""What a solution space, its classes and a cell have beyond being sequences: a group's structure.

Each is a finite module over Z/(q − 1), or a coset of one, which gives their base class its name.
"""

from snfcss._util.frozen import read_only
from snfcss._util.types import Array
from snfcss.algebra.kernel import check_basis_size
from snfcss.solutions.members import GroupMembers
from snfcss.solutions.sequence import MemberSequence


class Module(MemberSequence):
    """The base of `SolutionSpace`, `Classes`, `Invariant` and `Cell`.

    The members are vectors of exponents, modulo q − 1. They are the `offset` plus a group. If there
    is no member, what describes that group raises `NoExtensionError`.
    """

    _members: GroupMembers

    @property
    def orders(self) -> tuple[int, ...]:
        """The orders d₁ | d₂ | …, all above 1, for which the group is Z/d₁ × Z/d₂ × ….

        Each divides q − 1, and one that is smaller is torsion. The tuple is empty if there is just
        one member. The first use solves the congruences.
        """
        return self._members.orders

    @property
    def offset(self) -> Array:
        """The exponents of the first member. For a space over GF(2^m), they are all zero.

        It has the limits of an index, and never changes for a given code, q and pairing.
        """
        self._members.require_member()
        return read_only(self._members.numbering.members_at(0, 1)[0])

    def basis(self) -> Array:
        """Return the canonical basis, which is the Howell form of the group.

        Every member is the `offset` plus an integer combination of its rows, modulo q − 1. It is in
        echelon form, each pivot divides q − 1, and the entries above a pivot are smaller than it.
        So two groups are equal exactly when their bases are. It never changes for a given code, q
        and pairing.

        Returns:
            An array with a vector of exponents in each row. It is int64 up to m = 61, and holds
            Python ints beyond. Where there is torsion, it can have more rows than `orders` has
            entries.

        Raises:
            NoExtensionError: If there is no member.
            LimitError: If the basis is too large to hold, or the congruences to solve.

        Examples:
            >>> import snfcss
            >>> space = snfcss.SolutionSpace(snfcss.CSSCode([[1, 1]], [[1, 1]]), m=2)
            >>> space.basis().tolist()
            [[1, 0, 0, 1], [0, 1, 0, 2], [0, 0, 1, 1]]
        """
        members = self._members
        system = members.system
        check_basis_size(len(self.orders), system.graph.variable_count, system.modulus)
        return self._stack_batches(members.basis_batches(), members.numbering.pivot_columns.size)


def group_members_of(module: Module) -> GroupMembers:
    """Return what stands behind a space or its classes, with its basis."""
    return module._members  # noqa: SLF001
