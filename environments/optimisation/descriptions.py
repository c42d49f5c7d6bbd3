"""A design by its decisions' names, and back to a row, for problems that have no form of their own."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from environments.arrays import Floats
from environments.errors import InputError, unknown
from environments.limits import real_number
from environments.optimisation.decisions import Choice, Decision, Permutation, Real
from environments.plain import plain

# Each decision as it was declared, with its first column.
Declared = Sequence[tuple[Decision | Permutation, int]]


def described(declared: Declared, row: Floats) -> dict[str, Any]:
    cells = np.asarray(row, dtype=float).tolist()
    return {decision.name: _chosen(decision, cells, column) for decision, column in declared}


def row_of(declared: Declared, design: object) -> Floats:
    """The inverse of `described`. Raises `InputError` if this is no design of these decisions."""
    names = [decision.name for decision, _ in declared]
    if not isinstance(design, Mapping):
        raise InputError(f"a design gives a value for each decision by name, starting with {names[0]!r}")
    if strangers := [name for name in design if name not in names]:
        raise unknown("decision", strangers[0], names)
    return np.array([cell for decision, _ in declared for cell in _cells(decision, design)], dtype=float)


def summarised(declared: Declared, design: Mapping[str, Any]) -> dict[str, str]:
    orders = {decision.name for decision, _ in declared if isinstance(decision, Permutation)}
    return {name: ", ".join(map(_text, cell if name in orders else [cell])) for name, cell in design.items()}


def _text(cell: object) -> str:
    return f"{cell:.6g}" if isinstance(cell, float) else str(cell)


def _chosen(decision: Decision | Permutation, cells: list[float], column: int) -> Any:
    if isinstance(decision, Permutation):
        return [decision.items[int(cell)] for cell in cells[column : column + len(decision.items)]]
    return cells[column] if isinstance(decision, Real) else decision.options[int(cells[column])]


def _cells(decision: Decision | Permutation, design: Mapping[str, Any]) -> Sequence[float]:
    if decision.name not in design:
        raise InputError(f"the design leaves out decision {decision.name!r}")
    given = design[decision.name]
    if isinstance(decision, Real):
        return [real_number(decision.name, given, decision.low, decision.high)]
    if isinstance(decision, Choice):
        return _indices(f"option of {decision.name!r}:", [given], decision.options)
    order = _indices(f"item of {decision.name!r}:", given, decision.items) if isinstance(plain(given), list) else []
    if sorted(order) != list(range(len(decision.items))):
        raise InputError(f"{decision.name!r} must be a list that has each of its {len(decision.items)} items once")
    return order


def _indices(what: str, given: Sequence[Any], options: Sequence[Any]) -> list[int]:
    # A result holds its options as JSON data, in which a tuple has become a list.
    known = [plain(option) for option in options]
    if strangers := [each for each in given if plain(each) not in known]:
        raise unknown(what, strangers[0], options)
    return [known.index(plain(each)) for each in given]
