"""A world's named pheromones: what lies on each edge, and how it evaporates and spreads."""

import math
from collections.abc import Iterable, MutableSequence
from typing import Any, Literal, Protocol, cast

import numpy as np

from environments.arrays import Flags, Floats, Indices
from environments.errors import InputError, unknown
from environments.graph.colours import hex_colour
from environments.limits import real_number

Placing = Literal["edges", "directions"]
PLACINGS = ("edges", "directions")
# Logarithms are whole multiples of this, so that they add up exactly and no machine's `log` can change a run.
GRAIN = 2.0**-30
# What ρ = 1 leaves of a logarithmic pheromone, since the logarithm of nothing cannot be subtracted from.
LEAST_KEPT = 1e-12
# Scent weakens this much over an edge of length 0, or a ring of such edges would keep a stale scent for ever.
ZERO_EDGE_WEAKENING = 2.0**-13
# Once ants have reached this share of the edges, or on a graph this small, picking them out saves no time.
DENSE_SHARE, DENSE_EDGES = 0.1, 4096


class Way(Protocol):
    """One way along an edge."""

    arc: int
    length: float


class Reached:
    """The edges that ants have come to. All others hold one and the same level, so a tick need not visit them.

    Attributes:
        order: The first `count[0]` of these are the reached edges. The compiled engine adds to both.
    """

    def __init__(self, edges: int) -> None:
        self.flags: Flags = np.zeros(edges, dtype=np.bool_)
        self.order: Indices = np.zeros(edges, dtype=np.int32)
        self.count = np.zeros(1, dtype=np.int64)
        self.pheromones: list[Pheromone] = []
        self.everywhere = False

    def add(self, edge: int) -> None:
        if not self.flags[edge]:
            self.flags[edge], self.order[self.count[0]] = True, edge
            self.count[0] += 1
            for pheromone in self.pheromones:
                pheromone.by_edge[edge] = pheromone.background

    def add_all(self) -> None:
        if not self.everywhere:
            for pheromone in self.pheromones:
                pheromone.by_edge[~self.flags] = pheromone.background
            self.flags[:] = self.everywhere = True

    def add_all_if_many(self) -> None:
        if not self.everywhere and (len(self.flags) <= DENSE_EDGES or self.count[0] > DENSE_SHARE * len(self.flags)):
            self.add_all()

    def extend(self) -> None:
        """Make room for a new edge, whose pheromone is fresh whatever has become of the others'."""
        self.flags, self.order = np.append(self.flags, True), np.append(self.order, np.int32(0))
        self.order[self.count[0]] = len(self.flags) - 1
        self.count[0] += 1
        for pheromone in self.pheromones:
            pheromone.hold(np.append(pheromone.stored, [pheromone.initial] * pheromone.by_edge.shape[1]))


