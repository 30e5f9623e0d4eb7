"""Figures and verdicts in words, for the terminal, the reports and the pictures."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from schemas.inputs.layout import Layout
from schemas.inputs.plan import ActionKind
from schemas.inputs.units import Units

Document = Mapping[str, Any]

LAYOUT_NAMES: Mapping[str, str] = {
    Layout.STRAIGHT: "straight line",
    Layout.U: "U-line",
    Layout.TWO_SIDED: "two-sided line",
    Layout.PARALLEL: "parallel lines",
}
_TITLES = {
    "cycle_time": "Cycle time needed",
    "pace": "Cycle time allowed",
    "limit": "Worst acceptable",
    "membership": "Satisfaction",
    "exposure": "Hazard exposure",
}
EXPOSURE_IN_WORDS = (
    "The hazard exposure is each task's urgency times the stations that the product passes before it, added up. "
    "It is 0 if all urgent tasks are at the first station."
)
_PURPOSE: Mapping[str, str] = {ActionKind.NON_DESTRUCTIVE: "reuse", ActionKind.DESTRUCTIVE: "recycle"}
DESTINATIONS = {"reused": "Reused", "recycled": "Recycled", "disposed": "Disposed of", "unrecovered": "Not recovered"}


def printable(text: str) -> str:
    """Users' text with its control characters spelled out, so that it can neither drive a terminal nor break XML."""
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


