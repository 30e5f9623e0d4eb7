"""From a file to a report, over HTTP and on the command line."""

import io
import json
import subprocess

import openpyxl
import pytest

from benchmarks.harness import DLBP, clean_environment
from tests.support.documents import ROOT, paper
from tests.support.tables import LINE, REFUSED_SAMPLES, SAMPLES, SOLVED_SAMPLES, as_text, as_workbook, paper_rows

pytestmark = pytest.mark.operations

TABLE = as_text(paper_rows())
FLAGS = ["--cycle-time", "12", "--station-cost", "2500", "--transport-cost", "850"]


def dlbp(folder, *arguments):
    (folder / "tasks.csv").write_text(TABLE)
    command = [DLBP, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, env=clean_environment(), check=False)


@pytest.mark.parametrize(
    "upload",
    [
        {"data": TABLE.encode(), "params": LINE, "headers": {"Content-Type": "text/csv"}},
        {"data": as_workbook(Tasks=paper_rows()), "params": LINE},
        {"files": {"file": ("parça.tsv", as_text(paper_rows(), "\t").encode("utf-16"))}, "data": LINE},
    ],
    ids=["csv", "xlsx", "form"],
)
def test_an_import_can_be_posted_as_a_job(service, upload):
    response = service.call("POST", "/v1/imports", **upload)
    assert (response.status_code, response.headers["Import-Notes"]) == (200, "[]")
    assert service.solve(response.json())["metrics"]["profit"] == 9178.9


def test_an_import_takes_goals_and_says_what_it_still_needs(service):
    goals = ["profit:6000", "recycled:1200", "cycle_time:12"]
    request = service.call("POST", "/v1/imports", data=TABLE, params={"goal": goals}).json()
    assert (request["model"], request["goals"]) == ("gp", paper("gp")["goals"])
    assert "needs a cycle time" in service.call("POST", "/v1/imports", data=TABLE).headers["Import-Notes"]


def test_a_refused_cell_is_named_by_sheet_row_and_column(service):
    rows = paper_rows()
    rows[3][3] = "eight"
    response = service.call("POST", "/v1/imports", data=as_workbook(Parts=rows))
    [error] = response.json()["errors"]
    assert (response.status_code, error.pop("excerpt")["name"]) == (422, "Part 2")
    assert error == {
        "pointer": "",
        "code": "wrong_type",
        "detail": "'eight' is not a number.",
        "sheet": "Parts",
        "row": 4,
        "column": "time",
        "cell": "D4",
    }


@pytest.mark.parametrize(
    ("upload", "status"),
    [
        ({"data": b"PK\x03\x04 cut short"}, 400),
        ({"files": {"name": (None, "no file")}}, 400),
        ({"data": b"x" * (16 * 2**20 + 1)}, 413),
        ({"data": TABLE, "params": {"cycle_time": "1,5"}}, 422),
    ],
)
def test_a_bad_import_is_a_problem_document(service, upload, status):
    response = service.call("POST", "/v1/imports", **upload)
    assert (response.status_code, response.json()["status"]) == (status, status)


def test_the_template_solves_as_it_is(service):
    request = service.call("POST", "/v1/imports", data=service.get("/v1/imports/template.xlsx").content).json()
    assert service.solve(request)["status"] == "optimal"


def test_a_job_has_files_and_pictures_whatever_its_name(service):
    job = "/v1/jobs/" + service.finished(service.submit(paper("gp") | {"name": 'a/b\r\n"ş'}))["id"]
    workbook = service.get(f"{job}/plan.xlsx")
    assert "Station 5" in openpyxl.load_workbook(io.BytesIO(workbook.content)).sheetnames
    assert workbook.headers["Content-Disposition"].endswith("UTF-8''a-b-%C5%9F-plan.xlsx")
    for name, media_type in {
        "plan.csv": "text/csv",
        "report.html": "text/html",
        "pictures/goals.svg": "image/svg+xml",
    }.items():
        headers = service.get(f"{job}/{name}").headers
        assert headers["Content-Type"] == f"{media_type}; charset=utf-8"
        assert headers["Content-Security-Policy"].startswith("default-src 'none'")
    missing = [
        f"{job}/pictures/frontier.svg",
        f"{job}/pictures/pie.svg",
        f"{job}/plan.csv?plan=2",
        "/v1/jobs/0/plan.csv",
    ]
    assert [service.get(path).status_code for path in missing] == [404] * 4


def test_a_job_with_no_result_has_no_report_yet(no_worker):
    assert no_worker.get(f"/v1/jobs/{no_worker.submit(paper('gp'))}/report.html").status_code == 409


def test_solve_reads_a_table_and_writes_every_kind_of_file(tmp_path):
    names = ["plan.csv", "plan.xlsx", "report.html", "result.json", "my-loads.svg"]
    run = dlbp(tmp_path, "solve", "tasks.csv", *FLAGS, "--json", *(f"--output={name}" for name in names))
    assert (run.returncode, json.loads(run.stdout)["metrics"]["profit"]) == (0, 9178.9)
    starts = [(tmp_path / name).read_bytes().lstrip()[:4] for name in names]
    assert starts == [b'\xef\xbb\xbf"', b"PK\x03\x04", b"<!do", b"{\n  ", b"<svg"]
    assert dlbp(tmp_path, "check", "tasks.csv", "result.json", *FLAGS).returncode == 0


