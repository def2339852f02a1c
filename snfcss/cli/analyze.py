"""`snfcss analyze`: the size and the structure of a code's solution space."""

from typing import TYPE_CHECKING

import snfcss
from snfcss._util.sizes import (
    group_order_text,
    multiplicities,
    order_text,
    parameters_text,
    size_and_group_text,
    size_text,
)
from snfcss._util.wording import count_with_noun
from snfcss.cli import options, output
from snfcss.cli.interrupts import kill_on_ctrl_c
from snfcss.cli.logical_count import LogicalCounter

if TYPE_CHECKING:
    from snfcss.algebra.smith import SmithForm
    from snfcss.codes.symmetry.public import Symmetries
    from snfcss.solutions.space import SolutionSpace


def analyze(
    code_names: options.CodeNames,
    m: options.M = options.DEFAULT_M,
    pairing: options.Pairing = "auto",
    no_k: options.NoK = False,
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """Count a code's extensions, and how many of them really differ.

    Separable solutions only rescale rows and columns, which keeps k and the distance. Solutions
    that differ by such a rescaling form a class. A code with one class is rigid.

    Example: snfcss analyze gross -m 8
    """
    space = options.load_space(code_names, format, m, pairing)
    _ = space.classes.orders  # Solve first: a code that is refused gets no notes before the error.
    smith_form = _smith_form_within_limits(space)
    (k,) = LogicalCounter(is_enabled=not no_k).k_of_each(space.code)
    group = snfcss.symmetries(space.code)
    if as_json:
        output.print_json(_json_record(space, smith_form, k, group))
    else:
        output.print_labelled_lines(_table_rows(" ".join(code_names), space, smith_form, k, group))


def _smith_form_within_limits(space: "SolutionSpace") -> "SmithForm | None":
    """Return the Smith form over the integers, or note that it is out of reach."""
    try:
        with kill_on_ctrl_c():
            return space.smith()
    except snfcss.LimitError as error:
        message = f"skipped the integer Smith form, which the counts do not need: {error}"
        output.print_message("note", message)
        return None


def _json_record(
    space: "SolutionSpace", smith_form: "SmithForm | None", k: int | None, group: "Symmetries"
) -> dict[str, object]:
    """Return what --json prints. `--pairing FILE` can read the pairs back from it."""
    from snfcss.solutions.module import system_of
    from snfcss.solutions.rigidity import is_rigid

    equation_count, variable_count = space.matrix.shape
    smith_record = None
    if smith_form is not None:
        smith_record = {"rank": smith_form.rank, "torsion": smith_form.torsion}
    return {
        "n": space.code.n,
        "k": k,
        "m": space.m,
        "pairing": system_of(space).pairing_in_use,
        "variables": variable_count,
        "equations": equation_count,
        "overlaps": space.overlaps,
        "complete": space.is_complete,
        "rigid": is_rigid(space),
        "separable_rank": space.separable_rank,
        "solution_orders": multiplicities(space.orders),
        "class_orders": multiplicities(space.classes.orders),
        "smith": smith_record,
        "symmetries": {
            "order": group.order,
            "exact": group.is_order_exact,
            "orbits": len(group.orbits),
        },
        "pairs": space.pairing,
    }


def _table_rows(
    code_name: str,
    space: "SolutionSpace",
    smith_form: "SmithForm | None",
    k: int | None,
    group: "Symmetries",
) -> dict[str, str]:
    """Return the labelled lines that are printed without --json."""
    from snfcss.field.field import field_name

    code = space.code
    checks = f"{code.hx.shape[0]:,} X and {code.hz.shape[0]:,} Z checks"
    overlaps = [f"{count:,} of {size} columns" for size, count in space.overlaps.items()]
    class_orders = space.classes.orders
    # The orders ascend, and the separable solutions have the largest possible one.
    separable_orders = space.orders[len(class_orders) :]
    return {
        "code": f"{code_name}: {parameters_text(code.n, k)}, {checks}",
        "symmetries": _symmetries_text(group),
        "overlaps": ", ".join(overlaps) or "none",
        "congruences": _congruences_text(space),
        "Smith form": "skipped" if smith_form is None else _smith_form_text(smith_form),
        "solutions": f"{size_text(space.orders)} over {field_name(space.m)}",
        "separable": f"{size_text(separable_orders)} (these only rescale rows and columns)",
        "classes": size_and_group_text(class_orders),
        "rigid": _rigidity_text(space, has_smith_form=smith_form is not None),
        "complete": _completeness_text(space),
    }


def _symmetries_text(group: "Symmetries") -> str:
    order = group_order_text(group.order, is_exact=group.is_order_exact)
    orbits = count_with_noun(len(group.orbits), "orbit")
    return f"order {order}, with {'' if group.is_order_exact else 'at most '}{orbits} of columns"


def _congruences_text(space: "SolutionSpace") -> str:
    equation_count, variable_count = space.matrix.shape
    variables = count_with_noun(variable_count, "variable")
    modulus = order_text(space.modulus).strip("()")
    return f"{equation_count:,} in {variables}, modulo {modulus}"


def _smith_form_text(smith_form: "SmithForm") -> str:
    """Write the rank, and the invariant factors above 1 with their multiplicities."""
    factors = [
        f"{factor} ({count} times)" if count > 1 else str(factor)
        for factor, count in multiplicities(smith_form.torsion)
    ]
    torsion = f"torsion {', '.join(factors)}" if factors else "no torsion"
    return f"rank {smith_form.rank:,}, {torsion}"


def _rigidity_text(space: "SolutionSpace", *, has_smith_form: bool) -> str:
    """Say whether the code is rigid at this m and, where the Smith form tells, at others."""
    from snfcss.solutions.rigidity import is_always_rigid, is_rigid, smallest_m_with_classes

    rigid = is_rigid(space)
    if rigid is False:
        return "no: some extensions are more than a rescaled copy"
    answer = "yes" if rigid else "not known: this pairing finds one class"
    if has_smith_form:
        if other_m := smallest_m_with_classes(space):
            return f"{answer} at m = {space.m}, but there are more classes at m = {other_m}"
        if is_always_rigid(space):
            return "yes, at every m: each extension is a rescaled copy of the binary code"
    return f"{answer} at m = {space.m}"


def _completeness_text(space: "SolutionSpace") -> str:
    if space.is_complete:
        return "yes: these are all the extensions"
    return f"possibly not: {output.pairing_text(space)} can miss extensions"
