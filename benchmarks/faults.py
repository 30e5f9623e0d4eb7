"""Posts a seeded stream of jobs while killing, pausing and cutting off parts of a real service, then audits it."""

import random
import socket
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import IO, Any
from urllib.parse import urlsplit

import click
import psutil
import redis
import requests

from benchmarks.generator import Document, generate
from benchmarks.harness import DLBP, FINAL, Service, free_port, running, serve, until
from benchmarks.receiver import Receiver, receiving
from schemas.checking.checker import check, violations
from schemas.inputs.metric import Metric
from schemas.readers.request import load_request
from schemas.wire.result import read_plan

_SECONDS_BETWEEN_FAULTS = 2.5
_TROUBLE_SECONDS = 2
_STALLED_CLIENTS = 900
_MOST_OPEN_FILES = 40  # of a worker
_EVICTION_JOBS = 60
_PAUSE_SECONDS = 13  # longer than a lease
_LONG_EVERY = 20  # so that faults often strike a running job


@click.command()
@click.option("--jobs", default=1000)
@click.option("--faults", default=66)
@click.option("--seed", default=0)
def run_faults(jobs: int, faults: int, seed: int) -> None:
    """Exits 1 if any job is lost, stuck, failed, finished twice, wrong or unannounced."""
    documents = [_request(seed * jobs + number) for number in range(jobs)]
    with tempfile.TemporaryDirectory() as folder, receiving() as receiver, tempfile.TemporaryFile("w+") as log:
        with serve(Path(folder) / "calm", log=log) as calm:
            expected = [None if "options" in each else calm.solve(each)["metrics"]["profit"] for each in documents]
        with (
            serve(Path(folder) / "stormy", "--workers", "3", log=log, **receiver.settings) as service,
            ThreadPoolExecutor() as pool,
        ):
            injected = pool.submit(_inject, service, faults, random.Random(seed))
            ids, started = [], time.monotonic()
            for number, document in enumerate(documents):
                time.sleep(max(0, started + number / jobs * faults * _SECONDS_BETWEEN_FAULTS - time.monotonic()))
                ids.append(until(partial(_post, service, document | {"callback_url": receiver.url}, str(number))))
            click.echo(f"Faults: {dict(injected.result())}")
            problems = _audit(service, receiver, dict(zip(ids, zip(documents, expected, strict=True), strict=True)))
        problems |= _evict(Path(folder) / "evicting", documents[1 : _EVICTION_JOBS + 1], log)
    click.echo(f"{jobs} jobs: " + ", ".join(f"{count} {name}" for name, count in problems.items()))
    sys.exit(any(problems.values()))


def _request(seed: int) -> Document:
    if seed % _LONG_EVERY:
        return generate(5 + seed % 12, seed, tasks_per_station=3)
    return generate(300, seed, tasks_per_station=3) | {"options": {"time_limit": 3}}


def _post(service: Service, document: Document, key: str) -> Any:
    with suppress(requests.RequestException):
        response = service.call("POST", "/v1/jobs", {"Idempotency-Key": key}, json=document)
        assert response.status_code in (202, 503), response.text
        return response.ok and response.json()["id"]
    return None


def _inject(service: Service, count: int, rng: random.Random) -> Counter[str]:
    store = service.store()

    def victim(words: str) -> psutil.Process:
        return rng.choice(until(partial(service.processes, words)))

    def pause_worker() -> None:
        worker = victim("main worker")
        worker.suspend()
        threading.Timer(_PAUSE_SECONDS, _unless_gone, [worker.resume]).start()

    def for_a_while(trouble: str, remedy: str) -> None:
        store.execute_command(*trouble.split())
        time.sleep(_TROUBLE_SECONDS)
        until(partial(_unless_gone, partial(store.execute_command, *remedy.split())))

    def cut_the_power() -> None:
        """To the store alone. Its file is left longer than what was written."""
        server = victim("valkey-server")
        server.suspend()
        files = Path(server.cwd()).glob("appendonlydir/*.incr.aof")
        with max(files, key=lambda path: path.stat().st_mtime).open("ab") as file:
            file.write(bytes(4096))
        server.kill()

    def stall_clients() -> None:
        with ExitStack() as opened, suppress(ConnectionError):
            for _ in range(_STALLED_CLIENTS):
                client = opened.enter_context(socket.create_connection(("127.0.0.1", urlsplit(service.url).port or 0)))
                client.sendall(b"GET /healthz HTTP/1.1\r\n")
            time.sleep(_TROUBLE_SECONDS)

    kinds: dict[str, Callable[[], Any]] = {
        "solver killed": lambda: victim("solver_host").kill(),
        "worker killed": lambda: victim("main worker").kill(),
        "API killed": lambda: victim("main api").kill(),
        "store killed": lambda: victim("valkey-server").kill(),
        "worker paused": pause_worker,
        "connections cut": lambda: store.client_kill_filter(_type="normal"),
        "store full": partial(for_a_while, "CONFIG SET maxmemory 1", "CONFIG SET maxmemory 0"),
        "store demoted": partial(for_a_while, f"REPLICAOF 127.0.0.1 {free_port()}", "REPLICAOF NO ONE"),
        "publishing denied": partial(
            for_a_while, "ACL SETUSER default resetchannels", "ACL SETUSER default allchannels"
        ),
        "power cut": cut_the_power,
        "clients stalled": stall_clients,
    }
    done: Counter[str] = Counter()
    for name in rng.sample((list(kinds) * count)[:count], count):
        time.sleep(_SECONDS_BETWEEN_FAULTS)
        until(partial(_unless_gone, kinds[name]))
        done[name] += 1
    return done


