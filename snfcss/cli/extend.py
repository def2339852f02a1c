"""`snfcss extend`: random extensions, with a warning where one is no better than the code."""

import shlex
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from snfcss._util.sizes import parameters_text
from snfcss._util.wording import escape_unprintable
from snfcss.cli import options, output
from snfcss.cli.logical_count import LogicalCounter

if TYPE_CHECKING:
    from snfcss.codes.extension import Extension
    from snfcss.field.sizes import FieldSize
    from snfcss.formats.save import SaveTarget
    from snfcss.solutions.extension_set import ExtensionSet
    from snfcss.solutions.space import SolutionSpace

_Count = Annotated[
    int,
    typer.Option(
        metavar="N",
        help="Draw N, with consecutive seeds. out.json becomes out-0.json, out-1.json and so on.",
    ),
]
_Method = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        help="smith always works. gauss needs q − 1 to be prime. unit uses ± additions alone, "
        "and can stall. These three are uniform. iterative repairs one exponent at a time, and can "
        "stall. separable only rescales. A stall gives the exit status 1.",
    ),
]
_MaxSteps = Annotated[
    int | None,
    typer.Option(
        metavar="N", help="The most repairs for --method iterative. The default is 1000000."
    ),
]


class _Summary(NamedTuple):
    """What is reported of one extension. The fields are the keys of --json, in their order."""

    n: int
    m: int
    q: int
    k: int | None
    binary_k: int | None
    separable: bool
    complete: bool | None
    polynomial: int
    method: str
    seed: int
    file: str | None


