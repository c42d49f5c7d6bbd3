import json
import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import antcolony
from antcolony import InputError, NoRouteError, tour

TRIANGLE = [(0, 0), (3, 0), (0, 4)]
SIDES = [[0, 3, 4], [3, 0, 5], [4, 5, 0]]


@pytest.mark.parametrize(
    "given",
    [
        {"cities": dict(zip("abc", TRIANGLE, strict=True))},
        {"cities": np.array(TRIANGLE), "labels": "abc"},
        {"cities": pd.DataFrame(TRIANGLE, index=list("abc"))},
        {"distances": SIDES, "labels": ["a", "b", "c"]},
        {"distances": pd.DataFrame(SIDES, index=list("abc"))},
        {"cities": nx.MultiGraph([(*ends, {"weight": w}) for ends, w in (("ab", 9), ("ab", 3), ("ac", 4), ("bc", 5))])},
    ],
)
def test_each_form_in_python_gives_the_same_problem(given):
    problem = tour(**given)
    assert problem.labels == ("a", "b", "c") and problem.distances.tolist() == SIDES


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({}, "needs cities"),
        ({"cities": []}, "at least one city"),
        ({"cities": [1, 2, 3]}, "must be a point"),
        ({"cities": [(0, 0), (math.nan, 1)]}, "finite"),
        ({"cities": [(0, 0), (1, 1, 1)]}, "z is missing"),
        ({"cities": TRIANGLE, "labels": "aab"}, "2 are named 'a'"),
        ({"cities": TRIANGLE, "labels": "ab"}, "2 labels for 3 cities"),
        ({"cities": TRIANGLE, "metric": "manhatan"}, "did you mean 'manhattan'"),
        ({"distances": [[0, 1], [1]]}, "row 2 has 1 numbers"),
        ({"distances": [[0, -1], [1, 0]]}, "the distance from 0 to 1"),
        ({"distances": [[0, math.nan], [1, 0]]}, "the distance from 0 to 1"),
        ({"cities": nx.Graph([(0, 1, {"length": 1}), (1, 2), (2, 0)])}, "has no 'length'"),
    ],
)
def test_faulty_input_is_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        tour(**given)


@pytest.mark.parametrize(
    ("graph", "reason"),
    [
        (nx.star_graph(3), "dead end"),
        (nx.DiGraph([(0, 1), (1, 2), (0, 2)]), "no edge leaves 2"),
        (nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3)), "no path leads from 0 to 3"),
        (nx.barbell_graph(4, 0), "3 is the only link"),
        (nx.complete_bipartite_graph(3, 4), "one of 3 nodes to one of the other 4"),
        (nx.complete_bipartite_graph(2, 3), "3 neighbours of 0"),
    ],
)
def test_a_graph_that_plainly_has_no_tour_says_why(graph, reason):
    with pytest.raises(NoRouteError, match=f"no tour: .*{reason}"):
        tour(graph)


def test_a_tour_may_start_anywhere_and_name_its_start_again():
    problem = tour(TRIANGLE)
    for design in ([0, 1, 2], [2, 1, 0, 2], ["1", "2", "0"]):
        assert antcolony.evaluate(problem, design) == {"values": {"length": 12}, "feasible": True}


@pytest.mark.parametrize(
    ("design", "cause"),
    [([0, 1], "leaves out 2"), ([0, 1, 1, 2], "1 more than once"), ([0, 1, 7], "unknown city"), ({}, "a list")],
)
def test_what_is_not_a_tour_is_refused(design, cause):
    with pytest.raises(InputError, match=cause):
        antcolony.evaluate(tour(TRIANGLE), design)


def test_a_tour_over_missing_edges_is_not_feasible():
    assessed = antcolony.evaluate(tour(nx.cycle_graph(4)), [0, 2, 1, 3])
    assert not assessed["feasible"] and assessed["values"]["missing_edges"] == 2


def test_a_saved_result_holds_its_problem_with_any_labels(tmp_path):
    problem = tour(nx.grid_2d_graph(2, 3))
    antcolony.solve(problem, seed=1).save(tmp_path / "tour.json")
    again = antcolony.load(tmp_path / "tour.json")
    design = json.loads((tmp_path / "tour.json").read_text())["solutions"][0]["design"]
    assert again.labels == problem.labels and antcolony.evaluate(again, design)["values"]["length"] == 6


def test_the_columns_of_a_frame_of_distances_go_by_their_names():
    frame = pd.DataFrame(SIDES, index=list("abc"), columns=list("abc"))
    assert tour(distances=frame[list("cab")]).distances.tolist() == SIDES
    points = dict(zip("cab", [TRIANGLE[2], *TRIANGLE[:2]], strict=True))
    assert tour(points, distances=frame).distances.tolist() == [[0, 4, 5], [4, 0, 3], [5, 3, 0]]
