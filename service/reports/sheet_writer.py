"""Tables in a workbook. Text is always written as text, so no name becomes a formula or a link."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import xlsxwriter

from service.reports.phrases import number
from service.reports.tables import Cell, Table

_WIDEST = 70
_STYLES = {
    "title": {"bold": True, "font_size": 14},
    "subtitle": {"bold": True, "font_size": 12},
    "heading": {"bold": True, "bottom": 1, "bg_color": "#E8EDF2", "indent": 1},
    "figure heading": {"bold": True, "bottom": 1, "bg_color": "#E8EDF2", "align": "right"},
    "text": {"text_wrap": True, "valign": "top", "num_format": "@", "indent": 1},
    "missing": {"bg_color": "#FFE699", "border": 1},
    "whole": {"num_format": "#,##0", "valign": "top"},
    "large": {"num_format": "#,##0.0#", "valign": "top"},
    "small": {"num_format": "0.0#####", "valign": "top"},
}


class SheetWriter:
    def __init__(self, book: Any, rounds: bool) -> None:
        self.book = book
        self.styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        if not rounds:
            self.styles |= dict.fromkeys(("whole", "large", "small"))

    def add(self, name: str, tables: Sequence[Table], title: str | None = None) -> Any:
        """Without a title, its one table starts in the first row."""
        sheet, row = self.book.add_worksheet(name), 0
        if title:
            sheet.write_string(0, 0, title, self.styles["title"])
            row = 2
            if tables[0].remark:
                sheet.write_string(1, 0, tables[0].remark)
                row = 3
        widths: dict[int, int] = {}
        for table in tables:
            if len(tables) > 1:
                sheet.write_string(row, 0, table.title, self.styles["subtitle"])
                row += 1
            else:
                sheet.freeze_panes(row + 1, 0)
                sheet.repeat_rows(row)
            self._write(sheet, row, table, widths)
            row += len(table.rows) + 2
        for column, width in widths.items():
            sheet.set_column(column, column, min(width, _WIDEST) + 4)
        sheet.fit_to_pages(1, 0)
        sheet.set_paper(9)  # A4
        if sum(widths.values()) > 90:
            sheet.set_landscape()
        return sheet

    def _write(self, sheet: Any, top: int, table: Table, widths: dict[int, int]) -> None:
        figures = table.figure_columns
        for column, heading in enumerate(table.headings):
            style = "figure heading" if column in figures else "heading"
            sheet.write_string(top, column, heading, self.styles[style])
            widths[column] = max(widths.get(column, 0), len(heading))
        for row, cells in enumerate(table.rows, top + 1):
            for column, cell in enumerate(cells):
                widths[column] = max(widths[column], self._write_cell(sheet, row, column, cell))

    def _write_cell(self, sheet: Any, row: int, column: int, cell: Cell) -> int:
        if cell is None:
            return 0
        if isinstance(cell, str):
            if cell.startswith("<r>") and cell.endswith("</r>"):  # XlsxWriter would take it for its own markup
                sheet.write_rich_string(row, column, cell[:1], cell[1:2], cell[2:], self.styles["text"])
            else:
                sheet.write_string(row, column, cell, self.styles["text"])
            return len(cell)
        sheet.write_number(
            row, column, cell, self.styles["whole" if cell == int(cell) else "large" if abs(cell) >= 100 else "small"]
        )
        return len(number(cell))


@contextmanager
def new_workbook(content: io.BytesIO, rounds: bool = True) -> Iterator[SheetWriter]:
    """A cell that someone will type into must not round what it shows."""
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        yield SheetWriter(book, rounds)
