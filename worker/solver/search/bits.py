"""Sets of task numbers, as rows of 64-bit words."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from worker.solver.problem.arrays import Flags, Ints
from worker.solver.search.jit import kernel

NONE = -1


def words_for(size: int) -> int:
    return size // 64 + 1


def pack(flags: Flags) -> Ints:
    """Turns the last axis of flags into a set."""
    padded = np.zeros((*flags.shape[:-1], 64 * words_for(flags.shape[-1])), bool)
    padded[..., : flags.shape[-1]] = flags
    return np.packbits(padded, axis=-1, bitorder="little").view(np.int64)


@intrinsic
def _trailing_zeros(_typing_context: Any, _word: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, True))

    return types.int64(types.int64), generate


@intrinsic
def _ones(_typing_context: Any, _word: Any) -> Any:
    return types.int64(types.int64), lambda _context, builder, _signature, arguments: builder.ctpop(arguments[0])


@kernel
def count(members: Ints) -> int:
    total = 0
    for index in range(len(members)):
        total += _ones(members[index])
    return total


@kernel
def lowest(index: int, word: int) -> int:
    """The least member that a non-empty word, at this index of its set, stands for."""
    return 64 * index + _trailing_zeros(word)  # type: ignore[no-any-return]


@kernel
def first(members: Ints) -> int:
    for index in range(len(members)):
        if members[index]:
            return lowest(index, members[index])
    return NONE


@kernel
def first_common(one: Ints, other: Ints) -> int:
    for index in range(len(one)):
        if one[index] & other[index]:
            return lowest(index, one[index] & other[index])
    return NONE


@kernel
def has(members: Ints, task: int) -> bool:
    return bool(members[task >> 6] >> (task & 63) & 1)


@kernel
def add(members: Ints, task: int) -> None:
    members[task >> 6] |= 1 << (task & 63)


@kernel
def remove(members: Ints, task: int) -> None:
    members[task >> 6] &= ~(1 << (task & 63))


@kernel
def copy(source: Any, target: Any) -> None:
    for index in range(len(target)):
        target[index] = source[index]


@kernel
def same(one: Ints, other: Ints) -> bool:
    differing = 0
    for index in range(len(one)):
        differing |= one[index] ^ other[index]
    return differing == 0
