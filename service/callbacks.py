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

from werkzeug.http import parse_date

from schemas.wire.job import CallbackSchema
from service.assets import VERSION
from service.settings import ApiSettings
from worker.jobs.connection import StoreError
from worker.jobs.outbox import Callback, Delivery, Outbox
from worker.jobs.record import NewerFormatError

log = logging.getLogger(__name__)

_RETRY_SECONDS = (1, 5, 30, 120, 600, 3600, 4 * 3600, 12 * 3600)
_LONGEST_WAIT_SECONDS = 24 * 3600
_TIMEOUT_SECONDS = 10
_POLL_SECONDS = 0.2
_MOST_AT_ONCE = 32
_PLAIN_URL = re.compile(r"https?://[A-Za-z0-9_.:\[\]-]+([/?][!-~]*)?")


def refusal(url: str, caller: str, settings: ApiSettings) -> str | None:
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
    if not settings.secrets_for(caller):
        return "There is no secret to sign your callbacks with. The operator lists them in DLBP_WEBHOOK_SECRETS."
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
        answer: str | int
        asked_to_wait = 0.0
        try:
            objection = refusal(callback.url, callback.caller, self._settings)
            answer, asked_to_wait = (objection, 0) if objection else self._post(callback)
        except (OSError, ValueError, http.client.HTTPException) as error:
            answer = type(error).__name__
        finally:
            self._room.release()
        if isinstance(answer, int) and 200 <= answer < 300:
            outcome, wait = Delivery.DELIVERED, 0.0
        elif answer == HTTPStatus.GONE or callback.attempt > len(_RETRY_SECONDS):
            outcome, wait = Delivery.ABANDONED, 0
        else:
            outcome, wait = Delivery.RETRIED, max(_RETRY_SECONDS[callback.attempt - 1], asked_to_wait)
        about = {"job_id": callback.job.id, "attempt": callback.attempt, "answer": answer}
        log.log(logging.INFO if outcome is Delivery.DELIVERED else logging.WARNING, "Callback %s", outcome, extra=about)
        with suppress(StoreError):  # it will be sent again, under the same id
            self._outbox.settle(callback, outcome, wait)

    def _post(self, callback: Callback) -> tuple[int, float]:
        """The answer's status, and the seconds that it asks us to wait. http.client follows no redirect or proxy."""
        body = json.dumps(CallbackSchema().dump(callback.job)).encode()
        message_id, timestamp = f"msg_{callback.job.id}", str(int(time.time()))
        signed = f"{message_id}.{timestamp}.".encode() + body
        signatures = (hmac.digest(secret, signed, "sha256") for secret in self._settings.secrets_for(callback.caller))
        headers = {
            "Content-Type": "application/json",
            "User-Agent": f"dlbp/{VERSION}",
            "webhook-id": message_id,
            "webhook-timestamp": timestamp,
            "webhook-signature": " ".join(f"v1,{base64.b64encode(each).decode()}" for each in signatures),
        }
        parts = urlsplit(callback.url)
        connect = http.client.HTTPSConnection if parts.scheme == "https" else http.client.HTTPConnection
        with closing(
            connect(parts.hostname or "", parts.port or connect.default_port, timeout=_TIMEOUT_SECONDS)
        ) as connection:
            connection.request("POST", (parts.path or "/") + (f"?{parts.query}" if parts.query else ""), body, headers)
            response = connection.getresponse()
            return response.status, seconds_to_wait(response.headers.get("Retry-After", ""))


def seconds_to_wait(retry_after: str) -> float:
    """The header holds seconds or a date."""
    if re.fullmatch(r"\s*[0-9]+\s*", retry_after):
        return min(float(retry_after), _LONGEST_WAIT_SECONDS)
    moment = parse_date(retry_after)
    return min(max(0, moment.timestamp() - time.time()), _LONGEST_WAIT_SECONDS) if moment else 0
