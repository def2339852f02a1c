"""Measure where the paper's heuristics succeed: `python benchmarks/claims.py`.

Every run is seeded, so the counts do not depend on the machine. It takes about 20 minutes
of processor time.
"""

from concurrent.futures import ProcessPoolExecutor
from itertools import product

import snfcss
from snfcss import families
from snfcss._util.sizes import size_text

RUNS = 20
DEGREES = (2, 8)
NAMES = ("paper", "steane", "toric:3", "toric:8", "gross", "qc136", "apm39000")
CODES = {f"`{name}`": snfcss.load_code(name) for name in NAMES} | {
    "[[58,16]] product of Hamming codes": families.hypergraph_product(families.steane().hx),
    # Bravyi et al., arXiv:2308.07915.
    "[[72,12]] bivariate bicycle": families.bivariate_bicycle(6, 6, "x^3+y+y^2", "y^3+x+x^2"),
}


def attempt(code: snfcss.CSSCode, m: int, method: str, seed: int) -> snfcss.Extension | None:
    """Return what a method finds with its default limit, or None if it stalls."""
    try:
        return snfcss.extend(code, m, method=method, seed=seed)
    except snfcss.StalledError:
        return None


def row(case: tuple[str, int]) -> str:
    """Return the line of the table for one code and one field."""
    name, m = case
    code = CODES[name]
    classes = size_text(snfcss.SolutionSpace(code, m).classes.orders).split(" = ")[0]
    unit = "works" if attempt(code, m, "unit", 0) else "stalls"
    found = [e for seed in range(RUNS) if (e := attempt(code, m, "iterative", seed))]
    separable = sum(extension.is_separable for extension in found) if found else "–"
    cells = name, m, classes, unit, len(found), separable
    return f"| {' | '.join(map(str, cells))} |"


def main() -> None:
    """Print a Markdown table."""
    print(
        f"| Code | m | Classes | `unit` | `iterative` converges, of {RUNS} | Of those, separable |"
    )
    print("|---|--:|--:|---|--:|--:|")
    with ProcessPoolExecutor() as pool:
        for line in pool.map(row, product(CODES, DEGREES)):
            print(line, flush=True)


if __name__ == "__main__":
    main()
