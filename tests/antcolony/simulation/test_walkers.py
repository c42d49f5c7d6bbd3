"""Walkers, births and deaths, and several colonies, on graphs so small that each step can be counted."""

import mesa
import networkx as nx
import numpy as np
import pytest

import antcolony
from antcolony import Ant, Colony, GradientAnt, InputError, NoRouteError, State, Walker


def line(**settings):
    return Colony(nx.path_graph(8), 0, 7, **{"ants": 1, "rng": 1} | settings)


def only_ant(colony):
    return next(iter(colony.members))


def test_walkers_are_stepped_and_plain_agents_are_not():
    class Idle(mesa.Agent):
        def step(self):
            raise AssertionError

    colony = line()
    idle, walker = Idle(colony), Walker(colony, 7)
    walker.pace = 2
    colony.advance(3)
    assert (walker.node_label, colony.ants_by_state()) == (1, [1, 0, 0])
    assert sorted(agent.unique_id for agent in colony.agents) == [1, idle.unique_id, walker.unique_id] == [1, 2, 3]


def test_an_ant_waits_for_so_many_steps():
    colony = line()
    colony.advance(1)
    only_ant(colony).wait(3)
    places = [colony.advance(1) or only_ant(colony).node for _ in range(5)]
    assert places == [1, 1, 1, 2, 3]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_an_ant_turns_back_in_the_middle_of_an_edge_and_forgets_the_detour(kind):
    colony = Colony(kind([(0, 1, {"length": 1}), (1, 2, {"length": 7}), (2, 3, {"length": 1})]), 0, 3, ants=1, rng=1)
    ant = only_ant(colony)
    colony.advance(1)
    assert (ant.edge.target, ant.whereabouts()) == (2, (2, 29))
    ant.turn_back()
    assert ant.whereabouts() == (3, 71)
    colony.advance(12)
    assert colony.result().best_path == [0, 1, 2, 3]


@pytest.mark.parametrize("rules", ["classic", "gradient"])
@pytest.mark.parametrize("pace", [1, 0.75])
def test_an_ant_that_gives_up_comes_home_as_it_left_and_delivers_nothing(rules, pace):
    class Counting(GradientAnt if rules == "gradient" else Ant):
        delivered = 0

        def deliver(self):
            self.delivered += 1

    colony = line(ant=Counting)
    ant = only_ant(colony)
    ant.pace = pace
    colony.advance(3)
    ant.go_home()
    assert (ant.state, ant.carries_food) == (State.RETURNING, False)
    colony.advance(3)
    assert (ant.node, ant.state, ant.delivered, colony.trips) == (0, State.EXPLORER, 0, 0)
    colony.advance(20)
    assert (ant.delivered, colony.trips) == (1, 1)


def test_an_ant_that_dies_on_arriving_walks_no_further_and_one_that_is_eaten_takes_no_step():
    class Doomed(Ant):
        pace = 5

        def arrive(self, edge):
            super().arrive(edge)
            for other in [*self.model.walkers]:
                other.remove()

    colony = line(ants=2, ant=Doomed)
    ants = list(colony.members)
    colony.advance(2)
    assert ([ant.node for ant in ants], colony.ants_by_state(), len(colony.agents)) == ([1, 0], [0, 0, 0], 0)
    assert colony.result().history[-1]["explorers"] == 0


def test_who_is_where_agrees_with_looking_at_everyone():
    class Nosy(Walker):
        def step(self):
            super().step()
            place = self.edge.index if self.edge else (self.node,)
            everyone = [
                each for each in self.model.walkers if (each.edge.index if each.edge else (each.node,)) == place
            ]
            assert set(self.others()) == set(everyone) - {self}
            assert set(self.others(Ant)) == {each for each in everyone if isinstance(each, Ant)}
            asked = self.model.agents_on(self.edge) if self.edge else self.model.agents_at(self.node_label)
            assert set(asked) == set(everyone)
            self.model.met += len(everyone) - 1
            deed, other = self.random.randrange(40), self.random.choice(self.model.walkers)
            if deed == 0:
                Nosy(self.model, (1, 1))
            elif deed == 1 and isinstance(other, Ant):
                other.remove()
                Ant(self.model)
            elif deed == 2:
                other.start_from_nest() if isinstance(other, Ant) else other.move_to((2, 0))
            elif deed == 3:
                other.turn_back()

    graph = nx.grid_2d_graph(3, 3)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, [0.5, 1.5] * 6, strict=True)), "length")
    colony = Colony(graph, (0, 0), (2, 2), ants=15, rng=3)
    colony.met = 0
    Nosy(colony, (1, 1))
    colony.advance(120)
    assert colony.met > 100


