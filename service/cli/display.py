"""Results and evaluations, for people. Those from a service of an earlier release lack some fields."""

from collections.abc import Iterator, Mapping, Sequence

from rich.table import Column, Table

from schemas.inputs.layout import Layout
from schemas.inputs.units import Units
from service.cli.terminal import Terminal, figures, headline, table
from service.reports.phrases import (
    DESTINATIONS,
    Document,
    action_name,
    capacity_in_words,
    chance,
    count,
    extent,
    has_chances,
    joined,
    label,
    left_undone,
    measured,
    number,
    outcome,
    pieces_by_task,
    place,
    printable,
    shown_metrics,
    signed,
    split_in_words,
    titled,
    units_of,
    verdict,
    whereabouts,
)
from service.reports.what_if import compared, compared_metrics, proofs_in_words

# The further columns of a step: where it is done, or on a two-sided line, when.
_WHERE = {Layout.U: ["leg"], Layout.PARALLEL: ["line"], Layout.TWO_SIDED: ["start"]}


def show_result(result: Document, name: str | None) -> None:
    terminal = Terminal()
    title = f"{name}: " if name else ""
    status = proofs_in_words(result) if "variations" in result else verdict(result)
    terminal.say(f"{title}{status}, in {result['solve_seconds']:.2f} s", "bold")
    if "variations" in result:
        _show_variations(terminal, result)
    elif result["stations"] is None:
        terminal.say(result["reason"])
    elif "scenarios" in result:
        _show_scenarios(terminal, result)
    elif "plans" in result:
        _show_frontier(terminal, result)
    else:
        _show_line(terminal, result)
    _show_warnings(terminal, result)


def show_evaluation(evaluation: Document) -> None:
    terminal, violations = Terminal(), evaluation["violations"]
    terminal.say(f"Not valid: {count(len(violations), 'violation')}" if violations else "Valid", "bold")
    for violation in violations:
        terminal.say(f"  {violation}", "red")
    _show_line(terminal, evaluation)
    _show_warnings(terminal, evaluation)


def _show_warnings(terminal: Terminal, result: Document) -> None:
    for warning in result["warnings"]:
        terminal.say(f"Warning: {warning}", "yellow")


def _show_line(terminal: Terminal, line: Document) -> None:
    units, summary = units_of(line), headline(line)
    terminal.say(summary[0].upper() + summary[1:])
    if capacity := capacity_in_words(line):
        terminal.say(capacity)
    if (each := line.get("profit_per_product")) is not None:
        terminal.say(f"Profit per product {measured(each, 'profit_per_product', units)}")
    if "exposure" in (metrics := shown_metrics(line)):
        terminal.say(
            f"Hazard exposure {number(metrics['exposure'])}: urgency times the stations passed before each task"
        )
    if line["stations"]:
        terminal.print(_station_table(line))
        _show_route_and_tools(terminal, line)
        _show_variation(terminal, line)
        _show_pieces(terminal, line)
    if line["goals"]:
        terminal.print(_goal_table(line["goals"], units))
    _show_reasons(terminal, line)
    parts = {name: number(value) for name, value in line["profit_breakdown"].items()}
    costs = "tasks {task_cost}, parts left in {transport_cost}, stations {station_cost}"
    costs += ", tools {tool_cost}" if line["profit_breakdown"].get("tool_cost") else ""
    terminal.say(f"Revenue {parts['revenue']}, less {costs.format_map(parts)}")
    if line["line_efficiency"] is not None:
        pace = measured(line["pace"], "pace", units)
        imbalance = f", imbalance {measured(line['imbalance'], 'imbalance', units)}" if "imbalance" in line else ""
        terminal.say(f"Efficiency {line['line_efficiency']:.0%} at a cycle time of {pace}{imbalance}")
    if line.get("waiting_time"):
        terminal.say(f"The loads include {measured(line['waiting_time'], 'time', units)} of waiting for the other side")
    if line.get("changeover_time"):
        terminal.say(f"The loads include {measured(line['changeover_time'], 'time', units)} of changeovers")
    if line.get("rebalance"):
        _show_rebalance(terminal, line["rebalance"], metrics, units)


