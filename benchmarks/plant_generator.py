"""The requests of `generator.py`, as a plant would put them: with a given crew, with laws, or with shop-floor rules."""

import random

from benchmarks.generator import Document, generate

_RULE_SPACING = 10  # tasks, for each group and each station limit


def generate_for_a_crew(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """A few stations, which cost nothing more."""
    document = generate(size, seed, tasks_per_station)
    document["instance"] |= {"station_cost": 0, "max_stations": max(2, round(0.5 * size / tasks_per_station))}
    return document


def generate_with_laws(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """About a third of the parts are hazardous, and must be removed."""
    document, rng = generate(size, seed, tasks_per_station), random.Random(f"laws {size} {seed}")
    for task in document["instance"]["tasks"]:
        if task.get("hazardous") or rng.random() < 0.2:
            task |= {"hazardous": True, "required": True}
    return document


def generate_with_pairs(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """With pairs to keep apart, and pairs to keep together."""
    document, rng = generate(size, seed, tasks_per_station), random.Random(f"pairs {size} {seed}")
    firsts = range(rng.randrange(_RULE_SPACING // 2), size - 3, _RULE_SPACING)
    together = [[str(first), str(first + rng.randint(1, 3))] for first in firsts]
    apart = [[str(each) for each in sorted(rng.sample(range(size), 2))] for _ in range(size // 2)]
    document["instance"] |= {"keep_together": together, "keep_apart": [each for each in apart if each not in together]}
    return document


def generate_with_station_limits(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """With pairs too. The limits follow a task's place in the product, and not any known plan."""
    document, rng = generate_with_pairs(size, seed, tasks_per_station), random.Random(f"limits {size} {seed}")
    for number in rng.sample(range(size), size // _RULE_SPACING):
        earliest = 1 + int(0.8 * number / tasks_per_station)
        document["instance"]["tasks"][number] |= {"earliest_station": earliest, "latest_station": earliest + 3}
    return document
