"""What a search returns, and how that is made from the search that has ended."""

from dataclasses import dataclass, field

import numpy as np

from snfcss._util.wording import count_with_noun
from snfcss.codes.binary_image import weights_of
from snfcss.codes.extension import Extension
from snfcss.codes.provenance import provenance_record
from snfcss.design.distance.bounds import Bounds
from snfcss.design.distance.certify import AnyBounds, Distance, certified_distance
from snfcss.design.distance.paulis import PAULI_NAMES
from snfcss.design.distance.planner import Planner
from snfcss.design.distance.problems import DistanceProblem
from snfcss.design.search.loop import Reason, Search
from snfcss.design.search.qubits.lane import lightest_weight_missed
from snfcss.solutions.sequence import system_of

_REASONS_THAT_PROVE_OPTIMALITY = ("rigid", "exhausted", "forced")


@dataclass(frozen=True)
class FrontierPoint:
    """A code that no other code of a search beats in both k and proved distance.

    Attributes:
        extension: The code. Its provenance records the seed and what was asked for.
        distance: Its k, and the bounds on its distance, in the unit of the search.

    Examples:
        >>> import snfcss
        >>> space = snfcss.SolutionSpace(snfcss.load_code("qc136"), m=8)
        >>> frontier = snfcss.search(space, distance=9, seed=0).frontier
        >>> [(point.distance.k, point.distance.lower) for point in frontier]
        [(38, 8), (36, 9)]
    """

    extension: Extension
    distance: Distance


@dataclass(frozen=True)
class SearchResult:
    """The best extension that `search` found, its certified distance, and why the search ended.

    Attributes:
        extension: The best extension. Its provenance records the seed and what was asked for.
        distance: Its k, and the bounds on its distance. A search with a target stops as soon as
            the lower bound reaches it, so the true distance may be larger.
        meets_target: Whether k is at least `min_k`, and the code has the distance and the weight
            that were asked for, if any were.
        is_optimal: Whether it is proved that no member with k ≥ `min_k`, and light enough, has a
            larger distance. For an `ExtensionSet` that speaks of every extension. If the reason is
            "forced", a member may still have this distance and a larger k.
        reason: Why the search ended. "target": the distance was reached. "rigid": the space has
            one class. "exhausted": all classes were covered, and in qubits all their scales.
            "forced": every member has a logical operator that is as light as the result's.
            "weight": no member's checks can be as light as `max_weight`. "budget": the count of an
            `ExtensionSet` stopped, and all that it found was covered. "time": the time ran out.
            "interrupted": Ctrl-C was pressed, or the workers were lost.
        explanation: The reason as a phrase, with its details.
        frontier: The codes that no other beats in both k and proved distance, by descending k. Over
            GF(2^m), the binary code is among them until another reaches its k and its upper bound.
            All others have k ≥ `min_k`. If the reason is "exhausted" or "rigid", none is missing.
        binary_distance: The binary code's k and bounds, to compare with.
        candidate_count: How many codes were tried. Over GF(2^m), that includes the binary code.
        qubits: Whether every k and every distance here counts qubits, and not symbols.
        is_better: Whether the lower bound is above the binary code's upper bound.

    A result that the first release pickled has no frontier, binary distance or count.

    Examples:
        >>> import snfcss
        >>> space = snfcss.SolutionSpace(snfcss.load_code("toric:3"), m=2)
        >>> result = snfcss.search(space, seed=0)
        >>> result.distance.lower, result.is_optimal, result.explanation
        (3, True, 'all 3^2 = 9 classes were covered')
        >>> result.is_better, len(result.frontier)
        (False, 1)
    """

    extension: Extension
    distance: Distance
    meets_target: bool
    is_optimal: bool
    reason: Reason
    explanation: str
    frontier: tuple[FrontierPoint, ...] = field(default=(), repr=False)
    binary_distance: Distance | None = field(default=None, repr=False)
    candidate_count: int = field(default=0, repr=False)
    qubits: bool = field(default=False, repr=False)

    @property
    def is_better(self) -> bool:
        """Whether the distance is proved to be larger than the binary code's. Its k may be less."""
        binary = self.binary_distance
        if binary is None or binary.upper is None or self.distance.lower is None:
            return False
        return self.distance.lower > binary.upper


