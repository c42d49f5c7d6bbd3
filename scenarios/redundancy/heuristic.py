"""Heuristic information for ants: how much reliability each type of component gives for what it uses up."""

from collections.abc import Sequence

import numpy as np

from environments.arrays import Flags, Floats
from scenarios.redundancy.subsystem import Subsystem
from scenarios.reliability.promise import promise

# Chances of failure are held within these, so that a perfect or a useless component has a logarithm.
LEAST_FAILING, MOST_FAILING = 1e-16, 0.999


def promise_of_options(subsystems: Sequence[Subsystem], counted: Flags) -> list[Sequence[float] | None]:
    """For each decision. `counted` marks the resources that are an objective or have a limit.

    A parallel unit divides its subsystem's chance of failure by 1 / q, so its worth is −ln q. Its price is the sum of
    its resources, each as a share of what the whole system would use. An empty slot looks as good as the best type.
    """
    usual = np.sum([each.amounts.mean(axis=0) for each in subsystems], axis=0)
    prices = np.divide(counted, usual, out=np.zeros(len(usual)), where=usual > 0)
    offered: list[Sequence[float] | None] = []
    for subsystem in subsystems:
        types = _promise_of_types(subsystem, prices).tolist()
        for decision in subsystem.decisions():
            offered.append(None if decision.ordered else [*types, 1.0][: len(decision.options)])
    return offered


def _promise_of_types(subsystem: Subsystem, prices: Floats) -> Floats:
    failing = [component.chances.failing for component in subsystem.components]
    worth = -np.log(np.clip(failing, LEAST_FAILING, MOST_FAILING))
    return promise(worth, (subsystem.amounts * prices).sum(axis=1))
