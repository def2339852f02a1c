"""Checks that are given by the numbers of their qubits, as in `0 1 2 3` or `X1*X2`.

Such a file states neither n nor whether it counts from 0 or from 1. Both are inferred only where
the numbers leave little doubt, and a note says what was assumed.
"""

from collections.abc import Sequence
from typing import NamedTuple

from snfcss._util.types import Sparse
from snfcss.codes.binary import flatten_rows, matrix_from_supports
from snfcss.errors import InputError
from snfcss.formats.files.source import Source
from snfcss.formats.text.records import Record


class QubitNumbering(NamedTuple):
    """The number of the first qubit, and how many there are. None stands for not known."""

    first: int | None = None
    n: int | None = None


def infer_numbering(
    source: Source, used_qubits: set[int], given: QubitNumbering, format_name: str
) -> tuple[int, int]:
    """Return the number of the first qubit and n, inferring what is not given.

    n is inferred only if every qubit up to the largest is in some check. Where one qubit is idle,
    more may be, at either end.

    Args:
        source: The file, which gets a note if anything is inferred.
        used_qubits: Every number that occurs in a check.
        given: What the user or the file's title has said.
        format_name: The format that the messages advise, with its numbering spelled out.
    """
    options = f"--format {format_name}-from-0:N or --format {format_name}-from-1:N, for N qubits"
    first = given.first
    if first is None:
        first = _infer_first_number(used_qubits, given.n)
    if first is None:
        raise InputError(f"cannot tell whether the qubits count from 0 or from 1; give {options}")

    n = given.n
    if n is None:
        n = max(used_qubits) + 1 - first
        if len(used_qubits) < n:
            idle = next(qubit for qubit in range(first, first + n) if qubit not in used_qubits)
            raise InputError(f"qubit {idle} is in no check, so n is in doubt; give {options}")

    if given.first is None or given.n is None:
        last = first + n - 1
        source.notes.append(f"took the qubits to be {first} to {last}; if not, give {options}")
    return first, n


def _infer_first_number(used_qubits: set[int], n: int | None) -> int | None:
    """Return 0 or 1 if the numbers show where the counting begins."""
    if 0 in used_qubits:
        return 0
    # A qubit n exists only if the counting begins at 1. Without n, the least number has to do.
    sign_of_counting_from_one = 1 if n is None else n
    return 1 if sign_of_counting_from_one in used_qubits else None


def matrix_from_checks(source: Source, checks: Sequence[Record], first: int, n: int) -> Sparse:
    """Return the matrix with these checks as its rows, where column 0 is the qubit `first`."""
    last = first + n - 1
    for line, qubits in checks:
        for qubit in qubits:
            if not first <= qubit <= last:
                cause = f"there is no qubit {qubit}; they count from {first} to {last}"
                raise source.error(cause, line)
    lengths, qubit_numbers = flatten_rows([check.numbers for check in checks])
    check_matrix, _ = matrix_from_supports(lengths, qubit_numbers - first, n, source.name)
    return check_matrix


def check_distinct(source: Source, check: Record) -> None:
    """Refuse a check that names a qubit twice."""
    seen = set()
    for qubit in check.numbers:
        if qubit in seen:
            raise source.error(f"qubit {qubit} is named twice", check.line)
        seen.add(qubit)
