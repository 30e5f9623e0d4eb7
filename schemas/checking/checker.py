"""The one definition of a valid plan. It shares no code with the solver."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from schemas.checking.layout import layout_violations, position_numbers, product_path
from schemas.checking.metrics import Metrics
from schemas.checking.station_load import Work, heaviest_works
from schemas.checking.subassemblies import left_whole
from schemas.common.exact import plain
from schemas.common.words import action_label, listed, quoted
from schemas.inputs.instance import Instance
from schemas.inputs.plan import Plan, Station, Step, steps_of
from schemas.inputs.task import Task


class InvalidPlanError(Exception):
    pass


def check(instance: Instance, plan: Plan) -> Metrics:
    """The plan's metrics, if it keeps every rule."""
    if broken := violations(instance, plan):
        raise InvalidPlanError(" ".join(broken))
    return Metrics(instance, plan)


def violations(instance: Instance, plan: Plan) -> list[str]:
    """Every broken rule, in words, once each."""
    return list(dict.fromkeys(violation for rule in _RULES for violation in rule(instance, plan)))


def real_steps(instance: Instance, plan: Plan) -> Plan:
    """The plan without the steps that name no task, or an action that their task lacks."""
    return tuple(replace(each, steps=tuple(step for step in each.steps if _is_real(instance, step))) for each in plan)


def _is_real(instance: Instance, step: Step) -> bool:
    return step.task in instance.task and step.action in instance.task[step.task].actions


def _tasks_by_station(instance: Instance, plan: Plan) -> Iterator[tuple[int, Task]]:
    return ((number, instance.task[step.task]) for number, step in steps_of(plan) if step.task in instance.task)


def _tasks_by_position(instance: Instance, plan: Plan) -> Iterator[tuple[int, Task]]:
    positions = position_numbers(instance, plan)
    return ((positions[number - 1], task) for number, task in _tasks_by_station(instance, plan))


def _numbers_by_task(placed: Iterable[tuple[int, Task]]) -> defaultdict[str, set[int]]:
    numbers = defaultdict(set)
    for number, task in placed:
        numbers[task.id].add(number)
    return numbers


def _steps_exist(instance: Instance, plan: Plan) -> Iterator[str]:
    for _, (task, action, _) in steps_of(plan):
        if task not in instance.task:
            yield f"There is no task {task!r}."
        elif action not in instance.task[task].actions:
            yield f"Task {instance.task[task].label} has no {action_label(action)} action."


def _tasks_are_done_once(instance: Instance, plan: Plan) -> Iterator[str]:
    times_done = Counter(step.task for _, step in steps_of(plan))
    for task in instance.tasks:
        if times_done[task.id] > 1:
            yield f"Task {task.label} is done {times_done[task.id]} times."
        elif task.must_be_done and not times_done[task.id]:
            yield f"Task {task.label} is required but is not done."


def _predecessors_come_first(instance: Instance, plan: Plan) -> Iterator[str]:
    done: set[str] = set()
    for task in product_path(instance, plan):
        for earlier in task.after_all:
            if earlier not in done:
                yield f"Task {task.label} must come after {instance.task[earlier].label}."
        if task.after_any and done.isdisjoint(task.after_any):
            yield f"Task {task.label} must come after {instance.labels(task.after_any, 'or')}."
        if (yielders := instance.yielders_before(task)) and done.isdisjoint(yielders):
            earlier = instance.labels(yielders, "or")
            yield f"Task {task.label} splits {quoted(task.splits or '')}, so it must come after {earlier}."
        done.add(task.id)


def _alternatives_exclude_each_other(instance: Instance, plan: Plan) -> Iterator[str]:
    done = {step.task for _, step in steps_of(plan)}
    for each in instance.subassembly.values():
        for verb, tasks in (("split", each.split_by), ("yield", each.yielded_by)):
            if len(rivals := [task for task in tasks if task in done]) > 1:
                yield f"Tasks {instance.labels(rivals)} each {verb} {quoted(each.id)}, but only one of them may."


def _required_subassemblies_are_split(instance: Instance, plan: Plan) -> Iterator[str]:
    for each in left_whole(instance, {step.task for _, step in steps_of(plan)}):
        if each.required:
            yield f"The subassembly {quoted(each.id)} must be split, by {instance.labels(each.split_by, 'or')}."


