"""The request's fields, each checked by itself. `consistency` checks them against each other."""

from dataclasses import replace
from typing import Any

from marshmallow import fields, post_load, validate

from schemas.common import limits
from schemas.common.exact import as_time
from schemas.fields import fields_of
from schemas.fields.field import Owner
from schemas.inputs.division import divided, divided_plan
from schemas.inputs.goals import Goal
from schemas.inputs.instance import Instance
from schemas.inputs.layout import Side, TaskSide
from schemas.inputs.metric import Metric
from schemas.inputs.request import Analysis, Engine, Model, Options, Proposal, Request
from schemas.inputs.task import Task
from schemas.wire.actions import Actions, ToolSchema
from schemas.wire.changeovers import ChangeoverTimes
from schemas.wire.from_table import schema_of
from schemas.wire.posted_line import PostedLine, plan_of
from schemas.wire.products import ById, ProductSchema, VariantSchema, with_products
from schemas.wire.reuse import ReusableTask
from schemas.wire.strict import (
    Choice,
    Count,
    Id,
    Metadata,
    Number,
    Real,
    StrictSchema,
    Text,
    optional,
    required,
)
from schemas.wire.units import UnitsSchema
from schemas.wire.variations import VariationSchema

Fields = dict[str, Any]
_TaskFields: Any = schema_of([fields_of(Owner.ROW)["id"], *fields_of(Owner.TASK).values()])
_LineFields: Any = schema_of(fields_of(Owner.LINE).values())


class TaskSchema(_TaskFields):
    """The removal of one part, or one way to split a subassembly. An id that is an integer is read as its text."""

    actions = Actions(**required("At least one action."))
    products = ById(
        VariantSchema, **optional("By id: the products that have the task, with what each replaces. By default, all.")
    )

    @post_load
    def _build(self, data: Fields, **_: Any) -> tuple[Task, Fields | None]:
        """The instance gives the task its products, since it knows their shares."""
        products, side = data.pop("products", None), data.get("side", TaskSide.EITHER)
        data["side"] = None if side is TaskSide.EITHER else Side(side)
        for links in ("after_all", "after_any", "yields"):
            data[links] = tuple(dict.fromkeys(data.get(links, ())))
        return Task(**data), products


class InstanceSchema(_LineFields):
    """The products and the line. Volume, demand and the line's costs are per period."""

    tasks = fields.List(
        ReusableTask(TaskSchema),
        validate=validate.Length(1, limits.MAX_TASKS, error="Must hold at least one task."),
        **required("One task for each part, in any order."),
    )
    keep_apart = fields.List(
        fields.List(Id(), validate=validate.Length(equal=2, error="Must be a pair of task ids.")),
        **optional("Pairs of tasks that must not share a station."),
    )
    keep_together = fields.List(
        fields.List(Id(), validate=validate.Length(min=2, error="Must hold at least two task ids.")),
        **optional("Groups of tasks, such as those that need one fixed machine. Those that are done share a station."),
    )
    tools = fields.List(
        fields.Nested(ToolSchema), **optional("The tools' costs and times. If it is given, it must list every tool.")
    )
    products = fields.List(fields.Nested(ProductSchema), **optional("The products, if several share the line."))
    changeovers = ChangeoverTimes(
        **optional(
            "The time from one `setup` to another. A pair that it lacks takes `changeover_time` if its labels differ.",
            {"top": {"bottom": 20}},
        )
    )
    return_changeovers = ChangeoverTimes(
        **optional("The time from a station's last `setup` back to its first. By default, as in `changeovers`.")
    )
    units = fields.Nested(UnitsSchema, **optional("What the figures are measured in."))

    @post_load
    def _build(self, data: Fields, **_: Any) -> Instance:
        data["products"], data["tools"] = tuple(data.get("products", ())), tuple(data.get("tools", ()))
        data["tasks"] = with_products(data["tasks"], data["products"], data.get("volume"))
        data["keep_apart"] = tuple(map(tuple, data.get("keep_apart", ())))
        data["keep_together"] = tuple(tuple(dict.fromkeys(group)) for group in data.get("keep_together", ()))
        instance = Instance(**data)
        if instance.cycle_time is None and instance.takt:
            return replace(instance, cycle_time=instance.takt, cycle_time_follows_volume=True)
        return instance


class GoalSchema(StrictSchema):
    """A level to reach on one metric."""

    metric = Choice(Metric, **required("Each metric may have one goal.", "profit"))
    target = Number(
        -limits.MAX_TARGET,
        limits.MAX_TARGET,
        **optional(
            "At least this `profit`, `recycled` or `reused`; at most this of the others. "
            "Without it, a `gp` goal asks for the best possible value.",
            8000,
        ),
    )
    limit = Number(
        -limits.MAX_TARGET,
        limits.MAX_TARGET,
        **optional("`fgp` only: the value, worse than the target, where membership falls to 0.", 2000),
    )
    priority = Count(
        1,
        limits.MAX_AMOUNT,
        **optional("1 comes first; by default, its place in the list. Goals of equal priority are traded by weight."),
    )
    weight = Number(
        limits.MIN_WEIGHT,
        limits.MAX_WEIGHT,
        **optional(
            "Among goals of equal priority, multiplies its shortfall divided by |target - limit|, "
            "or by |target| if it has no limit, or by 1 if that is 0.",
            default=1,
        ),
    )

    @post_load
    def _build(self, data: Fields, **_: Any) -> Goal:
        if "target" not in data:
            return Goal.as_good_as_possible(data["metric"], data.get("priority"), data.get("weight"))
        if data["metric"] is Metric.CYCLE_TIME:
            data["target"] = as_time(data["target"])
        return Goal(**data)


