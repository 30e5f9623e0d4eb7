"""The requests of `generate` on U-shaped, two-sided and parallel lines, and some that use many features at once."""

import copy
import random

from benchmarks.generator import Document, generate, generate_with_tools
from benchmarks.load_generator import add_products

_SIDES = ("left", "right", "either", "either")


def on_layout(layout: str, document: Document) -> Document:
    return document | {"instance": document["instance"] | {"layout": layout}}


def generate_u_line(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    return on_layout("u", generate(size, seed, tasks_per_station))


def generate_two_sided(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """Half of the tasks must be done on a given side."""
    document, rng = generate(size, seed, tasks_per_station), random.Random(f"sides {size} {seed}")
    for task in document["instance"]["tasks"]:
        task["side"] = rng.choice(_SIDES)
    return on_layout("two_sided", document)


def generate_parallel_lines(size: int, seed: int, tasks_per_station: float = 5, count: int = 4) -> Document:
    """The tasks are shared evenly among the lines, and each line has a product of its own."""
    tasks, ids = [], [f"line {number + 1}" for number in range(count)]
    for number, line in enumerate(ids):
        document = generate((size + number) // count, count * seed + number, tasks_per_station)
        for task in document["instance"]["tasks"]:
            links = {
                kind: [f"{number}.{each}" for each in task[kind]] for kind in ("after_all", "after_any") if kind in task
            }
            tasks.append(task | links | {"id": f"{number}.{task['id']}", "products": {line: {}}})
    document["instance"] |= {"tasks": tasks, "products": [{"id": line} for line in ids]}
    return on_layout("parallel", document)


def generate_two_parallel_lines(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    return generate_parallel_lines(size, seed, tasks_per_station, count=2)


def generate_everything(layout: str, size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """Four actions, tools, three products, varying times, groups and pairs; on a U-line, also two workers."""
    document, rng = generate_with_tools(size, seed, tasks_per_station), random.Random(f"everything {size} {seed}")
    instance = on_layout(layout, document)["instance"]
    add_products(instance, rng, count=3)
    for task in instance["tasks"]:
        for action in (each for holder in (task, *task["products"].values()) for each in holder["actions"].values()):
            spread = (
                {"time_std": round(0.15 * action["time"])}
                if layout == "u"
                else {"time_high": round(1.2 * action["time"])}
            )
            action.update(spread)
        task.update({"side": rng.choice(_SIDES)} if layout == "two_sided" else {})
    for tool in instance["tools"] if layout == "two_sided" else ():
        del tool["time"]
    clean = [task["id"] for task in instance["tasks"] if not task.get("hazardous")]
    starts = rng.sample(range(0, len(clean) - 1, 2), size // 10)
    pairs = [clean[start : start + 2] for start in starts]
    instance |= {"keep_together": pairs[::2], "keep_apart": pairs[1::2], "max_workers": 2 if layout == "u" else 1}
    return document | {"instance": instance}


def as_straight(document: Document) -> Document:
    """Parallel lines become one line that takes all their products apart together. Sides are dropped."""
    straight = copy.deepcopy(document)
    dropped = ("side", "products") if straight["instance"].pop("layout", None) == "parallel" else ("side",)
    for holder in (straight["instance"], *straight["instance"]["tasks"]):
        for name in dropped:
            holder.pop(name, None)
    return straight
