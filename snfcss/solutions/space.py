"""The space of solutions of a code's congruences, and its classes, as users see them.

Both classes are thin. They share one `CongruenceSystem`, which does the solving, and they inherit
from `Module` the methods that draw, list and index their members.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from snfcss._util import limits
from snfcss._util.display import MOST_ENTRIES_SOLVED_FOR_DISPLAY
from snfcss._util.frozen import read_only_sparse, set_attributes
from snfcss._util.sizes import size_and_group_text, size_text
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.algebra.smith import SmithForm
from snfcss.codes.css import CSSCode, code_label, entry_count, require_code, tanner_graph
from snfcss.codes.extension import Extension
from snfcss.codes.symmetry.groups import SymmetryFinder
from snfcss.codes.symmetry.variable_orbits import checked_permutations, variable_orbits
from snfcss.errors import InputError, LimitError
from snfcss.field.field import Field
from snfcss.field.sizes import FieldSize, checked_size
from snfcss.solutions import pairing as pairings
from snfcss.solutions.certificates import Certificate
from snfcss.solutions.invariant import Invariant
from snfcss.solutions.members import GroupMembers
from snfcss.solutions.module import Module
from snfcss.solutions.sequence import system_of
from snfcss.solutions.system import CongruenceSystem

# A display estimates the cost of solving, in entries of the code. A term of a wide overlap counts
# as several entries, for the search for its partner. Longer residues multiply the whole.
_COST_OF_WIDE_TERM = 5
_DEGREES_IN_COST_STEP = 32


class SolutionSpace(Module):
    """The extensions of a binary CSS code to GF(q), as the solutions of linear congruences.

    Write the entries of H_Γ as α^e, and those of H_Δ as α^f. If X check i and Z check i′ share just
    the columns j and j′, they are orthogonal exactly when

        e_ij − e_ij′ + f_i′j − f_i′j′ ≡ b  (mod q − 1)

    (Kasai, arXiv:2510.25583). Here α^b = −1, so b is 0 if q is even, and (q − 1)/2 if it is odd.
    Together these read A·v ≡ b, and each solution v is the `exponents` of an `Extension`. Adding a
    separable assignment to one only rescales its rows and columns. What is left are the `classes`,
    which decide k and the distance. For an odd q there may be no solution. The space is then false,
    its size is 0, and its `certificate` says why.

    Where two checks share four columns or more, a *pairing* splits that wide overlap into pairs,
    and each pair gets such a congruence. Every solution is still an extension. But terms can cancel
    in other ways, so the space may then miss some extensions. An `ExtensionSet` has them all.

    The congruences are solved once, when first needed, and sampling is cheap after that. The space
    is also a sequence of extensions in lexicographic order, with indices of any size: it supports
    `space[i]`, `space.index(x)`, `x in space` and iteration. It is immutable and picklable.

    Args:
        code: The binary code.
        m: For the field GF(2^m), from 1 to 10,000. The structure of the space and its exponents
            need no field. An `Extension` does, and so has the limits of `Field`.
        q: For the field GF(q), in place of m: any prime power, if odd then below 2^512. With
            neither, the field is GF(256).
        pairing: How the wide overlaps are split. "adjacent" pairs the first shared column with the
            second, the third with the fourth, and so on. "auto" searches for pairs that leave more
            solutions. It is deterministic and never worse than "adjacent", to which it gives way on
            very large codes. A list of (X check, Z check, column, column), such as the `pairing` of
            another space, names the pairs. Any columns that it leaves out are paired in order.
        polynomial: The field's primitive polynomial, as for `Field`. None is the default one.

    Attributes:
        code: The binary code.
        m: The degree of the field over its prime field.
        q: The order of the field.
        modulus: q − 1, the modulus of the exponents.
        field: The field of the extensions.
        orders: The orders of the space's cyclic factors.
        size: The number of solutions.
        offset: The first solution, to which the combinations of the `basis` are added.
        certificate: The proof that there is no solution, or None.
        classes: The solutions up to rescaling.
        separable_rank: The rank of the separable solutions.
        matrix: The matrix A.
        overlaps: How many pairs of checks share each number of columns.
        pairing: The pairs in the wide overlaps.
        is_complete: Whether the space is proved to hold every extension.

    Raises:
        InputError: If the code, m, q or the polynomial is not valid, both m and q are given, or the
            pairing is malformed, names a column that its checks do not share, or pairs one twice.
        LimitError: If q is too large, or too large for a field when a polynomial is given. The
            first use that needs the solutions raises it too, if elimination leaves too large a
            core.

    Examples:
        >>> import snfcss
        >>> space = snfcss.SolutionSpace(snfcss.load_code("qc136"), m=8)
        >>> space.separable_rank, space.classes.orders
        (237, (17, 255, 255, 255, 255, 255, 255))
        >>> space.size == 17 * 255**243
        True
        >>> space.sample(seed=0) in space
        True
        >>> space.index(space[10**500]) == 10**500
        True
        >>> snfcss.SolutionSpace(snfcss.load_code("toric:3"), q=5).classes.orders
        (4, 4)
    """

    code: CSSCode
    m: int
    q: int
    modulus: int

    def __init__(
        self,
        code: CSSCode,
        m: int | None = None,
        *,
        q: int | None = None,
        pairing: pairings.PairingChoice = "auto",
        polynomial: int | str | None = None,
    ) -> None:
        size = checked_size(m, q)
        if size.m > limits.LARGEST_M:
            raise LimitError(f"m is {quote_for_message(size.m)}; the limit is {limits.LARGEST_M:,}")
        self._set_system(CongruenceSystem(require_code(code), size, pairing, polynomial))

    @property
    def field(self) -> Field:
        """The `Field` of the extensions.

        It raises `LimitError` for an odd q from 2^20 on, and above m = 128 without a polynomial.
        """
        return system_of(self).field

    @property
    def pairing(self) -> tuple[pairings.Pair, ...]:
        """The pairs (X check, Z check, column, column) that cancel in the wide overlaps.

        It is empty if no two checks share more than two columns. Pass it as the `pairing` of
        another space of this code to get the same congruences, also at another q.
        """
        return system_of(self).pairs

    @property
    def matrix(self) -> Sparse:
        """The matrix A, as a read-only CSR array with the entries 1 and −1.

        It has a row for each congruence, in the order of (X check, Z check, first column). Its
        columns are the variables, in the order of `Extension.exponents`.
        """
        return read_only_sparse(system_of(self).congruences.matrix)

    @property
    def certificate(self) -> Certificate | None:
        """The proof that the space is empty, or None if it has a member.

        If the space also `is_complete`, the code has no extension at all over this field.
        """
        return system_of(self).certificate

    @property
    def overlaps(self) -> dict[int, int]:
        """How many pairs of an X check and a Z check share each number of columns.

        For the Steane code it is {2: 6, 4: 3}. Pairs that share no column are left out.
        """
        return system_of(self).graph.overlaps.counts_by_width()

    @property
    def is_complete(self) -> bool:
        """Whether the space is proved to hold every extension of the code.

        That always holds without wide overlaps, and at q = 2. Otherwise a quick count of all
        extensions may prove it. False means only that there is no proof; `ExtensionSet` settles it.
        """
        return system_of(self).is_complete

    @property
    def separable_rank(self) -> int:
        """The rank r of the separable assignments, so that each class has (q − 1)^r members.

        It is the number of edges in a spanning forest of the Tanner graph, and needs no solving.
        """
        return system_of(self).separable_rank

    @cached_property
    def classes(self) -> "Classes":
        """The solutions up to rescaling, as `Classes` that are counted, drawn and indexed alike."""
        return Classes(self)

    def invariant(self, generators: Iterable[Sequence[int] | Array]) -> Invariant:
        """Return the members that some symmetries of the code leave fixed.

        A symmetry moves each nonzero of the matrices to another. These are the members whose
        exponents are constant on the orbits of the nonzeros. They are few and often good, and
        their distance is quick to prove, as they keep the symmetry. Only one unknown for each
        orbit is solved for, so this also works where the whole space is too large to solve.

        Args:
            generators: Permutations of the columns, such as some of `symmetries(code).generators`.
                Each takes the column j to the column `generator[j]`. With none, all members stay.

        Returns:
            The `Invariant` members, which are counted, drawn and indexed as the space is.

        Raises:
            InputError: If a generator is no permutation, or no symmetry. The message then names a
                check that it breaks.

        Examples:
            This code is a 3 × 8 array of circulants of size 17, which `shift` turns by one step.

            >>> import snfcss
            >>> space = snfcss.SolutionSpace(snfcss.load_code("qc136"), m=8)
            >>> shift = [17 * (j // 17) + (j + 1) % 17 for j in range(136)]
            >>> members = space.invariant([shift])
            >>> members.size == 255**19, members.sample(seed=0) in space
            (True, True)
        """
        permutations = checked_permutations(generators, self.code.n)
        orbits = variable_orbits(self.code, SymmetryFinder(self.code), permutations)
        return Invariant(system_of(self), orbits)

    def smith(self) -> SmithForm:
        """Return the Smith normal form U·A·V = D of the matrix A, over the integers.

        It describes the solutions at every q at once, for this pairing. Each invariant factor d
        gives a cyclic factor of order gcd(d, q − 1), and each column beyond the rank gives one
        of order q − 1. Counting and sampling do not need it. For a code of column weight 3 with
        10,000 columns or more it can take minutes, and a factor can have thousands of digits.

        Returns:
            The `SmithForm`, with its `rank`, its `torsion`, and the matrices `u`, `d` and `v`.

        Raises:
            LimitError: If elimination leaves a core that is too large for work over the integers.
                The space itself may still be solved, modulo q − 1.

        Examples:
            The factor 34 gives this code torsion wherever 17 divides 2^m − 1, as at m = 8.

            >>> import snfcss
            >>> space = snfcss.SolutionSpace(snfcss.load_code("qc136"))
            >>> space.smith().torsion
            (2, 2, 2, 2, 2, 2, 2, 34)
        """
        return system_of(self).smith_form

    def __repr__(self) -> str:
        return f"<SolutionSpace over {system_of(self).size} of {self.code!r}>"

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Restore a pickled space, also one that the first release wrote."""
        if "_members" in state:
            set_attributes(self, **state)
        else:
            self._set_system(_system_of_version_1(state))

    def _set_system(self, system: CongruenceSystem) -> None:
        set_attributes(self, code=system.code, m=system.size.m, q=system.size.order)
        set_attributes(self, modulus=system.modulus)
        set_attributes(self, _members=GroupMembers(system, with_separable=True))

    def _facts(self) -> tuple[str, dict[str, str]]:
        separable_orders = [self.modulus] * self.separable_rank if self.modulus > 1 else []
        facts = {
            "code": code_label(self.code),
            "separable": size_text(separable_orders),
            **_class_facts(system_of(self)),
        }
        return f"Solution space over {system_of(self).size}", facts


class Classes(Module):
    """The extensions of a solution space up to rescaling, with one member from each class.

    Get it as `space.classes`. Two extensions are in one class if their exponents differ by a
    separable assignment, which only rescales rows and columns. They then have the same k and the
    same distance in symbols. So the classes hold all the variety of a space, and are far fewer.

    Each class is given by its *representative*, its smallest member in lexicographic order. That is
    the one whose exponents are zero on a fixed spanning forest of the Tanner graph. The
    representatives can be counted, sampled, indexed and iterated just as the space can. Over
    GF(2^m) they form a group, whose member 0 is the binary code. Over an odd field they form a
    coset of one. A code whose extensions are all in one class is called *rigid*.

    Args:
        space: The solution space.

    Attributes:
        orders: The orders of the group's cyclic factors.
        size: The number of classes.

    Raises:
        InputError: If `space` is not a `SolutionSpace`.

    Examples:
        Of the nine classes of a toric code over GF(4), only the separable one keeps k.

        >>> import snfcss
        >>> classes = snfcss.SolutionSpace(snfcss.load_code("toric:3"), m=2).classes
        >>> classes.orders, classes.size
        ((3, 3), 9)
        >>> [extension.k for extension in classes]
        [2, 0, 0, 0, 0, 0, 0, 0, 0]
    """

    _parent: SolutionSpace

    def __init__(self, space: SolutionSpace) -> None:
        set_attributes(self, _parent=require_space(space))

    def representative(self, member: object) -> Extension:
        """Return the smallest member of the class of an extension.

        Two members of the space are rescalings of each other exactly when their representatives
        have the same exponents. `index` of the representative numbers their class.

        Args:
            member: Any member of the whole space, as an `Extension` or a vector of exponents.

        Returns:
            The rescaling of it that is zero on the spanning forest. An extension keeps its own
            field, and a vector gets that of the space.

        Raises:
            InputError: If it is not a member of the space. The message says why.
            LimitError: If it is a vector, and the field of the space is too large to build.

        Examples:
            >>> import snfcss
            >>> space = snfcss.SolutionSpace(snfcss.load_code("toric:3"), m=2)
            >>> extension = space.sample(seed=0)
            >>> smallest = space.classes.representative(extension)
            >>> extension in space.classes, smallest in space.classes
            (False, True)
            >>> smallest.is_rescaling_of(extension)
            True
        """
        return self._members.representative(member)

    def __repr__(self) -> str:
        return f"<Classes of {self._parent!r}>"

    @cached_property
    def _members(self) -> GroupMembers:  # type: ignore[override]
        return GroupMembers(system_of(self._parent), with_separable=False)

    def _facts(self) -> tuple[str, dict[str, str]]:
        system = system_of(self)
        facts = {"code": code_label(system.code), **_class_facts(system)}
        return f"Classes of extensions over {system.size}", facts


def require_space(space: object) -> SolutionSpace:
    """Return `space` if it is one, and else say how to make one."""
    if not isinstance(space, SolutionSpace):
        raise InputError(
            f"space must be a SolutionSpace, not {quote_for_message(space)}; "
            "make one with snfcss.SolutionSpace(code, m)"
        )
    return space


def _class_facts(system: CongruenceSystem) -> dict[str, str]:
    """Say what is known of the classes, or can be found in a moment."""
    entries = entry_count(system.code) + _COST_OF_WIDE_TERM * system.wide_term_count
    cost_of_entry = 1 + system.modulus.bit_length() // _DEGREES_IN_COST_STEP
    is_quick = entries * cost_of_entry <= MOST_ENTRIES_SOLVED_FOR_DISPLAY
    if not (is_quick or system.is_solved):
        return {"classes": "not yet solved; ask for `orders`"}
    facts = {
        "classes": size_and_group_text(system.class_orders) if system.has_solutions else "none"
    }
    if is_quick or system.is_completeness_known or system.wide_term_count == 0:
        facts["complete"] = "yes" if system.is_complete else "possibly not, with this pairing"
    return facts


def _system_of_version_1(state: dict[str, Any]) -> CongruenceSystem:
    """Rebuild the system of a space that the first release pickled. It will be solved again."""
    code = state["code"]
    pairing = state["_pairing_asked"]
    if pairing == "given":
        pairing = pairings.describe_pairing(tanner_graph(code), state["_congruences"].pairs)
    polynomial = state["field"].polynomial if "field" in state else None
    return CongruenceSystem(code, FieldSize(2, state["m"]), pairing, polynomial)
