"""An instance as the peers read it, straight from its JSON."""

import math
from typing import Any

Document = dict[str, Any]


class Product:
    def __init__(self, instance: Document) -> None:
        self.tasks: dict[str, Document] = {task["id"]: task for task in instance["tasks"]}
        self.cycle_time: int = instance["cycle_time"]
        self.station_cost: float = instance.get("station_cost", 0)
        self.transport_cost: float = instance.get("transport_cost", 0)
        self.all_left_in = -self.transport_cost * len(self.tasks)

    def gain(self, task: str, action: str) -> float:
        """Against leaving the part in."""
        about, terms = self.tasks[task], self.tasks[task]["actions"][action]
        each = about.get("weight", 0) * about.get("recyclable_fraction", 1) if action == "destructive" else 1
        return float(
            terms.get("revenue", 0) * about.get("demand", 0) * each - terms.get("cost", 0) + self.transport_cost
        )

    def times(self, task: str) -> dict[str, int]:
        return {action: terms["time"] for action, terms in self.tasks[task]["actions"].items()}

    def is_hazardous(self, task: str) -> bool:
        return bool(self.tasks[task].get("hazardous"))

    def stations_needed(self) -> int:
        """Generous, but no proof: a peer that needs it proves its plan only up to this many stations."""
        count, room, zone, work = 0, 0, None, 0
        for task in self.tasks:
            time = max(self.times(task).values())
            if time > room or zone != self.is_hazardous(task):
                count, room, zone = count + 1, self.cycle_time, self.is_hazardous(task)
            room, work = room - time, work + time
        return min(count, math.ceil(1.3 * work / self.cycle_time) + 2)


def is_supported(request: Document) -> bool:
    instance = request["instance"]
    times = [action["time"] for task in instance["tasks"] for action in task["actions"].values()]
    is_plain = request["model"] == "base" and not instance.get("keep_apart") and not instance.get("max_stations")
    return is_plain and all(isinstance(time, int) for time in [*times, instance["cycle_time"]])
