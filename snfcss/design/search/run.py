"""`snfcss.search`: its arguments, its result, and the account of how it ended."""

from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from snfcss._runtime.workers import worker_pool
from snfcss._util.arguments import checked_integer
from snfcss._util.sizes import size_text
from snfcss._util.wording import count_with_noun
from snfcss.algebra.sampling import fresh_seed, uniform_residues
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension, provenance_record
from snfcss.design.distance.bounds import Bounds
from snfcss.design.distance.certify import Distance, certified_distance
from snfcss.design.distance.paulis import PAULI_NAMES
from snfcss.design.distance.planner import Planner
from snfcss.design.distance.problems import CodePatterns, DistanceProblem
from snfcss.design.search.loop import Reason, Search
from snfcss.design.search.objectives import LargestDistance
from snfcss.design.search.sources import candidate_sources
from snfcss.errors import WorkerError
from snfcss.solutions.module import system_of
from snfcss.solutions.space import SolutionSpace, require_space

_REASONS_THAT_PROVE_OPTIMALITY = ("rigid", "exhausted", "forced")


@dataclass(frozen=True)
class SearchResult:
    """The best extension that `search` found, its certified distance, and why the search ended.

    Attributes:
        extension: The best extension. Its provenance records the seed and what was asked for.
        distance: Its k, and the bounds on its distance. A search with a target stops as soon as
            the lower bound reaches it, so the true distance may be larger.
        meets_target: Whether k is at least `min_k`, and the lower bound is at least the distance
            that was asked for, if any was.
        is_optimal: Whether it is proved that no member of the space with k ≥ `min_k` has a larger
            distance. If the reason is "forced", one may still have this distance and a larger k.
        reason: Why the search ended. "target": the distance was reached. "rigid": the space has
            one class. "exhausted": all classes were covered. "forced": every member has a logical
            operator that is as light as the result's. "time": the time ran out. "interrupted":
            Ctrl-C was pressed, or the workers were lost.
        explanation: The reason as a phrase, with its details.

    Examples:
        >>> import snfcss
        >>> space = snfcss.SolutionSpace(snfcss.load_code("toric:3"), m=2)
        >>> result = snfcss.search(space, seed=0)
        >>> result.distance.lower, result.is_optimal, result.explanation
        (3, True, 'all 3^2 = 9 classes were covered')
    """

    extension: Extension
    distance: Distance
    meets_target: bool
    is_optimal: bool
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
    """Look for the member with the best certified distance, among those with k ≥ `min_k`.

    The distance counts symbols. The search starts from the binary code, and replaces its best code
    only by one with a larger proved distance, or the same distance and a larger k. It stops at the
    target, at a proof that no distance is larger, at the time limit, or on Ctrl-C, which is not
    raised.

    If the binary code has k ≥ `min_k`, the result's distance is at least the binary code's, however
    the search ends. Its k may be smaller, down to `min_k`, but only for a larger distance. A search
    that stops early may return the binary code, rescaled, with a lower bound below its distance.

    If `min_k` is above the binary k, the distance may be smaller than the binary code's. If no
    candidate has k enough, the result is the binary code rescaled, and `meets_target` is False.

    Args:
        space: The extensions to search.
        distance: The target: stop once this distance is proved. By default there is none.
        min_k: The least k to accept. The default is n − rows of H_X − rows of H_Z, which every
            member has. It is never taken to be less than 1.
        time_limit: In seconds, or None for no limit. The time of compiling does not count.
        seed: With the same seed the result is the same, unless the time runs out. By default one
            is drawn, and the result's provenance records it.
        jobs: The number of workers. By default there is one for each core.
        executor: A `concurrent.futures.Executor` that runs the jobs in place of our own workers,
            such as a Dask client's `get_executor()`. Set `jobs` to the number of its workers.

    Returns:
        The best extension, with its distance and the reason why the search ended.

    Raises:
        InputError: If an argument is of the wrong kind, or out of range.
        LimitError: If the code's congruences are too large to solve, or the field cannot be built.
        WorkerError: If the executor could not run a job. Its `result` is the best so far.

    Examples:
        >>> import snfcss
        >>> space = snfcss.SolutionSpace(snfcss.load_code("qc136"), m=8)
        >>> result = snfcss.search(space, distance=9, seed=0)
        >>> result.extension.k, result.distance.lower, result.reason
        (36, 9, 'target')
    """
    code = require_space(space).code
    target = None if distance is None else checked_integer(distance, "distance", least=1)
    objective = LargestDistance(_checked_min_k(min_k, code))
    seed = fresh_seed() if seed is None else checked_integer(seed, "seed", least=0)
    rng = np.random.default_rng(seed)

    with worker_pool(time_limit, jobs, executor) as workers:
        planner = Planner(CodePatterns(code), workers.clock)
        sources = candidate_sources(space, objective, planner, rng, workers)
        this_search = Search(space, objective, sources, target, planner, workers)
        try:
            reason = this_search.run()
        except KeyboardInterrupt:
            reason = "interrupted"
        except WorkerError as error:
            error.result = _result_of(this_search, "interrupted", seed, rng)
            raise
    return _result_of(this_search, reason, seed, rng)


