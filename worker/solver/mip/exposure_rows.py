"""The rows for exposure."""

import mip

from worker.solver.mip.variables import Variables


def exposure(line: Variables) -> mip.LinExpr:
    """It is at least the plan's exposure, and can equal it if no position is empty."""
    problem, terms = line.problem, []
    entry_slots = [slot for slot in line.slots if slot not in line.exit_slots]
    for task in (task for task in range(problem.size) if problem.urgency[task]):
        passed = [int(line.layout.place[slot]) // 2 * line.done_in(task, [slot]) for slot in entry_slots]
        if problem.urgency_if_left_in[task] and not problem.essential[task]:
            passed += _open_positions_if(line, 1 - line.done_in(task, entry_slots))
        elif line.exit_slots:
            passed += _open_positions_if(line, line.done_in(task, line.exit_slots))
        terms.append(float(problem.urgency[task]) * mip.xsum(passed))
    return mip.xsum(terms)


def _open_positions_if(line: Variables, passes_all: mip.LinExpr) -> list[mip.Var]:
    passes = [line.model.add_var(ub=1) for _ in line.positions]
    for position, each in enumerate(passes):
        line.model += each >= line.is_open(position) + passes_all - 1
    return passes
