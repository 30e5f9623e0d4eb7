"""The JSON form of a result."""

from typing import Any

from marshmallow import Schema, fields, post_dump

from schemas.instance import ActionKind
from schemas.metrics import Metric
from schemas.plan import Plan, Step
from schemas.result import Status
from schemas.wire.fields import Choice, Count, Number, nullable, required


class MetricsSchema(Schema):
    """What the plan achieves."""

    profit = Number(**required("Revenue less the costs of tasks, parts left in and stations.", 6702.9))
    recycled = Number(**required("Mass recovered from non-hazardous parts, per period.", 1427.9))
    cycle_time = Number(**required("The largest station load; 0 for the empty plan.", 13))
    stations = Count(**required("The number of stations.", 5))


class ProfitBreakdownSchema(Schema):
    """The profit is the revenue less the three costs."""

    revenue = Number(**required("What the removed parts earn.", 30302.9))
    task_cost = Number(**required("The cost of the chosen actions.", 9400))
    transport_cost = Number(**required("The cost of the parts left in.", 1700))
    station_cost = Number(**required("The cost of the stations.", 12500))


class PlannedTaskSchema(Schema):
    """A task, with the action chosen for it."""

    id = fields.String(**required("The task's id.", "cover"))
    name = fields.String(**nullable("The task's name.", "Back cover"))
    action = Choice(ActionKind, **required("For reuse (`non_destructive`) or for recycling."))
    time = Number(**required("How long the action takes.", 9))


class StationSchema(Schema):
    """One station of the line."""

    number = fields.Integer(**required("Its place in the line, from 1.", 1))
    work = Number(attribute="load", data_key="load", **required("The sum of its tasks' times.", 9))
    idle_time = Number(**required("`pace` less `load`.", 4))
    hazardous = fields.Boolean(**required("Whether its tasks are hazardous."))
    tasks = fields.List(fields.Nested(PlannedTaskSchema), **required("In working order."))


class GoalOutcomeSchema(Schema):
    """How one goal fared."""

    metric = Choice(Metric, attribute="goal.metric", **required("The goal's metric."))
    target = Number(attribute="goal.target", **required("The goal's target.", 12))
    limit = Number(attribute="goal.limit", metadata={"description": "`fgp` only: the goal's limit."})
    value = Number(**required("The plan's value.", 13))
    shortfall = Number(**required("By how much the target is missed, in the metric's unit.", 1))
    membership = Number(metadata={"description": "`fgp` only: 1 at the target, 0 at the limit."})
    achieved = fields.Boolean(**required("The target is met."))
    proven = fields.Boolean(**required("It is met, or no plan misses it by less without harming an earlier goal."))

    @post_dump
    def _drop_fuzzy_fields_of_precise_goals(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        return {key: value for key, value in data.items() if value is not None}


def _of_line(attribute: str, description: str, example: Any = None) -> dict[str, Any]:
    """A field that is null when there is no plan."""
    return {"attribute": f"line.{attribute}", **nullable(description, example)}


class ResultSchema(Schema):
    """A checked plan, and what is proven about it."""

    status = Choice(
        Status,
        **required(
            "`optimal`: the profit, or every shortfall in order, is proven best. `feasible`: a valid plan "
            "without that proof. `infeasible`: proven that no plan exists. `unknown`: no plan and no proof."
        ),
    )
    reason = fields.String(**nullable("Why there is no plan."))
    metrics = fields.Nested(MetricsSchema, **_of_line("metrics", "Null when there is no plan."))
    stations = fields.List(fields.Nested(StationSchema), **_of_line("stations", "In line order."))
    not_removed = fields.List(fields.String(), **_of_line("not_removed", "The parts left in.", ["7", "8"]))
    goals = fields.List(fields.Nested(GoalOutcomeSchema), **required("In order of priority."))
    efficient = fields.Boolean(**required("The tie-breaks are proven too."))
    bound = Number(**nullable("`base` only: a profit that no plan can exceed."))
    gap = Number(**nullable("`base` only: (bound - profit) / max(|bound|, |profit|)."))
    profit_breakdown = fields.Nested(
        ProfitBreakdownSchema, dump_only=True, **_of_line("metrics", "The parts of the profit.")
    )
    pace = Number(**_of_line("pace", "`instance.cycle_time` where given, or else the largest load.", 13))
    idle_time = Number(**_of_line("idle_time", "The sum of the stations' idle times.", 17))
    line_efficiency = Number(**_of_line("efficiency", "Work as a share of stations times `pace`.", 0.74))
    warnings = fields.List(fields.String(), **required("What kept the solver from doing as it was asked."))
    solve_seconds = fields.Float(**required("The time spent solving.", 0.04))

    @post_dump
    def _fill_in_nulls(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        return {name: data.get(name) for name in self.fields}


class ProgressSchema(Schema):
    """What the solver is working on, or last worked on."""

    stage = fields.String(**required("The stage, in words.", "goal 2: recycled"))
    stage_number = fields.Integer(**required("Its place among the goals and tie-breaks, from 1.", 2))
    stage_count = fields.Integer(**required("How many stages there are.", 6))
    elapsed_seconds = fields.Float(**required("Time spent so far.", 1.5))


def read_plan(stations: list[dict[str, Any]]) -> Plan:
    """From the `stations` of a result that this service made."""
    return tuple(
        tuple(Step(task["id"], ActionKind(task["action"])) for task in station["tasks"]) for station in stations
    )
