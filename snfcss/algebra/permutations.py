"""Groups of permutations that are given by generators: orbits, stabilisers and random elements.

A permutation is an array that takes the point i to `permutation[i]`, so `second[first]` is one
after the other. Several permutations are the rows of one array.
"""

import math
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra import graphs
from snfcss.algebra.automorphisms import Group
from snfcss.algebra.integers import divide_rounding_up

Action: TypeAlias = Callable[[Array], Sequence[Hashable]]
"""For each of some permutations, the image under it of one fixed object."""

_MOST_ENTRIES_TO_LIST_A_GROUP = 4_000_000
_FACTORS_FOR_EACH_GENERATOR = 12


def orbit_leaders(generators: Array) -> Array:
    """Return, for each point, the smallest point of its orbit.

    >>> orbit_leaders(np.array([[2, 1, 0, 4, 3]])).tolist()
    [0, 1, 0, 3, 3]
    """
    generator_count, point_count = generators.shape
    if generator_count == 0:
        return np.arange(point_count, dtype=np.int32)
    indptr = generator_count * np.arange(point_count + 1)
    return graphs.components(graphs.adjacency_matrix(indptr, generators.T.ravel()))


def orbit_count(generators: Array) -> int:
    """Return the number of orbits of the points."""
    leaders = orbit_leaders(generators)
    return int(np.count_nonzero(leaders == np.arange(leaders.size)))


class Stabiliser(NamedTuple):
    """The elements of a group that leave one object fixed.

    Attributes:
        group: Those elements or, if the object's orbit was too long to walk, a subgroup of them.
        cosets: Permutations such that each element of the whole group is one of them, followed by
            one of `group`. The first is the identity. It is None if the orbit was too long.
    """

    group: Group
    cosets: Array | None


def stabiliser(group: Group, action: Action, most_products: int) -> Stabiliser:
    """Return the stabiliser of an object, if `most_products` products can walk its orbit.

    >>> rotations = Group(np.array([[1, 2, 3, 0]]), order=4, is_whole=True)
    >>> found = stabiliser(rotations, lambda rows: (rows[:, 0] % 2).tolist(), 100)
    >>> found.group.generators.tolist(), found.cosets.tolist()
    ([[2, 3, 0, 1]], [[0, 1, 2, 3], [3, 0, 1, 2]])
    """
    inverses, generators, is_orbit_whole = _walk_orbit(group.generators, action, most_products)
    if len(generators) > 2 * len(group.generators):
        generators = _without_redundant(generators)
    # No orbit of points is larger than the group.
    order = int(np.bincount(orbit_leaders(generators)).max())
    if not is_orbit_whole:
        return Stabiliser(Group(generators, order, is_whole=False), cosets=None)
    order = max(order, divide_rounding_up(group.order, len(inverses)))
    return Stabiliser(Group(generators, order, group.is_whole), np.array([*inverses.values()]))


def random_element(generators: Array, rng: np.random.Generator) -> Array:
    """Return a random power of a long random product. It is not uniform, and may be the identity.

    The exponent divides the product's order, so that elements of small order are common too.
    """
    generator_count, point_count = generators.shape
    element = np.arange(point_count, dtype=generators.dtype)
    for _ in range(_FACTORS_FOR_EACH_GENERATOR):
        for generator in generators[rng.random(generator_count) < 0.5]:
            element = generator[element]
    cycle_lengths = np.unique(np.bincount(orbit_leaders(element[None])))
    order = math.lcm(*cycle_lengths[cycle_lengths > 0].tolist())
    exponents = [d for d in range(1, min(order, point_count)) if order % d == 0]
    return _power(element, int(rng.choice(exponents or [1])))


def _power(permutation: Array, exponent: int) -> Array:
    result = np.arange(permutation.size, dtype=permutation.dtype)
    for bit in f"{exponent:b}":
        result = result[result]
        if bit == "1":
            result = permutation[result]
    return result


def _walk_orbit(
    generators: Array, action: Action, most_products: int
) -> tuple[dict[Hashable, Array], Array, bool]:
    """Return an object's images, elements that fix it, and whether the walk came to its end.

    Each image comes with an element that takes it back to the object.

    If two products give one image, the first undone after the second fixes the object. By
    Schreier's lemma, the elements that a whole walk finds in this way generate the stabiliser.
    """
    point_count = generators.shape[1]
    identity = np.arange(point_count, dtype=generators.dtype)
    [start] = action(identity[None])
    inverse_by_image = {start: identity}
    fixing: dict[bytes, Array] = {}
    frontier = [identity]
    while frontier and len(generators) * len(frontier) <= most_products:
        products = generators[:, frontier].reshape(-1, point_count)
        most_products -= len(products)
        frontier = []
        for product, image in zip(products, action(products), strict=True):
            if image in inverse_by_image:
                element = inverse_by_image[image][product]
                fixing[element.tobytes()] = element
            else:
                inverse_by_image[image] = _inverse(product)
                frontier.append(product)
    fixing.pop(identity.tobytes(), None)
    elements = np.array(list(fixing.values()), dtype=generators.dtype).reshape(-1, point_count)
    return inverse_by_image, elements, not frontier


def _inverse(permutation: Array) -> Array:
    inverse = np.empty_like(permutation)
    inverse[permutation] = np.arange(permutation.size)
    return inverse


def _without_redundant(elements: Array) -> Array:
    """Drop the elements that earlier ones generate, as far as their group can be listed."""
    most_products = _MOST_ENTRIES_TO_LIST_A_GROUP // elements.shape[1]
    kept: list[int] = []
    generated: dict[Hashable, Array] = {}
    can_list = True
    for number, element in enumerate(elements):
        if element.tobytes() not in generated:
            kept.append(number)
            if can_list:
                generated, _, can_list = _walk_orbit(elements[kept], _as_bytes, most_products)
    return elements[kept]


def _as_bytes(permutations: Array) -> list[bytes]:
    return [permutation.tobytes() for permutation in permutations]
