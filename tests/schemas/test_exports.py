"""Bills of materials, routings and time studies, and the remedies that a message offers."""

import io
import json
import random
import re
import shlex

import openpyxl
import pytest

from schemas.common.errors import RefusedInputError
from schemas.readers.any_file import convert
from schemas.readers.tables.dialect import Dialect, File
from service.reports.request_workbook import request_workbook
from tests.support.tables import REFUSED_SAMPLES, SAMPLES, as_text, as_workbook, faults, read

BILL = "Level,Item,Description,Qty\n0,MIX,Mixer,1\n1,K1,Drive,2\n2,S4,Screw,4\n1,S4,Screw,3\n"
ROUTINGS = "Material,Operation,Work center,Time\nM1,20,W2,4\nM1,10,W1,3\nM2,10,W1,2\nM2,20,W3,5\n"


def tasks_of(content, **dialect):
    return {task.id: task for task in read(content, **dialect).load().instance.tasks}


def tree_of(content, **dialect):
    tasks = tasks_of(content, default_time=1, **dialect)
    return {name: (*task.after_all, task.quantity) for name, task in tasks.items()}


def times_of(content, **dialect):
    actions = {name: task.actions["non_destructive"] for name, task in tasks_of(content, **dialect).items()}
    return {name: (float(each.time), round(float(each.time_std or 0), 3)) for name, each in actions.items()}


# Bills of materials


def random_bill(rng):
    """Rows of (outline number, part, parent, quantity), and each part's parent and pieces in the product."""
    rows, expected = [], {}

    def add(number, parent, pieces):
        part, quantity = f"P-{len(rows) + 100}", rng.randint(1, 4)
        rows.append((number, part, parent, quantity))
        expected[part] = (*([] if parent == "MIXER" else [parent]), pieces * quantity)
        for child in range(rng.choice([0, 1, 2, 11 if len(number) == 1 else 0]) if len(number) < 4 and rows[1:] else 0):
            add((*number, child + 1), part, pieces * quantity)

    for top in range(1, 4):
        add((top,), "MIXER", 1)
    add((4,), "MIXER", 1)
    if not any(len(number) > 1 for number, *_ in rows):
        add((4, 1), rows[-1][1], expected[rows[-1][1]][-1])
    return rows, expected


def by_parent(rows, heading):
    """Each parent is named on the first of its rows alone."""
    lines, last = [heading], None
    for _, part, parent, quantity in sorted(rows, key=lambda row: row[2]):
        lines.append([*(("", "") if parent == last else (parent, 1)), part, quantity])
        last = parent
    return lines


FORMS = {
    "SyteLine": lambda rows: [
        ["Level", "Item", "Qty Per", "UM"],
        [0, "MIXER", 1, "EA"],
        *([len(number), part, count, "EA"] for number, part, _, count in rows),
    ],
    "SAP": lambda rows: [
        ["Explosion level", "Item Number", "Component number", "Comp. Qty (CUn)", "Component unit"],
        *(
            ["." * len(each) + str(len(each)), f"{10 * each[-1]:04}", part, f"{n}.000", "PC"]
            for each, part, _, n in rows
        ),
    ],
    "SolidWorks": lambda rows: [
        ["ITEM NO.", "PART NUMBER", "QTY."],
        *([".".join(map(str, number)), part, count] for number, part, _, count in rows),
    ],
    "SolidWorks, indented": lambda rows: [
        ["ITEM NO.", "PART NUMBER", "QTY."],
        *(["" if each[1:] else each[0], "  " * (len(each) - 1) + part, count] for each, part, _, count in rows),
    ],
    "Inventor": lambda rows: [
        ["Item", "Part Number", "BOM Structure", "Unit QTY", "QTY"],
        *sorted([".".join(map(str, number)), part, "Normal", "Each", count] for number, part, _, count in rows),
    ],
    "Odoo": lambda rows: by_parent(rows, ["Product", "Quantity", "BoM Lines/Component", "BoM Lines/Quantity"]),
    "Odoo, technical": lambda rows: by_parent(
        rows, ["product_tmpl_id/id", "product_qty", "bom_line_ids/product_id/id", "bom_line_ids/product_qty"]
    ),
    "ERPNext": lambda rows: by_parent(rows, ["Item", "Quantity", "Item Code (Items)", "Qty (Items)"]),
    "ERPNext, explorer": lambda rows: [
        ["Item Code", "Qty", "UOM", "BOM Level"],
        *([part, count, "Nos", len(number) - 1] for number, part, _, count in rows),
    ],
    "parent and child": lambda rows: [
        ["bom_parent", "bom_child", "quantity"],
        *(row[2::-1][:2] + row[3:] for row in rows[::-1]),
    ],
    "a column for each level": lambda rows: [
        ["Level 1", "Level 2", "Level 3", "Level 4", "Qty"],
        *([*[""] * (len(each) - 1), part, *[""] * (4 - len(each)), count] for each, part, _, count in rows),
    ],
}


