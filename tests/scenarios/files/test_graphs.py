import gzip

import networkx as nx
import pytest

from environments.errors import InputError
from scenarios.loading import open_target

NAMES = ["007", 'A, "x" & <y>', "São João", "NA"]
LENGTHS = [("007", NAMES[1], 1e-5), ("007", NAMES[1], 2.0), (NAMES[1], "São João", 1e20)]
PAIR = '<node id="a"/><node id="b"/>'
LENGTH = '<key id="d" for="edge" attr.name="length" attr.type="double"/>'


def graphml(body, keys=LENGTH, ways="undirected"):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns" '
        f'xmlns:y="http://www.yworks.com/xml/graphml">{keys}\n<graph edgedefault="{ways}">\n{body}</graph></graphml>'
    )


def edge(length, source="a", target="b"):
    return f'<edge source="{source}" target="{target}"><data key="d">{length}</data></edge>\n'


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(("write", "name"), [(nx.write_graphml, "g.graphml"), (nx.write_gml, "g.gml.gz")])
def test_what_networkx_writes_comes_back(tmp_path, kind, write, name):
    written = kind()
    written.add_nodes_from((label, {"x": float(place), "y": -1.5}) for place, label in enumerate(NAMES))
    written.add_weighted_edges_from(LENGTHS, weight="length")
    write(written, tmp_path / name)
    graph = open_target(tmp_path / name)
    assert type(graph) is kind and list(graph.edges(data="length")) == LENGTHS
    assert [(node, data["x"], data["y"]) for node, data in graph.nodes.items()] == [
        (label, place, -1.5) for place, label in enumerate(NAMES)
    ]


def test_osmnx_writes_numbers_as_strings_and_repeats_edge_ids(saved):
    keys = "".join(
        f'<key id="{key}" attr.name="{name}" attr.type="string"/>' for key, name in ("xx", "yy", ("d", "length"))
    )
    nodes = "".join(f'<node id="{at}"><data key="x">-49.{at}</data><data key="y">-25.4</data></node>' for at in (1, 2))
    roads = (edge(80.5, 1, 2) + edge(95, 1, 2)).replace("<edge", '<edge id="0"')
    graph = open_target(saved(graphml(nodes + roads, keys, "directed"), "g.graphml"))
    assert list(graph.edges(data="length")) == [("1", "2", 80.5), ("1", "2", 95)] and graph.nodes["2"]["x"] == -49.2


@pytest.mark.parametrize(("label", "weight"), [("label", "weight"), ("name", "Weight"), ("Label", "Distância (km)")])
def test_gephi_and_igraph_number_the_nodes_and_name_them_in_an_attribute(edges, label, weight):
    keys = f'<key id="l" for="node" attr.name="{label}"/><key id="d" for="edge" attr.name="{weight}"/>'
    nodes = '<node id="n0"><data key="l">Nest</data></node><node id="n1"><data key="l">Food</data></node>'
    assert edges(graphml(nodes + edge(2, "n0", "n1"), keys), "g.graphml") == [("Nest", "Food", 2)]
    assert edges(graphml(nodes.replace("Food", "Nest") + edge(2, "n0", "n1"), keys), "g.graphml") == [("n0", "n1", 2)]


def test_yed_keeps_labels_and_places_in_its_drawing_and_nodes_in_groups(saved):
    def node(identity, label, inner=""):
        shape = f'<y:Geometry x="0" y="10" width="30" height="20"/><y:NodeLabel>{label}<y:LabelModel/></y:NodeLabel>'
        return f'<node id="{identity}"><data key="g"><y:ShapeNode>{shape}</y:ShapeNode></data>{inner}</node>'

    group = f"<graph>{node('n1::n0', 'B')}{node('n1::n1', 'C')}{edge(3, 'n1::n0', 'n1::n1')}</graph>"
    body = node("n0", "A") + node("n1", "Group", group) + edge(2, "n0", "n1::n0")
    graph = open_target(saved(graphml(body, LENGTH + '<key id="g" yfiles.type="nodegraphics"/>'), "g.graphml"))
    assert list(graph.edges(data="length")) == [("A", "B", 2), ("B", "C", 3)]
    assert (graph.nodes["A"]["x"], graph.nodes["A"]["y"]) == (15, -20)


def test_a_keys_default_fills_in_and_an_undirected_edge_leads_both_ways(edges):
    keys = LENGTH.replace("/>", "><default>7</default></key>")
    body = edge(2) + '<edge source="a" target="b" directed="false"/>' + PAIR
    assert edges(graphml(body, keys, "directed"), "g.graphml") == [("a", "b", 2), ("a", "b", 7), ("b", "a", 7)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_graphml_saved_again_by_an_editor_keeps_its_old_declaration(edges, encoding):
    text = "\n" + graphml('<node id="a"/><node id="João"/><edge source="a" target="João"/>').replace("\n", "\r\n")
    assert edges(text.encode(encoding), "g.graphml") == [("a", "João", 1)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((graphml(PAIR + edge(1) + edge(bad)), "line 5: edge 'a' to 'b'") for bad in (-1, "NaN", "INF", "", "1,5")),
        (graphml(PAIR + edge(1, target="c")), "line 4: an edge ends at 'c'"),
        (graphml(PAIR + PAIR), "line 4: a node needs an id"),
        (graphml(PAIR + '<edge source="a"/>'), "needs a source and a target"),
        (graphml(PAIR + "<hyperedge/>"), "hyperedge"),
        (graphml(PAIR + "</graph><graph>"), "a second graph"),
        (graphml(""), "no nodes"),
        (graphml(PAIR)[:-12], "line 4, column"),
        ("<gexf/>", "not GraphML"),
        ("<graphml/>", "no <graph>"),
    ],
    ids=lambda each: each[-24:],
)
def test_faulty_graphml_is_refused(refusal, text, cause):
    assert cause in refusal(text, "g.graphml")


