"""The decoder against brute force on the binary image, and against ldpc."""

import pickle
import subprocess
import sys
from fractions import Fraction

import ldpc
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array, csr_matrix

import snfcss
from snfcss import CSSCode, Decoder, Extension, Field, InputError, LimitError, load_code
from snfcss._util import limits
from snfcss.codes.binary_image import binary_image_of_matrix
from snfcss.decoding.graph import X_PART, Z_PART, joint_graph, pack_bits, pattern_elements
from snfcss.decoding.post_processing import solve_on_least_reliable
from snfcss.decoding.propagation import BeliefPropagation
from snfcss.field.compiled_arithmetic import compiled_field
from snfcss.testing import extensions

STEANE = load_code("steane")
PAULIS = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])  # The x and z of I, X, Y and Z.


def random_error(rng, qubits, p):
    """Return the X part and the Z part of a depolarizing error."""
    return PAULIS[rng.choice(4, qubits, p=[1 - p, p / 3, p / 3, p / 3])].T


def outcomes(image, x, z):
    return image.hx @ z % 2, image.hz @ x % 2


def all_words(length):
    return (np.arange(2**length)[:, None] >> np.arange(length)) & 1


def brute_force_marginals(hx, hz, x_checks, z_checks, p):
    """Sum over every pair of an X part and a Z part that have the syndrome."""
    words = all_words(hx.shape[1])
    x_parts = words[(words @ hz.T % 2 == z_checks).all(axis=1)]
    z_parts = words[(words @ hx.T % 2 == x_checks).all(axis=1)]
    # The weight of a pair is the size of the union of their supports.
    error_weights = x_parts.sum(axis=1)[:, None] + z_parts.sum(axis=1) - x_parts @ z_parts.T
    odds = (p / 3 / (1 - p)) ** error_weights
    sums = [((x_parts == x) * (odds @ (z_parts == z))).sum(axis=0) for x, z in PAULIS]
    return np.array(sums).T / odds.sum()


def random_extension(hx, hz, m, polynomial=None):
    """Return an extension with random exponents, for X and Z checks that share no column."""
    code = CSSCode(hx, hz)
    exponents = np.random.default_rng(m).integers(2**m - 1, size=code.hx.nnz + code.hz.nnz)
    return Extension(code, Field(m, polynomial), exponents)


CHAIN = [[1, 1, 1, 0, 0], [0, 0, 1, 1, 0]]
STAR = np.hstack([np.ones((7, 1), dtype=int), np.eye(7, dtype=int)])
TREES = {
    "chain of X checks": random_extension(CHAIN, [], 2),
    "chain of Z checks": random_extension([], CHAIN, 2),
    "both kinds, and an empty check": random_extension(
        [[1, 1, 0, 0]], [[0, 0, 1, 1], [0, 0, 0, 0]], 3, 13
    ),
    "a check on one column": random_extension([], [[1, 0], [1, 1]], 5),
    "a heavy column": random_extension(STAR, [], 1),
}


@pytest.mark.parametrize("p", [0.05, 0.3, 0.74])
@pytest.mark.parametrize("name", TREES)
def test_without_cycles_the_marginals_are_those_of_brute_force(name, p):
    image = TREES[name].binary_image()
    decoder = Decoder(TREES[name], p, max_iterations=5)
    rng = np.random.default_rng(0)
    for _ in range(3):
        syndrome = outcomes(image, *random_error(rng, image.n, max(p, 0.15)))
        expected = brute_force_marginals(image.hx.toarray(), image.hz.toarray(), *syndrome, p)
        found = decoder.marginals(*syndrome)
        np.testing.assert_allclose(found, expected, atol=2e-4 if p < 0.1 else 1e-5)


@pytest.mark.parametrize("m", [1, 2, 3])
def test_the_prior_carries_what_the_x_checks_say_to_the_z_checks(m):
    # Checks of a CSS code share two columns or none, which is a cycle or no coupling at all.
    # Propagation does not need orthogonality, so these share one.
    hx = csr_array([[1, 1, 0]])
    hz = csr_array([[0, 1, 1]])
    field = Field(m)
    exponents = np.array([1, 2, 5, 3]) % (2**m - 1)
    powers_of_alpha = {1: [1], 2: [1, 2, 3], 3: [1, 2, 4, 3, 6, 7, 5]}[m]
    values = np.array(powers_of_alpha)[exponents]
    binary_hx = binary_image_of_matrix(hx, values[:2], field, transposed=False).toarray()
    binary_hz = binary_image_of_matrix(hz, values[2:], field, transposed=True).toarray()
    graph = joint_graph(hx, hz, exponents, field)
    bits = np.array([[1, 0, 1], [1, 1, 0]])[:, :m]
    syndrome = [pattern_elements(graph, part)[pack_bits(bits)[part]] for part in (Z_PART, X_PART)]
    propagation = BeliefPropagation(graph, 0.2, np.array(syndrome))
    for _ in range(3):
        propagation.step()
    expected = brute_force_marginals(binary_hx, binary_hz, *bits, 0.2)
    np.testing.assert_allclose(propagation.marginals(), expected, atol=1e-5)


