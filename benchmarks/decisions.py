"""Shop-floor rules, rebalancing and the analyses on one product, each against a plan found without them."""

import copy
import json
import random
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import click

from benchmarks.generator import Document, generate
from worker.solver_process import SolverProcess

_TRADED = {"profit": 0.95, "recycled": 1.3, "cycle_time": 0.8}  # targets, against the plain plan


@click.command()
@click.argument("file", required=False, type=click.Path(exists=True, path_type=Path))
@click.option("--seconds", default=10.0)
def measure(file: Path | None, seconds: float) -> None:
    """FILE is a `base` request. With none, one of 300 tasks is generated."""
    product = json.loads(file.read_bytes()) if file else generate(300, seed=2)
    with closing(SolverProcess()) as solver:

        def solve(name: str, request: Document) -> Document:
            solver.wait_until_ready()
            content = json.dumps(request | {"options": {"time_limit": seconds}}).encode()
            result = solver.solve(content, seconds, lambda _: True).result or {}
            click.echo(f"{name:<36} {result['status']:<10} {result['solve_seconds']:5.1f} s  {_summary(result)}")
            return result

        plain = solve("no rules", product)
        for name, request in (*_with_rules(product, plain), *_rebalanced(product, plain), *_analysed(product, plain)):
            solve(name, request)


def _summary(result: Document) -> str:
    if result["stations"] is None:
        return f"{len(result['conflict'] or ())} requirements named"
    figures = {"profit": round(result["metrics"]["profit"]), "moves": result["metrics"].get("moves")}
    figures["gain"] = result["rebalance"] and round(result["rebalance"]["gains"]["profit"])
    figures |= {name: len(result[name]) for name in ("plans", "lines") if name in result}
    return ", ".join(f"{name} {value}" for name, value in figures.items() if value is not None)


def _editable(product: Document) -> tuple[Document, dict[str, Document]]:
    request = copy.deepcopy(product)
    return request, {str(task["id"]): task for task in request["instance"]["tasks"]}


def _with_rules(product: Document, plain: Document) -> Iterator[tuple[str, Document]]:
    """The plain plan keeps the first two sets of rules, so its profit can be reached."""
    rng, (request, tasks) = random.Random(1), _editable(product)
    crowded = [station["tasks"] for station in plain["stations"] if len(station["tasks"]) > 2][:15]
    request["instance"]["keep_together"] = [[task["id"] for task in rng.sample(each, 3)] for each in crowded]
    yield f"{len(crowded)} groups of three", request

    request, tasks = _editable(product)
    places = [(task["id"], station["number"]) for station in plain["stations"] for task in station["tasks"]]
    for task, number in rng.sample(places, min(20, len(places))):
        tasks[task] |= {"earliest_station": number, "latest_station": number, "required": True}
    yield "20 required tasks pinned", request

    request, tasks = _editable(product)
    request["instance"]["max_stations"] = 3
    for each in tasks.values():
        each["required"] = True
    yield "all required, on three stations", request


def _rebalanced(product: Document, plain: Document) -> Iterator[tuple[str, Document]]:
    def within(moves: int) -> Document:
        return {"model": "gp", "current_plan": plain["stations"], "goals": [{"metric": "moves", "target": moves}]}

    rng, (request, tasks) = random.Random(1), _editable(product)
    for action in (action for task in tasks.values() for action in task["actions"].values()):
        action["revenue"] = round(action.get("revenue", 0) * rng.uniform(0.5, 1.6), 2)
    for moves in (3, 30):
        yield f"new prices, at most {moves} moves", request | within(moves)
    yield "new prices, any moves", request | {"current_plan": plain["stations"]}

    request, tasks = _editable(product)
    for station in rng.sample([station for station in plain["stations"] if len(station["tasks"]) > 2], 2):
        step = min(station["tasks"], key=lambda task: task["time"])
        tasks[step["id"]]["actions"][step["action"]]["time"] += station["idle_time"] + plain["pace"] / 20
    yield "two stations overloaded", request | within(0)


def _analysed(product: Document, plain: Document) -> Iterator[tuple[str, Document]]:
    request, _ = _editable(product)
    del request["instance"]["cycle_time"]
    goals = [{"metric": name, "target": round(share * plain["metrics"][name])} for name, share in _TRADED.items()]
    for analysis in ("priority_orders", "frontier"):
        yield analysis, request | {"model": "gp", "goals": goals, "analysis": analysis}


if __name__ == "__main__":
    measure()
