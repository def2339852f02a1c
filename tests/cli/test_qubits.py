"""The options that count qubits, and the frontier."""

import json
from pathlib import Path

import pytest

from snfcss import extend, load_code, load_extension, save
from tests import oracles
from tests.design import codes
from tests.oracles.qubits import least_check_weight, over_gf2, qubit_parameters

EXTENSION = extend(load_code("steane"), m=3, seed=1)


def degree_of(image):
    return int((image.hx.sum(axis=0) + image.hz.sum(axis=0)).max())


def test_distance_counts_qubits_in_every_key(run):
    save(EXTENSION, "e.json")
    status, out, _ = run("distance e.json --qubits --json --logicals")
    record = json.loads(out)
    k, d = qubit_parameters(EXTENSION)
    assert (status, record["n"], record["k"], record["lower"], record["upper"]) == (0, 21, k, d, d)
    assert record["max_weight"] == least_check_weight(EXTENSION)
    assert record["max_degree"] == degree_of(EXTENSION.binary_image(light=True))
    assert len(record["logicals"]["X"]) == k
    witness = record["witness"]
    image = over_gf2(EXTENSION.binary_image())
    assert oracles.is_logical(image, witness["type"], witness["support"], witness["values"])


def test_a_field_without_a_light_image_is_described_by_the_plain_one(run):
    save(extend(load_code("steane"), m=17, seed=0), "e.json")
    status, out, _ = run("distance e.json --qubits --time 0")
    assert (status, "the plain image" in out) == (0, True)


def test_the_saved_extension_reproduces_the_image_that_the_search_describes(run):
    line = "search steane -m 2 --qubits --max-weight 5 --seed 0 --json -o e.npz --frontier points"
    status, out, _ = run(line)
    record = json.loads(out)
    assert (status, record["reason"], record["binary"]["lower"]) == (0, "exhausted", 3)
    for described in [record, *record["frontier"]]:
        extension = load_extension(described["file"])
        assert (described["k"], described["lower"]) == qubit_parameters(extension)
        assert described["max_weight"] == least_check_weight(extension) <= 5


def test_another_polynomial_drops_what_the_search_said_of_the_image(run):
    run("search steane -m 3 --qubits --max-weight 9 --distance 4 --seed 0 -o e.json")
    status, _, err = run("convert e.json --polynomial 13 -o f.json")
    assert (status, "another binary image" in err) == (0, True)
    assert {"distance", "max_weight"} <= load_extension("e.json").provenance.keys()
    assert not {"distance", "max_weight"} & load_extension("f.json").provenance.keys()


def test_a_weight_that_cannot_be_met_gives_status_1_and_the_lightest(run):
    status, out, err = run("search steane -m 2 --qubits --max-weight 3 --json")
    assert (status, json.loads(out)["max_weight"]) == (1, 4)
    assert "at check weight ≤ 3 was missed" in err


def test_the_frontier_is_printed_saved_and_drawn_and_a_large_loss_of_k_is_named(run):
    save(codes.BB72, "bb.json")
    status, out, _ = run("search bb.json -m 2 --seed 0 --frontier points --plot f.svg")
    assert status == 0
    assert "better: d = 9, where the binary code has d = 6; but k falls far, from 12 to 2" in out
    assert [line.split()[0] for line in out.splitlines()[-3:]] == [
        "[[72,12,6]]",
        "[[72,4,8]]",
        "[[72,2,9]]",
    ]
    assert load_extension("points/72-4-8.json").k == 4
    assert "<svg" in Path("f.svg").read_text()


def test_convert_describes_the_image_that_it_writes(run):
    save(EXTENSION, "e.json")
    status, out, err = run("convert e.json --binary-image --light -o light.json --json")
    light = load_code("light.json")
    assert (status, light) == (0, EXTENSION.binary_image(light=True))
    assert json.loads(out)["max_weight"] == least_check_weight(EXTENSION)
    assert f"qubit degree at most {degree_of(light)}" in err
    _, _, err = run("convert e.json --binary-image --to pauli")
    assert f"qubit degree at most {degree_of(EXTENSION.binary_image())}" in err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("search steane --max-weight 5", "needs --qubits"),
        ("search steane --qubits --max-weight 0", "--max-weight must be at least 1"),
        ("search steane --frontier e.json", "is a file"),
        ("search steane --frontier no/such", "its folder does not exist"),
        ("search steane --frontier o.json -o o.json", "different names"),
        ("search steane --plot f.txt", "must end in .png"),
        ("search steane -m 3 --qubits --polynomial 13 -o e.mtxe", "would change the binary image"),
        ("convert e.json --light -o f.json", "--light goes with --binary-image"),
    ],
)
def test_options_that_cannot_work_are_refused_at_once(run, line, cause):
    save(EXTENSION, "e.json")
    status, out, err = run(line)
    assert (status, out, cause in err) == (2, "", True)
