"""Steering for a U-line: which tasks a beam may put on the exit leg.

A task there rules out the followers that are not done yet, and commits the plan to all that it needs. So the leg is
open only to the tasks that the relaxation has chosen, and each of them is held to one member of each of its OR lists.
"""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from schemas.inputs.layout import Layout
from schemas.inputs.precedence import working_order
from worker.solver.methods.beam_parameters import Choices
from worker.solver.methods.steering.base import BeamSetup, Steering
from worker.solver.problem.arrays import NEVER, Flags
from worker.solver.search.graph_builder import GraphSpec

_PROVABLE_TASKS = 20


class ExitLegSteering(Steering):
    choices: ClassVar[Choices] = {
        "opens_the_exit_leg": [True, True, True, False],
        "exit_reward": [1, 0, 0.3, 1, 2],  # for opening the way backwards, against the reward for doing so forwards
    }

    @property
    def applies(self) -> bool:
        return self.problem.layout is Layout.U

    def share_factors(self) -> Mapping[str, float]:
        """The full model has two slots for each station."""
        return {"full_model": min(1, (_PROVABLE_TASKS / self.problem.size) ** 2)}

    def fallback_parameters(self) -> list[Mapping[str, float]]:
        return [{"opens_the_exit_leg": False}]

    def steer_beam(self, setup: BeamSetup, is_exact: bool) -> None:
        if not (is_exact or setup.parameters["opens_the_exit_leg"]):
            return
        is_committed = self._commit(setup, setup.is_chosen | self.problem.essential)
        may_exit = is_committed if setup.is_bundled is None else is_committed & ~setup.is_bundled
        setup.spec = setup.spec._replace(may_exit=may_exit)
        gain = setup.parameters["exit_reward"] * setup.early_reward(True) - setup.early_reward(False)
        reward = (setup.station_price * may_exit * gain.clip(0))[:, None]
        setup.merit, setup.priority = setup.merit + reward, setup.priority + reward

    def _commit(self, setup: BeamSetup, is_wanted: Flags) -> Flags:
        """The wanted tasks that one plan can do together. It notes their needs in the setup, and drops their rivals."""
        spec, alternatives = setup.spec, self.problem.alternatives
        if is_wanted.all() and not len(spec.after_any) and spec.is_possible.all() and not alternatives.exclusive:
            setup.spec = spec._replace(exit_needs=spec.after_all)
            return is_wanted
        needs = self._needs_of(spec, is_wanted.tolist())
        is_committed = np.bincount(np.array(list(needs), np.int64), minlength=len(is_wanted)) > 0
        pairs = np.array([(task, earlier) for task, each in needs.items() for earlier in each], np.int64)
        setup.spec = spec._replace(exit_needs=pairs.reshape(-1, 2))
        if alternatives.exclusive:
            is_left = spec.is_possible & alternatives.not_excluded_by(is_committed)
            setup.spec = setup.spec._replace(time=np.where(is_left[:, None], spec.time, NEVER))
            is_reached = np.isin(np.arange(len(is_left)), working_order(*setup.spec.links_by_task()))
            setup.spec.time[~is_reached] = NEVER
        return is_committed

    def _needs_of(self, spec: GraphSpec, is_wanted: list[bool]) -> dict[int, list[int]]:
        after_all, or_lists = spec.links_by_task()
        order = working_order(after_all, or_lists)
        for task in reversed(order):
            for earlier in after_all[task] if is_wanted[task] else ():
                is_wanted[earlier] = True
        needs: dict[int, list[int]] = {}
        wanted = {task: after_all[task] for task in order if is_wanted[task]}
        for task in working_order(wanted, or_lists):
            unlockers = [next(filter(needs.__contains__, options), task) for options in or_lists[task]]
            has_a_rival = any(rival in needs for rivals in self.problem.alternatives.lists_of[task] for rival in rivals)
            if not has_a_rival and all(earlier in needs for earlier in after_all[task] + unlockers):
                needs[task] = list({*after_all[task], *unlockers})
        return needs
