"""Checks a line that someone else made."""

from collections.abc import Iterator
from dataclasses import dataclass

from schemas.checking.checker import real_steps, violations
from schemas.checking.metrics import Metrics
from schemas.explanations.advice import advice
from schemas.inputs.request import Proposal
from schemas.results.evaluated_plan import EvaluatedPlan, GoalOutcome


@dataclass(frozen=True)
class Evaluation:
    violations: list[str]
    evaluated: EvaluatedPlan  # without the steps that do not exist
    goals: tuple[GoalOutcome, ...]
    warnings: tuple[str, ...]

    @property
    def valid(self) -> bool:
        return not self.violations


def evaluate(proposal: Proposal) -> Evaluation:
    instance = proposal.instance
    plan = real_steps(instance, proposal.plan)
    metrics = Metrics(instance, plan)
    return Evaluation(
        violations(instance, proposal.plan),
        EvaluatedPlan(instance, plan, metrics),
        tuple(GoalOutcome(goal, metrics[goal.metric]) for goal in proposal.goals),
        (*proposal.import_notes, *advice(instance, proposal.goals), *_stale_number(proposal)),
    )


def _stale_number(proposal: Proposal) -> Iterator[str]:
    for place, number in enumerate(proposal.numbers, 1):
        if number not in (None, place):
            yield f"The station numbered {number} is in place {place}. Stations count by their place in the list."
            return
