"""Starting and stopping the service."""

import signal
import socket
import subprocess

import pytest

from benchmarks.harness import (
    DLBP,
    Service,
    clean_environment,
    free_port,
    is_gone,
    redis_server,
    running,
    serve,
    until,
)
from tests.support.documents import hard, paper

pytestmark = pytest.mark.operations


def refusal(*arguments, **settings):
    run = subprocess.run(
        [DLBP, *arguments], capture_output=True, text=True, env=clean_environment(**settings), check=False
    )
    assert run.returncode != 0
    assert "Traceback" not in run.stderr
    return run.stderr


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_it_stops_every_process_and_its_jobs_outlive_it(tmp_path, stop):
    with serve(tmp_path, "--workers", "1") as service:
        done = service.finished(service.submit(paper("base")))
        interrupted, waiting = service.submit(hard(time_limit=600)), service.submit(paper("gp"))
        service.with_plan(interrupted)
        processes = service.processes()
        service.process.send_signal(stop)
        assert service.process.wait(60) == 0
        assert [process for process in processes if not is_gone(process)] == []

    with serve(tmp_path, "--workers", "2") as service:
        assert service.job(done["id"]) == done
        assert service.finished(waiting)["status"] == "succeeded"
        assert service.with_plan(interrupted)


def test_killing_it_leaves_no_process_behind(tmp_path):
    with serve(tmp_path, "--workers", "1") as service:
        service.with_plan(service.submit(hard(time_limit=600)))
        processes = service.processes()
        service.process.kill()
        until(lambda: all(map(is_gone, processes)))


def test_apis_and_workers_share_one_redis(redis_url, tmp_path):
    with (
        running(DLBP, "api", "--port", "0", DLBP_REDIS_URL=redis_url) as api,
        serve(tmp_path / "unused", "--workers", "0", DLBP_REDIS_URL=redis_url) as other,
    ):
        job_id = Service(api).submit(paper("base"))
        with running(DLBP, "worker", DLBP_REDIS_URL=redis_url):
            assert other.finished(job_id)["result"]["metrics"]["profit"] == 9178.9
            assert until(lambda: other.get("/readyz").ok)
        assert other.get("/readyz").status_code == 503
    assert not (tmp_path / "unused").exists()


def test_the_api_answers_503_while_redis_is_down_and_recovers(tmp_path):
    port = free_port()
    with running(DLBP, "api", "--port", "0", DLBP_REDIS_URL=f"redis://127.0.0.1:{port}") as process:
        api = Service(process)
        for _ in range(2):
            response = api.call("POST", "/v1/jobs", json=paper("base"))
            assert (response.status_code, response.headers["Retry-After"]) == (503, "2")
            with redis_server(tmp_path, port):
                for _ in range(4):
                    api.submit(paper("base"))


def test_a_busy_port_is_a_plain_error(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        assert f"port {port}" in refusal("serve", "--port", port, "--data-dir", tmp_path)


def test_a_data_directory_serves_one_service_at_a_time(tmp_path):
    with serve(tmp_path, "--workers", "0"):
        assert "in use" in refusal("serve", "--port", "0", "--data-dir", tmp_path)


@pytest.mark.parametrize("role", ["api", "worker"])
@pytest.mark.parametrize("settings", [{}, {"DLBP_REDIS_URL": "localhost"}])
def test_a_role_says_when_it_has_no_redis_url(role, settings):
    assert "DLBP_REDIS_URL" in refusal(role, **settings)


@pytest.mark.parametrize("role", ["serve", "api"])
def test_listening_beyond_loopback_takes_keys_or_consent(role, redis_url):
    assert "DLBP_ALLOW_OPEN_ACCESS" in refusal(role, "--host", "0.0.0.0", "--port", "0", DLBP_REDIS_URL=redis_url)