@pytest.mark.parametrize("form", FORMS)
def test_seeded_bills_give_their_tree_in_every_form(form):
    for seed in range(8):
        rows, expected = random_bill(random.Random(seed))
        table = FORMS[form](rows)
        content = (
            as_workbook(Export=table) if seed % 4 == 0 else as_text(table, "\t" if seed % 2 and form != "SAP" else ",")
        )
        assert tree_of(content) == expected, seed


@pytest.mark.parametrize(
    ("table", "tree"),
    [
        (BILL, {"K1": (2,), "S4 in K1": ("K1", 8), "S4": (3,)}),
        (
            "Level,Item,Qty,UoM\n1,A,2,EA\n2,Wire,3.5,m\n2,Glue,40,g\n1,B,0,EA\n2,C,1,EA\n",
            {"A": (2,), "Wire": ("A", 2), "Glue": ("A", 2)},
        ),
        ("ITEM NO.,PART NUMBER,QTY.\n1,A,2\n1.1,B,3\nTotal,,5\n", {"A": (2,), "B": ("A", 6)}),
        ("Level;Item;Qty\n1;A;1,000\n2;B;4,000\n1;C;2,000\n", {"A": (1,), "B": ("A", 4), "C": (2,)}),
        ("Level,Item,Total qty\n1,A,2\n2,B,6\n1,C,1\n", {"A": (2,), "B": ("A", 6), "C": (1,)}),
        ("Product,Quantity,Component,Component Qty\nM,2,A,6\n,,B,2\n", {"A": (3,), "B": (1,)}),
        (
            "Parent,Child,Qty\nM,A,2\nM,B,1\nA,S,3\nB,A,1\n",
            {"A": (2,), "S in A": ("A", 6), "B": (1,), "A in B": ("B", 1), "S in A (2)": ("A in B", 3)},
        ),
        (
            "Parent,Child,Qty\nM,A,2\nA,S,3\nM,B,1\nB,A,1\nA,S,3\n",
            {"A": (2,), "S in A": ("A", 6), "B": (1,), "A in B": ("B", 1), "S in A (2)": ("A in B", 3)},
        ),
        (
            "Item,Part Number,QTY\n1,A,1\n1.1,B,1\n1.1,C,1\n1.10.1,D,2\n",
            {"A": (1,), "B": ("A", 1), "C": ("A", 1), "D": ("C", 2)},
        ),
    ],
)
def test_quantities_and_repeated_parts(table, tree):
    assert tree_of(table) == tree


@pytest.mark.parametrize(
    "table",
    [
        "Task,Time,Level\na,1,1\nb,2,2\nc,3,1\n",
        "Task,Time\n1.1,1\n1.2,2\n2.1,3\n",
        "Part, Time\na, 1\n b, 2\nc, 3\n",
        "Task,Time,Workstation,Rating\n1,1,WS1,4\n2,2,WS1,5\n3,3,WS2,4\n",
    ],
)
def test_an_ordinary_table_is_not_taken_for_an_export(table):
    assert [(task.after_all, task.quickest) for task in tasks_of(table).values()] == [((), 1), ((), 2), ((), 3)]


@pytest.mark.parametrize(
    ("table", "spot", "words"),
    [
        ("Level,Item,Qty,Time\n1,A,1,2\n2,B,many,2\n1,C,1,2\n", "row 3, column C (Qty)", "not a number"),
        ("BOM level,Item,Time\n1,A,2\nlow,B,2\n", "row 3, column A (BOM level)", "is no level"),
        ("Parent,Child,Qty,Time\nM,A,2,1\nA,B,1,1\nB,A,1,1\n", "row 3, column B (Child)", "inside itself"),
        ("Parent,Child,Qty,Time\nM,A,2,1\nM,B,1,1\nA,S,3,-1\nB,A,1,1\n", "row 4, column D (Time)", "egative"),
        ("Element,Rating,1,2,3\na,900%,4,5,6\n", "row 2, column B (Rating)", "like 120%"),
    ],
)
def test_a_fault_points_to_the_cell_that_the_user_wrote(table, spot, words):
    [(found, detail)] = faults(table)
    assert (found, words in detail) == (spot, True), detail


