import pytest

from tests.support.documents import assert_agrees_with_enumeration
from tests.support.random_requests import random_request

BATCH = 25


@pytest.mark.parametrize("engine", ["auto", "cbc"])
@pytest.mark.parametrize(
    "first_seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(BATCH, 300, BATCH))]
)
def test_small_random_requests_get_the_enumerated_optimum(service, engine, first_seed):
    documents = [random_request(seed) for seed in range(first_seed, first_seed + BATCH)]
    for document in documents:
        document["options"]["engine"] = engine
    jobs = [service.submit(document) for document in documents]
    for document, job in zip(documents, jobs, strict=True):
        assert_agrees_with_enumeration(document, service.finished(job)["result"])
