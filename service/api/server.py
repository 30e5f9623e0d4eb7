"""Runs the app under gunicorn."""

import logging
import resource
import threading
from contextlib import suppress
from functools import partial

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from service.api.app import create_app
from service.api.backend import Backend
from service.api.waiting import THREADS
from service.callbacks import CallbackSender
from service.settings import ApiSettings
from worker.jobs.connection import Connection
from worker.jobs.outbox import Outbox
from worker.queue import celery_app

_PROCESSES = 2
_OPEN_FILES = 8192  # a waiting request holds a client's socket and one to the store


class _SharedLogger(Logger):
    def setup(self, _config: object) -> None:
        self.loglevel, self.error_log.propagate = logging.WARNING, True


class ApiServer(BaseApplication):
    def __init__(self, redis_url: str, settings: ApiSettings, listening_fd: int) -> None:
        self._backend = Backend(settings, Connection(redis_url), celery_app(redis_url))
        self._listening_fd = listening_fd
        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, _OPEN_FILES), hard))
        super().__init__()

    def load_config(self) -> None:
        for name, value in {
            "bind": f"fd://{self._listening_fd}",
            "workers": _PROCESSES,
            "worker_class": "gthread",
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
