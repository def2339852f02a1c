"""`--scheduler`: a Dask cluster as the executor of a command's jobs."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from snfcss._util.extras import import_extra
from snfcss._util.wording import quote_for_message
from snfcss.cli import output
from snfcss.errors import InputError

# Long enough for a scheduler that is just starting, and short enough to notice a wrong address.
_CONNECT_SECONDS = 10


@contextmanager
def connect(address: str | None, jobs: int | None) -> Iterator[dict[str, Any]]:
    """Give the keyword arguments `jobs` and `executor` for a function of the library.

    Without an address the work stays on this machine. With one, the connection lasts as long as
    the block, and by default there is a job for each of the cluster's threads.
    """
    if address is None:
        yield {"jobs": jobs, "executor": None}
        return
    from snfcss._runtime.workers import MOST_WORKERS

    client = _dask_client(address)
    # Dask logs pages of tracebacks for a failure that reaches us as an error too.
    with _logging_disabled(), client:
        thread_count = sum(client.nthreads().values())
        if thread_count == 0:
            output.print_message("note", "the cluster has no workers yet; waiting for them")
        default_jobs = min(max(thread_count, 1), MOST_WORKERS)
        yield {"jobs": jobs or default_jobs, "executor": client.get_executor(pure=False)}


def _dask_client(address: str) -> Any:
    """Connect to a scheduler, or say what is wrong with its address."""
    if not address.strip():
        raise InputError("--scheduler is empty; give an address such as tcp://127.0.0.1:8786")
    distributed = import_extra("distributed", "dask")
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"--scheduler: no Dask scheduler at {quote_for_message(address)} ({error})"
        ) from None


@contextmanager
def _logging_disabled() -> Iterator[None]:
    logging.disable()
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)
