"""A tested component, and its figures as the kernels read them."""

import math
from typing import NamedTuple

from scenarios.reliability.lives import Life

# Instants closer than this share of the mission are one: 0.1 + 0.2 and 0.3 leave no sliver of time between them.
INSTANT = 1e-12
MAX_TESTED_COMPONENTS = 2_000
MAX_TESTS = 200_000
# Of one component that keeps some of its age. Scoring it takes time that grows with their square.
MAX_AGEING_TESTS = 5_000
# The columns of `Component.figures`. `HIDDEN` and `DETECTED` are shares of its hazard.
SHAPE, RATE, ON_DEMAND, TEST_TIME, REPAIR_TIME, HIDDEN, DETECTED, MTTR, COVERAGE, RENEWAL, OVERHAUL = range(11)


class Component(NamedTuple):
    name: str
    life: Life
    on_demand: float
    test_time: float
    repair_time: float
    cost: float
    renewal: float = 1.0
    coverage: float = 1.0
    overhaul: float = math.inf
    diagnostic_coverage: float = 0.0
    mttr: float = 0.0
    error_factor: float = 1.0

    @property
    def keeps_age(self) -> bool:
        """Whether its chances depend on when it was last replaced, and not only on when it was last tested."""
        return self.renewal < 1 and self.life.shape != 1

    @property
    def outage(self) -> float:
        """How long after a test begins the next may begin."""
        return self.test_time + self.repair_time

    def figures(self) -> list[float]:
        outages = (self.on_demand, self.test_time, self.repair_time)
        diagnostics = (1 - self.diagnostic_coverage, self.diagnostic_coverage, self.mttr)
        return [*self.life, *outages, *diagnostics, self.coverage, self.renewal if self.keeps_age else 1, self.overhaul]
