"""From the body and headers of a POST to what the store takes."""

import hashlib
import json
import re

from flask import abort, g, request

from schemas.errors import Fault
from schemas.limits import MAX_URL_LENGTH
from schemas.readers.json_document import parse_json
from schemas.readers.request import load_request
from service.api.bodies import json_body
from service.callbacks import refusal
from service.settings import ApiSettings
from worker.jobs.store import Submission

IDEMPOTENCY_KEY = "^[ -~]{1,255}$"


def read_submission(settings: ApiSettings) -> Submission:
    content = json_body()
    key = request.headers.get("Idempotency-Key")
    if key is not None and not re.fullmatch(IDEMPOTENCY_KEY, key):
        abort(400, "The header Idempotency-Key must hold 1 to 255 printable ASCII characters.")
    document = parse_json(content)
    url = document.get("callback_url") if isinstance(document, dict) else None
    objection = refusal(url, settings) if isinstance(url, str) and len(url) <= MAX_URL_LENGTH else None
    accepted = load_request(document, [Fault(("callback_url",), objection)] if objection else [])
    # Spacing and the order of keys do not make it another request.
    fingerprint = hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest() if key else ""
    return Submission(
        content, accepted, settings.most_queued, settings.retention_seconds, g.request_id, key, fingerprint
    )
