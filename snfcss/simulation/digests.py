"""The SHA-256 digests by which the rows of a results file are found and added up.

An *experiment* is a code, a decoder and a p. Stored files hold these digests, so what goes into
them must not change. docs/formats.md specifies it, under "Error rates".
"""

import hashlib
import json

from snfcss.codes.binary import values_by_row
from snfcss.codes.exponent_matrices import ExponentMatrix, exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.simulation.rates import ErrorRate

# A decoder that gives other counts needs new names, so that its shots are not added to these.
DECODER_NAMES = {False: "snfcss-bp", True: "snfcss-bp-osd0"}
"""The name of the decoder in a file, by whether it has post-processing."""


def code_digest(extension: Extension) -> str:
    """Return the digest of the matrices and the field."""
    gamma, delta = exponent_matrices(extension)
    return _sha256(
        {
            "m": extension.field.m,
            "n": extension.code.n,
            "polynomial": extension.field.polynomial,
            "x": _describe_matrix(gamma),
            "z": _describe_matrix(delta),
        }
    )


def experiment_id(rate: ErrorRate) -> str:
    """Return the digest of all that decides a rate: the code, the channel and the decoder."""
    return _sha256(_describe_experiment(rate))


def new_strong_id(rate: ErrorRate) -> str:
    """Return sinter's id for the rows of an experiment that a file does not have yet.

    It covers the name too, because sinter refuses two names for one id.
    """
    return _sha256(_describe_experiment(rate) | {"name": rate.name})


def canonical_json(value: object) -> str:
    """Return JSON with sorted keys and no spaces, so that equal values have equal text."""
    return json.dumps(value, sort_keys=True, separators=(",", ":"))


def _describe_matrix(matrix: ExponentMatrix) -> dict[str, object]:
    support = matrix.support
    return {
        "supports": values_by_row(support, support.indices),
        "exponents": values_by_row(support, matrix.exponents),
    }


def _describe_experiment(rate: ErrorRate) -> dict[str, object]:
    """Return what the id of an experiment covers."""
    return {
        "code": rate.digest,
        "channel": "depolarizing",
        "p": rate.p,
        "decoder": DECODER_NAMES[rate.post_processing],
        "max_iterations": rate.max_iterations,
    }


def _sha256(value: object) -> str:
    return hashlib.sha256(canonical_json(value).encode()).hexdigest()
