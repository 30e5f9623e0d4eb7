"""The fewest stations and the most even loads. `test_decisions` compares them with enumeration on small requests."""

import random
from functools import cache

import pytest

from benchmarks.generator import generate
from schemas.readers.request import load_request
from tests.support.documents import assert_valid, base, hard, paper, solved, task
from worker.solver.solve import solve
from worker.solver.tidying.tidier import Tidier


def least_by_dynamic_programming(tasks, pace):
    """The fewest stations and then the least imbalance, for required tasks in a working order with AND links."""
    needs = [sum(1 << int(earlier) for earlier in each["after_all"]) for each in tasks]
    times = [each["actions"]["non_destructive"]["time"] for each in tasks]

    def loads(done, start, room, zone):
        for index in range(start, len(tasks)):
            fits = times[index] <= room and tasks[index]["hazardous"] == zone
            if fits and not done >> index & 1 and done & needs[index] == needs[index]:
                yield done | 1 << index, room - times[index]
                yield from loads(done | 1 << index, index + 1, room - times[index], zone)

    @cache
    def rest(done):
        options = (
            (rest(after)[0] + 1, rest(after)[1] + idle**2)
            for zone in (False, True)
            for after, idle in loads(done, 0, pace, zone)
        )
        return min(options, default=(0, 0))

    return rest(0)


@pytest.mark.parametrize("seed", range(12))
def test_a_product_of_25_tasks_gets_the_best_value(seed):
    rng = random.Random(seed)
    tasks = [
        task(str(number), rng.randint(5, 60), required=True, hazardous=rng.random() < 0.1)
        | {"after_all": [str(each) for each in rng.sample(range(max(0, number - 6), number), min(number, 2))]}
        for number in range(25)
    ]
    pace = 100 + 10 * seed
    result = solved(base(*tasks, cycle_time=pace))
    assert (result["metrics"]["stations"], result["imbalance"]) == least_by_dynamic_programming(tasks, pace)


@pytest.mark.parametrize("analysis", ["plan", "priority_orders", "frontier"])
def test_it_changes_no_goal_and_no_proof(monkeypatch, analysis):
    def verdicts(result):
        parts = [result, *result.get("scenarios", ()), *result.get("plans", ())]
        return [(part["status"], part["efficient"], part["goals"], part["metrics"]["profit"]) for part in parts]

    tidied = solved(paper("gp") | {"analysis": analysis})
    monkeypatch.setattr(Tidier, "_tidy", lambda *_: None)
    assert verdicts(tidied) == verdicts(solved(paper("gp") | {"analysis": analysis}))


def test_a_long_line_is_evened_out_and_stays_valid():
    document = generate(200, seed=2, tasks_per_station=8)
    for each in document["instance"]["tasks"]:
        time = random.Random(each["id"]).randint(50, 200)
        each |= {"hazardous": False, "required": True, "actions": {"destructive": {"time": time}}}
    document["instance"]["station_cost"] = 0
    result = solved(document)
    loads = [station["load"] for station in result["stations"]]
    assert len(loads) == -(-sum(loads) // 1000)
    assert max(loads) - min(loads) <= 10
    assert_valid(document, result)


def test_a_solve_that_is_still_running_reports_a_tidied_plan(monkeypatch):
    class StoppedError(Exception):
        pass

    def stop_once_tidied(_progress, result):
        if result.evaluated in tidied:
            raise StoppedError

    tidied, tidy = [], Tidier._tidy
    monkeypatch.setattr(Tidier, "_tidy", lambda self, *rest: (tidy(self, *rest), tidied.extend(self._tidied.values())))
    with pytest.raises(StoppedError):
        solve(load_request(hard(100, time_limit=120)), stop_once_tidied)
