"""Links are read wherever a table keeps them, or else the table is refused."""

import pytest

from schemas.common.errors import MalformedInputError
from tests.support.tables import as_text, as_workbook, faults, read

LINE = {"cycle_time": 10}
TASKS = [["Task", "Time"], ["lid", 4], ["tray", 8], ["fan", 6], ["coil", 2]]
IDS = [task for task, _ in TASKS[1:]]
LINKS = {"lid": set(), "tray": {"lid"}, "fan": {"lid"}, "coil": {"tray", "fan"}}
BEFORE, AFTER = ["", "lid", "lid", "tray; fan"], ["tray; fan", "coil", "coil", ""]
PAIRS = [[earlier, later] for later in IDS for earlier in sorted(LINKS[later])]
MATRIX = [[task, *(int(task in LINKS[other]) for other in IDS)] for task in IDS]
TRANSPOSED = [[task, *("x" * (other in LINKS[task]) for other in IDS)] for task in IDS]


def with_column(heading, cells, rows=TASKS):
    return [[*row, cell] for row, cell in zip(rows, [heading, *cells], strict=True)]


def links_of(content, **dialect):
    return {task.id: set(task.after_all) for task in read(content, LINE, **dialect).load().instance.tasks}


@pytest.mark.parametrize(
    "heading",
    [
        "Immediate predecessor(s)",
        "Precedence",
        "Preceding tasks",
        "Preceded by",
        "Depends on",
        "Dependencies",
        "Prerequisites",
        "Must follow",
        "Pred",
        "After",
        "Predecessor IDs",
        "predecessorTasks",
        "Previous",
        "Predecessors (if any)",
        "Predecessor task or tasks",
        "Successor of",
        "Pred 1",
        "Predecessor number",
        "Öncül görevler",
        "Vorgänger",
        "Prédécesseurs",
        "Antériorités",
        "Predecesoras",
        "Depende de",
        "선행작업",
    ],
)
def test_the_usual_headings_of_predecessors_are_known(heading):
    assert links_of(as_text(with_column(heading, BEFORE))) == LINKS


@pytest.mark.parametrize(
    "heading",
    [
        "Successors",
        "Immediate successor",
        "Precedes",
        "Followed by",
        "Dependents",
        "Predecessor of",
        "Prerequisite for",
        "Nachfolger",
        "Ardıl",
    ],
)
def test_successors_run_the_other_way(heading):
    assert links_of(as_text(with_column(heading, AFTER))) == LINKS


@pytest.mark.parametrize(
    "content",
    [
        as_workbook(Tasks=TASKS, Sheet2=[["From", "To"], *PAIRS]),
        as_workbook(
            Tasks=TASKS, Sheet2=[["Our links"], [], ["Successor", "Predecessor"], *(pair[::-1] for pair in PAIRS)]
        ),
        as_workbook(Sheet1=TASKS, Sheet2=[["Task", "Predecessors"], *zip(IDS, BEFORE, strict=True)]),
        as_workbook(Tasks=TASKS, Precedence=PAIRS),
        as_workbook(Tasks=TASKS, Links=[[f"{earlier} -> {later}"] for earlier, later in PAIRS]),
        as_workbook(Tasks=TASKS, Precedence=[["", *IDS], *MATRIX]),
        as_workbook(Tasks=TASKS, Precedence=[["", *IDS], *TRANSPOSED]),
        as_workbook(Tasks=TASKS, Sheet2=[["Task \\ Predecessor", *IDS], *TRANSPOSED]),
        as_workbook(Tasks=TASKS, Sheet2=[["From / To", *IDS], *MATRIX]),
        as_text([[*row, *marks[1:]] for row, marks in zip(TASKS, [["", *IDS], *MATRIX], strict=True)]),
        as_text([[*row, "", *pair] for row, pair in zip(TASKS, [["From", "To"], *PAIRS], strict=True)]),
        as_text(
            with_column("Predecessor 2", ["", "", "", "fan"], with_column("Predecessor 1", ["", "lid", "lid", "tray"]))
        ),
        as_text(with_column("Successors", AFTER, with_column("Predecessors", BEFORE))),
        "Task,Time,Predecessors\nlid,4,\ntray,8,lid\nfan,6,lid\ncoil,2,tray,fan\n",
        "Task,Time,Predecessor\nlid,4,\ntray,8,lid\nfan,6,lid\ncoil,2,tray\ncoil,2,fan\n",
        "Task  Time  Predecessors\nlid   4     -\ntray  8     lid\nfan   6     lid\ncoil  2     tray,fan\n",
        as_text(with_column("Predecessors", ["none", "LID", "['lid']", "tray & fan"])),
        as_text([["No", *row] if row[0] == "Task" else [n, *row] for n, row in enumerate(with_column("Pred", BEFORE))]),
    ],
    ids=range(18),
)
def test_links_are_read_in_any_arrangement(content):
    assert links_of(content) == LINKS


