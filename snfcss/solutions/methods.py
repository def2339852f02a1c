"""The paper's ways to find an extension, behind one function.

`smith`, `gauss` and `unit` are one solver. They share its sparse elimination of ±1 pivots and its
sampling, and differ in what they may do to the *core*, the part of A that this elimination leaves.
`iterative` and `separable` eliminate nothing, and have modules of their own.
"""

from collections.abc import Callable
from functools import partial

from flint import fmpz

from snfcss._util.arguments import checked_integer
from snfcss._util.sizes import group_text
from snfcss._util.types import Seed
from snfcss._util.wording import quote_for_message
from snfcss.algebra.cores import CoreSolver, solve_by_gauss_jordan, solve_by_unit_pivots
from snfcss.algebra.kernel import Kernel
from snfcss.algebra.residues import reduce_mod
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError, StalledError
from snfcss.solutions.extension_set import ExtensionSet
from snfcss.solutions.iterative import DEFAULT_MAX_STEPS, solve_iteratively
from snfcss.solutions.members import Draw
from snfcss.solutions.pairing import PairingChoice
from snfcss.solutions.separable import SeparableAssignment
from snfcss.solutions.sequence import members_of, system_of
from snfcss.solutions.space import SolutionSpace

METHODS = ("smith", "gauss", "unit", "iterative", "separable")

# No run could take so many steps, so this refuses only a number that is surely a mistake.
_LARGEST_MAX_STEPS = 2**63


def extend(
    code: CSSCode,
    m: int | None = None,
    *,
    q: int | None = None,
    seed: Seed = None,
    method: str = "smith",
    pairing: PairingChoice = "auto",
    polynomial: int | str | None = None,
    max_steps: int | None = None,
) -> Extension:
    """Return a random extension of a binary CSS code to GF(q).

    Each 1 of the code becomes a power of the primitive element α. The checks stay orthogonal if the
    exponents solve a sparse system A·v ≡ b (mod q − 1), and Kasai (arXiv:2510.25583) gives five
    ways to find a solution:

        smith      The Smith normal form. It works at every q, and is exactly uniform on the
                   `SolutionSpace`.
        gauss      Gaussian elimination, which needs q − 1 to be prime. Uniform.
        unit       Elimination by row swaps, additions and subtractions alone. Uniform, but it
                   stalls if no pivot ±1 is left, as it must if the solutions have torsion.
        iterative  Starts at random, and repairs one exponent at a time. Not uniform, and it
                   stalls after `max_steps`.
        separable  Rescales the rows and columns, as `SeparableAssignment` does. It solves nothing,
                   and is uniform on the separable solutions only. It needs an even q.

    A random extension often has a smaller k than the binary code, and may have k = 0. `search`
    looks for a good one. Each call solves the system anew, so to draw many extensions, make a
    `SolutionSpace` and sample that.

    Args:
        code: The binary code.
        m: For the field GF(2^m).
        q: For the field GF(q), in place of m: any prime power. With neither, the field is GF(256).
        seed: A non-negative integer or a NumPy `Generator`. By default a fresh integer is taken.
            Within one release, the same integer gives the same extension.
        method: One of the five names above.
        pairing: Which terms cancel where two checks share more than two columns: "auto",
            "adjacent" or a list of pairs, as for `SolutionSpace`.
        polynomial: The field's primitive polynomial, as for `Field`. None is the default one,
            which exists up to m = 128.
        max_steps: The most repairs that the method "iterative" may make, by default 1,000,000.
            No other method takes it.

    Returns:
        The extension, which has been checked in field arithmetic. Its `provenance` records the
        method and, unless it was a generator, the seed.

    Raises:
        InputError: If an argument is not valid, the method is "gauss" and q − 1 is not prime, or
            `max_steps` is given for another method than "iterative".
        NoExtensionError: If q is odd, and the congruences have no solution.
        LimitError: If the field is too large to build, or elimination leaves too large a core.
        StalledError: If the method "unit" or "iterative" gives up.

    Examples:
        >>> import snfcss
        >>> code = snfcss.load_code("qc136")
        >>> extension = snfcss.extend(code, m=8, seed=0)
        >>> code.k, extension.k, extension.is_separable
        (38, 34, False)
        >>> snfcss.extend(code, m=8, seed=0, method="separable").k
        38
        >>> sorted(set(snfcss.extend(code, q=3, seed=0).values.tolist()))
        [1, 2]
    """
    space = SolutionSpace(code, m, q=q, pairing=pairing, polynomial=polynomial)
    draw_extension = extension_sampler(space, method, max_steps)
    return draw_extension(seed)


