"""Logs on standard error: a JSON object a line, or text in a terminal."""

import json
import logging
import sys
from collections.abc import Iterable
from datetime import UTC, datetime

from worker import settings

_OWN_ATTRIBUTES = {*vars(logging.makeLogRecord({})), "message", "data"}


class _Formatter(logging.Formatter):
    def __init__(self, as_json: bool, secrets: Iterable[str]) -> None:
        super().__init__()
        self._as_json, self._secrets = as_json, list(secrets)

    def format(self, record: logging.LogRecord) -> str:
        moment = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        level, message = record.levelname.lower(), record.getMessage()
        details = {
            name: value for name, value in vars(record).items() if name not in _OWN_ATTRIBUTES and value is not None
        }
        if record.exc_info:
            details["exception"] = self.formatException(record.exc_info)
        if self._as_json:
            line = json.dumps(
                {"time": moment, "level": level, "logger": record.name, "message": message, **details}, default=str
            )
        else:
            pairs = (f"{name}={json.dumps(value, default=str)}" for name, value in details.items())
            line = " ".join([moment, level, json.dumps(message)[1:-1], *pairs])
        for secret in self._secrets:  # a library may quote a malformed header
            line = line.replace(secret, "[secret]")
        return line


def set_up_logging(secrets: Iterable[str] = ()) -> None:
    form = settings.choice("DLBP_LOG_FORMAT", ("json", "text"), "text" if sys.stderr.isatty() else "json")
    level = settings.choice("DLBP_LOG_LEVEL", ("debug", "info", "warning", "error"), "info").upper()
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter(form == "json", secrets))
    logging.basicConfig(handlers=[handler], level=logging.ERROR if level == "ERROR" else logging.WARNING, force=True)
    logging.captureWarnings(True)
    for package in ("service", "worker"):
        logging.getLogger(package).setLevel(level)
