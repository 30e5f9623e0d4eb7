"""Watching, stopping and breaking a job, on a service with one worker."""

from benchmarks.harness import is_gone, until
from tests.support.documents import assert_valid, base, hard, paper, task


def assert_still_solves(service):
    assert service.solve(paper("base"))["metrics"]["profit"] == 9178.9


def test_a_running_job_shows_its_stage_and_best_plan_and_a_cancel_keeps_it(lone_worker):
    document = hard(time_limit=600)
    job_id = lone_worker.submit(document)
    running = lone_worker.with_plan(job_id)
    assert running["progress"]["stage"] == "profit"
    assert running["started_at"]
    assert running["finished_at"] is None
    solver = lone_worker.process_of("solver_host")

    cancelled = lone_worker.call("POST", f"/v1/jobs/{job_id}/cancel").json()

    assert (cancelled["status"], cancelled["result"]["status"]) == ("cancelled", "feasible")
    assert cancelled["result"]["metrics"]["profit"] >= running["result"]["metrics"]["profit"]
    assert_valid(document, cancelled["result"])
    until(lambda: is_gone(solver))
    assert_still_solves(lone_worker)
    assert lone_worker.job(job_id) == cancelled


def test_deleting_a_running_job_stops_it_and_a_cancelled_one_in_the_queue_never_starts(lone_worker):
    first, second = lone_worker.submit(hard(time_limit=600)), lone_worker.submit(hard(time_limit=600))
    lone_worker.with_plan(first)
    assert lone_worker.job(second, wait=0.2)["status"] == "queued"

    lone_worker.call("POST", f"/v1/jobs/{second}/cancel")
    assert lone_worker.call("DELETE", f"/v1/jobs/{first}").status_code == 204

    assert_still_solves(lone_worker)
    assert lone_worker.get(f"/v1/jobs/{first}").status_code == 404
    job = lone_worker.job(second)
    assert (job["status"], job["started_at"], job["result"]) == ("cancelled", None, None)


def test_a_solver_that_hangs_is_killed_at_the_time_limit_and_its_plan_is_kept(lone_worker):
    document = hard(time_limit=4)
    job_id = lone_worker.submit(document)
    lone_worker.with_plan(job_id)
    lone_worker.process_of("solver_host").suspend()

    job = lone_worker.finished(job_id)

    assert (job["status"], job["result"]["status"]) == ("succeeded", "feasible")
    assert_valid(document, job["result"])
    assert_still_solves(lone_worker)


def test_a_crash_in_cbc_costs_only_the_proof(lone_worker):
    document = hard(60, time_limit=600, engine="cbc")
    job_id = lone_worker.submit(document)
    until(lambda: lone_worker.processes("solver_host")[1:])[0].kill()

    job = lone_worker.finished(job_id)

    assert (job["status"], job["result"]["status"]) == ("succeeded", "feasible")
    assert any("CBC crashed" in warning for warning in job["result"]["warnings"])
    assert_valid(document, job["result"])


def test_a_solver_that_died_while_idle_costs_no_job(lone_worker):
    assert_still_solves(lone_worker)
    solver = lone_worker.process_of("solver_host")
    solver.kill()
    until(lambda: is_gone(solver))
    assert_still_solves(lone_worker)


def test_an_infeasible_instance_is_a_job_that_succeeded(lone_worker):
    result = lone_worker.solve(base(task("tube", 10, required=True), cycle_time=9))
    assert (result["status"], result["metrics"], result["stations"]) == ("infeasible", None, None)
    assert result["reason"] == "These cannot all hold: 'tube' is required; 'tube' takes 10; the cycle time is 9."
