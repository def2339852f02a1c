"""Every exception that snfcss raises on purpose.

SnfcssError
    InputError                  also a ValueError
        LimitError
            BudgetError
            TooLongError        also an OverflowError
        IndexOutOfRangeError    also an IndexError
        NoExtensionError
        NotOrthogonalError
    MissingExtraError           also an ImportError
    StalledError
    WorkerError
"""

from collections.abc import Sequence
from typing import Any


class SnfcssError(Exception):
    """The base of every error that snfcss raises on purpose.

    It is never raised itself. Catch it to handle all the others at once. Each message is meant to
    be shown to the user as it is.

    Examples:
        >>> import snfcss
        >>> try:
        ...     snfcss.Field(0)
        ... except snfcss.SnfcssError as error:
        ...     print(f"error: {error}")
        error: m must be at least 1, not 0
    """


class InputError(SnfcssError, ValueError):
    """Raised for bad input: an argument, a matrix, or a file that cannot be read or written.

    The message names the place and the cause. It is a `ValueError` too.

    Examples:
        >>> import snfcss
        >>> snfcss.CSSCode([[1, 1, 0]], [[0, 1, 1]])  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        snfcss.errors.InputError: X check 0 and Z check 0 share 1 column (1); ...
    """


class LimitError(InputError):
    """Raised for input that is valid, but past one of the limits in docs/limits.md.

    It comes before the memory for the job is allocated. It is an `InputError` too.

    Examples:
        >>> import snfcss
        >>> snfcss.Field(2000)  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        snfcss.errors.LimitError: fields are built up to m = 1024, not 2000; ...
    """


class BudgetError(LimitError):
    """Raised when the count of an `ExtensionSet` stops before its end.

    Mostly its budget is spent, and a larger one may help. It is a `LimitError` too.

    Args:
        message: The text of the error.
        lower_bound: What is proved of the count.

    Attributes:
        lower_bound: The code has at least so many classes. It may have far more.

    Examples:
        >>> import snfcss
        >>> whole = snfcss.ExtensionSet(snfcss.load_code("steane"), m=2, budget=1)
        >>> try:
        ...     whole.classes.size
        ... except snfcss.BudgetError as error:
        ...     print("at least", error.lower_bound)
        at least 3
    """

    def __init__(self, message: str, lower_bound: int = 1) -> None:
        super().__init__(message)
        self.lower_bound = lower_bound


class IndexOutOfRangeError(InputError, IndexError):
    """Raised for an index that no member of a solution space, or of its classes, has.

    Catch it as an `InputError` or, as for a list, as an `IndexError`.

    Examples:
        >>> import snfcss
        >>> classes = snfcss.SolutionSpace(snfcss.load_code("toric:3"), m=2).classes
        >>> classes.size
        9
        >>> classes[9]  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        snfcss.errors.IndexOutOfRangeError: the index is 9, but the number of members is ...
    """


class TooLongError(LimitError, OverflowError):
    """Raised by `len` for a space with more members than it can count. `size` has no such limit.

    Catch it as a `LimitError` or, as for a huge `range`, as an `OverflowError`.

    Examples:
        >>> import snfcss
        >>> space = snfcss.SolutionSpace(snfcss.load_code("toric:3"), m=8)
        >>> len(space)  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        snfcss.errors.TooLongError: there are 255^37 members, too many for len() or a list; ...
        >>> space.size == 255**37
        True
    """


