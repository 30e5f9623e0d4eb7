"""The connection to Redis, and the script through which jobs are changed."""

import json
from importlib.resources import files
from itertools import chain
from typing import Any

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

StoreError = redis.RedisError
BROKER_KEY_PREFIX = "dlbp:celery:"
TIMEOUT_SECONDS = 2


class Connection:
    def __init__(self, url: str) -> None:
        # No retries: callers want a quick 503, and each knows best whether to try again.
        self.redis: Any = redis.Redis.from_url(
            url,
            socket_connect_timeout=TIMEOUT_SECONDS,
            socket_timeout=TIMEOUT_SECONDS,
            retry=Retry(NoBackoff(), 0),
            max_connections=10_000,
        )
        self._life = self.redis.register_script(files(__package__).joinpath("life.lua").read_text())

    def change(self, name: str, /, *arguments: str | bytes | float, **fields: Any) -> Any:
        """Calls `changes[name]` in life.lua. The fields are stored as JSON."""
        encoded = ((field, json.dumps(value, separators=(",", ":"))) for field, value in fields.items())
        return self._life(args=[name, *arguments, *chain.from_iterable(encoded)])


def as_hash(flat: list[bytes]) -> dict[bytes, bytes]:
    return dict(zip(flat[::2], flat[1::2], strict=True))
