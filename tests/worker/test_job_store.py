"""A job's life in a real store. Time is moved on by rewriting the store's schedules."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
import redis

from schemas.readers.request import load_request
from schemas.results.job import JobStatus
from schemas.wire.job import job_json
from tests.support.documents import ROOT, assert_valid, paper
from worker.jobs.claims import Claim
from worker.jobs.connection import Connection
from worker.jobs.fleet import Fleet
from worker.jobs.job_filter import JobFilter
from worker.jobs.outbox import Delivery, Outbox
from worker.jobs.record import FORMAT, NewerFormatError
from worker.jobs.store import Accepted, JobStore, KeyReusedError, QueueFullError, Submission

SUBMISSION = Submission(Accepted.of(b"posted", load_request(paper("base", time_limit=2.5))), 100, 60, "request-1")
PLAN = {"progress": {"elapsed_seconds": 1}, "result": {"stations": []}}
STORED = sorted((ROOT / "tests/worker/stored").iterdir())


@pytest.fixture
def connection(redis_url):
    connection = Connection(redis_url)
    Fleet(connection).sweep()
    return connection


@pytest.fixture
def store(connection):
    return JobStore(connection, "erp")


def create(store, **changes):
    return store.create(SUBMISSION._replace(**changes))[0].id


def with_fields(**fields):
    return SUBMISSION.request._replace(fields=SUBMISSION.request.fields | fields)


def let_lapse(connection, schedule, job_id):
    connection.redis.zadd(f"dlbp:{schedule}", {job_id: 0}, xx=True)
    Fleet(connection).sweep()


def job_keys(connection):
    return [
        key
        for key in connection.redis.scan_iter()
        if key.startswith((b"dlbp:job", b"dlbp:request", b"dlbp:idem", b"dlbp:exp", b"dlbp:lease"))
    ]


def test_a_job_is_claimed_once(connection, store):
    job_id = create(store)
    with ThreadPoolExecutor() as pool:
        [claim] = filter(None, pool.map(Claim.next, [connection] * 20))
    assert (claim.job_id, claim.request, claim.time_limit, claim.attempt) == (job_id, b"posted", 2.5, 1)


def test_a_worker_presumed_dead_cannot_write_and_its_successor_gets_its_plan(connection, store):
    job_id = create(store)
    stale = Claim.next(connection)
    stale.renew(**PLAN)
    let_lapse(connection, "leases", job_id)
    current = Claim.next(connection)
    assert (current.attempt, current.result) == (2, PLAN["result"])
    assert current.succeed(result={"status": "optimal"})
    ended = store.get(job_id)

    writes = [stale.renew(**PLAN), stale.succeed(**PLAN), stale.fail_attempt("", ""), stale.hand_back()]

    assert (writes, current.succeed(**PLAN)) == ([False] * 4, False)
    assert store.get(job_id) == ended
    assert (ended.status, ended.result) == (JobStatus.SUCCEEDED, b'{"status":"optimal"}')


def test_the_third_lost_attempt_ends_a_job_and_handing_back_costs_none(connection, store):
    job_id = create(store)
    for _ in range(5):
        Claim.next(connection).hand_back(**PLAN)
    Claim.next(connection).fail_attempt("solver_crashed", "")
    for status in (JobStatus.QUEUED, JobStatus.FAILED):
        Claim.next(connection)
        let_lapse(connection, "leases", job_id)
        assert store.get(job_id).status == status
    job = store.get(job_id)
    assert (job.attempts, json.loads(job.error)["code"], json.loads(job.result)) == (3, "worker_lost", PLAN["result"])


def test_a_lease_that_ran_out_while_the_store_was_away_is_given_again(connection, store):
    job_id = create(store)
    claim = Claim.next(connection)
    connection.redis.set("dlbp:swept-at", 0)
    let_lapse(connection, "leases", job_id)
    assert claim.holds()


def test_a_backlog_does_not_hold_up_another_caller(connection, store):
    backlog = [create(store) for _ in range(4)]
    Claim.next(connection).succeed()
    others = [create(JobStore(connection, "plant")) for _ in range(2)]
    order = []
    while claim := Claim.next(connection):
        order.append(claim.job_id)
        claim.succeed()
    assert order == [others[0], backlog[1], others[1], *backlog[2:]]


def test_the_queue_is_bounded_for_each_caller_but_a_repeat_is_still_answered(connection, store):
    first = create(store, most_queued=1, idempotency_key="k")
    with pytest.raises(QueueFullError):
        create(store, most_queued=1)
    assert create(store, most_queued=1, idempotency_key="k") == first
    assert create(JobStore(connection, "plant"), most_queued=1, idempotency_key="k") != first
    with pytest.raises(KeyReusedError):
        create(store, idempotency_key="k", fingerprint="another")


def test_a_deleted_job_leaves_nothing_even_if_its_worker_writes_on(connection, store):
    job_id = create(store, idempotency_key="k")
    claim = Claim.next(connection)
    assert store.delete(job_id)
    claim.renew(**PLAN)
    claim.succeed(**PLAN)
    assert job_keys(connection) == []


def test_only_a_finished_job_expires_and_it_leaves_nothing(connection, store):
    job_id = create(store, idempotency_key="k")
    let_lapse(connection, "expiries", job_id)
    job = store.cancel(job_id)
    assert (job.expires_at - job.finished_at).total_seconds() == 60
    let_lapse(connection, "expiries", job_id)
    assert job_keys(connection) == []


def test_a_full_store_takes_no_new_job_but_finishes_the_accepted_ones(connection, store):
    job_id = create(store)
    connection.redis.config_set("maxmemory", 1)
    with pytest.raises(redis.OutOfMemoryError):
        create(store)
    Fleet(connection).sweep("worker")
    assert Fleet(connection).live_workers() == 1
    claim = Claim.next(connection)
    assert claim.renew(**PLAN)
    assert claim.succeed(**PLAN)
    assert [job.id for job in store.page(JobFilter(), None, 10).jobs] == [job_id]
    assert store.delete(job_id)


def test_a_record_carries_its_format_and_a_newer_one_is_not_misread(connection, store):
    job_id = create(store)
    assert connection.redis.hget(f"dlbp:job:{job_id}", "format") == b"6"
    connection.redis.hset(f"dlbp:job:{job_id}", "format", 7)
    assert Claim.next(connection) is None
    with pytest.raises(NewerFormatError):
        store.get(job_id)


def test_a_claim_whose_answer_was_lost_is_granted_again_at_no_cost(connection, store):
    job_id, _ = create(store), create(store)
    Claim.next(connection, "token")
    again = Claim.next(connection, "token")
    assert (again.job_id, again.attempt) == (job_id, 1)


def test_a_record_removed_by_hand_blocks_nothing(connection, store):
    running, queued, kept = (create(store) for _ in range(3))
    Claim.next(connection)
    connection.redis.delete(f"dlbp:job:{running}", f"dlbp:job:{queued}")
    let_lapse(connection, "leases", running)
    assert (Claim.next(connection) or Claim.next(connection)).job_id == kept


def test_a_job_does_not_expire_before_its_callback_is_settled(connection, store):
    job_id = create(store, request=with_fields(callback_url="http://127.0.0.1/"))
    store.cancel(job_id)
    let_lapse(connection, "expiries", job_id)
    outbox = Outbox(connection)
    outbox.settle(outbox.take(), Delivery.DELIVERED)
    let_lapse(connection, "expiries", job_id)
    assert job_keys(connection) == []


def test_every_format_up_to_the_current_one_has_a_stored_job():
    formats = {file.name: int(json.loads(file.read_text())["record"]["format"]) for file in STORED}
    assert formats == {f"format-{number}.json": number for number in range(1, FORMAT + 1)}


@pytest.mark.parametrize("file", STORED, ids=lambda file: file.stem)
def test_a_job_stored_in_any_released_format_opens_whole(connection, file):
    stored = json.loads(file.read_text())
    job_id = stored["answer"]["id"]
    connection.redis.hset(f"dlbp:job:{job_id}", mapping=stored["record"])
    job = JobStore(connection, stored["record"]["caller"]).get(job_id)
    assert json.loads(job_json(job)).items() >= stored["answer"].items()
    connection.redis.zadd(f"dlbp:jobs:{stored['record']['caller']}", {job_id: 1})
    [listed] = JobStore(connection, stored["record"]["caller"]).page(JobFilter(), None, 1, is_summary=True).jobs
    assert (listed.result_status, json.loads(listed.result)["metrics"]) == (
        "optimal",
        stored["answer"]["result"]["metrics"],
    )
    assert_valid(json.loads(stored["request"]), stored["answer"]["result"])


@pytest.mark.parametrize(("key", "code"), [("request", "request_lost"), ("job", "job_lost")])
def test_a_job_that_lost_its_data_fails_and_holds_up_no_other(connection, store, key, code):
    lost, whole = create(store), create(store)
    connection.redis.delete(f"dlbp:{key}:{lost}")
    assert Claim.next(connection).job_id == whole
    assert (store.get(lost).status, json.loads(store.get(lost).error)["code"]) == ("failed", code)


@pytest.mark.parametrize(
    ("settings", "risks"),
    [
        ({}, []),
        ({"maxmemory-policy": "allkeys-lru"}, []),
        ({"maxmemory-policy": "volatile-lru", "maxmemory": "1gb"}, []),
        ({"maxmemory-policy": "allkeys-lfu", "maxmemory": "1gb"}, ["evicts"]),
        ({"appendonly": "no"}, ["not_persistent"]),
        ({"appendfsync": "everysec"}, ["delayed_sync"]),
    ],
)
def test_what_breaks_the_promise_is_found(connection, settings, risks):
    for name, value in settings.items():
        connection.redis.config_set(name, value)
    assert Fleet(connection).risks() == risks


def test_after_an_eviction_every_listed_job_can_run_or_says_that_it_failed(connection, store, caplog):
    ids = [create(store, request=SUBMISSION.request._replace(content=b"x" * 50_000)) for _ in range(60)]
    connection.redis.config_set("maxmemory-policy", "allkeys-lru", "maxmemory", "1gb")
    connection.redis.execute_command("ACL", "SETUSER", "default", "-config|get")
    connection.redis.config_set("maxmemory", connection.redis.info()["used_memory"] - 1_500_000)
    connection.redis.config_set("maxmemory", "1gb")
    known = [job_id for job_id in ids if store.get(job_id) or connection.redis.zscore("dlbp:jobs:erp", job_id)]

    Fleet(connection).check_the_store()

    while claim := Claim.next(connection):
        assert claim.request
        claim.succeed()
    assert {store.get(job_id).status for job_id in known} == {"succeeded", "failed"}
    assert "Set maxmemory-policy to noeviction" in caplog.text


def test_a_filter_that_matches_few_jobs_pages_through_all_of_them(monkeypatch, store):
    monkeypatch.setattr("worker.jobs.store._SEARCHED_AT_ONCE", 2)
    monkeypatch.setattr("worker.jobs.store._MOST_SEARCHED", 4)
    names = ["rare" if number in (0, 11) else "usual" for number in range(13)]
    ids = [create(store, request=with_fields(name=name)) for name in names]
    pages = [store.page(JobFilter(name="rare"), None, 5)]
    while pages[-1].next:
        pages.append(store.page(JobFilter(name="rare"), pages[-1].next, 5))
    assert [job.id for page in pages for job in page.jobs] == [ids[11], ids[0]]
