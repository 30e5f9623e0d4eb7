"""One solver on one request, in a process of its own: OR-Tools and CBC cannot share one.

Usage: SOLVER SECONDS THREADS SEED [METHOD TO SWITCH OFF]..., with the request on standard input.
"""

import dataclasses
import json
import sys
import time
from typing import Any

from benchmarks.output import silence_solvers
from benchmarks.peers.product import Product, is_supported
from benchmarks.run import Run

PRODUCT = "dlbp"
PEERS = ("cbc", "highs", "cpsat", "didp")


def run_product(document: dict[str, Any], options: dict[str, float], without: list[str]) -> Run:
    """Timed from the request's bytes, on a warm solver, as a worker does."""
    from schemas.checking.checker import check
    from schemas.inputs.metric import Metric
    from schemas.readers.request import read_request
    from schemas.results.result import Progress, Result
    from schemas.wire.result import ResultSchema, read_plan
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
    run.shortfalls = [goal["shortfall"] for goal in result["goals"]]
    if result["stations"] is not None:
        plan = read_plan(result["stations"])
        run.profit = float(check(read_request(content).instance, plan)[Metric.PROFIT])
    return run


def run_peer(peer: str, document: dict[str, Any], seconds: float, threads: int) -> Run:
    """A peer's time limit leaves out building its model, which is to its advantage."""
    if not is_supported(document, peer):
        return Run(status="unsupported")
    product = Product(document["instance"])
    if peer == "cpsat":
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
