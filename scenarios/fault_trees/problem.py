"""A fault tree on its own: nothing is to be chosen, and its one design is scored like any other."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np

from environments.arrays import Floats
from environments.errors import InputError
from environments.optimisation.decisions import Choice, Value
from environments.optimisation.drawings import Drawing
from environments.optimisation.explanations import Explanation
from environments.optimisation.problem import Problem
from scenarios.files.documents import validate
from scenarios.reliability.fault_tree import FaultTree
from scenarios.reliability.importance import explain_structure
from scenarios.reliability.quantities import read_duration
from scenarios.reliability.structure import Structure, system_chances
from scenarios.reliability.structure_drawing import draw_structure, event_blocks
from scenarios.reliability.systems import RELIABILITY_VALUES, SystemFile

USUAL_MISSION = "1 year"


class _FaultTreeFile(SystemFile):
    kind: Literal["fault-tree"]
    fault_tree: FaultTree


def build(data: Mapping[str, Any]) -> Problem:
    return FaultTreeProblem(data)


class FaultTreeProblem(Problem):
    """Its design is `{}`."""

    kind = "fault-tree"
    assumptions = ("Basic events are independent. The top event's probability is exact: no cut set is left out.",)

    def __init__(self, data: Mapping[str, Any]) -> None:
        file = validate(_FaultTreeFile, data, values=["top_event"])
        values = [Value("top_event", log=True), *RELIABILITY_VALUES]
        super().__init__(
            [Choice("tree", [file.fault_tree.top])], values, **file.read_settings(data, values, ["top_event"])
        )
        self.shown_as = {"unreliability": "top_event"}
        gates, events = file.read_structure([])
        if (mission := file.read_mission()) is None and any(each.rate for each in events):
            mission = read_duration("mission", USUAL_MISSION, file.time_unit)
            self.notes = (
                f"The tree gives no mission time, so {USUAL_MISSION} is taken. For another, write a problem file with "
                'kind = "fault-tree", fault_tree and mission.',
            )
        self.structure = Structure(gates, [each.name for each in events])
        self._failing, self._working = np.array([each.chances(mission) for each in events]).T.copy()

    def evaluate(self, designs: Floats) -> Floats:
        nodes = self.structure.nodes
        failing, working = system_chances(nodes, self._failing, self._working, np.empty((len(nodes), 2)))
        return np.tile([failing, working, failing], (len(designs), 1))

    def describe(self, design: Floats) -> dict[str, str]:
        return {}

    def assess(self, design: Any) -> Floats:
        if design != {}:
            raise InputError("a fault tree has nothing to choose; leave the design out")
        values: Floats = self.evaluate(self.low[None])[0]
        return values

    def draw(self, design: Any) -> Drawing:
        chances = np.column_stack([self._failing, self._working])
        return draw_structure(self.structure, event_blocks(self.structure, chances))

    def explain(self, design: Any) -> Explanation:
        return explain_structure(self.structure, self._failing)
