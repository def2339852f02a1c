"""`--scheduler`: a Dask cluster as the executor of a command's jobs."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from snfcss._util.extras import import_extra
from snfcss._util.wording import quote_for_message
from snfcss.cli import output
from snfcss.errors import InputError

_CONNECT_SECONDS = 10


@contextmanager
def connected(address: str | None, jobs: int | None) -> Iterator[dict[str, Any]]:
    """Give the arguments `jobs` and `executor`. By default a cluster has a job for each thread."""
    if address is None:
        yield {"jobs": jobs, "executor": None}
        return
    from snfcss._runtime.workers import MOST_WORKERS

    if not address.strip():
        raise InputError("--scheduler is empty; give an address such as tcp://127.0.0.1:8786")
    distributed = import_extra("distributed", "dask")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"--scheduler: no Dask scheduler at {quote_for_message(address)} ({error})"
        ) from None
    with ExitStack() as stack:
        # Dask logs pages of tracebacks for a failure that reaches us as an error too.
        logging.disable()
        stack.callback(logging.disable, logging.NOTSET)
        stack.enter_context(client)
        if not (threads := sum(client.nthreads().values())):
            output.tell("note", "the cluster has no workers yet; waiting for them")
        count = jobs or min(max(threads, 1), MOST_WORKERS)
        yield {"jobs": count, "executor": client.get_executor(pure=False)}
