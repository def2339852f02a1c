"""The entry point of the `snfcss` command, and of `python -m snfcss`.

Whatever affects the whole process is done here, so that `cli.main` can be called from Python too.
"""

import gc

# Shells give a process that Ctrl-C has ended the status 128 + SIGINT.
_INTERRUPTED_STATUS = 130

# A short run is mostly imports. At Python's default threshold, a tenth of it would go on searching
# their objects for garbage.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


def run() -> int:
    """Run the command line, and return its exit status."""
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    try:
        # The import is inside the `try` because Typer catches Ctrl-C only once a command runs.
        from snfcss.cli.main import main

        status = main()
    except KeyboardInterrupt:
        return _INTERRUPTED_STATUS
    gc.freeze()  # This spares the collections that Python would run on its way out.
    return status


if __name__ == "__main__":
    raise SystemExit(run())
