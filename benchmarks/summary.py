"""One line of figures for each set of requests."""

from collections.abc import Callable
from statistics import median
from typing import NamedTuple

from benchmarks.run import Run

_CENT = 0.005


class Trial(NamedTuple):
    request: str
    ours: Run
    peers: list[Run]
    on_one_thread: Run | None

    @property
    def best_of_peers(self) -> float | None:
        return max((run.profit for run in self.peers if run.profit is not None), default=None)

    @property
    def is_behind(self) -> bool:
        if any(run.goals for run in self.peers):
            return any(_in_cents(run) > _in_cents(self.ours) for run in self.peers)
        return self.best_of_peers is not None and self.ours.time_to_reach(self.best_of_peers) is None

    @property
    def is_looser(self) -> bool:
        bounds = [run.bound for run in self.peers if run.bound is not None]
        return self.ours.bound is not None and any(bound < self.ours.bound - _CENT for bound in bounds)

    @property
    def has_failed(self) -> bool:
        """Also where a peer's plan beats our bound, or goals that we call proven."""
        if self.ours.goals:
            return self.ours.status == "optimal" and self.is_behind
        best, bound = self.best_of_peers, self.ours.bound
        return self.ours.status == "failed" or (best is not None and bound is not None and bound < best - _CENT)

    @property
    def proofs_agree(self) -> bool:
        """Whether both we and a peer proved the same profit, or the same goals."""
        if self.ours.goals:
            is_the_same = (run.status == "optimal" and _in_cents(run) == _in_cents(self.ours) for run in self.peers)
            return self.ours.status == "optimal" and any(is_the_same)
        ours, proven = self.ours.profit, [run.profit for run in self.peers if run.status == "optimal"]
        is_level = (ours is not None and each is not None and abs(each - ours) < 2 * _CENT for each in proven)
        return self.ours.status == "optimal" and any(is_level)

    @property
    def gap(self) -> float | None:
        profit, bound = self.ours.profit, self.ours.bound
        return None if profit is None or bound is None else (bound - profit) / max(abs(profit), 1)

    @property
    def speedup(self) -> float | None:
        """To the proof that one thread reached, or else to its last plan. It is 0 if more threads never got there."""
        if (alone := self.on_one_thread) is None or alone.profit is None:
            return None
        before: float | None
        if alone.proven_at is not None:
            before, now = alone.proven_at, self.ours.proven_at
        else:
            before, now = alone.time_to_reach(alone.profit), self.ours.time_to_reach(alone.profit)
        return before / now if before and now else 0


def _in_cents(run: Run) -> list[int]:
    return [round(100 * value) for value in run.goals]


def table(sets: dict[str, list[Trial]]) -> str:
    """In Markdown. A column that says nothing about any set is left out."""
    rows = [{"set": name, **_figures(trials)} for name, trials in sets.items()]
    columns = [name for name in (rows[0] if rows else ()) if any(row[name] for row in rows)]
    lines = [columns, ["---"] * len(columns), *([row[name] for name in columns] for row in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _figures(trials: list[Trial]) -> dict[str, str]:
    gaps = [trial.gap for trial in trials if trial.gap is not None]
    speedups = [trial.speedup for trial in trials if trial.speedup is not None]
    firsts = [trial.ours.improvements[0][0] for trial in trials if trial.ours.improvements]

    def against_peers(is_so: Callable[[Trial], bool]) -> str:
        return str(sum(map(is_so, trials))) if any(trial.peers for trial in trials) else ""

    return {
        "runs": str(len(trials)),
        "proven": str(sum(trial.ours.status == "optimal" for trial in trials)),
        "worst gap": f"{max(gaps):.1%}" if gaps else "",
        "behind a peer": against_peers(lambda trial: trial.is_behind),
        "looser than a peer": against_peers(lambda trial: trial.is_looser),
        "same proof as a peer": against_peers(lambda trial: trial.proofs_agree),
        "spread of seeds": _widest_spread(trials),
        "median speedup": f"{median(speedups):.2f}" if speedups else "",
        "first plan": f"{max(firsts):.2f} s" if firsts else "",
        "memory": f"{max(trial.ours.peak_megabytes for trial in trials):.0f} MB",
        "FAILED": ", ".join(trial.request for trial in trials if trial.has_failed),
    }


def _widest_spread(trials: list[Trial]) -> str:
    profits: dict[str, list[float]] = {}
    for trial in trials:
        if trial.ours.profit:
            profits.setdefault(trial.request, []).append(trial.ours.profit)
    spreads = [(max(each) - min(each)) / abs(max(each)) for each in profits.values() if len(each) > 1]
    return f"{max(spreads):.2%}" if spreads else ""
