"""The process of the `snfcss` command, which `python -m snfcss` starts too."""

import gc


def run() -> int:
    """Run the command line, and return its exit status."""
    # A short run is mostly imports, and a tenth of it would go on collecting their objects.
    gc.set_threshold(100_000)
    from snfcss.cli.main import main

    status = main()
    gc.freeze()
    return status


if __name__ == "__main__":
    raise SystemExit(run())
