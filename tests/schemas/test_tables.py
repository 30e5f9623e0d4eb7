"""Task tables as people save them."""

import datetime
import io
import json
import random
import zipfile
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from schemas.common.errors import MalformedInputError, OversizedInputError, RefusedInputError
from schemas.readers.overrides import parse_goal
from service.reports.template import template
from tests.support.documents import ROOT, line, paper
from tests.support.tables import LINE, as_text, as_workbook, faults, paper_rows, read

CLEAN = read(as_text(paper_rows())).load()
COLUMN = {heading: index for index, heading in enumerate(paper_rows()[0])}
OF_THE_TASK = ("id", "name", "demand", "weight", "recyclable_fraction", "hazardous", "required", "after_all")
SECOND_ROWS = (2, 7)


def changed(columns, change, rows=None):
    """Empty cells stay empty."""
    header, *rows = rows or paper_rows()
    wanted = columns.split()
    return [
        header,
        *(
            [change(cell) if name in wanted and cell != "" else cell for name, cell in zip(header, row, strict=True)]
            for row in rows
        ),
    ]


def with_cells(**cells):
    """time_4="x" sets the time in row 4."""
    rows = paper_rows()
    for place, value in cells.items():
        column, row = place.rsplit("_", 1)
        rows[int(row) - 1][COLUMN[column]] = value
    return rows


