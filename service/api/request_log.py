"""An id for each request, and a line in the log."""

import logging
import os
import re
import time

from flask import Response, g, request

log = logging.getLogger(__name__)

_ID = re.compile(r"[A-Za-z0-9_.:-]{1,128}")
_JOB_ID = re.compile(r"[0-9a-f]{32}")


def begin() -> None:
    given = request.headers.get("X-Request-ID", "")
    g.request_id, g.started = given if _ID.fullmatch(given) else os.urandom(12).hex(), time.monotonic()


def end(response: Response) -> Response:
    """The route's pattern is logged, not the path or query, which hold whatever the caller typed."""
    response.headers["X-Request-ID"] = g.request_id
    if request.blueprint != "Health":
        job_id = g.get("job_id") or (request.view_args or {}).get("job_id", "")
        about = {
            "request_id": g.request_id,
            "job_id": job_id if _JOB_ID.fullmatch(job_id) else None,
            "caller": g.get("caller"),
            "status": response.status_code,
            "seconds": round(time.monotonic() - g.started, 4),
        }
        log.info("%s %s", request.method, request.url_rule or "(no route)", extra=about)
    return response
