"""Jobs that an earlier release has stored."""

import json

import pytest

from schemas.readers.request import load_request
from tests.support.documents import ROOT, paper
from tests.support.reports import output, rows_of
from worker.jobs.claims import Claim
from worker.jobs.connection import Connection
from worker.jobs.record import FORMAT
from worker.jobs.store import Accepted, JobStore, Submission


def test_one_that_was_queued_takes_the_format_of_the_release_that_writes_its_result(redis_url):
    connection = Connection(redis_url)
    submission = Submission(Accepted.of(b"posted", load_request(paper("base"))), 100, 60, "request-1")
    key = f"dlbp:job:{JobStore(connection, 'erp').create(submission)[0].id}"
    connection.redis.hset(key, "format", 2)
    Claim.next(connection).succeed(result={"stations": []})
    assert int(connection.redis.hget(key, "format")) == FORMAT


@pytest.mark.parametrize("number", range(1, 6))
def test_one_that_has_no_changeovers_in_its_result_can_be_downloaded(number):
    stored = json.loads((ROOT / f"tests/worker/stored/format-{number}.json").read_text())
    request, result = json.loads(stored["request"]), stored["answer"]["result"]
    assert len(rows_of(output("plan.csv", request, result))) >= len(request["instance"]["tasks"])
