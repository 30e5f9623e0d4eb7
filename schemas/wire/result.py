"""The JSON form of a result, and of an evaluation."""

from typing import Any

from marshmallow import Schema, fields, post_dump

from schemas.inputs.layout import Leg, Side
from schemas.inputs.metric import Metric
from schemas.inputs.plan import Plan, Station, Step
from schemas.inputs.request import Analysis
from schemas.results.result import Status
from schemas.wire.line import ChangeSchema, LineSchema, MetricsSchema
from schemas.wire.strict import Choice, Number, nullable, required, sometimes

_LEFT_OUT_IF_NULL = (
    "scenarios",
    "lines",
    "plans",
    "complete",
    "ranges",
    "variations",
    "own_status",
    "proofs_withdrawn",
)


class RequirementSchema(Schema):
    """One thing that a request demands."""

    pointer = fields.String(**required("Where, as a JSON Pointer into the request.", "/instance/tasks/2/required"))
    detail = fields.String(**required("What, for people.", "'tube' is required"))


class PlanResultSchema(LineSchema):
    """A checked plan, and what is proven about it."""

    status = Choice(
        Status,
        **required(
            "`optimal`: the profit, or every shortfall in order, is proven best. `feasible`: a valid plan "
            "without that proof. `infeasible`: proven that no plan exists. `unknown`: no plan and no proof."
        ),
    )
    reason = fields.String(**nullable("Why there is no plan."))
    conflict = fields.List(
        fields.Nested(RequirementSchema),
        allow_none=True,
        **sometimes("When infeasible: requirements that are proven not to hold together."),
    )
    proofs_withdrawn = fields.Boolean(**sometimes("Only if a checked plan beat a bound, so that nothing is proven."))
    efficient = fields.Boolean(**required("The tie-breaks are proven too."))
    bound = Number(**nullable("`base` only: a profit that no plan can exceed."))
    gap = Number(**nullable("`base` only: (bound - profit) / max(|bound|, |profit|)."))
    solve_seconds = fields.Float(**required("The time spent solving.", 0.04))

    @post_dump
    def _lead_with_the_status(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        leading = {name: data[name] for name in ("name", "order", "status", "reason") if name in data}
        return leading | {
            name: value for name, value in data.items() if value is not None or name not in _LEFT_OUT_IF_NULL
        }


class ScenarioSchema(PlanResultSchema):
    """The result for one order of the goals."""

    order = fields.List(Choice(Metric), **required("The goals' metrics, the most important first."))
    line_number = fields.Integer(**nullable("Scenarios with the same number have the same line.", 1))


class DifferencesSchema(Schema):
    """A variation's line, against that of the request as posted."""

    metrics = fields.Nested(MetricsSchema, **required("The variation's value, less that of the request as posted."))
    changes = fields.List(
        fields.Nested(ChangeSchema),
        **required("The tasks that are done elsewhere, in another way, or in only one line."),
    )


class VariationResultSchema(PlanResultSchema):
    """The result of one variation."""

    name = fields.String(**required("The variation's name.", "prices up 10%"))
    differences = fields.Nested(DifferencesSchema, **nullable("Null unless both have a plan."))


class SharedLineSchema(Schema):
    """The orders that lead to one line."""

    number = fields.Integer(**required("Their scenarios' `line_number`.", 1))
    orders = fields.List(fields.List(Choice(Metric)), **required("Each scenario's `order`."))


class RangeSchema(Schema):
    """The span of one metric over the frontier's plans."""

    best = Number(**required("The best value: a target past it was not reached.", 17894.9))
    worst = Number(**required("The worst value: a candidate for a fuzzy goal's limit.", -6800))
    best_proven = fields.Boolean(**required("No plan at all is better than `best`."))


class ResultSchema(PlanResultSchema):
    """A checked plan, and what is proven about it.

    An analysis adds its own fields. The plan is then the one for the goals as they were posted, and the
    status is `optimal` once every scenario or variation is proven, or the frontier is complete.
    """

    scenarios = fields.List(
        fields.Nested(ScenarioSchema), **sometimes("`priority_orders`: each order of the goals, the posted one first.")
    )
    lines = fields.List(fields.Nested(SharedLineSchema), **sometimes("`priority_orders`: the distinct lines."))
    plans = fields.List(
        fields.Nested(PlanResultSchema),
        **sometimes(
            "`frontier`: plans that no other found plan beats on every metric, the best on the first goal first."
        ),
    )
    complete = fields.Boolean(**sometimes("`frontier`: proven that `plans` holds every non-dominated point."))
    ranges = fields.Dict(fields.String(), fields.Nested(RangeSchema), **sometimes("`frontier`: by metric."))
    variations = fields.List(
        fields.Nested(VariationResultSchema), **sometimes("`what_if`: each one's result, in order.")
    )
    own_status = Choice(Status, **sometimes("`what_if`: the status of the request as posted, by itself."))


class ResultSummarySchema(Schema):
    """A result without its plans."""

    status = Choice(Status, **required("As in a result."))
    reason = fields.String(**nullable("Why there is no plan."))
    metrics = fields.Nested(MetricsSchema, **nullable("Null when there is no plan."))
    efficient = fields.Boolean(**required("The tie-breaks are proven too."))
    bound = Number(**nullable("`base` only: a profit that no plan can exceed."))
    gap = Number(**nullable("`base` only: the relative distance from the profit to the bound."))
    solve_seconds = fields.Float(**required("The time spent solving.", 0.04))
    analysis = Choice(Analysis, **sometimes("Unless it is `plan`, or an earlier release solved the job."))


_SUMMARISED = [name for name in ResultSummarySchema().fields if name != "analysis"]
_ANALYSIS_WITH = {"scenarios": Analysis.PRIORITY_ORDERS, "plans": Analysis.FRONTIER, "variations": Analysis.WHAT_IF}


def summary_of(result: dict[str, Any] | None) -> dict[str, Any] | None:
    if result is None:
        return None
    analysis = next((each.value for field, each in _ANALYSIS_WITH.items() if field in result), None)
    return {name: result.get(name) for name in _SUMMARISED} | ({"analysis": analysis} if analysis else {})


class EvaluationSchema(LineSchema):
    """A posted line, checked. Its figures count every step that exists, even if the line is not valid."""

    valid = fields.Boolean(**required("It keeps every rule."))
    violations = fields.List(
        fields.String(), **required("Every rule that it breaks.", ["Task 'tube' must come after 'cover'."])
    )

    @post_dump
    def _lead_with_the_verdict(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        return {name: data[name] for name in ("valid", "violations")} | data


class ProgressSchema(Schema):
    """What the solver is working on, or last worked on."""

    stage = fields.String(**required("The stage, in words.", "goal 2: recycled"))
    stage_number = fields.Integer(**required("Its place among the stages, from 1.", 2))
    stage_count = fields.Integer(**required("How many stages there are.", 6))
    elapsed_seconds = fields.Float(**required("Time spent so far.", 1.5))


def read_plan(stations: list[dict[str, Any]]) -> Plan:
    """From the `stations` of a result that this service made."""
    return tuple(
        Station(
            tuple(Step(task["id"], task["action"], task.get("leg") and Leg(task["leg"])) for task in each["tasks"]),
            each.get("workers", 1),
            each.get("position"),
            each.get("side") and Side(each["side"]),
        )
        for each in stations
    )


def plans_in(result: dict[str, Any]) -> list[Plan]:
    """Every distinct plan of a result that this service made."""
    parts = [result, *result.get("scenarios", ()), *result.get("plans", ()), *result.get("variations", ())]
    return list(dict.fromkeys(read_plan(part["stations"]) for part in parts if part["stations"] is not None))
