"""The manual's commands work, give the figures that its text quotes, and its links lead somewhere."""

import re
import subprocess
from pathlib import Path

import pytest

from benchmarks.harness import DLBP, clean_environment
from tests.support.documents import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# By a section of the worked example: figures that both its text and its commands' output must have.
FIGURES = {
    "2. The most profit": ["7,978", "26,342", "14,664.8"],
    "3. What can be reached": ["14,664.8", "79,610", "76"],
    "4. Goals, and their order": ["9,183.2", "70,714", "7,258", "70,686", "9,168", "27,322", "7,978"],
    "7. With its tools": ["12,948", "13 tools"],
    "A battery pack, as a plant describes it": ["503,098.51", "536", "14,648.5"],
    "Turning the pack, and isolating it early": ["22.625", "11.5", "496,598.51"],
    "Two sizes of television, with times that vary": ["6,455"],
    "A product with alternatives": ["1,730"],
}


def commands_in(text):
    return "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL))


def run(script, folder):
    """A check that finds a broken rule exits with 1, and bad input with 2."""
    (folder / "examples").symlink_to(ROOT / "examples")
    (folder / ".venv").symlink_to(Path(DLBP).parents[1])
    environment = clean_environment(COLUMNS="200")
    environment["PATH"] = f"{Path(DLBP).parent}:{environment['PATH']}"
    script = f"set -e\n{re.sub(r'(?m)^(dlbp check .*)$', lambda found: found[1] + ' || test $? = 1', script)}"
    done = subprocess.run(
        ["bash", "-c", script], cwd=folder, env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.operations
def test_the_worked_example_gives_the_figures_that_it_quotes(tmp_path):
    sections = dict(each.split("\n", 1) for each in (ROOT / "docs/example.md").read_text().split("\n## ")[1:])
    script = "".join(f"echo '## '\n{commands_in(text)}" for text in sections.values())
    outputs = dict(zip(sections, run(script, tmp_path).split("## \n")[1:], strict=True))
    for title, figures in FIGURES.items():
        assert [each for each in figures if each not in sections[title] or each not in outputs[title]] == [], title
    assert {"report.html", "plan.xlsx", "today.json", "floor.svg"} <= {file.name for file in tmp_path.iterdir()}


def test_the_readmes_commands_solve_the_television(service, tmp_path):
    script = re.sub(r"(?m)^make .*\n", "", commands_in((ROOT / "README.md").read_text()))
    output = run(script.replace("localhost:8000", service.url), tmp_path)
    assert "7,978" in output
    assert '"profit":9183.2' in output.replace(" ", "")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        headings = re.findall(r"(?m)^#+ (.*)$", target.read_text()) if anchor else []
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings], (
            anchor
        )
