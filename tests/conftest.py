import os

import pytest
from hypothesis import settings

pytest.register_assert_rewrite("tests.support")

# A false proof fails any test, in this process and in those that it starts.
FALSE_PROOF = "error:A checked plan beats a bound"
os.environ["PYTHONWARNINGS"] = FALSE_PROOF

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _compiled_kernels():
    """So that no test's time limit is spent on compiling."""
    from worker.solver.warm_up import warm_up

    warm_up()


@pytest.fixture
def redis_url(tmp_path_factory):
    from benchmarks.harness import redis_server

    with redis_server(tmp_path_factory.mktemp("redis")) as url:
        yield url


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", FALSE_PROOF)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.browser)
