"""What the tests of the page do in a browser."""

import re

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

expect.set_options(timeout=60_000)
CYCLE_TIME = "Cycle time allowed"


def choose_file(page, content, name="tasks.csv"):
    page.locator("#file").set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def open_example(page, name):
    page.get_by_label("Example").select_option(name)
    expect(page.locator("#product")).to_contain_text(name)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def setting(page, label):
    """The label may end in a unit."""
    return page.get_by_label(re.compile(rf"^\s*{re.escape(label)}( \(.*\))?\s*$"))


def figure(page, name):
    return page.locator("#figures div", has=page.get_by_text(name, exact=True)).locator("dd")


def downloaded(page, name):
    with page.expect_download() as download:
        press(page, name)
    return download.value


def cell(page, row, field):
    """Of the task table, among the rows that are drawn."""
    return page.locator("#task-grid .tabulator-row").nth(row).locator(f"[tabulator-field={field}]")


def paste(page, text):
    page.evaluate(
        """text => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        text,
    )


def drag(page, task, station):
    """Once the chart above the board has its size, so that nothing moves under the mouse."""
    expect(page.locator("[data-picture=loads][aria-busy=false] svg")).to_be_visible()
    expect(card := page.locator(f"[data-task={task}]")).to_be_visible()
    page.locator("#board").evaluate("board => board.scrollIntoView()")
    card.drag_to(page.get_by_role("group", name=station, exact=True))


def solve_on(page):
    """Presses the button, and waits for the proof of that very job."""
    before = page.url
    press(page, "Find the best line")
    page.wait_for_url(lambda url: url != before)
    expect(page.locator("#status")).to_contain_text("Proven best")


def assert_accessible(page):
    violations = Axe().run(page).response["violations"]
    assert [(each["id"], [node["html"][:150] for node in each["nodes"][:3]]) for each in violations] == []
