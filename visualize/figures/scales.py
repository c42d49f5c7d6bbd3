"""Which of a result's values go on which axis, and on what scale. static/shared/front_figure.js chooses alike."""

from collections.abc import Iterable, Mapping

import numpy as np
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter, NullLocator

from environments.arrays import Floats
from environments.optimisation.decisions import Value
from environments.optimisation.documents import SolveDocument
from visualize.figures.style import as_text
from visualize.figures.wording import format_number, heading

# A log axis shorter than this has too few powers of ten to be read by them alone.
FEW_DECADES = 2.5


def front_axes(document: SolveDocument) -> list[Value]:
    """The objectives as x, y and colour: what is spent comes first, and a reliability yields to its complement."""
    measures = {measure["name"]: Value(**measure) for measure in document["measures"]}
    shown = list(dict.fromkeys(measures[measures[name].complement or name] for name in document["objectives"]))
    spent = sorted((each for each in shown if not each.log and not each.maximise), key=lambda each: each.name != "cost")
    return [*spent[:1], *(each for each in shown if each not in spent), *spent[1:]]


class Scale:
    """A value's axis, fitted to some numbers. Zero has no logarithm, so it stands a decade under the least other."""

    def __init__(self, value: Value, numbers: Iterable[float]) -> None:
        self.name = value.name
        all_numbers = np.array(list(numbers), dtype=float)
        positive = all_numbers[all_numbers > 0]
        self.log = value.log and len(positive) > 0 and not (all_numbers < 0).any()
        self.zero = float(positive.min()) / 10 if self.log and (all_numbers == 0).any() else 0.0
        self.label = as_text(heading(value.name)) + (f" (0 drawn at {format_number(self.zero)})" if self.zero else "")
        self._decades = np.log10(positive.max()) - np.log10(self.zero or positive.min()) if self.log else 0.0

    def place(self, numbers: Iterable[float]) -> Floats:
        array = np.array(list(numbers), dtype=float)
        return np.where(array == 0, self.zero, array)

    def of(self, rows: Iterable[Mapping[str, float]]) -> Floats:
        """The places of some designs, given their `values`."""
        return self.place(row[self.name] for row in rows)

    def apply(self, axis: Axis) -> None:
        axis.set_label_text(self.label)
        if self.log:
            axis.axes.set(**{f"{axis.axis_name}scale": "log"})  # type: ignore[attr-defined]
            axis.set_minor_formatter(NullFormatter())
        if self._decades >= FEW_DECADES:
            return
        if self.log:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)) if self._decades > 1 else MaxNLocator(6, steps=[1, 2, 5]))
            axis.set_minor_locator(NullLocator())
        axis.set_major_formatter(FuncFormatter(lambda number, _: f"{number:,.10g}"))
