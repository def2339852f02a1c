"""Threads, local processes, other people's executors and a Dask cluster all give one answer."""

import json
import os
import subprocess
import sys
import threading
import time
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import nullcontext
from pathlib import Path

import distributed
import psutil
import pytest

import snfcss
from snfcss import SolutionSpace, WorkerError, load_code
from snfcss._runtime import processes, workers
from snfcss._runtime.workers import worker_pool
from snfcss.cli import cluster
from snfcss.design.distance import bounds, exhaustive
from snfcss.simulation import sampling
from tests.design import codes
from tests.simulation.test_simulate import counts

ON_LINUX = pytest.mark.skipif(sys.platform != "linux", reason="needs signals")
EXTENSION = snfcss.extend(load_code("qc136"), 3, seed=0)


def until(condition):
    """The deadline only keeps a failure from hanging."""
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


class Counting(ThreadPoolExecutor):
    def __init__(self):
        super().__init__(2)
        self.functions = set()
        self.modules = set()

    def submit(self, run, version, function, *job):
        self.functions.add(function)
        self.modules.add(function.__module__)
        return super().submit(run, version, function, *job)


def test_an_executor_gets_every_kind_of_job_and_changes_no_result(monkeypatch):
    monkeypatch.setattr(exhaustive, "NODES_IN_SHARE", 20_000)
    monkeypatch.setattr(bounds, "_FEW_JOBS", 0)
    classes = SolutionSpace(load_code("toric:3"), 2).classes

    def results(**workers):
        return [
            counts(snfcss.simulate(EXTENSION, 0.08, shots=60, seed=0, **workers)),
            *(snfcss.tally(classes, by, **workers) for by in ("k", "k,d")),
            snfcss.search(SolutionSpace(codes.circulants(211)), distance=7, seed=3, **workers),
            snfcss.search(SolutionSpace(codes.BB72, 2), distance=8, min_k=4, seed=0, **workers),
        ]

    with Counting() as executor:
        assert results(executor=executor) == results(jobs=1)
    assert executor.modules == {
        "snfcss.simulation.sampling",
        "snfcss.design.tallies",
        "snfcss.design.distance.bounds",
        "snfcss.design.search.cycle_conditions",
        "snfcss.design.search.screening",
    }
    assert len(executor.functions) == 6  # The tallies have two.


def test_a_distance_is_the_same_through_an_executor(monkeypatch):
    monkeypatch.setattr(bounds, "_FEW_JOBS", 0)
    with Counting() as executor:
        assert snfcss.distance(codes.BB72, executor=executor) == snfcss.distance(codes.BB72)
    assert executor.modules == {"snfcss.design.distance.bounds"}


def test_a_distance_that_loses_its_workers_keeps_its_bounds(monkeypatch):
    monkeypatch.setattr(bounds, "_FEW_JOBS", 0)
    with ThreadPoolExecutor() as executor:
        pass
    with pytest.raises(WorkerError) as caught:
        snfcss.distance(codes.BB72, executor=executor)
    assert caught.value.result.lower == 2 < 6 <= caught.value.result.upper


def test_no_two_jobs_are_equal_as_dask_would_take_them_for_one():
    jobs = []

    class Recording(ThreadPoolExecutor):
        def submit(self, *job):
            jobs.append(job)
            return super().submit(*job)

    with Recording() as executor, worker_pool(None, 1, executor) as workers:
        list(workers.run_jobs(_process_id, None, [0, 0, 0]))
    assert len(set(jobs)) == len(jobs) == 3


class Silent(Executor):
    def submit(self, *job):
        return Future()


def test_a_time_limit_holds_and_proves_nothing_if_the_workers_never_answer(monkeypatch):
    monkeypatch.setattr(bounds, "_FEW_JOBS", 0)
    space = SolutionSpace(load_code("gross"), 2)
    result = snfcss.search(space, time_limit=0.3, executor=Silent())
    assert (result.reason, result.distance.lower) == ("time", 2)  # Parity alone rules out 1.


def test_a_job_that_ran_out_of_time_elsewhere_ends_the_time_here():
    class Late(ThreadPoolExecutor):
        def submit(self, *job):
            return super().submit(*job[:-1], 0)

    with Late() as executor, worker_pool(None, 1, executor) as workers:
        assert len(list(workers.run_jobs(_process_id, None, [0]))) == 1
        assert workers.clock.is_up


class Failing(Executor):
    """Ends the jobs that it is sent with these errors in turn, and runs the rest."""

    def __init__(self, *errors):
        self.errors = list(errors)
        self.job_count = 0

    def submit(self, function, *job):
        self.job_count += 1
        future = Future()
        if self.errors:
            future.set_exception(self.errors.pop(0))
        else:
            future.set_result(function(*job))
        return future


def test_a_job_that_the_executor_fails_is_sent_again_and_keeps_its_place():
    executor = Failing(ValueError(), OSError())
    with worker_pool(None, 1, executor) as workers:
        assert list(workers.run_jobs(_square, None, range(9))) == [n * n for n in range(9)]
    assert executor.job_count == 9 + 2


@pytest.mark.parametrize(
    ("error", "raised", "job_count"),
    [
        (OSError("the cause"), WorkerError, 2),
        (snfcss.InputError("the cause"), snfcss.InputError, 1),
        (MemoryError("the cause"), MemoryError, 1),
    ],
)
def test_a_job_that_always_fails_gives_its_cause(error, raised, job_count):
    executor = Failing(error, error, error)
    with worker_pool(None, 1, executor) as workers, pytest.raises(raised, match="the cause"):
        list(workers.run_jobs(_square, None, [3]))
    assert executor.job_count == job_count


