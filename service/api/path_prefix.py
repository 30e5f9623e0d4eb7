"""Behind a proxy that serves us under a path, the links in our answers must start with that path."""

import re
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

# Only a plain path, so that the header cannot make a link point to another host. Werkzeug's ProxyFix takes any text.
_PREFIX = re.compile(r"(/[A-Za-z0-9_~-][A-Za-z0-9_.~-]{0,99}){1,10}")


def with_forwarded_prefix(app: WSGIApplication) -> WSGIApplication:
    def prefixed(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if _PREFIX.fullmatch(prefix := environ.get("HTTP_X_FORWARDED_PREFIX", "").rstrip("/")):
            environ["SCRIPT_NAME"] = prefix
        return app(environ, start_response)

    return prefixed
