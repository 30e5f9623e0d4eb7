import pytest

from schemas.common.errors import MalformedInputError
from schemas.readers.alb import parse_alb
from schemas.readers.json_document import as_bytes
from schemas.readers.request import read_accepted_request
from tests.support.documents import ALB
from tests.support.tables import faults, read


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
        ("<order strength>", "<cycle time>", "Line 5.*once"),
        ("<precedence relations>", "<precedence>", "Line 12.*seems to hold links"),
        ("<end>", "<end>\n<task times>", "Line 15.*before <end>"),
        ("<end>", "", "cut short"),
    ],
)
def test_a_fault_names_its_line(old, new, message):
    with pytest.raises(MalformedInputError, match=message):
        parse_alb(ALB.replace(old, new).encode())


def test_a_number_of_stations_in_place_of_the_cycle_time_asks_for_the_least_cycle_time():
    request = parse_alb(ALB.replace("<cycle time>\n10", "<number of stations>\n2").encode())
    assert (request["goals"], request["instance"]["max_stations"]) == ([{"metric": "cycle_time"}], 2)


def test_an_in2_file_is_known_by_its_content_and_may_end_in_comments():
    reading = read("3\r\n6\r\n5\r\n4\r\n1,2\r\n1, 3\r\n-1,-1\r\n\r\nPfeile gelöscht: 4,5".encode("latin-1"))
    tasks = reading.load().instance.tasks
    assert [(task.id, task.quickest, task.after_all) for task in tasks] == [
        ("1", 6, ()),
        ("2", 5, ("1",)),
        ("3", 4, ("1",)),
    ]
    assert reading.findings.notes == []
    assert "cut short" in read("3\n6\n5\n4\n1,2\n").findings.notes[0]
    with pytest.raises(MalformedInputError, match="but 3 times follow"):
        read("4\n6\n5\n4\n1,2\n-1,-1")


def with_setups(forward, backward="", more=""):
    sections = f"<setup times forward>\n{forward}\n<setup times backward>\n{backward}\n{more}<end>"
    return ALB.replace("<end>", sections)


def test_a_set_up_that_is_not_listed_takes_no_time_and_nothing_after_the_end_is_used():
    content = with_setups("1,2:3\n2 , 3 : 1.5\n1,3:0", "2,1:4\n2,3:1.5\n3,3:1") + "<optimal SALBP-1 value>\n2\n3,1:9"
    changeover = read(content, {}).load().instance.changeover
    assert [[changeover.between(one, other) for other in "123"] for one in "123"] == [[0, 3, 0], [0, 0, 1.5], [0, 0, 0]]
    assert [[changeover.returning(one, other) for other in "123"] for one in "123"] == [[0] * 3, [4, 0, 1.5], [0, 0, 1]]


def test_set_ups_of_no_time_change_nothing():
    assert parse_alb(with_setups("1,2:0", "2,1:0").encode()) == parse_alb(ALB.encode())


@pytest.mark.parametrize(
    ("forward", "message"),
    [("1,2 3", "as in 1,2:5"), ("1,4:3", "listed"), ("1,2:0\n1,2:3", "already"), ("1,2:-3", "not a number")],
)
def test_a_fault_in_a_set_up_names_its_line(forward, message):
    with pytest.raises(MalformedInputError, match=f"Line 1[56].*{message}"):
        parse_alb(with_setups(forward).encode())


def test_set_ups_beside_directions_need_another_layout():
    content = with_setups("1,2:3", more="<task directions>\n1 L\n")
    assert "two_sided" in faults(content, {})[0][1]
    assert read(content, {"layout": "straight"}).load().instance.has_changeovers


def test_a_file_that_fits_the_limit_is_solved_even_if_its_json_does_not(monkeypatch):
    content = with_setups("1,2:3").encode()
    monkeypatch.setattr("schemas.readers.text.MAX_BODY_BYTES", len(content))
    as_json = as_bytes(read(content, {}).document)
    assert len(as_json) > len(content)
    assert read_accepted_request(as_json).instance.has_changeovers