@pytest.mark.parametrize("m", range(1, 11))
@pytest.mark.parametrize("check_type", "XZ")
def test_one_check_gives_the_exact_marginals_in_every_field(m, check_type):
    p = 0.3
    is_x_check = check_type == "X"
    hx, hz = ([[1, 1]], []) if is_x_check else ([], [[1, 1]])
    extension = random_extension(hx, hz, m)
    image = extension.binary_image()
    h = (image.hx if is_x_check else image.hz).toarray()
    syndrome = h[:, 0] ^ h[:, -1] if m > 1 else np.array([1])

    # Each error on the first column has exactly one on the second that completes the syndrome.
    words = all_words(m)
    second_by_term = np.empty_like(words)
    second_by_term[pack_bits(words @ h[:, m:].T % 2)] = words
    missing_terms = pack_bits((words @ h[:, :m].T + syndrome) % 2)
    errors = np.hstack([words, second_by_term[missing_terms]])
    odds = (2 * p / (3 - 2 * p)) ** errors.sum(axis=1)

    x_checks, z_checks = (syndrome, []) if is_x_check else ([], syndrome)
    _, x, y, z = Decoder(extension, p, max_iterations=1).marginals(x_checks, z_checks).T
    seen_by_the_check = y + (z if is_x_check else x)
    np.testing.assert_allclose(seen_by_the_check, odds @ errors / odds.sum(), atol=1e-4)


@pytest.mark.parametrize(("name", "p"), [("gross", 0.08), ("qc136", 0.05)])
def test_over_gf2_it_fails_no_more_often_than_ldpc_on_the_same_errors(name, p):
    code = load_code(name)
    ours = Decoder(code, p, post_processing=False)
    options = {"error_rate": 2 * p / 3, "max_iter": 200, "bp_method": "ps", "schedule": "serial"}
    theirs_for_z = ldpc.BpDecoder(csr_matrix(code.hx, dtype=np.uint8, copy=True), **options)
    theirs_for_x = ldpc.BpDecoder(csr_matrix(code.hz, dtype=np.uint8, copy=True), **options)
    logical_x, logical_z = snfcss.logical_operators(code)
    sees_z = np.vstack([code.hx.toarray(), logical_x])
    sees_x = np.vstack([code.hz.toarray(), logical_z])

    def is_failure(residual_x, residual_z):
        return (sees_x @ residual_x % 2).any() or (sees_z @ residual_z % 2).any()

    rng = np.random.default_rng(0)
    our_failures = 0
    their_failures = 0
    for _ in range(150):
        x, z = random_error(rng, code.n, p)
        x_checks, z_checks = outcomes(code, x, z)
        found = ours.decode(x_checks, z_checks)
        our_failures += is_failure(x ^ found.x, z ^ found.z)
        their_x = theirs_for_x.decode(z_checks.astype(np.uint8))
        their_z = theirs_for_z.decode(x_checks.astype(np.uint8))
        their_failures += is_failure(x ^ their_x, z ^ their_z)
    assert our_failures < their_failures


@given(extensions(m=st.integers(1, 6)), st.integers(0, 99), st.sampled_from([0, 1e-30, 0.1, 0.7]))
def test_post_processing_reaches_every_syndrome_that_an_error_has(extension, seed, p):
    image = extension.binary_image()
    syndrome = outcomes(image, *random_error(np.random.default_rng(seed), image.n, 0.4))
    for post_processing in (True, False):
        decoder = Decoder(extension, p, max_iterations=2, post_processing=post_processing)
        found = decoder.decode(*syndrome)
        has_syndrome = all(map(np.array_equal, outcomes(image, found.x, found.z), syndrome))
        assert found.matches_syndrome == has_syndrome == (post_processing or found.converged)


