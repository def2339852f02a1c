"""The bounds on an extension's distance in qubits, which is that of its binary image.

Each nonzero symbol has at least one qubit, so a lower bound in symbols also holds in qubits. In a
large field that is by far the quicker one to prove. But it ends at the distance in symbols, and
only a search of the image goes further. So we keep both, and work on the one that promises to
raise the lower bound sooner.
"""

import math

import numpy as np
from scipy.sparse import csr_array

from snfcss._runtime.workers import Workers
from snfcss.codes.binary_image import binary_image_of_matrix, has_light_image
from snfcss.codes.extension import Extension, as_extension, lightest_image
from snfcss.codes.light_rows import light_image_of_matrix
from snfcss.design.distance.bounds import Bounds
from snfcss.design.distance.paulis import Z
from snfcss.design.distance.planner import Planner
from snfcss.design.distance.problems import DistanceProblem, LogicalOperator, problem_of
from snfcss.design.distance.witness import Witness, binary_witness, checked_witness
from snfcss.field.field import require_characteristic_2
from snfcss.field.logarithms import logarithm

_CHEAPNESS_OF_TRIAL = 8
"""Work on the image that is so many times cheaper than the next step in symbols is done anyway, as
a *trial* that shows what later steps will cost."""
_FIXED_EFFORT_OF_IMAGE = 20_000
_CUBED_QUBITS_PER_NODE = 20_000


