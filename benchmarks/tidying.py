"""Asks CP-SAT for a tidier line than dlbp's, at the same profit, on small generated products."""

import itertools
import multiprocessing
import os
import random
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import click

from benchmarks.generator import Document, generate
from benchmarks.peers.product import Product

_KINDS = ("priced", "all required", "round prices")


def _request(kind: str, size: int, seed: int, tasks_per_station: float) -> Document:
    """With round prices and few stations, many choices of tasks earn the same."""
    request, rng = generate(size, seed, tasks_per_station), random.Random(seed)
    for task in request["instance"]["tasks"] if kind != "priced" else ():
        time_taken = next(iter(task["actions"].values()))["time"]
        revenue = 0 if kind == "all required" else rng.randint(0, 4)
        task |= {"demand": 1, "actions": {"non_destructive": {"time": time_taken, "revenue": revenue}}}
        task["required"] = kind == "all required"
    if kind != "priced":
        request["instance"] |= {"station_cost": 0 if kind == "all required" else 4, "transport_cost": 0}
    return request


def _silence() -> None:
    """Solvers print to standard output whatever they are told."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def _solve(request: Document) -> tuple[Any, float]:
    from schemas.readers.request import load_request
    from schemas.wire.result import ResultSchema
    from worker.solver.solve import solve
    from worker.solver.warm_up import warm_up

    warm_up()
    started = time.monotonic()
    result = ResultSchema().dump(solve(load_request(request | {"options": {"time_limit": 10}})))
    return result, time.monotonic() - started


def _ask_cpsat(*arguments: Any) -> str:
    from benchmarks.peers.cpsat import find_tidier

    return find_tidier(*arguments)


@click.command()
@click.option("--size", default=25)
@click.option("--seeds", default=4)
@click.option("--seconds", default=10.0, help="For CP-SAT.")
def main(size: int, seeds: int, seconds: float) -> None:
    answers, context = Counter[str](), multiprocessing.get_context("spawn")
    own, peer = (ProcessPoolExecutor(1, context, _silence) for _ in range(2))  # CBC and OR-Tools cannot share a process
    with own, peer:
        for kind, per_station, seed in itertools.product(_KINDS, (2.5, 4, 7), range(seeds)):
            request = _request(kind, size, seed, per_station)
            result, taken = own.submit(_solve, request).result()
            figures = result["metrics"]["profit"], result["metrics"]["stations"], result["imbalance"]
            answer = peer.submit(_ask_cpsat, Product(request["instance"]), *figures, seconds).result()
            answers[answer] += 1
            click.echo(f"{kind:<13} by {per_station:<3} seed {seed}: {figures} in {taken:.2f} s; tidier: {answer}")
    click.echo(f"CP-SAT beat {answers['yes']}, proved {answers['no']} best, and left {answers['unknown']} open.")


if __name__ == "__main__":
    main()
