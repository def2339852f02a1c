"""`convert --to leaderboard`."""

import json
from pathlib import Path

import numpy as np
import pytest

from snfcss import CSSCode, InputError, extend, families, load_code, save
from tests import oracles
from tests.design import codes
from tests.oracles.qubits import over_gf2, qubit_parameters

SUBMIT = "convert in.json --to leaderboard --author A"


def checked_sides(submission, code):
    sides = [submission["distance"][type] for type in "XZ"]
    for type, side in zip("XZ", sides, strict=True):
        assert side["value"] == len(side["witness"])
        assert oracles.is_logical(over_gf2(code), type, side["witness"], [1] * side["value"])
    assert submission["distance"]["d"] == min(side["value"] for side in sides)
    return [(side["value"], side["confidence"]) for side in sides]


@pytest.mark.parametrize(("flags", "light"), [("", True), ("--binary-image", False)])
def test_an_extension_is_submitted_as_its_image(run, flags, light):
    extension = extend(load_code("steane"), m=3, seed=1)
    save(extension, "in.json")
    status, _, _ = run(f"{SUBMIT} --author B {flags} -o out.json")
    submission = json.loads(Path("out.json").read_text())
    image = extension.binary_image(light=light)
    assert (status, load_code("out.json")) == (0, image)
    assert (submission["k"], submission["distance"]["d"]) == qubit_parameters(extension)
    assert submission["provenance"]["authors"] == ["A", "B"]
    assert list(submission) == [
        *("schema_version", "name", "code_type", "n", "k", "checks", "distance", "provenance")
    ]
    checked_sides(submission, image)


def test_each_type_has_its_own_distance_and_witness(run):
    chains = [np.eye(n - 1, n, dtype=int) + np.eye(n - 1, n, 1, dtype=int) for n in (2, 4)]
    save(code := families.hypergraph_product(*chains), "in.json")
    submission = json.loads(run(f"{SUBMIT} --construction surface")[1])
    assert sorted(checked_sides(submission, code)) == [(2, "exact"), (4, "exact")]
    assert (submission["name"], submission["provenance"]["construction"]) == (
        "[[11,1,2]]",
        "surface",
    )


def test_a_distance_that_is_not_proved_is_submitted_as_an_upper_bound(run):
    save(codes.BB72, "in.json")
    _, out, err = run(f"{SUBMIT} --time 0")
    submission = json.loads(out)
    assert {kind for _, kind in checked_sides(submission, codes.BB72)} == {"upper_bound"}
    assert "<=" in submission["name"]
    assert "the file gives an upper bound" in err


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        (families.toric(19), "at most 700 qubits, not 722"),
        (CSSCode([[1] * 34], [[1, 1] + [0] * 32]), "X check 0 has weight 34"),
        (codes.from_rows("1111", "1111 0000"), "Z check 1 has weight 0"),
        (codes.from_rows("11", "11"), "k = 0"),
        (CSSCode([[1, 1, 1, 1]] * 10_001, [[1, 1, 0, 0]]), "at most 10,000 X checks"),
    ],
)
def test_a_code_that_the_schema_cannot_hold_is_refused_with_the_reason(run, code, cause):
    save(code, "in.json")
    status, _, err = run(f"{SUBMIT} -o out.json")
    assert (status, cause in err, Path("out.json").exists()) == (2, True, False)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("convert steane --to leaderboard", "needs --author"),
        ("convert steane --to pauli --author A", "--author goes with --to leaderboard"),
        ("convert steane --to pauli --time 1", "--time goes with --to leaderboard"),
    ],
)
def test_the_options_of_a_submission_go_together(run, line, cause):
    status, _, err = run(line)
    assert (status, cause in err) == (2, True)


def test_save_points_to_the_command(folder):
    with pytest.raises(InputError, match="--author NAME"):
        save(load_code("steane"), "out.json", format="leaderboard")
