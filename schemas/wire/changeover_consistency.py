"""Rules that tie the changeovers to the tasks' setups and to the layout. They read the raw document."""

from collections.abc import Iterator
from itertools import islice

from schemas.common import limits
from schemas.common.errors import Fault, FaultCode, Place
from schemas.inputs.layout import Layout
from schemas.wire.raw import Object, as_list, as_number, as_object
from schemas.wire.strict import as_id

TABLES = ("changeovers", "return_changeovers")


def changeover_faults(instance: Object) -> Iterator[Fault]:
    setups = {as_id(as_object(task).get("setup")) for task in as_list(instance.get("tasks"))} - {None}
    if instance.get("layout") == Layout.TWO_SIDED:
        for field, place in _first_times_above_zero(instance):
            detail = f"The layout two_sided cannot be combined with a time above 0 in {field}."
            yield Fault(place, f"{detail} Choose another layout, or leave {field} out.", FaultCode.INCONSISTENT)
    if len(setups) > limits.MAX_SETUPS and any(_first_times_above_zero(instance)):
        detail = (
            f"The tasks have {len(setups):,} different setups. With changeovers, the limit is {limits.MAX_SETUPS:,}."
        )
        yield Fault(("instance", "tasks"), detail, FaultCode.TOO_LARGE)


def _first_times_above_zero(instance: Object) -> Iterator[tuple[str, Place]]:
    """Gives each field that has such a time, with the place of its first."""
    if (as_number(instance.get("changeover_time")) or 0) > 0:
        yield "changeover_time", ("instance", "changeover_time")
    for name in TABLES:
        rows = as_object(instance.get(name)).items()
        entries = ((earlier, later, time) for earlier, row in rows for later, time in as_object(row).items())
        for earlier, later, _ in islice((each for each in entries if (as_number(each[2]) or 0) > 0), 1):
            yield name, ("instance", name, earlier, later)
