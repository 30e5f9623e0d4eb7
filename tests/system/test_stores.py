"""A Redis of the operator's own, set up in the ways that operators do."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

import pytest
import redis

from benchmarks.harness import free_port, redis_server, serve, until
from tests.support.documents import hard, paper

pytestmark = pytest.mark.operations

USER = ["--user", "dlbp", "on", ">word", "~dlbp:*", "resetchannels", "+@all", "-config"]


@pytest.fixture(scope="module")
def site():
    """Two servers behind one name, as a managed service has. The user may not publish, and works in database 3."""
    with ExitStack() as started:
        folder, servers = Path(started.enter_context(TemporaryDirectory(dir="/tmp"))), []
        for name in ("first", "second"):
            (folder / name).mkdir()
            url = started.enter_context(
                redis_server(folder / name, None, "--unixsocket", f"{folder}/{name}.sock", *USER)
            )
            servers.append(redis.Redis.from_url(url.replace("/0", "/3")))
        (folder / "primary").symlink_to("first.sock")
        settings = {
            "DLBP_REDIS_URL": f"unix://dlbp:word@{folder}/primary?db=3&socket_timeout=5&health_check_interval=10",
            "CELERY_BROKER_URL": f"redis://127.0.0.1:{free_port()}",
        }
        service = started.enter_context(serve(folder / "unused", "--workers", "1", **settings))
        yield SimpleNamespace(service=service, store=servers[0], spare=servers[1], name=folder / "primary")


def is_consuming(store):
    return any(client["cmd"] == "brpop" and client["db"] == "3" for client in store.client_list())


def test_the_job_store_and_celery_both_use_the_database_in_the_url(site):
    until(lambda: is_consuming(site.store))
    assert site.service.solve(paper("base"))["status"] == "optimal"
    assert list(site.store.info("keyspace")) == ["db3"]
    assert site.store.info("commandstats")["cmdstat_lpush"]["calls"] == 1


def test_a_user_who_may_not_publish_can_wait_cancel_and_delete(site):
    service, job_id = site.service, site.service.submit(hard(time_limit=600))
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(service.finished, job_id)
        service.with_plan(job_id)
        assert service.call("POST", f"/v1/jobs/{job_id}/cancel").status_code == 200
    assert waiting.result()["status"] == "cancelled"
    assert service.call("DELETE", f"/v1/jobs/{job_id}").status_code == 204
    assert site.store.keys(f"*{job_id}*") == []


@pytest.mark.parametrize(
    ("trouble", "remedy"),
    [("CONFIG SET maxmemory 1", "CONFIG SET maxmemory 0"), ("ACL SETUSER dlbp -brpop", "ACL SETUSER dlbp +brpop")],
    ids=["full", "refusing"],
)
def test_a_store_that_answers_with_errors_costs_the_worker_no_sockets(site, trouble, remedy):
    worker = site.service.process_of("main worker")
    before = worker.num_fds()
    site.store.execute_command(*trouble.split())
    try:
        site.store.client_kill_filter(user="dlbp")
        time.sleep(3)
        assert worker.num_fds() <= before + 5
    finally:
        site.store.execute_command(*remedy.split())
    until(lambda: is_consuming(site.store))


def test_a_store_that_starts_to_evict_is_reported_though_config_is_disabled(site):
    assert site.service.get("/readyz").json()["warnings"] == []
    site.store.config_set("maxmemory", "1gb", "maxmemory-policy", "allkeys-lru")
    [warning] = site.service.get("/readyz").json()["warnings"]
    assert ("accepted jobs can vanish" in warning, site.service.metrics()["dlbp_store_risk evicts"]) == (True, 1)


def test_connections_leave_a_primary_that_is_demoted(site):
    site.name.unlink()
    site.name.symlink_to("second.sock")
    site.store.replicaof("127.0.0.1", free_port())
    until(
        lambda: is_consuming(site.spare) and not [each for each in site.store.client_list() if each["user"] == "dlbp"]
    )
    assert site.service.solve(paper("base"))["status"] == "optimal"
