"""/healthz and /readyz."""

from flask import abort
from flask_smorest import Blueprint
from marshmallow import Schema, fields

from schemas.wire.fields import required
from service.api.backend import backend
from service.api.errors import documented

blueprint = Blueprint("Health", __name__, description="For load balancers and monitors.")


class HealthSchema(Schema):
    """The process is up."""

    status = fields.String(**required("Always `ok`.", "ok"))


class ReadinessSchema(HealthSchema):
    """Jobs will be stored and solved."""

    workers = fields.Integer(**required("How many workers are alive.", 2))


@blueprint.route("/healthz")
@blueprint.doc(operationId="getHealth", security=[])
@blueprint.response(200, HealthSchema, description="The process is up.")
def health() -> object:
    """Is the API process up?"""
    return {"status": "ok"}


@blueprint.route("/readyz")
@blueprint.doc(
    operationId="getReadiness",
    security=[],
    responses=documented(service_unavailable="The store is down, or no worker is alive."),
)
@blueprint.response(200, ReadinessSchema, description="The store answers and a worker is alive.")
def readiness() -> object:
    """Can jobs be solved?"""
    workers = backend().fleet.live_workers() or abort(503, "No worker is alive.")
    return {"status": "ok", "workers": workers}
