"""The Pareto colony, against exact fronts, brute force and closed forms."""

import itertools
import json
import math
from pathlib import Path

import mesa
import numpy as np
import pytest

import antcolony
from antcolony import Choice, Problem, Real
from antcolony.solvers.evaluator import Evaluator
from antcolony.solvers.registry import find_method
from antcolony.solvers.seen import Seen
from benchmarks.judge import Judge, losses_of
from benchmarks.random_problems import random_series
from scenarios.registry import build_problem

EXPECTED = json.loads((Path(__file__).parents[2] / "data" / "expected.json").read_text())


def test_it_finds_the_whole_gearbox_front():
    expected = np.array(EXPECTED["gearbox"]["exact_front_cost_unreliability"])
    solutions = antcolony.solve(antcolony.load("gearbox"), evaluations=40_000, seed=0).solutions
    found = [(each["values"]["cost"], each["values"]["unreliability"]) for each in solutions]
    np.testing.assert_allclose(found, expected, rtol=1e-9)


@pytest.mark.parametrize(("seed", "objectives", "tightness"), [(1, 2, None), (2, 2, 0.4), (3, 3, 0.3)])
def test_it_nears_the_exact_front_of_random_problems(seed, objectives, tightness):
    names = ["reliability", "cost", "weight"][:objectives]
    judge = Judge(build_problem(random_series(seed, 7, objectives=names, tightness=tightness)))
    assert judge.share(losses_of(antcolony.solve(judge.problem, evaluations=60_000, seed=seed))) > 0.99


def test_it_reaches_the_best_known_design_with_real_decisions():
    best = antcolony.solve(antcolony.load("rrap-series"), evaluations=30_000, seed=0).solutions[0]
    assert best["values"]["reliability"] == pytest.approx(EXPECTED["rrap-series"]["best_known_reliability"], abs=1e-9)


def test_a_tiny_problem_is_proved_and_the_search_ends_early(copies):
    result = antcolony.solve(copies(), seed=0)
    assert [each["values"]["cost"] for each in result.solutions] == [1, 2, 3]
    assert [each["values"]["reliability"] for each in result.solutions] == pytest.approx([0.9, 0.99, 0.999])
    assert (result.status, result.evaluations) == ("optimal", 3)


def test_an_infeasible_problem_gives_its_nearest_try(copies):
    result = antcolony.solve(copies(cost=5, limits={"cost": 4}), seed=0)
    assert (result.status, result.solutions) == ("infeasible", [])
    assert result.document["nearest"]["broken"] == ["cost"]
    assert result.document["nearest"]["values"]["cost"] == 5


def test_a_range_of_one_value_and_an_objective_that_never_changes():
    decisions = [Real("x", 2, 2), Real("y", 0, 1), Choice("z", [2])]
    problem = Problem.from_function(decisions, lambda d: {"a": 7, "b": (d["y"] - 0.25) ** 2}, minimise=["a", "b"])
    result = antcolony.solve(problem, evaluations=2000, seed=0)
    (best,) = result.solutions
    assert best["design"] == {"x": 2, "y": pytest.approx(0.25, abs=1e-5), "z": 2}
    json.dumps(result.document, allow_nan=False)


def test_a_users_knapsack_gives_the_front_of_brute_force():
    rng = np.random.default_rng(4)
    worth, weight, bulk = rng.integers(1, 30, (3, 14))

    def score(design):
        taken = np.array(list(design.values()))
        return {"worth": worth @ taken, "weight": weight @ taken, "bulk": bulk @ taken}

    decisions = [Choice(f"item {number}", [0, 1]) for number in range(14)]
    problem = Problem.from_function(decisions, score, maximise="worth", minimise="weight", at_most={"bulk": 90})
    every = np.array(list(itertools.product([0, 1], repeat=14)))
    every = every[every @ bulk <= 90]
    front, most = [], -1
    for heavy, less in sorted(zip(every @ weight, -(every @ worth), strict=True)):
        if -less > most:
            front.append((heavy, most := -less))
    # A third of all 16,384 designs would start the sweep, so this is the ants' own work.
    solutions = antcolony.solve(problem, evaluations=5000, seed=0).solutions
    assert [(each["values"]["weight"], each["values"]["worth"]) for each in solutions] == front


def test_real_decisions_settle_on_a_known_front():
    def score(design):
        return {"a": math.hypot(design["x"], design["y"]), "b": math.hypot(design["x"] - 1, design["y"])}

    problem = Problem.from_function([Real("x", -3, 3), Real("y", -3, 3)], score, minimise=["a", "b"])
    values = antcolony.solve(problem, evaluations=6000, seed=0).to_frame()
    # The front is the segment between the two points, along which the distances add up to 1.
    assert (values["a"] + values["b"]).median() < 1.001
    assert np.diff(np.sort([0, 1, *values["a"]])).max() < 0.05


