"""Takes the manual's pictures of the page."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from benchmarks.harness import serve
from tests.support.browsing import CYCLE_TIME, cell, choose_file, drag, press, setting, solve_on
from tests.support.documents import ROOT


def take_pictures(page):
    choose_file(page, (ROOT / "examples/crt-television.csv").read_bytes(), "crt-television.csv")
    for label, value in {CYCLE_TIME: "140", "Cost of a station": "3200", "Cost of a part left in": "60"}.items():
        setting(page, label).fill(value)
    cell(page, 4, "after_all").click()
    page.keyboard.type("bakc\n")
    expect(page.locator("#cell-faults")).to_contain_text("bakc")
    page.locator("#editor").screenshot(path=ROOT / "docs/page-tasks.png")
    press(page, "Undo")

    solve_on(page)
    expect(page.locator("[data-picture=loads] svg")).to_be_visible()
    page.screenshot(path=ROOT / "docs/page-result.png")
    drag(page, "braid", "Station 1")
    expect(page.locator("#verdict")).to_contain_text("Your line")
    page.locator("#by-hand").screenshot(path=ROOT / "docs/page-board.png")

    press(page, "What if…")
    page.get_by_label("Values to try").fill("120 to 180")
    press(page, "Solve them all")
    expect(page.locator("#status")).to_contain_text("every answer proven")
    expect(page.locator("[data-picture=variations][aria-busy=false] svg")).to_be_visible()
    page.locator("#analysis").screenshot(path=ROOT / "docs/page-what-if.png")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        serve(Path(folder), "--workers", "1", DLBP_LOG_LEVEL="warning") as service,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        browser_page = browser.new_page(viewport={"width": 1366, "height": 800})
        browser_page.goto(service.url)
        take_pictures(browser_page)
