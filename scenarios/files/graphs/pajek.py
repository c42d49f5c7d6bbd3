"""Pajek's networks. networkx's reader takes *Arcslist for weighted arcs, and *Edges beside *Arcs for one-way."""

import re
from collections.abc import Iterator

import networkx as nx

from environments.errors import InputError
from environments.limits import MAX_EDGES, check_size
from scenarios.files.graphs.building import Attributes, check_complete
from scenarios.files.graphs.records import GraphRecords
from scenarios.files.input_file import InputFile
from scenarios.files.numbers import is_number
from scenarios.files.text import lines_of

WORD = re.compile(r'"([^"]*)"|(\S+)')
LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
# A project file holds these too, each with a *Vertices line of its own.
PASSED_OVER = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read(file: InputFile) -> nx.Graph:
    records = GraphRecords()
    section, first_mode, row = "", 0, 0
    for number, words in _lines(file.text):
        try:
            if (keyword := words[0].lower()) in PASSED_OVER or (section in PASSED_OVER and keyword != "*network"):
                section = PASSED_OVER[0]
            elif keyword == "*vertices":
                section, first_mode = keyword, _declare(records, words[1:])
            elif keyword in (*LINKS, "*network"):
                section, row = keyword, 0
            elif section == "*vertices":
                records.nodes[words[0]].update(_vertex(words[1:]))
            elif section in LINKS and records.nodes:
                row += 1
                for ends, attributes in _links(section, words, row, first_mode, len(records.nodes)):
                    is_one_way = section.startswith("*arcs") or (section == "*matrix" and not first_mode)
                    records.add_edge(number, ends, attributes, is_one_way)
            else:
                raise ValueError
        except InputError:
            raise
        except (ValueError, LookupError):
            expected = f"a line of {section.title()}" if records.nodes else "*Vertices and their number"
            raise InputError(f"line {number}: expected {expected}, not {' '.join(words)[:40]!r}") from None
    if section == "*matrix":
        check_complete("rows", first_mode or len(records.nodes), row)
    # networkx writes 0 0 for a node that has no place.
    if len({(each.get("x"), each.get("y")) for each in records.nodes.values()}) == 1:
        for each in records.nodes.values():
            each.pop("x", None), each.pop("y", None)
    records.default_weights()
    return records.graph(file.length)


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(lines_of(text), start=1):
        words = [quoted or bare for quoted, bare in WORD.findall(line)] if '"' in line else line.split()
        if words and not words[0].startswith("%"):
            yield number, words


def _declare(records: GraphRecords, sizes: list[str]) -> int:
    """Number the nodes. Returns how many are of the first kind, in a network of two."""
    if records.nodes:
        raise InputError("it holds a second network; save each in a file of its own")
    check_size("nodes", count := int(sizes[0]), MAX_EDGES)
    records.nodes = {str(node): {} for node in range(1, count + 1)}
    return int(sizes[1]) if sizes[1:] else 0


def _vertex(words: list[str]) -> Attributes:
    is_placed = len(words) > 2 and is_number(words[1]) and is_number(words[2])
    return dict(zip(("label", "x", "y") if is_placed else ("label",), words, strict=False))


def _links(
    section: str, words: list[str], row: int, first_mode: int, nodes: int
) -> list[tuple[tuple[str, str], Attributes]]:
    if section == "*matrix":
        if len(words) != nodes - first_mode:
            raise ValueError
        cells = enumerate(words, start=first_mode + 1)
        return [((str(row), str(column)), {"weight": cell}) for column, cell in cells if float(cell)]
    source, *rest = words[1:] if words[0].endswith(":") else words  # "2:" numbers a relation.
    if section.endswith("list"):
        return [((source, target), {}) for target in rest]
    # A word after the nodes begins the drawing's settings, such as "c Blue".
    return [((source, rest[0]), {"weight": rest[1]} if rest[1:] and not rest[1].isalpha() else {})]
