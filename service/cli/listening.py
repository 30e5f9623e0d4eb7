"""The API's socket, opened before anything else starts so that a busy port is a plain error."""

import ipaddress
import socket

import click

from service.settings import ApiSettings
from worker.settings import SettingError


def listen(host: str, port: int, settings: ApiSettings) -> socket.socket:
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=2048
        )
    except OSError as error:
        raise click.ClickException(f"Cannot listen on {host}, port {port}: {error.strerror}") from None
    if not (
        settings.callers or settings.allow_open_access or ipaddress.ip_address(listener.getsockname()[0]).is_loopback
    ):
        listener.close()
        raise SettingError(
            f"Listening on {host!r} would let anyone who reaches it read and submit jobs. "
            "Set DLBP_API_KEYS, or accept that with DLBP_ALLOW_OPEN_ACCESS=true."
        )
    return listener


def url_of(listener: socket.socket) -> str:
    """Where a client on this machine finds it."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