def in_german(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def with_blank_second_rows(filler=""):
    rows = paper_rows()
    for row in SECOND_ROWS:
        for column in OF_THE_TASK:
            rows[row][COLUMN[column]] = filler
    return rows


def with_mass_on_the_destructive_row_only():
    return with_cells(weight_2="-", recyclable_fraction_2="-", demand_3="", hazardous_3="", id_3="")


NUMBERS = "time revenue cost demand weight recyclable_fraction"
HEADER, *BODY = paper_rows()
SAME_AS_CLEAN = {
    "byte-order mark": as_text(paper_rows()).encode("utf-8-sig"),
    "UTF-16 with tabs": as_text(paper_rows(), "\t").encode("utf-16"),
    "UTF-16 with no mark": as_text(paper_rows()).encode("utf-16-be"),
    "old Mac line ends": as_text(paper_rows()).replace("\r\n", "\r"),
    "sep= line": "sep=|\n" + as_text(paper_rows(), "|"),
    "semicolons and decimal commas": as_text(changed(NUMBERS, in_german), ";"),
    "thousands commas": as_text(changed("cost", "{:,}".format)),
    "thousands spaces": as_text(changed("cost", lambda cost: f"{cost:,}".replace(",", "\u202f")), ";"),
    "dollars": as_text(changed("revenue cost", "${:,.2f}".format)),
    "lira": as_text(changed("revenue cost", lambda amount: f"{in_german(float(amount))} TL"), ";"),
    "euros in a code page": as_text(changed("cost", "€ {}".format), ";").encode("cp1252"),
    "percentages": as_text(changed("recyclable_fraction", "{:.0%}".format)),
    "Turkish percentages": as_text(changed("recyclable_fraction", lambda share: f"%{100 * share:.0f}"), ";"),
    "a heading in per cent": as_text(changed("recyclable_fraction", lambda share: round(100 * share))).replace(
        "_fraction", " (%)"
    ),
    "x": as_text(changed("hazardous required", lambda flag: "x" * (flag == "yes"))),
    "TRUE": as_text(changed("hazardous required", lambda flag: str(flag == "yes").upper())),
    "EVET": as_text(changed("hazardous required", lambda flag: "EVET" if flag == "yes" else "HAYIR")),
    "actions in words": as_text(changed("action", lambda kind: kind.replace("_", "-").title())),
    "headings in any case": as_text([[f" {name.replace('_', ' ').upper()} " for name in HEADER], *BODY]),
    "another heading for hazards": as_text(paper_rows()).replace("hazardous", "Hazardous part"),
    "a unit for a heading": as_text(paper_rows()).replace("time", "minutes"),
    "headings with units": as_text(paper_rows()).replace("time", "Time (min)").replace("id,", "İD,", 1),
    "a title and blank rows": as_text([["Parts, times and costs"], [], HEADER, *BODY[:3], [""] * 13, *BODY[3:]]),
    "a repeated header, a total and a footnote": as_text(
        [HEADER, *BODY[:3], HEADER, *BODY[3:], ["Total", "", "", 79], ["* ours"]]
    ),
    "extra columns, in another order": as_text([["checked", *HEADER[::-1]], *(["ok", *row[::-1]] for row in BODY)]),
    "a delimiter after each row": as_text([HEADER, *([*row, ""] for row in BODY)]),
    "dashes for empty": as_text([[cell if cell != "" else "-" for cell in row] for row in paper_rows()]),
    "blank second rows": as_text(with_blank_second_rows()),
    "dashed second rows": as_text(with_blank_second_rows("-")),
    "as in Table 1": as_text(with_mass_on_the_destructive_row_only()),
    "lists with commas": as_text(changed("after_all after_any", lambda ids: ids.replace(";", ","))),
    "lists with words": as_text(
        with_cells(after_all_7="3 and 4", after_all_8="4 3", after_any_10="5 or 6", after_all_4="1.0")
    ),
    "whole prices with a dash": as_text(changed("revenue", "{},- €".format), ";"),
    "AND and OR in brackets": as_text(paper_rows())
    .replace("after_all", "Predecessors (AND)")
    .replace("after_any", "Predecessors (OR)"),
    "units with no brackets": as_text(
        [["Time, s" if name == "time" else name.replace("cost", "Cost EUR") for name in HEADER], *BODY]
    ),
    "a row of units": as_text([HEADER, ["", "", "", "min", "€"], *BODY]),
    "0 for no predecessor": as_text(with_cells(after_all_2=0, after_any_4=0)),
    "n/a for no group": as_text([[*HEADER, "keep_together"], *([*row, "n/a"] for row in BODY)]),
    "a header in two rows": as_text(
        [[""] * 9 + ["Hazardous"], [name * (name != "hazardous") for name in HEADER], *BODY]
    ),
    "a copy of the sheet": as_workbook(
        **{"Parts": [["id", "name"], [1, "x"]], "Tasks (2)": paper_rows()[:2], "Tasks": paper_rows()}
    ),
    "a workbook": as_workbook(Sheet1=paper_rows()),
    "a workbook of text": as_workbook(Sheet1=changed(NUMBERS, in_german)),
    "numbers for ids": as_workbook(Sheet1=changed("id", int, with_cells(after_all_4=1))),
    "a sheet before the tasks": as_workbook(
        Cover=[["Our parts"]], Data=[[], ["", "Title"], *(["", *row] for row in paper_rows())]
    ),
}


@pytest.mark.parametrize("name", SAME_AS_CLEAN)
def test_a_file_as_people_save_it_gives_the_same_request(name):
    assert read(SAME_AS_CLEAN[name]).load() == CLEAN


def test_the_clean_table_is_the_papers_example():
    tasks = [task | {"name": f"Part {task['id']}"} for task in paper("base")["instance"]["tasks"]]
    assert read(as_text(paper_rows())).document == {"model": "base", "instance": LINE | {"tasks": tasks}}


def test_merged_cells_and_percent_formats_are_read():
    def merge(book, sheet):
        for row in SECOND_ROWS:
            for column in map(COLUMN.get, OF_THE_TASK):
                sheet.merge_range(row - 1, column, row, column, paper_rows()[row - 1][column])
        sheet.merge_range(3, COLUMN["required"], 5, COLUMN["required"], "no")
        sheet.write(3, COLUMN["recyclable_fraction"], 0.9, book.add_format({"num_format": "0%"}))

    assert read(as_workbook(merge, Tasks=with_blank_second_rows())).load() == CLEAN


def test_a_cell_merged_across_tasks_holds_for_each():
    def merge(_book, sheet):
        sheet.merge_range(8, COLUMN["required"], 10, COLUMN["required"], "yes")

    tasks = read(as_workbook(merge, Tasks=changed("required", lambda _: ""))).load().instance.tasks
    assert [task.id for task in tasks if task.required] == ["6", "7", "8"]


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("Arka kapağı, İç gövde, ışık", "cp1254"),
        ("Kapı", "cp1254"),
        ("Şase", "cp1254"),
        ("Rückwand außen", "cp1252"),
        ("Câble très usé", "cp1252"),
        ("Café Müller año", "cp1252"),
        ("Płyta główna", "cp1250"),
        ("Přední kryt", "cp1250"),
        ("Задняя крышка", "cp1251"),
        ("Задња плоча", "cp1251"),
        ("Її кришка", "cp1251"),
    ],
)
def test_a_windows_code_page_is_recognised_and_noted(name, code_page):
    reading = read(as_text(with_cells(name_4=name), ";").encode(code_page))
    assert reading.load().instance.task["2"].name == name
    assert f"Windows-{code_page[2:]}" in reading.findings.notes[0]


