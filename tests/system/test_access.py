"""Keeping callers apart, and keeping strangers out."""

import json
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from urllib.parse import urlsplit

import pytest

from benchmarks.harness import DLBP, clean_environment, serve, until
from tests.support.documents import ROOT, paper

pytestmark = pytest.mark.operations

SECRETS = {"erp": "first-secret", "plant": "second:secret", "bulk": "third-secret"}


@pytest.fixture(scope="module")
def log_file(tmp_path_factory):
    return tmp_path_factory.mktemp("log") / "log"


@pytest.fixture(scope="module")
def keyed(tmp_path_factory, log_file):
    keys = ",".join(f"{name}:{secret}" for name, secret in SECRETS.items())
    with (
        log_file.open("w") as log,
        serve(tmp_path_factory.mktemp("keyed"), "--workers", "1", log=log, DLBP_API_KEYS=keys) as service,
    ):
        yield service


def acting_as(service, name):
    caller = copy(service)
    caller.headers = {"Authorization": f"Bearer {SECRETS[name]}"}
    return caller


@pytest.mark.parametrize(
    "header", ["", "Bearer", "Bearer wrong", "Basic first-secret", "Bearer erp:first-secret", "Bearer ü"]
)
@pytest.mark.parametrize(("method", "path"), [("POST", "/v1/jobs"), ("GET", "/v1/jobs"), ("GET", "/metrics")])
def test_without_a_valid_key_the_answer_is_401(keyed, header, method, path):
    response = keyed.call(method, path, {"Authorization": header})
    assert (response.status_code, response.headers["WWW-Authenticate"].strip()) == (401, "Bearer")
    assert response.json()["status"] == 401


@pytest.mark.parametrize("path", ["/healthz", "/readyz", "/openapi.yaml", "/docs"])
def test_health_and_the_specification_stay_open(keyed, path):
    assert keyed.get(path).status_code == 200


def test_another_callers_job_does_not_exist(keyed):
    erp, plant = acting_as(keyed, "erp"), acting_as(keyed, "plant")
    job = erp.finished(erp.submit(paper("base"), {"Idempotency-Key": "shared"}))
    path = f"/v1/jobs/{job['id']}"
    for method, suffix in [("GET", ""), ("GET", "?wait=5"), ("GET", "/request"), ("POST", "/cancel"), ("DELETE", "")]:
        assert plant.call(method, path + suffix).status_code == 404
    own = plant.submit(paper("gp"), {"Idempotency-Key": "shared"})
    assert [each["id"] for each in plant.get("/v1/jobs").json()["jobs"]] == [own]
    assert erp.job(job["id"]) == job


def test_one_key_sent_many_times_at_once_makes_one_job(keyed):
    bulk, key = acting_as(keyed, "bulk"), {"Idempotency-Key": "order 17"}
    with ThreadPoolExecutor(16) as pool:
        [job_id] = set(pool.map(lambda _: bulk.submit(paper("base"), key), range(32)))
    assert bulk.submit(dict(reversed(paper("base").items())), key) == job_id
    assert bulk.call("POST", "/v1/jobs", key, json=paper("gp")).status_code == 422
    assert len(bulk.get("/v1/jobs").json()["jobs"]) == 1


@pytest.mark.parametrize(("key", "code"), [("first-secret", 0), ("wrong", 1), ("bad\nkey", 2)])
def test_the_solve_command_sends_its_key(keyed, key, code):
    command = [DLBP, "solve", ROOT / "examples/paper-base.json", "--url", keyed.url]
    run = subprocess.run(command, env=clean_environment(DLBP_API_KEY=key), capture_output=True, text=True, check=False)
    assert (run.returncode, "DLBP_API_KEY" in run.stderr, key in run.stderr) == (code, bool(code), False)


def test_logs_are_json_that_links_a_request_to_its_job_and_holds_no_key(keyed, log_file):
    erp = acting_as(keyed, "erp")
    erp.get("/v1/jobs/first-secret", key="first-secret")
    with socket.create_connection(("127.0.0.1", urlsplit(keyed.url).port)) as raw:
        raw.sendall(b"GET / HTTP/1.1\r\nAuthorization Bearer first-secret\r\n\r\n")
        assert b" 400 " in raw.recv(100)
    job_id = erp.submit(paper("base") | {"name": "two\nlines"}, {"X-Request-ID": "trace-17"})

    def traced():
        entries = map(json.loads, log_file.read_text().splitlines())
        return {(entry["message"], entry["job_id"]) for entry in entries if entry.get("request_id") == "trace-17"}

    until(lambda: len(traced()) == 3)
    assert traced() == {("POST /v1/jobs", job_id), ("Job started", job_id), ("Job succeeded", job_id)}
    assert [secret for secret in SECRETS.values() if secret in log_file.read_text()] == []


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://shop.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Host": "shop.example:8000"},
        {"Host": "shop.example:8000", "Origin": "http://shop.example:8000"},
    ],
)
def test_without_keys_another_site_can_neither_submit_nor_read(service, headers):
    for method in ("POST", "GET", "OPTIONS"):
        response = service.call(method, "/v1/jobs", headers, json=paper("base"))
        assert response.status_code == 403
        assert "Access-Control-Allow-Origin" not in response.headers


def test_a_listed_host_name_is_served_and_a_full_queue_answers_429(tmp_path):
    with serve(tmp_path, "--workers", "0", DLBP_ALLOWED_HOSTS="dlbp.example", DLBP_MAX_QUEUED_JOBS="1") as service:
        assert service.submit(paper("base"), {"Host": "dlbp.example:8000", "Origin": "http://dlbp.example:8000"})
        response = service.call("POST", "/v1/jobs", json=paper("base"))
    assert (response.status_code, response.headers["Retry-After"]) == (429, "10")
