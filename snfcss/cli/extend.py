"""`snfcss extend`."""

import shlex
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

import typer

from snfcss._util.arguments import checked_integer
from snfcss._util.sizes import parameters_text, size_text
from snfcss._util.wording import escape_unprintable
from snfcss.cli import options, output
from snfcss.cli.logical_count import LogicalCounter

if TYPE_CHECKING:
    from snfcss.codes.extension import Extension
    from snfcss.formats.save import Target
    from snfcss.solutions.space import SolutionSpace

_Result = dict[str, Any]

_COUNT = "Draw N, with consecutive seeds. out.json becomes out-0.json, out-1.json and so on."
_METHOD = (
    "smith always works. gauss needs 2^M − 1 to be prime. unit uses ± additions alone, and can "
    "stall. These three are uniform. iterative repairs one exponent at a time, and can stall. "
    "separable only rescales. A stall gives the exit status 1."
)
_MAX_STEPS = "The most repairs for --method iterative. The default is 1000000."


def extend(
    code: options.Code,
    m: options.M = 8,
    seed: options.Seed = None,
    file: options.Output = None,
    count: Annotated[int, typer.Option(metavar="N", help=_COUNT)] = 1,
    method: Annotated[str, typer.Option(metavar="NAME", help=_METHOD)] = "smith",
    max_steps: Annotated[int | None, typer.Option(metavar="N", help=_MAX_STEPS)] = None,
    pairing: options.Pairing = "auto",
    polynomial: options.Polynomial = None,
    no_k: options.NoK = False,
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """Draw a random extension of a code to GF(2^m).

    It has the same support, and is checked to be orthogonal. It can be a worse code, so its k is
    shown beside the binary code's.

    Example: snfcss extend qc136 -m 8 --seed 0 -o qc136.json
    """
    from snfcss.algebra.sampling import fresh_seed
    from snfcss.solutions.methods import sampler

    count = checked_integer(count, "--count", least=1)
    seed = fresh_seed() if seed is None else checked_integer(seed, "--seed", least=0)
    target = _targets(file, count, m, inputs=[*code, pairing])
    space = options.space(code, format, m, pairing, polynomial)
    draw, results = sampler(space, method, max_steps), []
    counter = LogicalCounter(is_wanted=not no_k)
    for index in range(count):
        results.append(_result(space, draw(seed + index), target(index), counter))
        if as_json:
            output.print_json(results[-1])
        else:
            _print(results[-1], first=index == 0, alone=count == 1)
    if method != "separable":  # Whoever asks for a rescaled copy is not disappointed by one.
        _warn(space, results, shlex.join(code))


def _targets(
    file: str | None, count: int, m: int, inputs: list[str]
) -> "Callable[[int], Target | None]":
    """Return the function that says where each extension goes."""
    from snfcss.formats.files.source import as_path

    if file is None:
        return lambda index: None
    path, digits = as_path(file), len(str(count - 1))

    def target(index: int) -> "Target":
        numbered = path.parent / f"{path.stem}-{index:0{digits}}{path.suffix}"
        return options.target(numbered if count > 1 else path, m, inputs)

    target(0)  # A bad name is refused before any work is done.
    return target


def _result(
    space: "SolutionSpace", extension: "Extension", target: "Target | None", counter: LogicalCounter
) -> _Result:
    if target is not None:
        options.save(extension, target)
    file = target and str(target.name)
    binary_k, k = counter(space.code, extension, saved=file or "")
    method, seed = (extension.provenance[key] for key in ("method", "seed"))
    return {
        "n": space.code.n,
        "m": space.m,
        "k": k,
        "binary_k": binary_k,
        "separable": extension.is_separable,
        "complete": None if method == "separable" else space.is_complete,
        "polynomial": space.field.polynomial,
        "method": method,
        "seed": seed,
        "file": file,
    }


def _print(result: _Result, *, first: bool, alone: bool) -> None:
    from snfcss.field.field import field_name, field_size_text
    from snfcss.field.polynomials import polynomial_text

    n, m, order = result["n"], result["m"], field_size_text(result["m"])
    made = f"{parameters_text(n, result['k'])}_{order if order.isdigit() else f'({order})'}"
    binary = f"the binary {parameters_text(n, result['binary_k'])}"
    field = f"{field_name(m)}, polynomial {polynomial_text(result['polynomial'])}"
    if alone:
        output.print_table(
            {
                "extension": f"{made} from {binary}, checked orthogonal",
                "field": field,
                "seed": str(result["seed"]),
                "saved": result["file"] or "no; add -o out.json to keep it",
            }
        )
        return
    if first:
        print(f"extensions of {binary} over {field}, each checked orthogonal")
    parts = [f"seed {result['seed']}", made, "separable" * result["separable"], result["file"]]
    print(escape_unprintable("  ".join(filter(None, parts))))


def _warn(space: "SolutionSpace", results: list[_Result], code: str) -> None:
    """Warn once for each kind of disappointment, with the way out."""

    def subject(affected: int, singular: str, plural: str) -> str:
        if len(results) == 1:
            return f"this extension {singular}"
        return f"{affected} of {len(results)} extensions {singular if affected == 1 else plural}"

    known = [result["k"] for result in results if result["k"] is not None]
    if fallen := [k for k in known if k < space.code.k]:
        ks = " to ".join(map(str, sorted({min(fallen), max(fallen)})))
        output.tell(
            "warning",
            f"{subject(len(fallen), 'has', 'have')} k = {ks}, while the binary code has "
            f"k = {space.code.k}; `snfcss search {code} -m {space.m} --min-k {min(fallen) + 1}` "
            "looks for a good one that loses less",
        )
    if copies := sum(result["separable"] for result in results):
        output.tell(
            "warning",
            f"{subject(copies, 'is', 'are')} only the binary code with rows and columns rescaled, "
            f"with the same k and distance; {_way_out_of_copies(space, code)}",
        )
    output.note_if_incomplete(space)


def _way_out_of_copies(space: "SolutionSpace", code: str) -> str:
    from snfcss.solutions.rigidity import is_rigid

    if space.m == 1:
        return "GF(2) allows nothing else, so use -m 2 or more"
    rigid = is_rigid(space)
    if rigid is False:
        return f"there are {size_text(space.classes.orders)} classes, so try another --seed"
    cause = "the code is rigid" if rigid else "this pairing finds one class"
    return (
        f"{cause} at m = {space.m}, so no seed helps: "
        f"`snfcss analyze {code} -m {space.m}` says whether another m does"
    )
