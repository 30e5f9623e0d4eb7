"""A line as segments: runs of stations whose time is pooled."""

from typing import NamedTuple

from worker.solver.problem.arrays import CLEAN, HAZARDOUS


class Segment(NamedTuple):
    zone: int
    position: int  # a task's predecessors are at its own position or an earlier one
    most_zone_changes: int | None = None  # along the product's path before it; None if that is not known


class Shape(NamedTuple):
    """A family of lines: how many workers each segment has, and last, the whole line."""

    segments: tuple[Segment, ...]
    fewest: tuple[int, ...]
    most: tuple[int, ...]

    @classmethod
    def any_order(cls, most_workers: int, fewest_hazardous: int = 0) -> "Shape":
        """The shape that holds every line. Both zones are at one position, so their order is free."""
        return cls((Segment(CLEAN, 0), Segment(HAZARDOUS, 0)), (0, fewest_hazardous, 0), (most_workers,) * 3)

    @classmethod
    def alternating(cls, most_workers: int, hazardous: int, max_workers: int) -> "Shape":
        """Exactly this many hazardous stations, with a clean segment before, between and after them."""
        zones = [CLEAN] + [HAZARDOUS, CLEAN] * hazardous
        return cls(
            tuple(Segment(zone, position, position) for position, zone in enumerate(zones)),
            (*(int(zone == HAZARDOUS) for zone in zones), 0),
            (*(max_workers if zone == HAZARDOUS else most_workers for zone in zones), most_workers),
        )

    @classmethod
    def unordered(cls, most_workers: int, hazardous: int, max_workers: int, passes: int) -> "Shape":
        """Exactly this many hazardous stations, anywhere. The product passes each station this many times."""
        segments = tuple(Segment(zone, 0, 2 * passes * hazardous) for zone in (CLEAN, HAZARDOUS))
        return cls(segments, (0, hazardous, 0), (most_workers, hazardous * max_workers, most_workers))

    @property
    def fixes_the_hazardous_stations(self) -> bool:
        return self.segments[-1].most_zone_changes is not None

    @property
    def is_fixed(self) -> bool:
        return self.fewest == self.most

    def limited(self, index: int, fewest: int, most: int) -> "Shape | None":
        """With one count narrowed, and the others narrowed to match; None if no line is left."""
        low, high = list(self.fewest), list(self.most)
        low[index], high[index] = max(low[index], fewest), min(high[index], most)
        least, greatest = sum(low[:-1]), sum(high[:-1])
        low[-1], high[-1] = max(low[-1], least), min(high[-1], greatest)
        for each in range(len(self.segments)):
            low[each], high[each] = (
                max(low[each], low[-1] - greatest + high[each]),
                min(high[each], high[-1] - least + low[each]),
            )
        if any(bottom > top for bottom, top in zip(low, high, strict=True)):
            return None
        return Shape(self.segments, tuple(low), tuple(high))
