"""For which odd q the congruences of a pairing have a solution. docs/theory.md has the proof.

That depends only on the power of 2 in q − 1, and a larger power never hurts. So the answer is
"those with q ≡ 1 modulo some power of 2", or "none".
"""

from snfcss.algebra.residues import part_with_primes_of
from snfcss.field.sizes import FieldSize
from snfcss.solutions.system import CongruenceSystem


def modulus_of_odd_fields(system: CongruenceSystem) -> int | None:
    """Return the power of 2 that must divide q − 1, or None if no odd q has a solution.

    The Smith form is needed only if signs are not enough. Past its torsion, nothing changes.
    """
    if are_signs_enough(system):
        return 2
    largest_power = 2 * part_with_primes_of(max(system.smith_form.torsion, default=1), 2)
    powers = (2**exponent for exponent in range(2, largest_power.bit_length()))
    congruences = system.congruences
    return next((power for power in powers if congruences.with_modulus(power).has_solutions), None)


def are_signs_enough(system: CongruenceSystem) -> bool:
    """Whether entries ±1 solve the congruences, which they then do in every odd field.

    If `auto` has chosen the pairs for another field and they fail, its pairs for signs are tried.
    """
    if system.congruences.with_modulus(2).has_solutions:
        return True
    if system.requested_pairing != "auto" or system.wide_term_count == 0 or system.modulus == 2:
        return False
    return CongruenceSystem(system.code, FieldSize(3, 1), "auto", None).has_solutions
