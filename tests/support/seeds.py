"""Divides a test's seeds between `make test` and `make test-slow`."""

import pytest


def quick_and_slow(seeds, quick, *others):
    """Two sets of parameters, each of `others` and then its seeds. Only the first `quick` seeds are not slow."""
    name = "-".join(map(str, others))
    return [
        pytest.param(*others, seeds[:quick], id=f"{name}-quick".lstrip("-")),
        pytest.param(*others, seeds[quick:], id=f"{name}-slow".lstrip("-"), marks=pytest.mark.slow),
    ]


def slow_after(count, values):
    """Parameters of which only the first `count` are not slow."""
    return [*values[:count], *(pytest.param(value, marks=pytest.mark.slow) for value in values[count:])]
