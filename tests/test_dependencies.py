"""Every package that the code imports is declared in pyproject.toml, and pinned in the lock files."""

import ast
import re
import sys
import tomllib

import pytest

from tests.support.documents import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
OURS = {"schemas", "worker", "service", "benchmarks", "tests", "dlbp_client"}  # a test generates the last
PACKAGE_OF = {"yaml": "pyyaml"}  # where a module's name is not its package's


def package(text):
    return re.sub(r"[._]", "-", re.match(r"[\w.-]+", text)[0]).lower()


def declared(*extras):
    of_extras = (each for extra in extras for each in PROJECT["optional-dependencies"][extra])
    return set(map(package, (*PROJECT["dependencies"], *of_extras)))


def imported(folder):
    modules = set()
    for node in (node for file in (ROOT / folder).rglob("*.py") for node in ast.walk(ast.parse(file.read_bytes()))):
        if isinstance(node, ast.Import):
            modules.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            modules.add(node.module)
    roots = {module.partition(".")[0] for module in modules} - OURS - sys.stdlib_module_names
    return {package(PACKAGE_OF.get(root, root)) for root in roots}


@pytest.mark.parametrize(
    ("folder", "extras"),
    [("schemas", []), ("worker", []), ("service", []), ("tests", ["dev"]), ("benchmarks", ["dev", "bench"])],
)
def test_every_imported_package_is_declared(folder, extras):
    assert imported(folder) - declared(*extras) == set()


@pytest.mark.parametrize(
    ("file", "extras"),
    [("requirements.txt", []), ("requirements-dev.txt", ["dev"]), ("requirements-bench.txt", ["bench"])],
)
def test_a_lock_file_pins_every_declared_package_and_names_no_registry(file, extras):
    lines = (ROOT / file).read_text().splitlines()
    assert [line for line in lines if not re.fullmatch(r"[\w.-]+==[\w.]+( ; [^/]+)?", line)] == []
    assert declared(*extras) - set(map(package, lines)) == set()
