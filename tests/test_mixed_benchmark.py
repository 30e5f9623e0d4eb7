"""The benchmark's kind `mixed`."""

from benchmarks.compare import _generate
from benchmarks.mixed_generator import FEATURES
from benchmarks.peers.product import is_supported
from schemas.readers.request import load_request


def test_each_seed_gives_one_request_that_both_solvers_take_and_that_names_its_layout_and_features():
    layouts, used = set(), set()
    for seed in range(60):
        [(_, name, document, simpler)] = _generate(("mixed",), (), seed)
        layout, *features = document["name"].split("+")
        instance = load_request(document).instance
        assert (is_supported(document, "cpsat"), simpler, name.endswith(document["name"])) == (True, {}, True)
        assert (layout.rstrip("234"), 15 <= len(instance.tasks) <= 70) == (instance.layout, True)
        assert len(features) <= 3
        layouts.add(layout)
        used.update(features)
    assert layouts == {"straight", "u", "two_sided", "parallel2", "parallel3", "parallel4"}
    assert used == set(FEATURES)


def test_a_seed_gives_the_same_request_each_time():
    assert list(_generate(("mixed",), (), 7)) == list(_generate(("mixed",), (), 7))
