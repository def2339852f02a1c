"""Measure where the paper's heuristics succeed: `python benchmarks/claims.py`.

Every run is seeded, so the counts do not depend on the machine. It takes about 20 minutes
of processor time. docs/theory.md has the result.
"""

from concurrent.futures import ProcessPoolExecutor
from itertools import product

from cases import bicycle72, built_in, hamming_product58
from tables import LEFT, RIGHT, print_header, print_row

import snfcss
from snfcss._util.sizes import size_text

SEED_COUNT = 20
FIELD_DEGREES = (2, 8)
BUILT_IN_NAMES = ("paper", "steane", "toric:3", "toric:8", "gross", "qc136", "apm39000")
CODES = {
    **{f"`{name}`": built_in(name) for name in BUILT_IN_NAMES},
    "[[58,16]] product of Hamming codes": hamming_product58,
    "[[72,12]] bivariate bicycle": bicycle72,
}


def try_method(code: snfcss.CSSCode, m: int, method: str, seed: int) -> snfcss.Extension | None:
    """Return the extension that a method finds within its default limit, or None if it stalls."""
    try:
        return snfcss.extend(code, m, method=method, seed=seed)
    except snfcss.StalledError:
        return None


def measure_row(name: str, m: int) -> list[object]:
    """Try both heuristics on one code and one field, and return the cells of the table."""
    code = CODES[name]()
    class_orders = snfcss.SolutionSpace(code, m).classes.orders
    # Of a text such as "3^2 = 9", only the powers are kept.
    class_count, _, _ = size_text(class_orders).partition(" = ")

    unit_verdict = "stalls" if try_method(code, m, "unit", seed=0) is None else "works"

    attempts = [try_method(code, m, "iterative", seed) for seed in range(SEED_COUNT)]
    converged = [extension for extension in attempts if extension is not None]
    separable = [extension for extension in converged if extension.is_separable]
    separable_cell = len(separable) if converged else "–"
    return [name, m, class_count, unit_verdict, len(converged), separable_cell]


def main() -> None:
    """Print a Markdown table, whose rows are measured in parallel."""
    print_header(
        {
            "Code": LEFT,
            "m": RIGHT,
            "Classes": RIGHT,
            "`unit`": LEFT,
            f"`iterative` converges, of {SEED_COUNT}": RIGHT,
            "Of those, separable": RIGHT,
        }
    )
    with ProcessPoolExecutor() as pool:
        rows = [pool.submit(measure_row, name, m) for name, m in product(CODES, FIELD_DEGREES)]
        for row in rows:
            print_row(row.result())


if __name__ == "__main__":
    main()
