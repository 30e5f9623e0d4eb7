"""The code of each error, with its HTTP status. A released code keeps its meaning, and docs/api.md lists them."""

from enum import StrEnum


class ErrorCode(StrEnum):
    status: int

    def __new__(cls, name: str, status: int = 500) -> "ErrorCode":
        code = str.__new__(cls, name)
        code._value_, code.status = name, status
        return code

    # The first of each status stands for any error with that status that has no code of its own.
    MALFORMED_REQUEST = "malformed_request", 400
    MALFORMED_BODY = "malformed_body", 400
    UNAUTHORIZED = "unauthorized", 401
    FORBIDDEN_ORIGIN = "forbidden_origin", 403
    FORBIDDEN_HOST = "forbidden_host", 403
    NOT_FOUND = "not_found", 404
    JOB_NOT_FOUND = "job_not_found", 404
    REQUEST_LOST = "request_lost", 404
    NOTHING_TO_SHOW = "nothing_to_show", 404
    METHOD_NOT_ALLOWED = "method_not_allowed", 405
    NO_RESULT = "no_result", 409
    TOO_LARGE = "too_large", 413
    UNSUPPORTED_MEDIA_TYPE = "unsupported_media_type", 415
    INVALID_REQUEST = "invalid_request", 422
    IDEMPOTENCY_KEY_REUSED = "idempotency_key_reused", 422
    QUEUE_FULL = "queue_full", 429
    INTERNAL_ERROR = "internal_error", 500
    PICTURE_UNAVAILABLE = "picture_unavailable", 501
    STORE_UNAVAILABLE = "store_unavailable", 503
    NO_WORKER = "no_worker", 503
    BUSY = "busy", 503
    WORK_BROKEN_OFF = "work_broken_off", 503
    NEWER_FORMAT = "newer_format", 503

    @classmethod
    def for_status(cls, status: int) -> "ErrorCode":
        otherwise = cls.MALFORMED_REQUEST if status < 500 else cls.INTERNAL_ERROR
        return next((code for code in cls if code.status == status), otherwise)


class ApiError(Exception):
    def __init__(self, code: ErrorCode, detail: str) -> None:
        super().__init__(detail)
        self.code = code

    def __reduce__(self) -> tuple[type, tuple[ErrorCode, str]]:
        """So that it can be raised in another process."""
        return type(self), (self.code, str(self))