class NoExtensionError(InputError):
    """Raised when a member is needed, but there is none. That happens only over an odd field.

    It is an `InputError` too.

    Args:
        message: The text of the error.
        certificate: The proof that the congruences have no solution.
        is_none_at_all: Whether no other pairing can help.

    Attributes:
        certificate: The `Certificate` of the solution space. It is None where only the `invariant`
            members are missing.
        is_none_at_all: Whether it is proved that the code has no extension at all over this field.
            Otherwise an `ExtensionSet` may have some.

    Examples:
        >>> import snfcss
        >>> hx = [[1, 1, 1, 1, 0, 0], [0, 1, 1, 0, 0, 1], [1, 0, 1, 0, 1, 0]]
        >>> hz = [[1, 1, 1, 1, 0, 0], [0, 1, 1, 0, 1, 0], [1, 0, 1, 0, 0, 1]]
        >>> try:
        ...     snfcss.extend(snfcss.CSSCode(hx, hz), q=3, pairing="adjacent")
        ... except snfcss.NoExtensionError as error:
        ...     print(error.is_none_at_all, error.certificate.holds_for_every_pairing)
        False False
    """

    def __init__(self, message: str, certificate: Any = None, is_none_at_all: bool = False) -> None:
        super().__init__(message)
        self.certificate = certificate
        self.is_none_at_all = is_none_at_all


class NotOrthogonalError(InputError):
    """Raised by `Extension` for exponents with which H_Γ·H_Δᵀ is not zero.

    It is an `InputError` too.

    Args:
        message: The text of the error.
        pairs: The pairs of checks that fail.

    Attributes:
        pairs: Every (X check, Z check) whose product is not zero, in ascending order.

    Examples:
        >>> import snfcss
        >>> code = snfcss.CSSCode([[1, 1]], [[1, 1]])
        >>> try:
        ...     snfcss.Extension(code, snfcss.Field(2), [0, 1, 0, 0])
        ... except snfcss.NotOrthogonalError as error:
        ...     print(error)
        ...     print(error.pairs)
        X check 0 and Z check 0 are not orthogonal over GF(4)
        ((0, 0),)
    """

    def __init__(self, message: str, pairs: Sequence[tuple[int, int]] = ()) -> None:
        super().__init__(message)
        self.pairs = tuple(pairs)


class MissingExtraError(SnfcssError, ImportError):
    """Raised when a feature needs an optional package that is not installed.

    Plots, Dask clusters, `snfcss.testing`, and the conversions to and from galois and qldpc each
    need one. The message says how to install it. It is an `ImportError` too.

    Examples:
        Here the package galois is hidden, as if it were not installed:

        >>> from unittest.mock import patch
        >>> import snfcss
        >>> extension = snfcss.extend(snfcss.load_code("steane"), m=2, seed=0)
        >>> to_galois = snfcss.to_galois
        >>> with patch.dict("sys.modules", galois=None):  # doctest: +ELLIPSIS
        ...     to_galois(extension)
        Traceback (most recent call last):
        snfcss.errors.MissingExtraError: ... install it: pip install 'snfcss[galois]'
    """


class StalledError(SnfcssError):
    """Raised when the method `unit` or `iterative` gives up on valid input.

    These are the paper's heuristics (Kasai, arXiv:2510.25583). `unit` stalls once no coefficient
    ±1 is left to pivot on, and `iterative` once it has used all its steps. The message says how
    far it came. The default method, `smith`, never stalls.

    Examples:
        >>> import snfcss
        >>> snfcss.extend(snfcss.load_code("qc136"), m=8, method="unit")  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        snfcss.errors.StalledError: ±1 elimination stalled on ... The method smith always works
    """


class WorkerError(SnfcssError):
    """Raised when the `executor` that you passed cannot run a job.

    It may have shut down or lost its cluster, or a worker may have another version of snfcss.

    Attributes:
        result: What the call would have returned for the work so far. That is a `SearchResult`
            from `search`, a `Distance` from `distance`, and a list of `ErrorRate` from `simulate`.
            From any other function it is None.

    Examples:
        >>> from concurrent.futures import ThreadPoolExecutor
        >>> import snfcss
        >>> executor = ThreadPoolExecutor()
        >>> executor.shutdown()
        >>> try:
        ...     snfcss.simulate(snfcss.load_code("steane"), 0.1, executor=executor)
        ... except snfcss.WorkerError as error:
        ...     print(error)  # doctest: +ELLIPSIS
        ...     print(error.result[0].shots, "shots were done")
        the workers could not run a job (RuntimeError: ... after shutdown)
        0 shots were done
    """

    result: Any = None
