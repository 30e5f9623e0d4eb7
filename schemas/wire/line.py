"""The JSON form of a line: its stations, its figures, the parts left in, and what changes."""

from typing import Any
from weakref import WeakKeyDictionary

from marshmallow import Schema, fields, post_dump

from schemas.explanations.rebalance import ChangeKind
from schemas.inputs.layout import Layout, Leg, Side
from schemas.inputs.metric import Metric
from schemas.inputs.plan import ActionKind
from schemas.results.evaluated_plan import EvaluatedPlan
from schemas.wire.reasons import BetterActionSchema, LeftInSchema
from schemas.wire.strict import Choice, Count, Number, nullable, required, sometimes
from schemas.wire.units import UnitsSchema

_IN_EVERY_RELEASE = (Metric.PROFIT, Metric.RECYCLED, Metric.CYCLE_TIME, Metric.STATIONS)

MetricsSchema = Schema.from_dict(
    {
        metric.value: (Count if metric.is_count else Number)(
            **(required if metric in _IN_EVERY_RELEASE else sometimes)(metric.meaning)
        )
        for metric in Metric
    },
    name="Metrics",
)
MetricsSchema.__doc__ = "A figure for each metric."


class ProfitBreakdownSchema(Schema):
    """The profit is the revenue less the costs."""

    revenue = Number(**required("What the removed parts earn.", 30302.9))
    task_cost = Number(**required("The cost of the chosen actions.", 9400))
    transport_cost = Number(**required("The cost of the parts left in and the subassemblies left whole.", 1700))
    station_cost = Number(**required("`station_cost` for each worker.", 12500))
    tool_cost = Number(**sometimes("The cost of the stations' tools.", 0))


class PiecesSchema(Schema):
    """A step's pieces per period, and where they go. Those that are only worked on are just handled."""

    handled = Number(**required("All that the step is done on.", 2000))
    reused = Number(**required("Those that are sold for reuse.", 1400))
    recycled = Number(**required("Those that go to recycling, hazardous or not.", 600))
    disposed = Number(**required("Those that are disposed of.", 0))
    unrecovered = Number(**required("Those that are unfit or unsold, where the action has no fallback.", 0))


class ChangeoverSchema(Schema):
    """A change of setup that takes time. With products, it is that of the one that sets the station's `load`."""

    time = Number(**required("It is 0 if only other products need time for it.", 20))
    earlier = fields.String(data_key="from", **nullable("The setup before it. Null if `time` is 0.", "top"))
    later = fields.String(data_key="to", **nullable("The setup after it. Null if `time` is 0.", "bottom"))
    times = fields.Dict(
        fields.String(),
        fields.Float(),
        **nullable("With products that share one line: its time on each product that needs any."),
    )


class PlannedTaskSchema(Schema):
    """A task, with the action chosen for it."""

    id = fields.String(**required("The task's id.", "cover"))
    name = fields.String(**nullable("The task's name.", "Back cover"))
    note = fields.String(allow_none=True, **sometimes("The task's note."))
    action = fields.String(**required("The action's name.", "non_destructive"))
    kind = Choice(ActionKind, **sometimes("For reuse, for recycling, for disposal, or work that removes nothing."))
    time = Number(
        **required(
            "For all its pieces, without safety time. With products, on the one that sets the station's `load`.",
            9,
        )
    )
    start = Number(
        **sometimes("When it starts in the station's cycle, after its changeover and any tool that is new there.", 0)
    )
    revenue = Number(**sometimes("What it earns per period.", 11160))
    cost = Number(**sometimes("What it costs per period.", 2080))
    tools = fields.List(fields.String(), **sometimes("The tools that the action uses.", ["screwdriver"]))
    splits = fields.String(allow_none=True, **sometimes("The subassembly that the task splits, if any."))
    yields = fields.List(fields.String(), **sometimes("The subassemblies that it yields."))
    times = fields.Dict(
        fields.String(),
        fields.Float(),
        allow_none=True,
        **sometimes("With products: its time on each product that has it."),
    )
    leg = Choice(Leg, allow_none=True, **sometimes("On a U-line: the leg on which it is done."))
    line = fields.String(allow_none=True, **sometimes("On parallel lines: the product on whose line it is done."))
    waiting_time = Number(**sometimes("On a two-sided line: how long it waits for the other side before it starts.", 0))
    quantity = fields.Integer(**sometimes("The pieces in one product that `time` is for.", 1))
    piece_of = fields.String(allow_none=True, **sometimes("For one piece of a divisible task: that task's id."))
    pieces = fields.Nested(PiecesSchema, **sometimes("Its pieces per period."))
    setup = fields.String(allow_none=True, **sometimes("The task's setup, if it has one.", "top"))
    urgency = Number(**sometimes("The task's urgency, or its default. A piece has its share of it.", 0))
    changeover = fields.Nested(
        ChangeoverSchema, allow_none=True, **sometimes("The changeover just before it. Null if that takes no time.")
    )


