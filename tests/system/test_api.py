import http.client
import json
import socket
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest

from benchmarks.harness import serve, until
from schemas.common.limits import MAX_BODY_BYTES
from tests.support.documents import assert_agrees_with_enumeration, base, paper, task

JSON = {"Content-Type": "application/json"}


def assert_problem(response, status):
    assert (response.status_code, response.headers["Content-Type"]) == (status, "application/problem+json")
    assert response.json()["status"] == status
    return response.json()


def test_a_posted_job_is_queued_and_found_at_its_location(no_worker):
    name = '<script>"=1\r\nü\x00'
    response = no_worker.call("POST", "/v1/jobs", json=paper("gp") | {"name": name})
    job = response.json()
    assert response.status_code == 202
    assert {"id", "name", "status", "created_at", "started_at", "finished_at", "progress", "result", "error"} <= set(
        job
    )
    assert (job["name"], job["status"], job["result"]) == (name, "queued", None)
    assert no_worker.get(response.headers["Location"]).json() == job


def test_without_a_worker_it_is_healthy_but_not_ready(no_worker):
    assert no_worker.get("/healthz").status_code == 200
    assert "worker" in assert_problem(no_worker.get("/readyz"), 503)["detail"]


def test_jobs_are_listed_newest_first_in_pages_and_by_status(no_worker):
    ids = [no_worker.submit(paper("base")) for _ in range(5)]
    no_worker.call("POST", f"/v1/jobs/{ids[1]}/cancel")
    no_worker.call("DELETE", f"/v1/jobs/{ids[3]}")

    def listed(**query):
        page = no_worker.get("/v1/jobs", **query).json()
        return [ids.index(job["id"]) for job in page["jobs"]], page["next"]

    first, cursor = listed(limit=2)
    assert first == [4, 2]
    assert listed(limit=2, cursor=cursor) == ([1, 0], None)
    assert listed(status="queued") == ([4, 2, 0], None)
    assert listed(status="cancelled") == ([1], None)


def test_cancelling_a_finished_job_changes_nothing(service):
    job = service.finished(service.submit(paper("base")))
    assert service.call("POST", f"/v1/jobs/{job['id']}/cancel").json() == job


def test_every_example_can_be_posted_straight_back(service):
    examples = service.get("/v1/examples").json()["examples"]
    assert len(examples) >= 3
    for example in examples:
        job_id = service.submit(service.get(example["url"]).json())
        result = until(lambda job_id=job_id: service.job(job_id)["result"])
        service.call("POST", f"/v1/jobs/{job_id}/cancel")
        assert (result["status"] in ("optimal", "feasible"), result["warnings"]) == (True, [])


def test_an_invalid_request_lists_all_its_faults(service):
    document = base(task("a", -1), task("b", after_all=["x"], hazardus=True))
    problem = assert_problem(service.call("POST", "/v1/jobs", json=document), 422)
    assert {error["pointer"] for error in problem["errors"]} == {
        "/instance/tasks/0/actions/non_destructive/time",
        "/instance/tasks/1/after_all/0",
        "/instance/tasks/1/hazardus",
    }


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b"", 400),
        (b'{"model": "base",', 400),
        (b'{"model": "base", "model": "gp"}', 400),
        (b'{"model": NaN}', 400),
        (b"[" * 200_000, 400),
        (b"\xff\xfe\xfd", 400),
        (b"[]", 422),
        (b"null", 422),
        (b'{"\\ud800": 1}', 422),
        (b" " * (MAX_BODY_BYTES + 1), 413),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_bad_body_gets_a_problem_document(service, body, status):
    assert_problem(service.call("POST", "/v1/jobs", data=body, headers=JSON), status)


def test_a_chunked_body_is_read_and_held_to_the_limit(service):
    content = json.dumps(paper("base")).encode()
    assert service.call("POST", "/v1/jobs", data=iter([content]), headers=JSON).status_code == 202
    assert_problem(service.call("POST", "/v1/jobs", data=iter([content, b" " * MAX_BODY_BYTES]), headers=JSON), 413)


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [
        ("POST", "/v1/jobs", 415),
        ("PUT", "/v1/jobs", 405),
        ("GET", "/nowhere", 404),
        ("GET", "/v1/jobs/none", 404),
        ("POST", "/v1/jobs/none/cancel", 404),
        ("DELETE", "/v1/jobs/none", 404),
        ("GET", "/v1/examples/none", 404),
        ("GET", "/v1/jobs/none?wait=soon", 422),
        ("GET", "/v1/jobs/none?wait=nan", 422),
        ("GET", "/v1/jobs?status=done", 422),
        ("GET", "/v1/jobs?cursor=x", 422),
    ],
)
def test_every_other_error_is_a_problem_document_too(service, method, path, status):
    assert assert_problem(service.call(method, path), status)["detail"]


