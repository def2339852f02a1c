"""A CSS code under construction, and its lightest logical operators by brute force.

Nothing here comes from `snfcss.design`, since the codes are there to test that.
"""

from collections import defaultdict
from dataclasses import dataclass

from snfcss.testing._bit_masks import bit, echelon_basis, mask_of, rank, remainder


@dataclass
class Draft:
    """A CSS code on n columns. Each check is a bit mask."""

    n: int
    x_checks: list[int]
    z_checks: list[int]

    @property
    def k(self) -> int:
        """The number of logical qubits."""
        return self.n - rank(self.x_checks) - rank(self.z_checks)

    def dual(self) -> "Draft":
        """Return the code with X and Z exchanged."""
        return Draft(self.n, self.z_checks, self.x_checks)


def lightest_x_operators(draft: Draft, max_weight: int) -> list[int]:
    """Return the X-type logical operators of the least weight, if that is at most `max_weight`.

    The search meets in the middle. A logical operator is the sum of two halves that have the same
    syndrome, but different remainders modulo the stabilisers. So it is enough to list the sets of
    up to half as many columns, in order of size, and to group them by syndrome.
    """
    stabilisers = echelon_basis(draft.x_checks)
    column_syndromes = [_syndrome_of_column(draft.z_checks, j) for j in range(draft.n)]
    column_remainders = [remainder(1 << j, stabilisers) for j in range(draft.n)]

    # Syndromes and remainders are linear, so those of a half follow from a smaller half's.
    halves = [(0, 0, 0)]  # Each has a support, a syndrome and a remainder.
    halves_by_syndrome = defaultdict(list, {0: [(0, 0)]})
    for _ in range((max_weight + 1) // 2):
        halves = [
            (support | 1 << j, syndrome ^ column_syndromes[j], rest ^ column_remainders[j])
            for support, syndrome, rest in halves
            for j in range(support.bit_length(), draft.n)
        ]
        operators = set()
        for support, syndrome, rest in halves:
            partners = halves_by_syndrome[syndrome]
            for partner_support, partner_rest in partners:
                if rest != partner_rest:
                    operators.add(support ^ partner_support)
            partners.append((support, rest))
        if operators:
            least_weight = min(operator.bit_count() for operator in operators)
            if least_weight > max_weight:
                return []
            return sorted(word for word in operators if word.bit_count() == least_weight)
    return []


def _syndrome_of_column(checks: list[int], column: int) -> int:
    """Return the checks that contain a column, as a bit mask."""
    return mask_of(i for i, check in enumerate(checks) if bit(check, column))
