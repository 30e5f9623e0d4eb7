"""Every proof of one solve, and the audit that holds each checked plan against them.

A plan that beats a bound shows a fault in the solver. The methods lean on each other's bounds, so every proof is then
withdrawn, and no more are taken.
"""

import warnings
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from schemas.checking.metrics import Metrics
from schemas.common.exact import ZERO
from schemas.inputs.metric import LOWER
from worker.solver.aims.aim import Aim, implies, is_better

FALSE_PROOF = "A checked plan beats a bound"  # the tests turn a warning that starts so into an error
_AIMS_AUDITED = 100  # the latest; a frontier has thousands


class Proof(NamedTuple):
    aim: Aim
    bound: Fraction | None  # None if no plan keeps the aim's levels
    method: str
    rounding: Fraction = ZERO  # a plan may pass the bound by this much, which counts as a tie

    def is_disproved_by(self, metrics: Metrics) -> bool:
        metric = self.aim.metric
        if self.bound is not None and metric.sign * (metric.of(metrics) - self.bound) <= self.rounding:
            return False
        return not self.aim.broken_by(metrics)


class Knowledge(NamedTuple):
    """What the first `read` proofs say about one aim."""

    read: int
    bound: Fraction | None
    is_refuted: bool


class Proofs:
    def __init__(self) -> None:
        self.listed: list[Proof] = []
        self.false_proof: Proof | None = None
        self._known: dict[Aim, Knowledge] = {}
        self._tightest: dict[Aim, Proof] = {}
        self._lasting = 0

    def add(self, proof: Proof, plans: Iterable[Metrics]) -> bool:
        """Returns whether it changed what is known. `plans` are the best ones for its aim."""
        known, metric = self.about(proof.aim), proof.aim.metric
        is_tighter = proof.bound is None or known.bound is None or is_better(metric, known.bound, proof.bound)
        if self.false_proof or known.is_refuted or not is_tighter:
            return False
        self.listed.append(proof)
        self._tightest.pop(proof.aim, None)
        self._tightest[proof.aim] = proof
        if len(self._tightest) > _AIMS_AUDITED:
            del self._tightest[next(iter(self._tightest))]
        if any(map(proof.is_disproved_by, plans)):
            self._withdraw_all(proof)
        return True

    def audit(self, plan: Metrics) -> bool:
        """Returns whether the plan disproves anything."""
        disproved = next((proof for proof in self._tightest.values() if proof.is_disproved_by(plan)), None)
        if disproved:
            self._withdraw_all(disproved)
        return disproved is not None

    def _withdraw_all(self, proof: Proof) -> None:
        self.false_proof, self.listed, self._known, self._tightest = proof, [], {}, {}
        warnings.warn(f"{FALSE_PROOF}: {proof}", RuntimeWarning, stacklevel=1)

    def keep(self) -> None:
        """Protects the proofs so far from `forget`."""
        self._lasting = len(self.listed)

    def forget(self) -> None:
        """Makes `about` quicker. The proofs are still audited."""
        self.listed, self._known = self.listed[: self._lasting], {}

    def about(self, aim: Aim) -> Knowledge:
        metric = aim.metric
        read, bound, is_refuted = self._known.get(aim) or (0, ZERO if metric.sign == LOWER else None, False)
        for proof in self.listed[read:]:
            if (proof.bound is None or proof.aim.metric == metric) and implies(aim.keep, proof.aim.keep):
                if proof.bound is None:
                    is_refuted = True
                elif bound is None or is_better(metric, bound, proof.bound):
                    bound = proof.bound
        if bound is not None and metric in aim.keep and is_better(metric, aim.keep[metric], bound):
            is_refuted = True
        self._known[aim] = Knowledge(len(self.listed), bound, is_refuted)
        return self._known[aim]
