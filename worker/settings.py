"""The DLBP_* environment variables that are not also command-line flags."""

import os
from collections.abc import Mapping
from dataclasses import dataclass

import click
import redis.connection


class SettingError(click.UsageError):
    pass


@dataclass(frozen=True)
class Settings:
    redis_url: str

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> "Settings":
        return cls(redis_url=_redis_url(environment))


def most_threads(environment: Mapping[str, str] = os.environ) -> int:
    """For one job."""
    return _whole_number(environment, "DLBP_MAX_THREADS", default=os.cpu_count() or 1)


def _whole_number(environment: Mapping[str, str], name: str, default: int) -> int:
    text = environment.get(name, "").strip() or str(default)
    if not (text.isascii() and text.isdigit() and int(text) > 0):
        raise SettingError(f"{name} must be a whole number above 0, not {text!r}.")
    return int(text)


def _redis_url(environment: Mapping[str, str]) -> str:
    url = environment.get("DLBP_REDIS_URL")
    if not url:
        raise SettingError("Set DLBP_REDIS_URL, for example to redis://localhost:6379/0, or use `dlbp serve`.")
    try:
        redis.connection.parse_url(url)
    except ValueError as error:
        raise SettingError(f"DLBP_REDIS_URL is not valid: {error}") from None
    return url
