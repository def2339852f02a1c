"""Codes that only the sparse and the modular routes can reach, and those that nothing can."""

import numpy as np
import pytest
from flint import nmod_mat

from snfcss import LimitError, SolutionSpace, extend, families, load_code
from snfcss._util import limits


def circulants(size, block_rows, halves):
    b, d = np.random.default_rng(0).choice(size, (2, halves), replace=False).tolist()
    return families.affine_permutation(size, block_rows, [1] * halves, b, [1] * halves, d)


def nullity(matrix, prime):
    reduced, entries = nmod_mat(*matrix.shape, prime), matrix.tocoo()
    for i, j, entry in zip(*(v.tolist() for v in (*entries.coords, entries.data)), strict=True):
        reduced[i, j] = entry
    return matrix.shape[1] - reduced.rank()


@pytest.mark.parametrize("shape", [(60, 2, 4), (24, 3, 6)])
def test_each_prime_divides_as_many_orders_as_flints_nullity_says(shape):
    space = SolutionSpace(circulants(*shape), m=12, pairing="adjacent")
    for prime in (3, 5, 7, 13):
        assert sum(order % prime == 0 for order in space.orders) == nullity(space.matrix, prime)


def test_a_large_torus_has_two_free_classes_and_keeps_k_only_in_the_separable_one():
    space = SolutionSpace(families.toric(150), m=8)
    assert (space.classes.orders, space.smith().torsion) == ((255, 255), ())
    assert (space.code.k, space.classes[0].k, space.classes[1].k) == (2, 2, 0)
    assert space.classes.representative(space.sample(seed=0)) in space.classes


def test_every_batch_of_many_samples_is_new_and_in_the_space():
    space = SolutionSpace(load_code("gross"), m=8)
    samples = space.sample_exponents(500, seed=0)
    assert len(np.unique(samples, axis=0)) == 500
    assert not (space.matrix @ samples.T % 255).any()


@pytest.mark.parametrize(
    ("limit", "cause"),
    [("FILLED_AREA", "fills in"), ("DENSE_ENTRIES", "dense core"), ("NONZEROS", "next step")],
)
def test_a_core_past_a_limit_is_refused_with_the_way_out(monkeypatch, limit, cause):
    code = load_code("apm9216")
    monkeypatch.setattr(limits, limit, limits.Limit(200_000, "entries"))
    with pytest.raises(LimitError, match=f"{cause}.* Only the method separable"):
        extend(code, seed=0)
    assert extend(code, seed=0, method="separable").is_separable
