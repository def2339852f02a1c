"""The `auto` pairing, which chooses the pairs of the wide overlaps so as to leave many solutions.

Every extension solves the congruences of the two-column overlaps, so we solve those first. On their
solutions, the exponent e_ij + f_i′j of each wide term is a linear function. Two terms with the same
function cancel at no cost. If that pairs them all, no extension is lost, and we are done.

Otherwise `pairing_search.py` looks for the pairs that cost the fewest dimensions. It works modulo a
fixed prime, and so does not see torsion. Its result is therefore solved again modulo q − 1, and is
kept only if it is better there than the `adjacent` pairing.

In an odd field, two terms must also have opposite signs. If the preferred pairs then have no
solution, `sign_pairing.py` changes some of them.

Indices and bases depend on the pairing, so what this module chooses must never change. It uses only
which terms are equal, and so does not depend on the generators that the solver happens to give.
"""

import numpy as np

from snfcss._util import limits
from snfcss._util.types import Array
from snfcss.algebra.arrays import column_labels
from snfcss.algebra.coset import Coset
from snfcss.algebra.kernel import generators_of
from snfcss.algebra.residues import words_per_residue
from snfcss.solutions import pairing
from snfcss.solutions.congruences import Congruences
from snfcss.solutions.fingerprints import PRIME
from snfcss.solutions.pairing_search import cheapest_pairs, pair_equal_terms, work_of_rule
from snfcss.solutions.sign_pairing import pairs_that_signs_cancel


def auto_pairing(two_column: Congruences) -> Congruences | None:
    """Extend the two-column congruences by the best pairs found for the wide overlaps.

    The result is never worse than the `adjacent` pairing. It is None if the code is too large.
    """
    graph = two_column.graph
    modulus = two_column.modulus
    adjacent = Congruences(graph, pairing.adjacent_pairs(graph.overlaps), modulus)
    has_wide_overlaps = len(two_column.pairs) < len(adjacent.pairs)
    if not has_wide_overlaps:
        return adjacent
    terms, overlap_of_term = pairing.wide_terms(graph.overlaps)

    def is_too_large(rank: int, modulus: int) -> bool:
        """Whether so many generators of the classes are too many to hold, or to search with."""
        words = rank * graph.variable_count * words_per_residue(modulus)
        return (
            words > limits.AUTO_PAIRING_ENTRIES
            or work_of_rule(rank, overlap_of_term) > limits.AUTO_PAIRING_WORK
        )

    def congruences_with(wide_pairs: Array) -> Congruences:
        """Return all the congruences, given the wide pairs as positions in `terms`."""
        pairs = pairing.complete_pairing(graph.overlaps, terms[wide_pairs])
        return Congruences(graph, pairs, modulus)

    # The rank takes a solve. A bound on it comes first, to spare the largest codes that work.
    if is_too_large(max(0, two_column.least_class_rank), PRIME):
        return None
    modulo_prime = two_column.with_modulus(PRIME)
    rank = len(modulo_prime.classes.kernel.orders)
    if is_too_large(rank, PRIME):
        return None

    if not two_column.has_solutions:
        return adjacent

    pairs = None
    if not is_too_large(rank, modulus):
        pairs = _pairs_that_lose_nothing(two_column, terms, overlap_of_term)
    loses_nothing = pairs is not None
    if pairs is None:
        values = _term_values(modulo_prime, generators_of(modulo_prime.classes.kernel), terms)
        pairs = cheapest_pairs(values, overlap_of_term)
    candidate = congruences_with(pairs)
    if loses_nothing and candidate.has_solutions:
        return candidate

    if not candidate.has_solutions:
        signed_pairs = _pairs_for_signs(two_column, terms, overlap_of_term, pairs)
        candidate = adjacent if signed_pairs is None else congruences_with(signed_pairs)
    return candidate if _is_better(candidate.classes, adjacent.classes) else adjacent


def _pairs_for_signs(
    two_column: Congruences, terms: Array, overlap_of_term: Array, preferred: Array
) -> Array | None:
    """Return pairs near the preferred ones that entries ±1 can cancel, if any are found."""
    modulo_two = two_column.with_modulus(2)
    offset = modulo_two.classes.offset
    if offset is None:
        return None
    solutions = np.vstack([offset, generators_of(modulo_two.classes.kernel)])
    signs = _term_values(modulo_two, solutions, terms)
    return pairs_that_signs_cancel(signs, overlap_of_term, preferred)


def _pairs_that_lose_nothing(
    two_column: Congruences, terms: Array, overlap_of_term: Array
) -> Array | None:
    """Pair the terms that are equal on the whole kernel, or return None if that leaves any."""

    def pairs_equal_on(classes: Array) -> Array | None:
        labels = column_labels(_term_values(two_column, classes, terms))
        equal_pairs, unpaired = pair_equal_terms(labels, overlap_of_term)
        return None if unpaired.size else equal_pairs

    # One solution usually shows that there is no such pairing, and costs far less than all.
    kernel = two_column.classes.kernel
    if pairs_equal_on(kernel.sample(seed=0)) is None:
        return None
    return pairs_equal_on(generators_of(kernel))


def _term_values(congruences: Congruences, classes: Array, terms: Array) -> Array:
    """Return the exponent of each term (a column) on each of some classes (a row).

    A separable solution gives all terms of an overlap one value, so only the classes matter.
    """
    exponents = congruences.with_zeros_on_forest(classes)
    return congruences.graph.overlaps.term_exponents(exponents, terms, congruences.modulus).T


def _is_better(classes: Coset, other_classes: Coset) -> bool:
    """Whether there are more classes, and their free rank is no smaller.

    Torsion can favour either pairing at this modulus, so neither condition implies the other.
    """
    if not (classes and other_classes):
        return bool(classes)
    free_rank = classes.kernel.orders.count(classes.modulus)
    other_free_rank = other_classes.kernel.orders.count(other_classes.modulus)
    return free_rank >= other_free_rank and classes.size > other_classes.size
