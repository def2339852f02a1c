"""The commands that stream, and the saved pairings that they share."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from flint import fmpz

from snfcss import SolutionSpace, load_code
from snfcss._util import limits


@pytest.mark.parametrize("option", ["", "--classes"])
def test_basis_prints_a_row_of_decimal_entries_on_each_line(run, option):
    space = SolutionSpace(load_code("qc136"))
    rows = (space.classes if option else space).basis().tolist()
    text = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    assert run(f"basis qc136 {option}") == (0, text, "")
    _, out, _ = run(f"basis qc136 {option} --json")
    assert [json.loads(line) for line in out.splitlines()] == rows


def test_enumerate_starts_at_an_index_too_long_for_pythons_own_conversion(run):
    space = SolutionSpace(load_code("gross"), 64)
    start = 10**5000 - 1
    out = run(f"enumerate gross -m 64 --start {fmpz(start)} --limit 2")[1]
    assert [json.loads(line) for line in out.splitlines()] == [
        {"index": "9" * 5000, "exponents": space[start].exponents.tolist()},
        {"index": "1" + "0" * 5000, "exponents": space[start + 1].exponents.tolist()},
    ]


def test_a_limit_past_the_end_stops_at_the_end(run):
    out = run("enumerate toric:3 -m 2 --classes --start 7 --limit 100")[1]
    assert [json.loads(line)["index"] for line in out.splitlines()] == ["7", "8"]
    assert run("enumerate toric:3 --limit 0") == (0, "", "")


def test_a_tally_takes_a_stretch_too(run):
    out = run("enumerate toric:3 -m 2 --classes --tally k --limit 4 --json")[1]
    assert json.loads(out)["tally"] == [[0, 3], [2, 1]]


@pytest.mark.parametrize("line", ["basis steane", "enumerate steane --classes --tally k"])
def test_a_listing_says_when_its_space_may_be_incomplete(run, line):
    assert "possibly incomplete" in run(line)[2]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("enumerate gross", "all 255^295 members could never finish"),
        ("enumerate gross -m 2 --tally k", "only the --classes, which number 3^8 = 6,561"),
        ("enumerate toric:3 -m 2 --classes --start 9", "the number of members is 3^2 = 9"),
        ("enumerate toric:3 --start -1", "--start must be an index"),
        ("enumerate toric:3 --limit -1", "--limit must be at least 0"),
        ("enumerate toric:3 --classes --tally n", "not by 'n'"),
        ("enumerate gross -m 5 --classes --tally k", "all 31^8 = "),
        ("basis apm39000 --classes", "too many classes to index or list: a basis of 13,002 × "),
        ("enumerate apm39000", "too many classes to index or list"),
    ],
)
def test_a_job_that_cannot_be_done_is_refused_before_any_output(run, line, cause):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_a_basis_too_long_to_print_is_refused(run, monkeypatch):
    monkeypatch.setattr(limits, "JOB_ENTRIES", limits.Limit(1000, "entries"))
    assert "a basis of 37 × 72 has 2,664 entries" in run("basis toric:3")[2]


def test_a_tally_takes_a_polynomial_where_none_is_built_in(run):
    out = run("enumerate steane -m 130 --polynomial x^130+x^3+1 --tally k --limit 1 --json")[1]
    assert json.loads(out)["tally"] == [[1, 1]]


@pytest.mark.parametrize("line", ["enumerate gross --limit 1000000000", "basis toric:100"])
def test_the_first_line_comes_at_once_and_a_closed_pipe_is_success(line):
    command = [sys.executable, "-m", "snfcss", *line.split()]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().endswith(b"\n")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize("file", ["list.json", "analysis.json", "e.json", "e.npz"])
def test_a_pairing_is_read_back_from_each_place_that_records_it(run, file):
    first, _, _, last = load_code("steane").hx[[0]].indices.tolist()
    Path("list.json").write_text(json.dumps([[0, 0, first, last]]))
    Path("analysis.json").write_text(run("analyze steane --pairing list.json --json")[1])
    for name in ("e.json", "e.npz"):
        run(f"extend steane --pairing list.json -o {name}")
    result = json.loads(run(f"analyze steane --pairing {file} --json")[1])
    assert (result["pairing"], result["pairs"][0]) == ("given", [0, 0, first, last])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[0, 0, 0, 99]]", "p.json: pairing, pair 0: X check 0 and Z check 0 do not share"),
        ('{"n": 13, "pairs": []}', "p.json: this describes a code with n = 13, not 7"),
        ('{"n": 7}', 'p.json: no "pairs"'),
        ("[0, 0, 1, 2]", "p.json: pairs, row 0: 0 is not a list"),
        ("0 0 1 2", "p.json, line 1: bad JSON"),
    ],
)
def test_a_bad_pairing_file_is_named(run, text, cause):
    Path("p.json").write_text(text)
    status, _, err = run("basis steane --pairing p.json")
    assert status == 2
    assert cause in err


def test_the_pairing_of_another_codes_extension_is_refused(run):
    run("extend paper -o e.json")
    assert "e.json: this is an extension of another code" in run("basis steane --pairing e.json")[2]


def test_the_output_does_not_replace_the_pairing_file(run):
    Path("p.json").write_text("[]")
    assert "p.json is the input" in run("extend steane --pairing p.json -o p.json")[2]


def test_the_commands_say_when_a_code_is_too_large_for_auto(run, monkeypatch):
    monkeypatch.setattr(limits, "AUTO_PAIRING_ENTRIES", 1)
    text = "the adjacent pairing (this code is too large for auto)"
    assert text in run("analyze steane")[1]
    assert text in run("extend steane -o e.json")[2]
    assert json.loads(Path("e.json").read_text())["provenance"]["pairing"] == "adjacent"
