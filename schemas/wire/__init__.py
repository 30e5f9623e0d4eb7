"""The JSON forms of requests, results and jobs, as marshmallow schemas."""
