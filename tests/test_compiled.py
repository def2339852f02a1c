"""The cache of compiled loops, and the clock that stops while they are compiled."""

import importlib
import sys

import numba
import pytest

from snfcss import _clock
from snfcss._compiled import compiled


@pytest.fixture
def module_with(folder, monkeypatch):
    """Import a loop that calls into a second file, which returns this number."""
    monkeypatch.syspath_prepend(folder)
    (folder / "outer.py").write_text("from inner import callee\ndef loop():\n    return callee()\n")

    def imported(number):
        source = f"@compilable\ndef callee():\n    return {number}\n"
        (folder / "inner.py").write_text("from snfcss._compiled import compilable\n" + source)
        importlib.invalidate_caches()
        for name in ("outer", "inner"):
            sys.modules.pop(name, None)
        return importlib.import_module("outer")

    return imported


def test_a_change_in_a_callees_file_is_not_hidden_by_the_cache(module_with):
    assert [compiled(module_with(number).loop)() for number in (1, 22)] == [1, 22]


def test_a_loop_runs_where_nothing_can_be_cached(module_with, monkeypatch):
    def refuse(dispatcher):
        raise RuntimeError("cannot cache function: no locator available")

    monkeypatch.setattr(numba.core.dispatcher.Dispatcher, "enable_caching", refuse)
    assert compiled(module_with(3).loop)() == 3


def test_paused_time_does_not_count(monkeypatch):
    readings = iter([10, 12, 50, 51])
    monkeypatch.setattr(_clock, "_pauses", (0, None))
    monkeypatch.setattr(_clock, "time", type("Time", (), {"monotonic": readings.__next__}))
    before = _clock._now()
    with _clock.paused():
        during = _clock._now()
    assert (before, during, _clock._now()) == (10, 12, 13)
