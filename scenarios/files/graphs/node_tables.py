"""A table of the nodes' coordinates, which some formats keep in a file beside that of the edges."""

from pathlib import Path
from typing import TYPE_CHECKING

from environments.errors import located
from scenarios.files.headers import find_table
from scenarios.files.layouts import Layout
from scenarios.files.sheets import text_sheets
from scenarios.files.text import read_text

if TYPE_CHECKING:
    import networkx as nx

LAYOUT = Layout(
    "a table of nodes",
    {"node": ("node id",), "x": ("x coord",), "y": ("y coord",)},
    required=("node", "x", "y"),
    labels=("node",),
)


def place_nodes(graph: "nx.Graph", path: Path | None, line_end: str = "") -> None:
    """A file that is no such table is passed over: its name may be a coincidence."""
    if path is None:
        return
    text = read_text(path)
    with located(path):
        if not (table := find_table(text_sheets(text.replace(f"{line_end}\n", "\n").removesuffix(line_end)), [LAYOUT])):
            return
        for row in table.rows:
            node, x, y = (table.columns[key] for key in ("node", "x", "y"))
            if row.text(node) in graph and row.has(x) and row.has(y):
                graph.nodes[row.text(node)].update(x=row.value(x), y=row.value(y))
