"""The API's settings. docs/operations.md lists them."""

import base64
import binascii
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from worker import settings
from worker.settings import SettingError

ANONYMOUS = "anonymous"  # the one caller of a service that has no keys
_MAKE_A_SECRET = 'Make one with: echo "whsec_$(openssl rand -base64 32)"'
_KEY = re.compile(r"([A-Za-z0-9_.-]{1,64}):([!#-&(-\[\]-~]+)")
_HOST = re.compile(r"([a-z0-9_.-]+|\[[0-9a-f:]+\])(:[0-9]{1,5})?")


@dataclass(frozen=True)
class ApiSettings:
    callers: Mapping[str, str] = field(repr=False)  # by secret
    allow_open_access: bool
    allowed_hosts: frozenset[str]
    most_queued: int
    retention_seconds: int
    callback_hosts: frozenset[str]
    webhook_secrets: Mapping[str | None, Sequence[bytes]] = field(repr=False)  # by caller; None for any other

    def secrets_for(self, caller: str) -> Sequence[bytes]:
        return self.webhook_secrets.get(caller) or self.webhook_secrets.get(None, ())

    @classmethod
    def from_environment(cls) -> "ApiSettings":
        callback_hosts = _hosts("DLBP_CALLBACK_HOSTS")
        return cls(
            callers=_callers(),
            allow_open_access=settings.flag("DLBP_ALLOW_OPEN_ACCESS"),
            allowed_hosts=_hosts("DLBP_ALLOWED_HOSTS"),
            most_queued=settings.whole_number("DLBP_MAX_QUEUED_JOBS", 2000),
            retention_seconds=settings.whole_number("DLBP_JOB_RETENTION_SECONDS", 7 * 24 * 3600),
            callback_hosts=callback_hosts,
            webhook_secrets=_webhook_secrets() if callback_hosts else {},
        )


def _callers() -> dict[str, str]:
    """A name may have several secrets, so that one can be replaced without a gap."""
    callers: dict[str, str] = {}
    for number, entry in enumerate(settings.items("DLBP_API_KEYS"), 1):
        if not (match := _KEY.fullmatch(entry)):
            raise SettingError(
                f"Entry {number} of DLBP_API_KEYS must be NAME:SECRET, in ASCII with no space, quote or backslash."
            )
        if callers.setdefault(match[2], match[1]) != match[1]:
            raise SettingError(f"Entry {number} of DLBP_API_KEYS has the same secret as another caller.")
    if settings.text("DLBP_API_KEYS") and not callers:
        raise SettingError("DLBP_API_KEYS holds no key.")
    return callers


def _hosts(name: str) -> frozenset[str]:
    hosts = frozenset(host.lower() for host in settings.items(name))
    for host in hosts:
        if not _HOST.fullmatch(host):
            raise SettingError(f"{name} takes names such as erp.example.com or 10.0.0.5:8080, not {host!r}.")
    return hosts


def _webhook_secrets() -> dict[str | None, list[bytes]]:
    """A callback is signed with each of its caller's secrets, so that one can be replaced without a gap."""
    secrets: dict[str | None, list[bytes]] = {}
    for entry in settings.items("DLBP_WEBHOOK_SECRET"):
        secrets.setdefault(None, []).append(_webhook_secret("DLBP_WEBHOOK_SECRET", entry))
    for number, entry in enumerate(settings.items("DLBP_WEBHOOK_SECRETS"), 1):
        name, _, secret = entry.rpartition(":")
        if name not in (_callers().values() or [ANONYMOUS]):
            raise SettingError(
                f"Entry {number} of DLBP_WEBHOOK_SECRETS must be NAME:SECRET, for a name in DLBP_API_KEYS."
            )
        secrets.setdefault(name, []).append(_webhook_secret("DLBP_WEBHOOK_SECRETS", secret))
    if not secrets:
        raise SettingError(f"DLBP_CALLBACK_HOSTS needs DLBP_WEBHOOK_SECRET or DLBP_WEBHOOK_SECRETS. {_MAKE_A_SECRET}")
    return secrets


def _webhook_secret(name: str, text: str) -> bytes:
    try:
        secret = base64.b64decode(text.removeprefix("whsec_"), validate=True)
    except (binascii.Error, ValueError):
        secret = b""
    if len(secret) < 24:
        raise SettingError(f"A secret in {name} must be at least 24 bytes in base64. {_MAKE_A_SECRET}")
    return secret
