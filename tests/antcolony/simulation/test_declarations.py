"""A model's settings, measures and rules: what is refused, and what a change of them does."""

import networkx as nx
import numpy as np
import pytest

import antcolony
from antcolony import Colony, CompiledColony, InputError, Rules, Setting, measure


class Ring(Colony):
    def __init__(self, **settings):
        super().__init__(nx.cycle_graph(7), 0, 2, **settings)


@pytest.mark.parametrize(
    ("name", "reading", "column"),
    [("best", {"length": 99}, "best_length"), ("optimal_trips", 99, "optimal_trips")],
)
def test_a_measure_cannot_overwrite_a_column_of_ours(name, reading, column):
    model = type("Clashing", (Ring,), {name: measure(lambda _: reading)})
    with pytest.raises(InputError, match=f"the measure {name} would overwrite the column {column!r}"):
        antcolony.run(model, ticks=1)


def test_the_name_that_newer_mesa_keeps_for_its_scenario_is_refused_on_every_mesa():
    with pytest.raises(InputError, match="uses the name 'scenario'"):
        type("Staged", (Ring,), {"scenario": Setting(1, 0, 5)})


def test_a_sweep_keeps_its_own_column():
    class Searching(Ring):
        sweep = Setting(1, 0, 5)

    with pytest.raises(InputError, match="Searching: a sweep uses the name 'sweep'"):
        antcolony.sweep(Searching, {"sweep": [1, 2]}, seeds=1, ticks=1, workers=0)


@pytest.mark.parametrize(("default", "options"), [(1, [1, 2]), ("far", ["near"])])
def test_the_default_of_a_menu_is_one_of_its_texts(default, options):
    with pytest.raises(InputError, match=f"its options, which are texts, not {default!r}"):
        Setting(default, options=options)


def test_rules_that_are_taken_up_later_bring_their_pheromones():
    class Alarmed(Rules):
        def enter(self, nest):
            nest.add_pheromone("alarm")

        def leave(self, nest):
            nest.remove_pheromone("alarm")

    colony = Ring()
    colony.set("rules", Alarmed)
    assert list(colony.world.pheromones) == ["trail", "alarm"]
    colony.set("rules", "elitist")
    assert list(colony.world.pheromones) == ["trail"]


class Marking(Rules):
    def enter(self, nest):
        nest.add_pheromone("mark")
        nest.add_pheromone("explored")


@pytest.mark.parametrize(
    ("engine", "before", "after", "taken"),
    [
        (Colony, "classic", "gradient", "explored"),
        (CompiledColony, "classic", "gradient", "explored"),
        (Colony, "classic", Marking, "explored"),
        (Colony, "gradient", Marking, "mark"),
        (Colony, "classic", "gradient", "red explored"),
    ],
)
def test_rules_whose_pheromone_has_no_free_name_are_refused_and_nothing_is_lost(engine, before, after, taken):
    refused, untouched = colonies = [engine(nx.cycle_graph(7), 0, 2, ants=5, rules=before, rng=1) for _ in range(2)]
    for colony in colonies:
        colony.world.add_pheromone(taken)
        if taken.startswith("red"):
            colony.add_colony("red", 4)
        colony.advance(10)
    with pytest.raises(InputError, match=f"named {taken!r} already"):
        refused.set("rules", after)
    for colony in colonies:
        colony.set("ants", 6)
        colony.advance(10)
    assert refused.result().document | {"seconds": 0} == untouched.result().document | {"seconds": 0}


def test_a_colony_whose_pheromone_has_no_free_name_is_not_added():
    model = Ring()
    model.world.add_pheromone("red explored")
    with pytest.raises(InputError, match="named 'red explored' already"):
        model.add_colony("red", 4, rules="gradient")
    assert (len(model.world.nests), list(model.world.pheromones)) == (1, ["trail", "red explored"])


def test_a_list_of_rules_is_refused():
    with pytest.raises(InputError, match="unknown rules"):
        Ring(rules=["classic"])


def test_a_seed_from_numpy_is_kept():
    colony = Ring()
    colony.reset_rng(np.int64(4))
    assert b'"seed": 4,' in colony.result().render(".json")
