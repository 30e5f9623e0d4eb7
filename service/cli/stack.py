"""The whole service on one machine: starts the store, the workers and the API, and stops them."""

import logging
import signal
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Self

import click

from service.cli.children import Child, stop
from service.cli.client import Client, ServiceError
from service.cli.embedded_store import LOG_NAME, compact, embedded_store
from service.cli.listening import listen, url_of
from service.settings import ApiSettings
from worker import settings
from worker.jobs.connection import Connection, StoreError
from worker.jobs.fleet import Fleet
from worker.processes import describe_exit, python_module

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.05
_SECONDS_TO_REACH_REDIS = 10
_SECONDS_BETWEEN_NOTICES = 8
_SECONDS_BETWEEN_COMPACTIONS = 3600


class Stack:
    def __init__(self, host: str, port: int, data_dir: Path, workers: int) -> None:
        self._host, self._port, self._data_dir, self._workers = host, port, data_dir, workers
        # Read here, so that a wrong setting is reported once, before anything starts.
        self._settings, *_ = ApiSettings.from_environment(), settings.most_threads(), settings.most_megabytes()
        self._redis_url = settings.text("DLBP_REDIS_URL") and settings.redis_url()
        self._children: list[Child] = []
        self._embedded_url: str | None = None
        self._is_stopping = False

    def __enter__(self) -> Self:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                signal.signal(number, self._begin_stopping)
        with ExitStack() as started:
            listener = started.enter_context(listen(self._host, self._port, self._settings))
            self.url = url_of(listener)
            environment = {"DLBP_REDIS_URL": self._start_store(started)}
            fd = listener.fileno()
            roles = [Child("API", python_module("service.cli.main", "api", "--fd", str(fd)), environment, [fd])]
            started.callback(stop, roles)  # before the store, so that workers can hand their jobs back
            roles += (
                Child("worker", python_module("service.cli.main", "worker"), environment) for _ in range(self._workers)
            )
            self._children += roles
            self._started = started.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._started.close()

    def wait_until_ready(self, notify: Callable[[str], None] = log.info) -> bool:
        """False if it was told to stop first."""
        started = noticed_at = time.monotonic()
        while self._carries_on():
            if self._is_ready():
                return True
            if time.monotonic() > noticed_at + _SECONDS_BETWEEN_NOTICES:
                noticed_at = time.monotonic()
                notify(f"Still starting, after {noticed_at - started:.0f} s. The first time, the solver is compiled.")
        return False

    def supervise(self) -> None:
        compact_at = time.monotonic()
        while not self._is_stopping:
            if self._embedded_url and time.monotonic() >= compact_at:
                compact_at += _SECONDS_BETWEEN_COMPACTIONS if compact(self._embedded_url) else 10
            for child in self._children:
                child.revive()
            time.sleep(_POLL_SECONDS)

    def _start_store(self, started: ExitStack) -> str:
        url = self._redis_url
        if not url:
            server, url = started.enter_context(embedded_store(self._data_dir))
            self._embedded_url = url
            self._children.append(server)
        fleet = Fleet(Connection(url))
        give_up_at = time.monotonic() + _SECONDS_TO_REACH_REDIS
        while self._carries_on():
            try:
                fleet.live_workers()
                break
            except StoreError as error:
                if self._redis_url and time.monotonic() > give_up_at:
                    raise click.ClickException(f"Cannot use the Redis at DLBP_REDIS_URL: {error}") from None
        return url

    def _is_ready(self) -> bool:
        try:
            answer = Client(self.url).get("/readyz" if self._workers else "/healthz", timeout=1)
        except ServiceError:
            return False
        return bool(answer.get("workers", 0) >= self._workers)

    def _carries_on(self) -> bool:
        """While starting, a process that ends would only end again."""
        time.sleep(_POLL_SECONDS)
        for child in self._children:
            if (code := child.process.poll()) is not None and not self._is_stopping:
                hint = f" See {self._data_dir / LOG_NAME}." if child.role == "store" else ""
                raise click.ClickException(f"The {child.role} process ended ({describe_exit(code)}).{hint}")
        return not self._is_stopping

    def _begin_stopping(self, *_: object) -> None:
        self._is_stopping = True
