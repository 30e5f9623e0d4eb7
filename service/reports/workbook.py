"""A result as a workbook: a summary, the goals, and a work sheet for each station."""

import io

from service.reports import tables
from service.reports.phrases import measured, number
from service.reports.plan_table import every_task
from service.reports.sheet_writer import new_workbook
from service.reports.subject import Subject


def workbook(subject: Subject) -> bytes:
    content, title = io.BytesIO(), f"Line: {subject.title}"
    with new_workbook(content) as book:
        of_the_plan = (
            [tables.profit(subject), tables.stations(subject), *tables.variation(subject)] if subject.has_plan else []
        )
        book.add("Summary", [tables.summary(subject), *of_the_plan, tables.settings(subject)], title)
        if not subject.has_plan and (comparison := tables.analysis(subject)):
            book.add(comparison[0].title, comparison, comparison[0].title)
        if subject.has_plan:
            book.add("Goals", [tables.goals(subject)], "Goals" if subject.line["goals"] else "No targets were set")
            for group in filter(None, (tables.analysis(subject), tables.rebalance(subject))):
                book.add(name := max(group, key=lambda table: table.title != "Ranges").title, group, name)
            book.add("Plan", [every_task(subject)])
            book.add("Left in", [tables.left_in(subject)])
            if recovery := tables.recovery(subject):
                book.add("Recovery", recovery, "Recovery")
            for station, sheet in zip(subject.line["stations"], tables.work_sheets(subject), strict=True):
                load = f"load {number(station['load'])} of {measured(subject.line['pace'], 'pace', subject.units)}"
                book.add(f"Station {station['number']}", [sheet], f"{sheet.title}: {load}")
    return content.getvalue()
