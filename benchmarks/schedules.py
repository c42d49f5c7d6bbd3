"""Test schedules and inspection plans: what the colony finds, and how time and memory grow with size."""

import argparse
import json
import statistics
import time
import tracemalloc
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np

import antcolony
from antcolony.api.load import load_problem
from benchmarks.pages import printed_into
from environments.arrays import Floats
from environments.optimisation.indicators import FrontBox
from environments.optimisation.problem import Problem
from scenarios.registry import build_problem

EXPECTED = Path(__file__).parents[1] / "tests" / "data" / "expected.json"
Solutions = list[dict[str, Any]]


def plant(components: int, schedule: str) -> Problem:
    """Stages in series, each of three redundant components. No two components share a possible test date."""
    rng = np.random.default_rng(0)
    parts = [
        {
            "name": f"C{number}",
            "weibull": {"shape": float(rng.choice([1, 1.5, 2])), "scale": float(rng.uniform(1000, 3000))},
            "on_demand": 0.001,
            "test_time": "1 h",
            "repair_time": f"{rng.integers(8, 97)} h",
            "cost": int(rng.integers(1, 9)),
            "first": float(rng.uniform(1, 10)),
        }
        | ({"period": [20, 240]} if schedule == "periodic" else {})
        for number in range(components)
    ]
    structure = " & ".join(f"(C{first} | C{first + 1} | C{first + 2})" for first in range(0, components, 3))
    top = {"kind": "periodic-tests", "time_unit": "day", "mission": 480, "schedule": schedule, "step": 10}
    return build_problem(top | {"structure": structure, "components": parts})


def manifold(**changes: Any) -> Problem:
    return build_problem(load_problem("plem").source | changes)


def small_schedule(seed: int, schedule: str) -> Problem:
    """Three random components, with a few hundred thousand plans."""
    rng = np.random.default_rng(seed)
    parts = [
        {
            "name": name,
            "weibull": {"shape": float(rng.choice([1, 1.5, 2.5])), "scale": float(rng.uniform(200, 900))},
            "on_demand": 0.002,
            "test_time": float(rng.choice([0, 0.05, 0.3])),
            "repair_time": float(rng.uniform(0, 4)),
            "cost": int(rng.integers(1, 6)),
        }
        | ({"first": [10, 60], "period": [10, 120]} if schedule == "periodic" else {"first": 17, "step": 17})
        for name in "ABC"
    ]
    structure = str(rng.choice(["A | B | C", "(A | B) & C", "A & B | C", "atleast(2, A, B, C)"]))
    top = {"kind": "periodic-tests", "mission": 115, "schedule": schedule, "step": 10}
    return build_problem(top | {"structure": structure, "components": parts})


def small_inspection(seed: int) -> Problem:
    """Nine windows and three random methods."""
    rng = np.random.default_rng(seed)
    methods = [{"name": name, "cost": int(rng.integers(1, 9))} for name in "ABC"]
    modes = [
        {"name": name, "failure_rate": rng.uniform(0.01, 0.2), "detection": {each: rng.random() for each in "ABC"}}
        for name in "XYZ"
    ]
    top = {"kind": "inspection", "windows": 9, "window": 1, "mobilisation": int(rng.integers(3))}
    return build_problem(top | {"methods": methods, "modes": modes})


def losses_of(problem: Problem, solutions: Solutions) -> Floats:
    return problem.goals.losses(np.array([list(solution["values"].values()) for solution in solutions]))


def least(solutions: Solutions, name: str, **ceilings: float) -> float:
    values = [solution["values"] for solution in solutions]
    return min((each[name] for each in values if all(each[key] <= ceilings[key] for key in ceilings)), default=np.inf)


def quality(methods: Iterable[str], seeds: int, evaluations: int, rows: str) -> None:
    expected = json.loads(EXPECTED.read_text(encoding="utf-8"))
    table, quarterly = (expected[name]["plans"][0]["values"] for name in ("afws", "plem"))
    afws, plem, independent = load_problem("afws"), manifold(), manifold(exposure="window")
    exact = losses_of(independent, antcolony.solve(independent, method="exact").document["solutions"])
    box = FrontBox(exact, independent.goals.loss_is_log)
    measures: dict[str, tuple[Problem, Callable[[Solutions], float]]] = {
        "`afws`: times lower mean unavailability than table 7.7's plan, at no more cost": (
            afws,
            lambda found: table["mean_unavailability"] / least(found, "mean_unavailability", cost=table["cost"]),
        ),
        "`eleven-components`: cost": (load_problem("eleven-components"), lambda found: least(found, "cost")),
        "`plem`: risk as a share of the quarterly plan's, at no more cost": (
            plem,
            lambda found: least(found, "risk", cost=quarterly["cost"]) / quarterly["risk"],
        ),
        '`plem` with `exposure = "window"`: share of the exact hypervolume': (
            independent,
            lambda found: box.share(losses_of(independent, found)),
        ),
    }
    print("| Problem and measure | Median | Range | Longest run, s |\n|---|---|---|---|")
    for title, (problem, measure) in measures.items():
        for method in methods if title.lstrip("`").startswith(rows) else ():
            figures, longest = [], 0.0
            antcolony.solve(problem, method=method, evaluations=500, seed=0)
            for seed in range(1, seeds + 1):
                started = time.process_time()
                found = antcolony.solve(problem, method=method, evaluations=evaluations, seed=seed).document[
                    "solutions"
                ]
                longest = max(longest, time.process_time() - started)
                for solution in found[::20]:
                    np.testing.assert_allclose(problem.assess(solution["design"]), [*solution["values"].values()], 1e-9)
                figures.append(measure(found))
            spread = f"{min(figures):.4g} to {max(figures):.4g}"
            cells = f"{statistics.median(figures):.4g} | {spread} | {longest:.1f}"
            print(f"| {title}{_unless_default(method)} | {cells} |", flush=True)


