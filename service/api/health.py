"""/healthz and /readyz."""

from flask_smorest import Blueprint
from marshmallow import Schema, fields

from schemas.wire.strict import required
from service.api.backend import backend
from service.api.error_codes import ApiError, ErrorCode
from service.api.errors import documented
from service.assets import VERSION
from worker.jobs.durability import RISKS

blueprint = Blueprint("Health", __name__, description="For load balancers and monitors.")


class HealthSchema(Schema):
    """The process is up."""

    status = fields.String(**required("Always `ok`.", "ok"))
    version = fields.String(**required("The service's version.", "1.3.0"))


class ReadinessSchema(HealthSchema):
    """Jobs will be stored and solved."""

    workers = fields.Integer(**required("How many workers are alive.", 2))
    warnings = fields.List(fields.String(), **required("What about the store could lose accepted jobs."))


@blueprint.route("/healthz")
@blueprint.doc(operationId="getHealth", security=[])
@blueprint.response(200, HealthSchema, description="The process is up.")
def health() -> object:
    """Is the API process up?"""
    return {"status": "ok", "version": VERSION}


@blueprint.route("/readyz")
@blueprint.doc(
    operationId="getReadiness",
    security=[],
    responses=documented(service_unavailable="The store is down, or no worker is alive."),
)
@blueprint.response(200, ReadinessSchema, description="The store answers and a worker is alive.")
def readiness() -> object:
    """Can jobs be solved?"""
    fleet = backend().fleet
    risks = fleet.risks()
    for risk in {"replica", "write_failed"}.intersection(risks):
        raise ApiError(ErrorCode.STORE_UNAVAILABLE, RISKS[risk])
    if not (workers := fleet.live_workers()):
        raise ApiError(ErrorCode.NO_WORKER, "No worker is alive, with a solver that starts.")
    return {"status": "ok", "version": VERSION, "workers": workers, "warnings": [RISKS[risk] for risk in risks]}
