"""Each table of a report, once, for the CSV, the workbook and the HTML."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from schemas.common.exact import plain
from schemas.common.limits import TIME_DECIMALS
from schemas.inputs.layout import Layout
from schemas.inputs.metric import Metric
from schemas.inputs.task import Task
from service.reports.phrases import (
    DESTINATIONS,
    LAYOUT_NAMES,
    Document,
    action_name,
    chance,
    changeover_in_words,
    efficiency_title,
    has_chances,
    joined,
    left_undone,
    measured,
    outcome,
    per_cent,
    pieces_by_task,
    place,
    printable,
    proof_in_words,
    shown_metrics,
    split_in_words,
    whereabouts,
    whole_products,
    words,
)
from service.reports.subject import Subject
from service.reports.what_if import compared, compared_metrics

Cell = str | int | float | None
Row = Sequence[Cell]


class Table(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Sequence[Row]
    remark: str = ""  # stands under the title

    @property
    def figure_columns(self) -> set[int]:
        return {column for row in self.rows for column, cell in enumerate(row) if isinstance(cell, int | float)}


def _without(table: Table, is_unused: Mapping[str, bool]) -> Table:
    """Drops the columns of features that the request does not use."""
    kept = [column for column, heading in enumerate(table.headings) if not is_unused.get(heading)]
    headings, rows = [table.headings[at] for at in kept], [[row[at] for at in kept] for row in table.rows]
    return table._replace(headings=headings, rows=rows)


def summary(subject: Subject) -> Table:
    line, rows = subject.line, list[Row]()
    rows.append(("Status", subject.verdict))
    rows += [("Shown", subject.which_line)] * bool(subject.which_line)
    rows += [("Warning", each) for each in subject.warnings]
    if subject.has_plan:
        rows += [(subject.titled(name), value) for name, value in shown_metrics(line).items()]
        rows += plant_figures(subject)
        rows += [(subject.titled("pace"), line["pace"])] * (subject.request.instance.cycle_time is not None)
        rows += [(subject.titled(name), line[name]) for name in ("idle_time", "imbalance")]
        rows += [(subject.titled("waiting_time"), line["waiting_time"])] * (line["layout"] == Layout.TWO_SIDED)
        if line["changeover_time"]:
            rows.append((subject.titled("changeover_time", "Time for changeovers"), line["changeover_time"]))
        rows += [("Parts left in", sum(task["splits"] is None for task in line["left_in"]))]
        rows += [("Subassemblies left whole", len(line["left_whole"]))] * bool(line["left_whole"])
        efficiency = line["line_efficiency"]
        rows += [] if efficiency is None else [(f"{efficiency_title(line)}, %", round(100 * efficiency, 1))]
        rows += [("On time at every station, %", per_cent(line["on_time_chance"]))] * has_chances(line)
    else:
        rows.append(("Reason", line["reason"]))
    return Table("Summary", ("Figure", "Value"), rows)


def plant_figures(subject: Subject) -> list[Row]:
    """Those that the request's volume and working time allow."""
    line = subject.line
    figures = {name: line[name] for name in ("profit_per_product", "volume", "capacity") if line[name] is not None}
    if "capacity" in figures:
        figures["capacity"] = whole_products(figures["capacity"])
    return [(subject.titled(name), value) for name, value in figures.items()]


def profit(subject: Subject) -> Table:
    parts = subject.line["profit_breakdown"]
    costs = {"Tasks": "task_cost", "Parts left in": "transport_cost", "Stations": "station_cost"}
    costs |= {"Tools": "tool_cost"} if parts["tool_cost"] else {}
    rows = [("Revenue", parts["revenue"]), *((name, 0 - parts[key]) for name, key in costs.items())]
    return Table(
        "Profit",
        ("Part", printable(subject.units.of("profit")) or "Per period"),
        [*rows, ("Profit", subject.line["metrics"]["profit"])],
    )


