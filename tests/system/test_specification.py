"""The running service against its own specification."""

import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.documents import ROOT


@pytest.mark.slow
def test_schemathesis_finds_no_fault(lone_worker, tmp_path):
    command = [Path(sys.executable).with_name("schemathesis"), "--config-file", ROOT / "schemathesis.toml", "run"]
    run = subprocess.run(
        [*command, f"{lone_worker.url}/openapi.yaml"], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert run.returncode == 0, run.stdout[-6000:]


def test_the_docs_page_submits_a_job(service, page):
    page.goto(f"{service.url}/docs")
    page.get_by_text("Submit a request").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table tbody .response-col_status")).to_have_text("202")
