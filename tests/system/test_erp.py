"""What an ERP's pipeline leans on."""

import http.client
import json
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from benchmarks.generator import generate
from schemas.common.errors import FaultCode
from schemas.common.limits import MAX_BODY_BYTES
from service.api.error_codes import ErrorCode
from tests.support.documents import ROOT, base, paper, task

pytestmark = pytest.mark.operations


def test_jobs_are_found_by_name_metadata_and_time(no_worker):
    orders = [
        ("pump", {"order": 17, "site": "a:1"}),
        ("pump", {"order": "18"}),
        ("fan", {"order": 17, "more": [1.5, None]}),
    ]
    ids = [no_worker.submit(paper("base") | {"name": name, "metadata": metadata}) for name, metadata in orders]
    middle = no_worker.call("POST", f"/v1/jobs/{ids[1]}/cancel").json()

    def listed(**query):
        return [ids.index(job["id"]) for job in no_worker.get("/v1/jobs", **query).json()["jobs"]]

    assert [no_worker.job(job_id)["metadata"] for job_id in ids] == [metadata for _, metadata in orders]
    assert (listed(name="pump"), listed(name="pump", status="queued"), listed(name="pum")) == ([1, 0], [0], [])
    assert (listed(metadata="order:17"), listed(metadata=["order:17", "site:a:1"])) == ([2, 0], [0])
    assert (listed(created_after=middle["created_at"]), listed(created_before=middle["created_at"])) == ([2], [0])
    assert (listed(finished_after="2020-01-01T00:00:00"), listed(finished_before="2020-01-01T00:00:00Z")) == ([1], [])


def test_one_post_sets_the_line_and_waits_and_a_summary_has_no_plan(service):
    query = {"wait": 60, "cycle_time": 16, "goal": ["stations:4", "profit"], "name": "one post"}
    response = service.call("POST", "/v1/jobs", json=paper("base"), params=query)
    job = response.json()
    assert (response.status_code, job["status"], job["result_status"]) == (202, "succeeded", "optimal")
    assert service.get(f"/v1/jobs/{job['id']}/request").json()["instance"]["cycle_time"] == job["result"]["pace"] == 16

    [summary] = service.get("/v1/jobs", name="one post", view="summary").json()["jobs"]
    assert summary["result"].items() < job["result"].items()
    assert {"status", "metrics"} <= set(summary["result"]) - {"stations", "left_in"} == set(summary["result"])


def test_each_step_has_its_start_and_its_money(service):
    result = service.solve(paper("gp"))
    steps = [step for station in result["stations"] for step in station["tasks"]]
    assert [(step["id"], step["start"], step["revenue"], step["cost"]) for step in steps[3:5]] == [
        ("3", 0, 5460, 2060),
        ("6", 6, 5544, 1140),
    ]
    assert sum(step["revenue"] for step in steps) == pytest.approx(result["profit_breakdown"]["revenue"])


def test_a_parameter_that_is_ignored_is_reported_and_not_refused(service):
    check = paper("base") | {"stations": []}
    answers = {
        "warnings": service.call("POST", "/v1/jobs?cycle_tme=9&wait=30", json=paper("base")),
        "import_notes": service.call("POST", "/v1/imports?cycle_tme=9", data="Task,Time\na,1"),
    }
    for field, response in answers.items():
        assert response.json()[field][0] == "The parameter 'cycle_tme' was ignored. Did you mean 'cycle_time'?"
    others = [
        service.get("/v1/jobs?cycle_tme=9&limit=1"),
        service.call("POST", "/v1/evaluations?cycle_tme=9", json=check),
    ]
    assert {response.headers["Ignored-Parameters"] for response in (*answers.values(), *others)} == {'["cycle_tme"]'}
    assert "Ignored-Parameters" not in service.get("/v1/jobs?limit=1").headers


def test_errors_and_faults_have_codes_and_answers_name_the_version(service):
    tasks = [task("a", -1, after_all=["b"]), task("b", "1", after_all=["a", "x"], colour=1), {"id": "a"}]
    response = service.call("POST", "/v1/jobs", json=base(*tasks) | {"analysis": "all", "metadata": {"a": "x" * 9000}})
    assert response.json()["code"] == "invalid_request"
    assert sorted(error["code"] for error in response.json()["errors"]) == sorted(
        [
            "out_of_range",
            "wrong_type",
            "unknown_field",
            "missing",
            "unknown_value",
            "too_large",
            "duplicate",
            "unknown_task",
            "precedence_loop",
        ]
    )
    others = {
        "job_not_found": service.get("/v1/jobs/0"),
        "not_found": service.get("/x"),
        "method_not_allowed": service.call("PUT", "/"),
    }
    assert [each.json()["code"] for each in others.values()] == list(others)
    assert {each.headers["DLBP-Version"] for each in others.values()} == {service.get("/healthz").json()["version"]}


