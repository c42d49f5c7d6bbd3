"""What the viewer is told about a colony, checked against the colony itself."""

import base64
import gzip
import json
import re
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import antcolony
from antcolony.viewer import replay
from antcolony.viewer.charts import MAX_POINTS
from antcolony.viewer.fast_forward import kernel_ready
from antcolony.viewer.inspector import inspect
from antcolony.viewer.library import Library
from visualize.server.protocol import Upload


def upload(name, text, **scene):
    return Library().open({"scenario": "upload", "seed": "1", **scene}, Upload(name, text.encode()))


def step(simulation, count):
    for _ in range(count):
        simulation.step(shown=True)


def test_an_ants_chances_are_those_of_the_rules_and_of_what_ants_then_do():
    colony = antcolony.Colony(nx.cycle_graph(6), nest=0, food=3, ants=2000, rules="deneubourg", rng=1)
    colony.world.pheromone[0] = 10
    ants = list(colony.agents)
    chances = [choice["chance"] for choice in inspect(ants[0])["choices"]]
    assert chances == pytest.approx([900 / 1300, 400 / 1300])
    taken = Counter(ant.choose(ant.candidates()).index for ant in ants)
    assert taken[0] / 2000 == pytest.approx(chances[0], abs=0.03)


def test_looking_at_ants_does_not_change_the_run_even_if_they_draw_numbers():
    class Moody(antcolony.Ant):
        def weigh(self, edges):
            return [self.random.random() + self.model.rng.random() for _ in edges]

    graph = nx.grid_2d_graph(4, 4)
    nx.set_edge_attributes(graph, {edge: 1 + at % 3 for at, edge in enumerate(graph.edges)}, "length")
    watched, alone = (antcolony.Colony(graph, (0, 0), (3, 3), ants=10, ant=Moody, rng=1) for _ in range(2))
    for _ in range(60):
        for ant in watched.agents:
            assert sum(choice["chance"] for choice in inspect(ant)["choices"]) in (0, pytest.approx(1))
        watched.step()
        alone.step()
    assert watched.record.trips == alone.record.trips > 0
    assert np.array_equal(watched.world.pheromone, alone.world.pheromone)


def test_each_ant_is_placed_where_it_is_on_edges_of_any_length():
    simulation = upload("line.csv", "source,target,length\nnest,a,1\na,b,4.5\nb,food,0.5\n", ants="1")
    distances = [0, 1, 5.5, 6]
    for tick in range(1, 14):
        step(simulation, 1)
        (place,), ends = simulation.frame(charts=False)["places"], simulation.colony.world.ends
        (arc,), (along,) = place["arcs"], place["along"]
        drawn = 0 if arc < 0 else np.interp(along, [0, 100], [distances[ends[arc]], distances[ends[arc ^ 1]]])
        assert drawn == pytest.approx(6 - abs(6 - 2 * tick % 12), abs=0.03)


def test_frames_stay_small_on_a_long_run(watch):
    simulation = watch("double-bridge", ants="2")
    step(simulation, 5000)
    frame = simulation.frame(charts=True)
    assert [place["tick"] for place in frame["places"]] == [4997, 4998, 4999, 5000]
    assert all(len(line["x"]) <= MAX_POINTS + 1 for chart in frame["charts"] for line in chart["series"])


def test_fast_forward_leaves_the_chart_of_a_fork_its_shape(watch):
    watched = watch("equal-bridge")
    assert kernel_ready(watched.colony).wait(300)
    while watched.colony.tick < 1000:
        watched.step(False, watched.steps_at_once(fast=True))
    assert watched.frame(charts=True)["charts"][0]["series"][0]["x"] == list(range(0, 1001, 50))


def test_only_a_fork_of_equal_ways_gets_a_chart_of_its_pheromone(watch):
    simulation = watch("equal-bridge", ants="5")
    step(simulation, 501)
    upper, lower = simulation.frame(charts=True)["charts"][0]["series"]
    trails = [edge.pheromone for edge in simulation.colony.world.exits(0)]
    assert (upper["name"], upper["x"][-1], upper["y"][0]) == ("to U1", 501, 0.5)
    assert [upper["y"][-1], lower["y"][-1]] == pytest.approx(np.divide(trails, sum(trails)), abs=1e-4)
    assert len(upper["x"]) <= MAX_POINTS + 1
    assert [chart["id"] for chart in watch("double-bridge").frame(charts=True)["charts"]] == [
        "shortest",
        "recent_stretch",
        "states",
    ]


def test_a_graph_without_nest_or_food_gets_both_and_can_be_toured():
    text = "source,target,length\na,b,1\nb,c,1\nc,d,1\nd,a,2\n"
    assert upload("ring.csv", text).about()["scene"].items() >= {"nest": "a", "food": "c"}.items()
    tour = upload("ring.csv", text, task="tour", method="as")
    step(tour, 2)
    assert tour.frame(charts=True)["figures"]["best length"] == 5
    assert not tour.about()["tools"]


def test_a_downloaded_run_repeats_with_its_edits_when_it_is_opened(watch):
    first = watch("foraging", ants="20")
    step(first, 10)
    first.edit("wall", [30, 31])
    first.set("rho", 0.3)
    step(first, 20)
    again = Library().open({"scenario": "upload"}, Upload("run.json", first.export(".json")))
    step(again, 30)
    assert np.array_equal(again.colony.world.pheromone, first.colony.world.pheromone)
    assert not again.colony.world.is_open.all()


def test_a_walk_across_the_layers_passes_the_options_of_its_design(watch):
    search = watch("gearbox")
    step(search, 3)
    frame = search.frame(charts=True)
    options = [(layer["group"], label) for layer in frame["map"]["layers"] for label in layer["labels"]]
    designs = {each["values"]["cost"]: each["design"] for each in json.loads(search.export(".json"))["solutions"]}
    for values in frame["front"]["points"]:
        described = search.design(values)
        passed = Counter(options[node - 1] for node in described["walk"][1:-1])
        wanted = {
            (stage, part): count for stage, parts in designs[values["cost"]].items() for part, count in parts.items()
        }
        assert {option: count for option, count in passed.items() if option[1] != "none"} == wanted


def replay_data(document):
    packed = re.search(r'id="page-data">([^<]*)', replay.replay_html(document))[1]
    return json.loads(gzip.decompress(base64.b64decode(packed)))


def test_a_replay_says_when_it_is_cut_short_or_cannot_repeat_the_run(monkeypatch):
    document = antcolony.run(antcolony.load("double-bridge"), ticks=80, ants=10, seed=1).document
    monkeypatch.setattr(replay, "MAX_TICKS", 30)
    data = replay_data(document)
    assert [frame["tick"] for frame in data["frames"]] == [*range(31), 80]
    assert data["frames"][-1]["figures"]["trips"] == document["trips"]
    assert "first 30 of 80" in data["note"]
    for changes in ({"seed": 2}, {"parameters": document["parameters"] | {"ant": "Missing"}}):
        data = replay_data(document | changes)
        assert (len(data["frames"]), "cannot be repeated" in data["note"]) == (1, True)
