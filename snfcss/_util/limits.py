"""The sizes past which we refuse. docs/limits.md gives the reasons."""

from dataclasses import dataclass

from snfcss.errors import LimitError


@dataclass(frozen=True)
class Limit:
    """The most of something that we take on."""

    most: int
    unit: str

    def check(self, count: int, subject: str) -> None:
        """Refuse a count above the limit. Call this before allocating."""
        if count > self.most:
            shown = f"{count:,}" if count < 10**30 else "more than 10^30"
            raise LimitError(f"{subject} has {shown} {self.unit}; the limit is {self.most:,}")


COLUMNS = Limit(50_000_000, "columns")
ROWS = Limit(50_000_000, "rows")
NONZEROS = Limit(100_000_000, "nonzeros")
SHARED_COLUMNS = Limit(100_000_000, "shared columns, summed over all pairs of checks")
DENSE_ENTRIES = Limit(400_000_000, "entries")
# Once its rows are this full, elimination shrinks a system too little to reach DENSE_ENTRIES.
FILLED_ROW = 64
FILLED_AREA = Limit(1_200_000_000, "entries")
BASIS_WORDS = Limit(100_000_000, "words of 64 bits")
SMITH_CORE_SIDE = Limit(600, "entries on its shorter side")
TABLE_DIGITS = Limit(50_000_000, "digits")
FILE_BYTES = Limit(4_000_000_000, "bytes")
ARCHIVE_MEMBERS = Limit(100_000, "files")
JOB_ENTRIES = Limit(10_000_000_000_000, "entries")
WEIGHTS = Limit(2_000_000_000, "weights of 4 bytes")

# Past these two, `auto` is `adjacent`. They decide indices, so they must never change.
AUTO_ENTRIES = 20_000_000
AUTO_WORK = 20_000_000_000

LARGEST_M = 10_000
LARGEST_DEFAULT_FIELD_M = 128
LARGEST_FIELD_M = 1024
LARGEST_DECODER_M = 10
POST_PROCESSED_COLUMNS = 2048