def _checked_min_k(min_k: int | None, code: CSSCode) -> int:
    if min_k is None:
        return max(1, code.n - code.hx.shape[0] - code.hz.shape[0])
    return max(1, checked_integer(min_k, "min_k", least=0, most=code.n))


def _result_of(ended: Search, reason: Reason, seed: int, rng: np.random.Generator) -> SearchResult:
    space = ended.space
    best = _rescaled_best(ended, rng)
    found = certified_distance(best)
    record = {
        "method": "search",
        **system_of(space).pairing_record,
        "target": ended.target,
        **ended.objective.record,
        "distance": [found.lower, found.upper],
    }
    provenance = provenance_record(record, seed)
    return SearchResult(
        extension=Extension(space.code, space.field, best.problem.exponents, provenance=provenance),
        distance=found,
        meets_target=ended.meets_target,
        is_optimal=reason in _REASONS_THAT_PROVE_OPTIMALITY and ended.is_best_admitted,
        reason=reason,
        explanation=_explanation(ended, reason),
    )


def _rescaled_best(ended: Search, rng: np.random.Generator) -> Bounds:
    """Return a random member of the best class, which has the same bounds.

    A class's representative is full of 1s, whose blocks in the binary image mix no qubits.
    """
    space = ended.space
    best = ended.best
    graph = system_of(space).graph
    scales = uniform_residues(rng, space.modulus, (graph.node_count, 1))[:, 0]
    exponents = graph.rescale(best.problem.exponents, scales, space.modulus)
    problem = DistanceProblem(best.problem.code_patterns, space.field, exponents)
    rescaled = Bounds(problem, ended.planner)
    rescaled.lower = best.lower
    if best.operator is not None:
        rescaled.offer_support_of(best.operator)
    return rescaled


def _explanation(ended: Search, reason: Reason) -> str:
    """Say why the search ended, and what keeps it from doing better, if that is known."""
    if reason == "forced" and ended.obstacle is not None:
        pauli_name = PAULI_NAMES[ended.obstacle.pauli]
        columns = " ".join(map(str, ended.obstacle.support))
        return (
            f"every member has a forced {pauli_name}-type logical operator on the columns {columns}"
        )

    how_it_ended = _how_it_ended(ended, reason)
    if not ended.is_best_admitted:
        return f"{how_it_ended}, and none has {ended.objective.condition_text}"
    if reason in ("time", "interrupted") and ended.obstacle is not None:
        pauli_name = PAULI_NAMES[ended.obstacle.pauli]
        columns = " ".join(map(str, ended.obstacle.support))
        return (
            f"{how_it_ended}; in every member, the columns {columns} carry a forced "
            f"{pauli_name}-type codeword, so only one that makes it a stabiliser could do better"
        )
    return how_it_ended


def _how_it_ended(ended: Search, reason: Reason) -> str:
    space = ended.space
    if reason == "rigid":
        cause = "the code is rigid" if space.is_complete else "this pairing finds one class"
        return f"{cause} at m = {space.m}, so each member is the binary code rescaled"
    if reason == "exhausted":
        return f"all {size_text(space.classes.orders)} classes were covered"
    event = {
        "target": "the target was reached",
        "time": "the time ran out",
        "interrupted": "it was interrupted",
    }[reason]
    return f"{event} after {count_with_noun(ended.candidates_tried, 'candidate')}"
