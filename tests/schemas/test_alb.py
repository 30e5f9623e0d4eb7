import pytest

from schemas.errors import MalformedInputError
from schemas.readers.alb import parse_alb
from tests.support.documents import ALB


@pytest.mark.parametrize(
    "content",
    [
        ALB.encode(),
        ALB.replace("\n", "\r\n").encode("utf-8-sig"),
        ALB.replace("\n", " \n\n").replace("1 6", "1\t6").replace("1,2", "1, 2").upper().encode("utf-16"),
    ],
)
def test_it_is_read_however_it_was_saved(content):
    instance = parse_alb(content)["instance"]
    assert (instance["cycle_time"], instance["station_cost"]) == (10, 1)
    assert [
        (task["id"], task["actions"]["non_destructive"]["time"], task["after_all"], task["required"])
        for task in instance["tasks"]
    ] == [("1", 6, [], True), ("2", 5.5, ["1"], True), ("3", 4, ["2"], True)]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 5.5", "2 5,5", "Line 9.*not a number"),
        ("2 5.5", "2", "Line 9.*a task and its time"),
        ("2 5.5", "1 5", "Line 9.*already"),
        ("2,3", "2,4", "Line 13.*listed"),
        ("tasks>\n3", "tasks>\n4", "Line 2.*lists 3 tasks"),
        ("<cycle time>\n10\n", "", "<cycle time> is missing"),
        ("<order strength>", "<linked tasks>", "Line 5.*sections"),
        ("<end>", "", "cut short"),
    ],
)
def test_a_fault_names_its_line(old, new, message):
    with pytest.raises(MalformedInputError, match=message):
        parse_alb(ALB.replace(old, new).encode())