def test_chinese_is_not_taken_for_a_mix_of_cyrillic_alphabets():
    with pytest.raises(MalformedInputError, match="name its encoding"):
        read(as_text(with_cells(name_4="纪津复掣")).encode("gbk"))


def test_an_encoding_that_cannot_be_told_is_refused_until_it_is_named():
    content = as_text(with_cells(name_4="後蓋")).encode("cp950")
    with pytest.raises(MalformedInputError, match=r"Line 4 .* name its encoding"):
        read(content)
    assert read(content, encoding="cp950").load().instance.task["2"].name == "後蓋"


def whole(rows):
    """With no number that shows the decimal mark."""
    return changed("weight recyclable_fraction", lambda _: 1, rows)


@pytest.mark.parametrize(
    ("content", "place", "words"),
    [
        (as_text(whole(with_cells(cost_4="1.120")), ";"), "row 4, column F (cost)", "could be 1.120 or 1120"),
        (as_text(whole(with_cells(cost_4="1,120"))), "row 4, column F (cost)", "ambiguous"),
        (as_text(with_cells(cost_4="1,120", weight_4="0,6"), ";"), "row 4, column F (cost)", "ambiguous"),
        (as_text(with_cells(cost_4="11,20,5")), "row 4, column F (cost)", "not a number"),
        (as_text(with_cells(cost_4="$5", cost_5="5 €")), "row 5, column F (cost)", "other amounts are in $"),
        (as_text(with_cells(cost_4="12¹")), "row 4, column F (cost)", "not a number"),
        (as_text(with_cells(name_3="Battery")), "row 3, column B (name)", "Row 2 has 'Part 1'"),
        (as_text(with_cells(id_11="#8", action_11="")), "row 11, column C (action)", "no action"),
        (as_text(with_cells(action_11="(non-)destructive")), "row 11, column C (action)", "Unknown value"),
        (as_text([HEADER, BODY[0], [], ["", *BODY[1][1:]]]), "row 4, column A (id)", "has no id"),
        (as_text(paper_rows()).replace("after_any", ""), "row 10, column M", "If it goes on with after_all"),
        (as_text(paper_rows()).replace("cost", "Cost (k€)"), "row 1, column F (Cost (k€))", "not converted"),
        ("Cycle time (days),2\n" + as_text(paper_rows()).replace("time", "Time (s)"), "row 1, column B", "converted"),
        (
            as_workbook(Tasks=paper_rows(), Settings=[["Cycle time", 12, 15]]),
            "sheet 'Settings', row 1, column B",
            "more than one",
        ),
        (as_text(with_cells(time_4="8 min")), "row 4, column D (time)", "other cells have no unit"),
        (as_text(with_cells(time_4="8%")), "row 4, column D (time)", "percentage"),
        (as_text(with_cells(time_4="$8")), "row 4, column D (time)", "cannot be converted to a time"),
        (as_text(with_cells(time_4="")), "row 4, column D (time)", "must not be empty"),
        (as_text(with_cells(cost_4="(5)")), "row 4, column F (cost)", "negative"),
        (as_text(with_cells(recyclable_fraction_4=90)), "row 4, column I (recyclable_fraction)", "write 90% as 0.9"),
        (as_text(with_cells(hazardous_4="maybe")), "row 4, column J (hazardous)", "neither yes nor no"),
        (as_text(with_cells(demand_3=600)), "row 3, column G (demand)", "Row 2 has '620'"),
        (as_text(with_cells(demand_4="")), "row 4, column G (demand)", "needs a demand"),
        (as_text(with_cells(id_11="")), "row 11, column B (name)", "give it an id"),
        (as_text(with_cells(id_11="2")), "row 11, column A (id)", "in row 4 already"),
        (as_text(with_cells(action_11="smash")), "row 11, column C (action)", "Unknown value"),
        (as_text(with_cells(after_all_4="9")), "row 4, column L (after_all)", "Unknown task '9'"),
        (as_text(with_cells(after_all_2="2")), "row 2, column L (after_all)", "Precedence loop"),
        (as_text(paper_rows()).replace("3; 4", "3, 4", 1), "row 7", "Quote any that holds a ','"),
        (as_text(paper_rows()).replace("hazardous", "hazardus"), "row 1, column J (hazardus)", "Is this column"),
        (as_text(paper_rows()).replace("revenue", "cost"), "row 1, column F (cost)", "Column E holds cost too"),
        (as_text(paper_rows()).replace("time", "Kolom D"), "row 1, column time", "no column 'time'"),
        (as_workbook(Tasks=with_cells(after_any_10=5.6)), "sheet 'Tasks', row 10, column M (after_any)", "semicolons"),
        (
            as_workbook(Tasks=paper_rows(), Line=[["cycle tme", 12]]),
            "sheet 'Line', row 1, column B",
            "Did you mean 'cycle_time'",
        ),
        (
            as_workbook(Tasks=paper_rows(), Goals=[["metric", "target", "limit"], ["profit", "", 5]]),
            "sheet 'Goals', row 2, column B (target)",
            "needs a target",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_what_is_wrong_or_ambiguous_is_refused_at_its_cell(content, place, words):
    assert words in dict(faults(content))[place]


def test_all_faults_are_listed_in_reading_order_and_each_cell_once():
    found = faults(as_text(with_cells(after_all_4="9", time_5="six", hazardous_2="?")))
    assert [place.split(",")[0] for place, _ in found] == ["row 2", "row 4", "row 5"]


def test_naming_the_decimal_mark_settles_an_ambiguous_number():
    content = as_text(whole(with_cells(cost_4="1.120")), ";")
    costs = [
        read(content, decimal=mark).document["instance"]["tasks"][1]["actions"]["destructive"]["cost"] for mark in ",."
    ]
    assert costs == [1120, 1.12]


def test_a_date_an_error_and_a_formula_with_no_result_are_not_taken_for_empty():
    book = openpyxl.Workbook()
    for row in with_cells(after_all_4=datetime.date(2026, 2, 1), cost_5="#REF!", cost_6="=2000+240"):
        book.active.append(row)
    book.save(content := io.BytesIO())
    causes = [detail for _, detail in faults(content.getvalue())]
    assert [words in cause for words, cause in zip(("a date", "#REF!", "no stored result"), causes, strict=True)] == [
        True
    ] * 3


def test_what_was_passed_over_is_noted():
    notes = read(as_workbook(Tasks=[[*HEADER, "Supplier"], *BODY, ["Total"]], Scratch=[["x"]])).findings.notes
    assert notes == [
        "Row 12 ('Total') was taken for a total or a remark, and not for a task.",
        "The sheet 'Scratch' was not read.",
        "These columns were not read: 'Supplier'.",
    ]


def test_further_sheets_hold_settings_and_goals_and_flags_replace_them():
    settings = [
        ["Setting", "Value"],
        ["Station cost", "2.500,00 €"],
        ["TRANSPORT_COST", 850],
        ["Tie break", "Recycled"],
    ]
    goals = [["Our goals"], ["Metric", "Target", "Limit"], *(list(goal.values()) for goal in paper("fgp")["goals"])]
    content = as_workbook(Tasks=paper_rows(), Settings=settings, Aims=goals)
    document = read(content, {}).document
    assert (document["model"], document["goals"], document["options"]) == (
        "fgp",
        paper("fgp")["goals"],
        {"tie_break": "recycled"},
    )
    assert (document["instance"]["station_cost"], document["instance"]["transport_cost"]) == (2500, 850)
    replaced = read(content, {"station_cost": 1, "goals": [parse_goal("profit:5")]}).load()
    assert (replaced.model, len(replaced.goals), replaced.instance.station_cost) == ("gp", 1, 1)


def test_two_task_tables_need_a_choice():
    content = as_workbook(Old=paper_rows()[:3], New=paper_rows())
    with pytest.raises(MalformedInputError, match="'Old' and 'New' each hold a task table"):
        read(content)
    assert read(content, sheet="New").load() == CLEAN


def test_shop_floor_rules_and_todays_line_have_columns():
    text = """id,action,time,after_all,latest_station,keep_together,keep_apart,current_station
    b,destructive,1,a,,Saw,,1
    a,non_destructive,1,,1,saw,c,
    a,destructive,1,,,,,1
    c,destructive,1,,,,a,2"""
    document = read(text).document
    assert (document["instance"]["keep_together"], document["instance"]["keep_apart"]) == ([["b", "a"]], [["a", "c"]])
    assert (document["instance"]["tasks"][1]["latest_station"], document["current_plan"]) == (1, line("a* b* | c*"))


def test_an_id_may_hold_what_separates_a_list_unless_that_is_ambiguous():
    rows = [["id", "action", "time", "after_all"], ["lid, top", "reuse", 1, ""], ["x", "reuse", 1, "lid, top"]]
    assert read(as_text(rows)).load().instance.task["x"].after_all == ("lid, top",)
    [(_, detail)] = faults(as_text([*rows, ["lid", "reuse", 1, ""], ["top", "reuse", 1, ""]]))
    assert "ambiguous" in detail


def test_a_workbook_is_limited_by_what_it_unpacks_to():
    content = io.BytesIO(as_workbook(Tasks=paper_rows()))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(65 * 2**20))
    with pytest.raises(OversizedInputError, match="unpacks to more than the limit of 64 MiB"):
        read(content.getvalue())


def test_a_cell_in_the_far_corner_costs_nothing():
    assert read(as_workbook(lambda _, sheet: sheet.write("XFD1048576", 1), Tasks=paper_rows())).load() == CLEAN


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (as_workbook(Tasks=paper_rows())[:-200], "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old .xls"),
        (b"%PDF-1.7\n\0\0", "not text"),
        (b"", "No task table"),
        (as_text(paper_rows()).replace("Part 3", '"Part 3'), "Row 5 cannot be read"),
    ],
    ids=["cut short", "xls", "pdf", "empty", "open quote"],
)
def test_a_file_that_is_no_table_says_what_it_is(content, words):
    with pytest.raises(MalformedInputError, match=words):
        read(content)


