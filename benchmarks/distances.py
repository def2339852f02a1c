"""Time exact distances beside qldpc's, and make the table of binary against extended codes.

Prints three Markdown tables. The exit status is 1 if two answers differ or a target is missed.
docs/performance.md gives the method.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from peers import finished
from targets import Target, print_targets
from timing import fastest, rounded, timed

import snfcss
from snfcss import families
from snfcss._util.sizes import parameters_text
from snfcss.codes.extension import as_extension

# Bravyi et al., arXiv:2308.07915.
BB72 = families.bivariate_bicycle(6, 6, "x^3+y+y^2", "y^3+x+x^2")
BB108 = families.bivariate_bicycle(9, 6, "x^3+y+y^2", "y^3+x+x^2")
SUBJECTS: dict[str, Callable[[], snfcss.CSSCode | snfcss.Extension]] = {
    "`steane`": families.steane,
    "`toric:8`": partial(families.toric, 8),
    "[[72,12]] bicycle": lambda: BB72,
    "[[108,8]] bicycle": lambda: BB108,
    "`qc136`": partial(snfcss.load_code, "qc136"),
    "`gross`": partial(snfcss.load_code, "gross"),
    "`steane` over GF(4)": partial(snfcss.extend, families.steane(), 2, seed=0),
    "`paper` over GF(4)": partial(snfcss.extend, snfcss.load_code("paper"), 2, seed=0),
    "`qc136` over GF(4)": partial(snfcss.extend, snfcss.load_code("qc136"), 2, seed=0),
}
# Each search, with its target in seconds if it has one, and whether that is only an aim.
SEARCHES: dict[str, tuple[float, bool] | None] = {
    "paper -m 8": None,
    "steane -m 8": None,
    "toric:6 -m 4": None,
    "bb72.npz -m 2 --min-k 4": None,
    "bb72.npz -m 8 --distance 11": None,
    "gross -m 2 --min-k 8": None,
    "gross -m 2 --distance 15": None,
    "qc136 -m 2 --distance 12": None,
    "qc136 -m 8 --distance 12 --min-k 34": (15, False),
    "qc136 -m 8 --distance 13 --min-k 34": (60, True),
    "apm39000 -m 8 --distance 9": (300, False),
}


def measure(tool: str, name: str) -> tuple[float, int]:
    """Return the seconds for one exact distance, and that distance. Both tools start warm."""
    solve = with_qldpc if tool == "qldpc" else partial(with_snfcss, jobs=int(tool))
    extension, answers = as_extension(SUBJECTS[name]()), []
    solve(snfcss.extend(families.steane(), extension.field.m, seed=0))
    return fastest(lambda: answers.append(solve(extension))), answers[0]


def with_snfcss(extension: snfcss.Extension, jobs: int) -> int:
    """Return our exact distance."""
    return snfcss.distance(extension, time_limit=None, jobs=jobs).lower


def with_qldpc(extension: snfcss.Extension) -> int:
    """Return qldpc's. The code is built anew, as it remembers its distance."""
    from qldpc.codes import CSSCode

    matrices = extension.gamma.toarray(), extension.delta.toarray()
    return int(CSSCode(*matrices, field=extension.field.order).get_distance())


def compare(timeout: float) -> bool:
    """Print the times of each tool. Return whether all that finished agree."""
    print("| Code | d | snfcss, 1 core | snfcss, 2 cores | qldpc |\n|---|--:|--:|--:|--:|")
    agree = True
    for name in SUBJECTS:
        commands = ([sys.executable, __file__, "--one", tool, name] for tool in ("1", "2", "qldpc"))
        runs = [finished(command, timeout) for command in commands]
        for run in filter(None, runs):
            run.check_returncode()
        results = [run and json.loads(run.stdout) for run in runs]
        answers = sorted({result[1] for result in results if result})
        times = (f"{rounded(result[0])} s" if result else "time-out" for result in results)
        print(f"| {name} | {' or '.join(map(str, answers))} | {' | '.join(times)} |", flush=True)
        agree &= len(answers) == 1
    return agree


def searches(folder: Path) -> list[Target]:
    """Print each search's result beside the binary code. Return the targets."""

    def run(line: str) -> tuple[float, dict[str, object]]:
        command = [sys.executable, "-m", "snfcss", *line.split(), "--json"]
        seconds, done = timed(partial(subprocess.run, command, cwd=folder, capture_output=True))
        return seconds, json.loads(done.stdout)

    np.savez(folder / "bb72.npz", hx=BB72.hx.toarray(), hz=BB72.hz.toarray())
    print("\n| ARGUMENTS | Binary | Extension | Ended by | Time |\n|---|---|---|---|--:|")
    targets = []
    for line, bound in SEARCHES.items():
        _, binary = run(f"distance {line.split()[0]}")
        seconds, best = run(f"search {line} --seed 0 --time 300")
        codes = (parameters_text(*map(r.get, ("n", "k", "lower", "upper"))) for r in (binary, best))
        cells = f"`{line}`", *codes, best["reason"], f"{rounded(seconds)} s"
        print(f"| {' | '.join(cells)} |", flush=True)
        if bound is not None:
            seconds = seconds if best["meets_target"] else math.inf
            subject = f"`snfcss search {line}`"
            targets.append(Target(subject, seconds, bound[0], "s", is_aim=bound[1]))
    return targets


def main() -> int:
    """Run the whole benchmark."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timeout", type=float, default=60, help="seconds for a tool on a code")
    parser.add_argument("--one", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.one:
        print(json.dumps(measure(*options.one)))
        return 0
    snfcss.distance(snfcss.load_code("gross"))  # Fills the cache of compiled loops.
    agree = compare(options.timeout)
    with tempfile.TemporaryDirectory() as folder:
        are_met = print_targets(searches(Path(folder)))
    return int(not (agree and are_met))


if __name__ == "__main__":
    raise SystemExit(main())
