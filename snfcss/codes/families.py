"""Constructions of binary CSS codes."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.sparse import coo_array, eye_array, hstack, kron

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.codes.binary import binary_matrix
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError

_Block = tuple[int, int, Array]
"""A block row, a block column, and the permutation that gives each row's column in the block."""


def hypergraph_product(h1: Any, h2: Any = None) -> CSSCode:
    """Return H_X = (H₁⊗I | I⊗H₂ᵀ) and H_Z = (I⊗H₂ | H₁ᵀ⊗I). H₂ is H₁ unless given.

    This is the construction of Tillich and Zémor, ordered as in arXiv:2510.25583.

    >>> code = hypergraph_product([[1, 1, 0], [0, 1, 1]])
    >>> code.n, code.k
    (13, 1)
    """
    first = binary_matrix(h1, "h1")
    second = first if h2 is None else binary_matrix(h2, "h2")
    (r1, n1), (r2, n2) = first.shape, second.shape
    _check_size(
        columns=n1 * n2 + r1 * r2,
        rows=max(r1 * n2, n1 * r2),
        nonzeros=max(first.nnz * n2 + r1 * second.nnz, n1 * second.nnz + first.nnz * r2),
    )
    hx = hstack([kron(first, eye_array(n2), "coo"), kron(eye_array(r1), second.T, "coo")])
    hz = hstack([kron(eye_array(n1), second, "coo"), kron(first.T, eye_array(r2), "coo")])
    return CSSCode(hx, hz)


def toric(size: int) -> CSSCode:
    """Return the [[2·size², 2, size]] toric code: the hypergraph product of two cycles.

    >>> toric(3).n, toric(3).k
    (18, 2)
    """
    size = checked_integer(size, "the size of a toric code", least=2)
    _check_size(columns=2 * size**2, rows=size**2, nonzeros=4 * size**2)
    cycle = [(0, 0, (np.arange(size) + step) % size) for step in (0, 1)]
    return hypergraph_product(_assemble(cycle, size, 1, 1))


def steane() -> CSSCode:
    """Return the [[7,1,3]] code. In both matrices, column j is j + 1 written in binary.

    >>> steane().hx.toarray().tolist()
    [[0, 0, 0, 1, 1, 1, 1], [0, 1, 1, 0, 0, 1, 1], [1, 0, 1, 0, 1, 0, 1]]
    """
    hamming = [[column >> bit & 1 for column in range(1, 8)] for bit in (2, 1, 0)]
    return CSSCode(hamming, hamming)


def bivariate_bicycle(x_order: int, y_order: int, a: str, b: str) -> CSSCode:
    """Return H_X = (A | B) and H_Z = (Bᵀ | Aᵀ), for polynomials in x = S⊗I and y = I⊗S.

    S is the cyclic shift, with S[i, i + 1] = 1 (Bravyi et al., arXiv:2308.07915).

    >>> code = bivariate_bicycle(6, 6, "x^3 + y + y^2", "y^3 + x + x^2")
    >>> code.n, code.k
    (72, 12)
    """
    x_order, y_order = (
        checked_integer(x_order, "x_order", least=1),
        checked_integer(y_order, "y_order", least=1),
    )
    size = x_order * y_order
    terms = [_monomials(text, name, x_order, y_order) for text, name in ((a, "a"), (b, "b"))]
    _check_size(columns=2 * size, rows=size, nonzeros=size * sum(map(len, terms)))
    x, y = np.divmod(np.arange(size), y_order)

    def shift(i: int, j: int) -> Array:
        return np.asarray((x + i) % x_order * y_order + (y + j) % y_order)

    hx = [(0, side, shift(i, j)) for side in (0, 1) for i, j in terms[side]]
    hz = [(0, 1 - side, shift(-i, -j)) for side in (0, 1) for i, j in terms[side]]
    return CSSCode(_assemble(hx, size, 1, 2), _assemble(hz, size, 1, 2))


def quasi_cyclic(
    size: int,
    x_shifts: Sequence[Sequence[int | None]],
    z_shifts: Sequence[Sequence[int | None]],
) -> CSSCode:
    """Return the code whose blocks are circulant permutations: shift s has 1s at (i, i + s).

    `None` is a block of zeros. Negative shifts are refused, as tables often write −1 for that.

    >>> quasi_cyclic(5, [[0, 1]], [[0, 1]]).n
    10
    """
    size = checked_integer(size, "size", least=1)
    return CSSCode(_circulants(size, x_shifts, "x_shifts"), _circulants(size, z_shifts, "z_shifts"))