def test_json_is_read_in_any_unicode_and_takes_the_same_settings():
    content = json.dumps(paper("gp")).encode("utf-16")
    assert read(content, {"cycle_time": 20}).load().instance.cycle_time == 20


@pytest.mark.parametrize(
    ("text", "goal"),
    [
        ("profit", {"metric": "profit"}),
        ("cycle-time=12.5", {"metric": "cycle_time", "target": 12.5}),
        (
            "profit:-5:-9,priority=1,weight=2",
            {"metric": "profit", "target": -5, "limit": -9, "priority": 1, "weight": 2},
        ),
    ],
)
def test_a_goal_is_one_flag(text, goal):
    assert parse_goal(text) == goal


@pytest.mark.parametrize("text", ["proft:1", "profit:6,000", "profit:1:2:3", "profit:nan", "profit:1,target=2"])
def test_a_garbled_goal_is_refused(text):
    with pytest.raises(ValueError, match=r"Unknown metric|is not"):
        parse_goal(text)


def test_the_template_is_a_request_and_needs_no_note():
    reading = read(template(), {})
    assert (len(reading.load().instance.undivided.tasks), reading.findings.notes) == (4, [])


def test_the_televisions_table_and_request_are_the_same_product():
    request = json.loads((ROOT / "examples/crt-television.json").read_text())
    table = read((ROOT / "examples/crt-television.csv").read_bytes()).document
    assert [table["instance"][name] for name in ("tasks", "keep_together")] == [
        request["instance"][name] for name in ("tasks", "keep_together")
    ]


