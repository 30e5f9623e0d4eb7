"""The fewest stations with set-up times, by DIDPPy's complete anytime beam search.

It follows the model of J. Zhang and J. C. Beck (github.com/INFORMSJoC/2024.0603): its state, its dominance, its maximal
loads and its bounds from bin packing. Their bound on set-ups guesses at the number of stations, and here solves for it.
Maximal loads assume that no detour is quicker, which holds in the published sets.

Usage: FILE SECONDS. It prints the stations, or null, and whether they are proven, as JSON.
"""

import json
import sys
from pathlib import Path
from typing import Any, NamedTuple

import didppy as dp

from benchmarks.setup_file import SetupLine

_CLOSE = "close"


class _State(NamedTuple):
    to_do: Any
    room: Any  # at the open station, before its return
    first: Any  # the open station's first task, and its latest. With none open, both are one past the last task.
    latest: Any


def solve_setups(line: SetupLine, seconds: float) -> tuple[list[list[int]] | None, bool]:
    found = dp.CABS(_model(line), time_limit=seconds, quiet=True).search()
    if found.cost is None:
        return None, False
    stations: list[list[int]] = [[]]
    for transition in found.transitions:
        if transition.name == _CLOSE:
            stations.append([])
        else:
            stations[-1].append(int(transition.name))
    return stations[:-1], found.is_optimal


def _model(line: SetupLine) -> Any:
    tasks, model = list(line.times), dp.Model()
    none, kind = len(tasks), model.add_object_type(number=len(tasks) + 1)
    to_do = model.add_set_var(object_type=kind, target=list(range(none)))
    room = model.add_int_resource_var(target=0, less_is_better=False)
    first, latest = (model.add_element_var(object_type=kind, target=none) for _ in range(2))
    forward, backward = (
        model.add_int_table([[table.get((one, other), 0) for other in (*tasks, -1)] for one in (*tasks, -1)])
        for table in (line.forward, line.backward)
    )
    rest, cannot_join = dp.IntExpr.state_cost(), []
    for index, task in enumerate(tasks):
        needs = [tasks.index(earlier) for earlier, later in line.links if later == task]
        is_ready = to_do.contains(index) & to_do.isdisjoint(model.create_set_const(object_type=kind, value=needs))
        done, needed = [(to_do, to_do.remove(index)), (latest, index)], forward[latest, index] + line.times[task]
        opens = [*done, (first, index), (room, line.cycle_time - line.times[task])]
        model.add_transition(
            dp.Transition(str(task), rest + 1, [to_do.contains(index), first == none, is_ready], opens)
        )
        may_join = [to_do.contains(index), first != none, needed <= room, is_ready]
        model.add_transition(dp.Transition(str(task), rest, may_join, [*done, (room, room - needed)]))
        cannot_join.append(~is_ready | (needed + backward[index, first] > room))
    may_close = [first != none, backward[latest, first] <= room, *cannot_join]
    model.add_transition(dp.Transition(_CLOSE, rest, may_close, [(room, 0), (first, none), (latest, none)]))
    model.add_base_case([to_do.is_empty(), first == none])
    _add_bounds(model, line, _State(to_do, room, first, latest))
    return model


def _add_bounds(model: Any, line: SetupLine, state: _State) -> None:
    """Each is on the stations that are still to be opened."""
    cycle, times, (to_do, room, first, _) = line.cycle_time, list(line.times.values()), state

    def add(sizes: list[int], spare: Any, per_station: int) -> None:
        needed = model.add_int_table([*sizes, 0])[to_do] - spare
        model.add_dual_bound(dp.max(0, (needed + per_station - 1) // per_station))

    add(times, room, cycle)
    halves = [2 if 2 * time > cycle else int(2 * time == cycle) for time in times]
    add(halves, (2 * room >= cycle).if_then_else(2, 0), 2)
    add([_sixths(time, cycle) for time in times], (3 * room >= cycle).if_then_else(6, 0), 6)

    # Each task is entered by a forward set-up, unless it is the first of its station, and then by a backward one.
    onward = [min((line.forward.get((a, b), 0) for a in line.times if a != b), default=0) for b in line.times]
    back = [min(line.backward.get((a, b), 0) for a in line.times) for b in line.times]
    spare = room - model.add_int_table([*back, 0])[first]
    add([time + min(each) for time, *each in zip(times, onward, back, strict=True)], spare, cycle)
    saved = max(ahead - behind for ahead, behind in zip(onward, back, strict=True))
    add([time + ahead for time, ahead in zip(times, onward, strict=True)], spare, cycle + saved)


def _sixths(time: int, cycle: int) -> int:
    """A task's share of a station, by thirds of the cycle time."""
    if 3 * time >= 2 * cycle:
        return 4 if 3 * time == 2 * cycle else 6
    if 3 * time >= cycle:
        return 2 if 3 * time == cycle else 3
    return 0


if __name__ == "__main__":
    print(json.dumps(solve_setups(SetupLine.read(Path(sys.argv[1]).read_text()), float(sys.argv[2]))))
