import numpy as np
import pytest

from snfcss import InputError, families, load_code


def permutation(images):
    return np.eye(len(images), dtype=int)[list(images)]


@pytest.mark.parametrize(
    ("name", "n", "k"),
    [
        ("paper", 13, 1),
        ("steane", 7, 1),
        ("toric:2", 8, 2),
        ("toric:5", 50, 2),
        ("gross", 144, 12),
        ("qc136", 136, 38),
        ("pp160", 160, 44),
        ("apm9216", 9216, 4612),
    ],
)
def test_built_in_codes_have_their_published_parameters(name, n, k):
    code = load_code(name)
    assert (code.name, code.n, code.k) == (name, n, k)


def test_the_hypergraph_product_is_the_kronecker_formula():
    h1 = np.array([[1, 1, 0, 1], [0, 1, 1, 0]])
    h2 = np.array([[1, 0], [1, 1], [0, 1]])
    code = families.hypergraph_product(h1, h2)
    hx = np.hstack([np.kron(h1, np.eye(2)), np.kron(np.eye(2), h2.T)])
    hz = np.hstack([np.kron(np.eye(4), h2), np.kron(h1.T, np.eye(3))])
    assert np.array_equal(code.hx.toarray(), hx)
    assert np.array_equal(code.hz.toarray(), hz)


def test_a_bivariate_bicycle_code_is_its_polynomials_in_shifts():
    x = np.kron(permutation([1, 2, 0]), np.eye(2))
    y = np.kron(np.eye(3), permutation([1, 0]))
    a = np.eye(6) + x @ x @ y
    b = x + y
    code = families.bivariate_bicycle(3, 2, "1 + x^2*y + x + x^4", "x^-2 + y")
    assert np.array_equal(code.hx.toarray(), np.hstack([a, b]))
    assert np.array_equal(code.hz.toarray(), np.hstack([b.T, a.T]))


def test_a_quasi_cyclic_code_is_its_circulants():
    code = families.quasi_cyclic(3, [[1, None, 5]], [[None, 0, None]])
    blocks = [permutation([1, 2, 0]), np.zeros((3, 3)), permutation([2, 0, 1])]
    assert np.array_equal(code.hx.toarray(), np.hstack(blocks))


def test_an_affine_permutation_code_follows_kasais_layout():
    f = [permutation(slope * np.arange(7) % 7) for slope in (2, 3, 1)]
    g = [permutation(slope * np.arange(7) % 7) for slope in (5, 6, 4)]
    code = families.affine_permutation(7, 2, [2, 3, 1], [0] * 3, [5, 6, 4], [0] * 3)
    hx = [[f[0], f[1], f[2], g[0], g[1], g[2]], [f[2], f[0], f[1], g[2], g[0], g[1]]]
    hz = [[g[0], g[2], g[1], f[0], f[2], f[1]], [g[1], g[0], g[2], f[1], f[0], f[2]]]
    assert np.array_equal(code.hx.toarray(), np.block(hx))
    assert np.array_equal(code.hz.toarray(), np.block([[b.T for b in row] for row in hz]))


@pytest.mark.parametrize(
    ("build", "arguments", "message"),
    [
        (families.toric, [1], "at least 2"),
        (families.toric, [10**6], "the limit is"),
        (families.bivariate_bicycle, [3, 3, "x + z", "1"], "cannot read the term 'z'"),
        (families.quasi_cyclic, [3, [[0, -1]], [[0, 0]]], "None for a block of zeros"),
        (families.quasi_cyclic, [3, [[0, 1], [0]], [[0, 0]]], "row 1: 1 shift, but row 0 has 2"),
        (families.affine_permutation, [6, 1, [2], [0], [1], [0]], "not a permutation"),
        (families.affine_permutation, [6, 1, [1, 1], [0], [1], [0]], "must have one length"),
        (load_code, ["toric:x"], "as in toric:5"),
        (load_code, ["gros"], r"no such built-in code \(paper, steane, gross"),
    ],
)
def test_bad_parameters_are_refused(build, arguments, message):
    with pytest.raises(InputError, match=message):
        build(*arguments)
