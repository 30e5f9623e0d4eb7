"""Who is calling. With keys, the key says; without, there is one caller, and other web sites are kept out."""

import hmac
import ipaddress
from urllib.parse import urlsplit

from flask import g, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Unauthorized

from service.api.backend import backend
from service.api.error_codes import ApiError, ErrorCode
from service.settings import ANONYMOUS, ApiSettings

_UNLISTED = "This host name is not in DLBP_ALLOWED_HOSTS, and the service has no API keys."
_OPEN_BLUEPRINTS = ("Fields", "Health", "docs", "page")


def admit() -> None:
    if request.blueprint not in _OPEN_BLUEPRINTS and request.url_rule:
        settings = backend().settings
        g.caller = _key_holder(settings) if settings.callers else _anyone_but_another_site(settings)


def _key_holder(settings: ApiSettings) -> str:
    scheme, _, given = request.headers.get("Authorization", "").partition(" ")
    offered = given.strip().encode(errors="replace")
    matches = [name for secret, name in settings.callers.items() if hmac.compare_digest(secret.encode(), offered)]
    if scheme.lower() != "bearer" or not matches:
        raise Unauthorized(
            "Send a valid key in the header Authorization: Bearer KEY.", www_authenticate=WWWAuthenticate("bearer")
        )
    return matches[0]


def _anyone_but_another_site(settings: ApiSettings) -> str:
    """A page can point a name of its own at this address, so a name must be one that the operator gave."""
    host = request.host.lower()
    if not _is_own_host(host, settings):
        raise ApiError(ErrorCode.FORBIDDEN_HOST, _UNLISTED)
    origin = request.headers.get("Origin", f"http://{host}").lower().partition("://")[2]
    if origin != host and not _comes_from_our_own_page():
        raise ApiError(ErrorCode.FORBIDDEN_ORIGIN, "Pages from another origin may not use a service with no API keys.")
    if not _is_own_host(origin, settings):  # a proxy may have hidden the name from the first test
        raise ApiError(ErrorCode.FORBIDDEN_HOST, _UNLISTED)
    return ANONYMOUS


def _comes_from_our_own_page() -> bool:
    """Behind a proxy, the Host is not the page's. A browser lets no other origin send either of these headers."""
    return request.headers.get("Sec-Fetch-Site") == "same-origin" or request.headers.get("X-Requested-With") == "dlbp"


def _is_own_host(host: str, settings: ApiSettings) -> bool:
    try:
        name = urlsplit(f"//{host}").hostname or ""
        return (
            name == "localhost"
            or not settings.allowed_hosts.isdisjoint((name, host))
            or bool(ipaddress.ip_address(name))
        )
    except ValueError:
        return False
