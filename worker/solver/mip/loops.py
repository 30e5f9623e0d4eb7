"""The groups of tasks that lie on precedence loops."""

import numpy as np

from worker.solver.problem.problem import Problem


def loop_groups(problem: Problem, tasks: list[int]) -> list[list[int]]:
    """Strongly connected sets of tasks; a task that lists itself is a set of one."""
    if all(earlier < task for task in tasks for earlier in problem.predecessors(task)):
        return []
    follows = np.zeros((problem.size, problem.size), bool)
    for task in tasks:
        follows[task, problem.predecessors(task)] = True
    for between in tasks:
        follows[follows[:, between]] |= follows[between]
    groups = {tuple(np.flatnonzero(follows[task] & follows[:, task]).tolist()) for task in tasks}
    return [list(group) for group in sorted(groups) if group]
