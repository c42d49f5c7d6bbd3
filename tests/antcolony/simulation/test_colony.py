"""What whole colonies do, on the graphs that trip up other tools."""

import copy
import random
import statistics

import mesa
import networkx as nx
import numpy as np
import pytest

import antcolony
from antcolony import Colony, CompiledColony, Edit, InputError


def graph_of(text, kind=nx.MultiDiGraph, scale=1):
    graph = kind()
    for edge in text.split(","):
        ends, length = edge.split()
        graph.add_edge(*ends.split(">"), length=float(length) * scale)
    return graph


def walked(graph, ticks=500, engine=CompiledColony, rng=1, **settings):
    colony = engine(graph, "s", "t", rng=rng, **settings)
    colony.advance(ticks)
    return colony


@pytest.mark.parametrize("engine", [Colony, CompiledColony])
@pytest.mark.parametrize(
    ("edges", "length"),
    [
        ("s>x 1, s>a 5, a>t 5", 10),
        ("s>a 0, a>t 1, s>t 2", 1),
        ("s>a 0, a>t 0", 0),
        ("s>a 0, a>b 0, b>a 0, b>b 0, a>t 1", 1),
    ],
)
def test_dead_ends_and_zero_lengths_do_no_harm(engine, edges, length):
    result = walked(graph_of(edges), 60, engine, ants=10).result()
    assert (result.best_path, result.best_length, result.shortest_length) == (["s", "a", "t"], length, length)


def test_no_ant_is_lost_in_a_cycle_with_no_way_out():
    colony = walked(graph_of("s>x 1, x>y 1, y>x 1, s>t 1"), 200, Colony)
    # An ant that circled would by now have walked for all the ticks.
    assert max(ant.walked for ant in colony.agents) <= 2


@pytest.mark.parametrize("kind", [nx.MultiDiGraph, nx.MultiGraph])
@pytest.mark.parametrize(("edges", "length"), [("s>t 10, s>a 1, a>b 1, b>c 1, c>d 1, d>t 1", 5), ("s>t 2, s>t 1", 1)])
def test_the_colony_settles_on_the_shortest_way_not_the_fewest_edges(kind, edges, length):
    for seed in range(10):
        result = walked(graph_of(edges, kind), 1000, rng=seed).result()
        assert result.best_length == length
        assert result.recent_optimal_share > 0.95
        assert len(result.document["world"]["edges"]) == edges.count(">")


def test_labels_come_back_unchanged():
    labels = ["A, x", "007", "São João", "NA", (1, 2), 7]
    colony = Colony(nx.path_graph(labels), "A, x", 7, ants=1, rng=1)
    colony.advance(5)
    assert colony.record.best_path == labels
    assert colony.result().best_path == labels


def test_strong_evaporation_keeps_pheromone_positive_and_units_do_not_matter():
    edges = "s>a 0.1, a>t 0.2, s>b 0.3, b>t 0.3, a>b 0.7"
    small, large = (walked(graph_of(edges, nx.Graph, scale), 2000, rho=0.5) for scale in (1, 1e7))
    assert (small.world.pheromone > 0).all()
    assert np.isfinite(small.world.pheromone).all()
    assert np.array_equal(small.world.pheromone, large.world.pheromone)
    assert small.record.best_path == large.record.best_path == ["s", "a", "t"]


@pytest.mark.parametrize(("rules", "ticks", "least"), [("classic", 3000, 0.80), ("elitist", 1000, 0.90)])
def test_extended_double_bridge_converges(rules, ticks, least):
    scenario = antcolony.load("extended-double-bridge")
    results = [antcolony.run(scenario, rules=rules, ticks=ticks, seed=seed, engine="compiled") for seed in range(20)]
    assert statistics.median(result.optimal_share for result in results) >= least
    assert {result.best_length for result in results} == {5}


