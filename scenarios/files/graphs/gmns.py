"""The link table of the General Modeling Network Specification."""

import re
from contextlib import suppress
from typing import TYPE_CHECKING

from environments.errors import InputError
from scenarios.files.graphs.edge_lists import edge_graph
from scenarios.files.graphs.node_tables import place_nodes
from scenarios.files.headers import read_table
from scenarios.files.input_file import InputFile
from scenarios.files.layouts import Layout
from scenarios.files.sheets import as_text
from scenarios.files.tables import Table

if TYPE_CHECKING:
    import networkx as nx

LAYOUT = Layout(
    "a GMNS link table",
    {"link_id": ("road link id",), "from_node_id": (), "to_node_id": (), "directed": ()},
    required=("link_id", "from_node_id", "to_node_id"),
    labels=("link_id", "from_node_id", "to_node_id", "directed"),
)
CONFIG = Layout("a GMNS configuration", {"crs": ()}, required=("crs",), labels=("crs",))
# Older files have no such column, and list each way as a link of its own.
ONE_WAY = {"": True, "1": True, "true": True, "0": False, "false": False}


def graph_of(table: Table, file: InputFile) -> "nx.Graph":
    one_way = [True] * table.height
    if not file.directed and (column := table.columns.get("directed")):
        ways = [as_text(cell).lower() for cell in table.cells(column)]
        if odd := next((way for way in ways if way not in ONE_WAY), None):
            raise table.row(ways.index(odd)).fault(column, f"expected true or false, not {odd[:40]!r}")
        one_way = [ONE_WAY[way] for way in ways]
    table.columns |= {"source": table.columns["from_node_id"], "target": table.columns["to_node_id"]}
    table.unclaimed.append(table.columns["link_id"])
    graph = edge_graph(table, file.length, one_way)
    if table.is_text:
        place_nodes(graph, file.beside(re.sub("link", "node", file.path.name, flags=re.I)))
        if path := file.beside("config.csv"):
            with suppress(InputError):  # It may be some other program's.
                config = read_table(path, [CONFIG])
                crs = config.row(0).text(config.columns["crs"])
                graph.graph["crs"] = f"epsg:{crs}" if crs.isdecimal() else crs
    return graph