def _show_reasons(terminal: Terminal, line: Document) -> None:
    if line.get("left_whole"):
        terminal.say(f"Left whole: {joined(line['left_whole'])}")
    if "left_in" in line:
        terminal.say("Left in:" if (undone := left_undone(line)) else "Left in: nothing")
        for part in undone:
            terminal.say(f"  {label(part)}: {part['detail']}")
    else:
        terminal.say(f"Left in: {', '.join(line['not_removed']) or 'nothing'}")
    if line.get("better_actions"):
        terminal.say("Actions that would bring more:")
        for task in line["better_actions"]:
            terminal.say(f"  {label(task)}: {task['detail']}")


def _station_table(line: Document) -> Table:
    load, idle, time = figures(*(titled("time", units_of(line), title) for title in ("Load", "Idle", "Time")))
    texts = (Column(heading, overflow="fold") for heading in ("Task", "Action"))
    where = _WHERE.get(line.get("layout", Layout.STRAIGHT), [])
    stations = table(
        "Station", load, idle, *texts, *(Column(name.capitalize(), overflow="fold") for name in where), time
    )
    for station in line["stations"]:
        name = f"{station['number']}{' hazardous' * station['hazardous']}"
        name += f" ({station['workers']} workers)" if station.get("workers", 1) > 1 else ""
        name += f" ({whereabouts(station)[0]})" if station.get("position") else ""
        heading = [name, number(station["load"]), number(station["idle_time"])]
        for cells in _step_rows(station, where):
            stations.add_row(*heading, *cells)
            heading = [""] * len(heading)
        if not station["tasks"]:
            stations.add_row(*heading)
    return stations


def _step_rows(station: Document, where: Sequence[str]) -> Iterator[list[str]]:
    def changeover_rows(changeover: Document | None, name: str) -> Iterator[list[str]]:
        if changeover and changeover["time"]:
            change = printable(f"  {changeover['from']} -> {changeover['to']}")
            yield [change, name, *("" for _ in where), number(changeover["time"])]

    for task in station["tasks"]:
        yield from changeover_rows(task.get("changeover"), "changeover")
        yield [
            label(task) + (f" \u00d7 {task['quantity']}" if task.get("quantity", 1) > 1 else ""),
            action_name(task["action"]),
            *(number(task[name]) if name == "start" else printable(task[name]) for name in where),
            number(task["time"]),
        ]
    yield from changeover_rows(station.get("return_changeover"), "return")


def _show_route_and_tools(terminal: Terminal, line: Document) -> None:
    """Below the table, which has no room for them in a narrow terminal."""
    steps = [task for station in line["stations"] for task in station["tasks"]]
    route = [f"{task['id']}: {text}" for task in steps if (text := split_in_words(task))]
    tools = [f"station {each['number']}: {joined(each['tools'])}" for each in line["stations"] if each.get("tools")]
    for title, entries in (("Route:", route), ("Tools:", tools)):
        for text in [title, *(f"  {entry}" for entry in entries)] if entries else ():
            terminal.say(text)


def _show_variation(terminal: Terminal, line: Document) -> None:
    """What uncertain times, several products and fuzzy demand mean for this line."""
    units = units_of(line)

    def show(first: str, names: Sequence[str], rows: Mapping[str, Document]) -> None:
        shown = table(Column(first, overflow="fold"), *figures(*(titled(name, units) for name in names), "On time"))
        for title, row in rows.items():
            shown.add_row(printable(title), *(number(row[name]) for name in names), chance(row["on_time_chance"]))
        terminal.print(shown)

    if has_chances(line):
        show("Station", ("mean_work", "safety_time"), {str(each["number"]): each for each in line["stations"]})
        terminal.say(f"On time at every station: {chance(line['on_time_chance'])}")
    if products := line.get("products"):
        show("Product", ("revenue", "task_cost", "largest_load"), {each["id"]: each for each in products})
    for name, span in (line.get("demand_spans") or {}).items():
        terminal.say(
            f"As the demand varies, {name} runs from {number(span['worst'])} to {measured(span['best'], name, units)}"
        )


def _show_pieces(terminal: Terminal, line: Document) -> None:
    if not (tasks := pieces_by_task(line)):
        return
    names = [name for name in DESTINATIONS if any(task[name] for task in tasks)]
    first = Column(printable(f"Pieces per {units_of(line).period or 'period'}"), overflow="fold")
    shown = table(first, *figures("Removed", *(DESTINATIONS[name] for name in names)))
    for task in tasks:
        shown.add_row(label(task), *(number(task[name]) if task[name] else "" for name in ("handled", *names)))
    terminal.print(shown)


