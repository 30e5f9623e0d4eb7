"""Runs the app under gunicorn."""

from flask import Flask
from gunicorn.app.base import BaseApplication

from service.api.app import create_app
from worker.settings import Settings

_PROCESSES = 2
_THREADS = 256  # each open ?wait= holds one; they are started only as needed


class ApiServer(BaseApplication):
    def __init__(self, settings: Settings, listening_fd: int) -> None:
        self._settings, self._listening_fd = settings, listening_fd
        super().__init__()

    def load_config(self) -> None:
        for name, value in {
            "bind": f"fd://{self._listening_fd}",
            "workers": _PROCESSES,
            "worker_class": "gthread",
            "threads": _THREADS,
            "preload_app": True,
            "graceful_timeout": 2,
            "control_socket_disable": True,
            "loglevel": "warning",
        }.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        return create_app(self._settings)
