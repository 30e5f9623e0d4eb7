"""The workbook that holds a request. As a template, it has a small one that can be solved."""

import io
from collections.abc import Collection, Mapping, Sequence

from schemas.inputs.layout import Layout, Leg, Side, TaskSide
from schemas.inputs.metric import Metric
from schemas.inputs.plan import ActionKind
from schemas.inputs.request import Analysis
from schemas.inputs.task import RevenueBasis
from schemas.inputs.timings import Mix
from service.reports.sheet_writer import new_workbook
from service.reports.tables import Cell, Row, Table

_ROWS_PREPARED = 2000
_REPLACE_THE_SAMPLE = "Replace the sample rows with your own"
_COLUMNS = {
    "id": "A short name that no other task has. A task takes one row for each of its actions.",
    "name": "The part's name.",
    "action": "non_destructive recovers the part for reuse, and destructive its material. Other names need a kind.",
    "time": "How long the action takes, in the unit of the cycle time.",
    "revenue": "For each part if non_destructive; for each unit of recovered mass if destructive. Negative for a fee.",
    "cost": "The cost of the action, per period.",
    "demand": "Parts per period. Needed where there is revenue.",
    "weight": "The mass of one part. Needed for destructive revenue.",
    "recyclable_fraction": "The share of the mass that is recovered, as 0.9 or 90%. Empty means all.",
    "hazardous": "yes if it may share a station with hazardous tasks only.",
    "required": "yes if it must be done, even at a loss.",
    "after_all": "Ids with semicolons between. All of these come first.",
    "after_any": "Ids with semicolons between. At least one of these comes first.",
    "earliest_station": "If it is done, then at this station or later.",
    "latest_station": "If it is done, then at this station or earlier.",
    "keep_together": "A label, such as a fixed machine. Tasks with the same label share a station.",
    "keep_apart": "Ids with semicolons between. It shares a station with none of these.",
    "current_station": "To rebalance: today's station, on the row of today's action.",
    "kind": "For an action with a name of your own: non_destructive or destructive. It decides how the action earns.",
    "tools": "The tools that the action needs, with semicolons between. The sheet Tools has their costs and times.",
    "splits": "The subassembly that the task takes apart. Of the tasks that split the same one, one is done at most.",
    "yields": "The subassemblies that are there afterwards, with semicolons between.",
    "time_std": "If the time varies like a bell curve: its standard deviation.",
    "time_low": "If the time is only estimated: the least that it can be. Give this and time_high, or time_std.",
    "time_high": "The most that the time can be.",
    "demand_low": "If the demand is only estimated: the least that it can be.",
    "demand_high": "The most that the demand can be.",
    "product": "With several products: the one that this row is for. Empty means all. Its demand and cost are its own.",
    "current_workers": "To rebalance: the workers of today's station, if it has more than one.",
    "side": "On a two-sided line: left, right or either. Empty means either.",
    "current_leg": "To rebalance a U-line: entry or exit. Empty means entry.",
    "current_position": "To rebalance a two-sided line: the position of today's station.",
    "current_side": "To rebalance a two-sided line: the side of today's station, left or right.",
    "task_note": "A note for the worker. It is printed on the station's sheet.",
    "in_products": "With several products: those that have the task, with semicolons between. Empty means all.",
    "paid_for": "If the revenue is not paid as usual: piece, mass or period.",
}
_OF_TEXT = (
    "id",
    "name",
    "after_all",
    "after_any",
    "keep_together",
    "keep_apart",
    "tools",
    "splits",
    "yields",
    "product",
    "task_note",
    "in_products",
)
_CHOICES: dict[str, Sequence[str]] = {
    "kind": list(ActionKind),
    **dict.fromkeys(("hazardous", "required"), ("yes", "no")),
    "side": list(TaskSide),
    "current_leg": list(Leg),
    "current_side": list(Side),
    "paid_for": list(RevenueBasis),
}
_TASKS = [
    ("case", "Rear case", "non_destructive", 9, 15, 1800, 600, 1.2, 0.9, "no", "no", None, None),
    ("case", None, "destructive", 6, 10, 1200, *[None] * 7),
    ("board", "Circuit board", "non_destructive", 7, 14, 1500, 400, None, None, "no", "no", "case", None),
    ("lamp", "Mercury lamp", "destructive", 8, None, 900, None, None, None, "yes", "yes", None, "case; board"),
]
_SETTINGS: list[Row] = [
    ("name", "Monitor", "A label for the job."),
    ("cycle_time", 16, "No station's load exceeds it. Needed unless there are goals."),
    ("station_cost", 2000, "The cost of each station, per period and for each of its workers."),
    ("transport_cost", 500, "The cost of each part left in, per period."),
    ("max_stations", None, "The most stations there is room for."),
    ("layout", None, "straight, u, two_sided or parallel. Empty means straight, or two_sided if tasks have sides."),
    ("max_workers", None, "The most workers at one station. Empty means 1."),
    ("confidence", None, "If times vary: how surely each station finishes in time. Empty means 0.9."),
    ("mix", None, "With several products: each, if each must fit the cycle time, or average."),
    ("time_unit", None, "Such as s or min. This and the next three label the results."),
    ("mass_unit", None, "Such as kg."),
    ("currency", None, "Such as EUR."),
    ("period", None, "What demand and costs are counted over, such as month."),
    ("analysis", "plan", "plan, priority_orders or frontier. The last two need goals."),
    ("time_limit", 60, "The most seconds to solve for."),
]
_TOOL_COLUMNS = {
    "id": "The tool's name, as in the column tools of the sheet Tasks.",
    "cost": "Its cost per period, for each worker of each station that uses it.",
    "time": "The time that it takes in each cycle at such a station, however many steps use it.",
}
_PRODUCT_COLUMNS = {
    "id": "The product's name, as in the column product of the sheet Tasks. Leave the sheet empty for one product.",
    "share": "Its share of the volume, against the others'. Empty means 1.",
}
_GOAL_COLUMNS = {
    "metric": "One row for each goal, the most important first. With none, the most profit is sought.",
    "target": "At least this profit, recycled or reused; at most this of the others. Empty means as good as possible.",
    "limit": "The worst acceptable value, with which near misses are rated. Give it for all goals or none.",
    "priority": "Goals with the same number are traded against each other by weight.",
    "weight": "Empty means 1.",
}


