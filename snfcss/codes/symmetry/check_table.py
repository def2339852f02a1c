"""A code's distinct checks, and where a permutation of the columns takes them."""

from itertools import pairwise

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.algebra.arrays import concatenated_ranges, indptr_from_lengths
from snfcss.algebra.sparse import row_of_entries
from snfcss.codes.binary import matrix_from_pattern
from snfcss.errors import InputError


class CheckTable:
    """The checks of H_X and then those of H_Z, without repeats and without empty ones.

    An *entry* is a nonzero of the table. A *variable* is one of the given matrices, so the copies
    of a repeated check have variables of their own, but share their entries.

    Attributes:
        matrix: The distinct checks, as one binary matrix.
        is_z_check: For each of them, whether it comes from H_Z.
        multiplicities: For each of them, how many copies of it were given.
        x_variable_count: The number of variables in H_X.
        entry_of_variable: For each variable, its entry.
        copy_of_variable: For each variable, how many copies of its check come before that one.
    """

    def __init__(self, hx: Sparse, hz: Sparse) -> None:
        self._x_row_count = hx.shape[0]
        self.x_variable_count = hx.nnz
        row_weights = np.concatenate([np.diff(hx.indptr), np.diff(hz.indptr)])
        row_starts = indptr_from_lengths(row_weights)
        columns = np.concatenate([hx.indices, hz.indices])
        is_z_row = np.arange(row_weights.size) >= self._x_row_count

        self._check_by_key: dict[tuple[bool, bytes], int] = {}
        rows_of_checks: list[list[int]] = []
        check_of_row = np.zeros(row_weights.size, dtype=np.int64)
        copy_of_row = np.zeros(row_weights.size, dtype=np.int64)
        for row, key in enumerate(_keys(is_z_row, row_starts, columns)):
            if row_weights[row] == 0:
                continue
            check = self._check_by_key.setdefault(key, len(rows_of_checks))
            if check == len(rows_of_checks):
                rows_of_checks.append([])
            check_of_row[row] = check
            copy_of_row[row] = len(rows_of_checks[check])
            rows_of_checks[check].append(row)

        self._first_rows = np.array([rows[0] for rows in rows_of_checks], dtype=np.int64)
        weights = row_weights[self._first_rows]
        first_variables = concatenated_ranges(row_starts[self._first_rows], weights)
        starts = indptr_from_lengths(weights)
        self.matrix = matrix_from_pattern(starts, columns[first_variables], hx.shape[1])
        self.is_z_check = is_z_row[self._first_rows]
        self.multiplicities = np.array([len(rows) for rows in rows_of_checks], dtype=np.int64)
        self.entry_of_variable = concatenated_ranges(starts[check_of_row], row_weights)
        self.copy_of_variable = copy_of_row.repeat(row_weights)

    @property
    def has_repeats(self) -> bool:
        """Whether some check was given more than once."""
        return bool((self.multiplicities > 1).any())

    def sides(self) -> tuple[Sparse, Sparse]:
        """Return the distinct X checks and the distinct Z checks."""
        x_check_count = int(np.count_nonzero(~self.is_z_check))
        return self.matrix[:x_check_count], self.matrix[x_check_count:]

    def entry_images(self, permutation: Array, *, swaps_sides: bool = False) -> Array:
        """Return the entry to which a permutation of the columns takes each entry.

        Raises:
            InputError: If it takes some check to no check of its own type or, with `swaps_sides`,
                to none of the other type.
        """
        starts = self.matrix.indptr
        moved_columns = permutation[self.matrix.indices]
        rows = row_of_entries(self.matrix).astype(np.int64)
        ascending = np.argsort(rows * permutation.size + moved_columns)
        moved_columns = moved_columns[ascending]

        keys = _keys(self.is_z_check ^ swaps_sides, starts, moved_columns)
        targets = [self._check_by_key.get(key) for key in keys]
        if None in targets:
            broken = targets.index(None)
            raise self._broken_check_error(broken, moved_columns[rows == broken], swaps_sides)
        images = np.empty(self.matrix.nnz, dtype=np.int32)
        target_starts = starts[np.array(targets, dtype=np.int64)]
        images[ascending] = concatenated_ranges(target_starts, np.diff(starts))
        return images

    def _broken_check_error(self, check: int, image: Array, swaps_sides: bool) -> InputError:
        is_z_check = bool(self.is_z_check[check])
        row = self._first_rows[check] - is_z_check * self._x_row_count
        return InputError(
            f"it takes {'XZ'[is_z_check]} check {row} to the columns "
            f"{quote_for_message(image.tolist())}, which are no "
            f"{'XZ'[is_z_check ^ swaps_sides]} check"
        )


def _keys(is_z_row: Array, starts: Array, columns: Array) -> list[tuple[bool, bytes]]:
    """Return a key for each row, which is equal for equal checks of one type."""
    columns = columns.astype(np.int32, copy=False)
    data = columns.tobytes()
    offsets = (columns.itemsize * starts.astype(np.int64)).tolist()
    supports = [data[start:stop] for start, stop in pairwise(offsets)]
    return list(zip(is_z_row.tolist(), supports, strict=True))
