"""/v1/imports: from a planner's file to a request."""

import io
import json
from functools import partial
from typing import Any

from flask import Response, abort, jsonify, request, send_file
from flask_smorest import Blueprint
from marshmallow import Schema, fields, validate
from werkzeug.datastructures import MultiDict
from werkzeug.formparser import parse_form_data

from schemas.common.limits import MAX_BODY_BYTES, MAX_NOTES
from schemas.readers.json_document import as_bytes
from schemas.readers.overrides import parse_number, parse_setting
from schemas.readers.tables.dialect import FURTHER_FILES, Dialect, File, Order
from schemas.readers.tables.headings.mapping import MAPPING_FORM, parse_mapping
from schemas.readers.text import TOO_LARGE
from schemas.wire.imports import FileColumnsSchema, ImportedLineSchema
from schemas.wire.request import RequestSchema
from schemas.wire.strict import Choice
from service.api.bodies import body
from service.api.errors import GUARDED, documented
from service.api.isolation import in_own_process
from service.api.outputs import XLSX, file_of, media_type_for
from service.api.queries import Parsed, SettingsQuery, ignored_in_words, query

NOTES_HEADER = "Import-Notes"
_LONGEST_NOTES = 3500  # proxies refuse headers of much more
_SUFFIXES = {"text/csv": ".csv", "text/tab-separated-values": ".tsv", "application/json": ".json"}
_FILE = {"schema": {"type": "string", "format": "binary"}}

blueprint = Blueprint("Imports", __name__, url_prefix="/v1/imports", description="Task tables and workbooks.")


class DialectQuery(Schema):
    encoding = fields.String(metadata={"description": "Of a text file, such as `windows-1254`."})
    decimal = fields.String(validate=validate.OneOf([".", ","]), metadata={"description": "The decimal mark."})
    sheet = fields.String(metadata={"description": "The workbook's sheet of tasks."})
    column = fields.List(
        Parsed(parse_mapping, f"`{MAPPING_FORM}`"),
        metadata={"description": "What a column or sheet holds, or `ignore`. A letter names a column too."},
    )


class TableQuery(DialectQuery):
    order = Choice(Order, metadata={"description": "Do the tasks in the order of the rows, or in any order."})
    the_one = fields.String(
        data_key="only", attribute="only", metadata={"description": "Of several routings or bills: the one to read."}
    )
    default_time = Parsed(partial(parse_setting, "default_time"), "The time of each task that has none, as in `30`.")


class ColumnsQuery(TableQuery):
    volume = Parsed(parse_number, "The volume that the import will be given. With one, `Qty` is a quantity.")


class ImportQuery(SettingsQuery, TableQuery):
    pass


_IMPORT_QUERY, _COLUMNS_QUERY, _DIALECT_QUERY = ImportQuery(), ColumnsQuery(), DialectQuery()


def _takes_a_file(operation: str, parameters: type[Schema]) -> Any:
    files = dict.fromkeys(("file",) if parameters is DialectQuery else ("file", *FURTHER_FILES), _FILE["schema"])
    form = {"schema": {"type": "object", "properties": files, "required": ["file"]}}
    return blueprint.doc(
        operationId=operation,
        parameters=[{"in": "query", "schema": parameters}],
        requestBody={"required": True, "content": {"application/octet-stream": _FILE, "multipart/form-data": form}},
        responses=documented(
            bad_request="The file cannot be read, or does not hold the table that is wanted.",
            request_entity_too_large="The file is too large, or unpacks to too much.",
            unprocessable_entity="Cells or settings are not valid. Each of `errors` names its sheet, row and column.",
            service_unavailable="Too many files are being read. See `Retry-After`.",
            **GUARDED,
        ),
    )


