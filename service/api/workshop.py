"""Reads files and draws reports in a process of its own, so that neither slows polling nor can take the API down."""

import importlib
import multiprocessing
import os
import resource
import threading
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from flask import abort

_AT_ONCE = threading.BoundedSemaphore(2)
_MOST_WAITING_SECONDS, _MOST_WORKING_SECONDS = 30, 120
_MOST_BYTES = 2 * 2**30
_LOADED_ONCE = ["click", "service.api.app", "service.reports.outputs", "schemas.readers.tables.workbook"]
_CONTEXT = multiprocessing.get_context("forkserver")


def in_workshop(function: str, *arguments: Any) -> Any:
    """Calls "module:name", which this process then need not import, and returns or raises what it does."""
    if not _AT_ONCE.acquire(timeout=_MOST_WAITING_SECONDS):
        abort(503, "Too many files are being read or drawn. Try again shortly.")
    try:
        has_raised, answer = _call(function, arguments)
    finally:
        _AT_ONCE.release()
    if has_raised:
        raise answer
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
    return abort(
        503, f"The work was broken off, or took over {_MOST_WORKING_SECONDS} s. The dlbp command has no such limit."
    )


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
