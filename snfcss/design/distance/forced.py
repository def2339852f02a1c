"""Forced codewords: supports that carry a codeword in every member of a solution space.

No search can remove one, so a forced logical operator caps the distance of the whole space.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import block_array, csr_array

from snfcss._util.types import Array, Sparse
from snfcss.algebra.kernel import Kernel
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import as_extension
from snfcss.codes.tanner import TannerGraph
from snfcss.design.distance.local_rank import (
    checked_pauli,
    checked_support_mask,
    codeword_dimension,
    matrix_of_type,
    restrict_to_columns,
)
from snfcss.design.distance.paulis import opposite
from snfcss.solutions.congruences import Congruences
from snfcss.solutions.sequence import system_of
from snfcss.solutions.space import SolutionSpace, require_space

_SAMPLES = 24
"""So many members are tried as counterexamples, before a support is called undecided."""


class ForcedVerdict(NamedTuple):
    """What is proved of a support, in every member of a space. False means only "not proved"."""

    has_codeword: bool
    has_logical: bool


def is_forced(space: SolutionSpace, support: Iterable[int], type: str) -> bool | None:
    """Say whether every member of a space has a codeword that is zero outside some columns.

    A codeword of type X is a nonzero vector in the kernel of H_Δ, and one of type Z in that of H_Γ.
    It may be a logical operator in some members and a stabiliser in others.

    A cycle, which meets each check twice or not at all, is always decided. It carries a codeword
    exactly where an alternating sum of exponents has one value, and that sum either has it on the
    whole space or does not.

    Args:
        space: The solution space.
        support: The numbers of the columns, from 0, in any order.
        type: "X" or "Z".

    Returns:
        True or False, where that is proved, and None where it is undecided.

    Raises:
        InputError: If a column is out of range or listed twice, or the type is unknown.
        NoExtensionError: If the space has no member.
        LimitError: If the code's congruences are too large to solve, or the field to build.

    Examples:
        A loop round the torus can be removed, but a stabiliser cannot.

        >>> import snfcss
        >>> space = snfcss.SolutionSpace(snfcss.load_code("toric:3"), m=8)
        >>> snfcss.is_forced(space, [0, 3, 6], "Z")
        False
        >>> snfcss.is_forced(space, space.code.hz[[0]].indices, "Z")
        True
    """
    space = require_space(space)
    pauli = checked_pauli(type)
    in_support = checked_support_mask(support, space.code.n)
    binary_codewords = codeword_dimension(as_extension(space.code), pauli, in_support)
    codewords_of_a_member = binary_codewords
    if system_of(space).size.is_odd:
        codewords_of_a_member = codeword_dimension(space.classes.sample(seed=0), pauli, in_support)
    if codewords_of_a_member == 0:
        return False

    times_met = _times_met(space.code, pauli, in_support)
    has_more_columns_than_checks = times_met.size < in_support.sum()
    congruences = system_of(space).congruences
    if has_more_columns_than_checks or _is_rigid_on(space.code, congruences, pauli, in_support):
        return True
    is_one_cycle = binary_codewords == 1 and (times_met == 2).all()
    if is_one_cycle:
        return False  # It is not rigid, so some member has another sum round a cycle.

    for seed in range(_SAMPLES):
        if codeword_dimension(space.classes.sample(seed=seed), pauli, in_support) == 0:
            return False
    return None


def forced_verdict(
    code: CSSCode, congruences: Congruences, pauli: int, support: Array
) -> ForcedVerdict:
    """Say what is proved of a support, in every extension that solves some congruences.

    The support must be minimal among the codewords of one of those extensions.
    """
    in_support = checked_support_mask(support, code.n)
    is_rigid = _is_rigid_on(code, congruences, pauli, in_support)
    if not is_rigid and _times_met(code, pauli, in_support).size >= support.size:
        return ForcedVerdict(has_codeword=False, has_logical=False)

    is_covered = _columns_of_possible_stabilisers(matrix_of_type(code, pauli), in_support)
    # Where the checks are rigid, the codeword uses every column. Otherwise it may use any.
    may_be_stabiliser = is_covered[support].all() if is_rigid else is_covered[support].any()
    return ForcedVerdict(has_codeword=True, has_logical=not may_be_stabiliser)


def _times_met(code: CSSCode, pauli: int, in_support: Array) -> Array:
    """Return how often a support meets each check of its sector, for the checks that it meets."""
    counts = matrix_of_type(code, opposite(pauli)) @ in_support
    return np.asarray(counts[counts > 0])


def _columns_of_possible_stabilisers(stabilisers: Sparse, in_support: Array) -> Array:
    """Mark the columns that a stabiliser within the support could use, whatever the entries are.

    Such a stabiliser is a combination of rows that cancels outside the support. A row that is the
    only one on some column outside cannot take part, so we drop such rows until none is left.
    """
    may_take_part = np.ones(stabilisers.shape[0], dtype=bool)
    while True:
        rows_on_column = may_take_part.astype(np.int64) @ stabilisers
        cannot_cancel = (rows_on_column == 1) & ~in_support
        is_dropped = may_take_part & (stabilisers @ cannot_cancel > 0)
        if not is_dropped.any():
            return np.asarray(rows_on_column > 0)
        may_take_part &= ~is_dropped


def _is_rigid_on(code: CSSCode, congruences: Congruences, pauli: int, in_support: Array) -> bool:
    """Whether the checks' columns on a support are the same in every solution, up to rescaling."""
    checks, variables = restrict_to_columns(code, opposite(pauli), in_support)
    if variables.size == 0:
        return True
    checks_met = np.flatnonzero(np.diff(checks.indptr))
    checks = checks[checks_met][:, np.flatnonzero(in_support)]
    local_graph = TannerGraph(checks, checks[:0])
    # One sample refutes most supports, and costs far less than the proof.
    modulus = congruences.modulus
    differences = congruences.classes.kernel
    sample = congruences.with_zeros_on_forest(differences.sample(seed=0))[variables, 0]
    if local_graph.representative(sample, modulus).any():
        return False

    # Count the pairs of a difference of classes and scales that give it on these variables. One
    # that has such scales has one free choice for each component of the local graph.
    pairs = Kernel(_congruences_with_scales(congruences, local_graph, variables), modulus)
    component_count = local_graph.node_count - int(local_graph.in_forest.sum())
    return bool(pairs.size == differences.size * modulus**component_count)


def _congruences_with_scales(
    congruences: Congruences, local_graph: TannerGraph, variables: Array
) -> Sparse:
    """Return the classes' congruences, with a new unknown for each node of a local graph.

    For each edge, a new congruence says that its variable is the difference of its ends' scales.
    """
    picks_variable = _one_in_each_row(variables, congruences.graph.variable_count)
    picks_check = _one_in_each_row(local_graph.check_nodes, local_graph.node_count)
    picks_column = _one_in_each_row(local_graph.column_nodes, local_graph.node_count)
    outside_forest = np.flatnonzero(~congruences.graph.in_forest)
    blocks: list[list[Any]] = [
        [congruences.class_matrix(), None],
        [picks_variable[:, outside_forest], picks_check - picks_column],
    ]
    return csr_array(block_array(blocks))


def _one_in_each_row(columns: Array, width: int) -> Sparse:
    ones = np.ones(columns.size, dtype=np.int64)
    return csr_array((ones, (np.arange(columns.size), columns)), shape=(columns.size, width))