@given(
    st.decimals(0, 10**9, places=2),
    st.sampled_from([",.", ".,", " ,", "'.", "\u00a0,"]),
    st.sampled_from(["{}", "€{}", "{} TL"]),
)
def test_an_amount_in_any_style_is_read_exactly(amount, marks, pattern):
    written = pattern.format(f"{amount:,.2f}".translate(str.maketrans(",.", marks)))
    request = read(as_text([["id", "action", "time", "cost"], ["a", "destructive", 1, written]], ";")).load()
    assert [action.cost for action in request.instance.tasks[0].actions.values()] == [Fraction(amount)]


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_a_damaged_file_is_read_or_refused_and_never_crashes(form):
    rng, outcomes = random.Random(1), set()
    odd = ["", "-", "1e999", "9" * 400, "٣", "²", "=1", True, -1, 1.5, "a;b", "1,", ".", "%", "\t", "é" * 300, "total"]
    for _ in range(300 if form == "csv" else 40):
        rows = [[*HEADER, "current_station", "keep_together", "keep_apart"], *([*row, "", "", ""] for row in BODY)]
        for _ in range(rng.randint(1, 3)):
            rng.choice(rows)[rng.randrange(len(rows[0]))] = rng.choice(odd)
        try:
            outcomes.add(type(read(as_text(rows) if form == "csv" else as_workbook(Tasks=rows)).load()).__name__)
        except RefusedInputError:
            outcomes.add("refused")
    assert outcomes == {"Request", "refused"}