def settings(subject: Subject) -> Table:
    instance = subject.request.instance
    rows: list[Row] = [("Model", subject.request.model.value), ("Tasks", len(instance.undivided.tasks))]
    for name in ("volume", "working_time", "cycle_time", "max_stations", "station_cost", "transport_cost"):
        if (value := getattr(instance, name)) is not None:
            rows.append((subject.titled("pace" if name == "cycle_time" else name), plain(Fraction(value))))
    if instance.changeover_time:
        rows.append((subject.titled("changeover_time"), plain(instance.changeover_time)))
    rows += [("Layout", LAYOUT_NAMES[instance.layout])] * (instance.layout is not Layout.STRAIGHT)
    rows += [("Most workers at a station", instance.max_workers)] * (instance.max_workers > 1)
    rows += [("Confidence", plain(instance.confidence))] * (instance.timings.is_normal or instance.timings.is_fuzzy)
    rows += [("Mix", instance.mix.value)] * bool(instance.products and instance.layout is not Layout.PARALLEL)
    return Table("Request", ("Setting", "Value"), rows)


def goals(subject: Subject) -> Table:
    listed = subject.line["goals"]
    every = ("priority", "weight", "target", "limit", "value", "shortfall", "membership")
    names = [name for name in every if name in ("target", "value") or any(name in goal for goal in listed)]
    rows = [(subject.titled(goal["metric"]), *map(goal.get, names), outcome(goal)) for goal in listed]
    return Table("Goals", ("Goal", *map(subject.titled, names), "Outcome"), rows)


def stations(subject: Subject) -> Table:
    rows = [
        (
            each["number"],
            "".join(whereabouts(each)),
            "hazardous" if each["hazardous"] else "clean",
            len(each["tasks"]),
            each["workers"],
            each["mean_work"],
            each["changeover_time"],
            each["waiting_time"],
            each["safety_time"],
            each["load"],
            each["idle_time"],
            per_cent(each["on_time_chance"]),
            joined(each["tools"]),
        )
        for each in subject.line["stations"]
    ]
    mean, waiting, safety, load, idle = map(
        subject.titled, ("mean_work", "waiting_time", "safety_time", "load", "idle_time")
    )
    changeovers = subject.titled("changeover_time", "Of that, changeovers")
    headings = (
        "Station",
        "Where",
        "Kind",
        "Tasks",
        "Workers",
        mean,
        changeovers,
        waiting,
        safety,
        load,
        idle,
        "On time, %",
        "Tools",
    )
    is_certain, has_one_each = not has_chances(subject.line), "workers" not in shown_metrics(subject.line)
    is_unused = {
        "Workers": has_one_each,
        "Where": not any(map(whereabouts, subject.line["stations"])),
        mean: is_certain and has_one_each and not (subject.line["waiting_time"] or subject.line["changeover_time"]),
        changeovers: not subject.line["changeover_time"],
        waiting: not subject.line["waiting_time"],
        "Tools": not subject.line["metrics"]["tools"],
    }
    return _without(Table("Stations", headings, rows), is_unused | dict.fromkeys((safety, "On time, %"), is_certain))


def variation(subject: Subject) -> list[Table]:
    """What the several products and the fuzzy demand come to, where the request has those."""
    line, tables = subject.line, []
    if products := line["products"]:
        figures = ("revenue", "task_cost", "recycled", "reused", "largest_load")
        rows: list[Row] = [
            (each["id"], per_cent(each["share"]), *map(each.get, figures), per_cent(each["on_time_chance"]))
            for each in products
        ]
        tables.append(Table("Products", ("Product", "Share, %", *map(subject.titled, figures), "On time, %"), rows))
        rows = [(each["number"], *(own["load"] for own in each["products"])) for each in line["stations"]]
        tables.append(
            Table(subject.titled("load", "Loads by product"), ("Station", *(each["id"] for each in products)), rows)
        )
    if spans := line["demand_spans"]:
        rows = [
            (subject.titled(name), span["worst"], line["metrics"][name], span["best"]) for name, span in spans.items()
        ]
        tables.append(Table("As the demand varies", ("Metric", "Worst", "Expected", "Best"), rows))
    return tables