class ProductLoadSchema(Schema):
    """One product at one station. The fields mean what the station's own do."""

    id = fields.String(**required("The product's id.", "tv21"))
    work = fields.Float(data_key="load", **required("With `mix: average`, it may exceed `pace`.", 9))
    mean_work = fields.Float(**required("The time of the steps that it has, of their tools and of changeovers.", 8))
    changeover_time = fields.Float(**sometimes("The changeovers between the steps that it has, with the return.", 0))
    waiting_time = fields.Float(**sometimes("How long the station waits for the other side.", 0))
    safety_time = fields.Float(**required("What is held back for its uncertain times.", 1))
    on_time_chance = fields.Float(**required("How often the station finishes this product in time.", 0.97))


class _ProductLoads(fields.List[Any]):
    """A large result has thousands, and they need no conversion."""

    def _serialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return value and [each._asdict() for each in value]


class StationSchema(Schema):
    """One station of the line."""

    number = fields.Integer(**required("Its place in the line, from 1.", 1))
    position = fields.Integer(allow_none=True, **sometimes("On a two-sided line: its position, from 1."))
    side = Choice(Side, allow_none=True, **sometimes("On a two-sided line: its side."))
    lines = fields.List(
        fields.String(), allow_none=True, **sometimes("On parallel lines: the one or two products that it works on.")
    )
    work = Number(
        attribute="load",
        data_key="load",
        **required(
            "What it needs out of each cycle: `mean_work`, `waiting_time` and `safety_time`, divided by `workers`. "
            "With `mix: each`, for the product that loads it most.",
            9,
        ),
    )
    idle_time = Number(**required("`pace` less `load`.", 4))
    hazardous = fields.Boolean(**required("Whether its tasks are hazardous."))
    tools = fields.List(fields.String(), **sometimes("Its tools, in the order of first use.", ["screwdriver"]))
    tool_time = Number(**sometimes("The sum of its tools' times.", 0))
    changeover_time = Number(**sometimes("The sum of its changeovers, with the return.", 0))
    return_changeover = fields.Nested(
        ChangeoverSchema,
        allow_none=True,
        **sometimes("After its last step: the change back to its first setup. Null if that takes no time."),
    )
    workers = fields.Integer(**sometimes("How many work there. They take whole products in turn.", 1))
    mean_work = Number(**sometimes("The sum of its tasks' times, `tool_time` and `changeover_time`.", 9))
    waiting_time = Number(**sometimes("On a two-sided line: the sum of its tasks' waiting times.", 0))
    safety_time = Number(**sometimes("What is held back for uncertain times, at the request's `confidence`.", 0))
    on_time_chance = fields.Float(
        **sometimes(
            "The share of products that it finishes within `pace` times `workers`. "
            "For fuzzy times, the credibility that it does.",
            0.97,
        )
    )
    products = _ProductLoads(
        fields.Nested(ProductLoadSchema), allow_none=True, **sometimes("With products: each one's load.")
    )
    tasks = fields.List(
        fields.Nested(PlannedTaskSchema), **required("In working order. On a U-line, the entry leg comes first.")
    )