def _unless_default(method: str) -> str:
    return "" if method == "colony" else f", by `{method}`"


def brute_force(methods: Iterable[str], seeds: int, evaluations: int, rows: str) -> None:
    families: dict[str, Callable[[int], Problem]] = {
        "Calendars of three components": lambda seed: small_schedule(seed, "calendar"),
        "Staggered periods of three components": lambda seed: small_schedule(seed, "periodic"),
        "Inspections in nine windows": small_inspection,
    }
    print("| Problems | Plans in each | Whole fronts found | Points found |\n|---|---|---|---|")
    for name, make in families.items():
        problems = [make(seed) for seed in range(1, seeds + 1) if name.startswith(rows)]
        fronts = [losses_of(each, antcolony.solve(each, method="exact").solutions) for each in problems]
        for method in methods if problems else ():
            hits = []
            for seed, (problem, front) in enumerate(zip(problems, fronts, strict=True), start=1):
                result = antcolony.solve(problem, method=method, evaluations=evaluations, seed=seed)
                found = losses_of(problem, result.solutions)
                assert (front <= found[:, None] * (1 + 1e-9)).all(axis=2).any(axis=1).all()
                hits.append((found <= front[:, None] * (1 + 1e-9)).all(axis=2).any(axis=1))
            points = np.concatenate(hits)
            cells = f"{sum(map(all, hits))} of {seeds} | {points.sum()} of {len(points)}"
            print(f"| {name}{_unless_default(method)} | {problems[0].count_designs():,.0f} | {cells} |", flush=True)


def growth(evaluations: int, rows: str) -> None:
    families: dict[str, tuple[Callable[[int], Problem], tuple[int, ...]]] = {
        "components, periodic": (lambda size: plant(size, "periodic"), (15, 30, 60, 120)),
        "components, calendar": (lambda size: plant(size, "calendar"), (15, 30, 60, 120)),
        "windows": (lambda size: manifold(windows=size), (60, 150, 300, 600)),
    }
    print("| Size | Scoring, µs a plan | Search, s | Search memory, MB |")
    print("|---|---|---|---|")
    for name, (make, sizes) in families.items():
        for size in sizes if name.startswith(rows) else ():
            problem = make(size)
            designs = problem.sample(500, np.random.default_rng(1))
            antcolony.solve(problem, evaluations=200, seed=1)
            started = time.process_time()
            problem.evaluate(designs)
            scoring = (time.process_time() - started) / len(designs) * 1e6
            started = time.process_time()
            antcolony.solve(problem, evaluations=evaluations, seed=1)
            search = time.process_time() - started
            tracemalloc.start()
            antcolony.solve(problem, evaluations=evaluations, seed=1)
            memory = tracemalloc.get_traced_memory()[1] / 1e6
            tracemalloc.stop()
            print(f"| {size} {name} | {scoring:.0f} | {search:.2f} | {memory:.1f} |", flush=True)


def main() -> None:
    tables: dict[str, Callable[[], None]] = {
        "quality": lambda: quality(given.methods, given.seeds, given.evaluations or 50_000, given.rows),
        "brute-force": lambda: brute_force(given.methods, given.seeds, given.evaluations or 20_000, given.rows),
        "growth": lambda: growth(given.evaluations or 2_000, given.rows),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=tables, default=list(tables))
    parser.add_argument("--methods", nargs="+", default=["colony"])
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--evaluations", type=int, help="50,000 for quality, 20,000 for brute-force, 2,000 for growth")
    parser.add_argument("--rows", default="", help="only the rows whose names start with this")
    given = parser.parse_args()
    for name in given.only:
        tables[name]()
        print(flush=True)


if __name__ == "__main__":
    with printed_into("schedules.md"):
        main()
