"""How a parts table says that units vote or wait: "2oo3", "cold standby", or both, under whatever heading."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from environments.errors import InputError
from scenarios.files.layouts import Column
from scenarios.files.names import folded
from scenarios.files.rows import Row
from scenarios.reliability.table_cells import Cells
from scenarios.reliability.votes import PLAIN_VOTE, read_vote

SPARES = dict.fromkeys(
    ("active", "hot", "hotstandby", "hotspare", "parallel", "activeparallel", "ativa", "ativo", "quente"), "active"
) | dict.fromkeys(("standby", "cold", "coldstandby", "coldspare", "coldspares", "fria", "frio"), "standby")
# Under these headings any mention of standby is meant to count, and must be understood.
HEADINGS = {"configuration", "config", "architecture", "arrangement", "redundancy", "standby", "configuracao"}
_MENTION = re.compile(rf"{PLAIN_VOTE.pattern}|\bstand[ -]?by\b", re.I)


class Stated(NamedTuple):
    """A setting, and the cell that gave it."""

    value: Any
    row: Row
    column: Column

    def fault(self, cause: str) -> InputError:
        return self.row.fault(self.column, cause)


def claim_arrangements(cells: Cells) -> list[Column]:
    """The columns that give votes or kinds of spare. Where notes only mention one, that is pointed out."""
    table, claimed = cells.table, cells.present(("need", "vote", "spares"))
    for column in cells.unread():
        texts = {cell for cell in table.cells(column) if isinstance(cell, str) and cell}
        mentions = sorted(filter(_MENTION.search, texts))
        if folded(column.name) in HEADINGS:
            is_meant = bool(mentions) or any(folded(text) in SPARES for text in texts)
        else:
            is_meant = not table.is_notes(column) and any(map(_is_understood, mentions))
        if is_meant:
            claimed.append(column)
        elif stated := [text for text in mentions if PLAIN_VOTE.search(text) or _is_understood(text)]:
            cells.note_unread(column, stated[0], "'vote' or 'spares'")
    for column in claimed:
        cells.read_as(column, "a vote or a kind of spares")
    for key in filter(cells.columns.__contains__, ("need", "vote", "spares")):
        cells.read_as(cells.columns[key], key)
    return claimed


def read_arrangement(cells: Cells, rows: Sequence[Row], columns: Sequence[Column]) -> tuple[Stated | None, ...]:
    """The vote and the kind of spares on which one subsystem's rows agree."""
    found: dict[str, Stated] = {}
    for column in columns:
        for row in (row for row in rows if row.has(column)):
            text, is_vote = row.text(column), column in (cells.columns.get("need"), cells.columns.get("vote"))
            with row.located(column):
                settings = _settings_in(text, is_vote=is_vote)
            for key, value in settings.items():
                if (first := found.setdefault(key, Stated(value, row, column))).value != value:
                    place = f"row {first.row.number}" if first.column is column else repr(first.column.heading)
                    raise row.fault(column, f"{text} differs from {place}; give it once")
    return found.get("vote"), found.get("spares")


def _settings_in(text: str, *, is_vote: bool) -> dict[str, Any]:
    vote = PLAIN_VOTE.search(text)
    if not (rest := folded(text.replace(vote[0], "", 1) if vote else text)) and vote:
        return {"vote": read_vote(vote[0])}
    if rest in SPARES:
        return {"spares": SPARES[rest]} | ({"vote": read_vote(vote[0])} if vote else {})
    if is_vote:
        return {"vote": read_vote(text)}
    raise InputError(f"{text!r:.40} is not understood; write a vote such as 2oo3, or active, or cold standby")


def _is_understood(text: str) -> bool:
    return folded(PLAIN_VOTE.sub("", text, count=1)) in ("", *SPARES)