Cells = Mapping[str, Cell]  # by column or setting


def template() -> bytes:
    tasks = [dict(zip(_COLUMNS, row, strict=False)) for row in _TASKS]
    return filled_workbook({"Tasks": tasks}, {str(name): value for name, value, _ in _SETTINGS}, _REPLACE_THE_SAMPLE)


def filled_workbook(sheets: Mapping[str, Sequence[Cells]], given: Cells, help_title: str) -> bytes:
    """`sheets` has the rows of Tasks, Tools, Products and Goals. `given` are the settings."""

    def table(name: str, headings: Collection[str]) -> list[Table]:
        return [Table("", list(headings), [[*map(row.get, headings)] for row in sheets.get(name, ())])]

    content, columns = io.BytesIO(), list(_COLUMNS)
    meanings = {str(name): meaning for name, _, meaning in _SETTINGS}
    setting_rows = [(name, given.get(name), meanings.get(name)) for name in {**meanings, **given}]
    with new_workbook(content, rounds=False) as book:
        tasks = book.add("Tasks", table("Tasks", columns))
        for name in _OF_TEXT:  # or a spreadsheet makes a date of 1-2, and a number of 007
            tasks.set_column(columns.index(name), columns.index(name), 18, book.styles["text"])
        for name, choices in _CHOICES.items():
            tasks.data_validation(1, columns.index(name), _ROWS_PREPARED, columns.index(name), _one_of(choices))
        action = columns.index("action")  # its list only suggests, since a user may name an action
        tasks.data_validation(1, action, _ROWS_PREPARED, action, _one_of(list(ActionKind)) | {"show_error": False})
        for name, headings in (("Tools", _TOOL_COLUMNS), ("Products", _PRODUCT_COLUMNS)):
            book.add(name, table(name, headings)).set_column(0, 0, 18, book.styles["text"])
        settings = book.add("Settings", [Table("", ("setting", "value", "meaning"), setting_rows)])
        for setting, values in (
            ("analysis", [each for each in Analysis if each is not Analysis.WHAT_IF]),
            ("mix", Mix),
            ("layout", Layout),
        ):
            row = 1 + [name for name, *_ in _SETTINGS].index(setting)
            settings.data_validation(row, 1, row, 1, _one_of(list(values)))
        goals = book.add("Goals", table("Goals", _GOAL_COLUMNS))
        goals.set_column(0, 0, 18)
        goals.data_validation(1, 0, len(Metric), 0, _one_of(list(Metric)))
        explained = {
            "Tasks": _COLUMNS,
            "Tools": _TOOL_COLUMNS,
            "Products": _PRODUCT_COLUMNS,
            "Goals": _GOAL_COLUMNS,
            "Metrics": {each.value: each.meaning for each in Metric},
        }
        help_tables = [Table(title, ("Name", "Meaning"), list(each.items())) for title, each in explained.items()]
        book.add("Help", help_tables, help_title)
    return content.getvalue()


def _one_of(choices: Sequence[str]) -> dict[str, object]:
    return {"validate": "list", "source": list(map(str, choices))}
