"""The paper's ways to find an extension, behind one function.

`smith`, `gauss` and `unit` are one solver: they share its sparse ±1 elimination and its
sampling, and differ in what they may do to the core.
"""

from collections.abc import Callable
from functools import partial

from flint import fmpz

from snfcss._util.arguments import checked_integer
from snfcss._util.sizes import group_text
from snfcss._util.types import Seed
from snfcss._util.wording import quote_for_message
from snfcss.algebra.cores import CoreSolver, solve_by_division, solve_by_unit_pivots
from snfcss.algebra.kernel import Kernel
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError, StalledError
from snfcss.solutions.iterative import DEFAULT_MAX_STEPS, repaired
from snfcss.solutions.members import Draw
from snfcss.solutions.module import members_of, system_of
from snfcss.solutions.pairing import PairingChoice
from snfcss.solutions.separable import SeparableAssignment
from snfcss.solutions.space import SolutionSpace

METHODS = ("smith", "gauss", "unit", "iterative", "separable")


def extend(
    code: CSSCode,
    m: int = 8,
    *,
    seed: Seed = None,
    method: str = "smith",
    pairing: PairingChoice = "auto",
    polynomial: int | str | None = None,
    max_steps: int | None = None,
) -> Extension:
    """Return a random extension to GF(2^m), by one of the methods of arXiv:2510.25583.

    smith      The Smith normal form. Always works; uniform on the `SolutionSpace`.
    gauss      Gaussian elimination, where 2^m − 1 is prime. Uniform.
    unit       Row swaps and ± additions alone. Uniform, unless it raises `StalledError`.
    iterative  Repairs one exponent at a time. Not uniform; stalls after `max_steps`.
    separable  Rescales rows and columns. Uniform on the separable solutions only.

    >>> extend(CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0]]), m=4, seed=0).k
    2
    """
    space = SolutionSpace(code, m, pairing=pairing, polynomial=polynomial)
    return sampler(space, method, max_steps)(seed)


def sampler(
    space: SolutionSpace, method: str, max_steps: int | None = None
) -> Callable[[Seed], Extension]:
    """Solve once, and return the function from a seed to an extension."""
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(
            f"method must be one of {', '.join(METHODS)}, not {quote_for_message(method)}"
        )
    if max_steps is not None and method != "iterative":
        raise InputError(f"a limit on steps is for the method iterative, not for {method}")
    field = space.field  # A field that cannot be built is refused before any solving.
    if method == "smith":
        return lambda seed: space.sample(seed=seed)
    if method == "separable":
        assignment = partial(SeparableAssignment, space.code, space.m, polynomial=field.polynomial)
        return lambda seed: assignment(seed=seed).extension
    if method == "iterative":
        steps = DEFAULT_MAX_STEPS if max_steps is None else max_steps
        steps = checked_integer(steps, "max_steps", least=0, most=2**63)
        draw: Draw = partial(repaired, space.matrix, space.modulus, steps)
    else:
        draw = _gauss(space) if method == "gauss" else _unit(space)
    return lambda seed: members_of(space).drawn_extension(method, draw, seed)


def _gauss(space: SolutionSpace) -> Draw:
    if not fmpz(space.modulus).is_prime():
        raise InputError(
            f"the method gauss needs 2^m − 1 to be prime, and at m = {space.m} it is not; "
            "take m = 2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107 or 127, or the method smith"
        )
    return _eliminated(space, solve_by_division)


def _unit(space: SolutionSpace) -> Draw:
    try:
        return _eliminated(space, solve_by_unit_pivots)
    except StalledError as stall:
        # Pivots ±1 leave free variables only, so they can never describe torsion.
        if torsion := [order for order in space.classes.orders if order < space.modulus]:
            outlook = (
                "no order of pivots can succeed, as the module is not free: "
                f"it has the factor {group_text(torsion)}"
            )
        else:
            outlook = "the module is free, but these pivots do not reach it without a division"
        raise StalledError(f"{stall}; {outlook}. The method smith always works") from None


def _eliminated(space: SolutionSpace, solve_core: CoreSolver) -> Draw:
    """Solve all of A, as the paper does. Fixing the forest first would take pivots away."""
    kernel = Kernel(system_of(space).congruences.matrix, space.modulus, solve_core)
    return lambda rng: kernel.sample(seed=rng)[0]