@pytest.mark.parametrize(
    ("cell", "ids"),
    [
        ("1-3", "123"),
        ("1 to 2, 4", "124"),
        ("1-2-4", "124"),
        ("Lid, fan", "13"),
        ("Nut and bolt; 1", "14"),
        ("2FS, 3FS+0 days", "23"),
        ("(1, 2)", "12"),
        ("T1 + T4", "14"),
        ("0", ""),
    ],
)
def test_a_link_may_be_a_range_a_name_or_a_project_plans_code(cell, ids):
    rows = [[1, "Lid", 1], [2, "Tray", 1], [3, "Fan", 1], [4, "Nut and bolt", 1], [5, "Coil", 1, cell]]
    assert links_of(as_text([["No", "Part", "Time", "Predecessors"], *rows]))["5"] == set(ids)


def test_a_plain_choice_among_predecessors_is_an_or_link_and_a_lag_is_refused():
    coil = read(as_text(with_column("Predecessors", ["", "", "", "tray or fan"])), LINE).load().instance.task["coil"]
    assert (coil.after_all, coil.after_any) == ((), ("tray", "fan"))
    for cell in ("lid, tray or fan", "lidFS+2", "lidSS"):
        [(place, _)] = faults(as_text(with_column("Predecessors", ["", "", "", cell])))
        assert place == "row 5, column C (Predecessors)"


NUMBERED = [["Task", "Time"], [1, 4], [2, 8], [3, 6], [4, 2]]


@pytest.mark.parametrize(
    ("content", "place"),
    [
        (as_text(with_column("Kolom D", BEFORE)), "row 1, column C (Kolom D)"),
        (as_text(with_column("Dependent tasks", AFTER)), "row 1, column C (Dependent tasks)"),
        (as_text(with_column("Voorganger", ["geen", "geen", 1, 2], NUMBERED)), "row 1, column C (Voorganger)"),
        (
            as_workbook(Tasks=TASKS, Links=[["Task", "Before", "After"], *zip(IDS, BEFORE, AFTER, strict=True)]),
            "sheet 'Links'",
        ),
        (as_text(with_column("Before", AFTER)), "row 1, column C (Before)"),
        (as_text(with_column("Notes", ["", "after lid", "after lid", ""])), "row 1, column C (Notes)"),
        (as_text(with_column("", BEFORE)), "row 1, column C"),
        (as_text(with_column("Предш.", [0, 1, 1, "2,3"], NUMBERED)), "row 1, column C (Предш.)"),
        (as_workbook(Tasks=TASKS, Blad2=[["Van", "Naar"], *PAIRS]), "sheet 'Blad2'"),
        (as_workbook(Tasks=TASKS, Blad2=[["", *IDS], *MATRIX]), "sheet 'Blad2'"),
        (as_workbook(Tasks=TASKS, Precedence=[["See the drawing"]]), "sheet 'Precedence'"),
        (
            as_workbook(lambda book, _: book.worksheets()[1].hide(), Tasks=TASKS, Old=[["From", "To"], *PAIRS]),
            "sheet 'Old'",
        ),
    ],
    ids=range(12),
)
def test_what_may_be_the_only_links_is_refused_with_a_remedy(content, place):
    [(found, detail)] = faults(content)
    assert (found, "=after_all" in detail, "=ignore" in detail) == (place, True, True)


