"""The benchmarks for changeovers and exposure, and their second checker."""

import pytest

from benchmarks.kinds import KINDS
from benchmarks.peers.product import is_supported
from benchmarks.run import Run
from benchmarks.setup_file import SetupLine
from benchmarks.summary import Trial
from schemas.readers.request import load_request
from tests.support.documents import ALB

SETUPS = "<setup times forward>\n1,2:1\n2,3:2\n<setup times backward>\n2,1:3\n3,3:4\n<end>\n<optimal value>\n3\n"


@pytest.mark.parametrize("kind", ["setups", "free-setups", "exposure", "stations-exposure", "profit-exposure"])
def test_both_solvers_take_each_kind(kind):
    document = KINDS[kind].generate(20, 0, 4)
    assert load_request(document).instance.has_changeovers == (kind == "setups")
    assert is_supported(document, "cpsat")
    assert is_supported(document, "didp") == (kind == "free-setups")


@pytest.mark.parametrize(
    ("stations", "faults"),
    [
        ([[1], [2], [3]], []),
        ([[1, 2], [3]], ["Station 1 has a load of 15."]),
        ([[1], [2, 3]], ["Station 2 has a load of 11."]),
        ([[2], [1], [3]], ["Task 2 comes before 1."]),
        ([[1], [2]], ["The stations do not hold each task once."]),
    ],
)
def test_the_second_checker_counts_both_kinds_of_set_up(stations, faults):
    assert SetupLine.read(ALB.replace("5.5", "5").replace("<end>\n", SETUPS)).faults(stations) == faults


def test_goals_are_compared_in_their_order():
    ours = Run(profit=9, status="optimal", goals=[-3, -8])
    level, better, worse = (
        Trial("", ours, [Run(profit=20, goals=goals)], None) for goals in ([-3, -8], [-3, -7], [-4, 0])
    )
    assert [(each.is_behind, each.has_failed) for each in (level, better, worse)] == [
        (False, False),
        (True, True),
        (False, False),
    ]