def test_a_bill_with_no_times_converts_and_its_workbook_marks_what_is_missing():
    document, notes = convert(BILL.encode(), "bill.csv", Dialect(), {})
    assert notes[0].startswith("There is no time for 3 of the 3 tasks")
    content = request_workbook(json.dumps(document).encode())
    sheet = openpyxl.load_workbook(io.BytesIO(content))["Tasks"]
    [times] = [column[1:4] for column in sheet.columns if column[0].value == "time"]
    assert [(cell.value, cell.fill.fgColor.rgb) for cell in times] == [(None, "FFFFE699")] * 3
    assert convert(content, "bill.xlsx", Dialect(), {})[0]["instance"]["tasks"] == document["instance"]["tasks"]
    assert "--default-time" in faults(BILL)[0][1]
    assert read(BILL, default_time=5).findings.notes[0].startswith("3 of the 3 rows have no time, and were given 5.")


PART_DATA = [
    ["Part number", "Action", "Time (s)", "Price (EUR)", "Mass (g)", "Hazardous"],
    ["K1", "reuse", "2,5", "3", "500", "no"],
    ["K1", "recycle", "1", "1", "", ""],
    ["s4", "recycle", "2", "0,1", "5", "yes"],
    ["other", "reuse", "9", "", "", ""],
]


@pytest.mark.parametrize("in_a_second_file", [True, False])
def test_part_data_adds_to_every_place_of_a_part(in_a_second_file):
    if in_a_second_file:
        tasks = tasks_of(BILL, part_data=File(as_text(PART_DATA, ";").encode(), "times.csv"))
    else:
        tasks = tasks_of(as_workbook(Times=PART_DATA, Export=[row.split(",") for row in BILL.split()]))
    figures = {
        name: ([float(each.time) for each in task.actions.values()], task.weight) for name, task in tasks.items()
    }
    assert figures == {"K1": ([2.5, 1], 500), "S4 in K1": ([2], 5), "S4": ([2], 5)}
    assert (tasks["S4 in K1"].after_all, tasks["S4 in K1"].hazardous, tasks["K1"].quantity) == (("K1",), True, 2)


def test_a_fault_in_the_part_data_names_that_file():
    found = faults(BILL, part_data=File(b"Item,Time (s)\nK1,soon\nS4,2\n", "times.csv"))
    assert found == [("sheet 'times.csv', row 2, column B (Time (s))", "'soon' is not a number.")]


# Routings and time studies


def test_a_routing_is_a_chain_by_its_numbers_unless_links_or_the_caller_say_otherwise():
    def links(table, **dialect):
        return {name: task.after_all for name, task in tasks_of(table, **dialect).items() if task.after_all}

    assert links(ROUTINGS, only="M1") == {"20": ("10",)}
    assert links(ROUTINGS, column=["Material=product"]) == {"M1 20": ("M1 10",), "M2 20": ("M2 10",)}
    assert links(ROUTINGS, only="M1", order="any") == {}
    assert links(ROUTINGS, only="M1", order="rows") == {"10": ("20",)}
    assert links("Op,Work center,Time,Predecessors\n10,A,1,\n20,B,1,\n30,B,1,10\n") == {"30": ("10",)}
    in_parallel = "operation,workstation,time_in_mins,sequence_id\na,Bay,4,1\nb,Saw,5,2\nc,Saw,3,2\nd,Bay,1,3\n"
    assert links(in_parallel) == {"b": ("a",), "c": ("a",), "d": ("b", "c")}


@pytest.mark.parametrize(
    ("table", "times"),
    [
        (
            "Element,Obs 1,Obs 2,Obs 3,Average,Rating,Allowance\na,9,10,11,10,110,1.1\nb,4,,6,5,100,0\n",
            {"a": (12.1, 1.21), "b": (5, 1.414)},
        ),
        ("Element,Cycle,Time (s)\na,1,9\nb,1,4\na,2,11\nb,2,4\n", {"a": (10, 1.414), "b": (4, 0)}),
        ("Element,Normal time,Rating,Allowance\na,10,120%,10%\n", {"a": (11, 0)}),
        ("Element,Observed time,Rating,Allowance,Standard time\na,10,120%,10%,13\n", {"a": (13, 0)}),
        ("Element,Observed time,SD,Rating\na,10,2,1.5\n", {"a": (15, 3)}),
        (
            "item_id,operation_no,work_centre_id,setup_minutes,run_minutes\nF,10,W,30,5\nF,20,W,9,3\n",
            {"10": (5, 0), "20": (3, 0)},
        ),
    ],
)
def test_a_standard_time_is_worked_out_once(table, times):
    assert times_of(table) == times


