"""Assembles the Flask app. Run as a module, it prints openapi.yaml."""

import json

import yaml
from flask import Flask, Response
from flask_smorest import Api

from service.api import (
    access,
    bodies,
    docs,
    evaluations,
    examples,
    exports,
    fields,
    health,
    imports,
    jobs,
    metrics,
    outputs,
    page,
    queries,
    request_log,
)
from service.api.backend import Backend
from service.api.errors import register_error_handlers
from service.api.path_prefix import with_forwarded_prefix
from service.api.specification import new_api, specification
from service.assets import VERSION

VERSION_HEADER = "DLBP-Version"


def create_app(backend: Backend) -> Flask:
    app, _ = _routes()
    app.extensions["dlbp"] = backend
    app.wsgi_app = with_forwarded_prefix(app.wsgi_app)  # type: ignore[method-assign,assignment]
    return app


def openapi_yaml() -> str:
    _, api = _routes()
    document = json.loads(json.dumps(specification(api)))  # plain types, and no YAML anchors
    text = yaml.safe_dump(document, sort_keys=False, allow_unicode=True, width=100)
    return f"# Generated from the schemas by `make openapi`.\n{text}"


def _routes() -> tuple[Flask, Api]:
    app = Flask("dlbp", static_folder=None)
    app.json.sort_keys = False  # type: ignore[attr-defined]
    api = new_api(app)
    for resource in (jobs, outputs, imports, exports, evaluations, examples, fields, health, metrics):
        api.register_blueprint(resource.blueprint)
    app.register_blueprint(docs.blueprint)
    app.register_blueprint(page.blueprint)
    register_error_handlers(app)
    app.before_request(request_log.begin)
    app.before_request(access.admit)
    app.after_request(request_log.end)
    app.after_request(_add_standard_headers)
    app.after_request(queries.report_ignored)
    app.after_request(bodies.discard_the_rest)
    return app, api


def _add_standard_headers(response: Response) -> Response:
    response.headers[VERSION_HEADER] = VERSION
    # Answers quote users' text, so a browser must never take one for a page.
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response


if __name__ == "__main__":
    print(openapi_yaml(), end="")
