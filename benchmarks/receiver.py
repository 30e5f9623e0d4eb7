"""A loopback receiver for callbacks, which checks them with the Standard Webhooks reference library."""

import base64
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

from standardwebhooks import Webhook

SECRET = "whsec_" + base64.b64encode(b"a secret for tests and benchmarks").decode()
RETRY_AFTER_SECONDS = 3


@dataclass(frozen=True)
class Received:
    path: str
    message_id: str
    event: Any
    headers: dict[str, str] = field(compare=False)
    body: bytes = field(compare=False)
    moment: float = field(compare=False)


class Receiver(ThreadingHTTPServer):
    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.received: list[Received] = []
        self.answers: list[int] = []  # for the next callbacks; after them, 204
        self.may_answer = threading.Event()
        self.may_answer.set()
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.settings = {"DLBP_CALLBACK_HOSTS": f"127.0.0.1:{self.server_port}", "DLBP_WEBHOOK_SECRET": SECRET}

    def about(self, job_id: str) -> list[Received]:
        return [each for each in self.received if each.event["data"]["id"] == job_id]


class _Handler(BaseHTTPRequestHandler):
    server: Receiver

    def do_POST(self) -> None:
        body, headers = self.rfile.read(int(self.headers["Content-Length"])), dict(self.headers)
        event = Webhook(SECRET).verify(body, headers)
        status = self.server.answers.pop(0) if self.server.answers else 204
        self.server.received.append(Received(self.path, headers["webhook-id"], event, headers, body, time.monotonic()))
        self.server.may_answer.wait()
        self.send_response(status)
        self.send_header("Location", f"{self.server.url}/elsewhere")
        if status == HTTPStatus.TOO_MANY_REQUESTS:
            self.send_header("Retry-After", str(RETRY_AFTER_SECONDS))
        self.end_headers()

    def log_message(self, *_: Any, **__: Any) -> None:
        pass


@contextmanager
def receiving() -> Iterator[Receiver]:
    with Receiver() as receiver:
        threading.Thread(target=receiver.serve_forever, daemon=True).start()
        try:
            yield receiver
        finally:
            receiver.may_answer.set()
            receiver.shutdown()
