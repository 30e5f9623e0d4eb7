"""From the body and headers of a POST to what the store takes."""

import hashlib
import json
import re

from flask import abort, g, request
from gunicorn.http.errors import ParseException

from schemas.errors import Fault
from schemas.limits import MAX_BODY_BYTES, MAX_URL_LENGTH
from schemas.readers.json_document import parse_json
from schemas.readers.request import load_request
from service.callbacks import refusal
from service.settings import ApiSettings
from worker.jobs.store import Submission

IDEMPOTENCY_KEY = "^[ -~]{1,255}$"
_MOST_SILENT_SECONDS = 30  # so that a stalled upload gives its thread back


def read_submission(settings: ApiSettings) -> Submission:
    if not request.is_json:
        abort(415, "Send the request with the header Content-Type: application/json.")
    key = request.headers.get("Idempotency-Key")
    if key is not None and not re.fullmatch(IDEMPOTENCY_KEY, key):
        abort(400, "The header Idempotency-Key must hold 1 to 255 printable ASCII characters.")
    content = _body()
    document = parse_json(content)
    url = document.get("callback_url") if isinstance(document, dict) else None
    objection = refusal(url, settings) if isinstance(url, str) and len(url) <= MAX_URL_LENGTH else None
    accepted = load_request(document, [Fault(("callback_url",), objection)] if objection else [])
    # Spacing and the order of keys do not make it another request.
    fingerprint = hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest() if key else ""
    return Submission(
        content, accepted, settings.most_queued, settings.retention_seconds, g.request_id, key, fingerprint
    )


def _body() -> bytes:
    request.max_content_length = MAX_BODY_BYTES + 1  # a chunked body is cut here, and must still be too long
    if client := request.environ.get("gunicorn.socket"):
        client.settimeout(_MOST_SILENT_SECONDS)
    try:
        return request.get_data()
    except ParseException:
        abort(400, "The body's chunked encoding is malformed.")
