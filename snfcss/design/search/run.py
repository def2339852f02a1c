"""`snfcss.search`: its arguments, and the parts that they choose."""

from concurrent.futures import Executor
from functools import partial

import numpy as np

from snfcss._runtime.workers import Workers, worker_pool
from snfcss._util.arguments import checked_integer
from snfcss.algebra.residues import residue_dtype
from snfcss.algebra.sampling import fresh_seed
from snfcss.codes.binary_image import weights_of
from snfcss.codes.css import CSSCode, tanner_graph
from snfcss.codes.light_rows import require_light_image
from snfcss.design.distance.bounds import Bounds
from snfcss.design.distance.planner import Planner
from snfcss.design.distance.problems import CodePatterns, DistanceProblem
from snfcss.design.distance.qubit_bounds import QubitBounds
from snfcss.design.search.frontier import Frontier
from snfcss.design.search.loop import HopelessSearch, Search
from snfcss.design.search.objectives import LargestDistance, Objective
from snfcss.design.search.obstacles import Obstacles
from snfcss.design.search.qubits.sources import qubit_lanes
from snfcss.design.search.results import SearchResult, result_of
from snfcss.design.search.scope import Scope, WholeScope
from snfcss.design.search.screening import SymbolLane
from snfcss.design.search.sources import candidate_sources
from snfcss.errors import InputError, WorkerError
from snfcss.field.field import require_characteristic_2
from snfcss.solutions.extension_set import ExtensionSet, census_of, paired_space
from snfcss.solutions.sequence import system_of
from snfcss.solutions.space import SolutionSpace, require_space


def search(
    space: SolutionSpace | ExtensionSet,
    *,
    distance: int | None = None,
    min_k: int | None = None,
    qubits: bool = False,
    max_weight: int | None = None,
    time_limit: float | None = 60,
    seed: int | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
) -> SearchResult:
    """Look for the member with the best certified distance, among those with k ≥ `min_k`.

    The search keeps a frontier: each code that no other beats in both k and proved distance. Its
    result is the one with the largest distance. It stops at the target, at a proof that no distance
    is larger, at the time limit, or on Ctrl-C, which is not raised.

    If the binary code has k ≥ `min_k`, the result's distance is at least the binary code's, however
    the search ends. Its k may be smaller, down to `min_k`, but only for a larger distance. A search
    that stops early may return the binary code, with a lower bound below its distance.

    If `min_k` is above the binary k, the distance may be smaller than the binary code's. If no
    candidate has k enough, the result is the binary code, and `meets_target` is False.

    Over an odd field the binary code is no member, and is only compared with. The result may then
    be worse than it, and if no candidate has k enough it is any member. The search begins by
    finding one, and a Ctrl-C before that is raised.

    Args:
        space: The extensions to search: those of one pairing, or an `ExtensionSet`. A set is
            counted first, in about half of the time at most. If that stops, the search draws from
            the cells that were found, and the provenance has `"all_cells": False`.
        distance: The target: stop once this distance is proved. By default there is none.
        min_k: The least k to accept. The default is what every member has: n − rows of H_X − rows
            of H_Z symbols. It is never taken to be less than 1.
        qubits: Whether to rank the light binary images, so that k and distances count qubits and
            not symbols. Column scales then matter, and are searched too. The binary code stands
            for m copies of itself. Without this, the scales of the result are random.
        max_weight: With `qubits`, the most qubits that a check of the light image may have.
        time_limit: In seconds, or None for no limit. The time of compiling does not count.
        seed: With the same seed the result is the same, unless the time runs out. By default one
            is drawn, and the result's provenance records it.
        jobs: The number of workers. By default there is one for each core.
        executor: A `concurrent.futures.Executor` that runs the jobs in place of our own workers,
            such as a Dask client's `get_executor()`. Set `jobs` to the number of its workers.

    Returns:
        The best extension, with its distance, the frontier and the reason why the search ended.

    Raises:
        InputError: If an argument is of the wrong kind, or out of range, or `qubits` is asked of
            an odd field.
        NoExtensionError: If there is no member.
        LimitError: If the code's congruences are too large to solve, the field cannot be built, or
            `max_weight` is given with m above 16.
        WorkerError: If the executor could not run a job. Its `result` is the best so far.

    Examples:
        >>> import snfcss
        >>> code = snfcss.load_code("qc136")
        >>> result = snfcss.search(snfcss.SolutionSpace(code, m=8), distance=9, seed=0)
        >>> result.extension.k, result.distance.lower, result.reason
        (36, 9, 'target')
        >>> space = snfcss.SolutionSpace(code, m=2)
        >>> result = snfcss.search(space, qubits=True, max_weight=10, distance=11, seed=0)
        >>> image = result.extension.binary_image(light=True)
        >>> image.n, image.k, result.distance.lower
        (272, 72, 11)
    """
    census = census_of(space) if isinstance(space, ExtensionSet) else None
    space = paired_space(space) if isinstance(space, ExtensionSet) else require_space(space)
    code = space.code
    if qubits:
        require_characteristic_2(system_of(space).size, "a search in qubits")
    target = None if distance is None else checked_integer(distance, "distance", least=1)
    objective = LargestDistance(_checked_min_k(min_k, code, unit=space.m if qubits else 1))
    max_weight = _checked_max_weight(max_weight, space, qubits)
    seed = fresh_seed() if seed is None else checked_integer(seed, "seed", least=0)
    rng = np.random.default_rng(seed)
    request = {"target": target, **objective.record}
    if qubits:
        request |= {"qubits": True, "max_weight": max_weight}

    with worker_pool(time_limit, jobs, executor) as workers:
        scope = Scope(space) if census is None else WholeScope(space, census, workers.clock)
        if qubits:
            this_search = search_in_qubits(scope, objective, target, max_weight, rng, workers)
        else:
            this_search = search_in_symbols(scope, objective, target, rng, workers)
        try:
            reason = this_search.run()
        except KeyboardInterrupt:
            reason = "interrupted"
        except WorkerError as error:
            error.result = result_of(this_search, "interrupted", request, seed, rng)
            raise
    return result_of(this_search, reason, request, seed, rng)