def extend(
    code_names: options.CodeNames,
    m: options.M = None,
    q: options.Q = None,
    seed: options.Seed = None,
    output_file: options.OutputFile = None,
    count: _Count = 1,
    method: _Method = "smith",
    max_steps: _MaxSteps = None,
    complete: options.Complete = False,
    budget: options.Budget = None,
    pairing: options.Pairing = "auto",
    polynomial: options.Polynomial = None,
    no_k: options.NoK = False,
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """Draw a random extension of a code to GF(q).

    It has the same support, and is checked to be orthogonal. It can be a worse code, so its k is
    shown beside the binary code's.

    Example: snfcss extend qc136 -m 8 --seed 0 -o qc136.json
    """
    from snfcss.algebra.sampling import fresh_seed
    from snfcss.solutions.methods import extension_sampler

    options.check_at_least(1, count=count)
    options.check_at_least(0, seed=seed)
    first_seed = fresh_seed() if seed is None else seed
    size = options.field_size(m, q)
    inputs = [*code_names, pairing]
    _numbered_target(output_file, 0, count, size, inputs)  # A bad name is refused before any work.

    space = options.load_space(code_names, format, size, pairing, polynomial)
    extensions = options.chosen_extensions(space, complete, budget)
    draw_extension = extension_sampler(extensions, method, max_steps)
    counter = LogicalCounter(is_enabled=not no_k)
    summaries = []
    for index in range(count):
        extension = draw_extension(first_seed + index)
        target = _numbered_target(output_file, index, count, size, inputs)
        if target is not None:
            options.save_to_target(extension, target)
        summary = _summarise(space, extension, target, counter)
        del extension  # A large one should not be held while the next is drawn.
        summaries.append(summary)
        if as_json:
            output.print_json(summary._asdict())
        elif count == 1:
            _print_as_table(summary)
        else:
            _print_as_line(summary, with_heading=index == 0)

    if method != "separable":  # Whoever asks for a rescaled copy is not disappointed by one.
        code_argument = shlex.join(code_names)
        if complete:
            code_argument += " --complete"
        _warn_if_k_fell(space, summaries, code_argument)
        _warn_if_separable(extensions, summaries, code_argument)
        if not complete:
            output.note_if_incomplete(space)


def _numbered_target(
    output_file: str | None, index: int, count: int, size: "FieldSize", inputs: list[str]
) -> "SaveTarget | None":
    """Return where the extension with this index is saved. One of several gets it in its name."""
    from snfcss.formats.files.source import as_path

    if output_file is None:
        return None
    path = as_path(output_file)
    if count > 1:
        digit_count = len(str(count - 1))
        path = path.parent / f"{path.stem}-{index:0{digit_count}}{path.suffix}"
    return options.checked_output_target(path, size, inputs)


def _summarise(
    space: "SolutionSpace",
    extension: "Extension",
    target: "SaveTarget | None",
    counter: LogicalCounter,
) -> _Summary:
    """Work out what to report of an extension, which is already saved if it has a target."""
    saved_file = None if target is None else str(target.name)
    binary_k, k = counter.k_of_each(space.code, extension, saved_file=saved_file)
    provenance = extension.provenance
    # The separable method solves no congruences, and completeness would need them solved.
    is_complete = None
    if provenance["method"] != "separable":
        is_complete = provenance.get("complete") or space.is_complete
    return _Summary(
        n=space.code.n,
        m=space.m,
        q=space.q,
        k=k,
        binary_k=binary_k,
        separable=extension.is_separable,
        complete=is_complete,
        polynomial=space.field.polynomial,
        method=provenance["method"],
        seed=provenance["seed"],
        file=saved_file,
    )


def _print_as_table(summary: _Summary) -> None:
    """Print the only extension."""
    origin = f"{_extension_text(summary)} from {_binary_code_text(summary)}"
    output.print_labelled_lines(
        {
            "extension": f"{origin}, checked orthogonal",
            "field": _field_text(summary),
            "seed": str(summary.seed),
            "saved": summary.file or "no; add -o out.json to keep it",
        }
    )


def _print_as_line(summary: _Summary, *, with_heading: bool) -> None:
    """Print one extension of several. The heading has what they all share."""
    if with_heading:
        origin = f"{_binary_code_text(summary)} over {_field_text(summary)}"
        print(f"extensions of {origin}, each checked orthogonal")
    cells = [f"seed {summary.seed}", _extension_text(summary)]
    if summary.separable:
        cells.append("separable")
    if summary.file:
        cells.append(summary.file)
    print(escape_unprintable("  ".join(cells)))


def _extension_text(summary: _Summary) -> str:
    """Write [[n,k]]_q, with q in brackets where it is written as a power."""
    from snfcss.field.sizes import size_of_order

    field_size = size_of_order(summary.q).order_text
    subscript = field_size if field_size.isdigit() else f"({field_size})"
    return f"{parameters_text(summary.n, summary.k)}_{subscript}"


def _binary_code_text(summary: _Summary) -> str:
    return f"the binary {parameters_text(summary.n, summary.binary_k)}"


def _field_text(summary: _Summary) -> str:
    from snfcss.field.polynomials import polynomial_text
    from snfcss.field.sizes import size_of_order

    size = size_of_order(summary.q)
    return f"{size}, polynomial {polynomial_text(summary.polynomial, size.characteristic)}"


def _warn_if_k_fell(space: "SolutionSpace", summaries: list[_Summary], code_argument: str) -> None:
    """Warn once of all the extensions that have fewer logical qudits than the binary code."""
    known_ks = [summary.k for summary in summaries if summary.k is not None]
    lower_ks = [k for k in known_ks if k < space.code.k]
    if not lower_ks:
        return
    least_k = min(lower_ks)
    largest_k = max(lower_ks)
    k_range = str(least_k) if least_k == largest_k else f"{least_k} to {largest_k}"
    extensions_have = _subject_and_verb(len(lower_ks), len(summaries), "has", "have")
    output.print_message(
        "warning",
        f"{extensions_have} k = {k_range}, while the binary code has k = {space.code.k}; "
        f"`snfcss search {code_argument} {options.field_flag(space)} --min-k {least_k + 1}` "
        "looks for a good one that loses less",
    )


def _warn_if_separable(
    space: "SolutionSpace | ExtensionSet", summaries: list[_Summary], code_argument: str
) -> None:
    """Warn once of all the extensions that are only rescaled copies of the binary code."""
    separable_count = sum(1 for summary in summaries if summary.separable)
    if separable_count == 0:
        return
    extensions_are = _subject_and_verb(separable_count, len(summaries), "is", "are")
    output.print_message(
        "warning",
        f"{extensions_are} only the binary code with rows and columns rescaled, "
        f"with the same k and distance; {_advice_on_separable(space, code_argument)}",
    )


def _subject_and_verb(affected_count: int, total: int, singular: str, plural: str) -> str:
    """Begin a warning, as in "this extension has" or "3 of 10 extensions have"."""
    if total == 1:
        return f"this extension {singular}"
    verb = singular if affected_count == 1 else plural
    return f"{affected_count} of {total} extensions {verb}"


def _advice_on_separable(space: "SolutionSpace | ExtensionSet", code_argument: str) -> str:
    """Say how to get an extension that is not separable: by another seed, or another m."""
    from snfcss.solutions.rigidity import is_rigid
    from snfcss.solutions.sequence import members_of

    if space.m == 1:
        return "GF(2) allows nothing else, so use -m 2 or more"
    rigid = is_rigid(space)
    if rigid is False:
        return f"there are {members_of(space.classes).size_text} classes, so try another --seed"
    cause = "the code is rigid" if rigid else "this pairing finds one class"
    return (
        f"{cause} at m = {space.m}, so no seed helps: "
        f"`snfcss analyze {code_argument} -m {space.m}` says whether another m does"
    )
