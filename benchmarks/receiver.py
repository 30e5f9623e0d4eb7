"""A loopback receiver for callbacks, which checks them with the Standard Webhooks reference library."""

import base64
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, NamedTuple

from standardwebhooks import Webhook

SECRET = "whsec_" + base64.b64encode(b"a secret for tests and benchmarks").decode()


class Received(NamedTuple):
    path: str
    message_id: str
    event: Any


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
        event = Webhook(SECRET).verify(self.rfile.read(int(self.headers["Content-Length"])), dict(self.headers))
        status = self.server.answers.pop(0) if self.server.answers else 204
        self.server.received.append(Received(self.path, self.headers["webhook-id"], event))
        self.server.may_answer.wait()
        self.send_response(status)
        self.send_header("Location", f"{self.server.url}/elsewhere")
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
