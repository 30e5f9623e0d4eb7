"""Bytes to text, for every reader."""

import json

from schemas.common.errors import MalformedInputError, OversizedInputError
from schemas.common.limits import MAX_BODY_BYTES

TOO_LARGE = f"The request is larger than the limit of {MAX_BODY_BYTES // 2**20} MiB."


def decode(content: bytes, is_limited: bool = True) -> str:
    """Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark."""
    if is_limited and len(content) > MAX_BODY_BYTES:
        raise OversizedInputError(TOO_LARGE)
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        cause = f"The text is not valid {error.encoding} at byte {error.start}. Save it as UTF-8."
        raise MalformedInputError(cause) from None
