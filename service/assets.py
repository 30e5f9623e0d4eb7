"""The version, the examples and the specification. A wheel has the files inside, and a checkout at its top."""

from functools import cache
from importlib.metadata import version
from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "packaged" if (_PACKAGE / "packaged").is_dir() else _PACKAGE.parent

VERSION = version("dlbp")
SPECIFICATION = _ROOT / "openapi.yaml"

_PAPER = (
    "The eight tasks of Hezer and Kara (2022), Table 1. "
    "The precedence graph is our reconstruction, not the paper's figure."
)
EXAMPLE_DESCRIPTIONS = {
    "battery-pack": (
        "A vehicle's battery pack in two variants, at 500 packs a month, with quantities, orientations and the share "
        "of each part that is fit for reuse. The figures are made up."
    ),
    "paper-base": f"The most profit at a cycle time of 12, which is our choice. {_PAPER}",
    "paper-gp": f"Precise goals on profit, recycled mass and cycle time. {_PAPER}",
    "paper-fgp": f"Goals with worst acceptable values, on profit, recycled mass and cycle time. {_PAPER}",
    "crt-television": (
        "A CRT television of 31 parts, with three goals, each with a worst acceptable value. "
        "The figures are illustrative, not measured: "
        "seconds, kilograms, and euros a month for 4,000 sets a month."
    ),
    "crt-television-tools": (
        "The same television with its eight tools, and a main board that can be refurbished. "
        "It asks for the most profit. The figures are illustrative."
    ),
    "two-televisions": ("Two sizes of television on one line, with times that vary. The figures are illustrative."),
    "gearmotor": "A gearmotor as an AND/OR graph, with several ways to take it apart. The figures are illustrative.",
}


@cache
def example(name: str) -> bytes:
    return (_ROOT / "examples" / f"{name}.json").read_bytes()
