import json
import signal
import subprocess

import pytest

from benchmarks.harness import DLBP, clean_environment, free_port
from tests.support.documents import ALB, assert_valid, base, hard, line, paper, task


@pytest.fixture(params=["here", "through the service"])
def where(request):
    return [] if request.param == "here" else ["--url", request.getfixturevalue("service").url]


def solve(document, *flags):
    content = document if isinstance(document, str) else json.dumps(document)
    command = [DLBP, "solve", "-", *flags]
    return subprocess.run(command, input=content, capture_output=True, text=True, env=clean_environment(), check=False)


def test_json_alone_goes_to_standard_output(where):
    run = solve(paper("base"), "--json", *where)
    assert (run.returncode, json.loads(run.stdout)["metrics"]["profit"]) == (0, 9178.9)
    assert run.stderr


def test_the_plan_is_readable():
    lines = [" ".join(line.split()) for line in solve(paper("fgp", tie_break="recycled")).stdout.splitlines()]
    assert "Profit 9,202.9, recycled 1,427.9, cycle time 15, 4 stations" in lines
    assert "3 hazardous 10 5 4 recycle 10" in lines
    assert any(line.startswith("cycle_time 10 16 15 17% missed by 5") for line in lines)
    assert any(
        line.startswith("7: Removing it would bring 430. But at these stations it would raise") for line in lines
    )


def test_a_sweep_has_a_row_for_each_value(where):
    run = solve(paper("base"), "--vary", "cycle_time=14..16:2", *where)
    lines = [" ".join(line.split()) for line in run.stdout.splitlines()]
    assert "2 variations; every answer proven" in lines[0]
    assert [line.split(" yes")[0][:13] for line in lines if line.endswith(" yes")] == [
        "As it is 9,17",
        "cycle time 14",
        "cycle time 16",
    ]
    assert "Did you mean 'cycle_time'" in solve(paper("base"), "--vary", "cycle_tme=3").stderr


def test_names_stay_text_in_the_terminal():
    output = solve(base(task("[red]a", gain=1, name=":smile:\x1b[2J")) | {"name": "[/x]"}).stdout
    assert "[red]a (:smile:\\x1b[2J)" in output
    assert output.startswith("[/x]: optimal")


def test_it_exits_1_with_no_plan(where):
    run = solve(base(task("tube", 11, required=True)), *where)
    assert run.returncode == 1
    assert "'tube' is required" in run.stdout


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("{\n  oops", "line 2, column 3"),
        (base(task("a", after_all=["b"])), "/instance/tasks/0/after_all/0: Unknown task 'b'"),
    ],
)
def test_it_exits_2_on_bad_input_and_names_the_place(content, message):
    run = solve(content, "--json")
    assert (run.returncode, run.stdout) == (2, "")
    assert message in run.stderr


def test_an_unreachable_service_is_a_plain_error():
    run = solve(paper("base"), "--url", f"http://127.0.0.1:{free_port()}")
    assert (run.returncode, run.stderr.startswith("Error: Cannot reach")) == (1, True)


def test_the_time_limit_flag_overrides_the_request():
    run = solve(hard(time_limit=3600), "--json", "--time-limit", "1")
    assert json.loads(run.stdout)["status"] == "feasible"


def test_ctrl_c_prints_the_best_plan_so_far(where, tmp_path):
    document = hard(time_limit=600)
    (tmp_path / "hard.json").write_text(json.dumps(document))
    command = [DLBP, "solve", tmp_path / "hard.json", "--json", *where]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if "stations" in line)
        process.send_signal(signal.SIGINT)
        output, _ = process.communicate(timeout=60)
    assert process.returncode == 0
    assert_valid(document, json.loads(output))


def test_an_alb_file_gets_every_task_on_the_fewest_stations(tmp_path):
    (tmp_path / "line.alb").write_text(ALB)
    result = json.loads(subprocess.check_output([DLBP, "solve", tmp_path / "line.alb", "--json"]))
    assert (result["status"], result["metrics"]["stations"], result["not_removed"]) == ("optimal", 2, [])


def readable(run):
    return [" ".join(line.split()) for line in run.stdout.splitlines()]


def test_an_analysis_is_a_flag(where):
    orders = readable(solve(paper("gp"), "--analysis", "priority_orders", *where))
    assert "cycle_time > profit > recycled 2 recycled by 290.5 optimal" in orders
    assert "44 plans that no other beats on every metric; the whole frontier" in readable(
        solve(paper("gp"), "--analysis", "frontier", *where)
    )


def test_an_earlier_result_is_rebalanced(tmp_path):
    (tmp_path / "today.json").write_text(json.dumps({"result": {"stations": line("1* | 2* | 4* | 3 6* | 5")}}))
    lines = readable(solve(paper("base"), "--current-plan", tmp_path / "today.json"))
    assert "Against the current plan: 2 moves" in lines
    assert "profit 7,110.9 9,178.9 2,068" in lines


@pytest.mark.parametrize(
    ("stations", "code", "words"),
    [
        (line("1 | 2*"), 0, "Valid"),
        (line("2* | 1"), 1, "Task '2' must come after '1'."),
        ([{"tasks": [{"id": "1"}]}], 2, "/stations/0/tasks/0/action"),
        ({"status": "infeasible", "stations": None}, 2, "There is no line in it"),
    ],
)
def test_check_judges_a_line_by_its_exit_code(where, tmp_path, stations, code, words):
    (tmp_path / "request.json").write_text(json.dumps(paper("base")))
    command = [DLBP, "check", tmp_path / "request.json", "-", *where]
    run = subprocess.run(command, input=json.dumps(stations), capture_output=True, text=True, check=False)
    assert (run.returncode, words in run.stdout + run.stderr) == (code, True)
