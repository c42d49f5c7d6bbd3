"""`OrderingProblem`: put stops in the order that makes the shortest round trip. It is all that tour methods see."""

import itertools
import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, ClassVar, Self

import numpy as np

from environments.arrays import Floats, Ints
from environments.errors import InputError
from environments.kernels import kernel
from environments.optimisation.decisions import Choice, Value
from environments.optimisation.permutations import repair
from environments.optimisation.problem import BATCH_CELLS, Problem

# Distances and trails are square tables, of 200 MB each at this size.
MAX_CITIES = 5_000
MISSING = "missing_edges"


class OrderingProblem(Problem):
    """A design holds each stop's index once, and is measured by the length of the closed walk through them.

    Where some stops are not joined, a design also has the value `missing_edges`, with a limit of 0.

    Attributes:
        distances: From the row's stop to the column's; infinite where there is no edge, 0 on the diagonal.
        costs: `distances`, with each missing edge priced at `penalty`.
        penalty: More than the length of any tour, so that fewer missing edges always cost less.
        symmetric: Every distance is the same both ways.
        complete: No edge is missing.
    """

    permutation = True
    is_tour: ClassVar[bool] = True

    def __init__(
        self,
        labels: Sequence[Hashable],
        distances: Floats,
        *,
        limits: Mapping[str, float] | None = None,
        name: str = "Tour",
        source: Mapping[str, Any] | None = None,
    ) -> None:
        self.labels = tuple(labels)
        self.distances = np.ascontiguousarray(distances, dtype=np.float64)
        joined = np.isfinite(self.distances)
        self.complete = bool(joined.all())
        self.symmetric = bool(np.array_equal(self.distances, self.distances.T))
        self.penalty = 2 * float(self.distances.max(axis=1, where=joined, initial=0).sum()) or 1.0
        self.costs = self.distances if self.complete else np.where(joined, self.distances, self.penalty)
        self.seconds_per_design = 1e-8 * len(labels) + 2e-7
        super().__init__(
            [Choice(f"stop {place + 1}", self.labels) for place in range(len(labels))],
            [Value("length")] if self.complete else [Value("length"), Value(MISSING)],
            objectives=["length"],
            limits=({} if self.complete else {MISSING: 0}) | dict(limits or {}),
            name=name,
            source=source,
        )
        self._check_goals()

    def with_goals(self, *, objectives: Sequence[str] | None = None, limits: Mapping[str, float] | None = None) -> Self:
        changed = super().with_goals(objectives=objectives, limits=limits)
        changed._check_goals()
        return changed

    def _check_goals(self) -> None:
        if self.goals.objectives != ("length",) or self.goals.limits.get(MISSING, 0) != 0:
            raise InputError(f"a tour uses only edges that exist, so {MISSING} takes no limit and is no objective")

    def evaluate(self, designs: Floats) -> Floats:
        values = np.zeros((len(designs), len(self.goals.values)))
        _measure(np.ascontiguousarray(designs, dtype=np.float64), self.distances, values)
        return values

    def canonicalise(self, designs: Floats) -> None:
        """Replace repeated stops by absent ones, start at stop 0, and fix the direction if it makes no difference."""
        _canonicalise(designs, self.symmetric)

    def sample(self, count: int, rng: np.random.Generator) -> Floats:
        designs = rng.permuted(np.tile(np.arange(len(self.labels), dtype=np.float64), (count, 1)), axis=1)
        self.canonicalise(designs)
        return designs

    def move(self, designs: Floats, rng: np.random.Generator) -> Floats:
        """Reverse a stretch of each tour, or let two neighbouring stretches change places."""
        moved = designs.copy()
        cuts = np.sort(rng.integers(0, len(self.labels) + 1, (len(designs), 3)), axis=1)
        for row, (first, middle, last), reverse in zip(moved, cuts, rng.random(len(designs)) < 0.5, strict=True):
            row[first:last] = row[first:last][::-1] if reverse else np.roll(row[first:last], first - middle)
        self.canonicalise(moved)
        return moved

    def count_designs(self) -> float:
        size = len(self.labels)
        orders = math.prod(map(float, range(1, size)), start=1.0)
        return orders / 2 if self.symmetric and size > 2 else orders

    def all_designs(self) -> Iterator[Floats]:
        size = len(self.labels)
        tours = (
            (0, *rest)
            for rest in itertools.permutations(range(1, size))
            if not self.symmetric or size < 3 or rest[0] < rest[-1]
        )
        while batch := list(itertools.islice(tours, max(1, BATCH_CELLS // size))):
            yield np.array(batch, dtype=np.float64)

    def describe(self, design: Floats) -> list[Hashable]:
        return [self.labels[int(stop)] for stop in design]

    def explain_failure(self, nearest: Floats, proved: bool) -> str | None:
        if not (missing := int(self.goals.named(nearest).get(MISSING, 0))):
            return None
        if proved:
            return "There is no tour: no round trip visits every node once, along edges that exist."
        return (
            f"Found no tour along edges that exist: the best try lacks {missing}. "
            "The graph may have none; a longer search (--seconds) may find one."
        )


@kernel
def _measure(designs: Floats, distances: Floats, values: Floats) -> None:
    size = designs.shape[1]
    for row in range(len(designs)):
        for place in range(size):
            leg = distances[int(designs[row, place]), int(designs[row, place + 1 if place + 1 < size else 0])]
            if leg < np.inf:
                values[row, 0] += leg
            else:
                values[row, 1] += 1


@kernel
def _canonicalise(designs: Floats, symmetric: bool) -> None:
    size = designs.shape[1]
    repair(designs, 0, size)
    order: Ints = np.empty(size, dtype=np.int64)
    for row in range(len(designs)):
        at = 0
        for place in range(size):
            order[place] = int(designs[row, place])
            at = place if order[place] == 0 else at
        stride = -1 if symmetric and order[at - 1] < order[(at + 1) % size] else 1
        for place in range(size):
            designs[row, place] = order[at]
            at += stride
            at = 0 if at == size else size - 1 if at < 0 else at
