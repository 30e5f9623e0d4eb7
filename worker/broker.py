"""Celery's transport: kombu's own for Redis, on the job store's connection options.

kombu reads a Redis URL in its own way, and leaves sockets open when a channel ends on an error.
"""

import time
from contextlib import suppress
from typing import Any

from kombu.transport import redis

from worker.jobs.connection import StoreError, connection_options

_SECONDS_BETWEEN_RECONNECTS = 1


class _Channel(redis.Channel):
    def _connparams(self, asynchronous: bool = False) -> dict[str, Any]:
        options = connection_options(self.connection.client.transport_options["store_url"])
        self.connection_class = options["connection_class"]  # kombu wraps it, to hear of disconnections
        return options | {"connection_class": super()._connparams(asynchronous)["connection_class"]}

    def _brpop_read(self, **options: Any) -> Any:
        try:
            return super()._brpop_read(**options)
        except StoreError:
            time.sleep(_SECONDS_BETWEEN_RECONNECTS)  # Celery reconnects at once, and would meet the same error
            raise

    def close(self) -> None:
        self._in_poll = None  # or it would wait for a message, and drop it
        try:
            with suppress(StoreError, OSError):
                super().close()
        finally:
            self._disconnect_pools()


class Transport(redis.Transport):
    Channel = _Channel
