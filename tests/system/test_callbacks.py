"""The receiver records a callback only if the reference library accepts its signature."""

import base64

import pytest
from standardwebhooks import Webhook, WebhookVerificationError

from benchmarks.harness import serve, until
from benchmarks.receiver import RETRY_AFTER_SECONDS, SECRET, receiving
from tests.support.documents import hard, paper

pytestmark = pytest.mark.operations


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


def test_a_callback_waits_as_it_is_asked_and_carries_the_metadata_and_the_results_status(calling, receiver):
    receiver.answers.append(429)
    job_id = calling.submit(paper("base") | {"callback_url": receiver.url, "metadata": {"order": 17}})
    first, second = until(lambda: len(found := receiver.about(job_id)) == 2 and found)
    assert second.moment - first.moment >= RETRY_AFTER_SECONDS
    assert (first.event["data"]["metadata"], first.event["data"]["result_status"]) == ({"order": 17}, "optimal")
    assert first.headers["User-Agent"] == f"dlbp/{calling.get('/healthz').json()['version']}"


def test_each_caller_has_its_own_secrets_and_each_of_them_signs(receiver, tmp_path):
    new, other = ("whsec_" + base64.b64encode(letter * 32).decode() for letter in (b"n", b"o"))
    settings = {
        "DLBP_CALLBACK_HOSTS": receiver.settings["DLBP_CALLBACK_HOSTS"],
        "DLBP_API_KEYS": "erp:one,plant:two,guest:three",
        "DLBP_WEBHOOK_SECRETS": f"erp:{new},erp:{SECRET},plant:{other}",
    }
    document = paper("base") | {"callback_url": receiver.url}
    with serve(tmp_path, "--workers", "0", **settings) as service:
        refused = service.call("POST", "/v1/jobs", {"Authorization": "Bearer three"}, json=document)
        assert [error["code"] for error in refused.json()["errors"]] == ["not_allowed"]
        service.headers["Authorization"] = "Bearer one"
        service.call("POST", f"/v1/jobs/{(job_id := service.submit(document))}/cancel")
        [callback] = until(lambda: receiver.about(job_id))
    assert Webhook(new).verify(callback.body, callback.headers)["type"] == "job.cancelled"
    with pytest.raises(WebhookVerificationError):
        Webhook(other).verify(callback.body, callback.headers)