def test_colonies_share_the_food_and_nothing_else():
    model = Colony(nx.path_graph(7), 0, {2: 50}, ants=10, rho=0, rng=1)
    far = model.add_colony("far", 6, ants=5, rules="deneubourg", rho=0.5)
    model.advance(100)
    # They arrive at ticks 2, 6, 10, 14 in tens, and at ticks 4, 12 in fives.
    assert (model.trips, far.trips, model.world.food_at(2)) == (40, 10, 0)
    assert [colony["best_length"] for colony in model.result().document["model"]["colonies"]] == [2, 4]
    assert model.result().measures == {"trips_home": 40, "trips_far": 10}
    fresh = Colony(nx.path_graph(7), 0, 2, ants=1, beta=100, rho=0, rng=1)
    other = fresh.add_colony("far", 6, ants=5, rules="deneubourg", rho=0.5)
    fresh.advance(1)
    assert fresh.trail.levels.tolist() == [2, 1, 1, 1, 1, 1]
    assert other.trail.levels == pytest.approx([0, 0, 0, 0, 0, 2.5], abs=1e-9)


def test_a_gradient_colony_finds_its_own_way_beside_a_classic_one():
    model = Colony(nx.grid_2d_graph(8, 8), (0, 0), (3, 3), ants=20, rng=1)
    rival = model.add_colony("red", (7, 7), rules="gradient")
    model.advance(400)
    assert (rival.record.best_length, rival.record.recent_stretch, rival.rho, len(rival.members)) == (8, 1, 1e-6, 20)
    owners = {each["name"]: each["colony"] for each in model.result().document["world"]["pheromones"]}
    assert owners == {"trail": 0, "red trail": 1, "red to food": 1, "red to home": 1, "red explored": 1}


def test_an_added_colony_follows_the_settings_that_it_was_not_given():
    model = line()
    follower, fixed = model.add_colony("a", 2), model.add_colony("b", 3, ants=4, beta=7)
    for name, value in (("ants", 9), ("beta", 3), ("rules", "gradient")):
        model.set(name, value)
    model.advance(30)
    assert [(len(each.members), each.beta) for each in (follower, fixed)] == [(9, 3), (4, 7)]
    assert {type(ant) for ant in model.agents} == {GradientAnt}
    assert len({each.colour for each in model.colonies}) == 3


def test_a_colony_added_late_has_a_history_in_step_with_the_first():
    model = line()
    model.advance(5000)
    late = model.add_colony("late", 3)
    model.advance(5000)
    assert np.array_equal(late.record.rows[: late.record.row_count, 0], model.record.rows[: model.record.row_count, 0])
    assert late.record.recent_stretch >= 1


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (("home", 1), InputError, "a label of its own"),
        (("red", 2), InputError, "the colony 'red': the nest and the food are both at 2"),
        (("red", "nowhere"), InputError, "unknown nest node"),
        (("red", 9), NoRouteError, "No route from 9 to 2"),
    ],
)
def test_a_colony_that_cannot_be_added_leaves_no_trace(arguments, error, message):
    model = Colony(nx.Graph([(0, 1), (1, 2), (8, 9)]), 0, 2)
    with pytest.raises(error, match=message):
        model.add_colony(*arguments)
    assert (len(model.colonies), list(model.world.pheromones)) == (1, ["trail"])


def test_a_stored_run_with_further_walkers_is_not_repeated_without_them():
    colony = line()
    Walker(colony)
    colony.advance(3)
    with pytest.raises(InputError, match="give its file again with --model"):
        antcolony.run(colony.result().scenario)
