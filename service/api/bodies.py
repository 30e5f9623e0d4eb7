"""Reading the body of a POST."""

from flask import abort, request
from gunicorn.http.errors import ParseException

from schemas.limits import MAX_BODY_BYTES

BAD_JSON = {
    "bad_request": "The body is not JSON, or has a duplicate key, NaN or too deep a nesting.",
    "request_entity_too_large": "The body is too large.",
    "unsupported_media_type": "The body is not sent as `application/json`.",
}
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
