"""The benchmark's comparison of answers. Nothing here is timed."""

import sys
from importlib import import_module
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the benchmark needs POSIX")


@pytest.fixture
def peers(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parent.parent / "benchmarks")
    return import_module("peers")


def test_the_peers_agree_on_the_papers_example_and_a_wrong_answer_would_show(peers):
    row = peers.compare(["paper"], timeout=120)["paper"]
    assert len(row.answers) >= 3
    assert (row.answers[0], row.disagrees) == ([24, 24, 24], False)
    row.answers[1][2] += 1
    assert row.disagrees


def test_a_peer_that_is_too_slow_is_stopped(peers):
    assert peers.run("SymPy", "product900", timeout=0.1) == "time-out"
