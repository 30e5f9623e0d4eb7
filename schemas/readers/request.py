"""Turns a JSON document into a request, or into the list of everything wrong with it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from marshmallow import Schema, ValidationError
from marshmallow.exceptions import SCHEMA

from schemas.common.errors import Fault, FaultCode, InvalidRequestError, Place
from schemas.inputs.instance import Instance
from schemas.inputs.request import Proposal, Request, Variation
from schemas.readers.json_document import parse_json
from schemas.readers.variations import change_faults, fault_in_variation, varied
from schemas.wire.action_consistency import times_can_be_counted
from schemas.wire.changes import Changes
from schemas.wire.consistency import consistency_faults
from schemas.wire.goal_consistency import goal_faults, model_faults
from schemas.wire.raw import Object, as_list, as_object
from schemas.wire.request import ProposalSchema, RequestSchema
from schemas.wire.reuse import with_loaded_tasks
from schemas.wire.size import result_size_faults, size_faults
from schemas.wire.strict import Refusal, UnknownField

_REQUEST, _PROPOSAL = RequestSchema(), ProposalSchema()
# How the messages of marshmallow's own fields and validators start.
_CODES = {
    ("Missing data", "Must hold at least"): FaultCode.MISSING,
    ("Not a valid", "Must be an object", "Must be a list", "Field may not be null"): FaultCode.WRONG_TYPE,
    ("Must be greater", "Must be less"): FaultCode.OUT_OF_RANGE,
    ("Must be one of",): FaultCode.UNKNOWN_VALUE,
}


class _Posted(NamedTuple):
    """A request that has passed, which its variations start from."""

    document: Object
    instance: Instance


def read_request(content: bytes) -> Request:
    return load_request(parse_json(content))


def read_accepted_request(content: bytes) -> Request:
    """Reads a request that `load_request` has passed before, so its variations are read only when they are needed.

    It may be over the size limit, if the command has made it from a file that was not.
    """
    return _load_posted(parse_json(content, is_limited=False), ())


def load_request(document: Any, also: Iterable[Fault] = ()) -> Request:
    """`also` holds faults that the caller has found, to be listed with the rest."""
    request = _load_posted(document, also)
    if request.variations and (refusal := InvalidRequestError(_variation_faults(document, request))).faults:
        raise refusal
    return request


def _load_posted(document: Any, also: Iterable[Fault]) -> Request:
    request: Request = _load(_REQUEST, document, chain(model_faults(document), also))
    posted = _Posted(document, request.instance)

    def unread(variation: Object) -> Variation:
        tasks = as_list(as_object(variation.get("instance")).get("tasks")) or document["instance"]["tasks"]
        return Variation(variation["name"], len(tasks), partial(_load_variation, posted, variation))

    return replace(request, variations=tuple(map(unread, document.get("variations") or ())))


def _load_variation(posted: _Posted, variation: Object) -> Request:
    document = varied(posted.document, variation)
    request: Request = _load(_REQUEST, document, model_faults(document), posted)
    return request


def _variation_faults(document: Object, request: Request) -> Iterator[Fault]:
    """Each variation is loaded and then dropped, so that only one is in memory at a time."""
    names, task_count = set(), len(request.instance.tasks)
    for index, (variation, unread) in enumerate(zip(document["variations"], request.variations, strict=True)):
        place: Place = ("variations", index)
        if not unread.name.strip() or unread.name in names:
            yield Fault((*place, "name"), "Each variation needs a name of its own.", FaultCode.DUPLICATE)
        names.add(unread.name)
        if own := list(change_faults(document, variation, place)):
            yield from own
            continue
        try:
            task_count += len(unread.load().instance.tasks)
        except InvalidRequestError as refusal:
            yield from (fault_in_variation(fault, variation, place) for fault in refusal.faults)
    yield from result_size_faults(task_count)


def load_proposal(document: Any) -> Proposal:
    proposal: Proposal = _load(_PROPOSAL, document, ())
    return proposal


def _load(schema: Schema, document: Any, also: Iterable[Fault], posted: _Posted | None = None) -> Any:
    """What the document shares with `posted` is neither loaded nor checked again."""
    if too_large := list(size_faults(document)):
        raise InvalidRequestError(too_large)
    changes = Changes(as_object(document).get("instance"), posted.document["instance"] if posted else None)
    others = chain(consistency_faults(document, changes), goal_faults(document), also)
    try:
        loaded = schema.load(with_loaded_tasks(document, changes, posted.instance) if posted else document)
    except ValidationError as error:
        raise InvalidRequestError(chain(field_faults(error.messages), others)) from None
    if (refusal := InvalidRequestError(others)).faults:
        raise refusal
    if posted:
        loaded.instance.reuse_timings(posted.instance.timings)
    if (refusal := InvalidRequestError(times_can_be_counted(loaded.instance))).faults:
        raise refusal
    return loaded


def field_faults(messages: Any, place: Place = ()) -> Iterator[Fault]:
    """Flattens marshmallow's tree of messages."""
    if isinstance(messages, str):
        yield Fault(place, str(messages), _code_of(messages))
    elif isinstance(messages, list):
        for message in messages:
            yield from field_faults(message, place)
    else:
        for key, inner in messages.items():
            name = key.name if isinstance(key, UnknownField) else key
            yield from field_faults(inner, place if key == SCHEMA else (*place, name))


def _code_of(message: str) -> FaultCode:
    if isinstance(message, Refusal):
        return message.code
    return next((code for starts, code in _CODES.items() if message.startswith(starts)), FaultCode.INVALID_VALUE)
