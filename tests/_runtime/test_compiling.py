"""The cache of compiled loops, and the clock that stops while they are compiled."""

import importlib
import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

import numba
import pytest

from snfcss._runtime import clock, compiled_cache
from snfcss._runtime.compiling import compiled

OUTER_SOURCE = """
from inner import callee

def loop():
    return callee()
"""
INNER_SOURCE = """
from snfcss._runtime.compiling import compilable

@compilable
def callee():
    return {number}
"""


@pytest.fixture
def module_with(folder, monkeypatch):
    """Import a loop that calls into a second file, which returns this number."""
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(folder / "cache"))
    (folder / "outer.py").write_text(OUTER_SOURCE)

    def import_module_with(number):
        (folder / "inner.py").write_text(INNER_SOURCE.format(number=number))
        importlib.invalidate_caches()
        for name in ("outer", "inner"):
            sys.modules.pop(name, None)
        return importlib.import_module("outer")

    return import_module_with


def test_a_change_in_a_callees_file_is_not_hidden_by_the_cache(module_with):
    assert [compiled(module_with(number).loop)() for number in (1, 22)] == [1, 22]


def test_a_change_in_a_file_that_defines_a_named_tuple_changes_the_digest(folder, monkeypatch):
    shutil.copytree(compiled_cache._PACKAGE_FOLDER / "design", folder / "design")
    monkeypatch.setattr(compiled_cache, "_PACKAGE_FOLDER", folder)
    before = compiled_cache._package_digest.__wrapped__()
    with (folder / "design" / "distance" / "problems.py").open("a") as file:
        file.write("# An upgrade.")
    assert compiled_cache._package_digest.__wrapped__() != before


def test_a_second_import_takes_the_loop_from_the_cache(module_with, monkeypatch):
    compiled(module_with(3).loop)()
    monkeypatch.delattr(numba.core.compiler, "compile_extra")
    assert compiled(module_with(3).loop)() == 3


def cut_short(path):
    path.write_bytes(path.read_bytes()[:40])


def change_some_bytes(path):
    path.write_bytes(path.read_bytes().replace(b"loop", b"pool"))


def make_unwritable(path):
    path.unlink()
    path.mkdir()  # Not even root can write to a folder as if it were a file.


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("spoil", [cut_short, change_some_bytes, make_unwritable])
def test_a_damaged_cache_costs_only_a_recompile(module_with, folder, ending, spoil):
    compiled(module_with(3).loop)()
    (path,) = folder.rglob(f"*.{ending}")
    spoil(path)
    assert compiled(module_with(3).loop)() == 3


def test_a_loop_runs_where_there_is_no_folder_for_a_cache(module_with, monkeypatch):
    monkeypatch.setattr(numba.core.caching.CacheImpl, "_locator_classes", [])
    assert compiled(module_with(3).loop)() == 3


def test_the_loops_run_as_plain_python_if_numba_is_switched_off():
    script = """
import snfcss
code = snfcss.load_code("steane")
for m in 3, 64:
    print(snfcss.distance(snfcss.extend(code, m, method="separable", seed=0)).lower)
print(snfcss.simulate(code, 0.2, shots=20, seed=0)[0].shots)
"""
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert (done.stdout.split(), done.stderr) == ([b"3", b"3", b"20"], b"")


def test_paused_time_does_not_count(monkeypatch):
    readings = iter([10, 12, 50, 51])
    monkeypatch.setattr(clock, "_pauses", clock._Pauses())
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=readings.__next__))
    before = clock._unpaused_time()
    with clock.paused():
        during = clock._unpaused_time()
    assert (before, during, clock._unpaused_time()) == (10, 12, 13)


@pytest.mark.parametrize("seconds", [None, 3600])
def test_stopping_a_clock_sets_the_alarm_that_compiled_loops_read(seconds):
    with clock.Clock(seconds) as running:
        alarm = running.alarm
        assert not running.is_up
        running.stop()
        assert running.is_up
        assert alarm[0] == 1
