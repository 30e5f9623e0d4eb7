"""/, the planner's page. Its files hold no data, so they need no key; all it shows comes through the API."""

from importlib.resources import files

from flask import Blueprint, Response, send_from_directory

_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "  # the pictures have inline styles
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)

blueprint = Blueprint("page", __name__, static_folder=str(files("service") / "web"), static_url_path="/web")


@blueprint.get("/")
def page() -> Response:
    return blueprint.send_static_file("index.html")


@blueprint.get("/web/tabulator/<path:name>")
def grid_library(name: str) -> Response:
    return send_from_directory(str(files("js_lib_tabulator") / "static" / "tabulator"), name)


@blueprint.after_request
def _allow_nothing_from_outside(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = _POLICY
    return response
