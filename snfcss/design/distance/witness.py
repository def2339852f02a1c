"""A logical operator as users see it, checked by other code than the loops that found it."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from snfcss._util.types import Array
from snfcss.algebra.arrays import run_starts
from snfcss.algebra.sparse import row_of_entries
from snfcss.design.distance.paulis import PAULI_NAMES, opposite
from snfcss.design.distance.problems import DistanceProblem, LogicalOperator
from snfcss.field.logarithms import logarithm
from snfcss.field.rank import rank
from snfcss.field.sizes import exponent_of_minus_one


@dataclass(frozen=True)
class Witness:
    """A logical operator, whose weight proves an upper bound on the distance.

    An X-type operator is in the kernel of H_Δ, and outside the row space of H_Γ. For Z-type the
    matrices change places. It is scaled so that its first element is 1. `distance` and `search`
    return one, once they have checked both conditions.

    Attributes:
        type: "X" or "Z".
        support: The columns where it is not zero, in ascending order.
        values: Its elements there, written as in `Extension.values`.
        exponents: The logarithms of those to the base α. This is None if it would take a discrete
            logarithm that is out of reach, which can happen from m = 49 on.

    Examples:
        >>> import snfcss
        >>> code = snfcss.load_code("steane")
        >>> witness = snfcss.distance(code).witness
        >>> witness.values
        (1, 1, 1)
        >>> snfcss.carries_logical(code, witness.support, witness.type)
        True
    """

    type: str
    support: tuple[int, ...]
    values: tuple[int, ...]
    exponents: tuple[int, ...] | None


class _Meetings(NamedTuple):
    """The nonzeros of the checks that lie on an operator's support, listed by rows."""

    entries: Array
    """Their positions among all nonzeros of the checks."""
    checks: Array
    positions: Array
    """The positions of their columns in the support."""


def checked_witness(problem: DistanceProblem, operator: LogicalOperator) -> Witness:
    """Return an operator as a witness, once it is seen to be a codeword and no stabiliser."""
    field = problem.arithmetic
    elements = field.from_integers(problem.compiled_field.to_integers(operator.values))
    elements = field.multiply(elements, field.inverse(elements[:1]))
    meetings = _meetings(problem, operator)
    is_codeword = _has_zero_syndrome(problem, operator, elements, meetings)
    if not (is_codeword and _raises_rank_of_stabilisers(problem, operator, elements)):
        raise AssertionError("a witness failed its check; please report this fault in snfcss")

    values = tuple(field.to_integers(elements).tolist())
    return Witness(
        type=PAULI_NAMES[operator.pauli],
        support=tuple(operator.support.tolist()),
        values=values,
        exponents=_logarithms(problem, values, _exponent_steps(problem, operator, meetings)),
    )


def binary_witness(operator: LogicalOperator) -> Witness:
    """Return an operator over GF(2) as a witness. The caller has checked it."""
    support = tuple(operator.support.tolist())
    return Witness(PAULI_NAMES[operator.pauli], support, (1,) * len(support), (0,) * len(support))


def _meetings(problem: DistanceProblem, operator: LogicalOperator) -> _Meetings:
    checks = problem.code_patterns.matrices[opposite(operator.pauli)]
    entries = np.flatnonzero(np.isin(checks.indices, operator.support))
    positions = np.searchsorted(operator.support, checks.indices[entries])
    return _Meetings(entries, row_of_entries(checks)[entries], positions)


def _has_zero_syndrome(
    problem: DistanceProblem, operator: LogicalOperator, elements: Array, meetings: _Meetings
) -> bool:
    field = problem.arithmetic
    check_pauli = opposite(operator.pauli)
    check_elements = problem.elements[check_pauli][meetings.entries]
    terms = field.multiply(check_elements, elements[meetings.positions])
    syndrome = field.sums_of_runs(terms, run_starts(meetings.checks))
    return not field.is_nonzero(syndrome).any()


def _raises_rank_of_stabilisers(
    problem: DistanceProblem, operator: LogicalOperator, elements: Array
) -> bool:
    pauli, support, _ = operator
    new_row = csr_array((np.ones(support.size), support, [0, support.size]), shape=(1, problem.n))
    stacked = vstack([problem.code_patterns.matrices[pauli], new_row], format="csr")
    stacked_elements = np.append(problem.elements[pauli], elements)
    return bool(rank(stacked, stacked_elements, problem.arithmetic) > problem.ranks[pauli])


def _exponent_steps(
    problem: DistanceProblem, operator: LogicalOperator, meetings: _Meetings
) -> dict[int, list[tuple[int, int]]]:
    """For each position in the support, list other positions and how much larger their exponent is.

    A check that is met just twice, with the entries α^e and α^f, says that α^e·x = −α^f·y. So the
    exponent of y is that of −x, plus e − f.
    """
    first_variable = problem.code_patterns.first_variable(opposite(operator.pauli))
    is_met_twice = np.bincount(meetings.checks)[meetings.checks] == 2
    variables = first_variable + meetings.entries[is_met_twice]
    position_pairs = meetings.positions[is_met_twice].reshape(-1, 2).tolist()
    exponent_pairs = problem.exponents[variables].reshape(-1, 2).tolist()
    sign = exponent_of_minus_one(problem.field.order - 1)
    steps = defaultdict(list)
    for (first, second), (e, f) in zip(position_pairs, exponent_pairs, strict=True):
        steps[first].append((second, sign + e - f))
        steps[second].append((first, sign + f - e))
    return steps


def _logarithms(
    problem: DistanceProblem, values: tuple[int, ...], steps: dict[int, list[tuple[int, int]]]
) -> tuple[int, ...] | None:
    """Return the values' exponents. Discrete logarithms are dear, so follow the steps if we can."""
    exponents: dict[int, int] = {}
    for start, value in enumerate(values):
        if start in exponents:
            continue
        start_exponent = logarithm(problem.field, value)
        if start_exponent is None:
            return None
        waiting = [(start, start_exponent)]
        while waiting:
            position, exponent = waiting.pop()
            exponents[position] = exponent % (problem.field.order - 1)
            waiting += [(other, exponent + step) for other, step in steps.pop(position, ())]
    return tuple(exponents[position] for position in range(len(values)))
