"""/openapi.yaml, and /docs, a page to try it. Swagger UI is served from here, not from a CDN."""

from importlib.resources import files

from flask import Blueprint, Response, send_file

from service.assets import SPECIFICATION

blueprint = Blueprint(
    "docs", __name__, static_folder=str(files("flask_swagger_ui") / "dist"), static_url_path="/docs/assets"
)


@blueprint.get("/openapi.yaml")
def specification() -> Response:
    return send_file(SPECIFICATION, mimetype="application/yaml")


@blueprint.get("/docs")
def page() -> Response:
    return Response(files(__package__).joinpath("docs.html").read_bytes(), mimetype="text/html")
