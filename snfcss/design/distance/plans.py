"""What an exhaustive search in one sector may take for granted, and the tables that say so.

A plan without symmetries depends only on the support. So it serves all extensions, or all binary
ones if it says so.
"""

from functools import cached_property

import numpy as np

from snfcss._util.caches import state_without_caches
from snfcss._util.types import Array
from snfcss.algebra.automorphisms import no_generators
from snfcss.design.distance import packed_account as packing
from snfcss.design.distance.packed_account import PackedAccount, PackedChecks, packed_account
from snfcss.design.distance.problems import Pattern, without_rows
from snfcss.design.distance.scored_account import ScoredAccount, scored_account
from snfcss.design.distance.starts import starts_of


class Plan:
    """The checks of one sector, and the cuts that apply to it.

    Args:
        checks: The supports of the checks. In a binary code they may include any sums of checks.
        by_parity: Whether any odd number of meetings opens a check. Only for a binary code,
            rescaled or not.
        half_covered: Stabilisers of which a support may have at most half the columns. Only for a
            binary code, and only if the search is for the lightest operators.
        generators: Symmetries, one in each row, which permute these checks.
        images: Needed if the extension lacks some of those symmetries. A support then stands for
            its images under these permutations, which are the `cosets` of the extension's group.
    """

    def __init__(
        self,
        checks: Pattern,
        *,
        by_parity: bool = False,
        half_covered: Pattern | None = None,
        generators: Array | None = None,
        images: Array | None = None,
    ) -> None:
        _, n = checks.shape
        self.checks = checks
        self.by_parity = by_parity
        self.half_covered = without_rows(n) if half_covered is None else half_covered
        self.images = np.ascontiguousarray([np.arange(n)] if images is None else images, np.uint32)
        self.starts = starts_of(checks, no_generators(n) if generators is None else generators)

    def new_account(self, max_weight: int, *, is_compiled: bool) -> PackedAccount | ScoredAccount:
        """Return the quicker kind of account. In plain Python, sets of bits gain nothing."""
        if is_compiled and self._packed_checks is not None:
            return packed_account(self._packed_checks, max_weight, by_parity=self.by_parity)
        return scored_account(self.checks, max_weight, by_parity=self.by_parity)

    __getstate__ = state_without_caches

    @cached_property
    def _packed_checks(self) -> PackedChecks | None:
        return packing.packed_checks(self.checks) if packing.can_pack(self.checks) else None