@pytest.mark.parametrize(
    "rows",
    [
        [["Cycle time", 12, "Station cost", 2500, "Transport cost", 850]],
        [["Cycle time: 12"], ["Cost per station = 2500"], ["Transport costs", "", 850]],
        [
            ["Setting", "Unit", "Value"],
            ["Cycle time", "s", 12],
            ["Station cost", "€", 2500],
            ["Transport cost (€)", "", 850],
        ],
    ],
    ids=["side by side", "in one cell", "past a unit"],
)
def test_settings_are_found_however_they_are_laid_out(rows):
    assert read(as_text([*rows, *paper_rows()]), {}).load() == CLEAN
    assert read(as_workbook(Tasks=paper_rows(), Settings=rows, Results=[["Cycle time", 10]]), {}).load() == CLEAN


def test_a_sheet_that_only_looks_like_settings_and_a_figure_that_was_not_read_are_noted():
    tasks = [["Shifts", 2], *([*row, "", "x" * (row is not HEADER)] for row in (HEADER, *BODY))]
    assert read(as_workbook(Tasks=tasks, **{"Last year": [["Cycle time", 20]]}), {}).findings.notes == [
        "The settings were taken from the sheet 'Last year'. Hide it if that is wrong.",
        "Beside the tasks, these are no settings that we know, and were not read: 'Shifts' in row 1.",
        "These columns have no heading, and were not read: O.",
    ]


def test_two_currencies_are_refused_in_cell_formats_too():
    def mix(book, sheet):
        sheet.write("F2", 2080, book.add_format({"num_format": '#,##0 "€"'}))
        sheet.write("F3", 1440, book.add_format({"num_format": "[$£-809]#,##0"}))

    [(place, detail)] = faults(as_workbook(mix, Tasks=paper_rows()))
    assert (place, "other amounts are in €" in detail) == ("sheet 'Tasks', row 3, column F (cost)", True)


def test_a_point_before_three_digits_is_decimal_in_a_comma_separated_file_and_is_noted():
    reading = read(as_text(whole(with_cells(cost_4="1.120"))))
    assert reading.findings.notes == ["The file is comma-separated, so '1.120' was read as 1.12."]
    assert read(as_text(with_cells(cost_4="1.120"))).findings.notes == []
