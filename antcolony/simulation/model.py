"""A Mesa model of walkers: it steps them in order, spins their roulette wheel, and knows who is where."""

import math
from collections import defaultdict
from collections.abc import Collection, Hashable
from typing import Any, TypeVar

import mesa
import numpy as np

from antcolony.simulation.mesa_compat import Model
from antcolony.simulation.walker import Walker
from environments.errors import InputError
from environments.graph.edges import Edge
from environments.graph.world import World

Sought = TypeVar("Sought", bound=Walker)
DRAWS_AT_ONCE = 1024


class Places:
    """The walkers at each place. A place is a node's number, or -1 - an edge's number."""

    def __init__(self, walkers: Collection[Walker]) -> None:
        self.walkers_at: defaultdict[int, dict[Walker, None]] = defaultdict(dict)
        self._places: dict[Walker, int] = {}
        for walker in walkers:
            self.note(walker)

    def note(self, walker: Walker) -> None:
        before, now = self._places.get(walker), place_of(walker) if walker.is_alive else None
        if before != now:
            if before is not None:
                del self.walkers_at[before][walker], self._places[walker]
            if now is not None:
                self.walkers_at[now][walker], self._places[walker] = None, now


def place_of(walker: Walker) -> int:
    return walker.node if walker.edge is None else -1 - walker.edge.index


class WalkerModel(Model):
    """Other Mesa agents may live in it too. As in Mesa, nothing steps them unless the model's own `step` does."""

    world: World

    def __init__(self, rng: np.random.Generator, seed: int | None) -> None:
        self._walkers: dict[Walker, None] = {}
        self._stepping: Walker | None = None
        # Kept only from when somebody first asks, so that a colony whose ants never do pays nothing.
        self._places: Places | None = None
        self._draws: list[float] = []
        super().__init__(rng, seed)

    @property
    def walkers(self) -> list[Walker]:
        """The ants and all other walkers, oldest first."""
        return list(self._walkers)

    def step_walkers(self, held_back: Collection[Walker] = (), *, may_meet: bool = True) -> None:
        """Each takes a step, oldest first. One that is born meanwhile takes its first in the next tick.

        Walkers that never look for each other, and never die, are stepped a little faster without `may_meet`.
        """
        walkers = [walker for walker in self._walkers if walker not in held_back] if held_back else self.walkers
        if not may_meet:
            self._places = None
            for walker in walkers:
                walker.step()
            return
        for walker in walkers:
            if walker.is_alive:
                self._stepping = walker
                walker.step()
                if self._places is not None:
                    self._places.note(walker)

    def spin(self, weights: list[float], slices: int, walker: object) -> int:
        """The index of a slice of a roulette wheel. If no slice has any width, all are equally likely."""
        try:
            wheel = 0.0 if len(weights) == slices else math.nan
            for weight in weights:
                wheel += weight if weight >= 0.0 else math.nan
        except TypeError:
            wheel = math.nan
        if not wheel < math.inf:
            raise InputError(
                f"{type(walker).__name__}.weigh must give one finite weight, 0 or more, "
                f"for each of {slices} edges, in a list, but gave {weights}"
            )
        if not self._draws:
            # The same numbers in the same order as single draws, at a tenth of the cost.
            self._draws = self.rng.random(DRAWS_AT_ONCE)[::-1].tolist()
        if wheel == 0.0:
            return int(self._draws.pop() * slices)
        ball, index = self._draws.pop() * wheel - weights[0], 0
        while ball >= 0.0 and index < slices - 1:
            index += 1
            ball -= weights[index]
        return index

    def reset_rng(self, rng: Any = None) -> None:
        super().reset_rng(rng)
        self._draws = []

    # Who is where

    def agents_at(self, node: Hashable, kind: type[Sought] | None = None) -> list[Sought]:
        """The walkers, or those of one class, that stand on the node with this label."""
        return _of_kind(self._walkers_at(self.world.number(node)), kind)

    def agents_on(self, edge: Edge, kind: type[Sought] | None = None) -> list[Sought]:
        """The walkers, or those of one class, that are crossing an edge, in either direction."""
        return _of_kind(self._walkers_at(-1 - edge.index), kind)

    def company(self, walker: Walker) -> list[Walker]:
        return list(self._walkers_at(place_of(walker)))

    def note_move(self, walker: Walker) -> None:
        """Keep up with a walker that has moved, been born or died, other than by its own step."""
        if self._places is not None:
            self._places.note(walker)

    def register_agent(self, agent: mesa.Agent) -> None:
        super().register_agent(agent)
        if isinstance(agent, Walker):
            self._walkers[agent] = None
            self.note_move(agent)

    def deregister_agent(self, agent: mesa.Agent) -> None:
        super().deregister_agent(agent)
        if isinstance(agent, Walker):
            del self._walkers[agent]
            agent.is_alive = False
            self.note_move(agent)

    def _walkers_at(self, place: int) -> Collection[Walker]:
        if self._places is None:
            self._places = Places(self._walkers)
        elif self._stepping is not None:
            self._places.note(self._stepping)
        return self._places.walkers_at.get(place, ())


def _of_kind(walkers: Collection[Walker], kind: type[Sought] | None) -> list[Any]:
    return list(walkers) if kind is None else [walker for walker in walkers if isinstance(walker, kind)]
