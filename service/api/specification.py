"""How the schemas become OpenAPI."""

import inspect
from typing import Any

from flask import Flask
from flask_smorest import Api
from marshmallow import Schema, fields

from schemas.wire.job import CallbackSchema
from schemas.wire.posted_line import PostedLine
from schemas.wire.strict import Count, Id, Number, OneOf, StrictSchema, Text
from service.assets import VERSION

_DESCRIPTION = """\
Designs disassembly lines: which parts to remove, whether for reuse or recycling, and at which station.

Post a request to `/v1/jobs`, then read the job with `?wait=` until it ends. Every plan has passed \
an independent checker, and `optimal` and `infeasible` are said only with a proof. The method follows \
Hezer and Kara (2022), doi:10.28948/ngmuh.975730.

Every answer has the header `DLBP-Version`. One that ignored a query parameter lists it in `Ignored-Parameters`.
"""
_KEYS = "Needed when the operator has set `DLBP_API_KEYS`. A caller sees only its own jobs."
_SERVERS = [{"url": ".", "description": "Where this document is served, which may be under a path."}]
_WEBHOOKS = {
    "jobEnded": {
        "post": {
            "summary": "A job with a callback_url has ended",
            "description": "Signed as in Standard Webhooks. A repeat has the same `webhook-id`.",
            "requestBody": {"content": {"application/json": {"schema": {"$ref": "#/components/schemas/Callback"}}}},
            "responses": {"200": {"description": "Any 2xx ends the retries, and so does 410."}},
        }
    }
}


class _Api(Api):
    DEFAULT_ERROR_RESPONSE_NAME = None

    def _register_responses(self) -> None:
        """Routes document their own errors, as problem documents."""


def new_api(app: Flask) -> Api:
    app.config.update(API_TITLE="dlbp", API_VERSION=VERSION, OPENAPI_VERSION="3.1.0")
    api = _Api(app, spec_kwargs={"info": {"description": _DESCRIPTION}})
    api.ma_plugin.converter.add_attribute_function(_strict_field_properties)
    api.spec.components.security_scheme("apiKey", {"type": "http", "scheme": "bearer", "description": _KEYS})
    api.spec.components.schema("Callback", schema=CallbackSchema)
    return api


def specification(api: Api) -> dict[str, Any]:
    document = api.spec.to_dict()
    schemas = document["components"]["schemas"]
    for (kind, *_), name in api.ma_plugin.converter.refs.items():
        _describe_object(schemas[name], kind)
    schemas["Actions"]["additionalProperties"] = schemas["Actions"]["properties"]["destructive"] | {
        "description": "An action under a name of your own."
    }
    del schemas["PaginationMetadata"]  # flask-smorest's own, which no route uses
    document |= {"security": [{"apiKey": []}, {}], "webhooks": _WEBHOOKS, "servers": _SERVERS}
    return {
        section: document[section]
        for section in ("openapi", "info", "servers", "security", "tags", "paths", "webhooks", "components")
    }


def _describe_object(described: dict[str, Any], kind: type[Schema]) -> None:
    """Answers may gain fields in later releases; requests take no unknown ones."""
    described["description"] = inspect.getdoc(kind)
    described["additionalProperties"] = not issubclass(kind, StrictSchema)


def _strict_field_properties(converter: Any, field: fields.Field[Any], **_: Any) -> dict[str, Any]:
    properties: dict[str, Any]
    if isinstance(field, PostedLine):  # the list's own keywords say nothing about an object
        stations = {"type": "array", "items": converter.field2property(field.inner)}
        types = ["array", "object"] + ["null"] * field.allow_none
        return {"type": types, "required": ["stations"], "properties": {"stations": stations}}
    if isinstance(field, OneOf):
        return {"anyOf": [*(converter.resolve_nested_schema(shape) for shape in field.shapes), {"type": "null"}]}
    if isinstance(field, Number):
        types = ["integer" if isinstance(field, Count) else "number"]
        properties = {"minimum": field.minimum, "maximum": field.maximum}
    elif isinstance(field, Text):
        types = ["string", "integer"] if isinstance(field, Id) else ["string"]
        properties = {"minLength": 1 if isinstance(field, Id) else None, "maxLength": field.longest}
    else:
        return {}
    types += ["null"] * field.allow_none
    given = {name: value for name, value in properties.items() if value is not None}
    return {"type": types if len(types) > 1 else types[0], **given}
