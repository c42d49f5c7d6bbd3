"""A square table of distances, from the row's place to the column's."""

from collections.abc import Sequence
from typing import NamedTuple

from environments.errors import InputError
from environments.limits import MAX_LENGTH
from scenarios.files.headers import MAX_ROWS_ABOVE_HEADER, refuse_several
from scenarios.files.layouts import Column, Layout
from scenarios.files.names import distinct
from scenarios.files.rows import Row
from scenarios.files.sheets import Cell, Sheet, as_text, is_data, is_numeric, likeness
from scenarios.files.tables import Table

NO_WAY = {"", "-", "–", "—", "x", "inf", "infinity", "∞", "na", "n/a", "nan"}
CORNER = "place"
LAYOUT = Layout("a distance matrix", {CORNER: ()}, required=(CORNER,), labels=(CORNER,), is_open_ended=True)


class Matrix(NamedTuple):
    """`None` stands where there is no way."""

    names: list[str]
    distances: list[list[float | None]]

    def mirrored(self) -> "Matrix":
        """A table with only one triangle filled in, as in a road atlas, holds for both ways."""
        distances, places = self.distances, range(len(self.names))
        has_no_lower = all(not any(row[:own]) for own, row in enumerate(distances))
        has_no_upper = all(not any(row[own + 1 :]) for own, row in enumerate(distances))
        if has_no_lower == has_no_upper:
            return self
        order = min if has_no_lower else max
        return Matrix(self.names, [[distances[order(a, b)][a + b - order(a, b)] for b in places] for a in places])


class _Frame(NamedTuple):
    """Where a matrix lies: below row `above` and from column `left`, with its rows' names just before that."""

    sheet: Sheet
    above: int
    left: int
    names: list[str]
    has_row_names: bool


def labelled_matrix(sheets: Sequence[Sheet]) -> Matrix | None:
    """One whose rows have the names of its columns, which no other kind of table has."""
    frames = [frame for sheet in sheets if (frame := _labelled(sheet))]
    refuse_several([frame.sheet for frame in frames])
    return _read(frames[0]) if frames else None


def bare_matrix(sheets: Sequence[Sheet]) -> Matrix | None:
    """One with names on one side or on none, which is known by its shape and its empty diagonal."""
    return next((_read(frame) for sheet in sheets if (frame := _bare(sheet))), None)


def _labelled(sheet: Sheet) -> _Frame | None:
    top = [row for row in sheet.top(MAX_ROWS_ABOVE_HEADER + 4) if is_data(row[1])]
    for at, (number, header) in enumerate(top[:-2]):
        first = top[at + 1][1]
        left = _first_filled(first) + 1
        # R and text split at spaces leave out the corner.
        start = left - 1 if sheet.name is None and len(first) == len(header) + 1 else left
        names = _trimmed(header[start:])
        below = [cells for _, cells in top[at + 1 : at + 1 + len(names)] if len(cells) >= left]
        sides = [likeness(as_text(cells[left - 1])) for cells in below]
        known = set(map(likeness, names))
        # Rows of an edge list such as "0 1 2", "1 2 3", "2 0 4" can begin so too, but have a length on the diagonal.
        if all(map(is_numeric, header[:left])) and not _has_empty_diagonal(below, left):
            continue
        # A misspelt name is a fault to report. It must not turn the columns X and Y into coordinates.
        strangers = sum(side not in known for side in sides)
        if len(set(sides)) < 2 or (strangers and (2 * strangers >= len(sides) or not _has_empty_diagonal(below, left))):
            continue
        # Down its side, a symmetric matrix without names also has what it has along its top.
        if left == 1 and _could_be_first_row(header, below):
            return None
        inside = [cell for cells in below[:3] for cell in cells[left:]]
        if 2 * sum(map(_is_distance, inside)) > len(inside):
            return _Frame(sheet, number, left, names, has_row_names=True)
    return None


def _could_be_first_row(header: Sequence[Cell], below: Sequence[Sequence[Cell]]) -> bool:
    """Whether it is mostly distances, with the diagonal's mark in its corner. 1, 2, 3 after a blank are names."""
    corner, *names = map(as_text, header)
    counts = any(_trimmed(names) == list(map(str, range(start, start + len(_trimmed(names))))) for start in (0, 1))
    is_diagonal = len(below[0]) > 1 and corner == as_text(below[0][1])
    return is_diagonal and 2 * sum(map(_is_distance, header)) > len(header) and not (counts and not corner)