def test_recent_share_counts_exactly_the_last_tenth_however_thin_the_history():
    scenario = antcolony.load("equal-bridge")
    scenario.graph.edges["NEST", "U1"]["length"] = 1.01
    before, whole = (
        antcolony.run(scenario, ticks=ticks, rho=0.9, seed=1, engine="compiled") for ticks in (18_009, 20_010)
    )
    optimal = whole.history[-1]["optimal_trips"] - before.history[-1]["optimal_trips"]
    assert whole.recent_optimal_share == optimal / (whole.trips - before.trips)
    assert 0.1 < whole.recent_optimal_share < 0.9


def test_finite_food_gives_one_trip_for_each_portion():
    colony = Colony(nx.path_graph(5), 2, {0: 7, 4: 3}, ants=4, rng=1)
    colony.advance(200)
    assert colony.record.trips == 10
    assert colony.result().history[-1]["food"] == {"0": 0, "4": 0}


@pytest.mark.parametrize("engine", [Colony, CompiledColony])
def test_the_colony_finds_the_other_way_after_a_cut(engine):
    graph = graph_of("s>a 1, a>t 1, s>b 1, b>c 1, c>t 1", nx.Graph)
    result = walked(graph, 400, engine, ants=20, edits=[Edit(100, "remove_edge", ("a", "t"))]).result()
    assert (result.best_path, result.shortest_length, result.recent_optimal_share) == (["s", "b", "c", "t"], 3, 1)
    assert graph.has_edge("a", "t")


def test_ants_wait_while_the_nest_is_cut_off():
    colony = walked(graph_of("s>a 1, a>t 1", nx.Graph), 10, Colony)
    colony.world.remove_edge("s", "a")
    colony.advance(10)
    trips = colony.record.trips
    colony.advance(10)
    assert (colony.record.trips, colony.result().best_path, colony.result().shortest_length) == (trips, None, None)
    colony.world.add_edge("s", "t")
    colony.advance(10)
    assert colony.record.best_path == ["s", "t"]


def test_it_is_a_mesa_model_that_collects_a_row_a_tick():
    colony = Colony(nx.grid_2d_graph(6, 6), nest=(0, 0), food=(5, 5), ants=30, rng=1)
    for _ in range(50):
        colony.step()
    frame = colony.datacollector.get_model_vars_dataframe()
    assert isinstance(colony, mesa.Model)
    assert len({ant.unique_id for ant in colony.agents if isinstance(ant, mesa.Agent)}) == 30
    assert frame["tick"].tolist() == list(range(51))
    assert (frame[["explorers", "experienced", "returning"]].sum(axis=1) == 30).all()


def test_a_seed_and_its_generator_give_one_run_and_leave_global_randomness_alone():
    before = random.getstate(), np.random.get_state()[1].tolist()  # noqa: NPY002
    graph = graph_of("s>a 1, a>t 1, s>t 3", nx.Graph)
    seeded, given = (walked(graph, 50, Colony, rng) for rng in (5, np.random.default_rng(5)))
    assert np.array_equal(seeded.world.pheromone, given.world.pheromone)
    assert before == (random.getstate(), np.random.get_state()[1].tolist())  # noqa: NPY002


def test_a_copied_world_has_its_own_pheromone():
    world = walked(graph_of("s>t 1"), 0).world
    twin = copy.deepcopy(world)
    twin.exits(twin.nest)[0].lay(2)
    assert (world.pheromone[0], twin.pheromone[0]) == (1, 3)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"ants": 0}, "ants must be a whole number from 1 to 1,000,000"),
        ({"ants": 1_000_001}, "ants must be a whole number from 1 to 1,000,000"),
        ({"rho": 1.5}, "rho must be a finite number from 0 to 1"),
        ({"beta": float("nan")}, "beta must be a finite number"),
        ({"rules": "elitst"}, "did you mean 'elitist'"),
        ({"rng": -1}, "seed must be a whole number"),
        ({"edits": [Edit(1, "cut", ())]}, "unknown edit 'cut'"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        Colony(graph_of("s>t 1"), "s", "t", **settings)
