"""One module for each command: parse, call, print.

Commands import the mathematics only when they run, so that `--help` is quick.
"""
