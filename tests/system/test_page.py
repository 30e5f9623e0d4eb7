"""The planner's page, in a real browser."""

import json
import re
from pathlib import Path

import openpyxl
import pytest
from playwright.sync_api import expect

from benchmarks.harness import serve
from tests.support.browsing import CYCLE_TIME, choose_file, downloaded, figure, open_example, press, setting, solve_on
from tests.support.documents import ROOT, base, hard, paper, task
from tests.support.tables import SAMPLES, SOLVED_SAMPLES, as_text, paper_rows

KEY = "a-key-that-is-long-enough"


def test_a_dropped_table_is_mended_solved_and_downloaded(service, page, tmp_path):
    page.goto(service.url)
    rows = paper_rows()
    rows[3][3] = "eight"
    files = page.evaluate_handle(
        "text => { const files = new DataTransfer(); files.items.add(new File([text], 'tasks.csv')); return files }",
        as_text(rows),
    )
    page.dispatch_event("#drop", "drop", {"dataTransfer": files})
    expect(page.locator(".bad-row")).to_contain_text("Row 4time (D4): 'eight' is not a number.")
    expect(page.locator(".bad-row mark")).to_have_text("eight")

    rows = paper_rows()
    rows[3][1] = "Arka kapağı"
    choose_file(page, as_text(rows, ";").encode("cp1254"))
    expect(page.locator("#task-grid")).to_contain_text("Arka kapağı")
    expect(page.locator("#notes")).to_contain_text("Windows-1254")
    press(page, "Find the best line")
    expect(setting(page, CYCLE_TIME)).to_have_attribute("aria-invalid", "true")

    for label, value in {CYCLE_TIME: "12", "Cost of a station": "2500", "Cost of a part left in": "850"}.items():
        setting(page, label).fill(value)
    press(page, "Find the best line")
    expect(page.locator("#status")).to_contain_text("Proven best")
    expect(figure(page, "Profit")).to_have_text("9,178.9")
    for picture in ("loads", "precedence"):
        expect(page.locator(f"[data-picture={picture}] svg")).to_contain_text("Arka kapağı")

    downloaded(page, "Workbook").save_as(tmp_path / "plan.xlsx")
    assert "Station 6" in openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames
    assert [downloaded(page, name).suggested_filename for name in ("CSV", "Template")] == [
        "tasks-plan.csv",
        "dlbp-template.xlsx",
    ]
    downloaded(page, "Report").save_as(tmp_path / "report.html")
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator("svg").first).to_contain_text("Arka kapağı")


def test_goals_are_ordered_and_solved_by_keyboard_alone(service, page):
    def tab_to(target):
        for _ in range(150):
            if target.evaluate("element => element === document.activeElement"):
                return
            page.keyboard.press("Tab")
        raise AssertionError("out of the keyboard's reach")

    page.goto(service.url)
    expect(page.locator("#example option")).to_have_count(9)
    tab_to(page.get_by_label("Example"))
    page.keyboard.type("paper-gp")
    expect(page.locator("#product")).to_contain_text("paper-gp")
    tab_to(page.get_by_label("Goal 1: Profit").get_by_label("Move down"))
    page.keyboard.press("Enter")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Goal 3: Profit")).to_be_visible()
    tab_to(page.get_by_role("button", name="Find the best line"))
    page.keyboard.press("Enter")
    expect(page.locator("[data-picture=goals]")).to_contain_text("missed by 1,389.1")

    tab_to(page.get_by_role("button", name="Trade-offs"))
    page.keyboard.press("Enter")
    expect(page.locator("#status")).to_contain_text("Every trade-off")
    tab_to(second := page.get_by_role("button", name="Plan 2", exact=True))
    page.keyboard.press("Enter")
    expect(page.locator("#which-line")).to_have_text("Plan 2")
    expect(second).to_be_focused()


def test_orders_are_compared_and_a_frontier_point_shows_its_line(service, page):
    page.goto(service.url)
    open_example(page, "paper-gp")
    press(page, "Rank goals")
    expect(page.locator("#analysis")).to_contain_text("in 6 ways, which lead to 3 different lines")
    press(page, "cycle time › profit › recycled")
    expect(figure(page, "Profit")).to_have_text("7,464.9")

    press(page, "Trade-offs")
    expect(page.locator("#status")).to_contain_text("Every trade-off")
    page.locator("svg [data-plan='1']").nth(1).click()
    expect(figure(page, "Profit")).to_have_text("17,894.9")
    expect(page.locator("[data-picture=loads]")).to_contain_text("largest load 31")


