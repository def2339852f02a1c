"""Finding the symmetries of a binary code, and those that one of its extensions keeps.

A *duality* is like a symmetry, but takes the X checks to the Z checks and back. Both kinds are
found together, as permutations of n + 2 points: the columns, and then a point for each type of
check. The symmetries are the stabiliser of those two points.
"""

from collections.abc import Hashable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import vstack

from snfcss._runtime.clock import Clock
from snfcss._util.types import Array
from snfcss.algebra.arrays import indptr_from_lengths
from snfcss.algebra.automorphisms import Group, automorphisms, unknown_group
from snfcss.algebra.permutations import Stabiliser, stabiliser
from snfcss.algebra.residues import words_per_residue
from snfcss.algebra.sparse import row_of_entries
from snfcss.codes.conjugates import least_conjugates
from snfcss.codes.css import CSSCode, entry_count, tanner_graph
from snfcss.codes.extension import is_rescaled_binary_code
from snfcss.codes.symmetry.check_table import CheckTable
from snfcss.codes.symmetry.omitted_checks import omitted_checks
from snfcss.errors import InputError
from snfcss.field.field import Field

_MOST_ENTRIES = 2_000_000
"""In a larger code, even to write down the graph would take too long."""
_SECONDS_FOR_GRAPH = 3.0
_MOST_ENTRIES_OF_CONJUGATES = 200_000_000
"""The most work on the classes to which the support's symmetries take one extension."""
_MOST_ENTRIES_OF_PRODUCTS = 20_000_000
_SLOWDOWN_OF_LONG_RESIDUES = 20

_COLUMN_COLOUR = 0
_TYPE_COLOUR = 1
_CHECK_COLOUR = 2


class Symmetry(NamedTuple):
    """The symmetries of a code or an extension. Each generator has been checked.

    Attributes:
        group: Permutations of the columns.
        has_duality: Whether there is a duality, so that the X and Z distances are equal.
        checks: The checks that they permute, which may include omitted ones. It is None if the
            code is too large to look at.
        cosets: For an extension that is not separable, some symmetries of the support: each
            symmetry of the support is one of these, followed by one of `group`. The first is the
            identity. It is None if there would be too many.
    """

    group: Group
    has_duality: bool
    checks: CheckTable | None
    cosets: Array | None = None


class SymmetryFinder:
    """Finds symmetries for any extensions of one code, and keeps what they have in common."""

    def __init__(self, code: CSSCode, clock: Clock | None = None) -> None:
        self._code = code
        self._clock = clock or Clock(None)

    def of_extension(self, exponents: Array, field: Field) -> Symmetry:
        """Return the symmetries that take an extension to a rescaling of one of its conjugates."""
        if entry_count(self._code) > _MOST_ENTRIES:
            return Symmetry(unknown_group(self._code.n), has_duality=False, checks=None)
        if is_rescaled_binary_code(self._code, field, exponents):
            return self._of_binary_code
        class_action = _ClassAction(self._code, exponents, field)
        group, cosets = self._stabiliser_of_class(class_action)
        # Each generator is followed through the checks afresh, as if it came from anywhere.
        images = class_action(self._with_variables(group.generators))
        if any(image != class_action.start for image in images):
            raise _failed_check_error()
        symmetry = _split_off_dualities(group, self.given_checks)
        if cosets is None:
            return symmetry
        return symmetry._replace(cosets=_without_dualities(cosets, group.generators))

    def on_variables(self, generators: Array) -> Array:
        """Return how symmetries of the given checks permute the variables."""
        point_count = self._code.n + 2
        types = np.tile(np.arange(self._code.n, point_count), (len(generators), 1))
        return self._with_variables(np.hstack([generators, types]))[:, point_count:] - point_count

    @cached_property
    def of_given_checks(self) -> Group:
        """The symmetries of the checks as they are given, which an extension may keep."""
        if entry_count(self._code) > _MOST_ENTRIES:
            return unknown_group(self._code.n)
        return _split_off_dualities(self._group_with_copies, self.given_checks).group

    @cached_property
    def given_checks(self) -> CheckTable:
        """The code's own checks."""
        return CheckTable(self._code.hx, self._code.hz)

    @cached_property
    def completed_checks(self) -> CheckTable:
        """The code's checks, each side followed by those that it seems to omit."""
        sides = self._code.hx, self._code.hz
        omitted = [omitted_checks(checks) for checks in self.given_checks.sides()]
        if not any(checks.nnz for checks in omitted):
            return self.given_checks
        return CheckTable(*(vstack(parts, "csr") for parts in zip(sides, omitted, strict=True)))

    @cached_property
    def _of_binary_code(self) -> Symmetry:
        """The omitted checks are only a guess, so they count only if they show more symmetry."""
        checks = self.given_checks
        group = self._graph_group(checks) if checks.has_repeats else self._group_with_copies
        given = _split_off_dualities(group, checks)
        if self.completed_checks is checks:
            return given
        checks = self.completed_checks
        completed = _split_off_dualities(self._graph_group(checks), checks)
        return max(given, completed, key=lambda found: (found.group.order, found.has_duality))

    @cached_property
    def _group_with_copies(self) -> Group:
        """The symmetries and dualities that also keep the number of copies of each check."""
        return self._graph_group(self.given_checks, self.given_checks.multiplicities - 1)

    def _graph_group(self, checks: CheckTable, check_colours: Array | int = 0) -> Group:
        """Return the automorphisms of the Tanner graph, with each check joined to its type."""
        check_count, n = checks.matrix.shape
        first_check = n + 2
        colours = np.full(first_check + check_count, _COLUMN_COLOUR)
        colours[n:first_check] = _TYPE_COLOUR
        colours[first_check:] = _CHECK_COLOUR + check_colours
        check_ends = np.concatenate([row_of_entries(checks.matrix), np.arange(check_count)])
        other_ends = np.concatenate([checks.matrix.indices, n + checks.is_z_check])
        edges = np.column_stack([first_check + check_ends, other_ends])
        group = automorphisms(colours, edges, min(_SECONDS_FOR_GRAPH, self._clock.seconds_left))
        # The checks are distinct, so the rest of an automorphism follows from these points.
        return group._replace(generators=group.generators[:, :first_check])

    def _stabiliser_of_class(self, class_action: "_ClassAction") -> Stabiliser:
        group = self._group_with_copies
        found, cosets = stabiliser(
            group._replace(generators=self._with_variables(group.generators)),
            class_action,
            class_action.most_products,
        )
        # An extension may also have symmetries that match the copies of a check in another order.
        is_whole = found.is_whole and not self.given_checks.has_repeats
        point_count = self._code.n + 2
        return Stabiliser(
            Group(found.generators[:, :point_count], found.order, is_whole),
            None if cosets is None else cosets[:, :point_count],
        )

    def _with_variables(self, generators: Array) -> Array:
        """Continue permutations with a point for each variable. Copies keep their order."""
        checks = self.given_checks
        entries = checks.entry_of_variable
        by_entry_and_copy = np.argsort(entries, kind="stable")
        copy_counts = np.bincount(entries)
        first_copies = indptr_from_lengths(copy_counts)
        variable_images = np.empty((len(generators), entries.size), dtype=generators.dtype)
        for generator, row in zip(generators, variable_images, strict=True):
            entry_images = _checked_entry_images(checks, generator)
            if (copy_counts[entry_images] != copy_counts).any():
                raise _failed_check_error()
            positions = first_copies[entry_images[entries]] + checks.copy_of_variable
            row[:] = by_entry_and_copy[positions]
        return np.hstack([generators, generators.shape[1] + variable_images])


