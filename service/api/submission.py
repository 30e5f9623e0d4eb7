"""From the body, query and headers of a POST to what the store takes."""

import hashlib
import json
import re
from collections.abc import Mapping
from typing import Any

from flask import abort, g, request

from schemas.common.errors import Fault, FaultCode
from schemas.common.limits import MAX_URL_LENGTH, MAX_VARIATIONS
from schemas.readers.json_document import as_bytes, parse_json
from schemas.readers.overrides import overridden
from schemas.readers.request import load_request
from schemas.readers.sweeps import with_sweeps
from schemas.readers.text import decode
from service.api.bodies import json_body
from service.api.isolation import in_own_process_if_large
from service.callbacks import refusal
from service.settings import ApiSettings
from worker.jobs.store import Accepted, Submission

IDEMPOTENCY_KEY = "^[ -~]{1,255}$"


def read_submission(settings: ApiSettings, overrides: Mapping[str, Any]) -> Submission:
    content = json_body()
    key = request.headers.get("Idempotency-Key")
    if key is not None and not re.fullmatch(IDEMPOTENCY_KEY, key):
        abort(400, "The header Idempotency-Key must hold 1 to 255 printable ASCII characters.")
    copies = MAX_VARIATIONS if "vary" in overrides or b'"variations"' in content else 1
    arguments = overrides, g.caller, settings, bool(key)
    accepted, fingerprint = in_own_process_if_large(_accept, content, *arguments, copies=copies)
    return Submission(accepted, settings.most_queued, settings.retention_seconds, g.request_id, key, fingerprint)


def _accept(
    content: bytes, overrides: Mapping[str, Any], caller: str, settings: ApiSettings, has_key: bool
) -> tuple[Accepted, str]:
    settings_given = {name: value for name, value in overrides.items() if name != "vary"}
    document = with_sweeps(overridden(parse_json(content), settings_given), overrides.get("vary"))
    url = document.get("callback_url") if isinstance(document, dict) else None
    objection = refusal(url, caller, settings) if isinstance(url, str) and len(url) <= MAX_URL_LENGTH else None
    loaded = load_request(document, [Fault(("callback_url",), objection, FaultCode.NOT_ALLOWED)] if objection else [])
    # Spacing and the order of keys do not make it another request.
    fingerprint = hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest() if has_key else ""
    if overrides:
        decode(content := as_bytes(document))  # this refuses one that has grown past the limit
    return Accepted.of(content, loaded), fingerprint
