"""/v1/exports: from a request to a planner's file."""

import io

from flask import Response, send_file
from flask_smorest import Blueprint

from schemas.wire.request import RequestSchema
from service.api.bodies import BAD_JSON, json_body
from service.api.errors import GUARDED, documented
from service.api.isolation import in_own_process
from service.api.outputs import XLSX, file_of, media_type_for

blueprint = Blueprint("Exports", __name__, url_prefix="/v1/exports", description="Requests as files.")


@blueprint.route("/request.xlsx", methods=["POST"])
@blueprint.doc(
    operationId="exportRequest",
    requestBody={"required": True, "content": {"application/json": {"schema": RequestSchema}}},
    responses=file_of(XLSX, "A workbook that the import reads back as the same request.")
    | documented(
        **BAD_JSON,
        unprocessable_entity="The request is not valid, or a workbook cannot hold the part that `errors` names.",
        service_unavailable="Too many files are being made. See `Retry-After`.",
        **GUARDED,
    ),
)
def export_request() -> Response:
    """Turn a request into a workbook

    The request may lack its cycle time, and times, whose cells are then marked. Its `metadata`, `callback_url` and
    `import_notes` are left out.
    """
    content = in_own_process("service.reports.request_workbook:request_workbook", json_body())
    return send_file(io.BytesIO(content), media_type_for(XLSX), True, "request.xlsx", conditional=False)
