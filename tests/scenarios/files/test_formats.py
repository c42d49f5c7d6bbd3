"""One graph in every format, however the file was saved; and what each format has of its own."""

import gzip
import json
import math

import networkx as nx
import pytest

import antcolony
from antcolony.api.load import open_any
from scenarios.loading import open_target
from scenarios.registry import FORMATS

NAMED = [("Sète", "Köln", 2), ("Köln", "Évora", 3.5)]
NUMBERED = [("1", "2", 2), ("2", "3", 3.5)]
GEXF = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<gexf xmlns="http://gexf.net/1.3">\n<graph>\n'
    '<nodes><node id="0" label="Sète"/><node id="1" label="Köln"/><node id="2" label="Évora"/></nodes>\n'
    '<edges><edge source="0" target="1" weight="2"/><edge source="1" target="2" weight="3.5"/></edges></graph></gexf>\n'
)
NODE_LINK = {
    "nodes": [{"id": name} for name in ("Sète", "Köln", "Évora")],
    "links": [{"source": source, "target": target, "weight": length} for source, target, length in NAMED],
}
TNTP = "<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n~\tinit_node\tterm_node\tcapacity\tlength\t;\n"
FILES = {
    "spaces.txt": ("source  target length\nSète Köln 2\nKöln   Évora\t3.5\n", NAMED),
    "bare.edges": ("% Köln's roads, 2 of them\nSète Köln 2\nKöln Évora 3.5\n", NAMED),
    "bare.csv": ("Sète,Köln,2\nKöln,Évora,3.5\n", NAMED),
    "snap.txt": ("# Directed graph: Köln\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n", [("1", "2", 1), ("2", "3", 1)]),
    "g.edgelist": ("Sète Köln {'weight': 2}\nKöln Évora {'weight': np.float64(3.5), 'name': 'A 1'}\n", NAMED),
    "link.csv": ("link_id,from_node_id,to_node_id,directed,length\n1,Sète,Köln,1,2\n2,Köln,Évora,true,3.5\n", NAMED),
    "matrix.csv": (",Sète,Köln,Évora\nSète,0,2,\nKöln,2,0,3.5\nÉvora,,3.5,0\n", NAMED),
    "g.json": (json.dumps(NODE_LINK, indent=1, ensure_ascii=False), NAMED),
    "g.gexf": (GEXF, NAMED),
    "g.net": ('*Vertices 3\n1 "Sète"\n2 Köln\n3 "Évora"\n*Edges\n1 2 2\n2 3 3.5\n', NAMED),
    "g.mtx": ("%%MatrixMarket matrix coordinate real general\n% Köln\n3 3 2\n1 2 2\n2 3 3.5\n", NUMBERED),
    "g.tntp": (f"~ Köln\n{TNTP}\t1\t2\t900\t2\t;\n\t2\t3\t900\t3.5;\n", NUMBERED),
    "g.gr": ("c Köln\np sp 3 2\na 1 2 2\na 2 3 3.5\n", NUMBERED),
    "g.map": ("type octile\nheight 2\nwidth 2\nmap\n..\nT.\n", [("0,0", "1,0", 1), ("1,0", "1,1", 1)]),
}
ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")


def edges_in(path):
    return list(open_any(path, as_graph=True).edges(data="length"))


@pytest.mark.parametrize("name", FILES)
def test_every_encoding_and_line_ending_gives_the_same_graph(saved, name):
    text, expected = FILES[name]
    for encoding in ENCODINGS:
        for ending in ("\n", "\r\n", "\r"):
            assert edges_in(saved(text.replace("\n", ending).encode(encoding), name)) == expected, (encoding, ending)
    assert edges_in(saved(gzip.compress(text.rstrip().encode()), f"{name.upper()}.gz")) == expected
    assert edges_in(saved(text, f"{name}.txt")) == expected


@pytest.mark.parametrize("name", ["g.edgelist", "g.gexf", "g.net", "g.mtx", "g.tntp", "g.gr", "g.map"])
def test_under_a_name_that_says_little_a_format_is_known_by_its_start(saved, name):
    assert edges_in(saved(FILES[name][0], "graph.dat")) == FILES[name][1]


def test_a_file_of_no_known_form_is_told_which_there_are(refusal):
    message = refusal("graph { a -- b }", "g.dot")
    assert all(suffix in message for each in FORMATS for suffix in each.suffixes)
    assert all(
        form in refusal("To whom it may concern\n", "g.txt")
        for form in ("an edge list", "distance matrix", "Pajek", "TNTP")
    )
    assert '"nodes", and "edges" or "links"' in refusal('{"elements": []}', "g.json", read=open_any)


