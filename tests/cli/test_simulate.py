"""`simulate`, and `plot` on its file."""

import json
import socket
import sys
from pathlib import Path

import pytest

import snfcss
from snfcss.cli import cluster
from snfcss.cli.simulate import _interval_text
from snfcss.simulation import run as simulation
from snfcss.simulation.counts import Counts, with_counts


def rates(run, line):
    status, out, _ = run(f"simulate {line} --json")
    assert status == 0
    return [(rate["p"], rate["shots"], rate["errors"]) for rate in json.loads(out)["rates"]]


@pytest.fixture(scope="module")
def rates_from_python():
    expected = snfcss.simulate(snfcss.load_code("steane"), [0.2, 0.3], shots=30, seed=5, jobs=1)
    return [(rate.p, rate.shots, rate.errors) for rate in expected]


@pytest.mark.parametrize("p", ["-p 0.2,0.3", "-p 0.2 -p .3", "-p 2e-1 0.3", "-p 0.2, 0.3"])
def test_several_p_may_be_written_in_any_usual_way(run, rates_from_python, p):
    assert rates(run, f"steane {p} --shots 30 --seed 5 --jobs 1") == rates_from_python


def test_the_seed_that_is_shown_gives_the_same_counts_again(run):
    _, out, _ = run("simulate steane -p 0.2 --max-errors 40")
    seed = out.split("seed")[1].split()[0]
    assert run(f"simulate steane -p 0.2 --max-errors 40 --seed {seed}")[1] == out


def test_ctrl_c_prints_and_keeps_the_shots_so_far(run, monkeypatch):
    def interrupted(sequence, total, *rest):
        yield with_counts(total, Counts(shots=5, detected=1, seconds=0.1))
        yield with_counts(total, Counts(shots=10, detected=1, undetected=1, seconds=0.2))
        raise KeyboardInterrupt

    monkeypatch.setattr(simulation, "running_totals", interrupted)
    status, out, _ = run("simulate steane -p 0.1,0.2 --csv r.csv")
    assert (status, out.splitlines()[-1].split()[:5]) == (130, ["0.1", "10", "2", "1", "1"])
    assert [(rate.shots, rate.errors) for rate in snfcss.load_error_rates("r.csv")] == [(10, 2)]


def test_an_interval_is_rounded_outwards():
    assert _interval_text(0.012399, 0.45601) == "0.0123 to 0.457"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("simulate steane -p 0.75", "-p must be at least 0 and less than 3/4, not 0.75"),
        ("simulate steane -p 9", "write 9% as 0.09"),
        ("simulate steane -p 9%", "-p must be a number such as 0.09, not '9%'"),
        ("simulate steane -p 0.1 --max-errors 0", "--max-errors must be at least 1"),
        ("simulate steane -p 0.1 --csv .", "is not a regular file"),
        ("simulate steane -p 0.1 --csv no/r.csv", "no/r.csv: cannot write it"),
        ("simulate e.json -p 0.1 --csv e.json", "e.json, line 1: expected sinter's header"),
        ("simulate e.json -p 0.1 --max-errors 1", "with k = 0 the errors might never come"),
        ("enumerate steane --limit 1 --scheduler x", "--scheduler goes with --tally"),
    ],
)
def test_bad_input_gets_one_line_and_changes_nothing(run, folder, line, cause):
    snfcss.save(snfcss.extend(snfcss.load_code("toric:2"), 8, seed=0), "e.json")
    before = Path("e.json").read_bytes()
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err
    assert [file.read_bytes() for file in folder.iterdir()] == [before]


def test_a_scheduler_that_is_not_there_or_the_lack_of_dask_is_bad_input(run, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        line = f"simulate steane -p 0.1 --scheduler 127.0.0.1:{deaf.getsockname()[1]}"
        status, _, err = run(line)
        assert status == 2
        assert "no Dask scheduler at" in err
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert "snfcss[dask]" in run(line)[2]


def test_plot_tells_error_rates_from_a_matrix_by_the_content(run):
    for name in ("steane", "toric:2", "paper"):
        run(f"simulate {name} -p 0.2 --shots 9 --csv {name[0]}.txt")
    assert run("plot s.txt t.txt p.txt -o r.svg")[0] == 0
    picture = Path("r.svg").read_text()
    assert all(f"{name}: [[" in picture for name in ("steane", "toric:2", "paper"))
    assert "holds error rates" in run("plot s.txt --congruences -o r.svg")[2]
