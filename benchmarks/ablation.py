"""What each mechanism of `ants` and of `colony` contributes: one is switched off at a time."""

import argparse
from collections.abc import Callable, Mapping
from statistics import median

import numpy as np

import antcolony
from antcolony.experiments.statistics import SIGNIFICANCE, holm, mann_whitney
from benchmarks.judge import SEEDS, Judge, losses_of
from benchmarks.pages import printed_into
from benchmarks.random_problems import random_series
from environments.optimisation.indicators import FrontBox
from scenarios.registry import build_problem

EVALUATIONS = 10_000
OFF = {
    "ants": {"rho": 0, "regions": 1, "beta": 0},
    "colony": dict.fromkeys(
        ("recombination", "trails", "crossover", "local_search", "decomposition", "penalties", "beta"), 0
    ),
}
Measure = Callable[[np.ndarray], float]


def exact(problem: antcolony.Problem) -> tuple[antcolony.Problem, Measure]:
    return problem, Judge(problem).share


def searched(problem: antcolony.Problem) -> tuple[antcolony.Problem, Measure]:
    """Where there is no exact front, a far longer search stands in for it."""
    best = losses_of(antcolony.solve(problem, evaluations=10 * EVALUATIONS, seed=len(SEEDS)))
    if best.shape[1] == 1:
        return problem, lambda losses: float(best.min() / losses.min(initial=np.inf))
    return problem, FrontBox(best, problem.goals.loss_is_log).share


def network() -> antcolony.Problem:
    """Two bridges in series, with limits. Its reliability is no product over its subsystems."""
    bridge = "(S{0} & S{1} | S{2} & S{3} | S{0} & S{4} & S{3} | S{2} & S{4} & S{1})"
    structure = f"{bridge.format(*range(1, 6))} & {bridge.format(*range(6, 11))}"
    return build_problem(random_series(1000, 10, tightness=0.4) | {"structure": structure})


def ablate(method: str, problems: Mapping[str, tuple[antcolony.Problem, Measure]]) -> None:
    """A row for each switch. A cell's p is Mann and Whitney's, with Holm's correction within its column."""
    off, columns = OFF[method], []
    for problem, measure in problems.values():
        whole, *without = (
            [measure(_search(problem, method, seed, switch)) for seed in SEEDS]
            for switch in ({}, *({name: value} for name, value in off.items()))
        )
        tests = holm([mann_whitney(whole, each)[0] for each in without])
        cells = [_cell(median(each), p) for each, p in zip(without, tests, strict=True)]
        columns.append([f"{median(whole):.4f}", *cells])
    print(f"| `{method}` | {' | '.join(problems)} |\n|---|{'---|' * len(problems)}")
    for row, name in enumerate(["Whole", *(f"`{name}={value}`" for name, value in off.items())]):
        print(f"| {name} | {' | '.join(column[row] for column in columns)} |")


def _search(problem: antcolony.Problem, method: str, seed: int, parameters: Mapping[str, float]) -> np.ndarray:
    return losses_of(antcolony.solve(problem, method=method, evaluations=EVALUATIONS, seed=seed, parameters=parameters))


def _cell(measured: float, p: float) -> str:
    return f"**{measured:.4f}** ({p:.1g})" if p < SIGNIFICANCE else f"{measured:.4f} ({p:.1g})"


def problems() -> dict[str, tuple[antcolony.Problem, Measure]]:
    return {
        "fyffe": exact(antcolony.load("fyffe")),
        "taboada": exact(antcolony.load("taboada")),
        "Random, 30 subsystems": exact(build_problem(random_series(1000, 30))),
        "Two bridges": searched(network()),
        "plem": searched(antcolony.load("plem")),
        "afws": searched(antcolony.load("afws")),
        "overspeed": searched(antcolony.load("overspeed")),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="*", choices=OFF, default=list(OFF))
    methods, tried = parser.parse_args().only, problems()
    for method in methods:
        ablate(method, tried)
        print(flush=True)


if __name__ == "__main__":
    with printed_into("ablation.md"):
        main()
