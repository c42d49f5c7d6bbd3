"""What a street map has beyond a graph: longitudes and latitudes, classes of road, and names."""

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np

from environments.arrays import Floats, Ints
from environments.graph.documents import Street

METRES_PER_DEGREE = 111_195.0
# OpenStreetMap's classes of road, from 0 for a path to 4 for a motorway. Any other is a side street.
ROAD_CLASSES = {
    **dict.fromkeys(("footway", "path", "steps", "cycleway", "track", "service", "pedestrian", "bridleway"), 0),
    **{"tertiary": 2, "secondary": 2, "primary": 3, "trunk": 4, "motorway": 4},
}
SIDE_STREET = 1
# How wide each class is drawn, against a side street. static/viewer/stage/terrain.js has the same.
ROAD_WIDTHS = np.array([0.6, 1.0, 1.55, 2.1, 2.6])


class Projection:
    """From degrees to metres east and north of a map's middle. A degree of longitude shrinks with the latitude."""

    def __init__(self, places: Floats) -> None:
        longitudes = np.radians(places[:, 0])
        # Taken round the circle, the middle is also right for a map across the date line.
        east = math.degrees(math.atan2(np.sin(longitudes).mean(), np.cos(longitudes).mean()))
        is_worldwide = min(np.ptp(places[:, 0]), np.ptp((places[:, 0] - east + 180) % 360)) > 180
        self.middle = np.array([0.0 if is_worldwide else east, (places[:, 1].min() + places[:, 1].max()) / 2])
        self.scale = METRES_PER_DEGREE * np.array([max(math.cos(math.radians(self.middle[1])), 0.01), 1])

    def __call__(self, points: Floats | Sequence[Sequence[float]]) -> Floats:
        offsets: Floats = np.asarray(points, dtype=float) - self.middle
        offsets[:, 0] = (offsets[:, 0] + 180) % 360 - 180
        offsets *= self.scale
        return offsets


def road_classes(streets: Mapping[int, Street], edges: int) -> Ints | None:
    tagged = {edge: street["highway"] for edge, street in streets.items() if "highway" in street}
    if not tagged:
        return None
    known = {highway: _road_class(highway) for highway in set(tagged.values())}
    classes = np.full(edges, SIDE_STREET)
    classes[list(tagged)] = [known[highway] for highway in tagged.values()]
    return classes


def _road_class(highway: str) -> int:
    """OSMnx lists several classes for a street that it has merged. A slip road is narrower than the road it joins."""
    classes = [
        min(ROAD_CLASSES.get(word.removesuffix("_link"), SIDE_STREET), 2 if word.endswith("_link") else 4)
        for word in re.findall(r"\w+", highway.lower())
    ]
    return max(classes, default=SIDE_STREET)


def first_name(name: str) -> str:
    """OSMnx lists several names too."""
    listed = re.fullmatch(r"""\[(['"])(.*?)\1(, .*)?\]""", name)
    return listed[2] if listed else name