def write_node_link(graph, path):
    path.write_text(json.dumps(nx.json_graph.node_link_data(graph, **LINKS)))


# Newer versions of networkx warn unless they are told what to call the edges.
LINKS = {"edges": "edges"} if "edges" in nx.node_link_data.__kwdefaults__ else {}
WRITERS = {"g.gexf": nx.write_gexf, "g.net": nx.write_pajek, "g.json": write_node_link, "g.txt": nx.write_edgelist}


@pytest.mark.filterwarnings("ignore:.*is not processed")
@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("name", WRITERS)
def test_what_networkx_writes_comes_back(tmp_path, kind, name):
    written = kind()
    written.add_weighted_edges_from(lengths := [("007", "NA", 1e-5), ("007", "NA", 2.0), ("NA", "João", 1e20)])
    WRITERS[name](written, tmp_path / name)
    graph = open_any(tmp_path / name, directed=written.is_directed() and name == "g.txt")
    assert type(graph) is kind and list(graph.edges(data="length")) == lengths


def test_only_an_edge_list_that_does_not_say_leaves_its_direction_open(saved):
    left_open = {
        name for name in FILES if open_any(saved(FILES[name][0], name), as_graph=True).graph.get("direction_is_open")
    }
    assert left_open == {"spaces.txt", "bare.edges", "bare.csv", "g.edgelist"}


def test_between_spaces_a_name_may_be_quoted_and_a_remark_may_follow(edges):
    text = 'from to length\n"New York" Boston 5 # by road\n'
    assert edges(text, "g.txt") == edges("sep=;\nNew York;Boston;5\n") == [("New York", "Boston", 5)]


def test_konect_says_in_a_comment_whether_its_edges_are_directed(saved):
    assert open_target(saved("% asym posweighted\n% 2 3 3\n1 2 5\n2 3 1\n", "g.txt")).is_directed()
    assert not open_target(saved("% sym posweighted\n1 2 5\n2 3 1\n", "g.txt")).is_directed()


def test_of_two_unnamed_columns_of_numbers_one_must_be_chosen(edges, refusal):
    text = "a b 5 1700000000\nb c 1 1700000060\n"
    assert "'column 3' and 'column 4'" in refusal(text, "g.txt")
    assert edges(text, "g.txt", length="column 3") == [("a", "b", 5), ("b", "c", 1)]


@pytest.mark.parametrize("text", ["0.5 1.5\n2.5 3\n", "a,1,2\nb,3,4\n", "one,other\n1,2\n2,3\n", "3 2\n1 2 5\n2 3 1\n"])
def test_rows_that_are_not_plainly_edges_need_a_header(refusal, text):
    assert "no row names the columns" in refusal(text)


def test_d3_gives_an_edges_ends_by_their_places_in_the_list(saved):
    text = '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "value": 4}]}'
    assert edges_in(saved(text, "g.json")) == [("a", "b", 4)]


def test_gexf_has_declared_attributes_places_and_mixed_directions(saved):
    declared = '<attributes class="edge"><attribute id="7" title="length"><default>9</default></attribute></attributes>'
    nodes = '<node id="a"><viz:position x="1.5" y="2"/></node><node id="b"/>'
    links = '<edge source="a" target="b"><attvalue for="7" value="2"/></edge>'
    links += '<edge source="a" target="b" type="undirected"/>'
    graph = open_target(
        saved(f'<gexf><graph defaultedgetype="directed">{declared}{nodes}{links}</graph></gexf>', "g.xml")
    )
    assert list(graph.edges(data="length")) == [("a", "b", 2), ("a", "b", 9), ("b", "a", 9)]
    assert (graph.nodes["a"]["x"], graph.nodes["a"]["y"]) == (1.5, 2)


@pytest.mark.parametrize(
    ("links", "expected"),
    [
        ("*Arcs\n1 2 5 c Blue\n*Edges\n2 3", [("1", "2", 5), ("2", "3", 1), ("3", "2", 1)]),
        ("*Arcslist\n1 2 3", [("1", "2", 1), ("1", "3", 1)]),
        ("*Matrix\n0 4 0\n0 0 0\n2 0 0", [("1", "2", 4), ("3", "1", 2)]),
        ("*Arcs\n1 2\n*Partition kinds\n*Vertices 3\n1\n1\n2", [("1", "2", 1)]),
    ],
)
def test_each_of_pajeks_sections(edges, links, expected):
    assert edges(f"*Network roads\n*Vertices 3\n{links}\n", "g.paj") == expected


