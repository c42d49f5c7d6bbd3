"""The columns that a kind of table has, and how a header is matched to them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from environments.errors import InputError
from scenarios.files.names import folded, split_unit
from scenarios.files.sheets import Cell


@dataclass(frozen=True)
class Column:
    """`name` is the heading without its `unit`, as "MTTF" is of "MTTF (h)"."""

    position: int
    heading: str
    name: str
    unit: str


@dataclass(frozen=True)
class Layout:
    """One kind of table.

    Attributes:
        name: With its article, for messages: "an edge list".
        columns: Each column's key, and the other headings that it goes by. Case, accents and spacing do not matter.
        required: The keys by which its header is recognised. A tuple stands for any one of its keys.
        labels: The keys of the columns that hold names, not numbers.
        is_open_ended: The header names only the first of its columns.
    """

    name: str
    columns: Mapping[str, Sequence[str]]
    required: Sequence[str | tuple[str, ...]]
    labels: Sequence[str] = ()
    is_open_ended: bool = False

    @cached_property
    def keys(self) -> dict[str, str]:
        return {folded(name): key for key, names in self.columns.items() for name in (key, *names)}

    def missing(self, headings: Sequence[str]) -> list[str]:
        present = {self.keys.get(folded(split_unit(heading)[0])) for heading in headings}
        choices = [(each,) if isinstance(each, str) else each for each in self.required]
        return [keys[0] for keys in choices if present.isdisjoint(keys)]

    def match(self, header: Sequence[Cell]) -> tuple[dict[str, Column], list[Column]]:
        """The header's columns that are this layout's, by key, and the rest."""
        columns = [Column(place, str(cell), *split_unit(str(cell))) for place, cell in enumerate(header) if cell != ""]
        own: dict[str, Column] = {}
        # The key's own name wins over an alias: beside "source", a "start" is just another column.
        for column in sorted(columns, key=lambda column: folded(column.name) not in map(folded, self.columns)):
            key = self.keys.get(folded(column.name))
            if key is None or (taken := own.setdefault(key, column)) is column:
                continue
            if folded(taken.name) != folded(key) or folded(taken.name) == folded(column.name):
                raise given_twice(key, taken, column)
        return own, [column for column in columns if column not in own.values()]


def given_twice(key: str, first: Column, second: Column) -> InputError:
    return InputError(f"the columns {first.heading!r} and {second.heading!r} both give {key}; keep one")