class Pheromone:
    """One named pheromone. Ants smell it as `pheromone[edge]`, and lay it with `+=` or set it with `=`.

    Make one with `World.add_pheromone`.

    Attributes:
        on: "edges" if both ways along an edge share a level, and "directions" if each has its own.
        evaporation: The share that is lost each tick. None follows the colony's ρ.
        diffusion: The share that spreads to the neighbouring edges each tick.
        colour: How pictures draw it; None leaves the choice to them.
    """

    logarithmic = False

    def __init__(
        self,
        name: str,
        reached: Reached,
        *,
        on: Placing = "edges",
        evaporation: float | None = None,
        diffusion: float = 0.0,
        initial: float = 0.0,
        floor: float = 0.0,
        colour: str | None = None,
    ) -> None:
        if not isinstance(name, str) or not name:
            raise InputError(f"a pheromone's name must be a text, not {name!r}")
        if on not in PLACINGS:
            raise unknown(f"place for the pheromone {name!r}:", on, PLACINGS)
        self.faded = 0.0
        self.name, self.on, self.colour, self.floor = name, on, hex_colour(colour), floor
        self.evaporation, self.diffusion = evaporation, diffusion
        self.initial = self.background = self._first_level(initial)
        self._reached = reached
        self._shift = int(on == "edges")
        self.hold(np.full(len(reached.flags) * (2 - self._shift), self.initial))

    def __getitem__(self, edge: Way) -> float:
        return self.cells[edge.arc >> self._shift]

    def __setitem__(self, edge: Way, level: float) -> None:
        if not 0.0 <= level < math.inf:
            raise InputError(f"the pheromone {self.name!r} must stay finite and 0 or more, and cannot become {level}")
        self.cells[edge.arc >> self._shift] = level

    def strongest(self, edges: Iterable[Way]) -> float:
        """The highest level on any of the edges; −∞ if there are no edges."""
        strongest, cells, shift = -math.inf, self.cells, self._shift
        for edge in edges:
            level = cells[edge.arc >> shift]
            if level > strongest:
                strongest = level
        return strongest - self.faded

    def along(self, edges: Iterable[Way]) -> list[float]:
        """The level on each of the edges."""
        cells, shift, faded = self.cells, self._shift, self.faded
        return [cells[edge.arc >> shift] - faded for edge in edges]

    def __repr__(self) -> str:
        return f"Pheromone({self.name!r}, on={self.on!r})"

    @property
    def evaporation(self) -> float | None:
        return self._evaporation

    @evaporation.setter
    def evaporation(self, share: float | None) -> None:
        self._evaporation = None if share is None else real_number(f"evaporation of {self.name!r}", share, 0, 1)

    @property
    def diffusion(self) -> float:
        return self._diffusion

    @diffusion.setter
    def diffusion(self, share: float) -> None:
        self._diffusion = real_number(f"diffusion of {self.name!r}", share, 0, 1)

    @property
    def levels(self) -> Floats:
        """The array itself, by edge number or by arc. Writing to it, or assigning it, changes what the ants smell."""
        self._reached.add_all()
        return self.stored

    @levels.setter
    def levels(self, levels: Any) -> None:
        try:
            given = np.broadcast_to(np.asarray(levels, dtype=float), self.stored.shape)
        except (TypeError, ValueError):
            raise InputError(f"the pheromone {self.name!r} takes one number, or {len(self.stored):,}") from None
        if not self.logarithmic and not ((given >= 0) & np.isfinite(given)).all():
            raise InputError(f"the pheromone {self.name!r} must be finite and 0 or more on every edge")
        self.levels[:] = given

    def read(self) -> Floats:
        """A copy of the levels, with a row for each edge and a column for each direction that has its own."""
        return np.where(self._reached.flags[:, None], self.by_edge, self.background)

    def reset(self, initial: float) -> None:
        """Wipe out all that has been laid."""
        self.stored[:] = self.initial = self.background = self._first_level(initial)

    def rate(self, rho: float) -> float:
        return rho if self._evaporation is None else self._evaporation

    def is_at_rest(self, rho: float) -> bool:
        """Whether a tick would leave every level as it is."""
        is_still = not (self.diffusion or self.rate(rho))
        return is_still or (not self.logarithmic and self.stored.max(initial=self.background) <= self.floor)

    def evaporate(self, rho: float) -> None:
        """τ ← (1 − ρ) τ (6.1), down to the floor."""
        kept, reached = 1 - self.rate(rho), self._reached
        if kept == 1 and not self.floor:
            return
        self.background = max(self.background * kept, self.floor)
        if reached.everywhere:
            self.stored *= kept
            np.maximum(self.stored, self.floor, out=self.stored)
        else:
            edges = reached.order[: reached.count[0]]
            self.by_edge[edges] = np.maximum(self.by_edge[edges] * kept, self.floor)

    def hold(self, stored: Floats) -> None:
        self.stored = stored
        self.by_edge = stored.reshape(-1, 2 - self._shift)
        # The same memory, read as plain floats: several times faster than indexing the array.
        self.cells = cast("MutableSequence[float]", stored.data)

    def _first_level(self, initial: float) -> float:
        return max(real_number(f"the initial level of {self.name!r}", initial, low=0), self.floor)

    def __getstate__(self) -> dict[str, Any]:
        # A memoryview cannot be pickled, and a copied view would part from its array.
        return {name: value for name, value in vars(self).items() if name not in ("cells", "by_edge")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.hold(self.stored)


class LogPheromone(Pheromone):
    """A pheromone on directions, whose levels are natural logarithms: 0 is full strength, and −∞ is none.

    A scent that weakens with every edge would otherwise underflow on a long route. Evaporation lowers all logarithms
    alike, so it is kept as one number, `faded`, and `stored` holds each level plus that.
    """

    logarithmic = True

    def __getitem__(self, edge: Way) -> float:
        return self.cells[edge.arc >> self._shift] - self.faded

    def __setitem__(self, edge: Way, level: float) -> None:
        self.cells[edge.arc >> self._shift] = level + self.faded

    def pass_on(self, scent: float, edges: Iterable[Way]) -> None:
        """Set each edge to the scent, weakened by the edge's length."""
        cells, scent = self.cells, scent + self.faded
        for edge in edges:
            cells[edge.arc] = scent - (edge.length or ZERO_EDGE_WEAKENING)

    def read(self) -> Floats:
        return super().read() - self.faded

    def evaporate(self, rho: float) -> None:
        self.faded += log_loss(self.rate(rho))

    def rebase(self, faded: float) -> None:
        """Store the same levels against another `faded`."""
        if faded != self.faded:
            self.stored += faded - self.faded
            self.faded = faded

    def _first_level(self, initial: float) -> float:
        return -math.inf


def log_loss(rho: float) -> float:
    """How far a logarithm falls when the share ρ evaporates."""
    return round(-math.log(max(1 - rho, LEAST_KEPT)) / GRAIN) * GRAIN
