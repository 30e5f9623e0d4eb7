import os
import shutil
from contextlib import ExitStack

import pytest
from playwright.sync_api import sync_playwright

from benchmarks.harness import redis_server, serve


def _stack(directory, workers):
    with ExitStack() as started:
        settings = {}
        if os.environ.get("DLBP_TEST_REDIS_SERVER"):
            settings["DLBP_REDIS_URL"] = started.enter_context(redis_server(directory))
        yield started.enter_context(serve(directory, "--workers", str(workers), **settings))


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    """Shared, so a test leaves no job running on it."""
    yield from _stack(tmp_path_factory.mktemp("service"), workers=2)


@pytest.fixture(scope="module")
def lone_worker(tmp_path_factory):
    yield from _stack(tmp_path_factory.mktemp("lone-worker"), workers=1)


@pytest.fixture
def no_worker(tmp_path):
    yield from _stack(tmp_path, workers=0)


@pytest.fixture(scope="module")
def browser():
    if not (shutil.which("chromium") or os.environ.get("CI")):
        pytest.skip("needs chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser):
    """Its test fails if a script does, or if anything is loaded from outside."""
    page, faults, own = browser.new_page(), [], ("http://127.0.0.1:", "data:", "blob:", "file:")
    page.on("pageerror", faults.append)
    page.on("dialog", faults.append)
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    yield page
    page.close()
    assert faults == []
