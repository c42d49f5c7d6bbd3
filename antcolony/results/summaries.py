"""A result put into words and a short table, for a terminal or a notebook."""

import html
import io
import math
from dataclasses import dataclass, field

from antcolony.results.export.terminal import printable


@dataclass
class Summary:
    """A title, a table, and notes under it. A table without headings is a list of names and values."""

    title: str
    rows: list[list[str]]
    headings: list[str] = field(default_factory=list)
    number_columns: int = 0
    notes: list[str] = field(default_factory=list)
    sections: list["Summary"] = field(default_factory=list)  # further tables, before the notes

    def as_text(self, width: int = 120) -> str:
        sections = (section.as_text(width) for section in self.sections)
        parts = [printable(self.title), self._table_text(width), *sections, "\n".join(map(printable, self.notes))]
        return "\n\n".join(part for part in parts if part)

    def _table_text(self, width: int) -> str:
        from rich.console import Console
        from rich.table import Table
        from rich.text import Text

        if not self.rows:
            return ""
        table = Table(box=None, show_header=bool(self.headings), pad_edge=False)
        for column, heading in enumerate(self.headings or ["", ""]):
            is_number = column < self.number_columns
            table.add_column(
                Text(printable(heading)), justify="right" if is_number else "left", no_wrap=is_number, overflow="fold"
            )
        for row in self.rows:
            table.add_row(*(Text(printable(cell)) for cell in row))
        page = io.StringIO()
        Console(file=page, width=width, color_system=None, force_jupyter=False).print(table)
        return "\n".join(line.rstrip() for line in page.getvalue().splitlines())

    def as_html(self) -> str:
        def row(cells: list[str], tag: str) -> str:
            return "<tr>" + "".join(f'<{tag} style="text-align:left">{html.escape(cell)}</{tag}>' for cell in cells)

        table = row(self.headings, "th") + "".join(row(cells, "td") for cells in self.rows)
        notes = "".join(section.as_html() for section in self.sections)
        notes += "".join(f"<p>{html.escape(note)}</p>" for note in self.notes)
        return f'<div class="tex2jax_ignore"><p><b>{html.escape(self.title)}</b></p><table>{table}</table>{notes}</div>'


def number(value: float) -> str:
    """Six digits, and more just below 1, where a reliability's last digits are the ones that matter."""
    if 0.99 < value < 1:
        return f"{value:.{min(3 - math.floor(math.log10(1 - value)), 16)}f}" if value > 0.999 else f"{value:.6f}"
    return f"{value:,.0f}" if 1e6 <= abs(value) < 1e15 else f"{value:.6g}"
