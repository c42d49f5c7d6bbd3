"""The results of `compare` and `sweep`: a JSON document, and ways to show, plot and save it."""

import base64
import os
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from antcolony.experiments.jobs import FAILED
from antcolony.experiments.run_table import RunTable
from antcolony.experiments.sweep_columns import SWEEP
from antcolony.experiments.tables import Tables, comparison_tables, sweep_tables
from antcolony.results.export.atomic import write_atomically
from antcolony.results.export.spreadsheet import csv_bytes
from antcolony.results.files import DATA_SUFFIXES, check_output, data_bytes
from environments.errors import unknown
from visualize.experiments.documents import ComparisonDocument, RunColumns, SweepDocument, SweepOutline

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


def experiment_status(runs: int, statuses: Counter[str]) -> str:
    """It is "failed" or "infeasible" only if no run at all gave a result."""
    if statuses.total() < runs:
        return "interrupted"
    if statuses[FAILED] + statuses["infeasible"] < runs:
        return "done"
    return "infeasible" if statuses["infeasible"] else FAILED


class ExperimentResult(ABC):
    status: str

    @property
    @abstractmethod
    def document(self) -> ComparisonDocument | SweepDocument:
        """What `--json` prints, and what a saved `.json` holds."""

    def to_frame(self) -> "pd.DataFrame":
        """A row for each run."""
        import pandas as pd

        return pd.DataFrame(self._rows())

    @abstractmethod
    def plot(self) -> "Figure":
        """A matplotlib figure of the experiment."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write `.json` (all of it), `.csv` or `.xlsx` (the runs), `.png`, `.svg`, `.pdf` or a report (`.html`)."""
        path = Path(path)
        check_output(path)
        write_atomically(path, self._as_bytes(path.suffix.lower()))

    def _as_bytes(self, suffix: str) -> bytes:
        if suffix in DATA_SUFFIXES:
            return data_bytes(suffix, self.document, "Runs", self._rows)
        from visualize.experiments.report import experiment_report
        from visualize.figures.style import figure_bytes

        if suffix != ".html":
            return figure_bytes(self.plot(), suffix)
        tables = [table.as_html() for table in self._tables(whole=True)]
        title = f"{self.document['problem']['name']}: {self.document['command']}"
        return experiment_report(title, [self.plot(), *tables], csv_bytes(self._rows())).encode()

    def _rows(self) -> list[RunColumns]:
        return list(self.document["runs"])

    @abstractmethod
    def _tables(self, *, whole: bool = False) -> Tables:
        """With `whole`, as many rows as a page can hold."""

    def __repr__(self) -> str:
        return self._tables().as_text()

    def _repr_html_(self) -> str:
        from visualize.figures.style import figure_bytes

        picture = base64.b64encode(figure_bytes(self.plot(), "png", dpi=100)).decode()
        tables = "".join(table.as_html() for table in self._tables())
        return f'{tables}<img alt="Figure of the experiment" src="data:image/png;base64,{picture}">'


class ComparisonResult(ExperimentResult):
    """`methods` has each method's statistics, and `tests` a Mann-Whitney test for each pair."""

    def __init__(self, document: ComparisonDocument) -> None:
        self._document, self.status = document, document["status"]
        self.methods, self.tests = document["methods"], document["tests"]

    @property
    def document(self) -> ComparisonDocument:
        return self._document

    def plot(self) -> "Figure":
        """Convergence curves with their spread, beside each run's final score."""
        from visualize.experiments.comparisons import comparison_figure

        return comparison_figure(self.document)

    def _tables(self, *, whole: bool = False) -> Tables:
        return comparison_tables(self.document)


class SweepResult(ExperimentResult):
    """The runs are held as one array, and become rows only when `document` or `to_frame` asks for them."""

    def __init__(self, outline: SweepOutline, table: RunTable, fingerprint_of_cell: Callable[[int], str]) -> None:
        self._outline, self._table, self._fingerprint_of_cell = outline, table, fingerprint_of_cell
        self.status = outline["status"]

    @cached_property
    def document(self) -> SweepDocument:
        cells = list(self._table.cells(self._outline["measure"]))
        return {**self._outline, "cells": cells, "seeds": list(self._table.grid.seeds), "runs": self._rows()}

    def plot(self, measure: str | None = None) -> "Figure":
        """The mean of a measure over the seeds: a heat map where two numbers vary, and otherwise lines."""
        from visualize.experiments.sweeps import sweep_figure

        if measure is not None and measure not in self._table.measures:
            raise unknown("measure", measure, self._table.measures)
        measure = measure or self._outline["measure"]
        return sweep_figure({**self._outline, "measure": measure}, list(self._table.cells(measure)))

    def _rows(self) -> list[RunColumns]:
        """In the order of the grid, whatever the order in which the runs ended."""
        rows = []
        for cell in range(self._table.grid.cells):
            if runs := list(self._table.runs_of(cell)):
                fingerprint = self._fingerprint_of_cell(cell)
                rows += [self._table.row(run) | {SWEEP: fingerprint} for run in runs]
        return rows

    def _tables(self, *, whole: bool = False) -> Tables:
        return sweep_tables(self._outline, self._table, whole=whole)
