"""One row of a table, and its cells as texts and numbers."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager

from environments.errors import InputError, located
from environments.limits import MAX_LENGTH
from scenarios.files.layouts import Column
from scenarios.files.numbers import Marks, read_number
from scenarios.files.sheets import NO_RESULT, Cell, Share, as_text, is_failure


class Row:
    """A row that is not empty. Its errors name the row and the column, and its table tells how to read a number."""

    __slots__ = ("_read_number", "cells", "number")

    def __init__(self, number: int, cells: Sequence[Cell], read_number: Callable[[str], float]) -> None:
        self.number, self.cells, self._read_number = number, cells, read_number

    def cell(self, column: Column) -> Cell:
        return self.cells[column.position] if column.position < len(self.cells) else ""

    def has(self, column: Column | None) -> bool:
        return column is not None and self.cell(column) != ""

    def text(self, column: Column) -> str:
        text = as_text(self.cell(column))
        if not text:
            raise self.fault(column, "the cell is empty; fill it in")
        if text == NO_RESULT:
            raise self.fault(column, f"it is {NO_RESULT}; open the workbook in a spreadsheet and save it first")
        if is_failure(text):
            raise self.fault(column, f"{text} is a formula that has failed; mend it, or type the value")
        return text

    def length(self, column: Column) -> float:
        if not 0 <= (length := self.value(column)) <= MAX_LENGTH:
            raise self.fault(column, f"a length must lie from 0 to {MAX_LENGTH:g}, not {length:g}")
        return length

    def value(self, column: Column) -> float:
        """The cell's number. A percentage, also by a % in the heading, is given as a share of 1."""
        cell = self.cell(column)
        if column.unit == "%" and not isinstance(cell, Share) and not str(cell).endswith("%"):
            share = self._number(column, f"{self.text(column)}%", exact=not isinstance(cell, str))
            if 0 < share <= 0.01:
                cause = f"{cell} under a % heading could mean {share * 10_000:.12g}% or {share * 100:.12g}%"
                raise self.fault(column, f"{cause}; write the one that you mean, with its sign")
            return share
        return self._number(column, self.text(column), exact=False) if isinstance(cell, str) else float(cell)

    def fault(self, column: Column | None, cause: str) -> InputError:
        return InputError(f"{self._place(column)}: {cause}")

    def located(self, column: Column | None) -> AbstractContextManager[None]:
        """Name this row and the column in any error raised inside."""
        return located(self._place(column))

    def _place(self, column: Column | None) -> str:
        return f"row {self.number}, column {column.heading!r}" if column else f"row {self.number}"

    def _number(self, column: Column, text: str, *, exact: bool) -> float:
        try:
            return read_number(text, lambda: Marks(decimal=".")) if exact else self._read_number(text)
        except InputError as error:
            raise self.fault(column, str(error)) from None
