"""Turns a JSON document into a request, or into the list of everything wrong with it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from marshmallow import Schema, ValidationError
from marshmallow.exceptions import SCHEMA

from schemas.common.errors import Fault, FaultCode, InvalidRequestError, Place
from schemas.inputs.request import Proposal, Request
from schemas.readers.json_document import parse_json
from schemas.readers.variations import change_faults, fault_in_variation, varied
from schemas.wire.action_consistency import times_can_be_counted
from schemas.wire.consistency import consistency_faults
from schemas.wire.goal_consistency import goal_faults, model_faults
from schemas.wire.request import ProposalSchema, RequestSchema
from schemas.wire.size import size_faults
from schemas.wire.strict import Refusal, UnknownField

_REQUEST, _PROPOSAL = RequestSchema(), ProposalSchema()
# How the messages of marshmallow's own fields and validators start.
_CODES = {
    ("Missing data", "Must hold at least"): FaultCode.MISSING,
    ("Not a valid", "Must be an object", "Must be a list", "Field may not be null"): FaultCode.WRONG_TYPE,
    ("Must be greater", "Must be less"): FaultCode.OUT_OF_RANGE,
    ("Must be one of",): FaultCode.UNKNOWN_VALUE,
}


def read_request(content: bytes) -> Request:
    return load_request(parse_json(content))


def load_request(document: Any, also: Iterable[Fault] = ()) -> Request:
    """`also` holds faults that the caller has found, to be listed with the rest."""
    request: Request = _load(_REQUEST, document, chain(model_faults(document), also))
    return replace(request, variations=_load_variations(document)) if document.get("variations") else request


def _load_variations(document: Any) -> tuple[Request, ...]:
    requests, faults, names = [], list[Fault](), set()
    for index, variation in enumerate(document["variations"]):
        place: Place = ("variations", index)
        if not variation["name"].strip() or variation["name"] in names:
            faults.append(Fault((*place, "name"), "Each variation needs a name of its own.", FaultCode.DUPLICATE))
        names.add(variation["name"])
        faults += (own := list(change_faults(document, variation, place)))
        try:
            requests += [] if own else [load_request(varied(document, variation))]
        except InvalidRequestError as refusal:
            faults += (fault_in_variation(fault, variation, place) for fault in refusal.faults)
    if faults:
        raise InvalidRequestError(faults)
    return tuple(requests)


def load_proposal(document: Any) -> Proposal:
    proposal: Proposal = _load(_PROPOSAL, document, ())
    return proposal


def _load(schema: Schema, document: Any, also: Iterable[Fault]) -> Any:
    if too_large := list(size_faults(document)):
        raise InvalidRequestError(too_large)
    others = chain(consistency_faults(document), goal_faults(document), also)
    try:
        loaded = schema.load(document)
    except ValidationError as error:
        raise InvalidRequestError(chain(field_faults(error.messages), others)) from None
    for faults in (others, times_can_be_counted(loaded.instance)):
        if (refusal := InvalidRequestError(faults)).faults:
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
