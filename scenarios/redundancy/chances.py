"""A component's chance of working, from whichever figures its file gives."""

import math
from typing import Any, NamedTuple

from environments.errors import InputError
from scenarios.reliability.lives import LIFE_KEYS, MAX_HAZARD, LifeFigures, read_life
from scenarios.reliability.quantities import read_chance, read_count, read_duration, read_exact_chance
from scenarios.reliability.uncertainty import read_error_factor

CHANCE_KEYS = ("reliability", "unreliability", "availability", "unavailability", *LIFE_KEYS)
MAX_QUANTITY = 10**9
# Stands for the infinite hazard of what never works.
INFINITE_HAZARD = 1e4


class ComponentFigures(LifeFigures):
    reliability: Any = None
    unreliability: Any = None
    availability: Any = None
    unavailability: Any = None
    mttr: Any = None
    on_demand: Any = 0
    quantity: Any = 1


class Chances(NamedTuple):
    """Both chances are kept, since the one near 1 has lost its digits."""

    failing: float
    working: float
    repairable: bool = False
    life: tuple[float, float] | None = None  # the Weibull shape, and the cumulative hazard over the mission

    @property
    def hazard(self) -> float:
        """−ln R."""
        if self.failing < 0.5:
            return -math.log1p(-self.failing)
        return -math.log(self.working) if self.working else INFINITE_HAZARD


class Unit(NamedTuple):
    """`quantity` like parts, which must all start when called on, and all last."""

    part: Chances
    on_demand: float = 0.0
    quantity: int = 1
    error_factor: float = 1.0

    @property
    def start_hazard(self) -> float:
        return self.quantity * Chances(self.on_demand, 1 - self.on_demand).hazard

    def chances(self, factor: float = 1.0) -> Chances:
        """The unit's, with the rate of its parts multiplied by `factor`."""
        part = self.part
        if (self.on_demand, self.quantity, factor) == (0, 1, 1):
            return part
        lasting = part.life[1] if part.life else part.hazard
        if part.repairable and part.working:
            lasting = self.quantity * math.log1p(factor * part.failing / part.working)
        else:
            lasting = min(self.quantity * factor * lasting, MAX_HAZARD)
        hazard = lasting + self.start_hazard
        return Chances(-math.expm1(-hazard), math.exp(-hazard), part.repairable, part.life and (part.life[0], lasting))


def read_unit(figures: ComponentFigures, mission: float | None, time_unit: str) -> Unit:
    return Unit(
        _read_part(figures, mission, time_unit),
        read_chance("on_demand", figures.on_demand),
        read_count("quantity", figures.quantity, 1, MAX_QUANTITY),
        read_error_factor(figures.error_factor),
    )


def _read_part(figures: ComponentFigures, mission: float | None, time_unit: str) -> Chances:
    given = [key for key in CHANCE_KEYS if getattr(figures, key) is not None]
    if not given:
        raise InputError("nothing says how reliable it is; give reliability, failure_rate, mttf or weibull")
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} both say how reliable it is; keep one")
    if (key := given[0]) not in LIFE_KEYS:
        if figures.mttr is not None:
            raise InputError(f"mttr goes with mttf, failure_rate or weibull, not with {key}; remove one")
        chance = read_exact_chance(key, getattr(figures, key))
        failing = chance if key.startswith("un") else 1 - chance
        working = 1 - chance if key.startswith("un") else chance
        return Chances(float(failing), float(working), repairable=key.endswith("availability"))
    shape, rate = read_life(figures, time_unit)
    if figures.mttr is not None:
        # Whatever the shape of a life, long-run availability depends only on its mean.
        repair = read_duration("mttr", figures.mttr, time_unit)
        downtime = min(repair * rate / math.gamma(1 + 1 / shape), MAX_HAZARD)
        return Chances(downtime / (1 + downtime), 1 / (1 + downtime), repairable=True)
    if mission is None:
        raise InputError(f'{key} needs a "mission" for the problem to last, or an mttr to give an availability')
    scales_lived = rate * mission
    overflows = scales_lived > 1 and shape * math.log(scales_lived) > math.log(MAX_HAZARD)
    hazard = MAX_HAZARD if overflows else scales_lived**shape
    return Chances(-math.expm1(-hazard), math.exp(-hazard), life=(shape, hazard))