def extension_sampler(
    space: SolutionSpace | ExtensionSet, method: str, max_steps: int | None = None
) -> Callable[[Seed], Extension]:
    """Return the method's function from a seed to an extension. Its calls share one solve."""
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(
            f"method must be one of {', '.join(METHODS)}, not {quote_for_message(method)}"
        )
    if max_steps is not None and method != "iterative":
        raise InputError(f"a limit on steps is for the method iterative, not for {method}")
    field = space.field  # A field that cannot be built is refused before any solving.

    if method == "smith":
        return lambda seed: space.sample(seed=seed)
    if isinstance(space, ExtensionSet):
        raise InputError(f"only the method smith draws from every extension, and not {method}")
    if method == "separable":
        assignment = partial(
            SeparableAssignment, space.code, q=space.q, polynomial=field.polynomial
        )
        return lambda seed: assignment(seed=seed).extension

    if method == "gauss":
        draw = _gauss_draw(space)
    elif method == "unit":
        draw = _unit_draw(space)
    else:
        draw = _iterative_draw(space, max_steps)
    return lambda seed: members_of(space).draw_extension(method, draw, seed)


def _gauss_draw(space: SolutionSpace) -> Draw:
    """Solve by Gaussian elimination, which divides, and so needs the modulus to be prime."""
    if not fmpz(space.modulus).is_prime():
        setting = system_of(space).size.setting_text
        raise InputError(
            f"the method gauss needs q − 1 to be prime, and at {setting} it is not; take q = 3, "
            "or m = 2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107 or 127, or the method smith"
        )
    return _elimination_draw(space, solve_by_gauss_jordan)


def _unit_draw(space: SolutionSpace) -> Draw:
    """Solve by pivots ±1 alone. If they run out, say whether other pivots could have done it."""
    try:
        return _elimination_draw(space, solve_by_unit_pivots)
    except StalledError as stall:
        # Pivots ±1 leave free variables only, so they can never describe torsion.
        torsion = [order for order in space.classes.orders if order < space.modulus]
        if torsion:
            cause = (
                "no order of pivots can succeed, as the module is not free: "
                f"it has the factor {group_text(torsion)}"
            )
        else:
            cause = "the module is free, but these pivots do not reach it without a division"
        raise StalledError(f"{stall}; {cause}. The method smith always works") from None


def _elimination_draw(space: SolutionSpace, solve_core: CoreSolver) -> Draw:
    """Solve all of A, as the paper does. Fixing the forest first would take pivots away."""
    system = system_of(space)
    system.require_solutions()
    kernel = Kernel(system.congruences.matrix, space.modulus, solve_core)
    # The paper's methods know no right side, so an odd field takes its offset from `smith`.
    offset = system.congruences.offset
    return lambda rng: reduce_mod(offset + kernel.sample(seed=rng)[0], space.modulus)


def _iterative_draw(space: SolutionSpace, max_steps: int | None) -> Draw:
    if max_steps is None:
        max_steps = DEFAULT_MAX_STEPS
    max_steps = checked_integer(max_steps, "max_steps", least=0, most=_LARGEST_MAX_STEPS)
    return partial(solve_iteratively, space.matrix, space.modulus, max_steps)
