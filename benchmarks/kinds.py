"""The kinds of request that `make bench` generates."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from benchmarks import (
    generator,
    layout_generator,
    load_generator,
    mixed_generator,
    order_generator,
    plant_generator,
    volume_generator,
)
from benchmarks.generator import Document

Sizes = Sequence[tuple[int, float]]  # tasks, and tasks to a station

_PLAIN: Sizes = ((30, 4), (60, 2.5), (100, 8), (300, 3), (1000, 2.2), (1000, 8))
_SMALL: Sizes = ((30, 3), (30, 6), (50, 3), (50, 6))
_EVERY: Sizes = (*_SMALL, (100, 4), (300, 3), (1000, 3), (1000, 8))
_FEW: Sizes = ((50, 3), (50, 6), (300, 3), (1000, 8))
_AS_PLAIN = {"plain": load_generator.as_plain}
_AS_STRAIGHT = {"straight": layout_generator.as_straight}
_BY_HAND = {"by hand": volume_generator.written_out}
_PLANT: Sizes = ((60, 3), (75, 2.2), (90, 4), (100, 8), (150, 5))
_FOR_EXPOSURE: Sizes = ((20, 4), *_SMALL, (100, 4), (300, 3), (1000, 8))
_MIDDLING: Sizes = ((100, 4), (300, 4))


class Kind(NamedTuple):
    generate: Callable[[int, int, float], Document]
    sizes: Sizes | Callable[[int], Sizes]  # the same for every seed, or by seed
    simpler: Mapping[str, Callable[[Document], Document]] = {}  # by name: requests that dlbp solves beside it
    shows_its_name: bool = False  # the request's own name tells what it holds

    def sizes_for(self, seed: int) -> Sizes:
        return self.sizes(seed) if callable(self.sizes) else self.sizes


KINDS = {
    "plain": Kind(generator.generate, _PLAIN),
    "crew": Kind(plant_generator.generate_for_a_crew, _PLANT),
    "laws": Kind(plant_generator.generate_with_laws, _PLANT),
    "pairs": Kind(plant_generator.generate_with_pairs, _PLANT),
    "limits": Kind(plant_generator.generate_with_station_limits, _PLANT),
    "volume": Kind(volume_generator.generate_by_volume, _EVERY, _BY_HAND),
    "pieces": Kind(volume_generator.generate_in_pieces, ((1000, 3), (1000, 8)), _BY_HAND),
    "and-or": Kind(generator.generate_and_or, _EVERY[2:]),
    "tools": Kind(generator.generate_with_tools, _EVERY),
    "free-tools": Kind(generator.generate_with_free_tools, _FEW, _AS_PLAIN),
    "products": Kind(load_generator.generate_with_products, _EVERY),
    "ten-products": Kind(load_generator.generate_with_ten_products, _EVERY[-2:]),
    "deviations": Kind(load_generator.generate_with_deviations, _EVERY, {"padded": load_generator.with_padded_times}),
    "workers": Kind(load_generator.generate_with_workers, _EVERY, {"single": load_generator.with_one_worker}),
    "fuzzy": Kind(load_generator.generate_with_fuzzy_data, _FEW, _AS_PLAIN),
    "average": Kind(load_generator.generate_with_average_mix, _FEW, _AS_PLAIN),
    "equal-products": Kind(load_generator.generate_with_equal_products, _FEW, _AS_PLAIN),
    "tiny-deviations": Kind(load_generator.generate_with_tiny_deviations, _FEW, _AS_PLAIN),
    "u": Kind(layout_generator.generate_u_line, _EVERY, _AS_STRAIGHT),
    "two-sided": Kind(layout_generator.generate_two_sided, _EVERY),
    "parallel": Kind(layout_generator.generate_parallel_lines, _EVERY),
    "two-parallel": Kind(layout_generator.generate_two_parallel_lines, _FEW, _AS_STRAIGHT),
    "everything-u": Kind(partial(layout_generator.generate_everything, "u"), _MIDDLING, _AS_STRAIGHT),
    "everything-two-sided": Kind(partial(layout_generator.generate_everything, "two_sided"), _MIDDLING, _AS_STRAIGHT),
    "setups": Kind(order_generator.generate_with_setups, _EVERY, shows_its_name=True),
    "free-setups": Kind(order_generator.generate_with_free_setups, _FEW, {"plain": order_generator.without_setups}),
    "exposure": Kind(partial(order_generator.generate_for_exposure, None), _FOR_EXPOSURE),
    "stations-exposure": Kind(partial(order_generator.generate_for_exposure, "stations"), _FOR_EXPOSURE),
    "profit-exposure": Kind(partial(order_generator.generate_for_exposure, "profit"), _FOR_EXPOSURE),
    "mixed": Kind(mixed_generator.generate_mixed, mixed_generator.size_of_mixed, shows_its_name=True),
}
BY_DEFAULT = ("plain", "and-or", "tools", "products", "deviations", "workers", "u", "two-sided", "parallel")
