"""The dates of tests and inspections, as people see them."""

from collections.abc import Sequence

import numpy as np

from environments.optimisation.drawings import Curve, Lane, Timeline
from scenarios.reliability.quantities import hours_in, unit_name

LISTED_DATES = 3


def round_date(date: float) -> int | float:
    """A date as a person would type it: 47 for 47.0, and 0.3 for 0.1 + 0.2."""
    rounded = float(f"{date:.14g}")
    return int(rounded) if rounded.is_integer() and rounded < 2**53 else rounded


def in_short(dates: Sequence[float]) -> str:
    """Every date, or the rule that gives them."""
    gaps = np.diff(dates)
    if len(dates) > LISTED_DATES and np.ptp(gaps) <= 1e-9 * dates[-1]:
        return f"{dates[0]:.10g} to {dates[-1]:.10g} every {gaps.mean():.10g}"
    return "; ".join(f"{date:.10g}" for date in dates) or "none"


def timeline(time_unit: str, end: float, lanes: list[Lane], curve: Curve) -> Timeline:
    unit, hours = unit_name(time_unit), float(hours_in(time_unit))
    return Timeline(type="timeline", unit=unit, hours_per_unit=hours, end=end, lanes=lanes, curve=curve)
