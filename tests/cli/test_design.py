"""`distance`, `search` and the tally by distance."""

import json
import signal
import subprocess
import sys

import pytest

import snfcss
from snfcss.design.distance.bounds import Bounds
from tests.oracles import is_logical, is_witness


def test_a_searched_extension_is_saved_and_its_distance_can_be_checked_again(run):
    status, out, err = run("search qc136 -m 8 --distance 9 --min-k 34 -o e.npz --json --jobs 2")
    result, extension = json.loads(out), snfcss.load_extension("e.npz")
    assert (status, result["lower"], result["exact"]) == (0, 9, False)
    assert result["k"] == extension.k >= 34
    assert "progress: the best so far is [[136,38,8]]" in err
    assert is_witness(extension, snfcss.Witness(**result["witness"]))
    again = json.loads(run(f"search qc136 --distance 9 --seed {result['seed']} --json")[1])
    assert again["witness"] == result["witness"]
    status, out, err = run("distance e.npz --time 0 --json")
    assert (status, json.loads(out)["m"], json.loads(out)["lower"]) == (0, 8, 1)
    assert "the time ran out" in err


def test_a_missed_target_is_explained_and_the_best_is_still_saved(run):
    status, out, err = run("search paper --distance 3 -o e.json --json")
    assert (status, json.loads(out)["reason"], json.loads(out)["optimal"]) == (1, "rigid", True)
    assert "the target of k ≥ 1 and d ≥ 3 was missed: the code is rigid" in err
    assert snfcss.load_extension("e.json").is_separable


def test_exact_is_said_only_where_the_bounds_meet(run):
    assert "distance  5, exact" in run("distance toric:5")[1]
    assert "exact" not in run("distance toric:5 --time 0")[1]


def test_k_of_zero_has_null_bounds(run):
    run("extend toric:3 --seed 0 -o e.json")
    status, out, _ = run("distance e.json --json --logicals")
    result = json.loads(out)
    assert [status, *map(result.get, ["k", "lower", "upper", "witness"])] == [
        0,
        0,
        None,
        None,
        None,
    ]
    assert result["logicals"] == {"X": [], "Z": []}
    assert "none: with k = 0" in run("distance e.json")[1]


def test_the_printed_bases_are_logical_operators(run):
    run("extend steane -m 64 --seed 0 -o e.json")
    bases = json.loads(run("distance e.json --logicals --json")[1])["logicals"]
    for type, (row,) in bases.items():
        assert is_logical(snfcss.load_extension("e.json"), type, row["support"], row["values"])


def test_a_tally_by_distance_lists_k_then_d(run):
    result = json.loads(run("enumerate toric:4 -m 2 --classes --tally k,d --json")[1])
    assert (result["by"], result["tally"]) == (["k", "d"], [[0, None, 8], [2, 4, 1]])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("distance steane --time -1", "--time must be a number of seconds"),
        ("distance steane --jobs 0", "--jobs must be at least 1"),
        ("distance a b c", "but 3 were given"),
        ("distance missing.json", "no such file"),
        ("search steane --time nan", "--time must be"),
        ("search steane --distance 0", "--distance must be at least 1"),
        ("search steane -o e.dat", "must end in .json, .npz"),
        ("search steane -o e.csv", "csv holds a binary code"),
        ("search steane -m 128 --time inf -o e.g", "needs a Conway polynomial"),
        ("search steane -o nowhere/e.json", "nowhere"),
    ],
)
def test_bad_usage_is_named_before_any_work(run, line, cause):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_ctrl_c_prints_the_bounds_so_far(run, monkeypatch):
    def interrupted(bounds, workers):
        bounds.rule_out(3, workers)
        raise KeyboardInterrupt

    monkeypatch.setattr(Bounds, "make_exact", interrupted)
    status, out, _ = run("distance gross --json")
    assert (status, json.loads(out)["lower"]) == (130, 4)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_stops_the_compiled_search_and_saves_the_best(folder):
    line = "search qc136 --time inf --jobs 1 --seed 0 --json -o e.json"
    with subprocess.Popen(
        [sys.executable, "-m", "snfcss", *line.split()],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert any(b"[[136,34," in report for report in process.stderr)
            process.send_signal(signal.SIGINT)
            out, _ = process.communicate(timeout=120)
        finally:
            process.kill()
    assert (process.returncode, json.loads(out)["reason"]) == (130, "interrupted")
    assert snfcss.load_extension("e.json").k == 34
