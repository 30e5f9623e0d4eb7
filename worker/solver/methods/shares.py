"""Which methods suit a subproblem, and how much of its time each should get."""

from collections import defaultdict
from collections.abc import Mapping
from enum import Enum, auto

from worker.solver.methods.best_first import is_classic
from worker.solver.methods.steering.registry import steering_for
from worker.solver.methods.subproblem import Subproblem
from worker.solver.methods.trees.packing import can_pack
from worker.solver.problem.properties import Property

SHARES = {
    "beam": 1.0,
    "annealing": 1.0,
    "exact_beam": 0.4,
    "shapes": 3.5,
    "counts": 1.5,
    "full_model": 2.0,
    "straight_line": 1.5,
    "best_first": 6.0,
}

_HEURISTICS = ("beam", "annealing")

# Numbers of tasks. Below the first, the exact beam is ever likelier to settle a subproblem. Above the second a proof
# grows unlikely, and above the third the beams pack a classic line better than the best-first search does.
_FEW, _MANY, _MOST_FOR_BEST_FIRST = 60, 200, 300
_MOST_EXACT_FACTOR = 30
_PACKING_FACTOR, _BESIDE_PACKING = 3, 0.1  # for `counts`; and for CBC, which it then outdoes
_WEAK_SHAPES_FACTOR = 0.1  # where a rule escapes the relaxation that bounds them


class Role(Enum):
    """What one process does, of a subproblem's methods. Its main method is the one with the largest share."""

    ALL_METHODS = auto()
    MAIN_METHOD = auto()
    OTHER_METHODS = auto()
    HEURISTICS = auto()


def shares_in_role(subproblem: Subproblem, shares: Mapping[str, float], role: Role) -> dict[str, float]:
    """The process with the main method keeps a little of the others, for when that one has ended.

    The other process takes part in the main method too, if the two can divide its work.
    """
    main = max(shares, key=shares.__getitem__, default="")
    factors: dict[str, float] = dict.fromkeys(shares, 1)
    if role is Role.MAIN_METHOD:
        factors = dict.fromkeys(shares, 0.02) | {"annealing": 0.1, main: 1}
    elif role is Role.OTHER_METHODS and main not in (*_HEURISTICS, "best_first", *["counts"] * can_pack(subproblem)):
        factors[main] = 0
    elif role is Role.HEURISTICS:
        factors = dict.fromkeys(_HEURISTICS, 1)
    return {name: own for name, share in shares.items() if (own := share * factors.get(name, 0))}


def share_factors(subproblem: Subproblem, has_exact_beam: bool) -> dict[str, float]:
    """By method: what its share is multiplied by, which is 0 if it does not apply."""
    problem, size, steering = subproblem.problem, subproblem.problem.size, steering_for(subproblem)
    beam_can_prove = Property.STATE_IS_THE_TASK_SET in problem.properties
    can_order_zones, has_zones = Property.ZONES_IN_SEQUENCE in problem.properties, bool(problem.zone.any())
    has_actions_to_choose, is_classic_line = subproblem.has_actions_to_choose, is_classic(subproblem)
    escapes_the_relaxation = any(each.escapes_the_relaxation for each in steering)
    # With one zone and nothing to choose, a shape is only the line's length, which an exact search settles.
    has_shapes = has_zones or has_actions_to_choose or not problem.required.all() or not has_exact_beam
    is_best_first_enough = is_classic_line and not has_actions_to_choose and size <= _MOST_FOR_BEST_FIRST

    tree = has_shapes * min(1, _MANY / size)
    factors = defaultdict[str, float](lambda: 1.0) | {
        "exact_beam": (beam_can_prove and not is_best_first_enough)
        * min(_MOST_EXACT_FACTOR, max(min(1, _MANY / size) ** 2, (_FEW / size) ** 5)),
        "shapes": can_order_zones * tree * (_WEAK_SHAPES_FACTOR if escapes_the_relaxation else 1),
        # With one zone and no packing, the two trees would be the same.
        "counts": has_shapes * _PACKING_FACTOR if can_pack(subproblem) else (has_zones or not can_order_zones) * tree,
        "full_model": (escapes_the_relaxation or not beam_can_prove) * (_BESIDE_PACKING if can_pack(subproblem) else 1),
        "best_first": is_classic_line * min(1, _MOST_FOR_BEST_FIRST / size) ** 2,
    }
    for name, factor in (item for each in steering for item in each.share_factors().items()):
        factors[name] *= factor
    return factors
