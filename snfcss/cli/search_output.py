"""What `snfcss search` prints: the best code, how it compares, the frontier, and the caveats."""

from typing import TYPE_CHECKING, Any, NamedTuple

from snfcss._util.sizes import parameters_text
from snfcss.cli import output
from snfcss.cli.distance import distance_record, distance_rows, image_weights, length_of

if TYPE_CHECKING:
    from snfcss import Distance, Extension, FrontierPoint, SearchResult, SolutionSpace


class Saved(NamedTuple):
    """The names under which the best code and each point of the frontier were saved, if any."""

    best: str | None
    points: list[str | None]


def print_result(
    space: "SolutionSpace", result: "SearchResult", saved: Saved, *, as_json: bool
) -> None:
    """Print the result to standard output, and the caveats to standard error."""
    if as_json:
        output.print_json(_search_record(space, result, saved))
    else:
        output.print_labelled_lines(_search_rows(space, result, saved))
        if result.frontier:
            print()
            output.print_columns(_frontier_table(result, saved))
    _print_caveats(space, result)


def _search_record(space: "SolutionSpace", result: "SearchResult", saved: Saved) -> dict[str, Any]:
    provenance = result.extension.provenance
    binary = _binary_distance(result)
    return {
        **_code_record(result, result, saved.best),
        "meets_target": result.meets_target,
        "reason": result.reason,
        "explanation": result.explanation,
        "optimal": result.is_optimal,
        "complete": _is_complete(space, result),
        "min_k": provenance["min_k"],
        "seed": provenance["seed"],
        "candidates": result.candidate_count,
        "better": result.is_better,
        "binary": {"k": binary.k, "lower": binary.lower, "upper": binary.upper},
        "frontier": [
            _code_record(result, point, file)
            for point, file in zip(result.frontier, saved.points, strict=True)
        ],
    }


def _code_record(
    result: "SearchResult", code: "SearchResult | FrontierPoint", file: str | None
) -> dict[str, Any]:
    return {
        **distance_record(code.extension, code.distance, qubits=result.qubits),
        "separable": code.extension.is_separable,
        "file": file,
    }


def _search_rows(space: "SolutionSpace", result: "SearchResult", saved: Saved) -> dict[str, str]:
    outcome = result.explanation
    if result.is_optimal:
        speaks_of_all = result.extension.provenance.get("complete") or space.is_complete
        scope = "" if speaks_of_all else " for this pairing"
        outcome = f"optimal{scope}: {outcome}"
    extension = result.extension
    return {
        **distance_rows(extension, result.distance, qubits=result.qubits),
        "gain": _gain_text(result),
        "search": outcome,
        "seed": str(extension.provenance["seed"]),
        "saved": saved.best or "no; add -o out.json to keep it",
    }


def _gain_text(result: "SearchResult") -> str:
    """Compare with the binary code, and say what that has cost in k."""
    binary = _binary_distance(result)
    found = result.distance
    if _is_binary_code(result.extension, qubits=result.qubits):
        return "none: this is the binary code"
    if found.k == 0:
        return f"none: k = 0, where the binary code has k = {binary.k}"
    if binary.k == 0:
        return f"k = {found.k}, where the binary code has k = 0"

    binary_distance = f"d = {binary.upper}" if binary.is_exact else f"d ≤ {binary.upper}"
    verdict = "better" if result.is_better else "no larger distance is proved"
    distance = f"d = {found.lower}" if found.is_exact else f"d ≥ {found.lower}"
    text = f"{verdict}: {distance}, where the binary code has {binary_distance}"
    if 2 * found.k <= binary.k:
        return f"{text}; but k falls far, from {binary.k} to {found.k}"
    if found.k != binary.k:
        return f"{text}; k goes from {binary.k} to {found.k}"
    return text


def _frontier_table(result: "SearchResult", saved: Saved) -> list[list[str]]:
    qubits = result.qubits
    n = length_of(result.extension, qubits=qubits)
    rows = [["frontier", "d at most", *(["weight", "degree"] if qubits else []), "notes"]]
    for point, file in zip(result.frontier, saved.points, strict=True):
        extension = point.extension
        found = point.distance
        parameters = parameters_text(n, found.k, found.lower, found.upper)
        weights = image_weights(extension) if qubits else ()
        notes = [
            "the binary code" if _is_binary_code(extension, qubits=qubits) else None,
            "the result" if extension is result.extension else None,
            file,
        ]
        notes_text = ", ".join(filter(None, notes)) or "–"
        rows.append([parameters, str(found.upper), *map(str, weights), notes_text])
    return rows


def _is_binary_code(found: "Extension", *, qubits: bool) -> bool:
    """In qubits, the binary code with other scales is another code."""
    return not found.exponents.any() if qubits else found.is_separable


def _binary_distance(result: "SearchResult") -> "Distance":
    assert result.binary_distance is not None  # Only an old pickle has none.
    return result.binary_distance


def _print_caveats(space: "SolutionSpace", result: "SearchResult") -> None:
    extension = result.extension
    if extension.is_separable and not result.qubits:
        output.print_message("note", "the result is the binary code with rows and columns rescaled")
    if not result.meets_target:
        provenance = extension.provenance
        wanted = f"k ≥ {provenance['min_k']}"
        if provenance["target"] is not None:
            wanted += f" and d ≥ {provenance['target']}"
        if provenance.get("max_weight") is not None:
            wanted += f" at check weight ≤ {provenance['max_weight']}"
        output.print_message("warning", f"the target of {wanted} was missed: {result.explanation}")
    if not extension.provenance.get("complete"):
        output.note_if_incomplete(space)
    elif result.reason in ("time", "budget") and not _is_complete(space, result):
        output.print_message(
            "note",
            "not every cell of extensions could be found, so the search drew from those that "
            "were; a larger --time and --budget may find more",
        )


def _is_complete(space: "SolutionSpace", result: "SearchResult") -> bool:
    """Whether the search had every extension to draw from."""
    provenance = result.extension.provenance
    if provenance.get("complete"):
        return bool(provenance["all_cells"])
    return space.is_complete
