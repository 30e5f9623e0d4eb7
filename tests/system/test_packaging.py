"""The wheel and the container files. `make test-image` runs the Dockerfile's own steps; these are the quick checks."""

import json
import re
import shlex
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import yaml

from benchmarks.harness import DLBP, Service, clean_environment, free_port, running, until
from tests.support.documents import ROOT, paper

pytestmark = pytest.mark.operations

DOCKERFILE = (ROOT / "Dockerfile").read_text().replace("\\\n", "")
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())


def instructions(name):
    return re.findall(rf"^{name} (.*)$", DOCKERFILE, re.MULTILINE)


def test_a_wheel_built_from_what_the_image_copies_serves_its_examples_and_specification(tmp_path, redis_url):
    source, site = tmp_path / "source", tmp_path / "site"
    for *origins, target in (line.split() for line in instructions("COPY") if "--from" not in line):
        (source / target).mkdir(parents=True, exist_ok=True)
        for origin in origins:
            subprocess.run(
                ["cp", "-R", f"{origin}/." if (ROOT / origin).is_dir() else origin, source / target],
                cwd=ROOT,
                check=True,
            )
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, source], check=True)
    [wheel] = tmp_path.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(site)
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"dlbp", "schemas", "service", "worker"}

    settings = {"PYTHONPATH": str(site), "DLBP_REDIS_URL": redis_url}
    where = [sys.executable, "-P", "-c", "from service import assets; print(assets.SPECIFICATION)"]
    assert Path(subprocess.check_output(where, env=clean_environment(**settings), text=True)).is_relative_to(site)
    with running(DLBP, "api", "--port", "0", cwd=tmp_path, **settings) as process:
        api = Service(process)
        assert api.submit(api.get("/v1/examples/paper-gp").json())
        assert api.get("/openapi.yaml").content == (ROOT / "openapi.yaml").read_bytes()
        assert all(api.get(path).ok for path in ("/docs", "/", "/web/main.js", "/v1/imports/template.xlsx"))
    assert (site / "service/reports/report.html").is_file()


def test_the_image_is_built_in_stages_and_runs_as_a_plain_user():
    assert len(instructions("FROM")) == 2
    assert instructions("USER")[-1] not in ("root", "0")
    assert json.loads(instructions("ENTRYPOINT")[0]) == ["dlbp"]
    assert instructions("VOLUME") == ["/data"]


def test_compose_keeps_redis_private_and_persistent_and_lets_workers_scale():
    redis, api, worker = (COMPOSE["services"][name] for name in ("redis", "api", "worker"))
    assert "ports" not in redis
    assert "--appendonly yes --appendfsync always" in redis["command"]
    assert redis["volumes"][0].split(":")[0] in COMPOSE["volumes"]
    assert not {"ports", "container_name"} & set(worker)
    assert api["environment"]["DLBP_REDIS_URL"] == worker["environment"]["DLBP_REDIS_URL"] == "redis://redis:6379/0"


def test_the_compose_commands_solve_a_job_and_pass_the_health_check(redis_url):
    settings = {"DLBP_REDIS_URL": redis_url, "DLBP_PORT": str(free_port())}
    command, *health_check = json.loads(instructions("HEALTHCHECK")[0].partition("CMD ")[2])
    assert command == "dlbp"

    def is_healthy():
        run = subprocess.run([DLBP, *health_check], env=clean_environment(**settings), check=False)
        return run.returncode == 0

    assert not is_healthy()
    api, worker = (shlex.split(COMPOSE["services"][name]["command"]) for name in ("api", "worker"))
    with running(DLBP, *api, **settings) as process, running(DLBP, *worker, **settings):
        assert Service(process).solve(paper("base"))["status"] == "optimal"
        assert until(is_healthy)