def test_a_mapping_says_what_a_column_or_sheet_holds():
    assert links_of(as_text(with_column("Kolom D", AFTER)), column=["kolom d=successors"]) == LINKS
    assert links_of(as_workbook(Tasks=TASKS, Blad2=[["Van", "Naar"], *PAIRS]), column=["Blad2=successors"]) == LINKS
    assert (
        links_of(as_workbook(Tasks=TASKS, Blad2=[["Van", "Naar"], *PAIRS]), column=["Van=after_all", "Naar=id"])
        == LINKS
    )
    assert links_of(as_text(with_column("", BEFORE)[1:]), column=["A=id", "B=time", "$C=after_all"]) == LINKS
    assert not any(links_of(as_text(with_column("Predecessors", BEFORE)), column=["Predecessors=ignore"]).values())
    assert "called 'Kolom E'. Row 1 has 'Task', 'Time'." in faults(as_text(TASKS), column=["Kolom E=ignore"])[0][1]


@pytest.mark.parametrize("cells", [[1, 1, 2, 3], [2, 1, 1, 1], [1, 2, 3, 4], [30, 1, 12, 7]])
def test_small_numbers_that_cannot_be_links_are_only_noted(cells):
    notes = read(as_text(with_column("Workers", cells, NUMBERED)), LINE).load().import_notes
    assert (notes[0].startswith("No precedence links"), notes[-1]) == (True, "These columns were not read: 'Workers'.")


def test_what_could_change_the_line_leads_the_notes():
    rows = with_column("Kolom D", AFTER, with_column("Supplier", "pqrs", with_column("Depends on", BEFORE)))
    notes = read(as_text(with_column("Giftig", ["", "ja", "nein", ""], rows)), LINE).load().import_notes
    assert "'Kolom D' seems to hold links too" in notes[0]
    assert "'Giftig' holds yes and no" in notes[1]
    assert notes[-1] == "These columns were not read: 'Supplier'."


def test_a_loop_is_traced_to_its_cell_on_another_sheet_and_names_the_parts():
    tasks = [["No", "Part", "Time"], [1, "Lid", 4], [2, "Tray", 8]]
    [(place, detail)] = faults(as_workbook(Tasks=tasks, Links=[["From", "To"], [1, 2], [2, 1]]))
    assert place == "sheet 'Links', row 3, column B (To)"
    assert "'1' (Lid) after '2' (Tray) after '1' (Lid)" in detail


def test_a_file_with_no_known_headings_shows_those_it_has():
    with pytest.raises(MalformedInputError, match=r"No task table was found.* Row 2 has 'Taak', 'Tijd', 'Na'\."):
        read("Onze taken\nTaak;Tijd;Na\nlid;4;\ntray;8;lid\n")


@pytest.mark.parametrize("heading", ["Predecessors (one of)", "Alternative predecessors", "Predecesoras (O)"])
def test_a_heading_can_make_its_links_a_choice(heading):
    assert read(as_text(with_column(heading, BEFORE)), LINE).load().instance.task["coil"].after_any == ("tray", "fan")


def test_a_count_of_predecessors_and_a_sheet_of_distances_add_no_links():
    rows = with_column("# Predecessors", [0, 0, 1, 1], with_column("Predecessors", ["", "", 2, 3], NUMBERED))
    content = as_workbook(
        Tasks=rows, Distances=[["From", "To", "Metres"], [4, 1, 7]], Shifts=[["From", "To"], ["6:00", "9:00"]]
    )
    assert links_of(content) == {"1": set(), "2": set(), "3": {"2"}, "4": {"3"}}


@pytest.mark.parametrize(
    ("sheet", "place"),
    [
        ([["From", "To", "Type", "Lag"], ["lid", "fan", "FS", 5]], "row 2, column D (Lag)"),
        ([["Predecessor", "Successor", "Type"], ["lid", "fan", "OR"]], "row 2, column C (Type)"),
        ([["", *IDS], MATRIX[0], ["trey", *MATRIX[1][1:]], *MATRIX[2:]], "row 3, column E (coil)"),
        ([["", *IDS[:3], "coyl"], *MATRIX], "row 3, column E (coyl)"),
    ],
)
def test_a_link_that_would_be_lost_or_changed_is_refused(sheet, place):
    assert faults(as_workbook(Tasks=TASKS, Links=sheet))[0][0] == f"sheet 'Links', {place}"


def test_the_other_columns_of_a_sheet_of_links_are_named():
    content = as_workbook(Tasks=TASKS, Links=[["Task", "Predecessors", "Hazardous"], ["fan", "lid", "yes"]])
    assert read(content).findings.notes[0] == "On the sheet 'Links', the column 'Hazardous' was not read."
