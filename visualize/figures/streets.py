"""The ground of a world: its streets or cells, the pheromones on them, and a route. Figures and animations share it."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from environments.arrays import Floats
from visualize.figures.geometry import MapGeometry
from visualize.figures.pheromones import MAX_VECTOR_EDGES, SQUARE, STREET, draw_bands, draw_cell_tints, draw_tints
from visualize.figures.shading import Shading
from visualize.figures.street_maps import ROAD_WIDTHS
from visualize.figures.style import FAINT, INK, LINE, WATER

# With more nodes, their names would hide the graph instead of explaining it.
MAX_NAMED_NODES = 40


class StreetDrawing:
    """`edges` are those that stand for a street, and `lines` their courses."""

    def __init__(self, geometry: MapGeometry, *, lattice: bool) -> None:
        self.geometry, self.is_lattice = geometry, lattice and geometry.is_grid
        self.edges = geometry.drawn[geometry.is_open[geometry.drawn]]
        self.lines = geometry.lines(self.edges)
        self.points = np.concatenate([geometry.positions, *geometry.bends.values()])
        # Lines thin out as the graph grows.
        self.weight = min(1.0, max(0.25, math.sqrt(120 / max(len(geometry.drawn), 1))))

    @property
    def is_large(self) -> bool:
        return len(self.geometry.positions) > MAX_NAMED_NODES and not self.is_lattice

    def draw(self, axes: Axes, shadings: Sequence[Shading], size: float) -> None:
        geometry, weight = self.geometry, size * self.weight
        if geometry.water:
            axes.add_collection(PolyCollection(geometry.water, color=WATER, zorder=0, gid="water"), autolim=False)
        if self.is_lattice:
            _draw_walls(axes, np.delete(geometry.positions, geometry.ends[geometry.is_open].ravel(), axis=0))
        tints = [each for each in shadings if each.is_tint]
        if tints and self.is_lattice:
            draw_cell_tints(axes, geometry, tints)
            tints, weight = [], weight / 2
        widths = np.full(len(geometry.ends), weight * (4.0 if tints else 1.0))
        if geometry.classes is not None:
            widths = 3.4 * weight * ROAD_WIDTHS[geometry.classes]
        colour = STREET if widths.max(initial=0) > weight else LINE
        streets = LineCollection(self.lines, colors=colour, linewidths=widths[self.edges], gid="edges")
        streets.set(capstyle="round", joinstyle="round", rasterized=len(self.lines) > MAX_VECTOR_EDGES)
        axes.add_collection(streets)
        if tints:
            draw_tints(axes, geometry, tints, widths)
        draw_bands(axes, geometry, [each for each in shadings if not each.is_tint], size * self.weight)

    def draw_route(self, axes: Axes, arcs: list[int], label: str | None = None) -> None:
        walked = [self.geometry.line_of(arc) for arc in arcs]
        x, y = np.concatenate([walked[0][:1], *(line[1:] for line in walked)]).T
        if self.is_large:
            axes.plot(x, y, color="white", linewidth=4.4, zorder=3, solid_capstyle="round")
        width = 2.0 if self.is_large else 1.3
        axes.plot(x, y, color=INK, linewidth=width, dashes=(3, 1.3), zorder=3, label=label, gid="route")


def point_along(line: Floats, share: float) -> Floats:
    """The point a share of the way along a line."""
    gone = np.concatenate([[0], np.hypot(*np.diff(line, axis=0).T).cumsum()])
    return np.array([np.interp(share * gone[-1], gone, axis) for axis in line.T])


def _draw_walls(axes: Axes, cells: Floats) -> None:
    if len(cells):
        axes.add_collection(PolyCollection(list(cells[:, None] + SQUARE), color=FAINT, label="wall", gid="walls"))
