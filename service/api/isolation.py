"""Heavy work in a process of its own, so that it neither slows polling nor can take the API down."""

import importlib
import multiprocessing
import os
import resource
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from service.api.error_codes import ApiError, ErrorCode

Answer = TypeVar("Answer")

# Each kind has its own room, so that reports cannot hold up a POST.
_FILES_AT_ONCE, _BODIES_AT_ONCE = threading.BoundedSemaphore(2), threading.BoundedSemaphore(2)
_MOST_WAITING_SECONDS, _MOST_WORKING_SECONDS = 30, 120
_MOST_BYTES = 2 * 2**30
_LARGEST_SMALL_BODY = 256 * 1024  # about 1,000 tasks, which take less time to read than a process takes to start
_LOADED_ONCE = ["click", "service.api.app", "service.reports.outputs", "schemas.readers.tables.sheets.workbook"]
_CONTEXT = multiprocessing.get_context("forkserver")


def in_own_process(function: str, *arguments: Any, room: threading.Semaphore = _FILES_AT_ONCE) -> Any:
    """Calls "module:name", which this process then need not import, and returns or raises what it does."""
    if not room.acquire(timeout=_MOST_WAITING_SECONDS):
        raise ApiError(ErrorCode.BUSY, "Too many files or large bodies are being read or drawn. Try again shortly.")
    try:
        has_raised, answer = _call(function, arguments)
    finally:
        room.release()
    if has_raised:
        raise answer
    return answer


def in_own_process_if_large(
    function: Callable[..., Answer], content: bytes, *arguments: Any, copies: int = 1
) -> Answer:
    """The work may be that of reading the content as many times as `copies`."""
    if copies * len(content) <= _LARGEST_SMALL_BODY:
        return function(content, *arguments)
    name = f"{function.__module__}:{function.__name__}"
    answer: Answer = in_own_process(name, content, *arguments, room=_BODIES_AT_ONCE)
    return answer


def _call(function: str, arguments: tuple[Any, ...]) -> tuple[bool, Any]:
    os.environ.update(PYTHONSAFEPATH="1", OPENBLAS_NUM_THREADS="1")  # for the fork server, which starts on first use
    _CONTEXT.set_forkserver_preload(_LOADED_ONCE)
    receiver, sender = _CONTEXT.Pipe(duplex=False)
    process = _CONTEXT.Process(target=_work, args=(sender, function, arguments), daemon=True)
    with receiver:
        with sender:
            process.start()
        try:
            with suppress(EOFError):
                if receiver.poll(_MOST_WORKING_SECONDS):
                    outcome: tuple[bool, Any] = receiver.recv()
                    return outcome
        finally:
            process.kill()
            process.join()
    cause = f"The work was broken off, or took over {_MOST_WORKING_SECONDS} s. The dlbp command has no such limit."
    raise ApiError(ErrorCode.WORK_BROKEN_OFF, cause)


def _work(sender: Connection, function: str, arguments: tuple[Any, ...]) -> None:
    os.nice(5)  # solving comes first
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (_MOST_WORKING_SECONDS, _MOST_WORKING_SECONDS))  # if the API dies first
    module, _, name = function.partition(":")
    try:
        sender.send((False, getattr(importlib.import_module(module), name)(*arguments)))
    except Exception as error:
        error.add_note("".join(traceback.format_tb(error.__traceback__)))
        sender.send((True, error))
