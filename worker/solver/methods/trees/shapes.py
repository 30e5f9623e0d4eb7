"""The tree that fixes the order of the zones too: how many clean stations stand between the hazardous ones."""

from worker.solver.bounds.prices import Prices
from worker.solver.bounds.shape import Shape
from worker.solver.methods.trees.packing import is_classic
from worker.solver.methods.trees.shape_tree import Branch, ShapeTree
from worker.solver.methods.trees.shaped_beam import search_shape
from worker.solver.problem.arrays import Floats
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.beam.state import Effort


class Shapes(ShapeTree):
    needs = Property.ZONES_IN_SEQUENCE

    @property
    def is_near_a_proof(self) -> bool:
        """Where the links force the order of the zones, few of the many shapes can have a plan."""
        return super().is_near_a_proof or any(
            each.has_many_orders and self._is_order_forced(each) for each in self._open
        )

    def _with_exactly(self, hazardous: int) -> Shape:
        return Shape.alternating(self.subproblem.most_workers, hazardous, self.subproblem.problem.workers_per_position)

    def _size_per_link(self, hazardous: int) -> int:
        return hazardous + 1

    def _is_worth_work(self, branch: Branch) -> bool:
        """One packing covers every order of the zones, so where there are many, this tree only bounds them together."""
        return self._is_order_forced(branch) or not (branch.has_many_orders and is_classic(self.subproblem))

    def _search(self, shape: Shape, prices: Prices, chosen: Floats, effort: Effort, deadline: Deadline) -> bool:
        return search_shape(self.subproblem, shape, prices, chosen, effort, deadline)
