"""The connection to Redis, and the script through which jobs are changed."""

import json
from functools import cache
from importlib.resources import files
from itertools import chain
from typing import Any

import redis
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry

StoreError = redis.RedisError
BROKER_KEY_PREFIX = "dlbp:celery:"
_TIMEOUT_SECONDS = 2
_NO_LONGER_PRIMARY = ("read only replica", "instance state changed", "MASTERDOWN")
# Options of the URL that the code cannot work with. A retry could make a change twice, and callers want a quick 503.
_OVERRULED = ("retry_on_timeout", "retry_on_error", "decode_responses", "max_connections", "timeout", "protocol")


class DemotedError(redis.ConnectionError):
    """The server has become a replica. A new connection may reach the new primary."""


def connection_options(url: str) -> dict[str, Any]:
    """The arguments of a connection pool. The job store and Celery both use them, so they reach the same database."""
    given = {name: value for name, value in parse_url(url).items() if name not in _OVERRULED}
    return {
        "db": 0,
        "socket_connect_timeout": _TIMEOUT_SECONDS,
        "socket_timeout": _TIMEOUT_SECONDS,
        **given,
        "connection_class": _leaving_replicas(given.get("connection_class", redis.Connection)),
        "retry": Retry(NoBackoff(), 0),
        "protocol": 2,
        "max_connections": 10_000,
    }


@cache
def _leaving_replicas(base: Any) -> Any:
    class PrimaryConnection(base):
        def read_response(self, *arguments: Any, **options: Any) -> Any:
            try:
                return super().read_response(*arguments, **options)
            except redis.ResponseError as error:
                if not any(words in str(error) for words in _NO_LONGER_PRIMARY):
                    raise
                self.disconnect()
                raise DemotedError(f"It is a replica, and takes no writes: {error}") from None

    return PrimaryConnection


class Connection:
    def __init__(self, url: str) -> None:
        self.redis: Any = redis.Redis(connection_pool=redis.ConnectionPool(**connection_options(url)))
        self._life = self.redis.register_script(files(__package__).joinpath("life.lua").read_text())

    def change(self, name: str, /, *arguments: str | bytes | float, **fields: Any) -> Any:
        """Calls `changes[name]` in life.lua. The fields are stored as JSON."""
        encoded = ((field, json.dumps(value, separators=(",", ":"))) for field, value in fields.items())
        try:
            return self._life(args=[name, *arguments, *chain.from_iterable(encoded)])
        except DemotedError:
            self.redis.connection_pool.disconnect(inuse_connections=False)  # those that only read would never notice
            raise


def as_hash(flat: list[bytes]) -> dict[bytes, bytes]:
    return dict(zip(flat[::2], flat[1::2], strict=True))
