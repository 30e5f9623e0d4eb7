"""The receiver records a callback only if the reference library accepts its signature."""

import pytest

from benchmarks.harness import serve, until
from benchmarks.receiver import receiving
from tests.support.documents import hard, paper


@pytest.fixture(scope="module")
def receiver():
    with receiving() as receiver:
        yield receiver


@pytest.fixture(scope="module")
def calling(tmp_path_factory, receiver):
    with serve(tmp_path_factory.mktemp("callbacks"), "--workers", "1", **receiver.settings) as service:
        yield service


def settled(service):
    return until(lambda: service.metrics()["dlbp_callbacks_pending"] == 0)


def test_a_redirect_is_not_followed_but_retried_under_the_same_id(calling, receiver):
    receiver.answers.append(307)
    job = calling.finished(calling.submit(paper("base") | {"callback_url": f"{receiver.url}/hook?order=17"}))
    settled(calling)
    first, second = receiver.about(job["id"])
    assert first == second
    assert (first.path, first.event["type"], first.event["timestamp"]) == (
        "/hook?order=17",
        "job.succeeded",
        job["finished_at"],
    )
    assert first.event["data"].items() <= job.items()


def test_a_cancel_is_announced_and_410_ends_the_retries(calling, receiver):
    receiver.answers.append(410)
    job_id = calling.submit(hard(time_limit=600) | {"callback_url": receiver.url})
    calling.call("POST", f"/v1/jobs/{job_id}/cancel")
    settled(calling)
    assert [each.event["type"] for each in receiver.about(job_id)] == ["job.cancelled"]
    assert calling.metrics()["dlbp_callbacks_total abandoned"] == 1


def test_a_receiver_that_hangs_holds_up_no_solve(calling, receiver):
    receiver.may_answer.clear()
    job_id = calling.submit(paper("base") | {"callback_url": receiver.url})
    until(lambda: receiver.about(job_id))
    assert calling.solve(paper("gp"))["status"] == "optimal"
    assert calling.metrics()["dlbp_callbacks_pending"] == 1
    receiver.may_answer.set()
    settled(calling)


def test_by_default_no_host_may_be_called(service, receiver):
    response = service.call("POST", "/v1/jobs", json=paper("base") | {"callback_url": receiver.url, "mdoel": 1})
    assert response.status_code == 422
    assert {error["pointer"] for error in response.json()["errors"]} == {"/callback_url", "/mdoel"}
