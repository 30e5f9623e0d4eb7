"""gunicorn's threaded worker, changed so that a slow client holds neither a thread nor the main loop."""

import selectors
import time
from contextlib import suppress
from functools import partial
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

_SECONDS_FOR_HEADERS = 10
_END_OF_HEADERS = b"\r\n\r\n"
_LONGEST_HEADERS = 2**20  # gunicorn refuses these without reading on


class HeadersFirstWorker(ThreadWorker):
    def enqueue_req(self, conn: Any) -> None:
        """A request gets a thread once its headers are in. Until then it is pending, and is closed when overdue."""
        conn.init()
        conn.sock.setblocking(False)
        received = bytearray(conn.parser.unreader.take_buffered())
        if _END_OF_HEADERS in received or _read_headers(conn, received):
            self._hand_to_a_thread(conn, received)
        else:
            conn.timeout = time.monotonic() + _SECONDS_FOR_HEADERS
            self.pending_conns.append(conn)
            self.poller.register(conn.sock, selectors.EVENT_READ, partial(self._read_on, conn, received))

    def _read_on(self, conn: Any, received: bytearray, client: Any) -> None:
        if _read_headers(conn, received):
            self.poller.unregister(client)
            self.pending_conns.remove(conn)
            self._hand_to_a_thread(conn, received)

    def _hand_to_a_thread(self, conn: Any, received: bytearray) -> None:
        conn.parser.unreader.unread(bytes(received))
        super().enqueue_req(conn)

    def handle(self, conn: Any) -> Any:
        """The main loop would wait up to 2 s for the client to close, so that is done here, in the thread."""
        if not (stays_open := super().handle(conn)):
            with suppress(OSError):
                conn.close(graceful=True)
            conn.close = lambda **_: None
        return stays_open


def _read_headers(conn: Any, received: bytearray) -> bool:
    """Returns whether there is no more to wait for."""
    try:
        more = conn.sock.recv(2**16)
    except BlockingIOError:
        return False
    except OSError:
        return True
    received += more
    return not more or _END_OF_HEADERS in received[-len(more) - 3 :] or len(received) > _LONGEST_HEADERS