def work_sheets(subject: Subject) -> Iterator[Table]:
    """With several products, a step has a time for each, and none for a product that lacks it."""
    instance = subject.request.instance
    layout, products = instance.layout, [] if instance.layout is Layout.PARALLEL else list(instance.shares)
    waits = subject.titled("waiting_time", "Waits first")
    times = [subject.titled("time", f"Time on {each}") for each in products]
    times = times or [subject.titled("start"), subject.titled("time")]
    about = ("Step", "Task", "Part", "Leg", "Line", "Splits", "Quantity", "Action", "Setup", "Tools", waits)
    is_unused = {"Splits": not instance.subassembly, "Tools": not subject.line["metrics"]["tools"]}
    is_unused |= {"Leg": layout is not Layout.U, "Line": layout is not Layout.PARALLEL}
    is_unused |= {waits: not subject.line["waiting_time"], "Setup": not instance.changeover.labels}
    is_unused |= {"Quantity": all(_quantities(task) == 1 for task in instance.tasks)}

    def changeover_row(changeover: Document, setup: str | None, start: float) -> Row:
        cells = [changeover_in_words(changeover, setup) if name == "Part" else None for name in about]
        own = map((changeover["times"] or {}).get, products) if products else (start, changeover["time"])
        return (*cells, *own, None)

    def rows_of(station: Document) -> Iterator[Row]:
        end = 0.0
        for step, task in enumerate(station["tasks"], 1):
            if task["changeover"]:
                yield changeover_row(task["changeover"], task["setup"], end)
            yield (
                step,
                task["id"],
                task["name"],
                task["leg"],
                task["line"],
                split_in_words(task),
                _quantities(instance.task[task["id"]]),
                action_name(task["action"]),
                task["setup"],
                joined(task["tools"]),
                task["waiting_time"] or None,
                *(map(task["times"].get, products) if products else (task["start"], task["time"])),
                task["note"],
            )
            end = round(task["start"] + task["time"], TIME_DECIMALS)
        if station["return_changeover"]:
            yield changeover_row(station["return_changeover"], None, end)

    for station in subject.line["stations"]:
        marks = (
            whereabouts(station)
            + ["hazardous"] * station["hazardous"]
            + [f"{station['workers']} workers"] * (station["workers"] > 1)
        )
        title, rows = f"Station {station['number']}" + f" ({', '.join(marks)})" * bool(marks), list(rows_of(station))
        yield _without(
            Table(title, (*about, *times, "Note"), rows, " ".join(_remarks(subject, station))),
            is_unused | {"Note": not any(row[-1] for row in rows)},
        )


def _quantities(task: Task) -> Cell:
    """As in "48 / 56" where the products differ."""
    each = [task.quantity_in(product) for product in task.products] or [task.quantity]
    return each[0] if len(set(each)) == 1 else " / ".join(map(str, each))


def _remarks(subject: Subject, station: Document) -> Iterator[str]:
    def time(value: float) -> str:
        return measured(value, "time", subject.units)

    if station["workers"] > 1:
        available = time(station["workers"] * subject.line["pace"])
        yield f"The workers take products in turn, and each has {available} for one."
    if len({task["leg"] for task in station["tasks"]}) > 1:
        yield "In each cycle, it works on one product on the entry leg and on another on the exit leg."
    if station["waiting_time"]:
        yield f"It waits {time(station['waiting_time'])} for the other side."
    if station["changeover_time"]:
        yield f"Time for changeovers in each cycle: {time(station['changeover_time'])}."
    if station["tools"]:
        yield f"Tools: {joined(station['tools'])}."
    if station["tool_time"]:
        yield f"Time for tools in each cycle: {time(station['tool_time'])}."
    if has_chances(subject.line):
        yield f"Safety time: {time(station['safety_time'])}. On time: {chance(station['on_time_chance'])}."


