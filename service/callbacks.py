"""Tells a caller that its job has ended, as a Standard Webhook. Runs in the API, away from any solve."""

import base64
import hmac
import http.client
import json
import logging
import re
import threading
import time
from contextlib import closing, suppress
from http import HTTPStatus
from urllib.parse import urlsplit

from schemas.wire.job import CallbackSchema
from service.settings import ApiSettings
from worker.jobs.connection import StoreError
from worker.jobs.outbox import Callback, Delivery, Outbox
from worker.jobs.record import NewerFormatError

log = logging.getLogger(__name__)

_RETRY_SECONDS = (1, 5, 30, 120, 600, 3600, 4 * 3600, 12 * 3600)
_TIMEOUT_SECONDS = 10
_POLL_SECONDS = 0.2
_MOST_AT_ONCE = 32
_PLAIN_URL = re.compile(r"https?://[A-Za-z0-9_.:\[\]-]+([/?][!-~]*)?")


def refusal(url: str, settings: ApiSettings) -> str | None:
    """Why this URL may not be called, if it may not."""
    try:
        parts = urlsplit(url)
        port = parts.port or (443 if parts.scheme == "https" else 80)
    except ValueError:
        parts = None
    if not parts or not parts.hostname or not _PLAIN_URL.fullmatch(url):
        return "Must be an http or https URL in ASCII, with no user name or password."
    host = f"[{parts.hostname}]" if ":" in parts.hostname else parts.hostname
    if settings.callback_hosts.isdisjoint((host, f"{host}:{port}")):
        return f"Callbacks to {host}:{port} are not allowed. The operator lists hosts in DLBP_CALLBACK_HOSTS."
    return None


class CallbackSender:
    def __init__(self, outbox: Outbox, settings: ApiSettings) -> None:
        self._outbox, self._settings = outbox, settings
        self._room = threading.Semaphore(_MOST_AT_ONCE)

    def run(self) -> None:
        while self._room.acquire():
            callback = None
            with suppress(StoreError, NewerFormatError):
                callback = self._outbox.take()
            if callback:
                threading.Thread(target=self._deliver, args=[callback], daemon=True).start()
            else:
                self._room.release()
                time.sleep(_POLL_SECONDS)

    def _deliver(self, callback: Callback) -> None:
        try:
            answer = refusal(callback.url, self._settings) or self._post(callback)
        except (OSError, ValueError, http.client.HTTPException) as error:
            answer = type(error).__name__
        finally:
            self._room.release()
        if isinstance(answer, int) and 200 <= answer < 300:
            outcome, wait = Delivery.DELIVERED, 0
        elif answer == HTTPStatus.GONE or callback.attempt > len(_RETRY_SECONDS):
            outcome, wait = Delivery.ABANDONED, 0
        else:
            outcome, wait = Delivery.RETRIED, _RETRY_SECONDS[callback.attempt - 1]
        about = {"job_id": callback.job.id, "attempt": callback.attempt, "answer": answer}
        log.log(logging.INFO if outcome is Delivery.DELIVERED else logging.WARNING, "Callback %s", outcome, extra=about)
        with suppress(StoreError):  # it will be sent again, under the same id
            self._outbox.settle(callback, outcome, wait)

    def _post(self, callback: Callback) -> int:
        """http.client follows no redirect and uses no proxy."""
        body = json.dumps(CallbackSchema().dump(callback.job)).encode()
        message_id, timestamp = f"msg_{callback.job.id}", str(int(time.time()))
        signature = hmac.digest(self._settings.webhook_secret, f"{message_id}.{timestamp}.".encode() + body, "sha256")
        headers = {
            "Content-Type": "application/json",
            "webhook-id": message_id,
            "webhook-timestamp": timestamp,
            "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
        }
        parts = urlsplit(callback.url)
        connect = http.client.HTTPSConnection if parts.scheme == "https" else http.client.HTTPConnection
        with closing(
            connect(parts.hostname or "", parts.port or connect.default_port, timeout=_TIMEOUT_SECONDS)
        ) as connection:
            connection.request("POST", (parts.path or "/") + (f"?{parts.query}" if parts.query else ""), body, headers)
            return connection.getresponse().status