def test_goals_are_weighted_and_a_line_is_rebalanced(service, page):
    page.goto(service.url)
    open_example(page, "paper-gp")
    for tie in page.get_by_label("As important as the goal above").all()[1:]:
        tie.check()
    page.get_by_label("Goal 3: Cycle time").get_by_label("Weight").fill("5")
    press(page, "Find the best line")
    expect(figure(page, "Profit")).to_have_text("4,610.9")

    press(page, "Use as today’s line, to rebalance")
    for _ in range(3):
        page.get_by_label("Remove", exact=True).first.click()
    press(page, "Add a goal")
    page.get_by_label("Metric").select_option("moves")
    page.get_by_label("At most").fill("1")
    press(page, "Find the best line")
    expect(page.locator("#rebalance")).to_contain_text("1 change")


def test_a_long_solve_shows_its_best_plan_and_can_be_stopped_and_reopened(service, page):
    page.goto(service.url)
    choose_file(page, json.dumps(hard(time_limit=600) | {"name": "long one"}).encode("utf-16"), "request.json")
    expect(page.locator("#product")).to_contain_text("300 parts")
    press(page, "Find the best line")
    expect(page.locator("#status")).to_have_text("Solving. This is the best so far.")
    expect(page.locator("[data-picture=loads] svg")).to_be_visible()

    press(page, "Stop and keep the best")
    expect(page.locator("#status")).to_contain_text("Stopped early. A valid line, within")
    profit = figure(page, "Profit").inner_text()

    page.goto(service.url)
    press(page, "Jobs")
    page.get_by_role("link", name="long one").click()
    expect(figure(page, "Profit")).to_have_text(profit)
    expect(page.get_by_label("Most seconds")).to_have_value("600")
    expect(page.locator("[data-picture=precedence] svg")).to_have_count(0)
    page.get_by_role("heading", name="Precedence by station").click()
    expect(page.locator("[data-picture=precedence] svg")).to_be_visible()


def test_names_stay_text(service, page):
    name = "<img src=x onerror=alert(1)><script>alert(1)</script>"
    document = base(task(name, 1, 1, name=name), task("=SUM(A1)", 11, name=name)) | {"name": name}
    page.goto(f"{service.url}/#{service.finished(service.submit(document))['id']}")
    expect(page.locator("#job-title")).to_have_text(name)
    expect(page.locator("[data-picture] svg")).to_have_count(2)
    expect(page.locator("#details")).to_contain_text(f"=SUM(A1){name}")
    choose_file(page, f"id,action,time\n{name},{name},1".encode(), f"{name}.csv")
    expect(page.locator(".bad-row mark")).to_have_text(name)
    assert page.locator("body img, body script").count() == 0


def test_an_infeasible_request_says_why(service, page):
    page.goto(f"{service.url}/#{service.finished(service.submit(base(task('tube', 11, required=True))))['id']}")
    expect(page.locator("#status")).to_contain_text("No line is possible")
    expect(page.locator("#messages")).to_contain_text("'tube' takes 11")


def test_it_asks_for_a_key_until_one_is_accepted(page, tmp_path):
    with serve(tmp_path, "--workers", "1", DLBP_API_KEYS=f"plant:{KEY}") as service:
        service.headers["Authorization"] = f"Bearer {KEY}"
        job_id = service.submit(paper("base"))
        page.goto(f"{service.url}/#{job_id}")
        expect(page.get_by_role("dialog")).to_be_visible()
        page.keyboard.press("Escape")
        expect(page.locator("#problems")).to_contain_text("Send a valid key")
        press(page, "Template")
        for key, hint in (("wrong", "Ask the operator"), (KEY, "not accepted")):
            expect(page.get_by_role("dialog")).to_contain_text(hint)
            page.get_by_label("API key").fill(key)
            page.keyboard.press("Enter")
        expect(page.locator("[data-picture=loads] svg")).to_be_visible()
        assert downloaded(page, "CSV").suggested_filename == "paper-base-plan.csv"


