"""`snfcss analyze`."""

from typing import TYPE_CHECKING

import snfcss
from snfcss._util.sizes import (
    multiplicities,
    order_text,
    parameters_text,
    size_and_group_text,
    size_text,
)
from snfcss._util.wording import count_with_noun
from snfcss.cli import options, output
from snfcss.cli.logical_count import LogicalCounter
from snfcss.cli.progress import ended_at_once_by_ctrl_c

if TYPE_CHECKING:
    from snfcss.algebra.smith import SmithForm
    from snfcss.solutions.space import SolutionSpace


def analyze(
    code: options.Code,
    m: options.M = 8,
    pairing: options.Pairing = "auto",
    no_k: options.NoK = False,
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """Count a code's extensions, and how many of them really differ.

    Separable solutions only rescale rows and columns, which keeps k and the distance. What is left
    are the classes. A code with one class is rigid.

    Example: snfcss analyze gross -m 8
    """
    from snfcss.solutions.module import system_of
    from snfcss.solutions.rigidity import is_rigid

    space = options.space(code, format, m, pairing)
    class_orders = space.classes.orders  # A code that is refused gets no notes before the error.
    try:
        with ended_at_once_by_ctrl_c():
            form = space.smith()
    except snfcss.LimitError as error:
        form = None
        output.tell(
            "note", f"skipped the integer Smith form, which the counts do not need: {error}"
        )
    (k,) = LogicalCounter(is_wanted=not no_k)(space.code)
    if not as_json:
        output.print_table(_explanation(" ".join(code), space, form, k))
        return
    output.print_json(
        {
            "n": space.code.n,
            "k": k,
            "m": space.m,
            "pairing": system_of(space).pairing_in_use,
            "variables": space.matrix.shape[1],
            "equations": space.matrix.shape[0],
            "overlaps": space.overlaps,
            "complete": space.is_complete,
            "rigid": is_rigid(space),
            "separable_rank": space.separable_rank,
            "solution_orders": multiplicities(space.orders),
            "class_orders": multiplicities(class_orders),
            "smith": form and {"rank": form.rank, "torsion": form.torsion},
            "pairs": space.pairing,
        }
    )


def _explanation(
    name: str, space: "SolutionSpace", form: "SmithForm | None", k: int | None
) -> dict[str, str]:
    from snfcss.field.field import field_name

    code, (equations, variables), classes = space.code, space.matrix.shape, space.classes.orders
    checks = f"{code.hx.shape[0]:,} X and {code.hz.shape[0]:,} Z checks"
    overlaps = [f"{count:,} of {size} columns" for size, count in space.overlaps.items()]
    modulus = order_text(space.modulus).strip("()")
    separable = size_text(space.orders[len(classes) :])
    return {
        "code": f"{name}: {parameters_text(code.n, k)}, {checks}",
        "overlaps": ", ".join(overlaps) or "none",
        "congruences": f"{equations:,} in {count_with_noun(variables, 'variable')}, modulo {modulus}",
        "Smith form": "skipped" if form is None else _smith_text(form),
        "solutions": f"{size_text(space.orders)} over {field_name(space.m)}",
        "separable": f"{separable} (these only rescale rows and columns)",
        "classes": size_and_group_text(classes),
        "rigid": _rigidity_text(space, has_form=form is not None),
        "complete": "yes: these are all the extensions"
        if space.is_complete
        else f"possibly not: {output.pairing_text(space)} can miss extensions",
    }


def _smith_text(form: "SmithForm") -> str:
    factors = [f"{d} ({n} times)" if n > 1 else str(d) for d, n in multiplicities(form.torsion)]
    return f"rank {form.rank:,}, " + (f"torsion {', '.join(factors)}" if factors else "no torsion")


def _rigidity_text(space: "SolutionSpace", *, has_form: bool) -> str:
    from snfcss.solutions.rigidity import is_always_rigid, is_rigid, smallest_m_with_classes

    rigid = is_rigid(space)
    if rigid is False:
        return "no: some extensions are more than a rescaled copy"
    answer = "yes" if rigid else "not known: this pairing finds one class"
    if has_form and (m := smallest_m_with_classes(space)):
        return f"{answer} at m = {space.m}, but there are more classes at m = {m}"
    if has_form and is_always_rigid(space):
        return "yes, at every m: each extension is a rescaled copy of the binary code"
    return f"{answer} at m = {space.m}"
