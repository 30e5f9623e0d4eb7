"""`?wait=`: each waiting request holds a thread, so some threads are always kept free."""

import select
import socket
import threading
from functools import partial

from flask import request

from schemas.results.job import Job
from worker.jobs.store import JobStore

THREADS = 512  # for each process; they are started only as needed
_room = threading.Semaphore(THREADS - 64)


def wait_for(jobs: JobStore, job_id: str, seconds: float) -> Job | None:
    """With no room to wait, it answers at once, as if the time had passed."""
    if not seconds or not _room.acquire(blocking=False):
        return jobs.get(job_id)
    try:
        return jobs.wait(job_id, seconds, partial(_is_connected, request.environ.get("gunicorn.socket")))
    finally:
        _room.release()


def _is_connected(client: socket.socket | None) -> bool:
    if client is None:
        return True
    readable = select.poll()
    readable.register(client, select.POLLIN)
    try:
        return not readable.poll(0) or bool(client.recv(1, socket.MSG_PEEK))
    except OSError:
        return False
