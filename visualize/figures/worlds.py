"""A world's graph with its pheromones, nests, food and the route in use."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke

from environments.arrays import Floats
from environments.graph.documents import Look, Node, Recording, RunDocument, WorldPicture
from environments.plain import label_from
from visualize.figures.geometry import MAX_MEASURED_EDGES, edge_rows, picture_geometry
from visualize.figures.pheromones import draw_scale, run_shadings
from visualize.figures.places import HALO, frame_points, mark_points, name_points
from visualize.figures.shading import Shading, colonies_of, nests_of
from visualize.figures.streets import StreetDrawing, point_along
from visualize.figures.style import BROWN, FAINT, GREEN, INK, MUTED, as_text
from visualize.figures.walkers import MARKERS
from visualize.figures.wording import format_number

# Past these sizes, each kind of detail would hide the graph instead of explaining it.
MAX_NAMED_PILES, MAX_ARROWS = 12, 400
# Over more metres than this, no one scale holds for the whole of a flat map.
MAX_SCALED_HEIGHT = 1_000_000
RIM = {"path_effects": [withStroke(linewidth=3, foreground="white")], "zorder": 6}


class WorldDrawing:
    """The world of a run's result, to draw as a whole or one pheromone at a time."""

    def __init__(self, document: RunDocument) -> None:
        self.world, self.geometry = document["world"], picture_geometry(document["world"])
        self.shadings = run_shadings(document, self.geometry)
        self._colonies = list(zip(colonies_of(document), nests_of(document), strict=True))
        self._rows = edge_rows(self.world)
        self._streets = StreetDrawing(self.geometry, lattice=self.world["lattice"])

    @property
    def is_large(self) -> bool:
        return self._streets.is_large

    def draw(self, axes: Axes, recording: Recording | None = None) -> None:
        world, geometry, positions = self.world, self.geometry, self.geometry.positions
        self._streets.draw(axes, [each for each in self.shadings if not each.is_tally], 1.0)
        for _, (nest, route) in self._colonies:
            self._draw_route(axes, nest, route)
        if len(self._streets.edges) <= MAX_ARROWS:
            _draw_arrows(axes, geometry.lines(geometry.one_way()))
        if len(world["edges"]) <= MAX_MEASURED_EDGES and len({edge["length"] for edge in world["edges"]}) > 1:
            for line, street in zip(self._streets.lines, self._streets.edges, strict=True):
                (x, y), length = point_along(line, 0.4), format_number(world["edges"][street]["length"])
                axes.text(x, y, length, size=7.5, ha="center", va="center", bbox=HALO, zorder=4)
        nests = [nest for _, (nest, _) in self._colonies]
        for (colony, _), nest in zip(self._colonies, nests, strict=True):
            label = as_text(f"{colony.label} nest".lstrip(), 20)
            mark_points(axes, positions[nest], s=190, marker="p", color=colony.colour or BROWN, label=label, **RIM)
        _draw_food(axes, world, positions, nests)
        if not self._streets.is_lattice and not self.is_large:
            draw_nodes(axes, world, positions, nests)
        if recording:
            self._draw_other_walkers(axes, recording)
        frame_points(axes, self._streets.points, 0.025 if self.is_large else 0.07)
        if geometry.is_geographic and np.ptp(positions[:, 1]) < MAX_SCALED_HEIGHT:
            _draw_metres(axes, self._streets.points, 0.04 if len(self.shadings) == 1 else -0.035)
        if len(self.shadings) == 1:
            draw_scale(axes, self.shadings[0], (0.72, -0.045, 0.26, 0.02), titled=True)
        spacing: dict[str, Any] = {"markerscale": 0.7, "columnspacing": 1, "handletextpad": 0.4}
        axes.legend(loc="upper left", bbox_to_anchor=(0, -0.01), ncols=5, **spacing)

    def draw_one(self, axes: Axes, shading: Shading) -> None:
        """A small map of one pheromone, with its scale."""
        self._streets.draw(axes, [shading], 0.4)
        frame_points(axes, self._streets.points, 0.02)
        axes.set_title(as_text(shading.name, 16), loc="center", size=9)
        draw_scale(axes, shading, (0.15, -0.07, 0.7, 0.045), titled=False)

    def _draw_other_walkers(self, axes: Axes, recording: Recording) -> None:
        """Those that are no ants, where they were at the end. Ants would only hide their own trails."""
        frame, positions, ends = recording["frames"][-1], self.geometry.positions, recording["ends"]
        places: dict[Look, list[Floats]] = {}
        for arc, along, number in zip(frame["arcs"], frame["along"], frame["looks"], strict=True):
            if (look := recording["looks"][number]).colony is not None:
                continue
            line = positions[[-1 - arc] * 2 if arc < 0 else [ends[arc], ends[arc ^ 1]]]
            if arc // 2 in self._rows:
                line = self.geometry.line_of(2 * self._rows[arc // 2] + arc % 2)
            places.setdefault(look, []).append(point_along(line, along / 100))
        named = {look.kind: look for look in places}
        for look, points in places.items():
            label = as_text(look.kind, 16) if named[look.kind] is look else None
            marker, colour = MARKERS.get(look.shape, "o"), look.colour or INK
            mark_points(axes, np.array(points), s=70, marker=marker, color=colour, label=label, **RIM)

    def _draw_route(self, axes: Axes, nest: int, in_use: list[int]) -> None:
        """Where the colony has no one route, or the result is too old to say, the best path walked stands in."""
        world = self.world
        edges = in_use or (world["best_edges"] if len(self._colonies) == 1 else [])
        arcs = self.geometry.arcs_from(nest, [self._rows[edge] for edge in edges])
        if arcs:
            is_first = not any(each.get_gid() == "route" for each in axes.lines)
            label = ("route in use" if in_use else "best path") if is_first else None
            self._streets.draw_route(axes, arcs, label)


def _draw_arrows(axes: Axes, lines: list[Floats]) -> None:
    if not lines:
        return
    places, ahead = (np.array([point_along(line, share) for line in lines]) for share in (0.66, 0.67))
    steps = (ahead - places) / np.maximum(np.hypot(*(ahead - places).T), 1e-300)[:, None]
    head: dict[str, Any] = {"width": 0.014, "headwidth": 6, "headlength": 8, "headaxislength": 7, "scale": 9}
    axes.quiver(*places.T, *steps.T, units="inches", pivot="mid", color=MUTED, zorder=4, gid="arrows", **head)


def _draw_metres(axes: Axes, points: Floats, height: float) -> None:
    """A bar of a round length, under the map's right corner, at a `height` that is a share of the axes."""
    size = np.ptp(points, axis=0).max() / 5 or 1.0
    decade = 10 ** math.floor(math.log10(size))
    metres = max(step * decade for step in (1, 2, 5) if step * decade <= size)
    right, place = points[:, 0].max(), axes.get_xaxis_transform()
    axes.plot([right - metres, right], [height] * 2, "|-", color=MUTED, lw=1, transform=place, clip_on=False, gid="bar")
    words = f"{format_number(metres / 1000)} km" if metres >= 1000 else f"{format_number(metres)} m"
    axes.text(right - metres / 2, height + 0.007, words, size=8, color=MUTED, ha="center", va="bottom", transform=place)


def _draw_food(axes: Axes, world: WorldPicture, positions: Floats, nests: list[int]) -> None:
    """The piles, and the names of the nests' nodes and of theirs."""
    piles = world["food"]
    for label, fill, empty in (("food", GREEN, False), ("eaten", "white", True)):
        if nodes := [pile["node"] for pile in piles if (pile["amount"] == 0) == empty]:
            size = 110 if len(piles) <= MAX_NAMED_PILES else 30
            mark_points(axes, positions[nodes], s=size, marker="D", color=fill, edgecolors=GREEN, label=label, **RIM)
    named = [(pile["node"], pile["amount"]) for pile in piles if len(piles) <= MAX_NAMED_PILES]
    named[:0] = [(nest, None) for nest in nests]
    names = [
        _node_name(world["nodes"][node]) + (f": {format_number(left)} left" if left else "") for node, left in named
    ]
    name_points(axes, names, positions[[node for node, _ in named]], gap=16, size=8.5, weight="bold")


def draw_nodes(axes: Axes, world: WorldPicture, positions: Floats, nests: list[int]) -> None:
    """Short names go inside their nodes, and longer ones beside them."""
    marked = {*nests, *(pile["node"] for pile in world["food"])}
    nodes = [node for node in range(len(positions)) if node not in marked]
    names = [_node_name(world["nodes"][node]) for node in nodes]
    inside = all(len(name) <= 3 for name in names)
    mark_points(axes, positions[nodes], s=270 if inside else 28, color="white", edgecolors=FAINT, zorder=5, gid="nodes")
    if not inside:
        name_points(axes, names, positions[nodes], gap=11, size=7.5)
        return
    for name, (x, y) in zip(names, positions[nodes], strict=True):
        axes.text(x, y, as_text(name), size=7, ha="center", va="center_baseline", zorder=7)


def _node_name(node: Node) -> str:
    return str(label_from(node["label"]))
