"""Steering for tools: expect them to stand idle, and put the steps that share a tool side by side."""

from collections.abc import Mapping
from dataclasses import replace
from typing import ClassVar

import numpy as np

from worker.solver.methods.beam_parameters import Choices
from worker.solver.methods.steering.base import BeamSetup, Steering
from worker.solver.problem.arrays import NEVER
from worker.solver.problem.linear import Linear

_PROVABLE_TASKS = 50


class ToolSteering(Steering):
    choices: ClassVar[Choices] = {
        # The relaxation has each tool in use all the time. When it chooses tasks, tools cost this many times as much.
        "tool_cost_factor": [1.5, 1, 1.25, 2, 3],
        "same_tools_first": [True, True, False],
    }

    @property
    def applies(self) -> bool:
        return bool(len(self.subproblem.tool_uses))

    def share_factors(self) -> Mapping[str, float]:
        """The annealing finds the best plans here, and proofs are rare past a few dozen tasks."""
        size = self.problem.size / _PROVABLE_TASKS
        return {"annealing": min(5, max(1, 2 * size**2)), **dict.fromkeys(("shapes", "counts"), min(1, 1 / size))}

    def steer_selection(self, objective: Linear, parameters: Mapping[str, float]) -> Linear:
        return replace(objective, per_tool=parameters["tool_cost_factor"] * objective.per_tool)

    def steer_beam(self, setup: BeamSetup, is_exact: bool) -> None:
        """A task is tried last while its preferred action would bring a new tool to the station."""
        if setup.parameters["same_tools_first"]:
            preferred = np.where(setup.spec.time < NEVER, setup.priority, -np.inf).argmax(axis=1)
            task, _, tool = setup.spec.tool_uses[preferred[setup.spec.tool_uses[:, 0]] == setup.spec.tool_uses[:, 1]].T
            setup.tried_last[tool, task] = True