def affine_permutation(
    size: int,
    block_rows: int,
    a: Sequence[int],
    b: Sequence[int],
    c: Sequence[int],
    d: Sequence[int],
) -> CSSCode:
    """Return Kasai's code from the maps f_i(x) = a_i·x + b_i and g_i(x) = c_i·x + d_i mod size.

    With h maps of each kind, F_i[x, f_i(x)] = 1 and G_i[x, g_i(x)] = 1. For block row r and
    l < h, with subscripts modulo h: H_X[r, l] = F_(l−r), H_X[r, h+l] = G_(l−r),
    H_Z[r, l] = G_(r−l)ᵀ and H_Z[r, h+l] = F_(r−l)ᵀ. If every a and c is 1, any shifts are valid.

    >>> affine_permutation(7, 2, [1, 1, 1], [1, 2, 4], [1, 1, 1], [3, 6, 5]).n
    42
    """
    size = checked_integer(size, "size", least=1)
    block_rows = checked_integer(block_rows, "block_rows", least=1)
    lists = {name: _listed(given, name) for name, given in zip("abcd", (a, b, c, d), strict=True)}
    h = len(lists["a"])
    if {len(values) for values in lists.values()} != {h} or not h:
        lengths = ", ".join(str(len(values)) for values in lists.values())
        raise InputError(f"a, b, c and d must have one length, at least 1, but have {lengths}")
    _check_size(columns=2 * h * size, rows=block_rows * size, nonzeros=2 * h * block_rows * size)

    def affine(slopes: str, offsets: str, i: int) -> Array:
        slope, offset = (
            checked_integer(lists[name][i], f"{name}[{i}]") for name in (slopes, offsets)
        )
        if math.gcd(slope, size) != 1:
            raise InputError(
                f"{slopes}[{i}] = {quote_for_message(slope)} shares a factor with the size {size}, "
                "so its map is not a permutation"
            )
        return (slope % size * np.arange(size) + offset % size) % size

    maps = [[affine(*names, i) for i in range(h)] for names in (("a", "b"), ("c", "d"))]
    inverses = [[np.argsort(permutation) for permutation in kind] for kind in maps]
    places = [(r, half, j) for r in range(block_rows) for half in (0, 1) for j in range(h)]
    hx = [(r, half * h + j, maps[half][(j - r) % h]) for r, half, j in places]
    hz = [(r, half * h + j, inverses[1 - half][(r - j) % h]) for r, half, j in places]
    return CSSCode(_assemble(hx, size, block_rows, 2 * h), _assemble(hz, size, block_rows, 2 * h))


def _check_size(*, columns: int, rows: int, nonzeros: int) -> None:
    limits.COLUMNS.check(columns, "this code")
    limits.ROWS.check(rows, "a matrix of this code")
    limits.NONZEROS.check(nonzeros, "a matrix of this code")


def _assemble(blocks: Sequence[_Block], size: int, height: int, width: int) -> Any:
    none = [np.zeros(0, dtype=np.int64)]
    rows = np.concatenate(none + [row * size + np.arange(size) for row, _, _ in blocks])
    columns = np.concatenate(none + [column * size + image for _, column, image in blocks])
    ones = np.ones(rows.size, dtype=np.int8)
    return coo_array((ones, (rows, columns)), shape=(height * size, width * size))


def _circulants(size: int, shifts: Any, name: str) -> Any:
    table = [_listed(row, f"{name}[{r}]") for r, row in enumerate(_listed(shifts, name))]
    width = len(table[0]) if table else 0
    given = []
    for r, row in enumerate(table):
        if len(row) != width:
            found = count_with_noun(len(row), "shift")
            raise InputError(f"{name}, row {r}: {found}, but row 0 has {width}")
        for j, shift in enumerate(row):
            if shift is not None:
                place = f"{name}[{r}][{j}] (None for a block of zeros)"
                given.append((r, j, checked_integer(shift, place, least=0) % size))
    _check_size(columns=width * size, rows=len(table) * size, nonzeros=len(given) * size)
    blocks = [(r, j, (np.arange(size) + shift) % size) for r, j, shift in given]
    return _assemble(blocks, size, len(table), width)


def _listed(values: Any, name: str) -> list[Any]:
    if not np.iterable(values) or isinstance(values, str):
        raise InputError(f"{name} must be a list, not {quote_for_message(values)}")
    return list(values)


def _monomials(text: str, name: str, x_order: int, y_order: int) -> list[tuple[int, int]]:
    """Return the powers of x and y in each term. Equal terms cancel, as the field is GF(2)."""
    power = r"(?:\^(-?[0-9]{1,18}))?"
    counts: Counter[tuple[int, int]] = Counter()
    for term in "".join(str(text).split()).replace("**", "^").split("+"):
        if not re.fullmatch(rf"1|[xy]{power}(\*?[xy]{power})*", term):
            raise InputError(
                f"{name}: cannot read the term {quote_for_message(term)}; write a polynomial like '1 + x^2*y'"
            )
        i, j = (sum(int(p or 1) for p in re.findall(letter + power, term)) for letter in "xy")
        counts[i % x_order, j % y_order] += 1
    return [monomial for monomial, count in counts.items() if count % 2]