class OptionsSchema(StrictSchema):
    """How to solve."""

    time_limit = Real(
        0.001,
        limits.MAX_TIME_LIMIT,
        **optional("Seconds for the whole solve, with every goal and tie-break.", default=Options.time_limit),
    )
    engine = Choice(
        Engine,
        **optional(
            "`auto` uses everything the solver has; `cbc` solves the full model on CBC alone.",
            default=Options.engine.value,
        ),
    )
    tie_break = Choice(
        Metric,
        **optional("Decides between plans that are equally good.", default=Options.tie_break.value),
    )
    threads = Count(
        1, limits.MAX_THREADS, **optional("The most cores to use, up to the operator's cap.", default=Options.threads)
    )
    seed = Count(0, limits.MAX_SEED, **optional("Seeds the search's random choices.", default=Options.seed))
    gap = Number(
        0,
        1,
        "It is a fraction, not a percentage: write 2% as 0.02.",
        **optional("Stop once the plan is this close to the bound, as a fraction.", 0.02, default=0),
    )
    patience = Real(0.001, limits.MAX_TIME_LIMIT, **optional("Stop after this many seconds with no better plan.", 5))

    @post_load
    def _build(self, data: Fields, **_: Any) -> Options:
        return Options(**data)


class RequestSchema(StrictSchema):
    """A line to design. `null` in an optional field means absent."""

    name = Text(limits.MAX_NAME_LENGTH, **optional("A label for the job.", "crt-line"))
    model = Choice(
        Model,
        **required("`base`: the most profit. `gp`: precise goals in order. `fgp`: fuzzy goals in order.", "base"),
    )
    instance = fields.Nested(InstanceSchema, **required("The product and the line."))
    goals = fields.List(fields.Nested(GoalSchema), **optional("For `gp` and `fgp`, most important first."))
    analysis = Choice(
        Analysis,
        **optional(
            "`plan`: the best line. `priority_orders`: the best line for every order of the goals. "
            "`frontier`: the non-dominated lines over the goals' metrics. "
            "`what_if`: the best line for the request, and for each of its `variations`.",
            default=Analysis.PLAN.value,
        ),
    )
    variations = fields.List(fields.Nested(VariationSchema), **optional("For `what_if`: what to compare."))
    current_plan = PostedLine(**optional("Today's line: the `stations` of a result, or the whole result."))
    options = fields.Nested(OptionsSchema, **optional("How to solve."))
    callback_url = Text(
        limits.MAX_URL_LENGTH,
        **optional("Gets a signed notification when the job ends. The operator must have allowed its host."),
    )
    metadata = Metadata(
        **optional("Your own data, such as an order's number. It comes back on the job and in its callback.")
    )
    import_notes = fields.List(
        Text(limits.MAX_NOTE_LENGTH),
        validate=validate.Length(max=limits.MAX_NOTES),
        **optional("What an import assumed or passed over. They lead the result's `warnings`."),
    )

    @post_load
    def _build(self, data: Fields, **_: Any) -> Any:
        data.pop("variations", None)  # the reader makes a request of each
        listed = data.get("goals", ())
        is_frontier = data.get("analysis") is Analysis.FRONTIER  # there, a goal with no target only names an axis
        pursued = {place: goal for place, goal in enumerate(listed, 1) if goal.has_target or not is_frontier}
        if len(pursued) < len(listed) and any(goal.priority for goal in pursued.values()):
            pursued = {place: replace(goal, priority=goal.priority or place) for place, goal in pursued.items()}
        data["goals"] = tuple(pursued.values())
        data["goal_metrics"] = tuple(goal.metric for goal in listed)
        data["import_notes"] = tuple(data.get("import_notes", ()))
        if "current_plan" in data:
            data["instance"] = replace(data["instance"], current_plan=plan_of(data.pop("current_plan")))
        return self._assemble(data | {"instance": divided(data["instance"])})

    def _assemble(self, data: Fields) -> Any:
        return Request(**data)


class ProposalSchema(RequestSchema):
    """A line to check. A request with `stations` added will do: its other fields have no effect."""

    model = Choice(Model, **optional("Has no effect."))
    stations = PostedLine(**required("The line, as in a result."))

    def _assemble(self, data: Fields) -> Proposal:
        numbers = tuple(station.number for station in data["stations"])
        plan = divided_plan(data["instance"], plan_of(data["stations"]))
        return Proposal(data["instance"], plan, data["goals"], numbers, data["import_notes"])
