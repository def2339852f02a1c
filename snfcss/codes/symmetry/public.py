"""`snfcss.symmetries`, and the group that it returns."""

from functools import cached_property

import numpy as np

from snfcss._util.display import Displayable
from snfcss._util.frozen import Frozen, read_only, set_attributes
from snfcss._util.sizes import group_order_text
from snfcss._util.types import Array
from snfcss.algebra.arrays import run_starts
from snfcss.algebra.automorphisms import Group
from snfcss.algebra.permutations import orbit_leaders
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension, as_extension
from snfcss.codes.symmetry.groups import SymmetryFinder


class Symmetries(Frozen, Displayable):
    """The group of the symmetries of a code or an extension, as permutations of its columns.

    Get one from `symmetries`. Its constructor is internal. It is immutable, and can be pickled.

    Attributes:
        generators: Permutations that generate the group.
        order: The number of symmetries or, unless `is_order_exact`, a lower bound on it.
        is_order_exact: Whether the whole group was found. If not, the generators and the orbits
            are those of a subgroup.
        orbits: The sets of columns that the group takes to each other.

    Examples:
        >>> import snfcss
        >>> print(snfcss.symmetries(snfcss.load_code("qc136")))
        Symmetries of 136 columns
          order   68
          orbits  2
    """

    order: int
    is_order_exact: bool
    _generators: Array

    def __init__(self, group: Group) -> None:
        set_attributes(self, order=group.order, is_order_exact=group.is_whole)
        set_attributes(self, _generators=group.generators.astype(np.int64))

    @property
    def generators(self) -> tuple[Array, ...]:
        """Read-only arrays, each of which takes the column j to the column `generator[j]`.

        There are none if the identity is the only symmetry. Which generators are chosen may differ
        between platforms and releases, but the whole group does not.
        """
        return tuple(read_only(self._generators))

    @cached_property
    def orbits(self) -> tuple[tuple[int, ...], ...]:
        """The orbits in the order of their first columns, each with its columns ascending."""
        leaders = orbit_leaders(self._generators)
        columns = np.argsort(leaders, kind="stable")
        orbits = np.split(columns, run_starts(leaders[columns])[1:])
        return tuple(tuple(orbit.tolist()) for orbit in orbits)

    def __repr__(self) -> str:
        order = group_order_text(self.order, is_exact=self.is_order_exact)
        return f"<Symmetries of order {order}>"

    def _facts(self) -> tuple[str, dict[str, str]]:
        facts = {
            "order": group_order_text(self.order, is_exact=self.is_order_exact),
            "orbits": f"{'' if self.is_order_exact else 'at most '}{len(self.orbits):,}",
        }
        return f"Symmetries of {self._generators.shape[1]:,} columns", facts


def symmetries(subject: Extension | CSSCode) -> Symmetries:
    """Find the permutations of the columns that take a code to itself.

    A symmetry of a binary code takes X checks to X checks, and Z checks to Z checks. Repeated
    checks count once. Where dependent checks seem to have been left out, they are put back first
    if that shows more symmetry. A symmetry thus always keeps the row spaces of H_X and of H_Z.

    A symmetry of an extension is one of its support that takes it to a rescaling of itself, or of
    a Frobenius conjugate. It keeps the supports of the logical operators. A separable extension
    has the symmetries of the binary code.

    They are found from the matrices alone, by the graph library BLISS, and each generator is then
    checked. This takes about ten seconds at most. If a code is too large or has too many symmetries
    for that, the result is a subgroup, and `is_order_exact` is False.

    Args:
        subject: An extension, or a binary code.

    Returns:
        The group, with its `generators`, its `order` and its `orbits`.

    Raises:
        InputError: If `subject` is neither an extension nor a code.

    Examples:
        >>> import snfcss
        >>> code = snfcss.load_code("gross")
        >>> group = snfcss.symmetries(code)
        >>> group.order, group.is_order_exact, len(group.orbits)
        (144, True, 1)
        >>> snfcss.symmetries(snfcss.SolutionSpace(code, m=8).sample(seed=0)).order
        8
    """
    extension = as_extension(subject)
    finder = SymmetryFinder(extension.code)
    return Symmetries(finder.of_extension(extension.exponents, extension.field).group)
