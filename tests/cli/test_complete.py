"""--complete and --budget, on each command that has them."""

import json

import pytest

import snfcss
from tests import oracles
from tests.solutions.wide_codes import CODE_6_2_2, one_overlap

STEANE = snfcss.load_code("steane")


def test_analyze_counts_every_class_and_those_that_the_pairing_misses(run):
    status, out, err = run("analyze steane -m 2 --complete --pairing adjacent --json")
    record = json.loads(out)
    assert (status, err) == (0, "")
    assert (record["class_count"], record["missed_class_count"]) == ("13", "10")
    assert (record["complete"], record["rigid"], record["class_orders"]) == (True, False, None)
    assert "finds 3 of the classes, and misses 10" in run("analyze steane -m 2 --complete")[1]
    assert "misses none" in run("analyze toric:3 -m 2 --complete")[1]


def test_a_count_has_more_digits_than_python_agrees_to_print(run):
    record = json.loads(run("analyze toric:3 -m 10000 --complete --json --no-k")[1])
    assert len(record["class_count"]) == 6021


@pytest.mark.parametrize("command", ["analyze", "extend", "enumerate --classes", "search", "basis"])
def test_without_it_the_note_on_wide_overlaps_points_to_it(run, command):
    _, out, err = run(f"{command} steane -m 2")
    assert "--complete" in out + err


def test_enumerate_lists_and_tallies_the_classes_of_brute_force(run):
    status, out, err = run("enumerate steane -m 2 --classes --complete")
    listed = [json.loads(line)["exponents"] for line in out.splitlines()]
    assert (status, listed, err) == (0, oracles.all_classes(STEANE, 7).tolist(), "")
    out = run("enumerate steane -m 2 --classes --complete --tally k --json")[1]
    assert json.loads(out) == {"by": ["k"], "tally": [[1, 13]], "complete": True}


def test_extend_draws_what_the_set_draws_with_that_seed(run):
    status, out, err = run("extend steane -m 4 --complete --seed 5 -o e.json --json")
    assert (status, json.loads(out)["complete"], err) == (0, True, "")
    assert snfcss.load_extension("e.json") == snfcss.ExtensionSet(STEANE, 4).sample(seed=5)


def test_search_is_optimal_for_more_than_a_pairing(run):
    snfcss.save(CODE_6_2_2, "code.json")
    status, out, err = run("search code.json -m 2 --min-k 1 --complete --seed 0")
    assert status == 0
    assert "optimal: all 75 classes were covered" in out
    assert "incomplete" not in err


def test_search_says_so_if_it_had_only_some_cells(run):
    snfcss.save(CODE_6_2_2, "code.json")
    status, out, err = run(
        "search code.json -m 2 --min-k 1 --complete --budget 1 --time 0.2 --json"
    )
    record = json.loads(out)
    assert (status, record["complete"], record["optimal"]) == (0, False, False)
    assert "drew from those" in err


def test_a_forced_operator_is_optimal_for_every_extension_even_without_a_count(run):
    _, out, err = run("search steane -m 3 --complete --budget 1")
    assert "optimal: every member has a forced" in out
    assert "--budget" not in err


def test_a_search_that_ends_before_its_count_does_not_call_itself_complete(run):
    record = json.loads(run("search steane -m 3 --complete --distance 2 --json")[1])
    assert (record["reason"], record["complete"]) == ("target", False)


@pytest.mark.parametrize("command", ["analyze", "analyze --json", "extend", "enumerate --tally k"])
def test_a_stopped_count_prints_no_result_but_one_line_with_a_bound(run, command):
    snfcss.save(one_overlap(4), "code.json")
    status, out, err = run(f"{command} code.json -m 3 --complete --budget 10")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "budget of 10 steps; there are at least 7 classes" in err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("analyze steane --budget 5", "--budget goes with --complete"),
        ("search steane --complete --budget 0", "--budget must be at least 1"),
        ("extend steane --complete --method unit", "only the method smith"),
    ],
)
def test_options_that_do_not_go_together_are_refused(run, line, message):
    status, _, err = run(line)
    assert status == 2
    assert message in err