class ProductOutcomeSchema(Schema):
    """One product on the line. Stations, tools and parts left in are paid for by the whole line."""

    id = fields.String(**required("The product's id.", "tv21"))
    share = Number(**required("Its share of the volume. The shares add up to 1.", 0.6))
    revenue = Number(**required("What its removed parts earn.", 18000))
    task_cost = Number(**required("The cost of the chosen actions on it.", 5600))
    recycled = Number(**required("Its part of the metric.", 900))
    reused = Number(**required("Its part of the metric.", 1200))
    largest_load = fields.Float(**required("Over the stations.", 12))
    on_time_chance = fields.Float(**required("How often it passes every station in time.", 0.82))


class SpanSchema(Schema):
    """What a metric can be, as the fuzzy demands vary."""

    worst = Number(**required("With each demand at its worse end.", 5200))
    best = Number(**required("With each demand at its better end.", 7900))


DemandSpansSchema = Schema.from_dict(
    {
        metric.value: fields.Nested(SpanSchema, **required(metric.meaning))
        for metric in (Metric.PROFIT, Metric.RECYCLED, Metric.REUSED)
    },
    name="DemandSpans",
)
DemandSpansSchema.__doc__ = "The metrics that follow the demand."


class PlacementSchema(Schema):
    """Where and how a task is done."""

    station = fields.Integer(**required("The station's number.", 2))
    action = fields.String(**required("The action's name.", "destructive"))
    leg = Choice(Leg, **sometimes("On a U-line."))
    position = fields.Integer(**sometimes("On a two-sided line."))
    side = Choice(Side, **sometimes("On a two-sided line."))

    @post_dump
    def _drop_what_does_not_apply(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        return {key: value for key, value in data.items() if value is not None}


class ChangeSchema(Schema):
    """One move."""

    id = fields.String(**required("The task's id.", "board"))
    name = fields.String(**nullable("The task's name.", "Main board"))
    change = Choice(ChangeKind, **required("`other_action` is at the same place; `moved` may change both."))
    before = fields.Nested(PlacementSchema, **nullable("Null if it stays in today."))
    after = fields.Nested(PlacementSchema, **nullable("Null if it is now left in."))


class RebalanceSchema(Schema):
    """The line against `current_plan`."""

    changes = fields.List(fields.Nested(ChangeSchema), **required("As many as `metrics.moves`."))
    gains = fields.Nested(MetricsSchema, **required("By how much the line is better than today's; negative if worse."))
    current_valid = fields.Boolean(**required("Whether today's line keeps the rules of this request."))
    current_violations = fields.List(fields.String(), **required("The rules that it breaks."))
    current_metrics = fields.Nested(MetricsSchema, **required("Its figures, at this request's times and prices."))


class GoalOutcomeSchema(Schema):
    """How one goal fared."""

    metric = Choice(Metric, attribute="goal.metric", **required("The goal's metric."))
    target = Number(**nullable("The goal's target. Null if it asked for the best possible value.", 12))
    limit = Number(attribute="goal.limit", **sometimes("`fgp` only: the goal's limit."))
    priority = fields.Integer(attribute="goal.priority", **sometimes("Where the goal has one."))
    weight = Number(attribute="goal.weight", **sometimes("Where the goal has one."))
    value = Number(**required("The plan's value.", 13))
    shortfall = Number(**nullable("By how much the target is missed, in the metric's unit. Null with no target.", 1))
    weighted_shortfall = Number(**sometimes("With a priority or a weight: what it adds to its priority's sum."))
    membership = Number(**sometimes("`fgp` only: 1 at the target, 0 at the limit."))
    achieved = fields.Boolean(**required("The target is met. With no target: the value is proven best."))
    proven = fields.Boolean(
        **sometimes(
            "In every result of a job: it is met, or no plan misses it by less without harming an earlier goal. "
            "Among goals of equal priority, that holds for their weighted sum."
        )
    )

    @post_dump
    def _drop_what_does_not_apply(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        return {key: value for key, value in data.items() if value is not None or self.fields[key].required}


class _OfLine:
    """A field of the object's `evaluated` plan, or null without one. A plan that results share is dumped once."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options | {"allow_none": True})
        self._dumped: WeakKeyDictionary[EvaluatedPlan, Any] = WeakKeyDictionary()

    def serialize(self, attr: str, obj: Any, *arguments: Any, **options: Any) -> Any:
        if obj.evaluated is None:
            return None
        if obj.evaluated not in self._dumped:
            self._dumped[obj.evaluated] = super().serialize(attr, obj.evaluated, *arguments, **options)  # type: ignore[misc]
        return self._dumped[obj.evaluated]


class _List(_OfLine, fields.List[Any]):
    pass


class _Nested(_OfLine, fields.Nested):
    pass


class _Number(_OfLine, Number):
    pass


class _Float(_OfLine, fields.Float):
    pass


class _Choice(_OfLine, Choice):
    pass


class LineSchema(Schema):
    """The fields that a result and an evaluation share."""

    metrics = _Nested(MetricsSchema, attribute="metrics.by_name", **required("Null when there is no plan."))
    layout = _Choice(Layout, **sometimes("The request's layout."))
    stations = _List(fields.Nested(StationSchema), **required("In line order."))
    not_removed = _List(fields.String(), **required("Every task that is not done.", ["7", "8"]))
    left_in = _List(fields.Nested(LeftInSchema), **sometimes("The same tasks, with what is known of each."))
    better_actions = _List(
        fields.Nested(BetterActionSchema), **sometimes("Up to 20 tasks that another action would earn more on.")
    )
    left_whole = _List(fields.String(), **sometimes("The subassemblies that some task could split, but none does."))
    goals = fields.List(fields.Nested(GoalOutcomeSchema), **required("As listed in the request, or in `order`."))
    profit_breakdown = _Nested(
        ProfitBreakdownSchema, attribute="metrics.profit_breakdown", **required("The parts of the profit.")
    )
    profit_per_product = _Number(**sometimes("With a volume: the profit divided by it.", 14.2))
    volume = _Number(**sometimes("The request's volume, if any.", 500))
    capacity = _Number(
        **sometimes("With a working time: the products per period that the line can take at its largest load.", 540)
    )
    pace = _Number(**required("The cycle time that is given or follows from the volume, or else the largest load.", 13))
    idle_time = _Number(**required("The sum of the stations' idle times.", 17))
    waiting_time = _Number(**sometimes("The sum of the stations' waiting times. They are part of the loads.", 0))
    changeover_time = _Number(**sometimes("The sum of the stations' changeover times. They are part of the loads.", 0))
    line_efficiency = _Number(
        attribute="efficiency", **required("The loads as a share of the workers' time, at `pace`.", 0.74)
    )
    imbalance = _Number(**sometimes("The sum of the stations' squared idle times. Lower is more even.", 75))
    on_time_chance = _Float(
        **sometimes(
            "The share of products that pass every station in time. For fuzzy times, the credibility of that.", 0.82
        )
    )
    products = _List(fields.Nested(ProductOutcomeSchema), **sometimes("Null unless the request lists products."))
    demand_spans = _Nested(DemandSpansSchema, **sometimes("Null unless some demand is fuzzy."))
    units = _Nested(UnitsSchema, **sometimes("The labels of the request's `instance.units`."))
    rebalance = _Nested(RebalanceSchema, **sometimes("Null without a `current_plan`."))
    warnings = fields.List(
        fields.String(),
        **required(
            "The request's `import_notes`, then input that is probably a mistake, "
            "and what kept the solver from doing as it was asked."
        ),
    )
