"""A nest, and the world as the ants of that nest meet it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from environments.arrays import Floats
from environments.graph.edges import Edge
from environments.graph.network import Network
from environments.graph.pheromones import LogPheromone, Pheromone
from environments.graph.topology import ArcTable, arc_table, shortest_distances, trapped_nodes

TRAIL = "trail"
# A trail never reaches 0, so that every edge keeps a chance and no share divides by zero.
PHEROMONE_FLOOR = 1e-12


class Nest:
    """One colony's place in a world. The edges that it hands out smell of its own trail.

    Attributes:
        node: The number of its node.
        pheromones: Its own, by their plain names. In the world, those of a later nest have its name in front.
        rho: What its pheromones lose each tick. None follows the ρ that the world is given.
    """

    def __init__(self, network: Network, node: int, initial_pheromone: float, name: str = "") -> None:
        self.network, self.node, self.name = network, node, name
        self.rho: float | None = None
        self.pheromones: dict[str, Pheromone] = {}
        self.trail = self.add_pheromone(TRAIL, initial=initial_pheromone, floor=PHEROMONE_FLOOR)
        # Edge objects are made only where ants go, so a large graph costs little.
        self._edges: dict[int, Edge] = {}
        self._exits: dict[int, list[Edge]] = {}
        self._entries: dict[int, list[Edge]] = {}

    def add_pheromone(self, name: str, kind: type[Pheromone] = Pheromone, **options: object) -> Pheromone:
        """Add one of the colony's own. The options are those of `Pheromone`."""
        pheromone = kind(f"{self.name} {name}".lstrip(), self.network.reached, **options)  # type: ignore[arg-type]
        self.pheromones[name] = self.network.include(pheromone)
        return pheromone

    def add_log_pheromone(self, name: str) -> Pheromone:
        return self.add_pheromone(name, LogPheromone, on="directions")

    def remove_pheromone(self, name: str) -> None:
        self.network.remove_pheromone(self.pheromones.pop(name).name)

    @contextmanager
    def trial(self) -> Iterator[None]:
        """Pheromones may be added and removed within this, and afterwards those from before are back in order."""
        network = self.network
        own, named, listed = dict(self.pheromones), dict(network.pheromones), list(network.reached.pheromones)
        try:
            yield
        finally:
            for pheromones, kept in ((self.pheromones, own), (network.pheromones, named)):
                pheromones.clear()
                pheromones.update(kept)
            network.reached.pheromones[:] = listed

    # The edges at an ant's feet.

    def exits(self, node: int) -> list[Edge]:
        """The edges that lead away from a node; none if it lies in a trap."""
        exits = self._exits.get(node)
        if exits is None:
            exits = self._exits[node] = [self.edge(arc) for arc in self.exit_table.at(node).tolist()]
        return exits

    def entries(self, node: int) -> list[Edge]:
        """The edges that lead into a node; none if following them backwards could only go round and round."""
        entries = self._entries.get(node)
        if entries is None:
            entries = self._entries[node] = [self.edge(arc) for arc in self.entry_table.at(node).tolist()]
        return entries

    def onward(self, edge: Edge) -> list[Edge]:
        """The exits at the end of an edge, but for the way back. In a dead end that is all there is."""
        ways = self.network.ways
        exits, back = self.exits(edge.target), ways[edge.arc ^ 1]
        edge.onward = [each for each in exits if ways[each.arc] != back] or exits
        return edge.onward

    def edge(self, arc: int) -> Edge:
        if arc not in self._edges:
            network, index = self.network, arc // 2
            network.reached.add(index)
            self._edges[arc] = Edge(
                arc=arc,
                index=index,
                source=network.ends.item(arc),
                target=network.ends.item(arc ^ 1),
                length=network.spans.item(index),
                distance=network.lengths.item(index),
                is_open=network.is_open.item(index) and not (network.directed and arc % 2),
                network=network,
                trail=self.trail,
            )
        return self._edges[arc]

    # Derived from the arcs when first needed after an edit.

    @cached_property
    def distances(self) -> Floats:
        """Dijkstra's distance to each node, in the graph's own unit. It judges ants, who never see it."""
        network = self.network
        arcs = network.open_arcs()
        return shortest_distances(
            network.ends[arcs], network.ends[arcs ^ 1], network.lengths[arcs // 2], len(network.labels), self.node
        )

    @cached_property
    def shortest_length(self) -> float:
        """The distance to the nearest pile; infinite if there is no route."""
        return float(self.distances[list(self.network.piles)].min(initial=math.inf))

    @cached_property
    def exit_table(self) -> ArcTable:
        """The arcs that leave each node."""
        return self._table(backwards=False, useful=[self.node, *self.network.piles])

    @cached_property
    def most_exits(self) -> int:
        return int(np.diff(self.exit_table.starts).max(initial=0))

    @cached_property
    def entry_table(self) -> ArcTable:
        """The arcs that enter each node."""
        return self._table(backwards=True, useful=[self.node])

    def follow_edit(self) -> None:
        """Forget all that was worked out from the network as it was."""
        self._exits.clear()
        self._entries.clear()
        is_open = self.network.is_open
        for edge in self._edges.values():
            edge.onward, edge.is_open = None, edge.is_open and is_open.item(edge.index)
        for derived in ("distances", "shortest_length", "exit_table", "most_exits", "entry_table"):
            self.__dict__.pop(derived, None)

    def _table(self, *, backwards: bool, useful: list[int]) -> ArcTable:
        network = self.network
        arcs = network.open_arcs()
        here, there = network.ends[arcs ^ backwards], network.ends[arcs ^ (not backwards)]
        free = ~trapped_nodes(here, there, len(network.labels), useful)[here]
        return arc_table(arcs[free], here[free], len(network.labels))
