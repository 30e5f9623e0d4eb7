import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from worker.solver.bounds.sizes import station_shares


@given(st.lists(st.integers(0, 40), min_size=1, max_size=5), st.integers(0, 10))
def test_no_sizing_overfills_a_station_that_its_tasks_fit(times, spare):
    capacity = sum(times) + spare
    large = list(range(capacity // 2 + 1, capacity + 1)) * 20  # so that the rounding sizings are worth keeping
    sizings = station_shares(np.array(times + large), capacity)
    assert max(sizing[: len(times)].sum() for sizing in sizings) <= 1 + 1e-12


def test_tasks_just_over_half_a_cycle_count_as_a_station_each():
    assert max(sizing.sum() for sizing in station_shares(np.array([51, 52, 53]), 100)) == 3
