"""The sizes past which snfcss refuses a job. docs/limits.md gives the reason for each.

Read them as `limits.NAME` at the time of use, so that a test can put a smaller one in place.
"""

from dataclasses import dataclass

from snfcss.errors import LimitError

# A damaged header can claim a count that is too long to print.
_MOST_PRINTED_DIGITS = 30


@dataclass(frozen=True)
class Limit:
    """The largest count of something that is accepted.

    Attributes:
        most: That count.
        unit: What is counted, as the words that follow the number in a message.

    >>> Limit(1000, "rows").check(1200, "H_X")
    Traceback (most recent call last):
    snfcss.errors.LimitError: H_X has 1,200 rows; the limit is 1,000
    """

    most: int
    unit: str

    def check(self, count: int, subject: str) -> None:
        """Raise a `LimitError` if the subject's count is too large. Call this before allocating."""
        if count <= self.most:
            return
        if count < 10**_MOST_PRINTED_DIGITS:
            count_text = f"{count:,}"
        else:
            count_text = f"more than 10^{_MOST_PRINTED_DIGITS}"
        raise LimitError(f"{subject} has {count_text} {self.unit}; the limit is {self.most:,}")


# Sparse matrices, whose indices have 32 bits.
COLUMNS = Limit(50_000_000, "columns")
ROWS = Limit(50_000_000, "rows")
NONZEROS = Limit(100_000_000, "nonzeros")
SHARED_COLUMNS = Limit(100_000_000, "shared columns, summed over all pairs of checks")

# Any dense array. This is 3.2 GB in int64.
DENSE_ENTRIES = Limit(400_000_000, "entries")

# Once its rows have FILLED_ROW_WEIGHT entries each, elimination shrinks a system too little to
# bring it from FILLED_AREA down to DENSE_ENTRIES.
FILLED_ROW_WEIGHT = 64
FILLED_AREA = Limit(1_200_000_000, "entries")

# A canonical basis that is held in memory.
BASIS_WORDS = Limit(100_000_000, "words of 64 bits")
# The core of a Smith form over the integers, whose minors grow with its size: for the invariant
# factors, and for the transforms.
SMITH_CORE_SIDE = Limit(10_000, "entries on its shorter side")
TRANSFORM_CORE_SIDE = Limit(600, "entries on its shorter side")
# Without --smith, `analyze` does not start on a larger core, and gives up after so many seconds.
QUICK_SMITH_CORE_SIDE = 1500
QUICK_SMITH_SECONDS = 5
# The rows times the variables of a listing or a tally.
JOB_ENTRIES = Limit(10_000_000_000_000, "entries")

# Counting every extension: the default budget in steps, the budget of the quick count that may
# prove a pairing complete, and the list of cells that indices need.
CELL_BUDGET = 60_000_000
QUICK_CELL_BUDGET = 500_000
CELL_ENTRIES = Limit(100_000_000, "entries")

# Files: the hexadecimal table of a matrix, any file once unpacked, and an archive or a folder.
TABLE_DIGITS = Limit(50_000_000, "digits")
FILE_BYTES = Limit(4_000_000_000, "bytes")
ARCHIVE_MEMBERS = Limit(100_000, "files")

# Past either of these, the pairing `auto` gives way to `adjacent`. They decide the indices of a
# space's members, so they must never change.
AUTO_PAIRING_ENTRIES = 20_000_000
AUTO_PAIRING_WORK = 20_000_000_000

# The m of GF(2^m): for exponents alone, with a built-in polynomial, and with the user's own.
LARGEST_M = 10_000
LARGEST_DEFAULT_FIELD_M = 128
LARGEST_FIELD_M = 1024
# An odd q is below 2 to these powers: for exponents alone, and for a field, which has tables.
MOST_BITS_OF_ODD_Q = 512
MOST_BITS_OF_ODD_FIELD = 20

# The light image weighs all 2^m − 1 multiples of each check.
LARGEST_LIGHT_M = 16

# The decoder: each message has 2^m weights, and post-processing is dense in its columns.
LARGEST_DECODER_M = 10
DECODER_WEIGHTS = Limit(2_000_000_000, "weights of 4 bytes")
POST_PROCESSED_COLUMNS = 2048
