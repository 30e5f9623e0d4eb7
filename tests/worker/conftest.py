import pytest

from worker.solver.analyses import conflict


@pytest.fixture(autouse=True)
def _time_to_shorten_a_conflict(request, monkeypatch):
    """On a small product the conflict must be a least one, and the machine's speed must not decide that."""
    if not request.module.__name__.endswith("at_size"):
        monkeypatch.setattr(conflict, "_MOST_SECONDS", 60)
