"""The plan as one table for programs, with a row for each task."""

from collections.abc import Iterator

from schemas.common.exact import plain
from schemas.inputs.amounts import Pieces
from schemas.inputs.layout import Layout
from schemas.inputs.plan import USUAL_ACTIONS
from schemas.inputs.task import Task
from service.reports.subject import Subject
from service.reports.tables import Cell, Table

_PLAN_COLUMNS = (
    "station",
    "step",
    "id",
    "name",
    "action",
    "hazardous",
    "start",
    "time",
    "revenue",
    "cost",
    "recycled",
    "reused",
    "note",
)


def every_task(subject: Subject) -> Table:
    """A row for each task, under headings that programs can rely on. A task that is not done has no station.

    The columns after `note` are there only if the request uses what they hold.
    """
    instance = subject.request.instance
    has_own_names = any(name not in USUAL_ACTIONS for task in instance.tasks for name in task.actions)
    has_rates = any(action.success_rate != 1 for task in instance.tasks for action in task.actions.values())
    is_used = {
        "kind": has_own_names,
        "tools": bool(instance.tool),
        **dict.fromkeys(("splits", "yields"), bool(instance.subassembly)),
        "workers": instance.max_workers > 1,
        "leg": instance.layout is Layout.U,
        **dict.fromkeys(("position", "side", "waiting_time"), instance.layout is Layout.TWO_SIDED),
        "line": instance.layout is Layout.PARALLEL,
        "task_note": any(task.note for task in instance.tasks),
        "quantity": any(task.quantity_in(each) > 1 for task in instance.tasks for each in task.products or [""]),
        "piece_of": instance.before_division is not None,
        **{f"pieces_{name}": has_rates or instance.volume is not None for name in Pieces._fields},
        "setup": bool(instance.changeover.labels),
        **dict.fromkeys(("changeover_time", "return_changeover_time"), instance.has_changeovers),
        "urgency": any(task.urgency is not None for task in instance.tasks),
    }
    headings = [
        *_PLAN_COLUMNS,
        *(name for name in is_used if is_used[name]),
        *(f"time:{each}" for each in instance.shares if instance.layout is not Layout.PARALLEL),
    ]
    units = {kind + "_unit" * (kind in ("time", "mass")): label for kind, label in subject.units.named.items()}
    rows = [
        (*map(cells.get, headings), *units.values()) for cells in (*_steps_done(subject), *_tasks_not_done(subject))
    ]
    return Table("Plan", [*headings, *units], rows)


def _about(task: Task) -> dict[str, Cell]:
    hazardous, yields = "yes" if task.hazardous else "no", "; ".join(task.yields) or None
    about: dict[str, Cell] = {"id": task.id, "name": task.name, "hazardous": hazardous, "splits": task.splits}
    about |= {"setup": task.setup, "urgency": plain(task.own_urgency)}
    return about | {"yields": yields, "piece_of": task.piece_of.id if task.piece_of else None}


def _steps_done(subject: Subject) -> Iterator[dict[str, Cell]]:
    for station in subject.line["stations"] or ():
        for step, done in enumerate(station["tasks"], 1):
            task = subject.request.instance.task[done["id"]]
            amounts = task.amounts[done["action"]]
            back = station["return_changeover"] if step == len(station["tasks"]) else None
            yield {
                **_about(task),
                **{name: done[name] for name in ("action", "kind", "start", "time", "revenue", "cost")},
                **{name: done[name] for name in ("leg", "line", "waiting_time", "quantity")},
                **{f"pieces_{name}": count for name, count in done["pieces"].items()},
                **{name: station[name] for name in ("position", "side")},
                **{f"time:{product}": time for product, time in (done["times"] or {}).items()},
                "station": station["number"],
                "workers": station["workers"],
                "step": step,
                "changeover_time": done["changeover"]["time"] if done["changeover"] else 0,
                "return_changeover_time": back["time"] if back else 0,
                "task_note": task.note,
                "recycled": plain(amounts.recycled),
                "reused": plain(amounts.reused),
                "tools": "; ".join(done["tools"]) or None,
            }


def _tasks_not_done(subject: Subject) -> Iterator[dict[str, Cell]]:
    instance = subject.request.instance
    to_be_charged = set(subject.line.get("left_whole") or ())  # each on the first task that could split it
    for part in subject.line.get("left_in") or ():
        task = instance.task[part["id"]]
        cost = plain(instance.transport_cost * (1 if task.splits in to_be_charged else task.transport_share))
        to_be_charged.discard(task.splits)
        yield _about(task) | {
            "action": "left_in",
            "revenue": 0,
            "cost": cost,
            "recycled": 0,
            "reused": 0,
            "note": part["detail"],
        }