def test_convert_gives_the_request_that_the_api_does(service, tmp_path):
    goals = ["profit:8000:2000", "cycle_time:10:16"]
    run = dlbp(tmp_path, "convert", "tasks.csv", *FLAGS, *(f"--goal={goal}" for goal in goals))
    assert (
        json.loads(run.stdout) == service.call("POST", "/v1/imports", data=TABLE, params=LINE | {"goal": goals}).json()
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "tasks.csv"], "needs a cycle_time"),
        (["solve", "tasks.csv", *FLAGS, "--output", "tasks.csv"], "would replace the input"),
        (["solve", "tasks.csv", *FLAGS, "--output", "plan.pdf"], "must end in"),
        (["solve", "tasks.csv", *FLAGS, "--output", "nowhere/plan.csv"], "folder is missing"),
        (["convert", "tasks.csv", "--decimal", ","], "row 2, column H (weight): '0.8' is not a number"),
        (["convert", "tasks.csv", "--goal", "proft:1"], "Did you mean 'profit'?"),
        (["template", "tasks.csv"], "does not exist yet"),
    ],
)
def test_bad_input_exits_2_before_anything_is_solved_or_replaced(tmp_path, arguments, words):
    run = dlbp(tmp_path, *arguments)
    assert (run.returncode, words in run.stderr) == (2, True)
    assert (tmp_path / "tasks.csv").read_bytes() == TABLE.encode()


def test_files_are_written_even_if_nobody_reads_the_printed_plan(tmp_path):
    (tmp_path / "tasks.csv").write_text(TABLE)
    command = [DLBP, "solve", "tasks.csv", *FLAGS, "-o", "result.json"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        process.stdout.close()
    assert json.loads((tmp_path / "result.json").read_text())["status"] == "optimal"


@pytest.mark.parametrize(("name", "settings", "metrics"), SOLVED_SAMPLES)
def test_a_planners_table_gives_the_right_line(service, name, settings, metrics):
    request = service.call("POST", "/v1/imports", data=(SAMPLES / name).read_bytes(), params=settings).json()
    result = service.solve(request)
    assert (result["status"], result["metrics"].items() >= metrics.items()) == ("optimal", True)
    notes = request.get("import_notes", [])
    assert result["warnings"][: len(notes) if "current_plan" in request else None] == notes
    assert ("<tool weight>" in str(result["warnings"])) == (name == "extra-section.alb")


@pytest.mark.parametrize(("name", "words"), REFUSED_SAMPLES)
def test_a_table_that_could_give_a_wrong_line_is_refused(service, tmp_path, name, words):
    response = service.call("POST", "/v1/imports", data=(SAMPLES / name).read_bytes())
    run = dlbp(tmp_path, "solve", SAMPLES / name, "--cycle-time", "10")
    assert (response.status_code, words in response.text, run.returncode, words in run.stderr) == (422, True, 2, True)


def test_a_mapped_table_is_solved_and_its_plan_read_back(service, tmp_path):
    table = [SAMPLES / "unknown-link-heading.csv", "--column", "Kolom D=after_all"]
    assert (
        "3 stations" in dlbp(tmp_path, "solve", *table, "--cycle-time=10", "-o", "plan.csv", "-o", "plan.xlsx").stdout
    )
    assert dlbp(tmp_path, "check", *table, "plan.csv", "--cycle-time=10").returncode == 0
    assert "over the cycle time of 7" in dlbp(tmp_path, "check", *table, "plan.xlsx", "--cycle-time=7").stdout
    request = json.loads(dlbp(tmp_path, "convert", *table, "--current-plan", "plan.xlsx").stdout)
    line = service.call("POST", "/v1/imports/line", data=(tmp_path / "plan.csv").read_bytes()).json()
    assert (request["current_plan"], len(line["stations"])) == (line["stations"], 3)


def test_the_battery_pack_goes_from_its_csv_to_a_proven_line_and_a_report(service):
    request = service.call("POST", "/v1/imports", data=(ROOT / "examples/battery-pack.csv").read_bytes()).json()
    job = service.finished(service.submit(request))
    assert (job["result"]["status"], job["result"]["warnings"]) == ("optimal", request["import_notes"])
    assert job["result"]["metrics"] == service.solve(service.get("/v1/examples/battery-pack").json())["metrics"]
    report = service.get(f"/v1/jobs/{job['id']}/report.html").text
    assert all(text in report for text in ("503,098.51", "Module, 3 of 8", "would bring 14,648.5 more"))


def test_changeovers_may_come_in_a_second_file(service):
    files = {
        "file": ("tasks.csv", b"Task,Time (s),Fixture\na,4,vice\nb,5,press\n"),
        "changeovers": ("turns.csv", b"From,To,Time (min)\nvice,press,0.5\n"),
    }
    instance = service.call("POST", "/v1/imports?changeover_time=1min", files=files).json()["instance"]
    assert (instance["changeovers"], instance["changeover_time"]) == ({"vice": {"press": 30}}, 60)
