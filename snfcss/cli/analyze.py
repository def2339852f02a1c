"""`snfcss analyze`: the size and the structure of a code's solution space."""

from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

import snfcss
from snfcss._util.sizes import (
    count_digits,
    count_text,
    group_order_text,
    multiplicities,
    order_text,
    parameters_text,
    size_and_group_text,
    size_text,
)
from snfcss._util.wording import count_with_noun
from snfcss.cli import existence_report, options, output, smith_report
from snfcss.cli.logical_count import LogicalCounter

if TYPE_CHECKING:
    from snfcss.algebra.smith import SmithForm
    from snfcss.codes.symmetry.public import Symmetries
    from snfcss.solutions.extension_set import ExtensionSet
    from snfcss.solutions.space import SolutionSpace


class _Analysis(NamedTuple):
    """What is reported. `extensions` is the space, or the whole set. None stands for skipped."""

    space: "SolutionSpace"
    extensions: "SolutionSpace | ExtensionSet"
    smith_form: "SmithForm | None"
    odd_fields: existence_report.OddFields | None
    k: int | None
    group: "Symmetries"

    @property
    def is_whole(self) -> bool:
        """Whether every extension was counted."""
        return self.extensions is not self.space

    @property
    def is_complete(self) -> bool:
        """Whether it is proved that what was counted is everything."""
        return self.is_whole or self.space.is_complete

    @property
    def missed_class_count(self) -> int:
        """How many classes the pairing is known to miss."""
        return self.extensions.classes.size - self.space.classes.size

    @property
    def cell_count(self) -> int:
        """The number of cells, if every extension was counted."""
        from snfcss.solutions.extension_set import census_of

        assert isinstance(self.extensions, snfcss.ExtensionSet)
        return census_of(self.extensions).exact_findings.cell_count


