"""The rows for what can be done: tasks, actions, links and alternatives."""

import mip

from worker.solver.mip.loops import loop_groups
from worker.solver.mip.variables import Variables


def do_each_task_at_most_once(line: Variables) -> None:
    for (task, action), chosen in line.chosen.items():
        line.model += mip.xsum(line.placed[task, action, slot] for slot in line.slots) == chosen
    for task in line.tasks:
        line.model += line.done(task) == 1 if line.problem.required[task] else line.done(task) <= 1


def follow_all_predecessors(line: Variables) -> None:
    for task in line.tasks:
        for earlier in line.problem.after_all[task]:
            for stop in line.stops:
                line.model += line.done_by(task, stop) <= _ready_by(line, earlier, task, stop)


def follow_any_predecessor(line: Variables) -> None:
    for task in line.tasks:
        for options in line.problem.or_lists[task]:
            for stop in line.stops:
                ready = mip.xsum(_ready_by(line, earlier, task, stop) for earlier in options)
                line.model += line.done_by(task, stop) <= ready


def choose_among_alternatives(line: Variables) -> None:
    for tasks in line.problem.alternatives.exclusive:
        if _has_any(line, tasks):
            line.model += mip.xsum(map(line.done, tasks)) <= 1


def split_only_what_is_there(line: Variables) -> None:
    """This holds for all the tasks that split a subassembly together, and so is tighter than their OR lists."""
    for each in line.problem.alternatives.subassemblies:
        for stop in line.stops if each.yielders and _has_any(line, each.splitters[1:]) else ():
            split = mip.xsum(line.done_by(task, stop) for task in each.splitters)
            line.model += split <= mip.xsum(line.done_by(task, stop) for task in each.yielders)


def split_what_is_required(line: Variables) -> None:
    """Where no task can split it, the tasks that yield it are not in the model either."""
    for each in line.problem.alternatives.required:
        if _has_any(line, each.splitters):
            there = mip.xsum(map(line.done, each.yielders)) if each.yielders else 1
            line.model += mip.xsum(map(line.done, each.splitters)) >= there


def _has_any(line: Variables, tasks: list[int]) -> bool:
    return any(task in line.actions for task in tasks)


def rank_the_tasks(line: Variables) -> None:
    """Miller-Tucker-Zemlin rows: each task names the tasks that unlock it, and ranks after them.

    Only the tasks on a precedence loop need a rank, unless changeovers make every order matter.
    """
    for group in [line.tasks] if line.problem.changeovers.take_time else loop_groups(line.problem, line.tasks):
        rank = {task: line.model.add_var(ub=len(group) - 1) for task in group}
        line.rank |= rank
        for task in group:
            follows = [(earlier, line.done(task)) for earlier in line.problem.after_all[task]]
            for index in range(len(line.problem.or_lists[task])):
                follows += _name_the_unlocker(line, task, index)
            for earlier, applies in follows:
                if earlier in rank:
                    line.model += rank[task] >= rank[earlier] + 1 - len(group) * (1 - applies)


def _name_the_unlocker(line: Variables, task: int, index: int) -> list[tuple[int, mip.LinExpr]]:
    unlockers = {earlier: line.binary() for earlier in line.problem.or_lists[task][index] if earlier != task}
    for earlier, unlocks in unlockers.items():
        line.unlocked_by[task, index, earlier] = unlocks
        for stop in line.stops:
            line.model += line.done_by(task, stop) + unlocks - 1 <= _ready_by(line, earlier, task, stop)
    line.model += mip.xsum(unlockers.values()) == line.done(task)
    return list(unlockers.items())


def _ready_by(line: Variables, earlier: int, task: int, stop: int) -> mip.LinExpr:
    """If only one of the two is hazardous, the earlier task cannot be at the same stop."""
    return line.done_by(earlier, stop - int(line.problem.zone[earlier] != line.problem.zone[task]))
