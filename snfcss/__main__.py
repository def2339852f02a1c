"""`python -m snfcss` is the `snfcss` command."""

from snfcss.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
