"""Reading DLBP_* environment variables. An error names the variable, and never repeats a secret."""

import os
from collections.abc import Sequence
from urllib.parse import parse_qs, urlsplit

import click

from worker.cores import usable_cores


class SettingError(click.ClickException):
    exit_code = 2


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def items(name: str) -> list[str]:
    return [item.strip() for item in text(name).split(",") if item.strip()]


def whole_number(name: str, default: int) -> int:
    given = text(name) or str(default)
    if not (given.isascii() and given.isdigit() and 0 < int(given[:11]) <= 10**9):
        raise SettingError(f"{name} must be a whole number from 1 to 1000000000, not {given!r}.")
    return int(given)


def choice(name: str, choices: Sequence[str], default: str) -> str:
    given = text(name).lower() or default
    if given not in choices:
        raise SettingError(f"{name} must be one of {', '.join(choices)}, not {given!r}.")
    return given


def flag(name: str) -> bool:
    return choice(name, ("true", "false", "1", "0", "yes", "no"), "false") in ("true", "1", "yes")


def redis_url() -> str:
    import redis  # late, since `dlbp solve` needs no store, and should start quickly

    from worker.jobs.connection import connection_options

    if not (url := text("DLBP_REDIS_URL")):
        raise SettingError("Set DLBP_REDIS_URL, for example to redis://localhost:6379/0, or use `dlbp serve`.")
    try:
        redis.ConnectionPool(**connection_options(url)).make_connection()
    except ValueError:
        raise SettingError("DLBP_REDIS_URL must be like redis://HOST:PORT/0, rediss://... or unix://PATH.") from None
    except (TypeError, redis.RedisError):
        options = ", ".join(parse_qs(urlsplit(url).query))
        raise SettingError(f"DLBP_REDIS_URL has an option that is unknown or not valid, among: {options}.") from None
    return url


def most_threads() -> int:
    return whole_number("DLBP_MAX_THREADS", usable_cores())


def most_megabytes() -> int:
    return whole_number("DLBP_MAX_MEMORY_MB", 2048)
