"""The claims that `snfcss convert --to leaderboard` makes of a code."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import snfcss
from snfcss.cli import options, output
from snfcss.errors import InputError

if TYPE_CHECKING:
    from snfcss.codes.css import CSSCode
    from snfcss.codes.extension import Extension
    from snfcss.formats.save import Writer
    from snfcss.formats.submission import TypeDistance

_METHOD = "arXiv:2510.25583"
DEFAULT_SECONDS = 60


def check_options(
    authors: list[str] | None, construction: str | None, time: float | None, *, is_wanted: bool
) -> None:
    """Refuse a submission without authors, and its options with any other format."""
    given = {"--author": authors or None, "--construction": construction, "--time": time}
    for flag, value in given.items():
        if value is not None and not is_wanted:
            raise InputError(f"{flag} goes with --to leaderboard")
    if is_wanted and not (authors and all(map(str.strip, authors))):
        raise InputError("a submission to the leaderboard needs --author NAME for each author")
    if construction is not None and not construction.strip():
        raise InputError("--construction must say how the code was built, and not be empty")
    options.check_time_and_jobs(time, jobs=None)


def with_claims(
    writer: "Writer",
    source: "CSSCode | Extension",
    authors: list[str],
    construction: str | None,
    time: float | None,
) -> "Writer":
    """Return the leaderboard's writer for a code, or for the image of an extension."""
    from snfcss.codes.extension import as_extension
    from snfcss.formats.submission import Claims, write

    extension = as_extension(source)
    claims = Claims(
        authors=authors,
        construction=construction or _construction_text(extension),
        references=[_METHOD] if extension.field.order > 2 else [],
        find_distances=partial(_find_distances, time=DEFAULT_SECONDS if time is None else time),
    )
    return writer._replace(format=replace(writer.format, write_code=partial(write, claims=claims)))


def _construction_text(source: "Extension") -> str:
    """Say as much as we know of where a code comes from."""
    code = source.code
    text = f"the binary CSS code {code.name}" if code.name else "a binary CSS code"
    if source.field.order > 2:
        text = f"the binary image of an extension to {source.field} of {text}"
    return f"Written by snfcss {snfcss.__version__} from {text}."


def _find_distances(code: "CSSCode", time: float) -> "list[TypeDistance]":
    from snfcss.design.distance.certify import distances_by_type
    from snfcss.formats.submission import TypeDistance

    distances = []
    for found in distances_by_type(code, time_limit=time):
        assert found.lower is not None
        assert found.witness is not None
        distances.append(TypeDistance(found.lower, found.witness.support))
        if not found.is_exact:
            output.print_message(
                "note",
                f"the {found.witness.type}-type distance is between {found.lower} and "
                f"{found.upper}, so the file gives an upper bound; --time may make it exact",
            )
    return distances
