"""Gephi's GEXF. networkx's reader refuses a graph of both one-way and two-way edges, and names no line for a fault."""

import networkx as nx

from environments.errors import InputError
from environments.limits import check_size
from scenarios.files.graphs.building import Attributes
from scenarios.files.graphs.records import MAX_DEFAULTS, GraphRecords, check_xml_sizes
from scenarios.files.input_file import InputFile
from scenarios.files.markup import walk_xml


def read(file: InputFile) -> nx.Graph:
    check_xml_sizes(file.text)
    reader = _Reader()
    walk_xml(file.text, reader.opened, reader.closed)
    reader.records.default_weights()
    return reader.records.graph(file.length)


class _Reader:
    def __init__(self) -> None:
        self.records = GraphRecords()
        self._is_begun = False
        # The attribute that is being declared, and whether it is one of nodes or of edges.
        self._kind = self._title = ""
        self._titles: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, Attributes] = {}
        # The nodes and edges that are open. A node may hold further nodes.
        self._items: list[tuple[str, Attributes]] = [("", {})]

    def opened(self, tag: str, given: dict[str, str], line: int) -> None:
        if not self._is_begun and tag != "gexf":
            raise InputError(f"this is not GEXF: it begins with <{tag[:40]}>")
        self._is_begun = True
        kind, attributes = self._items[-1]
        if tag == "graph":
            self.records.directed = given.get("defaultedgetype") == "directed"
        elif tag == "attributes":
            self._kind = given.get("class", "")
        elif tag == "attribute":
            self._title = self._titles[self._kind, given.get("id", "")] = given.get("title", given.get("id", ""))
        elif tag in ("node", "edge"):
            self._open_item(tag, given, line)
        elif tag == "attvalue":
            key = given.get("for", given.get("id", ""))
            attributes[self._titles.get((kind, key), key)] = given.get("value", "")
            if given.keys() & {"start", "end", "timestamp"} and not self.records.notes:
                self.records.notes.append("Of a value that changes over time, the last is read.")
        elif tag == "position":
            attributes |= {axis: given[axis] for axis in "xy" if axis in given and axis not in attributes}

    def closed(self, tag: str, text: str) -> None:
        if tag in ("node", "edge"):
            self._items.pop()
        elif tag == "default":
            self._defaults.setdefault(self._kind, {})[self._title] = text.strip()
            check_size("attributes with a default", len(self._defaults[self._kind]), MAX_DEFAULTS)

    def _open_item(self, tag: str, given: dict[str, str], line: int) -> None:
        attributes = self._defaults.get(tag, {}) | {key: given[key] for key in ("label", "weight") if key in given}
        self._items.append((tag, attributes))
        if tag == "node":
            self.records.add_node(line, given.get("id"), attributes)
        else:
            directed = given["type"] == "directed" if "type" in given else self.records.directed
            self.records.add_edge(line, (given.get("source"), given.get("target")), attributes, directed)