def analyze(
    code_names: options.CodeNames,
    m: options.M = None,
    q: options.Q = None,
    complete: options.Complete = False,
    budget: options.Budget = None,
    pairing: options.Pairing = "auto",
    smith: Annotated[
        bool, typer.Option("--smith", help="Find the integer Smith form, even if that is slow.")
    ] = False,
    no_k: options.NoK = False,
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """Count a code's extensions, and how many of them really differ.

    Separable solutions only rescale rows and columns, which keeps k and the distance. Solutions
    that differ by such a rescaling form a class. A code with one class is rigid. If there is no
    extension, which needs an odd field, a certificate says why and the exit status is 1.

    Example: snfcss analyze gross -m 8
    """
    space = options.load_space(code_names, format, options.field_size(m, q), pairing)
    extensions = options.chosen_extensions(space, complete, budget)
    # Count first: a code that is refused gets no notes before the error.
    _ = extensions.classes.size
    smith_form = space.smith() if smith else smith_report.smith_form_if_quick(space)
    has_smith_form = smith_form is not None
    odd_fields = existence_report.odd_fields_if_quick(space, has_smith_form=has_smith_form)
    (k,) = LogicalCounter(is_enabled=not no_k).k_of_each(space.code)
    analysis = _Analysis(
        space, extensions, smith_form, odd_fields, k, snfcss.symmetries(space.code)
    )
    if as_json:
        output.print_json(_json_record(analysis))
    else:
        output.print_labelled_lines(_table_rows(" ".join(code_names), analysis))
    if not extensions:
        raise typer.Exit(output.ANSWER_IS_NO)


def _json_record(analysis: _Analysis) -> dict[str, object]:
    """Return what --json prints. `--pairing FILE` can read the pairs back from it."""
    from snfcss.solutions.rigidity import is_rigid
    from snfcss.solutions.sequence import system_of

    space, extensions, smith_form, odd_fields, k, group = analysis
    equation_count, variable_count = space.matrix.shape
    # Where a pairing misses classes, they are no group, and have no orders.
    is_group = space and not analysis.missed_class_count
    record: dict[str, object] = {
        "n": space.code.n,
        "k": k,
        "m": space.m,
        "q": space.q,
        "pairing": system_of(space).pairing_in_use,
        "variables": variable_count,
        "equations": equation_count,
        "overlaps": space.overlaps,
        "complete": analysis.is_complete,
        "exists": bool(extensions),
        "rigid": is_rigid(extensions),
        "separable_rank": space.separable_rank,
        "solution_orders": multiplicities(space.orders) if is_group else None,
        "class_orders": multiplicities(space.classes.orders) if is_group else None,
        **smith_report.smith_record(space, smith_form),
        **existence_report.existence_record(space, odd_fields),
        "symmetries": {
            "order": group.order,
            "exact": group.is_order_exact,
            "orbits": len(group.orbits),
        },
        "pairs": space.pairing,
    }
    if analysis.is_whole:
        record["class_count"] = count_digits(extensions.classes.size)
        record["missed_class_count"] = count_digits(analysis.missed_class_count)
        record["cell_count"] = count_digits(analysis.cell_count)
    return record


def _table_rows(code_name: str, analysis: _Analysis) -> dict[str, str]:
    """Return the labelled lines that are printed without --json."""
    space, extensions, smith_form, odd_fields, k, group = analysis
    code = space.code
    checks = f"{code.hx.shape[0]:,} X and {code.hz.shape[0]:,} Z checks"
    overlaps = [f"{count:,} of {size} columns" for size, count in space.overlaps.items()]
    return {
        "code": f"{code_name}: {parameters_text(code.n, k)}, {checks}",
        "symmetries": _symmetries_text(group),
        "overlaps": ", ".join(overlaps) or "none",
        "congruences": _congruences_text(space),
        "Smith form": smith_report.smith_form_text(smith_form),
        **(_rows_of_members(analysis) if extensions else _rows_without_members(analysis)),
        "odd q": existence_report.odd_fields_text(odd_fields),
    }


def _rows_of_members(analysis: _Analysis) -> dict[str, str]:
    from snfcss.solutions.sequence import members_of

    members = members_of(analysis.extensions)
    size = members.system.size
    rescalings = f"{size_text(members.separable_orders)} (these only rescale rows and columns)"
    rows = {
        "solutions": f"{members.size_text} over {size}",
        "in each class" if size.is_odd else "separable": rescalings,
        "classes": _classes_text(analysis),
    }
    if analysis.smith_form is not None and not size.is_odd:
        rows["at any m"] = smith_report.classes_at_any_m_text(analysis.space)
    return rows | {"rigid": _rigidity_text(analysis), "complete": _completeness_text(analysis)}


def _rows_without_members(analysis: _Analysis) -> dict[str, str]:
    from snfcss.solutions.sequence import system_of

    space = analysis.space
    size = system_of(space).size
    pairing = output.pairing_text(space)
    assert space.certificate is not None
    if space.certificate.holds_for_every_pairing:
        return {"solutions": f"none at all over {size}", "certificate": str(space.certificate)}
    if analysis.is_complete:
        solutions = f"none at all over {size}, by a count of all extensions"
    else:
        solutions = f"none over {size} for {pairing}; --complete looks for others"
    return {"solutions": solutions, "certificate": f"for {pairing}, {space.certificate}"}


def _classes_text(analysis: _Analysis) -> str:
    if not analysis.missed_class_count:
        return size_and_group_text(analysis.space.classes.orders)
    class_count = count_text(analysis.extensions.classes.size)
    noun = "cell" if analysis.cell_count == 1 else "cells"
    return f"{class_count}, in {count_text(analysis.cell_count)} {noun}"


def _symmetries_text(group: "Symmetries") -> str:
    order = group_order_text(group.order, is_exact=group.is_order_exact)
    orbits = count_with_noun(len(group.orbits), "orbit")
    return f"order {order}, with {'' if group.is_order_exact else 'at most '}{orbits} of columns"


def _congruences_text(space: "SolutionSpace") -> str:
    equation_count, variable_count = space.matrix.shape
    variables = count_with_noun(variable_count, "variable")
    modulus = order_text(space.modulus).strip("()")
    return f"{equation_count:,} in {variables}, modulo {modulus}"


def _rigidity_text(analysis: _Analysis) -> str:
    """Say whether the code is rigid over this field and, where the Smith form tells, at other m."""
    from snfcss.solutions.rigidity import is_always_rigid, is_rigid, smallest_m_with_classes

    space = analysis.space
    rigid = is_rigid(analysis.extensions)
    if rigid is False:
        return "no: some extensions are more than a rescaled copy"
    answer = "yes" if rigid else "not known: this pairing finds one class"
    if space.q % 2:
        return f"{answer} at q = {space.q}"
    if analysis.smith_form is not None:
        if other_m := smallest_m_with_classes(space):
            return f"{answer} at m = {space.m}, but there are more classes at m = {other_m}"
        if is_always_rigid(space):
            return "yes, at every m: each extension is a rescaled copy of the binary code"
    return f"{answer} at m = {space.m}"


def _completeness_text(analysis: _Analysis) -> str:
    space = analysis.space
    pairing = output.pairing_text(space)
    if not analysis.is_complete:
        return f"possibly not: {pairing} can miss extensions; --complete looks for them"
    text = "yes: these are all the extensions"
    if missed_count := analysis.missed_class_count:
        found = f"{pairing} finds {count_text(space.classes.size)} of the classes"
        return f"{text}; {found}, and misses {count_text(missed_count)}"
    return f"{text}; {pairing} misses none" if analysis.is_whole else text
