import yaml

from service.api.app import openapi_yaml
from service.assets import EXAMPLE_DESCRIPTIONS
from tests.support.documents import ROOT


def test_the_committed_specification_is_current():
    assert (ROOT / "openapi.yaml").read_text() == openapi_yaml(), "run `make openapi`"


def test_every_schema_and_field_is_described():
    schemas = yaml.safe_load(openapi_yaml())["components"]["schemas"]
    fields = {f"{name}.{field}": about for name in schemas for field, about in schemas[name]["properties"].items()}
    assert [name for name, about in (schemas | fields).items() if not about.get("description")] == []


def test_every_example_file_is_offered():
    assert {path.stem for path in (ROOT / "examples").glob("*.json")} == set(EXAMPLE_DESCRIPTIONS)
