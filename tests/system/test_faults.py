"""An accepted job ends once, whatever dies. benchmarks/faults.py is the long run."""

import os
import signal
from contextlib import suppress

import psutil
import pytest
import requests

from benchmarks.generator import generate
from benchmarks.harness import is_gone, serve, until
from schemas.readers.request import read_request
from service.assets import example
from tests.support.documents import ROOT, assert_valid, hard, paper
from worker.jobs.connection import Connection
from worker.jobs.store import Accepted, JobStore, Submission

pytestmark = pytest.mark.operations


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("faults"), "--workers", "1") as service:
        yield service


def profit(job):
    return job["result"]["metrics"]["profit"]


def is_ready(service):
    with suppress(requests.ConnectionError):
        return service.get("/readyz").ok
    return False


def test_a_job_that_keeps_killing_its_solver_fails_after_three_attempts_with_its_best_plan(stack):
    document = hard(time_limit=600)
    job_id, profits = stack.submit(document), []
    for attempt in (1, 2, 3):
        profits.append(profit(stack.with_plan(job_id, attempt)))
        stack.process_of("solver_host").kill()

    job = stack.finished(job_id)

    assert (job["status"], job["attempts"], job["error"]["code"]) == ("failed", 3, "solver_crashed")
    assert job["error"]["detail"] == "The solver crashed (killed by SIGKILL). That was the last of 3 attempts."
    assert [*profits, profit(job)] == sorted([*profits, profit(job)])
    assert_valid(document, job["result"])


def test_a_stopped_worker_hands_its_job_back_and_a_killed_one_loses_an_attempt(stack):
    job_id = stack.submit(hard(time_limit=600))
    before = until(lambda: (job := stack.with_plan(job_id))["progress"]["elapsed_seconds"] > 1 and job)
    worker = stack.process_of("main worker")
    for process in (*worker.children(), worker):  # as systemd does
        process.terminate()
    until(lambda: is_gone(worker))
    assert profit(stack.with_plan(job_id, attempt=1)) >= profit(before)

    stack.process_of("main worker").kill()

    assert profit(stack.with_plan(job_id, attempt=2)) >= profit(before)
    figures = stack.metrics()
    assert figures["dlbp_job_retries_total handed_back"] == figures["dlbp_job_retries_total worker_lost"] == 1
    stack.call("DELETE", f"/v1/jobs/{job_id}")


def test_a_job_whose_message_was_never_sent_is_solved(stack):
    content = example("paper-base")
    store = JobStore(Connection(stack.redis_url), "anonymous")
    job, _ = store.create(Submission(Accepted.of(content, read_request(content)), 10, 60, "request"))
    assert profit(stack.finished(job.id)) == 9178.9


@pytest.mark.parametrize("victim", ["valkey-server", "main api"])
def test_a_running_job_outlives_the_store_and_the_api(stack, victim):
    job_id = stack.submit(hard(time_limit=2))
    stack.with_plan(job_id)
    killed = stack.processes(victim)
    killed[0].kill()
    until(lambda: all(map(is_gone, killed)) and is_ready(stack))

    job = stack.finished(job_id)

    assert (job["status"], job["attempts"]) == ("succeeded", 1)
    assert stack.solve(paper("base"))["status"] == "optimal"


@pytest.mark.parametrize("trouble", ["full", "frozen"])
def test_a_store_in_trouble_means_503_and_then_recovery(stack, trouble):
    store, server = stack.store(), stack.process_of("valkey-server")
    store.config_set("maxmemory", 1) if trouble == "full" else server.suspend()
    try:
        response = stack.call("POST", "/v1/jobs", json=paper("base"))
    finally:
        store.config_set("maxmemory", 0) if trouble == "full" else server.resume()
    assert (response.status_code, response.headers["Retry-After"]) == (503, "2")
    assert stack.solve(paper("base"))["status"] == "optimal"


def test_a_job_accepted_just_before_everything_is_killed_is_there_afterwards(tmp_path):
    with serve(tmp_path, "--workers", "0") as service:
        assert service.store().config_get("appendfsync") == {"appendfsync": "always"}
        processes = [*service.processes(), psutil.Process(service.process.pid)]
        job_id = service.submit(paper("base"))
        for stop in (signal.SIGSTOP, signal.SIGKILL):
            for process in processes:
                with suppress(psutil.NoSuchProcess):  # such as the store's child that rewrites its file
                    process.send_signal(stop)
    with serve(tmp_path, "--workers", "1") as service:
        assert profit(service.finished(job_id)) == 9178.9


def test_a_job_over_the_memory_cap_fails_and_names_the_setting(tmp_path):
    with serve(tmp_path, "--workers", "1", DLBP_MAX_MEMORY_MB="20") as service:
        job = service.finished(service.submit(hard(60, time_limit=600)))
    assert (job["status"], job["attempts"], job["error"]["code"]) == ("failed", 3, "out_of_memory")
    assert "20 MB that DLBP_MAX_MEMORY_MB" in job["error"]["detail"]


def test_a_frontier_keeps_its_plans_through_a_crash_and_a_cancel(stack):
    goals = [{"metric": "profit"}, {"metric": "recycled"}]
    document = hard(time_limit=20) | {"model": "gp", "analysis": "frontier", "goals": goals}
    job_id = stack.submit(document)
    before = until(lambda: len((job := stack.with_plan(job_id))["result"]["plans"]) > 2 and job)["result"]
    stack.process_of("solver_host").kill()
    until(lambda: (job := stack.with_plan(job_id, attempt=2))["progress"]["stage_number"] == 1 and job)

    after = stack.call("POST", f"/v1/jobs/{job_id}/cancel").json()["result"]

    assert after["complete"] is False
    for old in (plan["metrics"] for plan in before["plans"]):
        assert any(all(new["metrics"][name] >= old[name] for name in before["ranges"]) for new in after["plans"])


HALVED_BOUNDS = """
from worker.solver.pool.proofs import Proofs
add = Proofs.add
Proofs.add = lambda self, proof, plans: add(self, proof._replace(bound=proof.bound and proof.bound / 2), plans)
"""


def test_a_job_with_a_false_proof_keeps_its_plan_and_is_counted(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(HALVED_BOUNDS)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), str(ROOT)]))
    monkeypatch.delenv("PYTHONWARNINGS")
    document = generate(12, 1, 3) | {"options": {"time_limit": 1}}
    with serve(tmp_path, "--workers", "1") as service:
        job = service.finished(service.submit(document))
        assert (job["status"], job["result"]["status"], job["result"]["proofs_withdrawn"]) == (
            "succeeded",
            "feasible",
            True,
        )
        assert_valid(document, job["result"])
        assert service.metrics()["dlbp_false_proofs_total"] == 1