class _ClassAction:
    """Where permutations take an extension, up to rescaling and conjugation.

    Attributes:
        start: The image of the extension under the identity.
        most_products: For how many permutations there is time and memory.
    """

    def __init__(self, code: CSSCode, exponents: Array, field: Field) -> None:
        self._graph = tanner_graph(code)
        self._first_variable = code.n + 2
        self._exponents = exponents
        self._field = field
        point_count = self._first_variable + exponents.size
        [self.start] = self(np.arange(point_count)[None])

        work = field.m * point_count
        if exponents.dtype == object:
            work *= _SLOWDOWN_OF_LONG_RESIDUES * words_per_residue(field.order)
        self.most_products = min(
            _MOST_ENTRIES_OF_CONJUGATES // work, _MOST_ENTRIES_OF_PRODUCTS // point_count
        )

    def __call__(self, permutations: Array) -> list[Hashable]:
        variable_images = permutations[:, self._first_variable :] - self._first_variable
        moved = np.empty(variable_images.shape, dtype=self._exponents.dtype)
        np.put_along_axis(moved, variable_images, self._exponents, axis=1)
        modulus = self._field.order - 1
        classes = self._graph.representative(moved.T, modulus)[~self._graph.in_forest].T
        least = least_conjugates(classes, modulus, self._field)
        return [tuple(row) if least.dtype == object else row.tobytes() for row in least]


def _split_off_dualities(group: Group, checks: CheckTable) -> Symmetry:
    """Check each generator of a group on n + 2 points, and return its symmetries."""
    n = checks.matrix.shape[1]
    for generator in group.generators:
        _checked_entry_images(checks, generator)
    has_duality = bool((group.generators[:, n] != n).any())
    if has_duality:
        most_products = 2 * len(group.generators)
        group, _ = stabiliser(group, lambda rows: rows[:, n].tolist(), most_products)
    return Symmetry(group._replace(generators=group.generators[:, :n]), has_duality, checks)


def _without_dualities(cosets: Array, generators: Array) -> Array:
    """Return a symmetry from each coset of a group on n + 2 points that has any."""
    n = cosets.shape[1] - 2
    is_duality = cosets[:, n] != n
    own_dualities = generators[generators[:, n] != n]
    if len(own_dualities) == 0:
        return cosets[~is_duality, :n]
    return np.where(is_duality[:, None], own_dualities[0][cosets], cosets)[:, :n]


def _checked_entry_images(checks: CheckTable, generator: Array) -> Array:
    """Return where a generator takes the entries, once it is seen to be a symmetry or a duality."""
    n = checks.matrix.shape[1]
    is_permutation = np.array_equal(np.sort(generator[:n]), np.arange(n))
    if not (is_permutation and sorted(generator[n:]) == [n, n + 1]):
        raise _failed_check_error()
    try:
        return checks.entry_images(generator[:n], swaps_sides=bool(generator[n] != n))
    except InputError as error:
        raise _failed_check_error() from error


def _failed_check_error() -> AssertionError:
    return AssertionError("a symmetry failed its check; please report this fault in snfcss")
