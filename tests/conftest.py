import gc
import os

# The tests run in one process for each core. BLAS threads on top of those would only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import HealthCheck, settings

from snfcss._runtime import processes
from snfcss.cli.main import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=3000)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Keep the garbage collector from walking through all imported modules, again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(autouse=True, scope="session")
def _threads_only():
    """Processes would start in whichever tests are slow today. test_workers.py starts them."""
    processes.START_DELAY_SECONDS = float("inf")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(folder, capsys):
    """Run a command line, and return its status, standard output and standard error."""
    return lambda line: (main(line.split()), *capsys.readouterr())
