import os
from contextlib import ExitStack

import pytest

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
