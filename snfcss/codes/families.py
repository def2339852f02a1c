"""Constructions of binary CSS codes. Users reach them as `snfcss.families`.

Most of these codes are grids of square blocks, each a sum of permutation matrices. A construction
lists its permutations, and `_block_matrix` lays them out. Each one checks the size of its result
against the limits before it allocates anything large.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_array, eye_array, hstack, kron

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.algebra.integer_input import MatrixLike
from snfcss.codes.binary import binary_matrix
from snfcss.codes.bivariate_polynomials import parse_monomials
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError


class _Block(NamedTuple):
    """A permutation matrix at a place in a grid. Its row i has a 1 in column `permutation[i]`."""

    row: int
    column: int
    permutation: Array


def hypergraph_product(h1: MatrixLike, h2: MatrixLike | None = None) -> CSSCode:
    """Return the hypergraph product of two classical codes.

    Its matrices are H_X = (H₁⊗I | I⊗H₂ᵀ) and H_Z = (I⊗H₂ | H₁ᵀ⊗I). This is the construction of
    Tillich and Zémor, with rows and columns ordered as in Kasai, arXiv:2510.25583.

    Args:
        h1: The r₁ × n₁ check matrix H₁, of 0s and 1s, dense or sparse.
        h2: The r₂ × n₂ check matrix H₂. By default it is H₁.

    Returns:
        A code with n₁·n₂ + r₁·r₂ qubits, r₁·n₂ X checks and n₁·r₂ Z checks. An X check and a Z
        check share two columns or none.

    Raises:
        InputError: If an argument is not a binary matrix, or the product has no columns.
        LimitError: If the code would be too large.

    Examples:
        >>> import snfcss
        >>> code = snfcss.families.hypergraph_product([[1, 1, 0], [0, 1, 1]])
        >>> code.n, code.k
        (13, 1)
    """
    first = binary_matrix(h1, "h1")
    second = first if h2 is None else binary_matrix(h2, "h2")
    r1, n1 = first.shape
    r2, n2 = second.shape
    x_nonzeros = first.nnz * n2 + r1 * second.nnz
    z_nonzeros = n1 * second.nnz + first.nnz * r2
    _check_size(
        columns=n1 * n2 + r1 * r2,
        rows=max(r1 * n2, n1 * r2),
        nonzeros=max(x_nonzeros, z_nonzeros),
    )
    hx = hstack([kron(first, eye_array(n2), "coo"), kron(eye_array(r1), second.T, "coo")])
    hz = hstack([kron(eye_array(n1), second, "coo"), kron(first.T, eye_array(r2), "coo")])
    return CSSCode(hx, hz)


def toric(size: int) -> CSSCode:
    """Return the toric code on a square lattice.

    It is the hypergraph product of the cyclic repetition code with itself.

    Args:
        size: The side L of the lattice, at least 2.

    Returns:
        The [[2·L², 2, L]] code, with L² checks of each kind, all of weight 4.

    Raises:
        InputError: If the size is not an integer of at least 2.
        LimitError: If the code would be too large.

    Examples:
        >>> import snfcss
        >>> code = snfcss.families.toric(3)
        >>> code.n, code.k
        (18, 2)
    """
    size = checked_integer(size, "the size of a toric code", least=2)
    _check_size(columns=2 * size**2, rows=size**2, nonzeros=4 * size**2)
    identity_plus_shift = [_Block(0, 0, _cyclic_shift(size, shift)) for shift in (0, 1)]
    repetition_checks = _block_matrix(identity_plus_shift, size, height=1, width=1)
    return hypergraph_product(repetition_checks)


def steane() -> CSSCode:
    """Return the Steane code.

    H_X and H_Z are both the check matrix of the Hamming code, whose column j is j + 1 written in
    binary. So each X check shares four columns with its own Z check, which makes this a small
    example of wide overlaps.

    Returns:
        The [[7,1,3]] code.

    Examples:
        >>> import snfcss
        >>> snfcss.families.steane().hx.toarray().tolist()
        [[0, 0, 0, 1, 1, 1, 1], [0, 1, 1, 0, 0, 1, 1], [1, 0, 1, 0, 1, 0, 1]]
    """
    hamming = [
        [0, 0, 0, 1, 1, 1, 1],
        [0, 1, 1, 0, 0, 1, 1],
        [1, 0, 1, 0, 1, 0, 1],
    ]
    return CSSCode(hamming, hamming)


def bivariate_bicycle(x_order: int, y_order: int, a: str, b: str) -> CSSCode:
    """Return the bivariate bicycle code of two polynomials.

    Let S be a cyclic shift, with S[i, i + 1] = 1, and put x = S⊗I and y = I⊗S. Polynomials A and B
    in x and y commute, so H_X = (A | B) and H_Z = (Bᵀ | Aᵀ) are orthogonal (Bravyi et al.,
    arXiv:2308.07915).

    Args:
        x_order: The size of the shift in x, at least 1.
        y_order: The size of the shift in y, at least 1.
        a: The polynomial A, as a sum of terms such as "1 + x^2*y + y^-1". The * is optional, and
            ** may stand for ^. Equal terms cancel, as the coefficients are in GF(2).
        b: The polynomial B, likewise.

    Returns:
        A code with 2·x_order·y_order qubits, and half as many checks of each kind.

    Raises:
        InputError: If an order is not a positive integer, or a term cannot be read.
        LimitError: If the code would be too large.

    Examples:
        >>> import snfcss
        >>> code = snfcss.families.bivariate_bicycle(6, 6, "x^3 + y + y^2", "y^3 + x + x^2")
        >>> code.n, code.k
        (72, 12)
    """
    x_order = checked_integer(x_order, "x_order", least=1)
    y_order = checked_integer(y_order, "y_order", least=1)
    a_terms = parse_monomials(a, "a", x_order, y_order)
    b_terms = parse_monomials(b, "b", x_order, y_order)
    size = x_order * y_order
    _check_size(columns=2 * size, rows=size, nonzeros=size * (len(a_terms) + len(b_terms)))
    x_coordinates, y_coordinates = np.divmod(np.arange(size), y_order)

    def translation(i: int, j: int) -> Array:
        """Return the permutation of x^i·y^j. Its transpose is that of x^−i·y^−j."""
        new_x = (x_coordinates + i) % x_order
        new_y = (y_coordinates + j) % y_order
        return np.asarray(new_x * y_order + new_y)

    x_blocks = [_Block(0, 0, translation(i, j)) for i, j in a_terms]
    x_blocks += [_Block(0, 1, translation(i, j)) for i, j in b_terms]
    z_blocks = [_Block(0, 0, translation(-i, -j)) for i, j in b_terms]
    z_blocks += [_Block(0, 1, translation(-i, -j)) for i, j in a_terms]
    hx = _block_matrix(x_blocks, size, height=1, width=2)
    hz = _block_matrix(z_blocks, size, height=1, width=2)
    return CSSCode(hx, hz)


def quasi_cyclic(
    size: int,
    x_shifts: Sequence[Sequence[int | None]],
    z_shifts: Sequence[Sequence[int | None]],
) -> CSSCode:
    """Return the code whose matrices are grids of circulant permutation matrices.

    The block with the shift s has its 1s at (i, i + s), modulo the size. The two tables of shifts
    must be chosen so that the matrices are orthogonal.

    Args:
        size: The side of each block, at least 1.
        x_shifts: The shifts of H_X, with a list for each row of blocks. None is a block of zeros.
            Negative shifts are refused, as published tables often write −1 for such a block.
        z_shifts: The shifts of H_Z, with rows of the same length.

    Returns:
        A code with `size` qubits for each column of the tables, and `size` checks for each row.

    Raises:
        InputError: If the size is not a positive integer, a shift is neither None nor a
            non-negative integer, the rows differ in length, or the matrices are not orthogonal.
        LimitError: If the code would be too large.

    Examples:
        >>> import snfcss
        >>> code = snfcss.families.quasi_cyclic(3, [[0, 1, None]], [[0, 1, 2]])
        >>> code.hx.toarray()
        array([[1, 0, 0, 0, 1, 0, 0, 0, 0],
               [0, 1, 0, 0, 0, 1, 0, 0, 0],
               [0, 0, 1, 1, 0, 0, 0, 0, 0]])
    """
    size = checked_integer(size, "size", least=1)
    hx = _matrix_of_circulants(size, x_shifts, "x_shifts")
    hz = _matrix_of_circulants(size, z_shifts, "z_shifts")
    return CSSCode(hx, hz)


def affine_permutation(
    size: int,
    block_rows: int,
    a: Sequence[int],
    b: Sequence[int],
    c: Sequence[int],
    d: Sequence[int],
) -> CSSCode:
    """Return Kasai's code from two lists of affine permutations.

    Take h maps f_i(x) = a_i·x + b_i and h maps g_i(x) = c_i·x + d_i, modulo the size. Their
    matrices have F_i[x, f_i(x)] = 1 and G_i[x, g_i(x)] = 1. For each row r of blocks and each
    j < h, with subscripts modulo h, the blocks are

        H_X[r, j] = F_(j−r),     H_X[r, h + j] = G_(j−r),
        H_Z[r, j] = G_(r−j)ᵀ,    H_Z[r, h + j] = F_(r−j)ᵀ.

    The matrices are orthogonal if each f commutes with each g, though that is not necessary. So if
    every a and c is 1, any b and d are valid. The built-in codes `apm9216` (arXiv:2601.08824) and
    `apm39000` (arXiv:2506.15636) are of this family.

    Args:
        size: The side of each block, at least 1.
        block_rows: The number of rows of blocks in each matrix, which is its column weight.
        a: The slopes of the f_i, each coprime to the size.
        b: The offsets of the f_i.
        c: The slopes of the g_i, each coprime to the size.
        d: The offsets of the g_i.

    Returns:
        A code with 2·h·size qubits, and block_rows·size checks of each kind, all of weight 2·h.

    Raises:
        InputError: If `size` or `block_rows` is not a positive integer, the four lists are not of
            integers and of one length h ≥ 1, a slope shares a factor with the size, or the
            matrices are not orthogonal.
        LimitError: If the code would be too large.

    Examples:
        >>> import snfcss
        >>> ones = [1, 1, 1]
        >>> code = snfcss.families.affine_permutation(7, 2, ones, [1, 2, 4], ones, [3, 6, 5])
        >>> code.n, code.hx.shape
        (42, (14, 42))
    """
    size = checked_integer(size, "size", least=1)
    block_rows = checked_integer(block_rows, "block_rows", least=1)
    coefficients = _checked_coefficient_lists(a=a, b=b, c=c, d=d)
    map_count = len(coefficients["a"])
    width = 2 * map_count
    _check_size(columns=width * size, rows=block_rows * size, nonzeros=width * block_rows * size)

    f_maps = _affine_maps(size, coefficients, slope_name="a", offset_name="b")
    g_maps = _affine_maps(size, coefficients, slope_name="c", offset_name="d")
    # The transpose of a permutation matrix is that of the inverse permutation.
    f_inverses = [np.argsort(permutation) for permutation in f_maps]
    g_inverses = [np.argsort(permutation) for permutation in g_maps]

    x_blocks = []
    z_blocks = []
    for row in range(block_rows):
        x_subscripts = [(j - row) % map_count for j in range(map_count)]
        z_subscripts = [(row - j) % map_count for j in range(map_count)]
        x_row = [f_maps[i] for i in x_subscripts] + [g_maps[i] for i in x_subscripts]
        z_row = [g_inverses[i] for i in z_subscripts] + [f_inverses[i] for i in z_subscripts]
        x_blocks += [_Block(row, column, x_row[column]) for column in range(width)]
        z_blocks += [_Block(row, column, z_row[column]) for column in range(width)]
    hx = _block_matrix(x_blocks, size, height=block_rows, width=width)
    hz = _block_matrix(z_blocks, size, height=block_rows, width=width)
    return CSSCode(hx, hz)


def _check_size(*, columns: int, rows: int, nonzeros: int) -> None:
    """Refuse a code whose larger matrix would be past a limit."""
    limits.COLUMNS.check(columns, "this code")
    limits.ROWS.check(rows, "a matrix of this code")
    limits.NONZEROS.check(nonzeros, "a matrix of this code")


def _block_matrix(blocks: Sequence[_Block], size: int, *, height: int, width: int) -> MatrixLike:
    """Return the sum of these blocks of side `size`, in a grid of `height` × `width` blocks."""
    empty = np.zeros(0, dtype=np.int64)  # There may be no blocks, and NumPy cannot join nothing.
    rows = np.concatenate([empty, *(block.row * size + np.arange(size) for block in blocks)])
    columns = np.concatenate(
        [empty, *(block.column * size + block.permutation for block in blocks)]
    )
    ones = np.ones(rows.size, dtype=np.int8)
    return coo_array((ones, (rows, columns)), shape=(height * size, width * size))


def _cyclic_shift(size: int, shift: int) -> Array:
    """Return the permutation i ↦ i + shift, modulo the size."""
    return (np.arange(size) + shift) % size


def _matrix_of_circulants(size: int, shifts: object, name: str) -> MatrixLike:
    """Check a caller's table of shifts, which errors call `name`, and build its matrix."""
    rows = _checked_list(shifts, name)
    table = [_checked_list(row, f"{name}[{i}]") for i, row in enumerate(rows)]
    height = len(table)
    width = len(table[0]) if table else 0
    shift_at = {}
    for i, row in enumerate(table):
        if len(row) != width:
            found = count_with_noun(len(row), "shift")
            raise InputError(f"{name}, row {i}: {found}, but row 0 has {width}")
        for j, shift in enumerate(row):
            if shift is not None:
                place = f"{name}[{i}][{j}] (None for a block of zeros)"
                shift_at[i, j] = checked_integer(shift, place, least=0) % size
    _check_size(columns=width * size, rows=height * size, nonzeros=len(shift_at) * size)
    blocks = [_Block(i, j, _cyclic_shift(size, shift)) for (i, j), shift in shift_at.items()]
    return _block_matrix(blocks, size, height=height, width=width)


