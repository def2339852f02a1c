"""Compare how a binary code, a separable extension and a searched one decode, for three codes.

Prints each command that it runs, and a Markdown table, and draws a picture for each code.
It carries on from the files in its folder. docs/performance.md has the result.
"""

import argparse
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from cases import apm1152, product900

import snfcss


class Comparison(NamedTuple):
    """One binary code, and how to compare it with its extensions."""

    build_code: Callable[[], snfcss.CSSCode]
    target_distance: int
    probabilities: list[float]
    """The values of p in the picture. The table is for the first."""


COMPARISONS = {
    "product900": Comparison(product900, 11, [0.09, 0.07, 0.08, 0.1, 0.11]),
    "qc136": Comparison(lambda: snfcss.load_code("qc136"), 12, [0.06, 0.04, 0.05, 0.07, 0.08]),
    "apm1152": Comparison(apm1152, 11, [0.045, 0.035, 0.04, 0.05, 0.055]),
}
CURVES = "binary", "separable", "searched"
SIMULATE_OPTIONS = "--shots 2000 --max-errors 50 --seed 0"


def measure(name: str, folder: Path, pictures: Path) -> list[str]:
    """Run the commands for one code, and return its rows of the table."""

    def run(line: str, *paths: str) -> None:
        """Show and run a command. The paths come apart from the line, as they may have spaces."""
        print(f"snfcss {line}", *paths, file=sys.stderr, flush=True)
        command = [sys.executable, "-m", "snfcss", *line.split(), *paths]
        subprocess.run(command, cwd=folder, check=True, stdout=sys.stderr)

    build_code, distance, probabilities = COMPARISONS[name]
    folder.mkdir(parents=True, exist_ok=True)
    snfcss.save(build_code(), folder / "binary.npz")
    run("extend binary.npz -m 8 --method separable --seed 0 -o separable.npz")
    run(f"search binary.npz -m 8 --distance {distance} --time 600 --seed 0 -o searched.npz")
    p_option = ",".join(map(str, probabilities))
    for curve in CURVES:
        run(f"simulate {curve}.npz -p {p_option} {SIMULATE_OPTIONS} --csv rates.csv")
    run("plot rates.csv -o", str(pictures.resolve() / f"{name}.png"))
    rates = snfcss.load_error_rates(folder / "rates.csv")
    return [table_row(name, rate) for rate in rates if rate.p == probabilities[0]]


def table_row(name: str, rate: snfcss.ErrorRate) -> str:
    """Return one curve's row of the table."""
    cells = [
        f"`{name}`",
        rate.name,
        f"{rate.qubits:,}",
        f"{rate.k / rate.n:.3f}",
        str(rate.p),
        f"{rate.errors} of {rate.shots:,}",
        str(rate.undetected),
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    """Run the whole comparison."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="for the codes and the counts")
    parser.add_argument("--pictures", type=Path, help="another folder for the pictures")
    options = parser.parse_args()
    pictures = options.pictures or options.folder
    rows = [row for name in COMPARISONS for row in measure(name, options.folder / name, pictures)]
    print("| Code | Curve | Qubits | Rate | p | Failures | Undetected |")
    print("|---|---|--:|--:|--:|--:|--:|", *rows, sep="\n")


if __name__ == "__main__":
    main()
