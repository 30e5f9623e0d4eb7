"""Whether the store can keep the promise of a 202. Managed services disable CONFIG, so this mostly rests on INFO."""

from contextlib import suppress
from typing import NamedTuple

import redis

from worker.jobs.connection import Connection

RISKS = {
    "evicts": "The store evicts keys when it is full, so accepted jobs can vanish. Set maxmemory-policy to noeviction.",
    "not_persistent": "The store keeps no append-only file, so a restart of it loses jobs. Set appendonly to yes.",
    "delayed_sync": "The store does not sync each write, so a power cut can lose the latest jobs. "
    "Set appendfsync to always.",
    "write_failed": "The store cannot write to its append-only file, so it refuses changes. Check its disk.",
    "replica": "The store is a replica, so it takes no jobs. Point DLBP_REDIS_URL at the primary.",
    "unchecked": "The store refuses INFO, so we cannot tell whether it keeps accepted jobs. Allow INFO for this user.",
}


class Durability(NamedTuple):
    risks: list[str]  # keys of RISKS
    evicted_keys: int = 0  # since the store started


def check_durability(connection: Connection) -> Durability:
    try:
        info = connection.redis.info()
    except redis.ResponseError:
        return Durability(["unchecked"])
    sync = "always"
    with suppress(redis.ResponseError):
        sync = connection.redis.config_get("appendfsync").get("appendfsync", sync)
    found = {
        # No key of ours has an expiry, so the volatile policies spare them.
        "evicts": str(info.get("maxmemory_policy")).startswith("allkeys") and info.get("maxmemory") != 0,
        "not_persistent": info.get("aof_enabled") == 0,
        "delayed_sync": info.get("aof_enabled") == 1 and sync != "always",
        "write_failed": info.get("aof_last_write_status") == "err",
        "replica": info.get("role") == "slave",
    }
    return Durability([risk for risk, applies in found.items() if applies], info.get("evicted_keys", 0))
