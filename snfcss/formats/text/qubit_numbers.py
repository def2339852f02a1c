"""Checks given by the numbers of their qubits, which show neither n nor where counting begins."""

from collections.abc import Sequence
from typing import NamedTuple

from snfcss._util.types import Sparse
from snfcss.codes.binary import flattened, from_supports
from snfcss.errors import InputError
from snfcss.formats.files.source import Source
from snfcss.formats.text.records import Record


class Numbering(NamedTuple):
    """The number of the first qubit, and how many there are. None stands for not known."""

    first: int | None = None
    n: int | None = None


def settled(source: Source, named: set[int], given: Numbering, format: str) -> tuple[int, int]:
    """Return the first number and n. What is not given is taken on if every qubit is in a check.

    Where one qubit is idle, more may be, at either end.
    """
    first, n = given
    if first is None and 0 in named:
        first = 0
    elif first is None and (1 if n is None else n) in named:
        first = 1
    options = f"--format {format}-from-0:N or --format {format}-from-1:N, for N qubits"
    if first is None:
        raise InputError(f"cannot tell whether the qubits count from 0 or from 1; give {options}")
    if n is None:
        n = max(named) + 1 - first
        if len(named) < n:
            idle = next(qubit for qubit in range(first, first + n) if qubit not in named)
            raise InputError(f"qubit {idle} is in no check, so n is in doubt; give {options}")
    if None in given:
        source.notes.append(
            f"took the qubits to be {first} to {first + n - 1}; if not, give {options}"
        )
    return first, n


def matrix(source: Source, checks: Sequence[Record], first: int, n: int) -> Sparse:
    """Return the matrix with these checks as its rows."""
    for line, qubits in checks:
        if outside := [qubit for qubit in qubits if not first <= qubit < first + n]:
            cause = f"there is no qubit {outside[0]}; they count from {first} to {first + n - 1}"
            raise source.error(cause, line)
    lengths, columns = flattened([check.numbers for check in checks])
    return from_supports(lengths, columns - first, n, source.name)[0]


def check_distinct(source: Source, check: Record) -> None:
    """Refuse a check that names a qubit twice."""
    seen = set()
    for qubit in check.numbers:
        if qubit in seen:
            raise source.error(f"qubit {qubit} is named twice", check.line)
        seen.add(qubit)
