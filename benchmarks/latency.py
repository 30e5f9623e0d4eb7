"""Times a warm service over HTTP. Figures that are compared are taken in alternating rounds."""

import http.client
import json
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.generator import generate
from benchmarks.harness import Service, free_port, running, serve, until
from service.assets import example

_ROUNDS, _ROUND_SECONDS, _CLIENTS = 5, 1.0, 4
_WAITERS = 200


class _Caller(http.client.HTTPConnection):
    """One kept-alive connection, with less overhead than `requests`."""

    def __init__(self, url: str) -> None:
        super().__init__(url.removeprefix("http://"))

    def fetch(self, path: str, body: bytes | None = None) -> bytes:
        self.request("GET" if body is None else "POST", path, body, {"Content-Type": "application/json"})
        response = self.getresponse()
        assert response.status < 300, response.read()
        return response.read()

    def submit(self, body: bytes) -> str:
        return f"/v1/jobs/{json.loads(self.fetch('/v1/jobs', body))['id']}"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w") as log:
        with serve(Path(folder) / "solving", "--workers", "1", log=log) as service:
            _overhead(service)
            _polling(service)
            _first_plan(service)
        start = partial(serve, log=log, DLBP_WORKERS="0", DLBP_MAX_QUEUED_JOBS="20000")
        with start(Path(folder) / "few") as few, start(Path(folder) / "many") as many:
            _stored_jobs({1_000: few, 10_000: many})
            _waiters(few)


def _overhead(service: Service) -> None:
    caller, extra, solving = _Caller(service.url), [], []
    for _ in range(100):
        started = time.monotonic()
        job = json.loads(caller.fetch(caller.submit(example("paper-gp")) + "?wait=60"))
        solving.append(job["result"]["solve_seconds"])
        extra.append(time.monotonic() - started - solving[-1])
    print(f"POST to result, beyond the solve: {_spread(extra)}. The solve: {_spread(solving)}.")


def _polling(service: Service) -> None:
    path, port = f"/v1/jobs/{service.finished(service.submit(json.loads(example('paper-gp'))))['id']}", free_port()
    service.store().set("yardstick", service.get(path).content)
    options = [
        "--bind",
        f"127.0.0.1:{port}",
        "--workers",
        "2",
        "--threads",
        "512",
        "--no-control-socket",
        "--log-level",
        "error",
    ]
    with running(sys.executable, "-m", "gunicorn", *options, "benchmarks.bare:app", DLBP_REDIS_URL=service.redis_url):
        until(partial(_answers, f"127.0.0.1:{port}"))
        ours, bare = _rates((service.url, path), (f"127.0.0.1:{port}", "/"))
    print(f"Polling: {ours:.0f} a second, against {bare:.0f} for a bare route ({ours / bare:.0%}).")


def _first_plan(service: Service) -> None:
    caller, seconds = _Caller(service.url), []
    for seed in range(5):
        path = caller.submit(json.dumps(generate(1000, seed) | {"options": {"time_limit": 1}}).encode())
        accepted = time.monotonic()
        while not (json.loads(caller.fetch(path))["result"] or {}).get("stations"):
            time.sleep(0.01)
        seconds.append(time.monotonic() - accepted)
        caller.fetch(f"{path}?wait=60")
    print(f"From the 202 to a visible plan, at 1,000 tasks: {_spread(seconds)}.")


def _stored_jobs(services: dict[int, Service]) -> None:
    paths = {}
    for count, service in services.items():
        caller = _Caller(service.url)
        paths[count] = [caller.submit(example("paper-gp")) for _ in range(count)][count // 2]
    for name, listing in (("Listing", "/v1/jobs"), ("Polling", None)):
        rates = _rates(*((service.url, listing or paths[count]) for count, service in services.items()))
        print(
            f"{name}: "
            + ", ".join(f"{rate:.0f} a second with {count:,} jobs" for count, rate in zip(services, rates, strict=True))
        )


def _waiters(service: Service) -> None:
    caller = _Caller(service.url)
    path = caller.submit(example("paper-gp"))

    def report(situation: str) -> None:
        submit, check = partial(caller.submit, example("paper-gp")), partial(caller.fetch, "/healthz")
        print(f"{situation}: submit {_spread(_times(submit))}; health {_spread(_times(check))}.")

    report("With no waiting requests")
    with ExitStack() as waiting:
        for _ in range(_WAITERS):
            waiting.enter_context(closing(_Caller(service.url))).request("GET", f"{path}?wait=600")
        store = service.store()
        until(lambda: store.pubsub_numsub(*store.pubsub_channels() or ["none"])[0][1] == _WAITERS)
        report(f"With {_WAITERS}")


def _answers(url: str) -> bool:
    with suppress(OSError):
        return bool(_Caller(url).fetch("/"))
    return False


def _rates(*targets: tuple[str, str]) -> list[float]:
    """The median of each one's requests a second."""

    def count(url: str, path: str) -> int:
        done, ends = 0, time.monotonic() + _ROUND_SECONDS
        with closing(_Caller(url)) as caller:
            while time.monotonic() < ends:
                done += bool(caller.fetch(path))
        return done

    with ThreadPoolExecutor(_CLIENTS) as pool:
        rounds = [
            [sum(pool.map(count, [url] * _CLIENTS, [path] * _CLIENTS)) for url, path in targets] for _ in range(_ROUNDS)
        ]
    return [statistics.median(counts) / _ROUND_SECONDS for counts in zip(*rounds, strict=True)]


def _times(action: Callable[[], Any]) -> list[float]:
    seconds = []
    for _ in range(200):
        started = time.monotonic()
        action()
        seconds.append(time.monotonic() - started)
    return seconds


def _spread(seconds: list[float]) -> str:
    return f"median {1000 * statistics.median(seconds):.1f} ms, worst {1000 * max(seconds):.1f} ms"


if __name__ == "__main__":
    main()