def test_a_table_of_stations_and_times_is_todays_line():
    instance = read("Station,Element,Time\nS2,Walk,3\n,Pick,4\nS1,Walk,3\n").load().instance
    assert [[step.task for step in each.steps] for each in instance.current_plan] == [["Walk (2)"], ["Walk", "Pick"]]


# Never a wrong line in silence


def test_a_link_goes_to_the_column_that_holds_it_in_full():
    beside = tasks_of("id,code,time,predecessors\n1,OP02,6,\n2,OP01,4,\n3,OP03,6,OP02\n")
    tasks, links = [["No", "Ref code", "Time"], [1, "OP02", 6], [2, "OP01", 4]], [["From", "To"], ["OP02", "OP01"]]
    assert (beside["3"].after_all, tasks_of(as_workbook(Tasks=tasks, Links=links))["2"].after_all) == (("1",), ("1",))


def test_small_faults_of_notes_and_limits():
    counts = read("Task,Time,Plant,Predecessors\nlid,1,1,\ntray,1,1,lid\n").findings.notes
    assert not any("yes and no" in note for note in counts)
    tools = read(as_text([["Task", "Time", "Tool"], *([f"t{n}", 1, f"tool {n}"] for n in range(501))])).findings.notes
    assert "it names 501 tools, and the limit is 500" in tools[0]


def test_the_limit_on_cells_counts_those_that_are_filled(monkeypatch):
    monkeypatch.setattr("schemas.readers.tables.cells.grid.MAX_CELLS", 1000)
    rows = [["Task", "Time", *(f"Info {n}" for n in "abcdefg")], *([f"t{n}", 1, *["text"] * 7] for n in range(100))]
    assert len(tasks_of(as_text(rows))) == 100


ADVISED = [
    *((SAMPLES / name).read_bytes() for name, _ in REFUSED_SAMPLES if name.endswith(".csv")),
    BILL,
    ROUTINGS,
    "Parent,Child,Qty,Time\nM,A,2,1\nN,B,1,1\n",
    "Task;Time\na;2,080\n",
    "Task,Cutting time,Drilling time\na,1,2\n",
    "Task,Time,Hazerdous\na,1,yes\n",
    "Task,Time,Level,Rating\na,1,1,90\nb,2,2,110\nc,3,1,100\n",
    "Level,Item,Qty,Time\n0,A,1,1\n1,B,2,1\n2,E,2,1\n0,C,1,1\n1,D,1,1\n",
    as_workbook(One=[["Task", "Time"], ["a", 1]], Two=[["Task", "Time"], ["b", 1]]),
    as_workbook(
        Tasks=[["Task", "Time"], *([each, 1] for each in "abc")],
        More=[["Task", "Price"], *([each, 1] for each in "abc")],
    ),
    as_workbook(
        Tasks=[["Name", "Duration"], *([each, 1] for each in ("drain", "open", "pull"))],
        Other=[["Who", "Awaits", "Quantity"], ["open", "drain", 1], ["pull", "open", 1]],
    ),
]


def messages_about(content, flags):
    try:
        reading = read(content, **flags)
        reading.load()
    except RefusedInputError as refusal:
        return [str(refusal), *(fault.detail for fault in refusal.faults)], True
    return reading.findings.notes, False


@pytest.mark.parametrize("content", ADVISED, ids=range(len(ADVISED)))
def test_every_remedy_that_a_message_offers_works(content):
    messages, _ = messages_about(content, {})
    flags = r"""--(?:column|only|sheet|decimal) (?:"[^"]*"|'[^']*')|--order \w+|--default-time \d+"""
    remedies = [(shlex.split(remedy), message) for message in messages for remedy in re.findall(flags, message)]
    assert remedies
    for (flag, value), message in (each for each in remedies if ":PRODUCT" not in each[0][1]):
        name = flag[2:].replace("-", "_")
        after, is_refused = messages_about(
            content, {name: {"default_time": int, "column": lambda text: [text]}.get(name, str)(value)}
        )
        assert (is_refused, message in after) == (False, False), (flag, value, after)
