"""The cache of compiled loops, and the clock that stops while they are compiled."""

import importlib
import os
import shutil
import subprocess
import sys

import numba
import pytest

from snfcss._runtime import clock, compiling
from snfcss._runtime.compiling import compiled


@pytest.fixture
def module_with(folder, monkeypatch):
    """Import a loop that calls into a second file, which returns this number."""
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(folder / "cache"))
    (folder / "outer.py").write_text("from inner import callee\ndef loop():\n    return callee()\n")

    def imported(number):
        source = f"@compilable\ndef callee():\n    return {number}\n"
        (folder / "inner.py").write_text(
            "from snfcss._runtime.compiling import compilable\n" + source
        )
        importlib.invalidate_caches()
        for name in ("outer", "inner"):
            sys.modules.pop(name, None)
        return importlib.import_module("outer")

    return imported


def test_a_change_in_a_callees_file_is_not_hidden_by_the_cache(module_with):
    assert [compiled(module_with(number).loop)() for number in (1, 22)] == [1, 22]


def test_nor_is_a_change_in_a_file_that_defines_a_named_tuple(folder, monkeypatch):
    shutil.copytree(compiling._PACKAGE / "design", folder / "design")
    monkeypatch.setattr(compiling, "_PACKAGE", folder)
    before = compiling._package_digest.__wrapped__()
    with (folder / "design" / "distance" / "problems.py").open("a") as file:
        file.write("# An upgrade.")
    assert compiling._package_digest.__wrapped__() != before


def test_a_second_import_takes_the_loop_from_the_cache(module_with, monkeypatch):
    compiled(module_with(3).loop)()
    monkeypatch.delattr(numba.core.compiler, "compile_extra")
    assert compiled(module_with(3).loop)() == 3


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "spoil",
    [
        lambda path: path.write_bytes(path.read_bytes()[:40]),
        lambda path: path.write_bytes(path.read_bytes().replace(b"loop", b"pool")),
        lambda path: (path.unlink(), path.mkdir()),  # Not even root can write there.
    ],
    ids=["cut", "changed", "unwritable"],
)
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
    monkeypatch.setattr(clock, "_pauses", (0, None))
    monkeypatch.setattr(clock, "time", type("Time", (), {"monotonic": readings.__next__}))
    before = clock._now()
    with clock.paused():
        during = clock._now()
    assert (before, during, clock._now()) == (10, 12, 13)