def _bare(sheet: Sheet) -> _Frame | None:
    top = [row for row in sheet.top(MAX_ROWS_ABOVE_HEADER) if is_data(row[1])]
    if len(top) < 3:
        return None
    for above, left in ((0, 0), (1, 0), (0, 1)):
        rows = [cells for _, cells in top[above:]]
        size = len(_trimmed(top[0][1])) - left if above else max(len(_trimmed(cells)) for cells in rows) - left
        if not (len(rows) > 2 and _has_empty_diagonal(rows, left) and all(map(_is_distance, rows[-1][left:]))):
            continue
        first = top[0][0] if above else 0
        sides = [as_text(cells[0]) for number, cells in sheet.rows() if number > first and is_data(cells)]
        if len(rows) < len(sides) or len(sides) == size:
            numbers = [str(number) for number in range(1, len(sides) + 1)]
            names = _trimmed(top[0][1]) if above else sides if left else numbers
            return _Frame(sheet, first, left, names, has_row_names=False)
    return None


def _read(frame: _Frame) -> Matrix:
    names, size = distinct(frame.names), len(frame.names)
    table = Table.without_header(
        frame.sheet, LAYOUT, [""] * (frame.left - 1) + [CORNER] * (frame.left > 0), frame.above
    )
    if table.height != size:
        raise InputError(
            f"this distance matrix has {size:,} columns and {table.height:,} rows; give it as many of each"
        )
    rows = table.rows
    if frame.has_row_names:
        given = [likeness(name) for name in table.texts(table.columns[CORNER])]
        if given != (wanted := list(map(likeness, frame.names))):
            if len(by_name := dict(zip(given, rows, strict=True))) < size or by_name.keys() != set(wanted):
                row = next(row for row, name, other in zip(rows, given, wanted, strict=True) if name != other)
                raise row.fault(None, "its name is not that of its column; give the rows the columns' names")
            rows = [by_name[name] for name in wanted]
    columns = [Column(frame.left + place, name, name, "") for place, name in enumerate(names)]
    table.add_numeric_columns(columns)
    distances = []
    for own, row in enumerate(rows):
        if len(_trimmed(row.cells)) > frame.left + size:
            raise row.fault(None, f"it has more than {size:,} distances; put a number that holds a comma in quotes")
        distances.append(_distances(table, row, columns, own))
    return Matrix(names, distances)


def _distances(table: Table, row: Row, columns: list[Column], own: int) -> list[float | None]:
    """Files mark the diagonal with 0, a blank, -1 or a huge number, so it is not read."""
    cells = list(row.cells[columns[0].position :][: len(columns)])
    cells[own : own + 1] = ["0"]
    plain = table.plain_numbers(cells) if len(cells) == len(columns) else None
    if plain and min(plain) >= 0 and max(plain) <= MAX_LENGTH:
        return list(plain)
    return [
        0.0 if place == own else None if str(row.cell(column)).lower() in NO_WAY else row.length(column)
        for place, column in enumerate(columns)
    ]


def _has_empty_diagonal(rows: Sequence[Sequence[Cell]], left: int) -> bool:
    diagonal = [cells[place] if place < len(cells) else "" for place, cells in enumerate(rows, start=left)]
    is_empty = all(as_text(cell).lower() in NO_WAY or not as_text(cell).strip("0.,eE+-") for cell in diagonal)
    # Some programs put a huge number there instead.
    is_marked = len(diagonal) > 3 and len(set(diagonal)) == 1 and is_numeric(diagonal[0])
    return (is_empty or is_marked) and all(len(cells) >= place for place, cells in enumerate(rows, start=left))


def _is_distance(cell: Cell) -> bool:
    return is_numeric(cell) or str(cell).lower() in NO_WAY


def _first_filled(cells: Sequence[Cell]) -> int:
    return next(place for place, cell in enumerate(cells) if cell != "")


def _trimmed(cells: Sequence[Cell]) -> list[str]:
    end = len(cells)
    while end and cells[end - 1] == "":
        end -= 1
    return list(map(as_text, cells[:end]))
