import pytest
import redis

from schemas.job import JobStatus
from worker.jobs.record import NewerFormatError
from worker.jobs.store import JobStore


@pytest.fixture
def store(redis_url):
    return JobStore(redis_url)


@pytest.fixture
def job_id(store):
    return store.create(b"request", "name", 2.5).id


def test_a_job_is_claimed_once(store, job_id):
    claim = store.claim(job_id)
    assert (claim.request, claim.time_limit) == (b"request", 2.5)
    assert store.claim(job_id) is None


def test_a_claim_that_was_given_up_cannot_write(store, job_id):
    stale = store.claim(job_id)
    assert store.release(stale)
    current = store.claim(job_id)
    assert store.update(current, result={"from": "current"})

    assert not store.update(stale, result={"from": "stale"})
    store.finish(stale, JobStatus.FAILED)

    job = store.get(job_id)
    assert (job.status, job.result) == (JobStatus.RUNNING, {"from": "current"})


def test_a_deleted_job_leaves_nothing_even_if_its_worker_writes_on(store, job_id, redis_url):
    claim = store.claim(job_id)
    assert store.delete(job_id)
    store.update(claim, result={})
    store.finish(claim, JobStatus.SUCCEEDED, result={})
    assert redis.Redis.from_url(redis_url).keys() == [b"dlbp:job-count"]


def test_a_record_carries_its_format_and_a_newer_one_is_not_misread(store, job_id, redis_url):
    client = redis.Redis.from_url(redis_url)
    assert client.hget(f"dlbp:job:{job_id}", "format") == b"1"
    client.hset(f"dlbp:job:{job_id}", "format", 2)
    with pytest.raises(NewerFormatError):
        store.get(job_id)
