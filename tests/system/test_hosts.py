"""The places where operators run it: behind a proxy, in a container, on a minimal machine, after a power cut."""

import os
import shutil
import signal
import subprocess
import sys
from copy import copy

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks.harness import DLBP, Service, clean_environment, free_port, running, serve, until
from tests.support.documents import ROOT, paper

pytestmark = pytest.mark.operations

NGINX = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
IN_NAMESPACES = ["unshare", "--map-root-user", "--mount"]


def need_namespaces():
    if not shutil.which("unshare") or subprocess.run([*IN_NAMESPACES, "true"], check=False).returncode:
        pytest.skip("needs user namespaces")


@pytest.fixture
def proxy(service, tmp_path):
    """Our example under /dlbp/, and a bare proxy_pass under /plain/."""
    if not (NGINX or os.environ.get("CI")):
        pytest.skip("needs nginx")
    port, example = free_port(), (ROOT / "deploy/nginx.conf").read_text().replace("http://127.0.0.1:8000", service.url)
    folders = " ".join(f"{kind}_temp_path {tmp_path};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    server = f"listen 127.0.0.1:{port}; {example} location /plain/ {{ proxy_pass {service.url}/; }}"
    (tmp_path / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {tmp_path}/pid; events {{}} "
        f"http {{ access_log off; {folders} server {{ {server} }} }}"
    )
    with running(NGINX, "-e", "stderr", "-c", str(tmp_path / "nginx.conf")):
        until((tmp_path / "pid").exists)
        outside = copy(service)
        outside.url = f"http://127.0.0.1:{port}"
        yield outside


def test_behind_our_proxy_example_every_link_leads_somewhere(proxy):
    location = proxy.call("POST", "/dlbp/v1/jobs", json=paper("base")).headers["Location"]
    assert proxy.get(location, wait=60).json()["status"] == "succeeded"
    assert proxy.get(proxy.get("/dlbp/v1/examples").json()["examples"][0]["url"]).ok
    assert proxy.call("POST", "/dlbp/v1/imports", data=bytes(16 * 2**20 + 1)).json()["code"] == "too_large"
    foreign = {"Origin": "http://shop.example"}
    assert proxy.call("POST", "/plain/v1/jobs", foreign, json=paper("base")).json()["code"] == "forbidden_origin"
    rebound = foreign | {"Sec-Fetch-Site": "same-origin"}
    assert proxy.call("POST", "/plain/v1/jobs", rebound, json=paper("base")).json()["code"] == "forbidden_host"


@pytest.mark.parametrize("path", ["/dlbp", "/plain/"])
def test_the_page_solves_behind_a_proxy(proxy, page, path):
    page.goto(proxy.url + path)
    page.get_by_label("Example").select_option("paper-base")
    expect(page.locator("#product")).to_contain_text("paper-base", timeout=60_000)
    page.get_by_role("button", name="Find the best line").click()
    expect(page.locator("[data-picture=loads] svg")).to_be_visible(timeout=60_000)


def test_a_prefix_cannot_make_a_link_point_elsewhere(service):
    response = service.call("POST", "/v1/jobs", {"X-Forwarded-Prefix": "//shop.example"}, json=paper("base"))
    assert response.headers["Location"].startswith("/v1/jobs/")


def test_without_graphviz_only_its_picture_is_missing_and_a_broken_solver_is_not_counted(tmp_path):
    (libraries := tmp_path / "libraries").mkdir()
    (libraries / "pygraphviz.py").write_text("raise ImportError('libX11.so.6: cannot open shared object file')")
    with serve(tmp_path / "data", "--workers", "1", PYTHONPATH=str(libraries)) as service:
        job = f"/v1/jobs/{service.finished(service.submit(paper('base')))['id']}"
        assert all(service.get(f"{job}/{name}").ok for name in ("plan.csv", "plan.xlsx", "pictures/loads.svg"))
        assert "libx11-6" in service.get(f"{job}/report.html").text
        assert service.get(f"{job}/pictures/precedence.svg").json()["code"] == "picture_unavailable"

        (libraries / "mip.py").write_text("raise SystemExit(1)")
        service.process_of("solver_host").kill()
        until(lambda: service.get("/readyz").json().get("code") == "no_worker")
        (libraries / "mip.py").unlink()
        assert service.solve(paper("base"))["status"] == "optimal"
        assert until(lambda: service.get("/readyz").ok)


def test_the_solver_starts_warm_where_the_code_and_the_home_are_read_only(tmp_path):
    need_namespaces()
    script = f"mount --bind -o ro {ROOT} {ROOT} && cd / && exec {sys.executable} -m worker.solver_host"
    environment = clean_environment(HOME=str(ROOT), XDG_CACHE_HOME="", TMPDIR=str(tmp_path), NUMBA_DEBUG_CACHE="1")
    printed = subprocess.check_output([*IN_NAMESPACES, "sh", "-c", script], env=environment, text=True)
    assert (f"data loaded from '{tmp_path}" in printed, "data saved" in printed) == (True, False)


def test_as_process_1_it_reaps_orphans_and_stops_on_sigterm(redis_url):
    need_namespaces()
    command = [*IN_NAMESPACES, "--pid", "--fork", "--kill-child", DLBP, "serve", "--port", "0", "--workers", "0"]
    with running(*command, DLBP_REDIS_URL=redis_url) as process:
        service, [first] = Service(process), psutil.Process(process.pid).children()
        master, *orphans = until(lambda: len(found := service.processes("main api")) == 3 and found)
        master.kill()
        until(lambda: not any(psutil.pid_exists(orphan.pid) for orphan in orphans))
        first.send_signal(signal.SIGTERM)
        assert process.wait(60) == 0


def test_it_survives_the_port_that_kubernetes_sets():
    environment = clean_environment(DLBP_PORT="tcp://10.0.0.7:8000")
    run = subprocess.run([DLBP, "api"], env=environment, capture_output=True, text=True, check=False)
    assert (run.stderr.startswith("Error: Set DLBP_REDIS_URL"), "tcp://" in run.stderr) == (True, False)


def test_a_zero_filled_tail_loses_no_job_and_a_deleted_job_leaves_the_disk(tmp_path):
    def is_on_disk(job_id):
        try:
            return any(job_id.encode() in path.read_bytes() for path in tmp_path.glob("appendonlydir/*"))
        except FileNotFoundError:
            return True

    with serve(tmp_path, "--workers", "0") as service:
        until(lambda: service.store().info()["aof_rewrites"])
        kept, deleted = service.submit(paper("base")), service.submit(paper("gp"))
        service.call("DELETE", f"/v1/jobs/{deleted}")
    with max(tmp_path.glob("appendonlydir/*.incr.aof")).open("ab") as file:
        file.write(b"*3\r\n$3\r\nSE" + bytes(3 * 2**20))
    assert is_on_disk(deleted)

    with serve(tmp_path, "--workers", "0") as service:
        assert service.job(kept)["status"] == "queued"
        until(lambda: not is_on_disk(deleted))
