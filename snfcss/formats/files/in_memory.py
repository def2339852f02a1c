"""Collect in memory what another library writes, so that it can be saved atomically."""

import io
from collections.abc import Callable
from typing import Any


def bytes_written_by(write: Callable[..., object], /, *arguments: Any, **keywords: Any) -> bytes:
    r"""Return the bytes that a function such as `np.save` writes to its first argument.

    >>> import numpy as np
    >>> bytes_written_by(np.savetxt, [[1, 0]], fmt="%d")
    b'1 0\n'
    """
    stream = io.BytesIO()
    write(stream, *arguments, **keywords)
    return stream.getvalue()
