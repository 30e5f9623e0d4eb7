"""Compiles the kernels, or loads them from the cache, before any job's clock starts."""

from fractions import Fraction

from schemas.instance import Action, ActionKind, Instance, Task
from schemas.request import Model, Options, Request
from worker.solver.solve import solve


def warm_up() -> None:
    actions = {ActionKind.NON_DESTRUCTIVE: Action(time=Fraction(2))}
    tasks = (Task("first", actions), Task("second", actions, required=True, after_all=("first",)))
    instance = Instance(tasks, station_cost=Fraction(1), cycle_time=Fraction(3))
    solve(Request(Model.BASE, instance, options=Options(time_limit=3600)))