def number(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").rstrip(".") if abs(value) >= 100 else f"{value:.6g}"


def count(how_many: int, noun: str) -> str:
    return f"{how_many:,} {noun}{'' if how_many == 1 else 's'}"


def words(name: str) -> str:
    return name.replace("_", " ")


def units_of(line: Document) -> Units:
    """A result of an earlier release has none."""
    return Units(**line.get("units") or {})


def measured(value: float, figure: str, units: Units) -> str:
    """As in "140 s"."""
    return printable(f"{number(value)} {units.of(figure)}".strip())


def titled(figure: str, units: Units, title: str | None = None) -> str:
    """As in "Idle time (s)"."""
    title = title or _TITLES.get(figure) or words(figure).capitalize()
    return printable(f"{title} ({unit})" if (unit := units.of(figure)) else title)


def efficiency_title(line: Document) -> str:
    """It names the cycle time that the efficiency is taken against."""
    return f"Efficiency at a cycle time of {measured(line['pace'], 'pace', units_of(line))}"


def label(task: Document) -> str:
    if task.get("piece_of"):
        return printable(task["name"])
    return printable(f"{task['id']} ({task['name']})" if task["name"] and task["name"] != task["id"] else task["id"])


def purpose(step: Document) -> str:
    """Reuse, recycle, disposal or work. In a result of an earlier release, the action's name is its kind."""
    return action_name(step.get("kind", step["action"]))


def purposes(stations: Iterable[Document]) -> list[str]:
    """For a legend. It has disposal and work only where a clean station does them."""
    used = {purpose(step) for station in stations if not station["hazardous"] for step in station["tasks"]}
    return [each for each in map(action_name, ActionKind) if each in used or each in _PURPOSE.values()]


def capacity_in_words(line: Document) -> str | None:
    if line.get("capacity") is None:
        return None
    words = f"Capacity {measured(whole_products(line['capacity']), 'capacity', units_of(line))}"
    return words if line["volume"] is None else f"{words}, for a volume of {number(line['volume'])}"


def whole_products(capacity: float) -> float:
    """Rounded down, so that it promises no more than the line can do."""
    return math.floor(capacity + 1e-9) if capacity >= 10 else capacity


def pieces_by_task(line: Document) -> list[Document]:
    """Where the pieces of each removed part go, with those of a divisible task added up.

    It is empty where the steps say as much: with no volume, and with every piece going the way of its action.
    """
    steps = [step for each in line["stations"] for step in each["tasks"] if step.get("pieces", {}).get("handled")]
    steps = [step for step in steps if step["kind"] != ActionKind.WORK]
    is_split = any(0 < step["pieces"][name] < step["pieces"]["handled"] for step in steps for name in DESTINATIONS)
    tasks: dict[str, dict[str, Any]] = {}
    for step in steps if is_split or line.get("volume") else ():
        name = step["name"].rpartition(", ")[0] if step["piece_of"] else step["name"]
        task = tasks.setdefault(key := step["piece_of"] or step["id"], {"id": key, "name": name})
        task |= {figure: task.get(figure, 0) + count for figure, count in step["pieces"].items()}
    return list(tasks.values())


def action_name(name: str) -> str:
    """The two usual actions are called by their purpose."""
    return _PURPOSE.get(name) or printable(name)


def joined(names: Iterable[str]) -> str:
    return printable(", ".join(names))


def split_in_words(step: Document) -> str:
    """As in "unit → lid, base"."""
    splits, yields = step.get("splits"), joined(step.get("yields", ()))
    return f"{printable(splits or '')} → {yields}".strip() if yields else printable(splits or "")


def changeover_in_words(changeover: Document, setup: str | None) -> str:
    """`setup` is that of the step that follows, and None for the return. Products may differ in the other labels."""
    if changeover["times"]:
        return "Change back for the next product" if setup is None else printable(f"Change to {setup}")
    verb = "Change back" if setup is None else "Change"
    return printable(f"{verb} from {changeover['from']} to {changeover['to']}")


def shown_metrics(line: Document) -> dict[str, float]:
    """Leaves out tools and urgent tasks that no line has, and counts that just repeat the stations."""
    both: tuple[Any, Any] = (line["metrics"], (line.get("rebalance") or {}).get("current_metrics", line["metrics"]))
    is_trivial = {
        "tools": not any(each.get("tools") for each in both),
        "exposure": not any(each.get("exposure") for each in both)
        and not any(step.get("urgency") for station in line["stations"] for step in station["tasks"]),
        "workers": all(each.get("workers", each["stations"]) == each["stations"] for each in both),
        "positions": line.get("layout") != Layout.TWO_SIDED
        and all(each.get("positions", each["stations"]) == each["stations"] for each in both),
    }
    return {name: value for name, value in line["metrics"].items() if not is_trivial.get(name)}


def has_chances(line: Document) -> bool:
    """Whether times vary, so that it is worth saying how often the line is on time."""
    return any(each.get("safety_time") or 0 < each.get("on_time_chance", 1) < 1 for each in line["stations"])


def short_load(station: Document) -> str:
    """A safety time has more digits than a picture has room for."""
    load = station["load"]
    return number(float(f"{load:.4g}") if (station["safety_time"] or station["workers"] > 1) and load < 1000 else load)


def chance(value: float) -> str:
    """As in "97.5%". It says 100% or 0% only of what is certain."""
    return ">99.9%" if 0.999 < value < 1 else "<0.1%" if 0 < value < 0.001 else f"{number(round(100 * value, 1))}%"


def per_cent(value: float) -> float:
    """It is 100 only for what is certain."""
    return min(round(100 * value, 2), 100 if value == 1 else 99.99)


def left_undone(line: Document) -> list[Document]:
    """The parts left in, and the ways to split each subassembly that stays whole. Other alternatives are left out."""
    whole = {None, *line.get("left_whole", ())}
    return [task for task in line["left_in"] if task.get("splits") in whole]


def outcome(goal: Document) -> str:
    if goal["target"] is None:
        return "no target" if "proven" not in goal else "proven best" if goal["proven"] else "best found (unproven)"
    proof = f" ({'proven' if goal['proven'] else 'unproven'})" if "proven" in goal else ""
    return "met" if goal["achieved"] else f"missed by {number(goal['shortfall'])}{proof}"


def place(placement: Document | None) -> str:
    if not placement:
        return "left in"
    leg = [f"{placement['leg']} leg"] if placement.get("leg") else []
    return ", ".join(
        [f"station {placement['station']}", *whereabouts(placement), *leg, action_name(placement["action"])]
    )


def whereabouts(station: Document) -> list[str]:
    """As in "position 2 left", or "lines small and large". It is empty on a line of one row of stations."""
    if lines := station.get("lines"):
        return [printable(f"line{'s' * (len(lines) > 1)} {' and '.join(lines)}")]
    return [f"position {station['position']} {station.get('side') or ''}".strip()] if station.get("position") else []


def verdict(result: Document) -> str:
    if result["status"] == "feasible":
        if result["bound"] is None:
            return "valid, but not proven best"
        distance = measured(result["bound"] - result["metrics"]["profit"], "profit", units_of(result))
        most = f"no line earns over {number(result['bound'])}, which is {distance} more"
        return f"valid, but not proven best ({most}; gap {result['gap']:.2%})"
    is_partly_proven = result["status"] == "optimal" and not result["efficient"]
    return "optimal (tie-breaks not proven)" if is_partly_proven else str(result["status"])


def signed(value: float) -> str:
    return f"{'+' if value > 0 else '-'}{number(abs(value))}" if value else ""


def own_status(result: Document) -> str:
    """Of its own line, whatever became of its variations."""
    return str(result.get("own_status", result["status"]))


def proof_in_words(part: Document) -> str:
    """For a table of several results."""
    by_status = {"optimal": "proven best", "feasible": "not proven best", "infeasible": "no line is possible"}
    return by_status.get(own_status(part), "no line was found")


def extent(frontier: Document) -> str:
    return "the whole frontier" if frontier["complete"] else "more or better ones may exist"
