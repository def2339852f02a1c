"""Certify each code of docs/catalogue.md again, and confirm it by a second route.

A file named N-K-D-wW.json claims the parameters [[N,K,D]] and the check weight W. Prints a Markdown
table. The exit status is 1 if any claim fails.
"""

import argparse
import re
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import galois
import numpy as np
from supports import support
from tables import LEFT, RIGHT, format_seconds, print_header, print_row
from timing import time_once

import snfcss
from snfcss.design.distance import bounds

FOLDER = Path(__file__).parent.parent / "docs" / "catalogue"


class Claim(NamedTuple):
    """What the name of a file says of its code."""

    n: int
    k: int
    distance: int
    weight: int


def claim_of(file: Path) -> Claim:
    return Claim(*map(int, re.findall("[0-9]+", file.stem)))


def rank(rows: np.ndarray) -> int:
    return int(np.linalg.matrix_rank(galois.GF2(rows.astype(np.uint8))))


def claim_shown_by(image: snfcss.CSSCode, witness: snfcss.Witness) -> Claim | None:
    """Work out n, k, the witness's weight and the check weight with NumPy and galois alone.

    Return None unless the checks commute and the witness is a logical operator.
    """
    hx = image.hx.toarray().astype(int)
    hz = image.hz.toarray().astype(int)
    n = hx.shape[1]
    operator = np.isin(np.arange(n), witness.support)
    stabilisers, checks = (hx, hz) if witness.type == "X" else (hz, hx)
    if (hx @ hz.T % 2).any() or (checks @ operator % 2).any():
        return None
    if rank(np.vstack([stabilisers, operator])) == rank(stabilisers):
        return None
    weight = np.vstack([hx, hz]).sum(axis=1).max()
    return Claim(n, n - rank(hx) - rank(hz), int(operator.sum()), int(weight))


def distance_without_symmetry(image: snfcss.CSSCode, seconds: float) -> snfcss.Distance:
    """Search the image as any binary code, with no symmetry and no bound from its symbols."""
    with patch.object(bounds, "_effort_of_symmetry", return_value=10**18):
        return snfcss.distance(image, time_limit=seconds)


def certify(file: Path, seconds: float) -> bool:
    """Print one row of the table, and return whether the file's claim holds."""
    claim = claim_of(file)
    extension = snfcss.load_extension(file)
    image = extension.binary_image(light=True)
    proof_seconds, found = time_once(
        lambda: snfcss.distance(extension, qubits=True, time_limit=None)
    )
    second_seconds, second = time_once(lambda: distance_without_symmetry(image, seconds))
    holds = (
        extension.code == support(extension.code.name)
        and claim_shown_by(image, found.witness) == claim
        and found.lower == claim.distance
        and second.lower <= claim.distance <= second.upper
    )
    proofs = [
        found.lower,
        format_seconds(proof_seconds),
        second.lower,
        format_seconds(second_seconds),
    ]
    print_row([f"`{file.name}`", *proofs, "holds" if holds else "**fails**"])
    return holds


def main() -> int:
    """Certify the files, and return the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="by default, the whole catalogue")
    parser.add_argument(
        "--seconds", type=float, default=600, help="for each proof without symmetry"
    )
    options = parser.parse_args()
    snfcss.distance(snfcss.extend(support("qc136"), m=2, seed=0), qubits=True)  # This compiles.
    print_header(
        {
            "File": LEFT,
            "Proved d": RIGHT,
            "Time": RIGHT,
            "Without symmetry, d ≥": RIGHT,
            "Its time": RIGHT,
            "Claim": LEFT,
        }
    )
    files = options.files or sorted(FOLDER.glob("*.json"), key=claim_of)
    verdicts = [certify(file, options.seconds) for file in files]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    raise SystemExit(main())
