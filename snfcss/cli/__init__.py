"""The `snfcss` command line. Each command has a module, in which it parses, calls and prints.

A command is a plain function, which Typer turns into a parser. `basis.py` is a short example.

1. Its parameters are its arguments and options, each annotated with `typer.Argument` or
   `typer.Option`. Those that several commands share are in `options.py`.
2. Its docstring is its `--help` text, and ends with a line "Example: snfcss ...".
3. It checks its options before any long work. It imports the mathematics only when it runs, inside
   the function or through the lazy `snfcss` namespace, so that `--help` does not load NumPy.
4. It prints results to standard output, and notes and warnings through `output.print_message`.
5. It ends by returning, by raising `typer.Exit` with a status, or by raising an `SnfcssError`,
   which `main.py` turns into one line and an exit status.

To register a command, add it to `_COMMANDS` in `main.py`, and describe it in docs/commands.md.

The other modules serve the commands: `progress.py` draws bars, `cluster.py` connects to Dask,
`logical_count.py` computes k where it is only mentioned, `smith_report.py` does the same for the
Smith form, and `existence_report.py` for the odd fields that have an extension.
"""