def _hazardous_work_is_separate(instance: Instance, plan: Plan) -> Iterator[str]:
    first: dict[int, Task] = {}
    mixed: set[int] = set()
    for number, task in _tasks_by_position(instance, plan):
        other = first.setdefault(number, task)
        if other.hazardous != task.hazardous and number not in mixed:
            mixed.add(number)
            hazardous, clean = (task, other) if task.hazardous else (other, task)
            where = f"{instance.layout.position_word.capitalize()} {number}"
            yield f"{where} mixes the hazardous task {hazardous.label} with the non-hazardous {clean.label}."


def _pairs_are_kept_apart(instance: Instance, plan: Plan) -> Iterator[str]:
    positions = _numbers_by_task(_tasks_by_position(instance, plan) if instance.keep_apart else ())
    for one, other in instance.keep_apart:
        if shared := positions[one] & positions[other]:
            where = f"{instance.layout.position_word} {min(shared)}"
            yield f"Tasks {instance.labels((one, other))} must be kept apart but share {where}."


def _groups_are_kept_together(instance: Instance, plan: Plan) -> Iterator[str]:
    stations = _numbers_by_task(_tasks_by_station(instance, plan) if instance.keep_together else ())
    for group in instance.keep_together:
        done = [task for task in group if stations[task]]
        if len(done) > 1 and len(used := set().union(*(stations[task] for task in done))) > 1:
            where = listed(map(str, sorted(used)))
            yield f"Tasks {instance.labels(done)} must be kept together but are at stations {where}."


def _tasks_are_within_their_stations(instance: Instance, plan: Plan) -> Iterator[str]:
    word = instance.layout.position_word
    for number, task in _tasks_by_position(instance, plan):
        if task.earliest_station and number < task.earliest_station:
            yield f"Task {task.label} is at {word} {number}, but its earliest_station is {task.earliest_station}."
        if task.latest_station and number > task.latest_station:
            yield f"Task {task.label} is at {word} {number}, but its latest_station is {task.latest_station}."


def _loads_fit_the_cycle_time(instance: Instance, plan: Plan) -> Iterator[str]:
    if instance.cycle_time is None:
        return
    heaviest = zip(plan, heaviest_works(instance, real_steps(instance, plan)), strict=True)
    for number, (station, (column, work)) in enumerate(heaviest, 1):
        if instance.timings.load(work.ticks, station.workers) > instance.cycle_time:
            amount = _load_in_words(instance, station, column, work)
            yield f"Station {number} has a load of {amount}, over the cycle time of {plain(instance.cycle_time)}."


def _load_in_words(instance: Instance, station: Station, column: int, work: Work) -> str:
    def in_time(ticks: int) -> str:
        return str(plain(instance.timings.load(ticks, station.workers)))

    parts = {
        "for its tools": work.tools,
        "of changeovers": work.changeovers,
        "of safety time": work.safety,
        "of waiting for the other side": work.waiting,
    }
    included = [f"{in_time(ticks)} {what}" for what, ticks in parts.items() if ticks]
    words = [in_time(work.ticks)]
    words += [f"for each of its {station.workers} workers"] * (station.workers > 1)
    words += [f"on {quoted(instance.products[column].id)}"] if len(instance.timings.counted) > 1 else []
    return " ".join(words + ([f"with {listed(included)}"] if included else []))


def _workers_are_few_enough(instance: Instance, plan: Plan) -> Iterator[str]:
    for number, station in enumerate(plan, 1):
        if station.workers > instance.max_workers:
            yield f"Station {number} has {station.workers} workers, and max_workers is {instance.max_workers}."


def _stations_are_used_and_few_enough(instance: Instance, plan: Plan) -> Iterator[str]:
    for number, station in enumerate(plan, 1):
        if not station.steps:
            yield f"Station {number} is empty."
    if instance.max_stations is not None and len(plan) > instance.max_stations:
        yield f"The plan has {len(plan)} stations, and max_stations is {instance.max_stations}."


_RULES = (
    # What can be done
    _steps_exist,
    _tasks_are_done_once,
    _predecessors_come_first,
    _alternatives_exclude_each_other,
    _required_subassemblies_are_split,
    # The shop floor's rules
    _hazardous_work_is_separate,
    _pairs_are_kept_apart,
    _groups_are_kept_together,
    _tasks_are_within_their_stations,
    # A station's load
    _loads_fit_the_cycle_time,
    _workers_are_few_enough,
    # The layout
    layout_violations,
    _stations_are_used_and_few_enough,
)
