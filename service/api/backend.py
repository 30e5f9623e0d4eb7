"""What the routes need from the rest of the system."""

from dataclasses import dataclass

from celery import Celery
from flask import current_app, g

from service.settings import ApiSettings
from worker.jobs.connection import Connection
from worker.jobs.fleet import Fleet
from worker.jobs.store import JobStore


@dataclass(frozen=True)
class Backend:
    settings: ApiSettings
    connection: Connection
    queue: Celery

    @property
    def jobs(self) -> JobStore:
        """Those of the request's caller."""
        return JobStore(self.connection, g.caller)

    @property
    def fleet(self) -> Fleet:
        return Fleet(self.connection)


def backend() -> Backend:
    found: Backend = current_app.extensions["dlbp"]
    return found
