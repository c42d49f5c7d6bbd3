"""The shortest-path format of the 9th DIMACS challenge."""

import math
from functools import cache
from itertools import chain

import networkx as nx

from environments.errors import InputError, located
from environments.graph.edges import checked_length
from environments.limits import MAX_EDGES, MAX_LENGTH, check_size
from scenarios.files.graphs.building import (
    DEGREES,
    Attributes,
    check_complete,
    describe,
    multigraph,
    numbered,
    own_lengths,
)
from scenarios.files.input_file import InputFile
from scenarios.files.text import lines_of, read_text

MILLION = 1e6
# These have the same lines, but their numbers are capacities and the like.
OTHER_PROBLEMS = {"max": "maximum flow", "min": "minimum-cost flow", "asn": "assignment"}


def read(file: InputFile) -> nx.Graph:
    choice = own_lengths(file.length)
    count, ends, lengths = _arcs(file.text)
    nodes: dict[str, Attributes] = {node: {} for node in dict.fromkeys(chain(ends, map(str, range(1, count + 1))))}
    graph = multigraph(nodes, numbered(nodes, ends), lengths if choice.attribute else [1] * len(lengths), one_way=True)
    if coordinates := file.beside(f"{file.name}.co", f"{file.name}.CO"):
        text = read_text(coordinates)
        with located(coordinates):
            _place_nodes(graph, text)
    return describe(graph, choice)


def _arcs(text: str) -> tuple[int, list[str], list[float]]:
    """The number of nodes, both ends of each arc in turn, and the arcs' lengths."""
    names: list[str] = []
    lengths: list[float] = []
    name = cache(str)
    declared: tuple[int, int] | None = None
    for number, line in enumerate(lines_of(text), start=1):
        kind, *fields = line.lower().split(maxsplit=4) or ["c"]
        try:
            if kind == "p" and declared is None and len(fields) == 3:
                if fields[0] in OTHER_PROBLEMS:
                    cause = f"this is a problem of {OTHER_PROBLEMS[fields[0]]}, whose numbers are not lengths"
                    raise InputError(f"{cause}; give a shortest-path file, which begins 'p sp'")
                declared = int(fields[1]), int(fields[2])
                check_size("nodes", declared[0], MAX_EDGES)
                check_size("edges", declared[1], MAX_EDGES)
            elif kind == "a" and declared and len(fields) == 3:
                ends = int(fields[0]), int(fields[1])
                if not 1 <= min(ends) <= max(ends) <= declared[0]:
                    raise InputError(f"its nodes must be numbered from 1 to {declared[0]}")
                if len(lengths) == declared[1]:
                    raise InputError(f"there are more arcs than the {declared[1]:,} that the 'p' line declares")
                if not 0 <= (length := float(fields[2])) <= MAX_LENGTH:
                    checked_length("the length", length)
                names += map(name, ends)
                lengths.append(length)
            elif not kind.startswith("c"):
                raise ValueError
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
        except ValueError:
            expected = "a FROM TO LENGTH" if declared else "p sp NODES ARCS"
            raise InputError(f"line {number}: expected {expected!r}, not {line[:40]!r}") from None
    if declared is None:
        raise InputError("the line 'p sp NODES ARCS' is missing")
    check_complete("arcs", declared[1], len(lengths))
    if declared[0] < 1:
        raise InputError("the graph has no nodes")
    return declared[0], names, lengths


def _place_nodes(graph: nx.Graph, text: str) -> None:
    """Give the nodes the `x` and `y` that a `.co` file lists."""
    for number, line in enumerate(lines_of(text), start=1):
        kind, *fields = line.lower().split(maxsplit=4) or ["c"]
        if kind == "p" or kind.startswith("c"):
            continue
        try:
            node, x, y = fields
            place = {"x": float(x), "y": float(y)}
            if kind != "v" or not math.isfinite(place["x"] + place["y"]):
                raise ValueError
            graph.nodes[str(int(node))].update(place)
        except (ValueError, KeyError):
            cause = f"expected 'v NODE X Y' for a node of the graph, not {line[:40]!r}"
            raise InputError(f"line {number}: {cause}; mend this file, or move it away") from None
    # The challenge's road maps of the USA are in millionths of a degree, and nothing but their range says so.
    places = [data for data in graph.nodes.values() if "x" in data]
    if places and all(-180 <= each["x"] / MILLION <= -60 and 15 <= each["y"] / MILLION <= 72 for each in places):
        graph.graph["crs"] = DEGREES
        for each in places:
            each.update(x=each["x"] / MILLION, y=each["y"] / MILLION)
