"""Forces the `auto` engine to answer with some of its methods."""

from collections import Counter
from functools import partial

from tests.support.documents import assert_agrees_with_enumeration, solved
from tests.support.enumeration import best
from tests.support.random_layouts import random_layout_request
from tests.support.random_loads import random_load_request
from tests.support.random_orders import random_order_request
from tests.support.random_requests import random_decision, random_request, random_rich_request
from worker.solver.engines import base as base_engine
from worker.solver.methods import portfolio
from worker.solver.methods.trees import cores, counts, selection_search
from worker.solver.methods.trees.packing import Packing
from worker.solver.tidying import tidier

REQUESTS = {
    "plain": random_request,
    "decisions": random_decision,
    "rich": random_rich_request,
    "loads": random_load_request,
    "order": lambda seed: random_order_request(seed + 2),  # the first few seeds are in `make test`, and these are quick
    **{layout: partial(random_layout_request, layout) for layout in ("u", "two_sided", "parallel")},
}


def use_only(monkeypatch, shares):
    """Where a method's `needs` are not met, the full model stands in for it."""

    def time_shares(_subproblem, allowed):
        return {name: share for name, share in shares.items() if name in allowed} or {"full_model": 1}

    monkeypatch.setattr(portfolio, "time_shares", time_shares)
    monkeypatch.setattr(portfolio, "FEW_TASKS", 0)
    # One method alone tidies slowly, and on a busy machine a tenth of a short limit is too little for it.
    monkeypatch.setattr(tidier, "_LARGEST_SHARE", 0.4)


def use_packing_alone(monkeypatch):
    """Lists are split, cores sought and loads priced at every chance. Returns a tally of the packings' verdicts."""
    use_only(monkeypatch, {"counts": 1})
    monkeypatch.setattr(base_engine, "greedy", lambda *_: None)
    monkeypatch.setattr(selection_search, "_SECONDS_BEFORE_A_SPLIT", 0)
    for name in ("_SECONDS_BEFORE_PRICING", "_LEAST_STEP_PRICED", "_FEWEST_HAZARDOUS_PRICED", "_WORTHWHILE"):
        monkeypatch.setattr(counts, name, -1)
    for name in ("_PACKING_SHARE", "_SHARE_WITH_TOOLS"):
        monkeypatch.setattr(counts, name, 2)
    monkeypatch.setattr(cores, "_LEAST_SHARE", 1e9)
    monkeypatch.setattr(cores, "_MOST_SUSPECTS", 1)
    # The beam would close these small shapes at once, so it waits until the packing has given up.
    search = counts.Counts._search
    monkeypatch.setattr(counts.Counts, "_search", lambda *given: given[4].width > 20 and search(*given))
    verdicts, attempt = Counter(), Packing.attempt
    monkeypatch.setattr(Packing, "attempt", lambda *given: verdicts.update([said := attempt(*given)]) or said)
    return verdicts


def claims_agree_with_enumeration(document):
    """Returns whether the request was settled. One method alone need not settle it, nor find the least conflict."""
    result = solved(document, time_limit=1)
    if result["status"] == "infeasible":
        assert best(document) is None
    elif result["efficient"]:
        assert_agrees_with_enumeration(document, result)
    elif result["bound"] is not None:
        assert result["bound"] >= float(best(document)["profit"]) - 1e-6
    return result["status"] == "infeasible" or result["efficient"]
