"""The process of the `snfcss` command, which `python -m snfcss` starts too."""

import gc

_INTERRUPTED = 130


def run() -> int:
    """Run the command line, and return its exit status."""
    # A short run is mostly imports, and a tenth of it would go on collecting their objects.
    gc.set_threshold(100_000)
    try:
        from snfcss.cli.main import main

        status = main()
    except KeyboardInterrupt:  # Typer catches it only once a command runs.
        return _INTERRUPTED
    gc.freeze()
    return status


if __name__ == "__main__":
    raise SystemExit(run())