def _checked_coefficient_lists(**arguments: object) -> dict[str, list[Any]]:
    """Return the slopes and offsets as lists by name, if they have one length that is not 0."""
    lists = {name: _checked_list(values, name) for name, values in arguments.items()}
    lengths = [len(values) for values in lists.values()]
    if len(set(lengths)) > 1 or 0 in lengths:
        found = ", ".join(map(str, lengths))
        raise InputError(f"a, b, c and d must have one length, at least 1, but have {found}")
    return lists


def _affine_maps(
    size: int, coefficients: dict[str, list[Any]], *, slope_name: str, offset_name: str
) -> list[Array]:
    """Return the permutation x ↦ slope·x + offset for each entry of the two named lists."""
    permutations = []
    for i in range(len(coefficients[slope_name])):
        slope = checked_integer(coefficients[slope_name][i], f"{slope_name}[{i}]")
        offset = checked_integer(coefficients[offset_name][i], f"{offset_name}[{i}]")
        if math.gcd(slope, size) != 1:
            raise InputError(
                f"{slope_name}[{i}] = {quote_for_message(slope)} shares a factor with "
                f"the size {size}, so its map is not a permutation"
            )
        # A caller's integers may have any size, so they are reduced before NumPy sees them.
        slope %= size
        offset %= size
        permutations.append((slope * np.arange(size) + offset) % size)
    return permutations


def _checked_list(values: Any, name: str) -> list[Any]:
    """Return the items of any iterable but text."""
    if not np.iterable(values) or isinstance(values, str):
        raise InputError(f"{name} must be a list, not {quote_for_message(values)}")
    return list(values)