def result_of(
    ended: Search, reason: Reason, request: dict[str, object], seed: int, rng: np.random.Generator
) -> SearchResult:
    """Check the witness of each code, and record what was asked for in its provenance."""
    frontier = ended.frontier
    record = {"method": "search", **ended.scope.record, **request}
    space = ended.scope.space
    members = [frontier.best, *frontier.points]
    if frontier.has_binary_code:
        members.append(frontier.binary)
    points = {}
    for bounds in dict.fromkeys(members):
        kept = _rescaled(ended, bounds, rng) if isinstance(bounds, Bounds) else bounds
        found = certified_distance(kept)
        provenance = provenance_record(record | {"distance": [found.lower, found.upper]}, seed)
        extension = Extension(
            space.code, space.field, kept.problem.exponents, provenance=provenance
        )
        points[bounds] = FrontierPoint(extension, found)

    best = points[frontier.best]
    binary = points.get(frontier.binary)
    return SearchResult(
        extension=best.extension,
        distance=best.distance,
        meets_target=ended.meets_target,
        is_optimal=reason in _REASONS_THAT_PROVE_OPTIMALITY and ended.is_best_admitted,
        reason=reason,
        explanation=_explanation(ended, reason),
        frontier=tuple(points[bounds] for bounds in frontier.points),
        binary_distance=binary.distance if binary else certified_distance(frontier.binary),
        candidate_count=ended.candidates_tried,
        qubits=not isinstance(frontier.binary, Bounds),
    )


def _rescaled(ended: Search, bounds: Bounds, rng: np.random.Generator) -> AnyBounds:
    """Return a random member of a class, which has the same bounds in symbols.

    A class's representative is full of 1s, whose blocks in the binary image mix no qubits.
    """
    space = ended.scope.space
    graph = system_of(space).graph
    exponents = graph.rescale_at_random(bounds.problem.exponents, space.modulus, rng)
    problem = DistanceProblem(bounds.problem.code_patterns, space.field, exponents)
    rescaled = Bounds(problem, Planner(problem.code_patterns))
    rescaled.lower = bounds.lower
    if bounds.operator is not None:
        rescaled.offer_support_of(bounds.operator)
    return rescaled


def _explanation(ended: Search, reason: Reason) -> str:
    """Say why the search ended, and what keeps it from doing better, if that is known."""
    if reason == "weight":
        weight = weights_of(ended.scope.space.code).max_weight
        return f"the lightest member is the binary code, whose check weight is {weight}"
    obstacle = ended.obstacles.obstacle if ended.obstacles else None
    if obstacle is not None and reason in ("forced", "time", "interrupted"):
        pauli_name = PAULI_NAMES[obstacle.pauli]
        columns = " ".join(map(str, obstacle.support))
        if reason == "forced":
            operator = f"a forced {pauli_name}-type logical operator"
            return f"every member has {operator} on the columns {columns}"
        return (
            f"{_how_it_ended(ended, reason)}; in every member, the columns {columns} carry a "
            f"forced {pauli_name}-type codeword, so only one that makes it a stabiliser could do "
            "better"
        )

    how_it_ended = _how_it_ended(ended, reason)
    if lightest := lightest_weight_missed(ended.lanes):
        return (
            f"{how_it_ended}, and no class but the binary code's was light enough: "
            f"the lightest had check weight {lightest}"
        )
    if not ended.is_best_admitted:
        return f"{how_it_ended}, and none has {ended.frontier.objective.condition_text}"
    return how_it_ended


def _how_it_ended(ended: Search, reason: Reason) -> str:
    space = ended.scope.space
    if reason == "rigid":
        cause = (
            "the code is rigid"
            if ended.scope.has_every_extension
            else "this pairing finds one class"
        )
        size = system_of(space).size
        original = "this one" if size.is_odd else "the binary code"
        return f"{cause} at {size.setting_text}, so each member is {original} rescaled"
    if reason == "exhausted" and ended.obstacles is None:
        return "all classes were covered, each with all its column scales"
    if reason == "exhausted":
        return f"all {ended.scope.classes_text} classes were covered"
    event = {
        "target": "the target was reached",
        "budget": "the count stopped, and what it found was covered",
        "time": "the time ran out",
        "interrupted": "it was interrupted",
    }[reason]
    return f"{event} after {count_with_noun(ended.candidates_tried, 'candidate')}"
