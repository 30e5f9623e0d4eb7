"""Warnings about input that is legal, but probably a mistake. Each kind gives one at most."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from statistics import median

from schemas.checking.checker import violations
from schemas.checking.metrics import SUMS
from schemas.checking.station_load import is_too_long, least_load
from schemas.common.exact import ZERO, total
from schemas.common.words import figure, listed, quoted
from schemas.explanations.order_advice import order_advice
from schemas.explanations.plant_advice import plant_advice
from schemas.inputs.goals import Goal, tiers_of
from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout, Side
from schemas.inputs.metric import LOWER, Metric
from schemas.inputs.plan import ActionKind

_ODD_TIME = 100  # times the usual one
_ODD_CYCLE = 20  # times all the work
_FEWEST_FOR_A_NORM = 5
_MOST_BROKEN_RULES = 20


def advice(instance: Instance, goals: Sequence[Goal]) -> list[str]:
    return [
        *(warning for check in _OF_THE_INSTANCE for warning in check(instance)),
        *plant_advice(instance),
        *order_advice(instance, goals),
        *(warning for check in _OF_THE_GOALS for warning in check(instance, goals)),
    ]


def _tasks_are_too_long(instance: Instance) -> Iterator[str]:
    if too_long := [task.id for task in instance.tasks if is_too_long(instance, task.id)]:
        cycle_time = figure(instance.cycle_time or 0)
        yield f"No station can do {instance.task_names(too_long)} within the cycle time of {cycle_time}."


def _times_seem_to_mix_units(instance: Instance) -> Iterator[str]:
    instance = instance.undivided
    times = {task.id: float(task.quickest) / task.quantity for task in instance.tasks if task.quickest}
    if len(times) >= _FEWEST_FOR_A_NORM:
        usual = median(times.values())
        if odd := [task for task, time in times.items() if time >= _ODD_TIME * usual]:
            tasks = instance.task_names(odd)
            yield f"The time of {tasks} is {_ODD_TIME} times the usual or more. Is it in another unit?"
        if instance.cycle_time and instance.cycle_time >= _ODD_CYCLE * total(task.quickest for task in instance.tasks):
            yield f"The cycle time is {_ODD_CYCLE} times all the work or more. Is it in another unit?"


def _nothing_pays(instance: Instance) -> Iterator[str]:
    earns = (each.earnings for task in instance.tasks for each in task.amounts.values())
    if not (instance.transport_cost or any(task.required for task in instance.tasks) or any(earns)):
        yield "No task earns revenue or is required, and leaving parts in is free, so no line makes a profit."


def _revenue_earns_nothing(instance: Instance) -> Iterator[str]:
    if unpaid := [
        task.id
        for task in instance.undivided.tasks
        if any(action.revenue and not task.amounts[name].earnings for name, action in task.actions.items())
        and not task.varies_in_amounts
    ]:
        cause = "demand, weight, recyclable_fraction or success_rate is 0"
        yield f"The revenue of {instance.undivided.task_names(unpaid)} counts for nothing, since {cause}."


def _choice_of_predecessors_is_none(instance: Instance) -> Iterator[str]:
    if idle := [task.id for task in instance.tasks if not set(task.after_any).isdisjoint(task.after_all)]:
        tasks = instance.task_names(idle)
        yield f"The after_any list of {tasks} has no effect, since after_all holds one of its tasks."
    if circular := [task.id for task in instance.tasks if task.id in task.after_any]:
        tasks = instance.task_names(circular)
        yield f"The after_any list of {tasks} holds the task itself, which can never unlock it."


def _groups_cannot_be_done_whole(instance: Instance) -> Iterator[str]:
    apart: dict[str, set[str]] = {}
    for one, other in instance.keep_apart:
        apart.setdefault(one, set()).add(other)
    for group in instance.keep_together:
        tasks, members = [instance.task[task] for task in group], set(group)
        first = max(task.earliest_station or 1 for task in tasks)
        lines = [instance.line_of[task] for task in group if instance.layout is Layout.PARALLEL]
        causes = {
            "mixes hazardous and other tasks": len({task.hazardous for task in tasks}) > 1,
            "has tasks for both sides": {task.side for task in tasks} >= set(Side),
            "is on lines that are not neighbours": max(lines, default=0) - min(lines, default=0) > 1,
            "holds a keep_apart pair": any(not members.isdisjoint(apart.get(task, ())) for task in group),
            "takes longer than the cycle time": (
                instance.cycle_time is not None
                and _least_work(instance, group) > instance.cycle_time * instance.max_workers
            ),
            "has station limits that do not overlap": any((task.latest_station or first) < first for task in tasks),
        }
        if found := [cause for cause, holds in causes.items() if holds]:
            yield f"The keep_together group of {instance.labels(group)} {listed(found)}, so some of it must stay in."
            return


def _least_work(instance: Instance, tasks: Sequence[str]) -> Fraction:
    """The planning times of their quickest actions, on the product that takes longest."""
    timings = instance.timings
    return timings.tick * max(
        sum(min(times.planned[column] for times in timings.step[task].values()) for task in tasks)
        for column in timings.counted
    )


def _products_are_not_used(instance: Instance) -> Iterator[str]:
    used = {product for task in instance.tasks for product in task.products}
    if unused := [quoted(product.id) for product in instance.products if product.id not in used]:
        yield f"No task is in the product{'s' * (len(unused) > 1)} {listed(unused)}."


def _settings_have_no_effect(instance: Instance) -> Iterator[str]:
    if instance.confidence != Instance.confidence and not (instance.timings.is_normal or instance.timings.is_fuzzy):
        yield "No time has a spread, so the confidence has no effect."
    if instance.mix != Instance.mix and not instance.products:
        yield "No products are listed, so the mix has no effect."


def _tools_are_not_used(instance: Instance) -> Iterator[str]:
    if unused := [quoted(tool.id) for tool in instance.tools if tool.id not in instance.tool]:
        yield f"No action uses the tool{'s' * (len(unused) > 1)} {listed(unused)}."


def _subassemblies_seem_misspelled(instance: Instance) -> Iterator[str]:
    """A product usually starts as one piece, and a misspelled name makes a second one."""
    at_the_start = [quoted(each.id) for each in instance.subassembly.values() if not each.yielded_by]
    if len(at_the_start) > 1 and any(task.yields for task in instance.tasks):
        yield f"No task yields {listed(at_the_start, 'or')}, so each is taken to be there from the start."


def _stations_are_out_of_reach(instance: Instance) -> Iterator[str]:
    longest = min(len(instance.tasks), instance.max_stations or len(instance.tasks))
    if late := [task.id for task in instance.tasks if (task.earliest_station or 1) > longest]:
        tasks = instance.task_names(late)
        yield f"No line can do {tasks}: earliest_station is past the last possible station, {longest}."


def _current_plan_is_broken(instance: Instance) -> Iterator[str]:
    if instance.current_plan is not None and (broken := violations(instance, instance.current_plan)):
        rules, more = "a rule" if len(broken) == 1 else f"{len(broken):,} rules", len(broken) - _MOST_BROKEN_RULES
        others = f" There are {more:,} more, which the result's JSON lists." * (more > 0)
        faults = " ".join(broken[:_MOST_BROKEN_RULES])
        yield f"Today's line, not the new one, breaks {rules} of this request. {faults}{others}"


def _targets_are_out_of_reach(instance: Instance, goals: Sequence[Goal]) -> Iterator[str]:
    for goal in (goal for goal in goals if goal.has_target):
        metric = goal.metric
        if metric is Metric.CYCLE_TIME:
            ideal = max((least_load(instance, task.id) for task in instance.tasks if task.must_be_done), default=ZERO)
            ideal -= instance.tick if ideal and instance.timings.rounds_loads else 0
        else:
            parts = SUMS[metric]
            ideal = total(
                (max if metric.sign > 0 else min)(
                    [parts.step(instance, task, action) for action in task.actions]
                    + [parts.left_in(instance, task)] * (not task.must_be_done)
                )
                for task in instance.tasks
            )
        if goal.shortfall(ideal):
            reach = f"no line has {'more' if metric.sign > 0 else 'less'} than {figure(ideal)}"
            yield f"The {metric} target of {figure(goal.target)} cannot be met: {reach}."


def _goals_have_no_effect(instance: Instance, goals: Sequence[Goal]) -> Iterator[str]:
    caps = {Metric.CYCLE_TIME: instance.cycle_time} | dict.fromkeys(
        (Metric.STATIONS, Metric.POSITIONS), instance.max_stations
    )
    for goal in goals:
        if (cap := caps.get(goal.metric)) is not None and goal.has_target and goal.target > cap:
            yield f"The {goal.metric} target of {figure(goal.target)} is looser than the hard limit of {figure(cap)}."
    if lone := [goal.metric for goal, *others in tiers_of(goals) if goal.weight not in (None, 1) and not others]:
        yield f"The weight on {listed(lone)} has no effect: weights count among goals of equal priority."


def _best_line_is_empty(instance: Instance, goals: Sequence[Goal]) -> Iterator[str]:
    first = tiers_of(goals)[0][0] if goals else None
    is_met_by_no_work = first and first.metric.sign == LOWER and first.metric not in (Metric.MOVES, Metric.EXPOSURE)
    if first and is_met_by_no_work and not first.has_target and not any(task.required for task in instance.tasks):
        yield f"No task is required, so the line with the least {first.metric} removes nothing."


def _figures_for_a_goal_are_missing(instance: Instance, goals: Sequence[Goal]) -> Iterator[str]:
    wanted = {goal.metric for goal in goals}
    if Metric.TOOLS in wanted and not instance.tool:
        yield "No action lists tools, so the tools goal has no effect."
    clean = [task for task in instance.tasks if not task.hazardous]
    if Metric.RECYCLED in wanted and (
        massless := [
            task.id
            for task in clean
            if (task.demand or task.volume)
            and not (task.weight or any(variant.weight for variant in task.products.values()))
            and any(action.kind is ActionKind.DESTRUCTIVE for action in task.actions.values())
        ]
    ):
        yield f"With no weight, {instance.task_names(massless)} can add nothing to the recycled goal."


_OF_THE_INSTANCE = (
    _tasks_are_too_long,
    _times_seem_to_mix_units,
    _nothing_pays,
    _revenue_earns_nothing,
    _choice_of_predecessors_is_none,
    _groups_cannot_be_done_whole,
    _tools_are_not_used,
    _products_are_not_used,
    _settings_have_no_effect,
    _subassemblies_seem_misspelled,
    _stations_are_out_of_reach,
    _current_plan_is_broken,
)
_OF_THE_GOALS = (_targets_are_out_of_reach, _goals_have_no_effect, _best_line_is_empty, _figures_for_a_goal_are_missing)