def search_in_symbols(
    scope: Scope,
    objective: Objective,
    target: int | None,
    rng: np.random.Generator,
    workers: Workers,
) -> Search:
    """Prepare a search that looks at one member of each class."""
    space = scope.space
    planner = Planner(CodePatterns(space.code), workers.clock)
    if system_of(space).size.is_odd:
        member = DistanceProblem(planner.code_patterns, space.field, scope.some_member(rng))
        frontier = Frontier(
            objective, Bounds(planner.binary_problem, planner), Bounds(member, planner)
        )
    else:
        frontier = Frontier(objective, Bounds(_binary_problem(space, planner), planner))
    obstacles = Obstacles(scope, frontier)

    def make_lanes() -> list[SymbolLane]:
        sources = candidate_sources(scope, objective, planner, rng, workers)
        return [SymbolLane(source, obstacles, planner, frontier, workers) for source in sources]

    return Search(scope, frontier, make_lanes, target, obstacles, workers)


def search_in_qubits(
    scope: Scope,
    objective: Objective,
    target: int | None,
    max_weight: int | None,
    rng: np.random.Generator,
    workers: Workers,
) -> Search:
    """Prepare a search that looks at the column scales of each class."""
    space = scope.space
    planner = Planner(CodePatterns(space.code), workers.clock)
    frontier = Frontier(objective, QubitBounds(_binary_problem(space, planner), planner))
    make_lanes = partial(qubit_lanes, scope, max_weight, planner, frontier, rng, workers)
    # Each nonzero of a check gives at least one qubit to each of its rows in an image.
    is_hopeless = max_weight is not None and max_weight < weights_of(space.code).max_weight
    kind = HopelessSearch if is_hopeless else Search
    return kind(scope, frontier, make_lanes, target, None, workers)


def _binary_problem(space: SolutionSpace, planner: Planner) -> DistanceProblem:
    zeros = np.zeros(tanner_graph(space.code).variable_count, dtype=residue_dtype(space.modulus))
    return DistanceProblem(planner.code_patterns, space.field, zeros)


def _checked_min_k(min_k: int | None, code: CSSCode, unit: int) -> int:
    if min_k is None:
        return unit * max(1, code.n - code.hx.shape[0] - code.hz.shape[0])
    return max(1, checked_integer(min_k, "min_k", least=0, most=unit * code.n))


def _checked_max_weight(max_weight: int | None, space: SolutionSpace, qubits: bool) -> int | None:
    if max_weight is None:
        return None
    if not qubits:
        raise InputError("max_weight counts the qubits of a check, so it needs qubits=True")
    require_light_image(space.field)
    return checked_integer(max_weight, "max_weight", least=1)
