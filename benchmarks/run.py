"""What one solver did on one request."""

import time
from dataclasses import dataclass, field


@dataclass
class Run:
    profit: float | None = None
    bound: float | None = None
    status: str = "no plan"
    shortfalls: list[float] = field(default_factory=list)
    goals: list[float] = field(default_factory=list)  # if none has a target: their values, where more is better
    improvements: list[tuple[float, float]] = field(default_factory=list)  # (seconds, profit)
    proven_at: float | None = None  # seconds until the status was optimal; the tie-breaks may go on
    seconds: float = 0
    peak_megabytes: float = 0
    started: float = field(default_factory=time.monotonic)

    def note(self, profit: float) -> None:
        self.improvements.append((time.monotonic() - self.started, profit))
        self.profit, self.status = profit, "feasible"

    def time_to_reach(self, profit: float) -> float | None:
        return next((seconds for seconds, reached in self.improvements if reached >= profit - 0.005), None)
