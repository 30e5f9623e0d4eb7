"""Editing, moving, pinning and comparing on the page, in a real browser."""

import json
import re

import pytest
from playwright.sync_api import expect

from benchmarks.generator import generate
from benchmarks.kinds import KINDS
from schemas.readers.request import load_request
from tests.support.browsing import (
    CYCLE_TIME,
    assert_accessible,
    cell,
    choose_file,
    downloaded,
    drag,
    figure,
    open_example,
    paste,
    press,
    setting,
    solve_on,
)
from tests.support.documents import ROOT, base, task
from tests.support.tables import as_text, paper_rows, read


def as_json(page):
    return json.loads(downloaded(page, "As JSON").path().read_text())


def test_a_product_is_typed_and_pasted_from_nothing_and_its_workbook_reads_back(service, page):
    page.goto(service.url)
    press(page, "Type in a product")
    cell(page, 0, "id").click()
    for text in ("lid", "The <b>lid</b>", "reuse", "4,5"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    press(page, "Add a row")
    expect(page.locator("#task-grid .tabulator-row")).to_have_count(2)
    cell(page, 1, "id").click()
    paste(page, 'tray\t"A ""big""\ntray"\treuse\t8\tlid\r\nfan\t\trecycle\t6\ttray\r\n')
    expect(page.locator("#product")).to_contain_text("3 parts")
    expect(cell(page, 0, "name")).to_have_text("The <b>lid</b>")

    setting(page, "Volume").fill("2400")
    page.get_by_text("Work out the working time").click()
    for label, value in {"Working hours in a period": "8", "Line is running, %": "90"}.items():
        page.get_by_label(label).fill(value)
    press(page, "Use 25,920 s")
    expect(setting(page, "Working time")).to_have_value("25920")
    expect(setting(page, CYCLE_TIME)).to_have_attribute("placeholder", re.compile("10.8"))
    again = read(downloaded(page, "Download as a workbook").path().read_bytes(), {}).load().instance
    assert again == load_request(as_json(page)).instance
    assert [(each.name, float(each.quickest)) for each in again.tasks] == [
        ("The <b>lid</b>", 4.5),
        ('A "big"\ntray', 8),
        (None, 6),
    ]
    solve_on(page)
    expect(figure(page, "Stations")).to_have_text("3")


def test_rows_are_typed_as_in_a_spreadsheet_and_an_empty_table_has_no_settings(service, page):
    page.goto(service.url)
    open_example(page, "crt-television")
    press(page, "Start an empty table")
    cell(page, 0, "id").click()
    for text, key in zip(
        ["a", "Lid", "", "4", "b", "", "", "7"],
        ["Tab", "Tab", "Tab", "Enter", "ArrowRight", "Tab", "Tab", "Tab"],
        strict=True,
    ):
        page.keyboard.type(text)
        page.keyboard.press(key)
    expect(page.locator("#task-grid .tabulator-row")).to_have_text(["aLid4", "b7"])
    page.keyboard.press("Escape")
    page.keyboard.press("Tab")
    assert not page.evaluate("document.activeElement.closest('#task-grid')")
    setting(page, CYCLE_TIME).fill("10")
    solve_on(page)
    expect(figure(page, "Stations")).to_have_text("2")

    page.reload()
    expect(figure(page, "Stations")).to_have_text("2")
    press(page, "Tasks")
    cell(page, 1, "id").click()
    paste(page, "Task\tPart\tAction\tTime\nb\t\t\t7\nc\t\t\t9\n")
    solve_on(page)
    expect(figure(page, "Stations")).to_have_text("3")


def test_edits_are_not_lost_without_a_question_and_a_deleted_row_passes_on_its_tasks_links(service, page):
    page.goto(service.url)
    open_example(page, "crt-television")
    solve_on(page)
    expect(page.locator("#outdated")).to_be_hidden()
    press(page, "Tasks")
    page.get_by_label("Search the tasks").fill("Neck board")
    expect(page.locator("#task-grid .tabulator-row")).to_have_count(2)
    cell(page, 0, "id").click()
    press(page, "Delete rows")
    page.get_by_label("Example").select_option("paper-base")
    assert_accessible(page)
    press(page, "Keep my table")
    [neck] = [each for each in as_json(page)["instance"]["tasks"] if each["id"] == "neck"]
    assert (neck["name"], neck["after_all"], list(neck["actions"])) == ("Neck board", ["anode"], ["destructive"])
    press(page, "Result")
    expect(page.locator("#outdated")).to_be_visible()


def test_a_station_gets_another_worker_by_hand(service, page):
    document = base(task("a", 6, 20), task("b", 6, 20), max_workers=2, max_stations=1, station_cost=25)
    document["instance"]["tasks"][0]["required"] = True
    page.goto(f"{service.url}/#{service.finished(service.submit(document))['id']}")
    drag(page, "b", "Station 1")
    expect(page.locator("#verdict")).to_contain_text("breaks 1 rule")
    page.get_by_label("Workers at its station").select_option("2")
    expect(page.locator("#verdict")).to_contain_text("keeps every rule")
    expect(page.get_by_role("group", name="Station 1, 2 workers")).to_contain_text("6 of 10")


def test_faults_show_at_their_cells_and_edits_are_undone(service, page):
    page.goto(service.url)
    choose_file(page, json.dumps(base(task("a", 3, 5), task("b", 4, 5, after_all=["a"]))).encode(), "two.json")
    cell(page, 1, "after_all").click()
    page.keyboard.type("z\n")
    expect(cell(page, 1, "after_all")).to_have_attribute("title", "Unknown task 'z': no task has this id.")
    cell(page, 0, "time").click()
    page.keyboard.type("3 min\n")
    press(page, "Find the best line")
    expect(page.locator("#problems")).to_contain_text("Mend the cells")
    expect(page.locator("#cell-faults")).to_contain_text("Task a, Time per piece: Write a number")
    assert_accessible(page)

    press(page, "Task a, Time per piece")
    page.keyboard.press("Control+z")
    expect(cell(page, 0, "time")).to_have_text("3")
    press(page, "Undo")
    expect(page.locator("#task-grid .fault")).to_have_count(0)
    cell(page, 1, "id").click()
    press(page, "Delete rows")
    expect(page.locator("#product")).to_contain_text("1 part")
    press(page, "Undo")
    solve_on(page)
    expect(figure(page, "Profit")).to_have_text("10")


def test_a_thousand_tasks_are_searched_and_edited_with_few_rows_drawn(service, page):
    page.goto(service.url)
    choose_file(page, json.dumps(generate(1000, seed=0)).encode(), "large.json")
    expect(page.locator("#product")).to_contain_text("1,000 parts")
    expect(cell(page, 0, "id")).to_have_text("0")
    assert page.locator("#task-grid .tabulator-row").count() < 100
    page.get_by_label("Search the tasks").fill("999")
    last = page.locator("#task-grid .tabulator-row").last
    expect(last.locator("[tabulator-field=id]")).to_have_text("999")
    last.locator("[tabulator-field=name]").click()
    page.keyboard.type("Last part\n")
    assert as_json(page)["instance"]["tasks"][999]["name"] == "Last part"


def test_the_tables_hold_every_kind_of_request_unchanged(service, page):
    documents = [json.loads(file.read_text()) for file in sorted((ROOT / "examples").glob("*.json"))]
    documents += [KINDS[kind].generate(24, 0, 4) for kind in ("limits", "fuzzy", "parallel", "everything-two-sided")]
    documents.append(base(task("a; b", 1, 1, note="x"), task("__proto__", 1, after_all=["a; b"])))
    for number, document in enumerate(documents):
        page.goto(service.url)
        choose_file(page, json.dumps(document).encode(), f"{number}.json")
        expect(page.locator("#product")).to_contain_text(f"{number}.json")
        ours, theirs = load_request(document).instance, load_request(as_json(page)).instance
        assert (theirs.tasks, theirs.tools, theirs.products) == (ours.tasks, ours.tools, ours.products), number
        for rule in ("keep_apart", "keep_together"):
            assert set(map(frozenset, getattr(theirs, rule))) == set(map(frozenset, getattr(ours, rule))), number


def test_the_settings_and_todays_line_survive_an_edit_and_a_new_drop(service, page):
    page.goto(service.url)
    open_example(page, "paper-base")
    solve_on(page)
    press(page, "Use as today’s line, to rebalance")
    press(page, "Tasks")
    cell(page, 0, "name").click()
    page.keyboard.type("First\n")
    choose_file(page, as_text([row for row in paper_rows() if row[0] != "8"]).encode())
    press(page, "Replace it")
    expect(page.locator("#product")).to_contain_text("tasks.csv: 7 parts")
    expect(page.locator("#today")).to_be_visible()
    solve_on(page)
    expect(figure(page, "Moves")).to_have_text("0")
    expect(figure(page, "Profit")).to_have_text("10,028.9")


def test_a_task_is_moved_by_dragging_and_by_keyboard_and_pinned_while_the_rest_is_solved(service, page):
    tasks = [task("a", 6, 20), task("b", 4, 20, after_all=["a"]), task("c", 7, 20, after_all=["b"]), task("d", 3, 20)]
    page.goto(f"{service.url}/#{service.finished(service.submit(base(*tasks, station_cost=5)))['id']}")
    card, verdict = (lambda name: page.locator(f"[data-task={name}]")), page.locator("#verdict")
    drag(page, "c", "Station 1")
    expect(verdict).to_contain_text("Your line breaks 1 rule.")
    expect(verdict).to_contain_text("17")
    press(page, "Undo the move")
    expect(verdict).to_have_text("Nothing has been moved yet.")

    card("d").focus()
    page.keyboard.press("Shift+ArrowRight")
    expect(verdict).to_contain_text("Your line keeps every rule.")
    expect(verdict).to_contain_text("Profit 65 (−5)")
    expect(card("d")).to_be_focused()
    page.keyboard.press("p")
    assert_accessible(page)
    press(page, "Solve the rest (1 pinned)")
    expect(figure(page, "Profit")).to_have_text("65")
    expect(page.get_by_role("group", name="Station 3", exact=True).locator("[data-task=d]")).to_contain_text("pinned")

    expect(page.locator("#messages")).to_contain_text("Pinned by hand: 'd'.")

    card("a").click()
    page.get_by_label("Move the chosen task to").select_option("left in")
    expect(verdict).to_contain_text("'a'")
    press(page, "Add to comparison")
    press(page, "Compare (1)")
    expect(page.get_by_role("table", name="Figures")).to_contain_text("Breaks 1 rule")


def test_variations_and_jobs_are_compared_and_jobs_are_searched_and_deleted(service, page):
    page.goto(service.url)
    open_example(page, "paper-base")
    page.get_by_label("Job name").fill("Sweep of <i>times</i>")
    press(page, "What if…")
    page.get_by_label("Values to try").fill("3,000; 4,000")
    assert "nothing between the thousands" in page.get_by_label("Values to try").evaluate(
        "field => field.validationMessage"
    )
    page.get_by_label("Values to try").fill("14-16")
    assert_accessible(page)
    press(page, "Solve them all")
    expect(page.locator("#status")).to_contain_text("3 variations; every answer proven")
    page.locator("[data-picture=variations] [data-plan='3']").first.click()
    expect(page.locator("#which-line")).to_have_text("The line for “cycle time 16”")
    expect(page.locator("[data-picture=loads]")).to_contain_text("cycle time allowed 16")
    expect(page.get_by_role("group", name="Station 1", exact=True)).to_contain_text("of 16")
    press(page, "Add to comparison")
    assert_accessible(page)

    press(page, "Jobs")
    page.get_by_label("Search the jobs").fill("SWEEP OF")
    expect(page.locator("#job-list tbody tr")).to_have_count(1)
    expect(page.locator("#job-list")).to_contain_text("9,178.9")
    expect(page.locator("#job-list")).to_contain_text("(what if)")
    page.get_by_label("Compare Sweep of").check()
    assert_accessible(page)
    press(page, "Compare (2)")
    expect(page.get_by_role("table", name="Settings that differ")).to_contain_text("Cycle time allowed1612")
    expect(page.get_by_role("table", name="Figures")).to_contain_text("9,178.9 (−")
    assert_accessible(page)
    assert page.locator("body i").count() == 0

    press(page, "Jobs")
    press(page, "Delete Sweep of <i>times</i>")
    press(page, "Delete it")
    expect(page.locator("#job-list")).to_have_text("No job has this in its name.")
    assert service.get("/v1/jobs", search="sweep of").json()["jobs"] == []


@pytest.mark.parametrize("width", [820, 1366])
def test_the_result_comes_first_and_nothing_overflows(service, page, width):
    page.set_viewport_size({"width": width, "height": 900})
    page.goto(service.url)
    assert_accessible(page)
    open_example(page, "crt-television-tools")
    solve_on(page)
    expect(page.locator("#figures")).to_be_in_viewport()
    expect(page.locator("[data-picture=precedence] svg")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert_accessible(page)


def turned_product(**instance):
    tasks = [task(name, 2, 5, setup=setup) for name, setup in zip("abc", ("top", "<b>under</b>", "top"), strict=True)]
    return base(*tasks, cycle_time=20, station_cost=3, **instance)


def changeover_cell(page, row, field):
    return page.locator("#changeover-grid .tabulator-row").nth(row).locator(f"[tabulator-field={field}]")


def test_changeovers_are_kept_and_edited_and_their_faults_are_at_their_cells(service, page):
    tables = {"changeovers": {"top": {"<b>under</b>": 4}}, "return_changeovers": {"top": {"top": 1}}}
    document = turned_product(changeover_time=2, **tables)
    page.goto(service.url)
    choose_file(page, json.dumps(document).encode(), "turned.json")
    expect(changeover_cell(page, 0, "to")).to_have_text("<b>under</b>")
    assert load_request(as_json(page)).instance == load_request(document).instance

    press(page, "List every pair")
    changeover_cell(page, 2, "time").click()
    page.keyboard.type("3,5\n")
    cell(page, 0, "urgency").click()
    page.keyboard.type("2\n")
    instance = as_json(page)["instance"]
    assert (instance["changeovers"]["<b>under</b>"], instance["tasks"][0]["urgency"]) == ({"top": 3.5}, 2)
    changeover_cell(page, 0, "time").click()
    page.keyboard.type("-1\n")
    expect(page.locator("#cell-faults")).to_contain_text("Changeover in row 1")
    assert_accessible(page)


def test_changeovers_that_are_too_many_to_show_are_kept(service, page):
    labels = list(map(str, range(80)))
    times = {label: dict.fromkeys(labels, 1) for label in labels}
    document = base(*(task(label, setup=label) for label in labels), changeovers=times)
    page.goto(service.url)
    choose_file(page, json.dumps(document).encode(), "many.json")
    expect(page.locator("#many-changeovers")).to_contain_text("6,400 changeover times")
    assert as_json(page)["instance"]["changeovers"] == times
    press(page, "Remove them")
    assert "changeovers" not in as_json(page)["instance"]


def test_steps_are_reordered_within_their_station_and_the_load_follows(service, page):
    document = turned_product(changeover_time=3, return_changeovers={"<b>under</b>": {"top": 1}})
    document["instance"]["tasks"][0]["urgency"] = 1
    document["instance"]["tasks"][1]["after_all"] = ["a"]
    page.goto(service.url)
    choose_file(page, json.dumps(document).encode(), "turned.json")
    expect(page.locator("#product")).to_contain_text("3 parts")
    for metric in ("Profit", "Hazard exposure", "Cycle time"):
        press(page, "Add a goal")
        page.get_by_label("Metric").last.select_option(label=metric)
    solve_on(page)
    expect(figure(page, "Hazard exposure")).to_have_text("0")
    expect(page.locator("#details")).to_contain_text("Change back from <b>under</b> to top")
    station = page.get_by_role("group", name="Station 1", exact=True)

    def expect_steps(order, load):
        expect(station.locator("[data-task]")).to_have_text([re.compile(f"^{name}") for name in order])
        expect(station).to_contain_text(f"{load} of 20")

    expect_steps("acb", 10)
    page.locator("[data-task=b]").click()
    page.keyboard.press("Shift+ArrowUp")
    expect_steps("abc", 12)
    expect(page.locator("[data-task=b]")).to_be_focused()
    press(page, "Earlier")
    expect_steps("bac", 12)
    expect(page.locator("#verdict")).to_contain_text("breaks 1 rule")
    page.locator("[data-task=b]").drag_to(page.locator("[data-task=c]"))
    expect_steps("acb", 10)
    expect(page.locator("#verdict")).to_contain_text("keeps every rule")
    assert_accessible(page)
