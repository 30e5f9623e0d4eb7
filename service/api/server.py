"""Runs the app under gunicorn."""

import json
import logging
import resource
import socket
import threading
from contextlib import suppress
from functools import partial

import gunicorn.util
from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from service.api.app import VERSION_HEADER, create_app
from service.api.backend import Backend
from service.api.errors import PROBLEM_JSON, problem_document
from service.api.waiting import THREADS
from service.assets import VERSION
from service.callbacks import CallbackSender
from service.settings import ApiSettings
from worker.jobs.connection import Connection
from worker.jobs.outbox import Outbox
from worker.queue import celery_app

_PROCESSES = 2
_CONNECTIONS = 4000  # for each process, with those that are idle or still sending their headers
_OPEN_FILES = 8192  # a waiting request holds a client's socket and one to the store


class _SharedLogger(Logger):
    def setup(self, _config: object) -> None:
        self.loglevel, self.error_log.propagate = logging.WARNING, True


def _write_problem(client: socket.socket, status: int, reason: str, _detail: str) -> None:
    """In place of gunicorn's HTML page, for what never reaches the app. The detail may quote a key."""
    body = json.dumps(problem_document(status, "The HTTP request line or headers are malformed or too large."))
    headers = f"Connection: close\r\nContent-Type: {PROBLEM_JSON}\r\nContent-Length: {len(body)}"
    headers += f"\r\n{VERSION_HEADER}: {VERSION}"
    gunicorn.util.write_nonblock(client, f"HTTP/1.1 {status} {reason}\r\n{headers}\r\n\r\n{body}".encode())


class ApiServer(BaseApplication):
    def __init__(self, redis_url: str, settings: ApiSettings, listening_fd: int) -> None:
        self._backend = Backend(settings, Connection(redis_url), celery_app(redis_url))
        self._listening_fd = listening_fd
        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, _OPEN_FILES), hard))
        gunicorn.util.write_error = _write_problem
        super().__init__()

    def load_config(self) -> None:
        for name, value in {
            "bind": f"fd://{self._listening_fd}",
            "workers": _PROCESSES,
            "worker_class": "service.api.http_worker.HeadersFirstWorker",
            "worker_connections": _CONNECTIONS,
            "threads": THREADS,
            "preload_app": True,
            "graceful_timeout": 2,
            "control_socket_disable": True,
            "logger_class": _SharedLogger,
            "post_worker_init": lambda _worker: self._start_background_work(),
        }.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        return create_app(self._backend)

    def _start_background_work(self) -> None:
        backend = self._backend
        sender = CallbackSender(Outbox(backend.connection), backend.settings)
        for work in (partial(backend.fleet.keep_up, threading.Event()), sender.run):
            threading.Thread(target=work, daemon=True).start()