class QubitBounds:
    """What is known of a distance in qubits. It is used as `Bounds` is, and needs k > 0 too.

    Attributes:
        problem: The extension, in symbols.
        operator: The lightest logical operator of the image that is known, if any is.
    """

    def __init__(self, problem: DistanceProblem, planner: Planner, *, seed: int = 0) -> None:
        require_characteristic_2(problem.field, "a distance in qubits")
        self.problem = problem
        self.operator: LogicalOperator | None = None
        self._clock = planner.clock
        self._seed = seed
        self._symbols = Bounds(problem, planner, seed=seed)
        self._image: Bounds | None = None
        self._last_converted: LogicalOperator | None = None
        self._operator_in_symbols: LogicalOperator | None = None
        """What `operator` was converted from, if it was."""
        # A node of the image's search has more and heavier checks to look at.
        self._cost_of_image_node = max(1, problem.field.m**2 // 4)

    @property
    def n(self) -> int:
        """The number of qubits."""
        return self.problem.field.m * self.problem.n

    @property
    def k(self) -> int:
        """The number of logical qubits."""
        return self.problem.field.m * self.problem.k

    @property
    def lower(self) -> int:
        """No logical operator has fewer qubits than this."""
        return max(self._symbols.lower, self._image.lower if self._image else 1)

    @property
    def upper(self) -> int:
        """The weight of `operator`, or n + 1 while there is none."""
        return self.n + 1 if self.operator is None else self.operator.weight

    @property
    def is_exact(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper

    @property
    def effort(self) -> int:
        """The work on the lower bound so far, in nodes of the search in symbols."""
        image_nodes = self._image.effort if self._image else 0
        return self._symbols.effort + self._cost_of_image_node * image_nodes

    def expected_effort(self, goal: int) -> int:
        """Return about what it takes to raise the lower bound by one."""
        return int(min(self._effort_in_symbols, self._effort_in_image(self.lower)))

    def make_exact(self, workers: Workers) -> None:
        """Raise the lower bound until it meets the upper one, or the time is up."""
        while not (self.is_exact or workers.clock.is_up):
            self.step_towards(self.lower, workers)

    def step_towards(self, goal: int, workers: Workers) -> None:
        """Rule out one more weight, in symbols or in the image. No step skips to the goal."""
        try:
            if self._is_image_next():
                image = self._image_bounds()
                image.rule_out(image.lower, workers)
            else:
                self._symbols.rule_out(self.lower, workers)
        finally:
            self._collect_operators()  # After Ctrl-C too, so that no witness is lost.

    def ensure_operator(self) -> LogicalOperator:
        """Return `operator`, after finding one if none is known. This ignores the time limit."""
        if self.operator is None:
            self._symbols.ensure_operator()
            self._collect_operators()
        assert self.operator is not None
        return self.operator

    def guess_upper_bound(self, workers: Workers) -> None:
        """Spend a moment looking for a light operator."""
        (self._image or self._symbols).guess_upper_bound(workers)
        self._collect_operators()

    def offer(self, operator: LogicalOperator | None) -> None:
        """Keep a logical operator of the image, if it is the lightest so far."""
        if operator is not None and operator.weight < self.upper:
            self._operator_in_symbols = None
            self.operator = operator

    def checked_witness(self) -> Witness:
        """Return `operator` as a witness. It is checked where it was found."""
        operator = self.ensure_operator()
        if self._image is None and self._operator_in_symbols is not None:
            checked_witness(self.problem, self._operator_in_symbols)
            return binary_witness(operator)
        return self._image_bounds().checked_witness()

    @property
    def _effort_in_symbols(self) -> float:
        if self._symbols.upper <= self.lower:
            return math.inf
        return self._symbols.expected_nodes(self.lower)

    def _effort_in_image(self, weight: int) -> int:
        """Return about what it takes to rule out a weight. The first trial is to make the image."""
        if self._image is None:
            return _CHEAPNESS_OF_TRIAL * effort_of_image(self.n)
        return self._cost_of_image_node * self._image.expected_nodes(weight)

    def _is_image_next(self) -> bool:
        if self._effort_in_image(self.lower) <= self._effort_in_symbols:
            return True
        if self._image is None:
            return False
        effort_of_trial = self._effort_in_image(self._image.lower)
        return _CHEAPNESS_OF_TRIAL * effort_of_trial <= self._effort_in_symbols

    def _image_bounds(self) -> Bounds:
        if self._image is None:
            problem = self.problem
            extension = Extension(problem.code_patterns.code, problem.field, problem.exponents)
            image = image_problem(extension)
            self._image = Bounds(image, Planner(image.code_patterns, self._clock), seed=self._seed)
        self._image.offer(self.operator)
        return self._image

    def _collect_operators(self) -> None:
        in_symbols = self._symbols.operator
        if in_symbols is not None and in_symbols is not self._last_converted:
            self._last_converted = in_symbols
            in_qubits = _in_qubits(self.problem, in_symbols)
            self.offer(in_qubits)
            if self.operator is in_qubits:
                self._operator_in_symbols = in_symbols
        if self._image is not None:
            self.offer(self._image.operator)


def image_problem(extension: Extension) -> DistanceProblem:
    """Return the distance problem of the binary image. Light rows make it quicker to search."""
    return problem_of(as_extension(lightest_image(extension)))


def effort_of_image(qubit_count: int) -> int:
    """Return about how long `image_problem` takes, in nodes of the exhaustive search."""
    return _FIXED_EFFORT_OF_IMAGE + qubit_count**3 // _CUBED_QUBITS_PER_NODE


def _in_qubits(problem: DistanceProblem, operator: LogicalOperator) -> LogicalOperator:
    """Write an operator in qubits as a check of its type would be, and take the lightest row."""
    field = problem.field
    values = problem.compiled_field.to_integers(operator.values)
    ones = np.ones(operator.weight, dtype=np.int8)
    row = csr_array((ones, operator.support, [0, operator.weight]), shape=(1, problem.n))
    transposed = operator.pauli == Z
    if has_light_image(field):
        exponents = np.array([logarithm(field, value) for value in values.tolist()])
        rows = light_image_of_matrix(row, exponents, field, transposed=transposed)
    else:
        rows = binary_image_of_matrix(row, values, field, transposed=transposed)
    qubits = min(np.split(rows.indices, rows.indptr[1:-1]), key=len).astype(np.int64)
    return LogicalOperator(operator.pauli, qubits, np.ones_like(qubits))
