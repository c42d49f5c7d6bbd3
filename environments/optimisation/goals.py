"""Objectives and limits, and how designs rank under them."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

import numpy as np

from environments.arrays import Floats, Ints
from environments.errors import InputError, unknown
from environments.kernels import kernel
from environments.limits import real_number
from environments.optimisation.decisions import Value

# Numbers this close, relatively, are equal: they differ only by the order in which a sum was rounded.
TOLERANCE = 1e-13


class Goals:
    """Which of a problem's values are objectives, and which carry limits.

    Solvers see objectives as *losses*, which are all minimised: the value itself, its complement if it has one,
    or else its negative. Losses never reach the user.
    """

    def __init__(self, values: Sequence[Value], objectives: Sequence[str], limits: Mapping[str, float]) -> None:
        self.values = tuple(values)
        self.names = [value.name for value in values]
        if len(set(self.names)) < len(self.names):
            raise InputError(f"two values share a name among {', '.join(self.names)}; rename one")
        if isinstance(objectives, str) or not objectives:
            raise InputError(f"objectives must be a list of one or more of {', '.join(self.names)}")
        if len(set(objectives)) < len(objectives):
            raise InputError(f"objectives name one value twice: {', '.join(objectives)}")
        self.objectives = tuple(objectives)
        self.loss_columns, self.loss_signs = self._as_losses("objective", self.objectives)
        self.loss_is_log = np.array([self.values[column].log for column in self.loss_columns]) & (self.loss_signs > 0)
        self.limit_columns, self.limit_signs = self._as_losses("limit", list(limits))
        self.limits = {name: self._checked_limit(name, limit) for name, limit in limits.items()}
        self.ceilings = np.array([self._ceiling(name, limit) for name, limit in self.limits.items()], dtype=float)

    def value(self, name: str) -> Value:
        return self.values[self.names.index(name)]

    def named(self, values: Floats) -> dict[str, float]:
        """One design's values by name."""
        return dict(zip(self.names, values.tolist(), strict=True))

    def counts(self, name: str) -> bool:
        """Whether a value is an objective, or has a limit."""
        return name in self.objectives or name in self.limits

    def judge(self, values: Floats) -> tuple[Floats, Floats, Floats]:
        """The `losses`, the excess and the `violation` of designs, in one pass.

        The excess has a column for each limit: how far past it the design is, as a share of it; negative inside it.
        """
        count = len(values)
        judged = np.empty((count, len(self.objectives))), np.empty((count, len(self.limits))), np.zeros(count)
        goals = (self.loss_columns, self.loss_signs, self.limit_columns, self.limit_signs, self.ceilings)
        _judge(np.ascontiguousarray(values, dtype=np.float64), *goals, *judged)
        return judged

    def losses(self, values: Floats) -> Floats:
        """A column for each objective, less being better."""
        return self.judge(values)[0]

    def violation(self, values: Floats) -> Floats:
        """Each design's summed excess over the limits that it breaks: 0 if it is feasible."""
        return self.judge(values)[2]

    def broken_limits(self, values: Floats) -> list[str]:
        """The limits that one design breaks."""
        alone = {name: Goals(self.values, self.objectives, {name: limit}) for name, limit in self.limits.items()}
        return [name for name, goals in alone.items() if goals.violation(values[None])[0] > 0]

    def _as_losses(self, what: str, names: Sequence[str]) -> tuple[Ints, Floats]:
        for name in names:
            if name not in self.names:
                raise unknown(what, name, self.names)
        values = [self.value(name) for name in names]
        for value in values:
            if value.complement and value.complement not in self.names:
                raise unknown(f"complement of {value.name}:", value.complement, self.names)
        columns = [self.names.index(value.complement or value.name) for value in values]
        signs = [-1.0 if value.maximise and not value.complement else 1.0 for value in values]
        return np.array(columns, dtype=np.int64), np.array(signs, dtype=float)

    def _checked_limit(self, name: str, limit: float) -> float:
        number = real_number(f"the limit on {name}", limit)
        if self.value(name).complement and not 0 <= number <= 1:
            hint = f"; did you mean {number / 100:.12g}?" if 1 < number <= 100 else ""
            raise InputError(f"the limit on {name} must lie from 0 to 1, not {number:g}{hint}")
        return number

    def _ceiling(self, name: str, limit: float) -> float:
        value = self.value(name)
        if value.complement:
            # In decimals, so that a floor of 0.999 is a ceiling of exactly 0.001.
            return float(1 - Decimal(repr(limit)))
        return -limit if value.maximise else limit


@kernel
def _judge(
    values: Floats,
    loss_columns: Ints,
    loss_signs: Floats,
    limit_columns: Ints,
    limit_signs: Floats,
    ceilings: Floats,
    losses: Floats,
    excess: Floats,
    violation: Floats,
) -> None:
    for row in range(len(values)):
        for objective in range(len(loss_columns)):
            losses[row, objective] = values[row, loss_columns[objective]] * loss_signs[objective]
        for limit in range(len(limit_columns)):
            ceiling = ceilings[limit]
            over = (values[row, limit_columns[limit]] * limit_signs[limit] - ceiling) / (abs(ceiling) or 1.0)
            excess[row, limit] = over
            if over > (TOLERANCE if ceiling else 0.0):
                violation[row] += over