def test_the_manual_lists_every_code():
    manual = (ROOT / "docs/api.md").read_text()
    assert [code for code in (*ErrorCode, *FaultCode) if f"`{code}`" not in manual] == []


def test_a_large_body_is_read_outside_the_api_with_the_same_answers(no_worker):
    document = generate(2000, seed=1)
    evaluation = no_worker.call("POST", "/v1/evaluations", json=document | {"stations": []}).json()
    assert (evaluation["valid"], len(evaluation["left_in"])) == (True, 2000)
    assert no_worker.processes("forkserver")
    assert no_worker.job(no_worker.submit(document | {"metadata": {"a": 1}}))["metadata"] == {"a": 1}
    refused = no_worker.call("POST", "/v1/jobs", json=document | {"model": "best"}).json()
    assert [(error["pointer"], error["code"]) for error in refused["errors"]] == [("/model", "unknown_value")]


def test_clients_that_stall_in_their_headers_hold_no_thread(service):
    with ExitStack() as opened:
        stalled = [
            opened.enter_context(socket.create_connection(("127.0.0.1", urlsplit(service.url).port)))
            for _ in range(300)
        ]
        before = sum(process.num_threads() for process in service.processes("main api"))
        for client in stalled:
            client.sendall(b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r")
        assert service.get("/healthz").ok
        assert sum(process.num_threads() for process in service.processes("main api")) < before + 10
        stalled[0].sendall(b"\n")
        assert stalled[0].recv(100).startswith(b"HTTP/1.1 200")


@pytest.mark.parametrize("path", ["/v1/jobs", "/v1/imports"])
def test_a_client_that_sends_all_of_an_oversized_body_first_gets_its_413(service, path):
    client = http.client.HTTPConnection(urlsplit(service.url).netloc)
    client.request("POST", path, bytes(5 * MAX_BODY_BYTES), {"Content-Type": "application/json"})
    assert json.load(client.getresponse())["code"] == "too_large"
    client.close()


CLIENT = """
import json, sys
from dlbp_client import Client
from dlbp_client.api.jobs import get_job, list_jobs, submit_job
from dlbp_client.api.outputs import get_picture, get_plan_csv, get_plan_workbook, get_report
from dlbp_client.models import GetPictureName, ListJobsView, Request

client = Client(sys.argv[1], raise_on_unexpected_status=True, httpx_args={"trust_env": False})
job = submit_job.sync(client=client, body=Request.from_dict(json.load(sys.stdin)), wait=60)
[listed] = list_jobs.sync(client=client, metadata=["order:generated"], view=ListJobsView.SUMMARY).jobs
print(json.dumps([
    get_job.sync(job.id, client=client).result.metrics.profit,
    listed.result.metrics.profit,
    get_plan_csv.sync(job.id, client=client).count("\\n"),
    get_report.sync(job.id, client=client).strip()[:9],
    get_plan_workbook.sync(job.id, client=client).payload.read(2).decode(),
    get_picture.sync(job.id, GetPictureName.LOADS, client=client).payload.read(4).decode(),
    get_job.sync("none", client=client).code,
]))
"""


def test_a_generated_client_goes_from_post_to_download(service, tmp_path):
    tools = Path(sys.executable).parent
    (tmp_path / "settings.json").write_text('{"post_hooks": []}')
    generate_it = [tools / "openapi-python-client", "generate", "--path", ROOT / "openapi.yaml", "--meta", "none"]
    subprocess.run([*generate_it, "--config", "settings.json", "--fail-on-warning"], cwd=tmp_path, check=True)
    request = json.dumps(paper("base") | {"metadata": {"order": "generated"}})
    printed = subprocess.check_output(
        [sys.executable, "-c", CLIENT, service.url], cwd=tmp_path, input=request, text=True
    )
    assert json.loads(printed) == [9178.9, 9178.9, 9, "<!doctype", "PK", "<svg", "job_not_found"]