@pytest.mark.parametrize("budget", [1, 7, 333, 1500])
@pytest.mark.parametrize("method", ["colony", "classic", "ants"])
def test_every_design_scored_is_counted_and_the_budget_holds(method, budget):
    calls = []

    def score(design):
        calls.append(design)
        return {"a": (design["x"] - 0.3) ** 2 + design["n"], "b": design["x"] * 40 - design["n"]}

    problem = Problem.from_function([Real("x", 0, 1), Choice("n", range(40))], score, minimise=["a", "b"])
    assert antcolony.solve(problem, method=method, evaluations=budget, seed=0).evaluations == len(calls) <= budget


@pytest.mark.parametrize(
    "problem",
    [
        *(pytest.param(lambda name=name: antcolony.load(name), id=name) for name in ("overspeed", "plem", "afws")),
        *(
            pytest.param(
                lambda seed=seed: build_problem(
                    random_series(
                        seed,
                        3 + seed,
                        objectives=["reliability", "cost", "weight"][: 1 + seed % 3],
                        tightness=0.4 if seed % 2 else None,
                    )
                ),
                id=f"random-{seed}",
            )
            for seed in range(6)
        ),
    ],
)
def test_both_engines_give_one_result(outcome, problem):
    agents, compiled = (antcolony.solve(problem(), evaluations=1500, seed=5, engine=e) for e in ("agents", "compiled"))
    assert outcome(agents) == outcome(compiled)


def test_its_ants_are_mesa_agents_whose_trails_mark_good_options():
    problem = Problem.from_function(
        [Choice(f"d{number}", "abcd") for number in range(20)],
        lambda design: {"wrong": sum(option != "c" for option in design.values()) ** 2, "first": ord(design["d0"])},
        minimise=["wrong", "first"],
    )
    colony = find_method("colony", problem).start(Evaluator(problem, np.random.default_rng(0), 1500), engine="agents")
    states = set()
    while colony.evaluator.remaining:
        colony.step()
        states |= {ant.state for ant in colony.model.agents}
    assert all(isinstance(ant, mesa.Agent) for ant in colony.model.agents)
    assert states == set(antcolony.State)
    assert np.argmax(np.sum(list(colony.trails().values()), axis=(0, 1))) == 2


@pytest.mark.parametrize("parameters", [{"ants": 0}, {"rho": 2}, {"pheromone": 0.5}, {"antz": 3}])
def test_a_faulty_parameter_is_refused_by_name(copies, parameters):
    with pytest.raises(antcolony.InputError, match=next(iter(parameters))):
        antcolony.solve(copies(), parameters=parameters)


def test_the_record_of_designs_tells_all_small_designs_apart_and_is_bounded(monkeypatch):
    designs = np.array(list(itertools.product(range(6), repeat=6)), dtype=float)
    seen = Seen(6)
    assert len(seen.add(designs)) == len(designs)
    assert len(seen.add(designs[::-1])) == 0
    monkeypatch.setattr("antcolony.solvers.seen.MAX_SEEN", 5000)
    seen = Seen(6)
    for batch in np.array_split(designs, 50):
        seen.add(batch)
        assert len(seen.fingerprints) <= 5000


def test_adaptive_penalties_cross_a_limit_at_about_its_shadow_price():
    """Goods worth 1 to 10 each weigh 1. Three each of the best five fit, so more room is worth 5 to 6 a unit."""
    problem = Problem.from_function(
        [Choice(f"x{worth}", [0, 1, 2, 3]) for worth in range(1, 11)],
        lambda design: {
            "worth": sum(int(name[1:]) * count for name, count in design.items()),
            "weight": sum(design.values()),
        },
        maximise=["worth"],
        at_most={"weight": 15},
    )
    colony = find_method("colony", problem).start(Evaluator(problem, np.random.default_rng(0), 10**6))
    prices = []
    while colony.rounds < 400:
        colony.step()
        prices.append(colony.memory.penalised.multipliers[0, 0])
    assert colony.evaluator.archive.values[0].tolist() == [120, 15]
    # A price is in shares: of the best worth, for each share of the limit.
    assert 4.5 < np.median(prices[200:]) * 120 / 15 < 6.5


def test_a_colony_that_only_repeats_itself_starts_again(monkeypatch):
    walks, add = [], Seen.add
    monkeypatch.setattr(Seen, "add", lambda seen, designs: walks.append(len(designs)) or add(seen, designs))
    problem = build_problem(antcolony.load("plem").source | {"exposure": "window", "windows": 40})
    assert antcolony.solve(problem, evaluations=10_000, seed=0).evaluations == 10_000
    assert sum(walks) < 80_000
