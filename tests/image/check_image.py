"""Runs the Dockerfile's own steps in a debootstrap chroot, and then the image's command up to a downloaded report.

It needs root and debootstrap, and no Docker. A minimal Debian with its own Python stands in for the base image.
"""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import psutil

from benchmarks.harness import Service, free_port, running
from tests.support.documents import ROOT, paper

# So that apt and pip work in the chroot as they do on this machine.
HOST_FILES = ("etc/resolv.conf", "etc/hosts", "etc/ssl/certs/ca-certificates.crt")
HOST_SETTINGS = re.compile(r"(?i)(https?|no)_proxy|PIP_(INDEX_URL|CERT|DEFAULT_TIMEOUT)")
DOWNLOADS = ("plan.csv", "plan.xlsx", "report.html", "pictures/loads.svg", "pictures/precedence.svg")
ARBITRARY_USER = "1234567:0"


@dataclass
class Stage:
    root: Path
    environment: dict = field(default_factory=lambda: {"PATH": "/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"})
    user: str = "0"
    folder: str = "/"
    command: dict = field(default_factory=dict)

    def path(self, inside):
        return self.root / Path(self.folder, inside).relative_to("/")

    def inside(self, command, user=None, is_read_only=False, **settings):
        """As process 1 of its own namespaces, so that its mounts end with it."""
        root = self.root
        mounts = [f"mount --bind {root} {root}", f"mount -t proc proc {root}/proc", f"mount --rbind /dev {root}/dev"]
        mounts.append(f"mount -t tmpfs tmpfs {root}/dev/shm")
        if is_read_only:
            mounts += [f"mount --bind {root}/data {root}/data", f"mount -o remount,bind,ro {root}"]
        passed = {name: value for name, value in os.environ.items() if HOST_SETTINGS.fullmatch(name)}
        variables = [f"{name}={value}" for name, value in (passed | self.environment | settings).items()]
        enter = ["chroot", f"--userspec={user or self.user}", str(root), "env", "-i", "-C", self.folder, *variables]
        script = " && ".join([*mounts, f"exec {shlex.join([*enter, *command])}"])
        return ["unshare", "--mount", "--pid", "--fork", "--kill-child", "sh", "-c", script]


def make_base(root):
    listing = ["apt-get", "indextargets", "--format", "$(REPO_URI) $(RELEASE)", "Label: Debian"]
    mirror, suite = min(subprocess.check_output(listing, text=True).splitlines(), key=len).split()
    packages = "--include=python3,python3-venv,python-is-python3,ca-certificates"
    subprocess.run(["debootstrap", "--variant=minbase", packages, suite, root, mirror], check=True)
    for name in HOST_FILES:
        shutil.copyfile(Path("/", name), root / name)
    assert not list(root.glob("usr/lib/*/libX11.so*"))


def build(base):
    stages = {}
    for instruction, text in re.findall(r"(?m)^([A-Z]+) (.*)$", (ROOT / "Dockerfile").read_text().replace("\\\n", "")):
        print(instruction, text, flush=True)
        if instruction == "FROM":
            stage = stages[text.partition(" AS ")[2]] = Stage(base.with_name(f"stage-{len(stages)}"))
            subprocess.run(["cp", "-a", base, stage.root], check=True)
        elif instruction == "RUN":
            subprocess.run(stage.inside(["sh", "-c", text]), check=True)
        elif instruction == "COPY":
            copy(text.split(), stage, stages)
        elif instruction == "ENV":
            stage.environment |= dict(
                each.split("=") for each in text.replace("$PATH", stage.environment["PATH"]).split()
            )
        elif instruction == "WORKDIR":
            stage.folder = text
            stage.path(".").mkdir(exist_ok=True)
        elif instruction == "USER":
            stage.user = f"{text}:{text}"
        elif instruction in ("ENTRYPOINT", "CMD", "HEALTHCHECK"):
            stage.command[instruction] = json.loads(text[text.index("[") :])
        else:
            assert instruction in ("VOLUME", "EXPOSE"), f"This script does not know {instruction}."
    return stage


def copy(arguments, stage, stages):
    *origins, target = arguments
    source = stages[origins.pop(0).removeprefix("--from=")].root if origins[0].startswith("--from=") else ROOT
    for origin in (source / each.lstrip("/") for each in origins):
        if origin.is_dir():
            ignored = shutil.ignore_patterns("__pycache__") if source == ROOT else None
            shutil.copytree(origin, stage.path(target), symlinks=True, ignore=ignored)
        else:
            shutil.copy2(origin, stage.path(target))


def serve_a_report(image, user, is_read_only):
    settings = {"DLBP_HOST": "127.0.0.1", "DLBP_PORT": str(free_port()), "HOME": "/" if user else "/home/dlbp"}
    command = [*image.command["ENTRYPOINT"], *image.command["CMD"]]
    with running(*image.inside(command, user, is_read_only, **settings)) as process:
        service = Service(process)
        job = service.finished(service.submit(paper("base")))
        assert job["result"]["metrics"]["profit"] == 9178.9
        for name in DOWNLOADS:
            response = service.get(f"/v1/jobs/{job['id']}/{name}")
            assert (response.status_code, b"cannot be drawn" in response.content) == (200, False), name
        subprocess.run(image.inside(image.command["HEALTHCHECK"], user, **settings), check=True)
        psutil.Process(process.pid).children()[0].send_signal(signal.SIGTERM)
        assert process.wait(60) == 0
    subprocess.run(["find", image.root / "data", "-mindepth", "1", "-delete"], check=True)


def main():
    with tempfile.TemporaryDirectory(dir="/var/tmp") as folder:
        make_base(base := Path(folder, "base"))
        image = build(base)
        serve_a_report(image, None, is_read_only=False)
        serve_a_report(image, ARBITRARY_USER, is_read_only=True)
    print("The image's steps served a report as its own user, and as an arbitrary one on a read-only root.")


if __name__ == "__main__":
    main()
