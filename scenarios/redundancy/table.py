"""A parts table, with a row for each type of component, as the data of a redundancy problem."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from environments.errors import InputError
from environments.limits import check_size
from scenarios.files.documents import validate
from scenarios.files.layouts import Column, Layout
from scenarios.files.names import folded
from scenarios.files.rows import Row
from scenarios.files.tables import Table
from scenarios.redundancy.arrangements import claim_arrangements, read_arrangement
from scenarios.redundancy.chances import ComponentFigures, read_unit
from scenarios.reliability.headings import GROUP_KEYS, HEADINGS, NAME_KEYS, timed
from scenarios.reliability.quantities import whole_if_it_is
from scenarios.reliability.systems import MAX_COMPONENTS
from scenarios.reliability.table_cells import YES_OR_NO, Cells, term_fault
from scenarios.reliability.terms import is_tally

CHANCES = ("reliability", "unreliability", "availability", "unavailability")
LAYOUT = Layout(
    "a parts table",
    {
        **HEADINGS,
        "reliability": ("r", "rel", "confiabilidade", "fiabilidade", "fiabilidad", "confiabilidad"),
        "unreliability": ("failure probability", "probabilidade de falha"),
        "availability": ("disponibilidade",),
        "unavailability": ("indisponibilidade",),
        "mttr": (*timed("MTTR", "mean time to repair", "repair time", "time to repair"), "tmpr", "tempo de reparo"),
        "min": ("minimum", "min count", "min units", "min qty", "min quantity", "n min", "mínimo"),
        "max": ("maximum", "max count", "max units", "max qty", "max quantity", "n max", "máximo"),
        "need": ("needed", "k", "necessários"),
        "mix": ("mixed", "misturar"),
        "spares": ("reserva", "reservas"),
        "switch": ("chave", "comutador"),
        "cost": ("costs", "unit cost", "price", "unit price", "custo", "custo unitário", "preço", "costo"),
        "weight": ("peso",),
    },
    required=(GROUP_KEYS, NAME_KEYS, (*CHANCES, "failure_rate", "mttf", "shape", "scale"), ("max", "vote")),
    labels=(*GROUP_KEYS, *NAME_KEYS, "mix", "spares", "vote", "structure"),
)
FIGURES = (*CHANCES, "failure_rate", "mttf", "mttr", "shape", "scale")
MODIFIERS = ("on_demand", "quantity", "error_factor")
# First words of headings that are probably meant for one of ours.
NEAR_HEADINGS = {key: key for key in ("min", "need", "mix", "switch")} | {
    "minimum": "min",
    "required": "need",
    "mixing": "mix",
}


def problem_data(table: Table) -> dict[str, Any]:
    check_size("components", len(table.rows), MAX_COMPONENTS)
    cells = Cells(table)
    groups, names = cells.choose(GROUP_KEYS, "subsystem"), cells.choose(NAME_KEYS, "component")
    assert groups and names  # The layout requires them.
    arrangements = claim_arrangements(cells)
    resources = _resources(cells)
    figures = [*resources.values(), *cells.present((*FIGURES, *MODIFIERS))]
    top: dict[str, Any] = {"mission": cells.shared("mission", table.rows, cells.duration)}
    subsystems = []
    for name, rows in cells.groups(groups).items():
        components: dict[str, dict[str, Any]] = {}
        for row in cells.component_rows(name, rows, figures):
            if (part := row.text(names)) in components:
                raise row.fault(names, f"{name!r} already has a component {part!r}; rename one")
            amounts = {key: whole_if_it_is(row.value(column)) for key, column in resources.items()}
            components[part] = {"name": part, **_figures(cells, row, top["mission"]), **amounts}
        settings = _settings(cells, name, rows, arrangements)
        subsystems.append({"name": name, **settings, "components": list(components.values())})
    top["structure"] = cells.structure([each["name"] for each in subsystems])
    cells.report()
    table.notes += _near_headings(cells)
    return {"kind": "redundancy", **{key: x for key, x in top.items() if x is not None}, "subsystems": subsystems}


def _near_headings(cells: Cells) -> Iterator[str]:
    for column in cells.table.others:
        key = NEAR_HEADINGS.get(folded(re.split(r"[\s_]", column.name)[0]))
        if key and key not in cells.columns:
            role = "a resource" if column in cells.table.extras else "notes"
            yield f"The column {column.heading!r} is read as {role}. If it gives {key}, head it {key!r}."


def _resources(cells: Cells) -> dict[str, Column]:
    """By name, in an order that does not depend on the order of the columns."""
    table = cells.table
    for column, term in cells.terms():
        if column not in table.extras or not is_tally(
            term, (row.value(column) for row in table.rows if row.has(column))
        ):
            raise term_fault(column, term, term.in_redundancy)
    resources: dict[str, Column] = {key: table.columns[key] for key in ("cost", "weight") if key in table.columns}
    for column in sorted(table.extras, key=lambda column: column.name.casefold()):
        if (name := " ".join(column.name.lower().split())) in resources:
            raise InputError(f"the columns {resources[name].heading!r} and {column.heading!r} share a name; rename one")
        resources[name] = column
    for column in resources.values():
        table.check_one_currency(column)
        cells.read_as(column, "a resource")
    return resources


def _settings(cells: Cells, name: str, rows: list[Row], arrangements: Sequence[Column]) -> dict[str, Any]:
    readers = {
        "min": lambda row, key: cells.whole(row, key, 0),
        "max": lambda row, key: cells.whole(row, key, 1),
        "mix": lambda row, key: cells.word(row, key, YES_OR_NO),
        "switch": cells.chance,
        "common_cause": cells.chance,
    }
    settings = {key: x for key, read in readers.items() if (x := cells.shared(key, rows, read)) is not None}
    vote, spares = read_arrangement(cells, rows, arrangements)
    if spares:
        settings["spares"] = spares.value
    if vote:
        settings["need"], units = vote.value
        if units is not None:
            if settings.setdefault("max", units) != units:
                mend = f"write {settings['need']}ooN to let the search choose how many"
                raise vote.fault(f"it has {units} units, and max is {settings['max']}; {mend}")
            settings.setdefault("min", units)
    for key in ("min", "max"):
        if key not in settings and (key in cells.columns or key == "max"):
            raise rows[0].fault(cells.columns.get(key), f"{name!r} has no {key}; give it on its first row")
    if settings.get("min", 0) > settings["max"]:
        raise cells.fault(rows[0], "min", f"{settings['min']} is above the max of {settings['max']}; lower it")
    if vote and settings["need"] > settings["max"]:
        raise vote.fault(f"{settings['need']} is above the max of {settings['max']}; lower it")
    return settings


def _figures(cells: Cells, row: Row, mission: float | None) -> dict[str, Any]:
    given = [key for key in FIGURES if key in cells.columns]
    # With one way to give a chance, an empty cell is named as such.
    keys = [key for key in (*given, *MODIFIERS) if cells.has(row, key) or given == [key]]
    figures = cells.figures(row, keys)
    with row.located(None):
        read_unit(validate(ComponentFigures, figures), mission, "hour")
    return figures
