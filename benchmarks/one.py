"""One solver on one request, in a process of its own: OR-Tools and CBC cannot share one.

Usage: SOLVER SECONDS THREADS SEED [METHOD TO SWITCH OFF]..., with the request on standard input.
"""

import dataclasses
import json
import sys
import time
from typing import Any

from benchmarks.output import silence_solvers
from benchmarks.peers.product import Product, is_supported, needs_an_order
from benchmarks.run import Run

PRODUCT = "dlbp"
PEERS = ("cbc", "highs", "cpsat", "didp")


def run_product(document: dict[str, Any], options: dict[str, float], without: list[str]) -> Run:
    """Timed from the request's bytes, on a warm solver, as a worker does."""
    from schemas.inputs.metric import Metric
    from schemas.readers.request import read_request
    from schemas.results.result import Progress, Result
    from schemas.wire.result import ResultSchema
    from worker.solver.methods.shares import SHARES
    from worker.solver.solve import solve
    from worker.solver.warm_up import warm_up

    for method in without:
        del SHARES[method]
    warm_up()
    content, schema, last = json.dumps(document | {"options": options}).encode(), ResultSchema(), None

    def report(_progress: Progress, result: Result) -> None:
        nonlocal last
        if schema.dump(result)["status"] == "optimal" and run.proven_at is None:
            run.proven_at = time.monotonic() - run.started
        if result.evaluated is not last and (last := result.evaluated):
            run.note(float(last.metrics[Metric.PROFIT]))

    run = Run()
    result = schema.dump(solve(read_request(content), report, run.started, most_threads=int(options["threads"])))
    run.seconds = time.monotonic() - run.started
    run.status, run.bound = result["status"], result["bound"]
    run.proven_at = run.proven_at or (run.seconds if run.status == "optimal" else None)
    run.shortfalls = [goal["shortfall"] for goal in result["goals"] if goal["shortfall"] is not None]
    if result["stations"] is not None:
        _check(run, document, result["stations"])
    return run


def _check(run: Run, document: dict[str, Any], stations: list[dict[str, Any]]) -> None:
    """Gives the run the checker's figures for these stations. An invalid plan raises."""
    from schemas.checking.checker import check
    from schemas.inputs.metric import Metric
    from schemas.readers.request import load_request
    from schemas.wire.result import read_plan

    request = load_request(document)
    metrics = check(request.instance, read_plan(stations))
    run.profit = float(metrics[Metric.PROFIT])
    if not any(goal.has_target for goal in request.goals):
        run.goals = [goal.metric.sign * float(metrics[goal.metric]) for goal in request.goals]


def run_peer(peer: str, document: dict[str, Any], seconds: float, threads: int) -> Run:
    """A peer's time limit leaves out building its model, which is to its advantage."""
    if not is_supported(document, peer):
        return Run(status="unsupported")
    product = Product(document["instance"])
    if needs_an_order(document):
        from benchmarks.peers.cpsat_order import solve_in_order

        goals = [goal["metric"] for goal in document.get("goals", [])] or ["profit"]
        run, stations = solve_in_order(product, goals, seconds, threads)
        if stations is not None:
            _check(run, document, stations)
    elif peer == "cpsat":
        from benchmarks.peers.cpsat import solve_cpsat

        run = solve_cpsat(product, seconds, threads)
    elif peer == "didp":
        from benchmarks.peers.didp import solve_didp

        run = solve_didp(product, seconds, threads)
    else:
        from benchmarks.peers.published import solve_published

        run = solve_published({"cbc": "CBC", "highs": "HiGHS"}[peer], product, seconds, threads)
    run.seconds = time.monotonic() - run.started
    return run


def main(solver: str, seconds: str, threads: str, seed: str, *without: str) -> None:
    document = json.load(sys.stdin)
    silence_solvers()
    if solver == PRODUCT:
        options = {"time_limit": float(seconds), "threads": int(threads), "seed": int(seed)}
        run = run_product(document, options, list(without))
    else:
        run = run_peer(solver, document, float(seconds), int(threads))
    print(json.dumps(dataclasses.asdict(run)))


if __name__ == "__main__":
    main(*sys.argv[1:])
