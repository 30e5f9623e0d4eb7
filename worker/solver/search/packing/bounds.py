"""Whether the tasks that have no position yet could still fit the workers, the positions and the budget."""

import math
from typing import Any, TypeVar

from numpy.typing import NDArray

from worker.solver.problem.arrays import CLEAN, HAZARDOUS
from worker.solver.search.bits import NONE
from worker.solver.search.jit import kernel
from worker.solver.search.packing.state import STEPS, ZONE_COUNT, Search, Steps

_ROUNDING = 1e-9  # in a sum of sizes

Amount = TypeVar("Amount", int, float)


@kernel
def may_fit(steps: Steps, search: Search, level: int) -> bool:
    """It also sums up those tasks' sizes, for the level's loads."""
    clean, hazardous = search.levels[level, CLEAN], search.levels[level, HAZARDOUS]
    clean_tools = hazardous_tools = 0
    charges = -clean * steps.tool_credit[CLEAN] - hazardous * steps.tool_credit[HAZARDOUS]
    search.cursor[STEPS] -= len(steps.size)
    _clear_the_sums(search, level)
    for task in range(len(steps.size)):
        if search.level[task] == NONE:
            zone, waiting = steps.zone[task], max(0, steps.earliest[task] - level)
            if steps.latest[task] < level or steps.tail[task, CLEAN] > clean or steps.tail[task, HAZARDOUS] > hazardous:
                return False
            if waiting + steps.tail[task, CLEAN] + steps.tail[task, HAZARDOUS] > clean + hazardous:
                return False
            search.size_left[level, zone] += steps.size[task]
            charges += steps.tool_charge[task]
            for sizing in range(steps.sizes.shape[1]):
                search.left[zone, steps.first_aisle[task] + steps.last_aisle[task], sizing] += steps.sizes[task, sizing]
            if zone == CLEAN:
                clean_tools |= steps.tools[task]
            else:
                hazardous_tools |= steps.tools[task]
    if max(charges, cost_of_tools(steps, clean_tools) + cost_of_tools(steps, hazardous_tools)) > search.budget[level]:
        return False
    positions = 0
    for zone in range(ZONE_COUNT):
        needed = _workers_needed(steps, search, zone)
        if needed > search.levels[level, zone]:
            return False
        positions += (needed + steps.max_workers - 1) // steps.max_workers
    return level + max(1, positions) <= steps.most_positions


@kernel
def _clear_the_sums(search: Search, level: int) -> None:
    for zone in range(ZONE_COUNT):
        search.size_left[level, zone] = 0
        for reach in range(search.left.shape[1]):
            for sizing in range(search.left.shape[2]):
                search.left[zone, reach, sizing] = 0


@kernel
def plus_tools(total: Amount, by_tool: NDArray[Any], tools: int) -> Amount:
    """Adds the time or the cost of each tool in the set."""
    for tool in range(len(by_tool) if tools else 0):
        if tools >> tool & 1:
            total += by_tool[tool]
    return total


@kernel
def cost_of_tools(steps: Steps, tools: int) -> float:
    return plus_tools(0.0, steps.tool_cost, tools)


@kernel
def _workers_needed(steps: Steps, search: Search, zone: int) -> int:
    """Runs of aisles that do not overlap share no worker, so the workers for their own tasks add up."""
    for last in range(steps.aisles):
        most = search.need_up_to[last]
        for first in range(last + 1):
            for sizing in range(search.left.shape[2]):
                total = 0.0
                for reach in range(2 * first, 2 * last + 1):
                    total += search.left[zone, reach, sizing]
                most = max(most, search.need_up_to[first] + math.ceil(total - _ROUNDING))
        search.need_up_to[last + 1] = most
    return int(search.need_up_to[steps.aisles])
