import math
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import antcolony
from antcolony import InputError, solve, tour

METHODS = ["colony", "as", "acs", "mmas"]


def length(result, table):
    """The length of the tour that was found, measured here."""
    (solution,) = result.document["solutions"]
    order = solution["design"]
    assert sorted(order) == list(range(len(table)))
    assert solution["values"]["length"] == pytest.approx(table[order, np.roll(order, -1)].sum())
    return solution["values"]["length"]


@pytest.mark.parametrize("method", [*METHODS, "exact"])
@pytest.mark.parametrize(
    ("text", "flags", "shortest", "cities"),
    [
        ("from,to\n0,1\n1,2\n2,3\n3,0\n", [], 4, "0123"),
        ("name,x,y\na,0,0\nb,0,0\nc,3,0\nd,0,4\n", [], 12, "abcd"),
        ("from,to,length\n0,1,1\n1,2,1\n2,0,1\n1,0,10\n2,1,10\n0,2,10\n", ["--directed"], 3, "012"),
        ("name,x,y\na,1,1\n", [], 0, "a"),
        ("name,x,y\na,0,0\nb,2.5,0\n", [], 5, "ab"),
        ("name,x,y\na,1,1\nb,1,1\nc,1,1\nd,1,1\ne,1,1\n", [], 0, "abcde"),
    ],
    ids=["ring", "twins", "one way", "one city", "two cities", "one place"],
)
def test_small_cases_from_the_command_line(cli_json, method, text, flags, shortest, cities):
    Path("case.csv").write_text(text)
    (solution,) = cli_json("solve", "case.csv", "--method", method, "--seed", 1, *flags)["solutions"]
    assert solution["values"]["length"] == shortest and sorted(solution["design"]) == list(cities)


def test_a_graph_without_a_tour_ends_with_status_1(cli, cli_json):
    Path("star.csv").write_text("from,to\n0,1\n0,2\n0,3\n")
    assert "no tour" in cli("solve", "star.csv", status=1).output
    nx.write_gml(nx.petersen_graph(), "petersen.gml")
    for method in ("colony", "mmas", "exact"):
        assert "no tour" in cli("solve", "petersen.gml", "--method", method, status=1).output
    assert cli_json("solve", "petersen.gml", status=1)["status"] == "infeasible"


@pytest.mark.parametrize(("name", "write"), [("g.graphml", nx.write_graphml), ("g.gml", nx.write_gml)])
def test_a_directed_graph_file_is_toured_along_its_arcs(cli_json, name, write):
    graph = nx.DiGraph()
    nx.add_cycle(graph, "acebd", length=2.0)
    graph.add_edges_from(["ca", "ec"], length=1.0)
    write(graph, name)
    (solution,) = cli_json("solve", name)["solutions"]
    assert solution["design"] == list("acebd") and solution["values"]["length"] == 10


@pytest.mark.parametrize("size", [4, 5, 8])
def test_colony_and_exact_agree_with_brute_force(distances, brute_force, size):
    for seed in range(4):
        table = distances(size, seed)
        problem, shortest = tour(distances=table), brute_force(table)
        found = solve(problem, seed=seed)
        assert length(found, table) == pytest.approx(shortest)
        assert found.document["lower_bound"] <= shortest + 1e-9
        assert length(solve(problem, method="exact"), table) == pytest.approx(shortest)


def test_colony_agrees_with_the_dynamic_programme(distances):
    for seed in range(3):
        table = distances(15, seed)
        problem = tour(distances=table)
        assert length(solve(problem, seed=seed), table) == pytest.approx(length(solve(problem, method="exact"), table))


def test_colony_finds_known_optima_of_larger_problems():
    grid = [(x, y) for x in range(9) for y in range(9)]
    assert solve(tour(grid), seed=1).document["solutions"][0]["values"]["length"] == pytest.approx(80 + math.sqrt(2))
    squares = [(x, y) for x in range(8) for y in range(8)]
    knight = nx.Graph((a, b) for a in squares for b in squares if abs((a[0] - b[0]) * (a[1] - b[1])) == 2)
    found = solve(tour(knight), seed=1).document
    assert found["status"] == "optimal" and nx.is_path(
        knight, [tuple(at) for at in found["solutions"][0]["design"] * 2]
    )


@pytest.mark.parametrize("method", ["as", "acs", "mmas"])
def test_trails_alone_lead_to_short_tours(method):
    """With β = 0 the ants do not see distances, so whatever beats sampling at random comes from pheromone."""
    problem = tour(np.random.default_rng(0).random((20, 2)))
    sampled = problem.evaluate(problem.sample(8000, np.random.default_rng(0))).min()
    for seed in range(3):
        found = solve(problem, method=method, parameters={"beta": 0}, evaluations=8000, seed=seed)
        assert length(found, problem.distances) < sampled


@pytest.mark.parametrize("method", METHODS)
def test_both_engines_give_one_result(outcome, distances, method):
    problem, budget = tour(distances=distances(24)), 30_000 if method == "colony" else 250
    agents, compiled = (
        outcome(solve(problem, method=method, engine=engine, evaluations=budget, seed=3, parameters={"neighbours": 5}))
        for engine in ("agents", "compiled")
    )
    assert agents == compiled


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("budget", [1, 2, 49, 1001])
def test_the_budget_is_spent_and_never_passed(method, budget):
    found = solve(antcolony.load("towns"), method=method, evaluations=budget, seed=1).document
    assert found["evaluations"] == budget and len(found["solutions"]) == 1


@pytest.mark.parametrize("method", METHODS)
def test_the_unit_of_length_changes_nothing(method):
    points = np.random.default_rng(0).random((30, 2))
    tours = [
        solve(tour(points * scale), method=method, evaluations=3000, seed=1).document["solutions"][0]["design"]
        for scale in (1, 2.0**-40, 2.0**40)
    ]
    assert tours[0] == tours[1] == tours[2]


@pytest.mark.parametrize("stop", [50, 20_000, 90_000])
def test_a_resumed_search_ends_as_an_unbroken_one(outcome, distances, tmp_path, stop):
    problem = tour(distances=distances(60))
    solve(problem, evaluations=stop, seed=5, checkpoint=tmp_path / "state")
    resumed = solve(problem, evaluations=150_000, resume=tmp_path / "state")
    assert outcome(resumed) == outcome(solve(problem, evaluations=150_000, seed=5))


def test_a_checkpoint_refuses_other_cities(tmp_path):
    points = np.random.default_rng(0).random((30, 2))
    solve(tour(points), evaluations=5000, checkpoint=tmp_path / "state")
    with pytest.raises(InputError, match="different problem"):
        solve(tour(points[::-1]), resume=tmp_path / "state")


def test_faulty_settings_are_refused():
    with pytest.raises(InputError, match="only tours"):
        solve(antcolony.load("gearbox"), method="acs")
    for parameters, cause in (({"rho": 0}, "rho must be"), ({"ants": 2.5}, "whole number"), ({"q0": 1}, "unknown")):
        with pytest.raises(InputError, match=cause):
            solve(antcolony.load("towns"), method="as", parameters=parameters)
