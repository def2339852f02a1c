"""Objects that the first release pickled open, and work as new ones do.

That release wrote `version_1/objects.pickle`. It had used all but the unsolved spaces, so their
caches are in the file too.
"""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import snfcss

STORED = Path(__file__).parent / "version_1" / "objects.pickle"
TORIC = snfcss.load_code("toric:3")
STEANE = snfcss.load_code("steane")
MATRIX = [[2, 4, 4, 1], [-6, 6, 12, 0], [10, -4, -16, 0]]


@pytest.fixture(params=["as stored", "pickled again"])
def stored(request):
    objects = pickle.loads(STORED.read_bytes())
    return objects if request.param == "as stored" else pickle.loads(pickle.dumps(objects))


def assert_same_members(old, new):
    assert (old.orders, old.size, str(old)) == (new.orders, new.size, str(new))
    assert np.array_equal(old.basis(), new.basis())
    assert np.array_equal(old.sample_exponents(100, seed=1), new.sample_exponents(100, seed=1))
    assert old.sample(seed=2) == new.sample(seed=2)
    assert old.sample(seed=2).provenance == new.sample(seed=2).provenance
    assert old[-1] == new[-1]
    assert old.index(new[-2]) == new.size - 2


def test_they_open_in_a_process_that_has_not_imported_snfcss():
    script = "import pickle, sys; print(len(pickle.load(sys.stdin.buffer)))"
    command = [sys.executable, "-c", script]
    done = subprocess.run(command, input=STORED.read_bytes(), capture_output=True)
    assert (done.stdout.strip(), done.stderr) == (b"18", b"")


def test_a_code_a_field_and_an_extension_are_whole(stored):
    assert (stored["code"], stored["code"].name, stored["code"].k) == (TORIC, "toric:3", 2)
    assert stored["field"] == snfcss.Field(6, "x^6 + x + 1")
    member = snfcss.SolutionSpace(TORIC, 4)[10**30]
    assert (stored["extension"], stored["extension"].k) == (member, member.k)
    assert stored["extension"].provenance["method"] == "index"


@pytest.mark.parametrize(
    ("key", "code", "m", "options"),
    [
        ("unsolved space", TORIC, 2, {}),
        ("solved space", TORIC, 4, {"polynomial": 25}),
        ("auto space", STEANE, 3, {}),
        ("adjacent space", STEANE, 3, {"pairing": "adjacent"}),
        ("given space", STEANE, 2, {"pairing": snfcss.SolutionSpace(STEANE, 3).pairing}),
    ],
)
def test_a_space_keeps_its_field_its_pairing_and_its_indices(stored, key, code, m, options):
    old = stored[key]
    new = snfcss.SolutionSpace(code, m, **options)
    assert (old.code, old.m, old.modulus, old.field) == (code, m, 2**m - 1, new.field)
    assert (old.pairing, old.is_complete) == (new.pairing, new.is_complete)
    assert np.array_equal(old.smith().d, new.smith().d)
    assert_same_members(old, new)


def test_classes_keep_their_indices(stored):
    assert_same_members(stored["classes"], snfcss.SolutionSpace(TORIC, 2).classes)
    assert_same_members(stored["auto space"].classes, snfcss.SolutionSpace(STEANE, 3).classes)
    assert snfcss.tally(stored["classes"]) == {0: 8, 2: 1}


def test_a_kernel_and_a_smith_form_are_whole(stored):
    old = stored["kernel"]
    new = snfcss.kernel_mod(MATRIX, 12)
    assert old.orders == (2, 6, 12)
    assert np.array_equal(old.basis(), new.basis())
    for count in (1, 100):
        assert np.array_equal(old.sample(count, seed=1), new.sample(count, seed=1))
    assert old.sample(seed=1)[0] in old
    form = stored["smith form"]
    assert (form.rank, form.torsion) == (3, (2, 6))
    assert np.array_equal(form.u @ MATRIX @ form.v, form.d)


def test_a_separable_assignment_keeps_its_scales(stored):
    old = stored["separable"]
    columns = np.repeat(np.arange(9), 4), TORIC.hx.indices
    assert np.array_equal(
        (old.a[columns[0]] + old.c[columns[1]]) % 15, old.extension.exponents[:36]
    )
    assert old.b.shape == (9,)


def test_a_distance_and_a_search_result_are_whole(stored):
    witness = snfcss.Witness("X", (2, 4, 5), (1, 1, 1), (0, 0, 0))
    assert stored["distance"] == snfcss.Distance(1, 3, 3, witness)
    result = stored["search"]
    assert isinstance(result, snfcss.SearchResult)
    assert (result.reason, result.is_optimal, result.meets_target) == ("exhausted", True, True)
    assert result.explanation == "all 3^2 = 9 classes were covered"
    assert (result.frontier, result.binary_distance, result.is_better) == ((), None, False)
    assert snfcss.carries_logical(result.extension, result.distance.witness.support, "X")


def test_a_decoder_decodes_as_it_did(stored):
    decoder = stored["decoder"]
    assert (decoder.p, decoder.max_iterations, decoder.post_processing) == (0.05, 7, True)
    error = stored["correction"].x
    assert error.nonzero()[0].tolist() == [3]
    correction = decoder.decode(TORIC.hx @ error, TORIC.hz @ error)
    assert np.array_equal(correction.z, stored["correction"].z)


def test_an_error_rate_and_an_error_are_whole(stored):
    rate = stored["rate"]
    assert isinstance(rate, snfcss.ErrorRate)
    assert (rate.name, rate.p, rate.shots, rate.errors) == ("steane", 0.1, 50, 6)
    assert stored["error"].pairs == ((0, 0),)
