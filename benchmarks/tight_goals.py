"""Three goals whose targets are the figures of a good plan, so that they can all be met, but only just."""

import json
import math
from contextlib import closing

import click

from benchmarks.generator import Document, generate
from worker.solver_process import SolverProcess

_MORE_RECYCLED = 1.15  # than the most profitable plan has, for every second request


@click.command()
@click.option("--seconds", default=10.0)
@click.option("--count", default=10, help="Of products, each with its own graph.")
@click.option("--size", default=100)
@click.option("--tasks-per-station", default=2.0)
def measure(seconds: float, count: int, size: int, tasks_per_station: float) -> None:
    """The good plans come from another seed, with as much time."""
    met = 0
    with closing(SolverProcess()) as solver:

        def solve(request: Document, seed: int) -> Document:
            solver.wait_until_ready()
            content = json.dumps(request | {"options": {"time_limit": seconds, "seed": seed}}).encode()
            return solver.solve(content, seconds, lambda _: True).result or {}

        for number in range(count):
            product = generate(size, number, tasks_per_station)
            good = solve(product, seed=1)["metrics"]
            if number % 2:
                goals = [
                    {"metric": "recycled", "target": round(_MORE_RECYCLED * good["recycled"])},
                    {"metric": "profit"},
                ]
                good = solve(product | {"model": "gp", "goals": goals}, seed=1)["metrics"]
            result = solve(with_targets(product, good), seed=0)
            shortfalls = [goal["shortfall"] for goal in result["goals"]]
            met += not any(shortfalls)
            click.echo(f"{product['name']}: profit target {good['profit']:.0f}, shortfalls {shortfalls}", err=True)
    click.echo(f"All three targets were met on {met} of {count}.")


def with_targets(product: Document, metrics: Document) -> Document:
    """The cycle time becomes a goal, and is no longer a limit."""
    instance = {name: value for name, value in product["instance"].items() if name != "cycle_time"}
    targets = {"recycled": math.floor(metrics["recycled"]), "cycle_time": metrics["cycle_time"]}
    goals = [
        {"metric": name, "target": value}
        for name, value in (targets | {"profit": math.floor(metrics["profit"])}).items()
    ]
    return product | {"model": "gp", "instance": instance, "goals": goals}


if __name__ == "__main__":
    measure()
