"""Which odd fields a code extends to, and why not, as `analyze` finds it and prints it."""

from dataclasses import asdict
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from snfcss.solutions.space import SolutionSpace


class OddFields(NamedTuple):
    """The odd q at which the code is known to have extensions. The fields are the keys of --json.

    Attributes:
        modulus: They are the q ≡ 1 modulo this power of 2. It is None if there are none.
        for_every_pairing: Whether the code has no extension at any other odd q.
    """

    modulus: int | None
    for_every_pairing: bool


def odd_fields_if_quick(space: "SolutionSpace", *, has_smith_form: bool) -> OddFields | None:
    """Without the Smith form, only a space over an odd field looks, and only for signs."""
    from snfcss.solutions.existence import are_signs_enough, modulus_of_odd_fields
    from snfcss.solutions.sequence import system_of

    system = system_of(space)
    if has_smith_form:
        modulus = modulus_of_odd_fields(system)
        return OddFields(modulus, for_every_pairing=modulus == 2 or system.wide_term_count == 0)
    if system.size.is_odd and are_signs_enough(system):
        return OddFields(2, for_every_pairing=True)
    return None


def existence_record(space: "SolutionSpace", odd_fields: OddFields | None) -> dict[str, object]:
    """Return the keys of the JSON that say where the pairing has solutions."""
    return {
        "odd_q": None if odd_fields is None else odd_fields._asdict(),
        "certificate": None if space.certificate is None else asdict(space.certificate),
    }


def odd_fields_text(odd_fields: OddFields | None) -> str:
    """Say which odd q work.

    >>> odd_fields_text(OddFields(4, for_every_pairing=True))
    'those with q ≡ 1 (mod 4) work, such as q = 5, and no others'
    """
    if odd_fields is None:
        return "skipped, with the Smith form"
    modulus, for_every_pairing = odd_fields
    if modulus == 2:
        return "all work: entries ±1 give an extension over every odd field"
    text = "none works"
    if modulus is not None:
        example = next(q for q in count(1 + modulus, modulus) if _is_prime(q))
        text = f"those with q ≡ 1 (mod {modulus}) work, such as q = {example}, and no others"
    if for_every_pairing:
        return text
    return f"with these pairs, {text}; -q with --complete decides the rest"


def _is_prime(number: int) -> bool:
    from flint import fmpz

    return bool(fmpz(number).is_prime())
