"""The option -q, and what the commands say of odd fields."""

import json

import numpy as np
import pytest

from snfcss import SolutionSpace, extend, load_code, load_extension, save
from tests import odd_codes

COMMANDS = ["analyze", "basis", "enumerate", "extend", "search", "plot --tally k -o out.png"]


@pytest.fixture
def files(folder):
    save(odd_codes.NO_EXTENSION, "none.json")
    save(odd_codes.NEEDS_OTHER_PAIRS, "pairs.json")
    save(odd_codes.NEEDS_PAIRS_FOR_SIGNS, "signs.json")
    save(odd_codes.NEEDS_FOURTH_ROOTS, "roots.json")
    save(odd_codes.RULED_OUT_BY_WIDE_OVERLAPS, "wide.json")
    save(extend(load_code("steane"), q=3, seed=0), "three.json")


def test_an_extension_is_saved_verified_and_measured(run):
    status, out, _ = run("search toric:3 -q 3^2 --seed 0 -o e.json --json")
    found = json.loads(out)
    assert (status, found["q"], found["k"], found["lower"], found["optimal"]) == (0, 9, 2, 3, True)
    assert (found["separable"], found["better"], found["binary"]["upper"]) == (False, False, 3)
    assert "orthogonal over GF(9)" in run("verify e.json")[1]
    assert "[[18,2,3]] over GF(9)\n" in run("distance e.json")[1]
    assert run("convert e.json -o e.mtx")[0] == run("plot e.json -o e.png")[0] == 0
    assert load_extension("e.mtx") == load_extension("e.json")
    _, out, err = run("extend toric:3 -q 9 --seed 0")
    assert "[[18,0]]_9" in out
    assert "GF(9), polynomial x^2 + 2x + 2" in out
    assert "snfcss search toric:3 -q 9 --min-k 1" in err


@pytest.mark.parametrize("command", ["analyze --json", "basis", "extend --seed 0"])
def test_an_even_q_is_the_same_as_its_m(run, command):
    assert run(f"{command} steane -q 8") == run(f"{command} steane -m 3")


def test_the_basis_begins_with_its_offset(run):
    classes = SolutionSpace(load_code("toric:2"), q=5).classes
    first, *rows = run("basis toric:2 -q 5 --classes")[1].splitlines()
    assert first.split() == ["offset", *map(str, classes[0].exponents)]
    assert np.array_equal(np.loadtxt(rows), classes.basis())
    first, *_ = run("basis toric:2 -q 5 --classes --json")[1].splitlines()
    assert json.loads(first) == {"offset": classes[0].exponents.tolist()}


@pytest.mark.parametrize("command", COMMANDS)
def test_no_extension_gives_the_certificate_and_status_1(run, files, command):
    status, out, err = run(f"{command} none.json -q 5")
    assert status == 1
    assert "at all over GF(5)" in out + err
    assert str(SolutionSpace(odd_codes.NO_EXTENSION, q=5).certificate) in out + err
    status, out, err = run(f"{command} pairs.json -q 3 --pairing adjacent")
    assert (status, "at all" in out + err, "--complete" in out + err) == (1, False, True)


@pytest.mark.parametrize(
    "command", ["analyze", "enumerate --limit 1", "extend", "search --min-k 0"]
)
def test_complete_looks_past_a_pairing_that_has_no_solution(run, files, command):
    _, out, err = run(f"{command} pairs.json -q 3 --pairing adjacent --complete")
    assert out
    assert "error" not in err
    status, out, err = run(f"{command} wide.json -q 3 --complete")
    assert status == 1
    assert "at all over GF(3)" in out + err


def test_the_json_of_analyze_has_a_certificate_that_can_be_checked(run, files):
    record = json.loads(run("analyze none.json -q 3 --json")[1])
    proof = record["certificate"]
    assert (record["exists"], record["class_orders"], record["rigid"]) == (False, None, None)
    matrix = SolutionSpace(odd_codes.NO_EXTENSION, q=3).matrix
    assert not (proof["multipliers"] @ matrix[proof["rows"]] % proof["modulus"]).any()
    assert sum(proof["multipliers"]) % 2 == 1


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("gross", "all work"),
        ("roots.json", "those with q ≡ 1 (mod 4) work, such as q = 5, and no others"),
        ("roots.json -q 3", "those with q ≡ 1 (mod 4) work"),
        ("none.json -m 2", "none works\n"),
        ("pairs.json --pairing adjacent", "with these pairs, none works; -q with --complete"),
        ("signs.json", "all work"),
        ("paper -q 3^100", "over GF(3^100)"),
    ],
)
def test_analyze_says_which_odd_fields_work(run, files, line, text):
    assert text in run(f"analyze {line}")[1]


@pytest.mark.parametrize(
    ("line", "text"),
    [
        *((f"{command} steane -q 6", "no field has 6 elements") for command in COMMANDS),
        *((f"{command} steane -q 4 -m 2", "but not both") for command in COMMANDS),
        ("extend steane -q nine", "-q must be a prime power"),
        ("extend steane -q 3^13", "odd fields are built for q below 2^20"),
        ("analyze steane -q 3^400", "an odd q must be below 2^512"),
        (f"analyze steane -q {10**199}^99999", "is far past the limit"),
        ("analyze steane -q 2^20000", "the limit is 10,000"),
        ("extend steane -q 3 --method separable", "no extension over GF(3) is separable"),
        ("extend steane -q 3 -o e.alist", "holds a binary code"),
        *(
            (line, "is only for GF(2^m); a symbol of GF(3) is not made of qubits")
            for line in (
                "search steane -q 3 --qubits",
                "search steane -q 3 -o Gamma",
                "distance three.json --qubits",
                "simulate three.json -p 0.01",
                "convert three.json --binary-image -o e.alist",
                "convert three.json --to leaderboard --author A",
                "convert three.json -o Gamma",
            )
        ),
    ],
)
def test_what_an_odd_field_cannot_do_gets_one_line_and_status_2(run, files, line, text):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert text in err
