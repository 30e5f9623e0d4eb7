"""A second checker for lines with set-up times. It reads the raw .alb file, and shares no code with the product."""

from itertools import pairwise
from typing import NamedTuple


class SetupLine(NamedTuple):
    cycle_time: int
    times: dict[int, int]
    links: list[tuple[int, int]]
    forward: dict[tuple[int, int], int]  # a missing pair is 0, here and in the next
    backward: dict[tuple[int, int], int]

    @classmethod
    def read(cls, text: str) -> "SetupLine":
        """What follows <end> is passed over, since it can give the answer away."""
        sections: dict[str, list[list[int]]] = {}
        for part in text.partition("<end>")[0].split("<")[1:]:
            name, _, body = part.partition(">")
            if name != "order strength":
                rows = body.replace(",", " ").replace(":", " ").splitlines()
                sections[name] = [list(map(int, row.split())) for row in rows if row.strip()]
        forward, backward = (
            {(earlier, later): time for earlier, later, time in sections.get(f"setup times {way}", [])}
            for way in ("forward", "backward")
        )
        times = {task: time for task, time in sections["task times"]}  # noqa: C416
        links = [(earlier, later) for earlier, later in sections.get("precedence relations", [])]
        return cls(sections["cycle time"][0][0], times, links, forward, backward)

    def load(self, tasks: list[int]) -> int:
        setups = sum(self.forward.get(pair, 0) for pair in pairwise(tasks)) + self.backward.get(
            (tasks[-1], tasks[0]), 0
        )
        return sum(self.times[task] for task in tasks) + setups

    def faults(self, stations: list[list[int]]) -> list[str]:
        order = [task for tasks in stations for task in tasks]
        if sorted(order) != sorted(self.times) or not all(stations):
            return ["The stations do not hold each task once."]
        turn = {task: index for index, task in enumerate(order)}
        faults = [
            f"Task {later} comes before {earlier}." for earlier, later in self.links if turn[later] < turn[earlier]
        ]
        loads = enumerate(map(self.load, stations), 1)
        return faults + [f"Station {number} has a load of {load}." for number, load in loads if load > self.cycle_time]
