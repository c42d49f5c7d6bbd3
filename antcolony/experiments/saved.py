"""Opening a comparison or a sweep that was saved as JSON."""

from collections.abc import Mapping, Sequence

from antcolony.experiments.grid import Grid
from antcolony.experiments.jobs import Outcome
from antcolony.experiments.results import ComparisonResult, SweepResult
from antcolony.experiments.run_table import STATUSES, RunTable
from antcolony.experiments.sweep_columns import SWEEP
from antcolony.results.stored import check_format
from environments.errors import InputError, located
from scenarios.files.typed import conforming
from visualize.experiments.documents import ComparisonDocument, RunColumns, RunStatus, SweepDocument


def saved_experiment(document: Mapping[str, object]) -> ComparisonResult | SweepResult:
    """The result whose `document` this is. Raises `InputError` if it lacks what its tables and figures need."""
    check_format(document)
    if document["command"] == "compare":
        return _comparison(conforming(ComparisonDocument, document))
    return _sweep(conforming(SweepDocument, document))


def _comparison(document: ComparisonDocument) -> ComparisonResult:
    names = [row["method"] for row in document["methods"]]
    for curve in document["convergence"]["curves"]:
        is_whole = len(curve["x"]) == len(curve["low"]) == len(curve["median"]) == len(curve["high"])
        if curve["method"] not in names or not is_whole:
            raise InputError(f"the curve of {curve['method']!r} is not whole, or that is not one of its methods")
    for number, run in enumerate(document["runs"], start=1):
        if run.get("method") not in names:
            raise InputError(f"run {number} is of none of its methods")
        _check_run(number, run, [document["convergence"]["column"]])
    return ComparisonResult(document)


def _sweep(document: SweepDocument) -> SweepResult:
    if document["measure"] not in document["columns"]:
        raise InputError(f"its measure, {document['measure']!r}, is not one of its columns")
    grid = Grid(document["vary"], document["seeds"])
    table, fingerprints = RunTable(grid, document["columns"]), {}
    for number, run in enumerate(document["runs"], start=1):
        _check_run(number, run, document["columns"])
        if (place := grid.find(run)) is None or run["status"] not in STATUSES[1:]:
            raise InputError(f"run {number} is not one of this sweep's")
        table.add(Outcome(place, run["status"], run, run["error"]))
        fingerprints[place % grid.cells] = str(run.get(SWEEP, ""))
    outline = document.copy()
    # The table holds them in far less memory.
    outline["runs"], outline["cells"] = [], []
    return SweepResult(outline, table, fingerprints.__getitem__)


def _check_run(number: int, run: RunColumns, columns: Sequence[str]) -> None:
    with located(f"run {number}"):
        conforming(RunStatus, run)
    for name in columns:
        cell = run.get(name, "")
        if cell is not None and not (isinstance(cell, int | float) and abs(cell) < 1e308):
            raise InputError(f"run {number} has no number for {name!r}")