def test_no_route_crosses_a_tntp_zone(saved):
    links = "1 2 9 1 ;\n2 3 9 1 ;\n1 4 9 5 ;\n4 3 9 5 ;\n"
    saved("Node\tX\tY\t;\n1\t10\t20\t;\n2\t30\t40\t;\n", "city_node.tntp")
    scenario = antcolony.load(saved(f"<FIRST THRU NODE> 4\n{TNTP}{links}", "city_net.tntp"), nest=1, food=3)
    assert antcolony.run(scenario, ticks=1).shortest_length == 10
    assert scenario.graph.nodes["2"] == {"x": 30, "y": 40}


def test_gmns_has_two_way_links_and_its_nodes_and_crs_beside_it(saved):
    saved("node_id,name,x_coord,y_coord\n1,,-71.2,42.4\n2,,-71.3,42.5\n", "node.csv")
    saved("dataset_name,long_length,crs\nTown,mile,4326\n", "config.csv")
    text = "link_id,from_node_id,to_node_id,directed,length\n7,1,2,false,2\n8,2,3,TRUE,3\n"
    graph = open_target(saved(text, "link.csv"))
    assert list(graph.edges(data="length")) == [("1", "2", 2), ("2", "1", 2), ("2", "3", 3)]
    assert graph.nodes["2"] == {"x": -71.3, "y": 42.5} and graph.graph["crs"] == "epsg:4326"


@pytest.mark.parametrize(
    ("rows", "length"), [("...\n...\n...", 2 * math.sqrt(2)), ("...\n.@.\n...", 4), (".T.\n...\n.G.", 2 + math.sqrt(2))]
)
def test_on_a_grid_map_a_diagonal_step_cuts_no_corner(saved, rows, length):
    scenario = antcolony.load(saved(f"type octile\nheight 3\nwidth 3\nmap\n{rows}\n", "g.map"), nest="0,0", food="2,2")
    assert scenario.lattice and antcolony.run(scenario, ticks=1).shortest_length == pytest.approx(length)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g.txt", "a b {}\nb c {'weight': open}\n", "line 2: expected two nodes"),
        ("g.txt", "a b 1\nb c -2\n", "row 2, column 'weight': a length must lie from 0"),
        ("g.txt", "a b 1\nb c\n", "row 2, column 'weight': the cell is empty; fill it in, or use --length none"),
        ("g.json", '{"nodes": [{"id": 1}], "edges": [{"source": 1, "target": 2}]}', "item 1: an edge ends at '2'"),
        ("g.txt", "from to\nNew York Boston\n", "row 2: 'Boston' in column 3 is under no heading"),
        ("g.txt", "a b\n" * 300 + "New York Boston\n", "put a name that holds a space in quotes"),
        ("g.json", '{"nodes": [], "adjacency": []}', '"edges" must be a list'),
        ("g.json", json.dumps(NODE_LINK | {"directed": "true"}), '"directed" must be true or false'),
        ("g.gexf", "<graphml/>", "not GEXF"),
        ("g.gexf", GEXF.replace("3.5", "far"), "line 5: edge 'Köln' to 'Évora'"),
        ("g.net", "1 2\n", "line 1: expected *Vertices"),
        ("g.net", "*Vertices 2\n*Edges\n1 3\n", "line 3: an edge ends at '3'"),
        ("g.net", "*Vertices 3\n*Matrix\n0 1 0\n0 0 1\n", "declares 3 rows and holds 2"),
        ("g.net", "*Vertices 2\n*Vertices 2\n", "a second network"),
        ("g.mtx", "%%MatrixMarket matrix array real general\n1 1\n5\n", "coordinate"),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n", "square"),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n", "cut short"),
        ("g.tntp", f"{TNTP}1 2 900 2 ;\n", "cut short"),
        ("g.tntp", "<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n2 : 100.0;\n", "_net.tntp"),
        ("link.csv", "link_id,from_node_id,to_node_id,directed\n1,a,b,maybe\n", "row 2, column 'directed'"),
        ("g.map", "type octile\nheight 2\nwidth 2\nmap\n..\n", "fewer rows"),
        ("g.map", "type octile\nheight 1\nwidth 2\nmap\n.?\n", "row 1 of the map"),
    ],
    ids=lambda each: each[-20:],
)
def test_a_fault_is_refused_with_its_place(refusal, name, text, cause):
    assert cause in refusal(text, name, read=open_any)
