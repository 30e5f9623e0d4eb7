"""How much of a subproblem's time each method gets. This is tuning alone: a method's `needs` say whether it may run."""

from collections.abc import Collection, Mapping
from enum import Enum, auto

from schemas.inputs.metric import Metric
from worker.solver.methods.classic_line import MOST_TASKS
from worker.solver.methods.steering.registry import steering_for
from worker.solver.methods.subproblem import Subproblem
from worker.solver.methods.trees.packing import can_pack, is_best_packed, is_classic

SHARES = {
    "beam": 1.0,
    "annealing": 1.0,
    "exact_beam": 0.4,
    "shapes": 3.5,
    "counts": 1.5,
    "full_model": 2.0,
    "straight_line": 1.5,
    "best_first": 6.0,
    "sequences": 8.0,
    "exposure_trial": 3.0,
    "by_product": 20.0,
}

_HEURISTICS = ("beam", "annealing")

# Numbers of tasks. Below the first, the exact beam is ever likelier to settle a subproblem. Above the second a proof
# grows unlikely, and above the third the beams pack a classic line better than the best-first search does.
_FEW, _MANY, _MOST_FOR_BEST_FIRST = 60, 200, 300
_MOST_FOR_TREES_IN_A_TRIAL = 400
_MOST_EXACT_FACTOR = 30
_PACKING_FACTOR, _BESIDE_PACKING = 3, 0.1  # for `counts`; and for the methods that it then outdoes
_BESIDE_FEW_SETUPS = 0.2
_WEAK_SHAPES_FACTOR = 0.1  # where a rule escapes the relaxation that bounds them


class Role(Enum):
    """What one process does, of a subproblem's methods. Its main method is the one with the largest share."""

    ALL_METHODS = auto()
    MAIN_METHOD = auto()
    OTHER_METHODS = auto()
    HEURISTICS = auto()
    PROOFS = auto()


def shares_in_role(subproblem: Subproblem, shares: Mapping[str, float], role: Role) -> dict[str, float]:
    """The process with the main method keeps a little of the others, for when that one has ended.

    The other process takes part in the main method too, if the two can divide its work.
    """
    main = max(shares, key=shares.__getitem__, default="")
    factors: dict[str, float] = dict.fromkeys(shares, 1)
    if role is Role.MAIN_METHOD:
        factors = dict.fromkeys(shares, 0.02) | {"annealing": 0.1, main: 1}
    elif role is Role.OTHER_METHODS and not _can_be_divided(main, subproblem):
        factors[main] = 0
    elif role is Role.HEURISTICS:
        factors = dict.fromkeys(_HEURISTICS, 1)
    elif role is Role.PROOFS:
        factors |= dict.fromkeys(_HEURISTICS, 0.1)
    return {name: own for name, share in shares.items() if (own := share * factors.get(name, 0))}


def _can_be_divided(method: str, subproblem: Subproblem) -> bool:
    return can_pack(subproblem) if method == "counts" else method in (*_HEURISTICS, "best_first", "sequences")


def time_shares(subproblem: Subproblem, allowed: Collection[str]) -> dict[str, float]:
    """For those of the allowed methods that are worth any time."""
    steering = steering_for(subproblem)
    escapes_the_relaxation = any(each.escapes_the_relaxation for each in steering)
    best_first = _best_first_factor(subproblem) if "best_first" in allowed else 0
    sequences = _sequences_factor(subproblem) if "sequences" in allowed else 0
    is_packed = is_best_packed(subproblem)
    outdoes_the_beam = is_packed or (escapes_the_relaxation and can_pack(subproblem))
    factors = {
        "best_first": best_first,
        "sequences": sequences,
        "exact_beam": _exact_beam_factor(subproblem, max(best_first, sequences))
        * (_BESIDE_PACKING if outdoes_the_beam else 1),
        "shapes": _tree_factor(subproblem) * (_WEAK_SHAPES_FACTOR if escapes_the_relaxation or is_packed else 1),
        "counts": _counts_factor(subproblem, "shapes" in allowed),
        "full_model": _full_model_factor(subproblem, escapes_the_relaxation or "exact_beam" not in allowed),
    }
    if escapes_the_relaxation and is_classic(subproblem):
        factors["counts"] *= _PACKING_FACTOR  # nothing else can tighten the bound
    factors["exposure_trial"] = min(_MOST_EXACT_FACTOR, (_FEW / subproblem.problem.size) ** 3)
    if _is_a_large_trial(subproblem) or subproblem.aim.metric is Metric.EXPOSURE:
        factors |= {"shapes": 0, "counts": 0}
    for name, factor in (item for each in steering for item in each.share_factors().items()):
        factors[name] = factors.get(name, 1) * factor
    return {name: share for name in allowed if (share := SHARES.get(name, 0) * factors.get(name, 1))}


def _best_first_factor(subproblem: Subproblem) -> float:
    return min(1, _MOST_FOR_BEST_FIRST / subproblem.problem.size) ** 2 if _wants_the_fewest_stations(subproblem) else 0


def _sequences_factor(subproblem: Subproblem) -> float:
    """With few setups, many sequences are alike, and the beams meet each set of steps only once."""
    if not _wants_the_fewest_stations(subproblem):
        return 0
    return _BESIDE_FEW_SETUPS if subproblem.problem.changeovers.has_few_setups else 1


def _wants_the_fewest_stations(subproblem: Subproblem) -> bool:
    """They are of use if they cost something, or if there is no plan yet."""
    is_wanted = subproblem.objective.per_worker_at_best < 0 or subproblem.incumbent is None
    return is_wanted and subproblem.problem.size <= MOST_TASKS


def _exact_beam_factor(subproblem: Subproblem, classic_search: float) -> float:
    if classic_search == 1 and not subproblem.has_actions_to_choose:
        return 0
    size = subproblem.problem.size
    return min(_MOST_EXACT_FACTOR, max(min(1, _MANY / size) ** 2, (_FEW / size) ** 5))


def _has_shapes(subproblem: Subproblem) -> bool:
    """With one zone and nothing to choose, a shape is only the line's length, which an exact search settles."""
    problem = subproblem.problem
    return bool(problem.zone.any() or subproblem.has_actions_to_choose or not problem.required.all())


def _tree_factor(subproblem: Subproblem) -> float:
    return min(1, _MANY / subproblem.problem.size) if _has_shapes(subproblem) else 0


def _is_a_large_trial(subproblem: Subproblem) -> bool:
    """A trial of one cycle time ends before a tree over so many tasks is set up."""
    is_a_trial = subproblem.aim.enough is not None and Metric.CYCLE_TIME in subproblem.aim.keep
    return is_a_trial and subproblem.problem.size > _MOST_FOR_TREES_IN_A_TRIAL


def _counts_factor(subproblem: Subproblem, has_other_tree: bool) -> float:
    if is_classic(subproblem):
        return _PACKING_FACTOR if _has_shapes(subproblem) else 0
    if is_best_packed(subproblem):
        return _PACKING_FACTOR
    # With one zone and no packing, the two trees would be the same.
    return (
        0
        if has_other_tree and not (subproblem.problem.zone.any() or can_pack(subproblem))
        else _tree_factor(subproblem)
    )


def _full_model_factor(subproblem: Subproblem, is_needed: bool) -> float:
    if not is_needed:
        return 0
    return _BESIDE_PACKING if can_pack(subproblem) else 1