def test_the_request_comes_back_as_it_was_posted(service):
    content = json.dumps(paper("base"), indent=3).encode()
    location = service.call("POST", "/v1/jobs", data=content, headers=JSON).headers["Location"]
    assert service.get(f"{location}/request").content == content


def test_metrics_follow_the_jobs_and_finished_ones_expire(tmp_path):
    with serve(tmp_path, "--workers", "0", DLBP_JOB_RETENTION_SECONDS="1") as service:
        ended, waiting = service.submit(paper("base")), service.submit(paper("base"))
        service.call("POST", f"/v1/jobs/{ended}/cancel")
        until(lambda: service.get(f"/v1/jobs/{ended}").status_code == 404)
        assert service.job(waiting)["status"] == "queued"
        figures = service.metrics()
    assert (figures["dlbp_queue_depth"], figures["dlbp_jobs_submitted_total"], figures["dlbp_workers"]) == (1, 2, 0)
    assert figures["dlbp_jobs_finished_total cancelled"] == 1
    assert figures["dlbp_oldest_wait_seconds"] >= 1


def test_each_solve_is_counted_in_the_histograms(lone_worker):
    lone_worker.solve(paper("base"))
    figures = lone_worker.metrics()
    for name in ("dlbp_job_wait_seconds", "dlbp_job_duration_seconds"):
        assert figures[f"{name}_count"] == figures[f"{name}_bucket 600.0"] == 1
        assert figures[f"{name}_sum"] > 0


def test_many_waiting_requests_leave_room_for_others_and_all_wake_up(no_worker):
    job_id, store = no_worker.submit(paper("base")), no_worker.store()
    with ThreadPoolExecutor(200) as pool:
        waiting = [pool.submit(no_worker.finished, job_id) for _ in range(200)]
        until(lambda: store.pubsub_numsub(f"dlbp:ended:{job_id}")[0][1] == 200)
        assert no_worker.get("/healthz").ok
        assert no_worker.submit(paper("gp"))
        no_worker.call("POST", f"/v1/jobs/{job_id}/cancel")
    assert {each.result()["status"] for each in waiting} == {"cancelled"}


@pytest.mark.parametrize(
    "rest", [b"No colon\r\n\r\n", b"Content-Type: application/json\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n{}\r\n"]
)
def test_malformed_http_gets_a_problem_document(service, rest):
    with socket.create_connection(("127.0.0.1", urlsplit(service.url).port)) as raw:
        raw.sendall(b"POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\n" + rest)
        response = http.client.HTTPResponse(raw)
        response.begin()
        assert response.headers["Content-Type"] == "application/problem+json"
        assert response.status == json.load(response)["status"] == 400


def test_an_error_stays_small_whatever_the_request_holds(service):
    body = b'{"%s": [%s]}' % (b"k" * 1_000_000, b",".join([b"NaN"] * 1000))
    response = service.call("POST", "/v1/jobs", data=body, headers=JSON)
    assert len(assert_problem(response, 400)["errors"]) == 1000
    assert len(response.content) < 300_000


def test_a_result_can_be_posted_back_to_be_checked_or_rebalanced(service):
    result = service.solve(paper("gp"))
    check = {"instance": paper("gp")["instance"], "stations": result["stations"], "goals": paper("gp")["goals"]}
    evaluation = service.call("POST", "/v1/evaluations", json=check).json()
    assert (evaluation["valid"], evaluation["violations"], evaluation["metrics"]) == (True, [], result["metrics"])
    assert [goal["shortfall"] for goal in evaluation["goals"]] == [0, 0, 1]

    broken = service.call("POST", "/v1/evaluations", json=check | {"stations": result["stations"][::-1]})
    assert (broken.status_code, broken.json()["valid"], len(broken.json()["violations"])) == (200, False, 6)
    refused = service.call("POST", "/v1/evaluations", json={"instance": check["instance"]})
    assert (refused.status_code, refused.json()["errors"][0]["pointer"]) == (422, "/stations")

    request = paper("gp") | {"current_plan": result["stations"], "goals": [{"metric": "moves", "target": 1}]}
    rebalanced = service.solve(request | {"current_plan": result})
    assert_agrees_with_enumeration(request, rebalanced)
    assert rebalanced["rebalance"]["gains"]["profit"] == 4568
