"""The strategy `torsion_codes`.

A two-dimensional cell complex gives a CSS code: its vertices are the X checks, its edges the
columns, and its faces the Z checks. The torsion of the code's congruences is then that of the
complex's first homology group H₁ (see docs/theory.md). A disc whose rim is wrapped d times round a
circle has H₁ = Z/d, and joining several such discs at a vertex gives the direct sum.
"""

import numpy as np
from hypothesis import strategies as st

from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array
from snfcss.codes.css import CSSCode
from snfcss.testing._arguments import as_strategy

_DEFAULT_ORDERS = st.integers(2, 17)
# The matrices are built densely, and each unit of an order adds two faces and two edges.
_MAX_ORDER = 1000
_MAX_FACTORS = 3
_COMMON_VERTEX = 0


def torsion_codes(
    orders: int | st.SearchStrategy[int] | None = None,
) -> st.SearchStrategy[CSSCode]:
    """Generate codes whose congruences have torsion: one to three factors Z/d.

    Over GF(2^m), a factor Z/d in the Smith form of the congruences' matrix A multiplies the number
    of classes by gcd(d, 2^m − 1), and these codes have no other classes. All their overlaps have
    two columns. Each factor takes 2d + 2 columns, and the columns are shuffled. Failures shrink
    towards one factor, a small d and no shuffling.

    Args:
        orders: The order d of every factor, or a strategy from which each is drawn. An order is
            from 2 to 1000. By default they are drawn from 2 to 17.

    Returns:
        A strategy for binary codes, which `extensions` takes as its `codes`.

    Raises:
        InputError: If an order is not an integer in its range. One from a strategy is checked
            when it is drawn.

    Examples:
        >>> import snfcss
        >>> from hypothesis import find
        >>> from snfcss.testing import torsion_codes
        >>> smallest = find(torsion_codes(5), lambda code: True)
        >>> snfcss.SolutionSpace(smallest).smith().torsion
        (5,)
        >>> [snfcss.SolutionSpace(smallest, m).classes.size for m in (2, 3, 4)]
        [1, 1, 5]
    """
    checked_orders = as_strategy(_DEFAULT_ORDERS if orders is None else orders, _checked_order)
    order_lists = st.lists(checked_orders, min_size=1, max_size=_MAX_FACTORS)
    return order_lists.flatmap(_shuffled_codes)


def _checked_order(order: int) -> int:
    return checked_integer(order, "an order", least=2, most=_MAX_ORDER)


@st.composite
def _shuffled_codes(draw: st.DrawFn, orders: list[int]) -> CSSCode:
    hx, hz = _wrapped_discs(orders)
    # A seed would be cheaper to draw, but the orders would then often stop short as they shrink.
    columns = draw(st.permutations(range(hx.shape[1])))
    return CSSCode(hx[:, columns], hz[:, columns])


def _wrapped_discs(orders: list[int]) -> tuple[Array, Array]:
    """Return H_X and H_Z for a complex with H₁ = ⊕ Z/d.

    Each disc is a fan of 2d triangles about a centre. Its rim runs d times round a circle of two
    edges and two vertices, of which one is common to all the circles.
    """
    vertex_count = 1 + 2 * len(orders)
    face_count = 2 * sum(orders)
    edge_count = 2 * len(orders) + face_count
    hx = np.zeros((vertex_count, edge_count), dtype=int)
    hz = np.zeros((face_count, edge_count), dtype=int)

    first_edge = 0
    first_face = 0
    for disc, order in enumerate(orders):
        circle_vertices = np.array([_COMMON_VERTEX, 1 + 2 * disc])
        centre = 2 + 2 * disc
        triangles = np.arange(2 * order)
        circle_edges = first_edge + np.arange(2)
        spokes = first_edge + circle_edges.size + triangles
        faces = first_face + triangles

        hx[np.ix_(circle_vertices, circle_edges)] = 1
        hx[centre, spokes] = 1
        hx[circle_vertices[triangles % 2], spokes] = 1
        hz[faces, spokes] = 1
        hz[faces, np.roll(spokes, 1)] = 1
        hz[faces, circle_edges[triangles % 2]] = 1

        first_edge += circle_edges.size + spokes.size
        first_face += faces.size
    return hx, hz