def test_a_new_file_keeps_the_settings_and_a_typed_comma_is_never_dropped(service, page):
    page.goto(service.url)
    open_example(page, "paper-gp")
    setting(page, CYCLE_TIME).press_sequentially("12,5")
    choose_file(page, as_text(paper_rows()).encode())
    expect(page.locator("#product")).to_contain_text("tasks.csv")
    expect(setting(page, "Cost of a station")).to_have_value("2500")
    expect(page.locator("#goals li")).to_have_count(3)

    setting(page, "Cost of a station").fill("2,500")
    press(page, "Find the best line")
    expect(page.locator("#problems")).to_contain_text("Cost of a station: Write a number like")
    setting(page, "Cost of a station").fill("2500")
    press(page, "Find the best line")
    expect(page.locator("[data-picture=loads]")).to_contain_text("cycle time allowed 12.5")


def test_an_unknown_column_is_mapped_and_the_plan_comes_back_as_todays_line(service, page, tmp_path):
    page.goto(service.url)
    choose_file(page, b"Task,Time (s),Kolom D,Giftig\nlid,4,,ja\ntray,8,lid,\nfan,6,tray,\ncoil,2,fan,\n")
    expect(page.locator("#problems")).to_contain_text("'Kolom D' seems to hold links")
    expect(page.get_by_label("Column Time (s)")).to_have_value("time")
    page.get_by_label("Column Kolom D").select_option("after_all")
    expect(page.locator("#notes li").first).to_contain_text("'Giftig' holds yes and no")

    setting(page, CYCLE_TIME).fill("10")
    press(page, "Find the best line")
    expect(page.locator("#status")).to_contain_text("Proven best")
    expect(page.locator("#messages li").first).to_contain_text("'Giftig' holds yes and no")
    expect(figure(page, "Cycle time needed (s)")).to_have_text("8")

    downloaded(page, "Workbook").save_as(tmp_path / "plan.xlsx")
    page.get_by_label("Today’s line, from").set_input_files(tmp_path / "plan.xlsx")
    expect(page.locator("#today")).to_be_visible()
    press(page, "Find the best line")
    expect(figure(page, "Moves")).to_have_text("0")


@pytest.mark.slow
def test_every_sample_table_gives_the_right_line(service, page):
    labels = {"cycle_time": CYCLE_TIME, "max_stations": "Most stations", "station_cost": "Cost of a station"}
    for name, settings, metrics in SOLVED_SAMPLES:
        page.goto(service.url)
        choose_file(page, (SAMPLES / name).read_bytes(), Path(name).name)
        if "column" in settings:
            heading, field = settings["column"].split("=")
            page.get_by_label(f"Column {heading}").select_option(field)
        expect(page.locator("#product")).to_contain_text(Path(name).name)
        for given in labels.keys() & settings:
            setting(page, labels[given]).fill(str(settings[given]))
        if "goal" in settings:
            press(page, "Add a goal")
            page.get_by_label("Metric").select_option(settings["goal"])
        press(page, "Find the best line")
        expect(page.locator("#status")).to_contain_text("Proven best")
        for metric, value in metrics.items():
            title = "Cycle time needed" if metric == "cycle_time" else metric.capitalize()
            expect(figure(page, re.compile(rf"^{title}( \(.*\))?$"))).to_have_text(f"{value:,}")


def test_a_table_of_alternatives_and_tools_is_shown_and_solved(service, page):
    page.goto(service.url)
    choose_file(page, (ROOT / "examples/gearmotor.csv").read_bytes())
    for text in ("motor; gearbox", "remanufacture", "Delete tools"):
        expect(page.locator("#editor")).to_contain_text(text)
    for label, value in {CYCLE_TIME: "120", "Cost of a station": "3200", "Cost of a part left in": "200"}.items():
        setting(page, label).fill(value)
    press(page, "Find the best line")
    expect(page.locator("#status")).to_contain_text("Proven best")
    expect(figure(page, "Tools")).to_have_text("4")
    expect(page.get_by_role("table", name="Tools at each station")).to_contain_text("band saw, press")
    undone = page.get_by_role("table", name="Parts left in or left whole")
    expect(undone.locator("tbody tr")).to_have_text([re.compile("Splitting 'rotor' in this way")])


