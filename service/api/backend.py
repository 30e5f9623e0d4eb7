"""What the routes need from the rest of the system."""

from dataclasses import dataclass

from celery import Celery
from flask import current_app

from worker.jobs.store import JobStore


@dataclass(frozen=True)
class Backend:
    store: JobStore
    queue: Celery


def backend() -> Backend:
    found: Backend = current_app.extensions["dlbp"]
    return found
