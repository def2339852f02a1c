"""What a shot is, how shots are counted, and what is said of the counts."""

import itertools
import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from flint import nmod_mat
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binomtest, chisquare

import snfcss
from snfcss import Decoder, InputError, load_code, simulate
from snfcss.decoding.graph import pack_bits, split_by_part, unpack_bits
from snfcss.simulation.rates import hashing_bound
from snfcss.simulation.shots import ShotSequence
from snfcss.testing import extensions

STEANE = load_code("steane")


def counts(rates):
    return [(rate.p, rate.shots, rate.detected, rate.undetected) for rate in rates]


def is_in_row_space(h, vector):
    rows = h.toarray().tolist()
    rank = nmod_mat(rows, 2).rank() if rows else 0
    return nmod_mat([*rows, vector.tolist()], 2).rank() == rank


def is_stabiliser(image, x, z):
    return is_in_row_space(image.hx, x) and is_in_row_space(image.hz, z)


def error_bits(sequence, shot_number, m):
    """Return the Z part and the X part of a shot's error on the binary image."""
    return split_by_part(unpack_bits(sequence.error(shot_number), m))


@given(extensions(m=st.integers(1, 5)), st.integers(0, 99))
def test_a_stabiliser_is_what_the_binary_images_checks_span(extension, seed):
    image = extension.binary_image()
    sequence = ShotSequence(Decoder(extension, 0.1), seed=0)
    rng = np.random.default_rng(seed)
    x = rng.integers(2, size=image.hx.shape[0]) @ image.hx % 2
    z = rng.integers(2, size=image.hz.shape[0]) @ image.hz % 2

    def patterns(x, z):
        return pack_bits(np.append(z, x).reshape(-1, extension.field.m))

    assert sequence.is_stabiliser(patterns(x, z))
    changed_part = z if seed % 2 else x
    changed_part[rng.integers(image.n, size=2)] ^= 1
    assert sequence.is_stabiliser(patterns(x, z)) == is_stabiliser(image, x, z)


def test_each_qubit_suffers_x_y_and_z_with_a_third_of_p():
    sequence = ShotSequence(Decoder(snfcss.extend(load_code("qc136"), 5, seed=0), 0.3), seed=0)
    z, x = np.hstack([error_bits(sequence, number, m=5) for number in range(50)])
    expected = np.array([0.7, 0.1, 0.1, 0.1]) * x.size
    assert chisquare(np.bincount(2 * x + z), expected).pvalue > 1e-3


def test_a_used_sequence_of_shots_pickles_without_its_tables():
    sequence = ShotSequence(Decoder(STEANE, 0.3), seed=0)
    unused = pickle.dumps(sequence)
    sequence.is_stabiliser(np.ones(2 * STEANE.n, dtype=np.uint16))
    used = pickle.dumps(sequence)
    assert b"PatternDecoder" not in used
    assert b"RowSpace" not in used
    assert np.array_equal(pickle.loads(used).error(5), pickle.loads(unused).error(5))


def test_the_measured_rate_is_that_of_all_errors_with_their_probabilities():
    p = 0.15
    decoder = Decoder(STEANE, p)
    three_bits = np.array(list(itertools.product([0, 1], repeat=3)))
    stabilisers = three_bits @ STEANE.hx.toarray() % 2
    success_probability = 0
    for x_checks, z_checks in itertools.product(three_bits, repeat=2):
        found = decoder.decode(x_checks, z_checks)
        # The errors that this correction undoes are those that differ from it by a stabiliser.
        weights = ((found.x ^ stabilisers)[:, None] | (found.z ^ stabilisers)).sum(axis=2)
        success_probability += ((p / 3) ** weights * (1 - p) ** (7 - weights)).sum()
    [rate] = simulate(STEANE, p, shots=2000, seed=0, jobs=1)
    low, high = rate.interval(0.999)
    assert low < 1 - success_probability < high


def test_detected_and_undetected_failures_are_those_of_the_decoder():
    extension = snfcss.extend(load_code("toric:3"), 2, seed=0, method="separable")
    image = extension.binary_image()
    decoder = Decoder(extension, 0.15, post_processing=False)
    sequence = ShotSequence(decoder, seed=4)
    detected = 0
    undetected = 0
    for number in range(100):
        z, x = error_bits(sequence, number, m=2)
        found = decoder.decode(image.hx @ z % 2, image.hz @ x % 2)
        if not found.converged:
            detected += 1
        elif not is_stabiliser(image, x ^ found.x, z ^ found.z):
            undetected += 1
    rates = simulate(extension, 0.15, shots=100, seed=4, post_processing=False)
    assert counts(rates) == [(0.15, 100, detected, undetected)]
    assert min(detected, undetected) > 0


def test_a_run_stops_at_the_very_shot_that_brings_the_last_error():
    [rate] = simulate(STEANE, 0.2, max_errors=30, seed=1, jobs=3)
    [as_many_shots] = simulate(STEANE, 0.2, shots=rate.shots, seed=1, jobs=1)
    [one_shot_fewer] = simulate(STEANE, 0.2, shots=rate.shots - 1, seed=1, jobs=1)
    assert (rate.errors, as_many_shots.errors, one_shot_fewer.errors) == (30, 30, 29)


def test_each_p_has_its_own_shots_whatever_the_others_are():
    rates = simulate(STEANE, np.array([0.3, 0, 0.2, 0.3]), shots=100, seed=0)
    alone = [simulate(STEANE, p, shots=100, seed=0, jobs=1)[0] for p in (0.3, 0, 0.2)]
    assert counts(rates) == counts(alone)
    assert rates[1].errors == 0 < rates[2].errors
    assert counts(simulate(STEANE, [0.3, 0, 0.2], shots=100, seed=1, jobs=1)) != counts(rates)


@pytest.mark.parametrize(("errors", "shots"), [(0, 20), (20, 20), (2, 100), (100, 10**9)])
def test_the_interval_is_clopper_and_pearsons(errors, shots):
    rate = replace(simulate(STEANE, 0, shots=1)[0], shots=shots, detected=errors)
    for confidence in (0.95, 0.5):
        expected = binomtest(errors, shots).proportion_ci(confidence, "exact")
        assert rate.interval(confidence) == pytest.approx(tuple(expected), rel=1e-4)
    with pytest.raises(InputError, match="between 0 and 1, not 95"):
        rate.interval(95)


@pytest.mark.parametrize("rate", [0, 1 / 3, 0.5, 0.99])
def test_at_the_hashing_bound_the_entropy_of_the_error_fills_the_checks(rate):
    p = hashing_bound(rate)
    assert -(1 - p) * math.log2(1 - p) - p * math.log2(p / 3) == pytest.approx(1 - rate)
    assert hashing_bound(1) == 0


@pytest.mark.parametrize(
    ("p", "options", "cause"),
    [
        ([], {}, "p is empty"),
        ([0.1, 0.8], {}, "less than 3/4, not 0.8"),
        ("0.1", {}, "not '0.1'"),
        (0, {"max_errors": 1}, "at p = 0 the errors might never come"),
        (0.1, {"shots": 0}, "shots must be at least 1"),
        (0.1, {"seed": -1}, "seed must be at least 0"),
        (0.1, {"name": 3}, "name must be text"),
        (0.1, {"executor": "dask"}, "executor must be a concurrent.futures.Executor"),
    ],
)
def test_a_bad_plan_is_refused_before_its_file_is_made(folder, p, options, cause):
    with pytest.raises(InputError, match=cause):
        simulate(STEANE, p, csv="rates.csv", **options)
    assert not list(folder.iterdir())