@blueprint.route("", methods=["POST"])
@_takes_a_file("importFile", ImportQuery)
@blueprint.response(
    200,
    RequestSchema,
    description="A request for `POST /v1/jobs`. It may lack its cycle time, and a bill of materials its times.",
    headers={
        NOTES_HEADER: {"description": "A JSON list of what was assumed or passed over.", "schema": {"type": "string"}}
    },
)
def import_file() -> Response:
    """Turn a file into a request

    The body is a CSV, TSV, xlsx, JSON, .alb or .IN2 file, or a form with it as `file` and with any settings. The form
    may also have `part_data`: a table that adds times, prices, masses and hazards by part number. And it may
    have `changeovers`: a table of the times between setups.
    """
    (content, name), further, given = _upload()
    settings = query(_IMPORT_QUERY, given) | further
    dialect = Dialect.taken_from(settings)
    document, notes = in_own_process("schemas.readers.any_file:convert", content, name, dialect, settings)
    if ignored := ignored_in_words():
        notes = [*ignored, *notes]
        document["import_notes"] = [*ignored, *(document.get("import_notes") or ())][:MAX_NOTES]
    if len(answer := as_bytes(document)) > MAX_BODY_BYTES:
        notes = [f"{TOO_LARGE} It cannot be posted, but dlbp solve takes the file itself.", *notes]
    while len(json.dumps(notes)) > _LONGEST_NOTES:
        notes[-2:] = ["There are more notes; dlbp convert lists them all."]
    return Response(answer, 200, {NOTES_HEADER: json.dumps(notes)}, mimetype="application/json")


def _upload() -> tuple[File, dict[str, File], MultiDict[str, str]]:
    """The file with its name as far as that tells its format, any further files, and the settings."""
    content, name, given = body(), "file" + _SUFFIXES.get(request.mimetype, ""), request.args.copy()
    further = {}
    if request.mimetype == "multipart/form-data":
        environ = request.environ | {"wsgi.input": io.BytesIO(content), "CONTENT_LENGTH": str(len(content))}
        _, form, files = parse_form_data(environ, max_form_parts=100)
        for key in FURTHER_FILES:
            if len(files) > 1 and len(files.getlist(key)) == 1:
                another = files.pop(key)
                further[key] = File(another.read(), another.filename or "")
        if len(uploads := [file for _, file in files.items(multi=True)]) != 1:
            abort(400, "The form must hold one file as `file`, and at most one each as `part_data` and `changeovers`.")
        content, name = uploads[0].read(), uploads[0].filename or ""
        given.update(form)
    return File(content, name), further, given


@blueprint.route("/columns", methods=["POST"])
@_takes_a_file("listFileColumns", ColumnsQuery)
@blueprint.response(200, FileColumnsSchema, description="The columns. A file that is no table has none.")
def list_columns() -> object:
    """See a table's columns, and what each is taken for

    It works on a table that the import refuses, too. Correct a guess with the parameter `column`.
    """
    (content, name), _, given = _upload()
    settings = query(_COLUMNS_QUERY, given)
    dialect = Dialect.taken_from(settings)
    return in_own_process("schemas.readers.any_file:columns_of", content, name, dialect, "volume" in settings)


@blueprint.route("/line", methods=["POST"])
@_takes_a_file("importLine", DialectQuery)
@blueprint.response(200, ImportedLineSchema, description="For a request's `current_plan`, or an evaluation.")
def import_line() -> Response:
    """Read a plan's CSV or workbook back"""
    (content, name), _, given = _upload()
    dialect = Dialect(**query(_DIALECT_QUERY, given))
    return jsonify(stations=in_own_process("schemas.readers.any_file:read_line", content, name, dialect))


@blueprint.route("/template.xlsx")
@blueprint.doc(operationId="getTemplate", responses=file_of(XLSX, "A workbook to fill in.") | documented(**GUARDED))
def template() -> Response:
    """Download the template workbook"""
    content = in_own_process("service.reports.template:template")
    return send_file(io.BytesIO(content), media_type_for(XLSX), True, "dlbp-template.xlsx", conditional=False)
