"""The search for an extension that is a better code, and the account of how it ended."""

from concurrent.futures import Executor
from dataclasses import dataclass

from snfcss._runtime.workers import worker_pool
from snfcss._util.arguments import checked_integer
from snfcss._util.sizes import size_text
from snfcss._util.wording import count_with_noun
from snfcss.algebra.sampling import fresh_seed, uniform_residues
from snfcss.codes.css import tanner_graph
from snfcss.codes.extension import Extension, provenance_record
from snfcss.design.distance.bounds import Bounds
from snfcss.design.distance.certify import Distance, reported
from snfcss.design.distance.local_rank import TYPES
from snfcss.design.distance.problems import Sides
from snfcss.design.distance.rank_test import first_logical
from snfcss.design.search.state import Contest, Reason
from snfcss.errors import WorkerError
from snfcss.solutions.module import system_of
from snfcss.solutions.space import SolutionSpace, require_space

_PROOFS = ("rigid", "exhausted", "forced")


@dataclass(frozen=True)
class SearchResult:
    """The best extension found, its certified distance, and why the search ended."""

    extension: Extension
    distance: Distance
    meets_target: bool
    """Whether k is at least `min_k`, and the lower bound at least the distance asked for."""
    is_optimal: bool
    """Whether it is proved that no member of the space with k ≥ `min_k` has a larger distance."""
    reason: Reason
    explanation: str


def search(
    space: SolutionSpace,
    *,
    distance: int | None = None,
    min_k: int | None = None,
    time_limit: float | None = 60,
    seed: int | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
) -> SearchResult:
    """Return the member with the best certified distance among those with k ≥ `min_k`.

    It stops at `distance`, at a proof that nothing is better, after `time_limit` seconds, or on
    Ctrl-C, which is not raised. `min_k` is max(1, n − rows of H_X − rows of H_Z) by default.

    If the binary code has k ≥ `min_k`, the result's distance is at least the binary code's, however
    the search ends. Its k may be smaller, down to `min_k`, but only for a larger distance. A search
    that stops early may return the binary code, rescaled, with a lower bound below its distance.

    If `min_k` is above the binary k, the distance may be smaller than the binary code's. If no
    candidate has k enough, the result is the binary code rescaled, and `meets_target` is False.

    >>> from snfcss import load_code
    >>> result = search(SolutionSpace(load_code("qc136"), m=8), distance=9, seed=0)
    >>> result.extension.k, result.distance.lower, result.reason
    (34, 9, 'target')
    """
    code = require_space(space).code
    target = None if distance is None else checked_integer(distance, "distance", least=1)
    if min_k is None:
        min_k = code.n - code.hx.shape[0] - code.hz.shape[0]
    else:
        min_k = checked_integer(min_k, "min_k", least=0, most=code.n)
    seed = fresh_seed() if seed is None else checked_integer(seed, "seed", least=0)
    with worker_pool(time_limit, jobs, executor) as workers:
        contest = Contest(space, target, max(1, min_k), seed, workers)
        try:
            reason = contest.run()
        except KeyboardInterrupt:
            reason = "interrupted"
        except WorkerError as error:
            error.result = _result(contest, "interrupted", seed)
            raise
    return _result(contest, reason, seed)


def _result(contest: Contest, reason: Reason, seed: int) -> SearchResult:
    space, target = contest.space, contest.target
    bounds = _rescaled(contest)
    found = reported(bounds if bounds.sides.k else None)
    asked = {"target": target, "min_k": contest.min_k, "distance": [found.lower, found.upper]}
    provenance = provenance_record(
        {"method": "search", **system_of(space).pairing_record, **asked}, seed
    )
    extension = Extension(space.code, space.field, bounds.sides.exponents, provenance=provenance)
    is_optimal = reason in _PROOFS and contest.is_admissible
    explanation = _explanation(contest, reason)
    return SearchResult(extension, found, contest.meets_target, is_optimal, reason, explanation)


def _rescaled(contest: Contest) -> Bounds:
    """Rescale the best class at random. Its representative is full of 1s, a poor binary image."""
    best, space, graph = contest.best, contest.space, tanner_graph(contest.space.code)
    scales = uniform_residues(contest.rng, space.modulus, (graph.node_count, 1))[:, 0]
    exponents = graph.rescaled(best.sides.exponents, scales, space.modulus)
    bounds = Bounds(Sides(best.sides.layout, space.field, exponents))
    bounds.lower = best.lower
    if word := best.word:
        bounds.offer(first_logical(word.kind, bounds.sides[word.kind], [word.support]))
    return bounds


def _explanation(contest: Contest, reason: Reason) -> str:
    space, word = contest.space, contest.obstacle
    tried = count_with_noun(contest.tried, "candidate")
    which = "the code is rigid" if space.is_complete else "this pairing finds one class"
    text = {
        "target": f"the target was reached after {tried}",
        "rigid": f"{which} at m = {space.m}, so each member is the binary code rescaled",
        "exhausted": f"all {size_text(space.classes.orders)} classes were covered",
        "forced": "",
        "time": f"the time ran out after {tried}",
        "interrupted": f"it was interrupted after {tried}",
    }[reason]
    if not contest.is_admissible:
        return f"{text}, and none has k ≥ {contest.min_k}"
    if word is None or reason in ("target", "rigid", "exhausted"):
        return text
    kind, columns = f"{TYPES[word.kind]}-type", " ".join(map(str, word.support))
    if reason == "forced":
        return f"every member has a forced {kind} logical operator on the columns {columns}"
    return (
        f"{text}; in every member, the columns {columns} carry a forced {kind} codeword, "
        "so only one that makes it a stabiliser could do better"
    )