def test_a_table_of_two_products_with_varying_times_is_shown_and_solved(service, page):
    page.goto(service.url)
    choose_file(page, (ROOT / "examples/two-televisions.csv").read_bytes())
    expect(page.locator("#task-grid .tabulator-row", has_text="backtv28")).to_contain_text("78")
    settings = {CYCLE_TIME: "150", "Cost of a station": "3200", "Cost of a part left in": "60"}
    for label, value in (settings | {"Most workers at a station": "2", "Confidence, 0.5 to 1": "99"}).items():
        setting(page, label).fill(value)
    press(page, "Find the best line")
    expect(page.locator("#problems")).to_contain_text("Confidence, 0.5 to 1: Must be at most 1.")
    page.get_by_label("Confidence, 0.5 to 1").fill("0.99")
    press(page, "Find the best line")
    expect(page.locator("#status")).to_contain_text("Proven best")
    expect(figure(page, "Workers")).to_have_text("7")
    expect(figure(page, "On time at every station")).to_contain_text("99")
    expect(page.get_by_role("table", name="Products")).to_contain_text("tv21")
    expect(page.get_by_role("table", name="What each load is made of")).to_contain_text("Safety time")


def test_a_two_sided_table_is_solved_and_then_tried_on_a_u_line(service, page):
    page.goto(service.url)
    choose_file(page, (ROOT / "examples/washing-machine.csv").read_bytes())
    expect(page.locator("#layout")).to_have_value("two_sided")
    setting(page, CYCLE_TIME).fill("70")
    press(page, "Find the best line")
    expect(page.locator("[data-picture=floor]")).to_contain_text("Position 1")
    page.locator("#layout").select_option("u")
    press(page, "Find the best line")
    expect(page.locator("[data-picture=floor]")).to_contain_text("Exit leg")
    expect(figure(page, "Stations")).to_have_text("6")
    expect(page.locator("#messages")).to_contain_text("sides were not used")
    expect(page.get_by_role("table", name="Work at each station")).to_contain_text("exit")


def test_the_battery_pack_goes_from_its_csv_to_a_proven_line_and_a_report(service, page):
    page.goto(service.url)
    choose_file(page, (ROOT / "examples/battery-pack.csv").read_bytes())
    expect(setting(page, "Volume")).to_have_value("500")
    solve_on(page)
    expect(figure(page, "Profit (EUR/month)")).to_have_text("503,098.51")
    expect(page.locator("#figures")).to_contain_text("536")
    expect(page.locator("#better-actions")).to_contain_text("Reuse would bring 14,648.5 more than recycling.")
    assert "Module, 3 of 8" in downloaded(page, "Report").path().read_text()


def test_a_volume_that_is_typed_later_makes_a_files_quantities_those_of_one_product(service, page):
    page.goto(service.url)
    choose_file(page, b"id,time,Qty,revenue\nlid,4,1,2\nscrew,1,6,0.5\n")
    expect(page.locator("#product")).to_contain_text("2 parts")
    for label, value in {"Volume": "100", "Working time": "1000"}.items():
        setting(page, label).fill(value)
    solve_on(page)
    expect(figure(page, "Profit")).to_have_text("500")
    expect(figure(page, "Cycle time needed")).to_have_text("10")


def test_a_bill_with_no_times_opens_with_its_cells_marked_and_takes_them_from_a_second_file(service, page):
    page.goto(service.url)
    choose_file(page, b"Level,Item,Qty\n0,MIX,1\n1,K1,2\n2,S4,4\n1,S4,3\n")
    expect(page.locator("#cell-faults")).to_contain_text("3 cells to mend")
    assert downloaded(page, "Download as a workbook").suggested_filename == "tasks.xlsx"
    times = {"name": "times.csv", "mimeType": "text/csv", "buffer": b"Item,Time (s)\nK1,10\nS4,2\n"}
    page.get_by_label("Times and prices by part number").set_input_files(times)
    press(page, "Read again")
    expect(page.locator("#notes")).to_contain_text("From 'times.csv'")
    setting(page, CYCLE_TIME).fill("26")
    solve_on(page)
    expect(figure(page, "Stations")).to_have_text("2")
