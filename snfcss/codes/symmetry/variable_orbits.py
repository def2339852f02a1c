"""The orbits of a code's variables under permutations of its columns that a user has given."""

from collections.abc import Iterable

import numpy as np

from snfcss._util.types import Array
from snfcss._util.wording import quote_for_message
from snfcss.algebra.arrays import column_labels
from snfcss.algebra.integer_input import integer_vector
from snfcss.algebra.permutations import orbit_leaders
from snfcss.codes.css import CSSCode
from snfcss.codes.symmetry.check_table import CheckTable
from snfcss.codes.symmetry.groups import SymmetryFinder
from snfcss.errors import InputError


def checked_permutations(generators: object, n: int) -> Array:
    """Return a caller's permutations of n columns as the rows of an array."""
    if isinstance(generators, str | bytes) or not isinstance(generators, Iterable):
        raise InputError(
            f"generators must be a list of permutations, not {quote_for_message(generators)}; "
            "snfcss.symmetries(code).generators is one"
        )
    rows = []
    for number, generator in enumerate(generators):
        if np.isscalar(generator):
            raise InputError(
                f"generator {number} is {quote_for_message(generator)}, not a permutation; "
                "put even a single permutation in a list"
            )
        row = integer_vector(generator, n, f"generator {number}")
        missing = np.setdiff1d(np.arange(n), row)
        if missing.size:
            raise InputError(
                f"generator {number} is no permutation of the columns 0 to {n - 1}: "
                f"it takes none to column {missing[0]}"
            )
        rows.append(row)
    return np.array(rows, dtype=np.int32).reshape(-1, n)


def variable_orbits(code: CSSCode, finder: SymmetryFinder, generators: Array) -> Array:
    """Return the number of each variable's orbit, counting in the order of their first variables.

    The second copy of a check goes to the second copy of its image, and so on.

    Raises:
        InputError: If some generator is no symmetry, even with the omitted checks put back.
    """
    checks = finder.given_checks
    images, errors = _follow_entries(checks, generators)
    variables = np.arange(code.hx.nnz + code.hz.nnz)
    if errors:
        checks = finder.completed_checks
        images, remaining_errors = _follow_entries(checks, generators)
        if remaining_errors:
            number = min(errors.keys() & remaining_errors.keys() or errors)
            raise InputError(f"generator {number} is no symmetry of the code: {errors[number]}")
        # The omitted X checks now stand between the variables of H_X and those of H_Z.
        variables[code.hx.nnz :] += checks.x_variable_count - code.hx.nnz

    leaders = orbit_leaders(images)[checks.entry_of_variable[variables]]
    labels = leaders + checks.matrix.nnz * checks.copy_of_variable[variables]
    return column_labels(labels[None])


def _follow_entries(checks: CheckTable, generators: Array) -> tuple[Array, dict[int, InputError]]:
    """Return each generator's permutation of the entries, and the errors of those with none."""
    images = np.zeros((len(generators), checks.matrix.nnz), dtype=np.int32)
    errors = {}
    for number, generator in enumerate(generators):
        try:
            images[number] = checks.entry_images(generator)
        except InputError as error:
            errors[number] = error
    return images, errors