def _unless_gone(action: Callable[[], Any]) -> bool:
    with suppress(psutil.NoSuchProcess, redis.RedisError):
        action()
        return True
    return False


def _audit(service: Service, receiver: Receiver, posted: dict[str, tuple[Document, float | None]]) -> dict[str, int]:
    time.sleep(_PAUSE_SECONDS)  # until every paused worker has had its chance to write something stale
    with suppress(AssertionError):
        until(
            lambda: (
                not any(map(service.metrics().get, ("dlbp_queue_depth", "dlbp_jobs_running", "dlbp_callbacks_pending")))
            ),
            180,
        )
    figures, jobs = service.metrics(), {job_id: service.job(job_id) for job_id in posted}
    found = {job_id: job for job_id, job in jobs.items() if "id" in job}
    ended = {job_id: job for job_id, job in found.items() if job["status"] in FINAL}
    endings = Counter(
        job_id for job_id, _ in {(each.event["data"]["id"], each.event["timestamp"]) for each in receiver.received}
    )
    click.echo(f"Retries: { {name.split()[1]: int(count) for name, count in figures.items() if 'retries' in name} }")
    return {
        "lost": len(posted) - len(found),
        "stuck": len(found) - len(ended),
        "failed": sum(job["status"] != "succeeded" for job in ended.values()),
        "stored twice": int(figures["dlbp_jobs_submitted_total"]) - len(posted),
        "finished twice": max(
            int(sum(figures[f"dlbp_jobs_finished_total {status}"] for status in FINAL)) - len(ended),
            sum(count > 1 for count in endings.values()),
        ),
        "wrong": sum(not _is_right(job["result"], *posted[job_id]) for job_id, job in ended.items()),
        "workers leaking sockets": sum(each.num_fds() > _MOST_OPEN_FILES for each in service.processes("main worker")),
        "unannounced": len(ended.keys() - endings.keys()),
    }


def _evict(folder: Path, documents: list[Document], log: IO[str]) -> dict[str, int]:
    """A store that evicts cannot keep the promise. It must be reported, and must leave no job waiting for good."""
    with serve(folder, "--workers", "0", log=log) as service:
        store, padding = service.store(), {"import_notes": ["x" * 1000] * 50}
        ids = [service.submit(document | padding) for document in documents]
        store.config_set("maxmemory-policy", "allkeys-random", "maxmemory", store.info()["used_memory"] - 10**6)
        store.config_set("maxmemory", "1gb")
        with running(DLBP, "worker", log=log, DLBP_REDIS_URL=service.redis_url):
            ends = Counter(service.job(job_id, wait=60).get("status") for job_id in ids)
            is_reported = service.metrics()["dlbp_store_risk evicts"]
    click.echo(f"After an eviction: {dict(ends)}")
    return {"stuck after an eviction": ends["queued"] + ends["running"], "evictions unreported": int(not is_reported)}


def _is_right(result: Any, document: Document, proven_profit: float | None) -> bool:
    """Valid, valued as the checker values it, and where an undisturbed run gave a proof, the same profit."""
    if not result or result["stations"] is None:
        return False
    instance, plan = load_request(document).instance, read_plan(result["stations"])
    if violations(instance, plan) or float(check(instance, plan)[Metric.PROFIT]) != result["metrics"]["profit"]:
        return False
    return proven_profit is None or (result["status"], result["metrics"]["profit"]) == ("optimal", proven_profit)


if __name__ == "__main__":
    run_faults()
