"""The local rank condition of arXiv:2510.25583, and supports that no solution can clear."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy.sparse import block_array, csr_array

from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.algebra.kernel import Kernel
from snfcss.algebra.sparse import kept_entries
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension, as_extension
from snfcss.codes.tanner import TannerGraph
from snfcss.errors import InputError
from snfcss.field.arithmetic import arithmetic
from snfcss.field.rank import rank
from snfcss.solutions.module import system_of
from snfcss.solutions.space import SolutionSpace, require_space

TYPES = ("X", "Z")
"""An operator's `kind` is its index here. That is also the index of its stabilisers' matrix."""
_SAMPLES = 24


def carries_logical(subject: Extension | CSSCode, support: Iterable[int], type: str) -> bool:
    """Whether a logical operator of `type` "X" or "Z" is zero outside these columns.

    For X and the columns S, it compares the codewords there with the stabilisers there:
    |S| − rank H_Δ[:, S] > rank H_Γ − rank H_Γ[:, not S].

    >>> code = CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 0, 1, 1]])
    >>> carries_logical(code, [0, 1], "X"), carries_logical(code, [0, 1], "Z")
    (True, False)
    """
    extension = as_extension(subject)
    kind, inside = _kind(type), _mask(support, extension.code.n)
    if not (codewords := _codewords(extension, kind, inside)):
        return False
    whole, outside = (_rank(extension, kind, kept) for kept in (inside | True, ~inside))
    return codewords > whole - outside


def is_forced(space: SolutionSpace, support: Iterable[int], type: str) -> bool | None:
    """Whether every member of a space has a codeword of this type that is zero outside `support`.

    True and False are proved, and None is undecided. A cycle, which meets each check twice or not
    at all, is always decided: its alternating sum is zero on the whole module, or it is not. A
    forced codeword may be a stabiliser in some members.

    >>> from snfcss import load_code
    >>> space = SolutionSpace(load_code("toric:3"), m=8)
    >>> is_forced(space, [0, 3, 6], "Z"), is_forced(space, space.code.hz[[0]].indices, "Z")
    (False, True)
    """
    space = require_space(space)
    kind, inside = _kind(type), _mask(support, space.code.n)
    if not (binary := _codewords(as_extension(space.code), kind, inside)):
        return False
    meetings = _meetings(space.code, 1 - kind, inside)
    if meetings.size < inside.sum() or _is_rigid_on(space, kind, inside):
        return True
    if binary == 1 and (meetings == 2).all():
        return False
    samples = (space.classes.sample(seed=seed) for seed in range(_SAMPLES))
    return None if all(_codewords(sample, kind, inside) for sample in samples) else False


def forced_verdict(space: SolutionSpace, kind: int, support: Array) -> tuple[bool, bool]:
    """For a least support of a codeword in some member, return what is proved of all members.

    That is whether it carries a codeword, and whether it carries a logical operator.
    """
    inside = _mask(support, space.code.n)
    is_rigid = _is_rigid_on(space, kind, inside)
    if not is_rigid and _meetings(space.code, 1 - kind, inside).size >= support.size:
        return False, False
    # A row cannot be part of a stabiliser there if it is the only one left on a column outside.
    stabilisers = _matrix(space.code, kind)
    may_take_part = np.ones(stabilisers.shape[0], dtype=bool)
    while True:
        reach = may_take_part.astype(np.int64) @ stabilisers
        if not (is_out := may_take_part & (stabilisers @ ((reach == 1) & ~inside) > 0)).any():
            break
        may_take_part &= ~is_out
    # Where the checks are rigid, the codeword uses every column. Otherwise it may use any.
    return True, not (reach[support].all() if is_rigid else reach[support].any())


def _is_rigid_on(space: SolutionSpace, kind: int, inside: Array) -> bool:
    """Whether, in every member, these columns of the checks are the binary ones rescaled."""
    checks, variables = _columns(space.code, 1 - kind, inside)
    checks = checks[np.flatnonzero(np.diff(checks.indptr))][:, np.flatnonzero(inside)]
    graph, congruences = TannerGraph(checks, checks[:0]), system_of(space).congruences
    sample = space.classes.sample_exponents(1, seed=0)[0, variables]
    if not variables.size or graph.representative(sample, space.modulus).any():
        return not variables.size
    # Count the classes together with scales that give them on these entries.
    entries, ones = np.arange(variables.size), np.ones(variables.size, dtype=np.int64)
    picked = csr_array((ones, (entries, variables)), (entries.size, space.matrix.shape[1]))
    shape = entries.size, graph.node_count
    by_check, by_column = (
        csr_array((ones, (entries, n)), shape) for n in (graph.checks, graph.columns)
    )
    blocks: list[list[Any]] = [
        [congruences.class_matrix(), None],
        [picked[:, np.flatnonzero(~congruences.graph.in_forest)], by_check - by_column],
    ]
    trees = graph.node_count - int(graph.in_forest.sum())
    joint = Kernel(csr_array(block_array(blocks)), space.modulus)
    return bool(joint.size == space.classes.size * space.modulus**trees)


def _codewords(extension: Extension, kind: int, inside: Array) -> int:
    """Return the dimension of the codewords that are zero outside."""
    return int(inside.sum()) - _rank(extension, 1 - kind, inside)


def _rank(extension: Extension, matrix: int, inside: Array) -> int:
    field = arithmetic(extension.field.polynomial)
    support, variables = _columns(extension.code, matrix, inside)
    return rank(support, field.power(extension.exponents[variables]), field)


def _meetings(code: CSSCode, matrix: int, inside: Array) -> Array:
    """Return how often each row is met, for those that are."""
    counts = _matrix(code, matrix) @ inside
    return np.asarray(counts[counts > 0])


def _columns(code: CSSCode, matrix: int, inside: Array) -> tuple[Sparse, Array]:
    """Return H_X or H_Z with the other columns cleared, and the variables that are left."""
    kept = inside[_matrix(code, matrix).indices]
    return kept_entries(_matrix(code, matrix), kept), np.flatnonzero(kept) + matrix * code.hx.nnz


def _matrix(code: CSSCode, index: int) -> Sparse:
    return code.hz if index else code.hx


def _kind(type: object) -> int:
    if not isinstance(type, str) or type.upper() not in TYPES:
        raise InputError(f"type must be 'X' or 'Z', not {quote_for_message(type)}")
    return TYPES.index(type.upper())


def _mask(support: Iterable[int], n: int) -> Array:
    if not isinstance(support, Iterable) or getattr(support, "ndim", 1) != 1:
        raise InputError(f"support must list columns, not be {quote_for_message(support)}")
    inside = np.zeros(n, dtype=bool)
    for position, entry in enumerate(support):
        column = checked_integer(
            entry, f"support, position {position}: a column", least=0, most=n - 1
        )
        if inside[column]:  # This also catches a vector of zeros and ones.
            raise InputError(f"support lists the column {column} twice; give each column's number")
        inside[column] = True
    return inside