def test_post_processing_ends_a_stall_between_two_equal_errors():
    code = load_code("toric:6")
    z = np.zeros(code.n, dtype=int)
    z[code.hz[[0]].indices[[0, 2]]] = 1
    found = Decoder(code, 0.03, max_iterations=1).decode(*outcomes(code, 0 * z, z))
    assert (found.converged, found.matches_syndrome, found.iterations) == (False, True, 1)
    assert (found.x.sum(), found.z.sum()) == (0, 2)


def test_a_solution_lies_on_the_least_reliable_columns_within_the_limit(monkeypatch):
    transpose = csr_array(np.vstack([np.eye(50, dtype=int)] * 2) * 2)
    residual = np.eye(50, dtype=np.uint16)[3]
    unreliability = np.arange(100.0)
    field = compiled_field(Field(2))
    found = solve_on_least_reliable(transpose, residual, unreliability, field)
    assert (found.nonzero()[0].tolist(), found[53]) == ([53], 3)  # In GF(4), 2·3 = 1.
    monkeypatch.setattr(limits, "POST_PROCESSED_COLUMNS", 46)
    assert solve_on_least_reliable(transpose, residual, unreliability, field) is None


def test_a_syndrome_that_no_error_has_stalls_and_is_not_matched():
    found = Decoder(load_code("toric:3"), 0.1).decode(np.eye(9)[0], np.zeros(9))
    assert (found.converged, found.matches_syndrome) == (False, False)
    assert found.iterations < 200


@pytest.mark.parametrize("kind", [bool, np.uint8, np.int8, ">i2", np.uint64, np.float16, object])
def test_any_dtype_that_holds_bits_will_do(kind):
    x_checks = np.array([0, 9, 1, 9, 0]).astype(kind)[::2]
    x_checks.flags.writeable = False
    found = Decoder(STEANE, np.float32(0.01)).decode(x_checks, (0, False, 0.0))
    assert (found.z.sum(), (STEANE.hx @ found.z).tolist(), found.x.any()) == (1, [0, 1, 0], False)


@pytest.mark.parametrize(
    ("x_checks", "z_checks", "cause"),
    [
        ([0] * 3, [0] * 6, r"X checks must be 6 integers in a flat sequence, not the shape \(3,\)"),
        ([0] * 6, np.zeros((6, 1)), "Z checks must be 6 integers"),
        ([0] * 6, None, "Z checks must be 6 integers"),
        ([0, 2, 0, 0, 0, 0], [0] * 6, "X checks, position 1: 2 is not 0 or 1"),
        ([0] * 6, [0] * 5 + [0.5], "Z checks, position 5: 0.5 is not an integer"),
    ],
)
def test_a_bad_syndrome_is_refused_by_its_place(x_checks, z_checks, cause):
    with pytest.raises(InputError, match=cause):
        Decoder(snfcss.extend(STEANE, 2, seed=0), 0.1).decode(x_checks, z_checks)


@pytest.mark.parametrize("p", [-1e-9, 0.75, Fraction(3, 4), 9, float("nan"), "0.1", None, True, 1j])
def test_a_p_outside_the_range_is_refused(p):
    with pytest.raises(InputError, match="p must be at least 0 and less than 3/4"):
        Decoder(STEANE, p)


def test_too_large_a_field_or_code_is_refused(monkeypatch):
    with pytest.raises(LimitError, match="m from 1 to 10, not 11"):
        Decoder(snfcss.extend(STEANE, 11), 0.1)
    monkeypatch.setattr(limits, "DECODER_WEIGHTS", limits.Limit(75, "weights"))
    with pytest.raises(LimitError, match="has 76 weights"):
        Decoder(STEANE, 0.1)


def test_a_used_decoder_is_immutable_and_pickles_without_its_tables():
    decoder = Decoder(snfcss.extend(STEANE, 10, seed=0), 0.1)
    syndrome = np.eye(30)[0], np.eye(30)[4]
    first = decoder.decode(*syndrome)
    pickled = pickle.dumps(decoder)
    assert np.array_equal(pickle.loads(pickled).decode(*syndrome).x, first.x)
    assert len(pickled) < 5000
    with pytest.raises(AttributeError):
        decoder.p = 0.2


def test_the_algebra_does_not_import_the_decoder():
    script = (
        "import sys; from snfcss.cli.main import main; main('extend steane -m 2 --json'.split());"
        "sys.exit(any(name.startswith(('snfcss.decoding', 'loky')) for name in sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
