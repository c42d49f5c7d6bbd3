"""A design problem drawn as layers: a column for each decision, and a node for each option."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from antcolony.solvers.base import Trail
from antcolony.viewer.maps import band_levels
from environments.arrays import Floats, Ints
from environments.optimisation.decisions import Choice, Decision
from environments.optimisation.layers import REAL_LEVELS
from environments.optimisation.problem import Problem
from visualize.figures.wording import format_number
from visualize.server.search_messages import LayerMap, NodeWalk, TrailLink

MAX_LAYERS = 300
MAX_LINKS, MAX_REGIONAL_LINKS = 1_200, 2_500
FAINTEST_REGIONAL = 0.15


class LayerPicture:
    """Node 0 is the nest and the last is the food. Where a decision has many options, neighbours share a node."""

    name = "layers"
    tools: tuple[str, ...] = ()

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._decisions = problem.decisions[:MAX_LAYERS]
        self._labels = [_node_labels(decision) for decision in self._decisions]
        self._sizes = np.array([len(labels) for labels in self._labels])
        self._starts = 1 + np.cumsum(self._sizes) - self._sizes
        self._food = 1 + int(self._sizes.sum())

    def map(self) -> LayerMap:
        return {
            "layers": [
                {"name": decision.name, "group": decision.group, "labels": labels}
                for decision, labels in zip(self._decisions, self._labels, strict=True)
            ],
            "hidden": len(self.problem.decisions) - len(self._decisions),
        }

    def walks(self, designs: Floats) -> list[NodeWalk]:
        problem, shown = self.problem, slice(len(self._decisions))
        widths = (problem.high - problem.low + ~problem.is_real)[shown]
        places = (designs[:, shown] - problem.low[shown]) * self._sizes / np.where(widths > 0, widths, 1)
        nodes: Ints = self._starts + np.clip(places.astype(int), 0, self._sizes - 1)
        return [[0, *row, self._food] for row in nodes.tolist()]

    def choices(self, design: Floats) -> list[str]:
        """What a design holds in each layer, where its node may stand for a range."""
        return [
            _option_label(decision.options[int(cell)] if isinstance(decision, Choice) else cell)
            for decision, cell in zip(self._decisions, design.tolist(), strict=False)
        ]

    def links(self, trail: Trail) -> list[TrailLink]:
        """Pheromone lies on options, so the link between two is as strong as both are."""
        layers = [(0, np.ones(1))]
        for start, size, weights in zip(self._starts.tolist(), self._sizes.tolist(), trail, strict=False):
            shares = np.bincount(np.arange(len(weights)) * size // len(weights), weights, minlength=size)
            layers.append((start, shares / (shares.sum() or 1)))
        layers.append((self._food, np.ones(1)))
        found = []
        for (left, before), (right, after) in pairwise(layers):
            strengths = np.outer(before, after)
            rows, columns = np.indices(strengths.shape).reshape(2, -1)
            found.append(np.column_stack([left + rows, right + columns, strengths.ravel()]))
        return strongest_links(np.concatenate(found), MAX_LINKS)

    def regional_links(self, trails: Sequence[Trail]) -> list[TrailLink]:
        """For each region, the links between the two strongest nodes of each layer and those of the next."""
        widths = np.array([len(weights) for weights in trails[0][: len(self._sizes)]])
        layer = np.repeat(np.arange(len(widths)), widths)
        option = np.arange(widths.sum()) - (np.cumsum(widths) - widths)[layer]
        cells = (1 + layer) * REAL_LEVELS + option * self._sizes[layer] // widths[layer]
        size = (len(widths) + 2) * REAL_LEVELS
        sums = [np.bincount(cells, np.concatenate(trail[: len(widths)]), minlength=size) for trail in trails]
        shares = np.array(sums, dtype=float).reshape(len(trails), -1, REAL_LEVELS)
        shares[:, [0, -1], 0] = 1
        shares /= shares.sum(axis=2, keepdims=True)
        tops = np.argsort(-shares, axis=2, kind="stable")[:, :, :2]
        # Only what stands out from an unmarked layer is a trail.
        evens = 1 / np.array([REAL_LEVELS, *np.where(self._sizes > 1, self._sizes, REAL_LEVELS), REAL_LEVELS])[:, None]
        shares = np.take_along_axis(shares, tops, axis=2)
        shares[np.isclose(shares, evens)] = 0
        nodes = tops + np.array([0, *self._starts, self._food])[:, None]
        strengths = shares[:, :-1, :, None] * shares[:, 1:, None, :]
        regions, gaps, lefts, rights = np.nonzero(strengths > FAINTEST_REGIONAL)
        ends = nodes[regions, gaps, lefts], nodes[regions, gaps + 1, rights]
        rows = np.column_stack([*ends, strengths[regions, gaps, lefts, rights], regions])
        # Too many are thinned by whole regions, so that those shown are unbroken.
        return strongest_links(rows[regions % (1 + len(rows) // MAX_REGIONAL_LINKS) == 0], len(rows))


def strongest_links(links: Floats, most: int) -> list[TrailLink]:
    """From rows of (node, node, strength from 0 to 1, ...), those that show, with a level in place of the strength."""
    links = links[np.argsort(-links[:, 2], kind="stable")[:most]]
    links[:, 2] = band_levels(links[:, 2])
    shown: list[TrailLink] = links[links[:, 2] > 0].astype(int).tolist()
    return shown


def _node_labels(decision: Decision) -> list[str]:
    if isinstance(decision, Choice):
        options, size = decision.options, min(len(decision.options), REAL_LEVELS)
        firsts = [math.ceil(node * len(options) / size) for node in range(size + 1)]
        ends = [sorted({first, after - 1}) for first, after in pairwise(firsts)]
        return ["–".join(_option_label(options[end]) for end in pair) for pair in ends]
    step = (decision.high - decision.low) / REAL_LEVELS
    if not 0 < step < math.inf:
        return [_option_label(decision.low)]
    decimals = 1 - math.floor(math.log10(step))
    return [format_number(round(decision.low + (node + 0.5) * step, decimals)) for node in range(REAL_LEVELS)]


def _option_label(option: object) -> str:
    if isinstance(option, float) and math.isfinite(option):
        return format_number(option)
    return "none" if option is None else str(option)