def left_in(subject: Subject) -> Table:
    rows = [(part["id"], part["name"], part["detail"]) for part in left_undone(subject.line)]
    return Table("Parts left in" + " or left whole" * bool(subject.line["left_whole"]), ("Task", "Part", "Why"), rows)


def recovery(subject: Subject) -> list[Table]:
    """Where the pieces go, and which actions would bring more. A table with no rows is left out."""
    tasks, period = pieces_by_task(subject.line), printable(subject.units.period or "period")
    names = [name for name in DESTINATIONS if any(task[name] for task in tasks)]
    pieces = Table(
        f"Pieces per {period}",
        ("Task", "Part", "Removed", *map(DESTINATIONS.__getitem__, names)),
        [(task["id"], task["name"], task["handled"], *map(task.get, names)) for task in tasks],
    )
    better = Table(
        "Actions that would bring more",
        ("Task", "Part", subject.titled("profit", "Gain"), "Why it was not chosen"),
        [(each["id"], each["name"], each["gain"], each["detail"]) for each in subject.line["better_actions"]],
    )
    return [table for table in (better, pieces) if table.rows]


def rebalance(subject: Subject) -> list[Table]:
    if not (against := subject.line["rebalance"]):
        return []
    changes = [(each["id"], each["name"], place(each["before"]), place(each["after"])) for each in against["changes"]]
    gains = [
        (subject.titled(name), against["current_metrics"][name], subject.line["metrics"][name], gain)
        for name, gain in against["gains"].items()
        if name in shown_metrics(subject.line)
    ]
    return [
        Table("Changes", ("Task", "Part", "Today", "New"), changes),
        Table("Gains", ("Metric", "Today", "New", "Gain"), gains),
    ]


def analysis(subject: Subject) -> list[Table]:
    result = subject.result
    if "variations" in result:
        return [what_if(subject)]
    if not (subject.has_plan and subject.parts):
        return []
    names = list(dict.fromkeys([*subject.request.goal_metrics, Metric.PROFIT, Metric.STATIONS]))
    figures = [[part["metrics"][name] for name in names] for part in subject.parts]
    if "plans" in result:
        spans = [
            (subject.titled(name), span["best"], "yes" if span["best_proven"] else "no", span["worst"])
            for name, span in result["ranges"].items()
        ]
        return [
            Table("Ranges", ("Metric", "Best", "Best is proven", "Worst"), spans),
            Table(
                "Frontier",
                ("Plan", *map(subject.titled, names)),
                [(index, *row) for index, row in enumerate(figures, 1)],
            ),
        ]
    rows = [
        (", ".join(map(words, part["order"])), part["line_number"], *row, _missed(part), proof_in_words(part))
        for part, row in zip(subject.parts, figures, strict=True)
    ]
    return [
        Table(
            "Priority orders", ("Ranking of the goals", "Line", *map(subject.titled, names), "Missed", "Status"), rows
        )
    ]


def what_if(subject: Subject) -> Table:
    """The first metric's change has a column of its own."""
    first, *others = names = compared_metrics(subject.result) or [Metric.PROFIT.value]
    rows = [
        (
            part.name,
            part.value(first),
            part.difference(first),
            *map(part.value, others),
            len(part.result["differences"]["changes"]) if part.result.get("differences") else None,
            _missed(part.result) if part.result["goals"] else None,
            proof_in_words(part.result),
        )
        for part in compared(subject.result)
    ]
    titles = list(map(subject.titled, names))
    headings = ("Variation", titles[0], "Change", *titles[1:], "Tasks that differ", "Goals missed", "Status")
    return _without(Table("What if", headings, rows), {"Goals missed": not any(row[-2] for row in rows)})


def _missed(scenario: Document) -> str:
    return ", ".join(words(goal["metric"]) for goal in scenario["goals"] if goal["shortfall"]) or "none"
