"""Handing a result over: to files, to standard output, and as an exit status."""

import shutil
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from antcolony.cli.console import INTERRUPTED, NOTHING_FOUND, print_json, tell
from environments.errors import InputError

if TYPE_CHECKING:
    from antcolony.results.result import Result
    from antcolony.results.summaries import Summary

# Where the output is not a terminal, lines are left whole for whatever reads them.
UNWRAPPED = 100_000


def check_outputs(
    paths: Sequence[Path] | None, inputs: Iterable[str | Path | None], suffixes: Sequence[str] | None = None
) -> None:
    """Refuse, before any work, a file that cannot be written or that would replace one of the command's inputs."""
    from antcolony.results.files import SUFFIXES, check_output

    given = {Path(path).resolve() for path in inputs if path is not None and "\0" not in str(path)}
    for path in paths or []:
        check_output(path, suffixes or SUFFIXES)
        if path.resolve() in given:
            raise InputError(f"{path}: --out would overwrite a file that this command uses; choose another name")


def show(summary: "Summary") -> None:
    print(summary.as_text(shutil.get_terminal_size((UNWRAPPED, 0)).columns))


def deliver(
    result: "Result[Any]", summary: Callable[[], "Summary"], paths: Sequence[Path] | None, as_json: bool
) -> None:
    saved, faults = [], []
    try:
        # Data before pictures, and all the rest even if one save fails, so that no finished work is lost.
        for path in sorted(paths or [], key=lambda path: path.suffix.lower() not in (".json", ".csv", ".xlsx")):
            try:
                result.save(path)
                saved.append(path)
            except InputError as fault:
                faults.append(fault)
    finally:
        if as_json:
            print_json(result.document)
        else:
            show(summary())
    if as_json and result.status == "infeasible":
        tell(summary().as_text())
    for path in saved:
        tell(f"Saved {path}")
    if faults:
        raise faults[0]
    if status := {"interrupted": INTERRUPTED, "infeasible": NOTHING_FOUND}.get(result.status):
        raise typer.Exit(status)