def test_workers_that_cannot_work_give_a_clear_error():
    with ThreadPoolExecutor() as executor:
        pass
    with pytest.raises(WorkerError, match=r"could not run a job .*after shutdown"):
        snfcss.simulate(EXTENSION, 0.1, executor=executor)
    with pytest.raises(WorkerError, match=r"the job is from 0\.0\.0"):
        workers._run_remote_job("0.0.0", _process_id, b"", 0, "label", 1)


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("simulate e.json -p 0.01", "\n0.01  1 "),
        ("search gross -m 2 -o e.json", "[[144,12,"),
        ("distance gross", "[[144,12,≥"),
    ],
)
def test_a_command_that_loses_its_workers_keeps_what_it_has(run, monkeypatch, line, shown):
    class Lost(Executor):
        is_first = True

        def submit(self, function, *job):
            future = Future()
            future.set_result(function(*job)) if self.is_first else future.cancel()
            self.is_first = False
            return future

    monkeypatch.setattr(cluster, "connect", lambda *_: nullcontext({"jobs": 1, "executor": Lost()}))
    monkeypatch.setattr(bounds, "_FEW_JOBS", 0)
    snfcss.save(EXTENSION, "e.json")
    status, out, err = run(line)
    assert (status, shown in out, "lost its scheduler" in err) == (2, True, True)
    assert (snfcss.load_extension("e.json").code.n == 144) == ("-o" in line)


def _process_id(shared, argument, clock):
    return os.getpid()


def _square(shared, number, clock):
    return number * number


SCRIPT = """
import os, signal, sys, snfcss
from snfcss._runtime import processes
from snfcss._runtime.workers import worker_pool
print("once")
processes.START_DELAY_SECONDS = 0

def job(shared, number, clock):
    return number, os.getpid()

with worker_pool(None, 2) as workers:
    killed, after = None, 0
    for expected, (number, pid) in enumerate(workers.run_jobs(job, None, range(10**9))):
        assert number == expected
        if pid != os.getpid() and killed is None:
            os.kill(killed := pid, signal.SIGKILL)
        if (after := after + (killed is not None and pid == os.getpid())) > 100:
            break
"""


@ON_LINUX
def test_processes_take_over_in_a_script_with_no_guard_and_threads_do_if_one_dies(folder):
    Path("script.py").write_text(SCRIPT)
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, timeout=120)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"once\n", b"")


def test_a_machine_that_cannot_start_processes_uses_threads(monkeypatch):
    def refuse(*arguments, **options):
        raise PermissionError

    monkeypatch.setattr(processes, "START_DELAY_SECONDS", 0)
    monkeypatch.setattr("loky.ProcessPoolExecutor", refuse)
    with worker_pool(None, 2) as workers:
        assert set(workers.run_jobs(_process_id, None, range(9))) == {os.getpid()}


@ON_LINUX
def test_a_killed_command_leaves_no_process_and_resumes_to_the_counts_of_one_thread(run):
    snfcss.save(EXTENSION, "e.json")
    line = "simulate e.json -p 0.07 --seed 0 --json"
    command = f"-m snfcss {line} --csv r.csv --jobs 2 --shots {10**9}"
    process = psutil.Popen([sys.executable, *command.split()], stderr=subprocess.PIPE)

    def decoding_children():
        maps = (Path(f"/proc/{child.pid}/maps").read_text() for child in process.children())
        return sum("numba" in text for text in maps)

    try:
        until(lambda: decoding_children() == 2)
        size = Path("r.csv").stat().st_size
        until(lambda: Path("r.csv").stat().st_size > size + 400)
    finally:
        process.kill()
    process.communicate(timeout=120)  # It returns once no process holds the pipe.
    shots = snfcss.load_error_rates("r.csv")[0].shots + 50
    resumed, alone = (
        json.loads(run(f"{line} --shots {shots} {more}")[1])["rates"][0] | {"seconds": 0}
        for more in ("--csv r.csv", "--jobs 1")
    )
    assert resumed == alone


@ON_LINUX
def test_a_dask_cluster_gives_the_same_counts_although_a_worker_is_killed(run, monkeypatch):
    monkeypatch.setattr(sampling, "_JOB_SECONDS", 0.02)
    monkeypatch.setattr(bounds, "_FEW_JOBS", 0)
    snfcss.save(EXTENSION, "e.json")
    line = "simulate e.json -p 0.08 --shots 600 --seed 0"
    expected, killed = run(f"{line} --jobs 1"), []
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, silence_logs=100, **options) as local:

        def kill_midway():
            nanny, workers = local.workers[0], local.scheduler.workers
            until(lambda: Path("r.csv").exists() and Path("r.csv").read_text().count("\n") > 1)
            until(lambda: workers[nanny.worker_address].processing)
            nanny.status = distributed.Status.closing_gracefully  # So that it is not replaced.
            psutil.Process(nanny.pid).kill()
            killed.append(snfcss.load_error_rates("r.csv")[0].shots)

        killer = threading.Thread(target=kill_midway)
        killer.start()
        scheduler = f"--scheduler {local.scheduler_address}"
        found = run(f"{line} --csv r.csv {scheduler}")
        killer.join()
        assert found[:2] == expected[:2], found[2]
        assert 0 < killed[0] < 600
        for line in (
            "enumerate toric:3 -m 2 --classes --tally k",
            "search steane -m 2 --seed 0",
            "distance toric:4",
        ):
            assert run(f"{line} {scheduler}")[:2] == run(line)[:2]
