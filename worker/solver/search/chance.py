"""Random numbers inside kernels, from a state of one cell."""

from worker.solver.problem.arrays import Ints
from worker.solver.search.jit import kernel


@kernel
def below(state: Ints, limit: int) -> int:
    state[0] = state[0] * 6364136223846793005 + 1442695040888963407
    return int((state[0] >> 33 & 0x7FFFFFFF) * limit >> 31)


@kernel
def fraction(state: Ints) -> float:
    """A random number above 0, and at most 1."""
    return (below(state, 2**30) + 1) / 2**30
