"""The yardstick for polling: a Flask route that reads one Redis key."""

import os

import redis
from flask import Flask, Response

app = Flask(__name__)
_store = redis.Redis.from_url(os.environ["DLBP_REDIS_URL"])


@app.get("/")
def read() -> Response:
    return Response(_store.get("yardstick"), content_type="application/json")
