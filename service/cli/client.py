"""A small client for the service's HTTP API."""

import http.client
import json
import urllib.error
import urllib.request
from typing import Any
from urllib.parse import urlsplit

from schemas.common.errors import Fault, RefusedInputError
from worker import settings

_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_PASSING = (502, 503, 504)
_REFUSALS = (400, 413, 422)


class ServiceError(Exception):
    pass


class UnavailableError(ServiceError):
    """Asking again may work."""


class Client:
    def __init__(self, url: str) -> None:
        self._url = url.rstrip("/")
        try:
            parts = urlsplit(url)
        except ValueError:
            parts = urlsplit("")
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise RefusedInputError(f"The URL {url!r} must be like http://127.0.0.1:8000.")
        self._opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({} if parts.hostname in _LOOPBACK else None)
        )

    def get(self, path: str, timeout: float = 60) -> Any:
        return self._call(urllib.request.Request(self._url + path), timeout)

    def post(self, path: str, content: bytes = b"") -> Any:
        return self._call(urllib.request.Request(self._url + path, content, {"Content-Type": "application/json"}), 60)

    def _call(self, request: urllib.request.Request, timeout: float) -> Any:
        if key := settings.text("DLBP_API_KEY"):
            if not (key.isascii() and key.isprintable()):
                raise settings.SettingError("DLBP_API_KEY must be printable ASCII.")
            request.add_unredirected_header("Authorization", f"Bearer {key}")
        try:
            with self._opener.open(request, timeout=timeout) as response:
                return json.load(response)
        except urllib.error.HTTPError as error:
            with error:
                raise self._explain(error) from None
        except (OSError, http.client.HTTPException) as error:
            raise UnavailableError(f"Cannot reach {self._url}: {getattr(error, 'reason', error)}") from None
        except ValueError:
            raise ServiceError(f"{self._url} did not answer with JSON. Is it a dlbp service?") from None

    def _explain(self, error: urllib.error.HTTPError) -> Exception:
        problem = json.load(error) if error.headers.get_content_type() == "application/problem+json" else {}
        detail = problem.get("detail", error.reason)
        if error.code in _REFUSALS:
            return RefusedInputError(
                detail, (Fault.at(each["pointer"], each["detail"]) for each in problem.get("errors", []))
            )
        if error.code == http.HTTPStatus.UNAUTHORIZED:
            detail = "Set DLBP_API_KEY to a valid key."
        kind = UnavailableError if error.code in _PASSING else ServiceError
        return kind(f"{self._url} answered {error.code}: {detail}")