def test_gml_as_igraph_writes_it_with_parallel_edges_undeclared(edges):
    nodes = 'node\n[\n id 0\n name "São"\n]\nnode\n[\n id 1\n name "R&D&copy &amp; co"\n]\n'
    links = "edge [ source 1 target 0 weight 1e-07 ] # short\nedge [ source 0 target 1 weight 2 ]"
    text = f'Creator "igraph"\nVersion 1\ngraph\n[\n directed 0\n{nodes}{links}\n]\n'
    assert edges(text, "g.gml") == [("São", "R&D&copy & co", 1e-7), ("São", "R&D&copy & co", 2)]


@pytest.mark.parametrize("said", ["1", '"true"'])
def test_a_gml_edge_says_that_it_is_directed_as_its_graph_does(saved, said):
    text = f"graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 directed {said} ] ]"
    assert open_target(saved(text, "g.gml")).is_directed()


@pytest.mark.parametrize(("creator", "y"), [("Gephi", 4), ("yFiles", -4)])
def test_gml_places_nodes_by_their_graphics(saved, creator, y):
    nodes = 'node [ id 0 label "A" graphics [ x 3.0 y 4.0 w 9 ] ] node [ id 1 label "B" ]'
    link = "edge [ id 5 source 0 target 1 value 2.5 directed 1 graphics [ width 1 Line [ point [ x 0 y 0 ] ] ] ]"
    graph = open_target(saved(f'Creator "{creator}" graph [ {nodes} {link} ]', "g.gml"))
    assert graph.is_directed() and list(graph.edges(data="length")) == [("A", "B", 2.5)]
    assert (graph.nodes["A"]["x"], graph.nodes["A"]["y"]) == (3, y)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("edge [ source 0 target 1 length -2 ] ]", "line 2: edge '0' to '1'"),
        ("edge [ source 0 target 9 ] ]", "line 2: an edge ends at '9'"),
        ("edge [ source 0 ] ]", "line 2: an edge needs a source"),
        ("node [ id 1 ] ]", "line 2: a node needs an id"),
        ('node [ id 2 label "open ] ]', "line 2: this is not valid GML"),
        ("edge [ source 0 target 1 length 1 5 ] ]", "'5' is out of place"),
        ("edge [ source 0", "line 2: this is not valid GML: the file ends"),
        ("] graph [ ]", "this one has 2"),
    ],
)
def test_faulty_gml_is_refused(refusal, body, cause):
    assert cause in refusal(f"graph [ node [ id 0 ] node [ id 1 ]\n{body}", "g.gml")


def test_dimacs_keeps_lone_nodes_and_takes_the_coordinates_beside_it(saved):
    saved("c places\np aux sp co 3\nv 1 -73 40\nv 2 -74 41\nv 3 0 0\n", "net.co")
    graph = open_target(saved(gzip.compress(b"c net\r\np sp 3 2\r\n\r\na 1 2 5\r\na\t1  2 0\r\n"), "net.gr.gz"))
    assert graph.is_directed() and list(graph.edges(data="length")) == [("1", "2", 5), ("1", "2", 0)]
    assert dict(graph.nodes(data="x")) == {"1": -73, "2": -74, "3": 0}


def test_a_fault_in_the_coordinates_names_their_file(saved):
    saved("v 1 0 0\nv 9 0 0\n", "net.co")
    with pytest.raises(InputError, match=r"net\.co: line 2"):
        open_target(saved("p sp 2 1\na 1 2 5\n", "net.gr"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("c nothing", "is missing"),
        ("p min 2 1\na 1 2 5", "minimum-cost flow"),
        ("a 1 2 5", "line 1: expected 'p sp NODES ARCS'"),
        ("p sp 2 1\na 1 2", "line 2: expected 'a FROM TO LENGTH'"),
        ("p sp 2 1\na 1 3 5", "line 2: its nodes must be numbered from 1 to 2"),
        ("p sp 2 1\na 1 2 -5", "line 2: the length"),
        ("p sp 2 1\na 1 2 nan", "line 2: the length"),
        ("p sp 2 2\na 1 2 5", "cut short"),
        ("p sp 2 1\na 1 2 5\na 2 1 5", "line 3: there are more arcs"),
        ("p sp 0 0", "no nodes"),
    ],
)
def test_faulty_dimacs_is_refused(refusal, text, cause):
    assert cause in refusal(text, "g.gr")
