"""What odd fields cost: beside GF(256), for `solve_mod` beside `kernel_mod`, and for known codes.

It prints the tables of docs/performance.md. A wrong tally or a missed target gives the status 1.
"""

import sys
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from tables import LEFT, RIGHT, format_seconds, print_header, print_row
from targets import Target, print_targets
from timing import fastest_time, time_once

import snfcss
from snfcss.families import bivariate_bicycle

MOST_TIMES_GF256 = 3
MOST_TIMES_KERNEL = 2
MOST_SECONDS_FOR_TALLY = 30
SECONDS_FOR_SEARCH = 60
LARGEST_MODULUS_IN_WORDS = 2**61
KERNEL_CASES = [("apm39000", 8), ("toric:300", 12), ("toric:300", 2**64), ("apm9216", 8)]

# The first three supports are those of Spencer et al., arXiv:2510.06495, whose codes are the
# classes with k = 4. The last is the [[72,12,6]] code of Bravyi et al., arXiv:2308.07915.
TALLIES = [
    ((4, 3, "x+x^2", "x^3+y+y^2"), 3, {(0, None): 22, (2, 4): 9, (4, 4): 1}),
    ((5, 3, "1+y+x^2*y^2", "1+x"), 3, {(0, None): 22, (2, 5): 9, (4, 5): 1}),
    ((8, 3, "1+x", "1+y+x^3*y^2"), 3, {(0, None): 22, (2, 7): 9, (4, 7): 1}),
    ((8, 3, "1+x", "1+y+x^3*y^2"), 5, {(0, None): 954, (2, 7): 63, (2, 8): 6, (4, 7): 1}),
    ((6, 6, "x^3+y+y^2", "y^3+x+x^2"), 3, {(0, None): 453, (4, 6): 45, (6, 6): 9, (8, 6): 5}),
]
# Its published code is [[28,4,5]] over GF(5), also by Spencer et al.
WIDE_SUPPORT = (7, 2, "x^6+x^2+x^3", "x^5+x+1")


def extension_time(name: str, q: int, *, with_k: bool) -> float:
    """Return the seconds from the binary matrices to a checked extension."""
    code = snfcss.load_code(name)

    def job() -> None:
        extension = snfcss.extend(snfcss.CSSCode(code.hx, code.hz), q=q, seed=0)
        if with_k:
            _ = extension.k

    return fastest_time(job)


def compare_fields() -> list[Target]:
    """Print the times over GF(256) and over odd fields."""
    orders = (256, 3, 9, 65521)
    print_header({"Code": LEFT, **{f"q = {q}": RIGHT for q in orders}})
    targets = []
    for name, with_k in (("apm39000", False), ("apm39000", True), ("apm9216", False)):
        label = f"`{name}`, with k" if with_k else f"`{name}`"
        seconds = {q: extension_time(name, q, with_k=with_k) for q in orders}
        print_row([label, *map(format_seconds, seconds.values())])
        targets += [
            Target(f"{label}, q = {q}", seconds[q] / seconds[256], MOST_TIMES_GF256, "× GF(256)")
            for q in (3, 9)
        ]
    return targets


def compare_with_kernel() -> list[Target]:
    """Print the times of `kernel_mod`, and of `solve_mod` with and without a solution."""
    print()
    titles = ("Modulus", "`kernel_mod`", "With solutions", "With none")
    print_header({"Matrix A of": LEFT, **dict.fromkeys(titles, RIGHT)})
    rng = np.random.default_rng(0)
    targets = []
    for name, modulus in KERNEL_CASES:
        matrix = snfcss.SolutionSpace(snfcss.load_code(name)).matrix
        image = matrix @ rng.integers(2**40, size=matrix.shape[1])
        noise = rng.integers(2**40, size=matrix.shape[0])
        jobs: list[Callable[[], object]] = [
            partial(snfcss.kernel_mod, matrix, modulus),
            *(partial(snfcss.solve_mod, matrix, side, modulus) for side in (image, noise)),
        ]
        if [bool(job()) for job in jobs[1:]] != [True, False]:
            sys.exit(f"{name}: the right sides are not one with solutions and one with none")
        kernel_seconds, *seconds = map(fastest_time, jobs)
        print_row([f"`{name}`", f"{modulus:,}", *map(format_seconds, [kernel_seconds, *seconds])])
        ratio = max(seconds) / kernel_seconds
        subject = f"`solve_mod`, `{name}`, modulo {modulus:,}"
        # A long right side needs Python's integers, while a kernel waits for its first sample.
        is_long = modulus > LARGEST_MODULUS_IN_WORDS
        targets.append(Target(subject, ratio, MOST_TIMES_KERNEL, "× `kernel_mod`", is_aim=is_long))
    return targets


def published_codes() -> Iterator[Target]:
    """Tally the classes of published supports, and search the one that has wide overlaps."""
    snfcss.distance(snfcss.extend(snfcss.load_code("steane"), q=3, seed=0))  # This compiles.
    for parameters, q, expected in TALLIES:
        space = snfcss.SolutionSpace(bivariate_bicycle(*parameters), q=q)
        seconds, counts = time_once(partial(snfcss.tally, space.classes, "k,d"))
        if counts != expected:
            sys.exit(f"{parameters} at q = {q}: the tally is {counts}, not {expected}")
        subject = f"Tally of {space.code.n} columns, q = {q}"
        yield Target(subject, seconds, MOST_SECONDS_FOR_TALLY, "s")

    whole = snfcss.ExtensionSet(bivariate_bicycle(*WIDE_SUPPORT), q=5)
    result = snfcss.search(whole, min_k=4, distance=5, seed=0, time_limit=SECONDS_FOR_SEARCH)
    distance = result.distance.lower if result.distance.k >= 4 else 0
    yield Target("Distance of [[28,4]], q = 5", distance, 5, "symbols", at_least=True)


def main() -> int:
    ratios = [*compare_fields(), *compare_with_kernel()]
    return 0 if print_targets([*ratios, *published_codes()]) else 1


if __name__ == "__main__":
    sys.exit(main())
