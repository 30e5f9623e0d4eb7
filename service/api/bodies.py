"""Reading the body of a POST."""

import time
from contextlib import suppress

from flask import Response, abort, request
from gunicorn.http.errors import ParseException

from schemas.common.limits import MAX_BODY_BYTES

BAD_JSON = {
    "bad_request": "The body is not JSON, or has a duplicate key, NaN or too deep a nesting.",
    "request_entity_too_large": "The body is too large.",
    "unsupported_media_type": "The body is not sent as `application/json`.",
}
_MOST_DISCARDING_SECONDS, _MOST_PAUSE_SECONDS = 30, 1
_MOST_SILENT_SECONDS = 30  # so that a stalled upload gives its thread back


def json_body() -> bytes:
    if not request.is_json:
        abort(415, "Send the request with the header Content-Type: application/json.")
    return body()


def body() -> bytes:
    request.max_content_length = MAX_BODY_BYTES + 1  # a chunked body is cut here, and must still be too long
    if client := request.environ.get("gunicorn.socket"):
        client.settimeout(_MOST_SILENT_SECONDS)
    try:
        return request.get_data()
    except ParseException:
        abort(400, "The body's chunked encoding is malformed.")


def discard_the_rest(response: Response) -> Response:
    """Most clients send their whole body before they read the answer, and would get a broken pipe instead of it."""
    client = request.environ.get("gunicorn.socket")
    if client and response.status_code >= 400 and (request.content_length or "Transfer-Encoding" in request.headers):
        give_up_at = time.monotonic() + _MOST_DISCARDING_SECONDS
        client.settimeout(_MOST_PAUSE_SECONDS)
        with suppress(OSError, ParseException):
            while request.environ["wsgi.input"].read(2**16) and time.monotonic() < give_up_at:
                pass
    return response
