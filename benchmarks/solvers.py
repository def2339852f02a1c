"""Solve one code's congruences modulo 255 with one tool: `python solvers.py TOOL CASE`.

It prints the seconds, the memory, and the dimension of the solutions modulo 3, 5 and 17. As 255 is
squarefree, those three numbers fix the module's structure. A peer is handed A in its own format,
and is timed for solving alone. snfcss is timed from H_X and H_Z to one checked extension.
"""

import json
import resource
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from cases import CASES
from flint import nmod_mat
from timing import ENOUGH_SECONDS, MOST_RUNS, fastest

import snfcss

PRIMES = (3, 5, 17)
OUT_OF_MEMORY = 3
Answer = tuple[float, list[int]]


def space_of(code: snfcss.CSSCode) -> snfcss.SolutionSpace:
    """Return the space afresh, with nothing cached. Every tool gets this one's A."""
    return snfcss.SolutionSpace(snfcss.CSSCode(code.hx, code.hz), m=8, pairing="adjacent")


def entries(code: snfcss.CSSCode) -> tuple[tuple[int, int], Iterator[tuple[int, int, int]]]:
    """Return the shape of A, and its (row, column, entry) triples."""
    matrix = space_of(code).matrix.tocoo()
    return matrix.shape, zip(*(v.tolist() for v in (*matrix.coords, matrix.data)), strict=True)


def by_snfcss(code: snfcss.CSSCode) -> Answer:
    """Check the code, build A, solve, sample, and check the extension in the field."""
    seconds, orders = fastest(lambda: space_of(code).sample(seed=0)), space_of(code).orders
    return seconds, [sum(order % p == 0 for order in orders) for p in PRIMES]


def by_flint(code: snfcss.CSSCode) -> Answer:
    """Take the nullspace of an `nmod_mat` for each prime."""
    shape, triples = entries(code)
    matrices, nullities = [nmod_mat(*shape, p) for p in PRIMES], []
    for i, j, entry in triples:
        for matrix in matrices:
            matrix[i, j] = entry

    def solve() -> None:
        nullities[:] = [matrix.nullspace()[1] for matrix in matrices]

    return fastest(solve), nullities


def by_pari(code: snfcss.CSSCode) -> Answer:
    """Run `matkermod` in gp, on gp's own clock."""
    (height, width), triples = entries(code)
    script = [
        f"A = matrix({height}, {width}); T = [];",
        *(f"A[{i + 1}, {j + 1}] = {entry};" for i, j, entry in triples),
        f"until(#T == {MOST_RUNS} || vecsum(T) >= {1000 * ENOUGH_SECONDS}, "
        "t = getwalltime(); K = matkermod(A, 255); T = concat(T, getwalltime() - t));",
        f"print([vecmin(T), [matrank(Mod(K, p)) | p <- {list(PRIMES)}]]);",
    ]
    command = ["gp", "--quiet", "--fast", "--stacksize", "4G"]
    done = subprocess.run(command, input="\n".join([*script, ""]), capture_output=True, text=True)
    if "stack overflows" in done.stderr:
        raise MemoryError
    if done.stderr:
        raise RuntimeError(done.stderr)
    milliseconds, nullities = json.loads(done.stdout)
    return max(1, milliseconds) / 1000, nullities


def by_sympy(code: snfcss.CSSCode) -> Answer:
    """Find the invariant factors over the integers."""
    from sympy import ZZ
    from sympy.polys.matrices import DomainMatrix
    from sympy.polys.matrices.normalforms import invariant_factors

    shape, triples = entries(code)
    matrix = DomainMatrix.from_dok({(i, j): ZZ(a) for i, j, a in triples}, shape, ZZ).to_dense()
    factors = []
    sys.setrecursionlimit(100_000)  # It recurses once for each pivot.

    def solve() -> None:
        factors[:] = map(int, invariant_factors(matrix))

    return fastest(solve), [shape[1] - sum(d % p != 0 for d in factors) for p in PRIMES]


TOOLS = {"snfcss": by_snfcss, "FLINT": by_flint, "PARI": by_pari, "SymPy": by_sympy}


def peak_bytes() -> int:
    """Return the most memory that this process has held."""
    # On Linux, getrusage would include the parent's peak.
    if (status := Path("/proc/self/status")).exists():
        return 1024 * int(status.read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def main(tool: str, case: str) -> None:
    """Print one line of JSON."""
    snfcss.extend(snfcss.load_code("paper"))  # Finishes the imports.
    idle = peak_bytes()
    try:
        seconds, nullities = TOOLS[tool](CASES[case]())
    except MemoryError:
        raise SystemExit(OUT_OF_MEMORY) from None
    print(json.dumps([seconds, nullities, peak_bytes(), idle]))


if __name__ == "__main__":
    main(*sys.argv[1:])