def _goal_table(goals: list[Document], units: Units) -> Table:
    every = ("priority", "weight", "target", "limit", "value", "membership")
    columns = [name for name in every if any(goal.get(name) is not None for goal in goals)]
    outcomes = table("Goal", *figures(*(titled(name, Units()) for name in columns)), "Outcome")
    for goal in goals:
        shown = {name: number(goal[name]) for name in columns if goal.get(name) is not None}
        shown |= {"membership": f"{goal['membership']:.0%}"} if "membership" in goal else {}
        cells = (shown.get(name, "") for name in columns)
        outcomes.add_row(titled(goal["metric"], units, goal["metric"]), *cells, outcome(goal))
    return outcomes


def _show_rebalance(terminal: Terminal, rebalance: Document, metrics: Document, units: Units) -> None:
    terminal.say(f"Against the current plan: {count(len(rebalance['changes']), 'move')}", "bold")
    for change in rebalance["changes"]:
        terminal.say(f"  {label(change)}: {place(change['before'])} -> {place(change['after'])}")
    gains = table("Metric", *figures("Today", "Now", "Gain"))
    for metric, gain in rebalance["gains"].items():
        if metric in metrics:
            values = (rebalance["current_metrics"][metric], metrics[metric], gain)
            gains.add_row(titled(metric, units, metric), *map(number, values))
    terminal.print(gains)


def _show_scenarios(terminal: Terminal, result: Document) -> None:
    metrics = list(dict.fromkeys([*result["scenarios"][0]["order"], "profit", "stations"]))
    orders = table("Order", *figures("Line"), "Missed goals", "Status")
    for scenario in result["scenarios"]:
        missed = [f"{goal['metric']} by {number(goal['shortfall'])}" for goal in scenario["goals"] if goal["shortfall"]]
        order = " > ".join(scenario["order"])
        orders.add_row(order, str(scenario["line_number"]), "\n".join(missed) or "none", scenario["status"])
    terminal.print(orders)
    lines = table(*figures("Line", *(titled(metric, units_of(result)) for metric in metrics)))
    for line, scenario in {each["line_number"]: each for each in result["scenarios"]}.items():
        lines.add_row(str(line), *(number(scenario["metrics"][metric]) for metric in metrics))
    terminal.print(lines)
    terminal.say("--json gives each line's stations.")


def _show_variations(terminal: Terminal, result: Document) -> None:
    parts, metrics = compared(result), compared_metrics(result)
    headings = [titled(metric, units_of(result)) for metric in metrics]
    shown = table(Column("Variation", overflow="fold"), *figures(*headings[:1], "Change", *headings[1:]), "Proven")
    shown.padding = 0
    for part in parts:
        cells = ["" if (value := part.value(metric)) is None else number(value) for metric in metrics]
        change = signed((metrics and part.difference(metrics[0])) or 0)
        cells[:1] = cells[:1] if part.result["metrics"] else ["no line"] * bool(metrics)
        shown.add_row(printable(part.name), *cells[:1], change, *cells[1:], "yes" if part.is_proven else "no")
    terminal.print(shown)
    for part in parts:
        own_warnings = (each for each in part.result["warnings"] if each not in result["warnings"])
        for text in filter(None, [part.result["reason"], *own_warnings]):
            terminal.say(f"{part.name}: {text}", "yellow")
    terminal.say("--json gives each one's stations, and --output report.html a chart.")


def _show_frontier(terminal: Terminal, result: Document) -> None:
    ranges = result["ranges"]
    terminal.say(f"{count(len(result['plans']), 'plan')} that no other beats on every metric; {extent(result)}")
    metrics = list(dict.fromkeys([*ranges, "stations"]))
    plans = table(*figures("Plan", *(titled(metric, units_of(result)) for metric in metrics)))
    for index, plan in enumerate(result["plans"], 1):
        plans.add_row(str(index), *(number(plan["metrics"][metric]) for metric in metrics))
    terminal.print(plans)
    for metric, span in ranges.items():
        proof = "proven" if span["best_proven"] else "unproven"
        terminal.say(f"{metric}: best {number(span['best'])} ({proof}), worst {number(span['worst'])}")
    terminal.say("--json gives each plan's stations.")
