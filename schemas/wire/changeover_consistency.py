"""Rules that tie the changeovers to the tasks' setups and to the layout. They read the raw document."""

from collections.abc import Iterator
from itertools import islice

from schemas.common import limits
from schemas.common.errors import Fault, FaultCode, Place
from schemas.common.words import quoted
from schemas.inputs.layout import Layout
from schemas.wire.raw import Object, as_list, as_number, as_object
from schemas.wire.strict import as_id, nearest

TABLES = ("changeovers", "return_changeovers")
_MOST_UNKNOWN = 20  # each is compared with every setup


def setups_of(instance: Object) -> dict[str, None]:
    """Returns the tasks' labels, in the order of first use."""
    labels = (as_id(as_object(task).get("setup")) for task in as_list(instance.get("tasks")))
    return dict.fromkeys(label for label in labels if label is not None)


def changeover_faults(instance: Object) -> Iterator[Fault]:
    setups = setups_of(instance)
    for place, label in islice(_unknown_labels(instance, setups), _MOST_UNKNOWN):
        yield Fault(place, unknown_setup(label, setups), FaultCode.UNKNOWN_SETUP)
    if instance.get("layout") == Layout.TWO_SIDED:
        for field, place in _first_times_above_zero(instance):
            detail = f"The layout two_sided cannot be combined with a time above 0 in {field}."
            yield Fault(place, f"{detail} Choose another layout, or leave {field} out.", FaultCode.INCONSISTENT)
    if len(setups) > limits.MAX_SETUPS and any(_first_times_above_zero(instance)):
        detail = (
            f"The tasks have {len(setups):,} different setups. With changeovers, the limit is {limits.MAX_SETUPS:,}."
        )
        yield Fault(("instance", "tasks"), detail, FaultCode.TOO_LARGE)


def unknown_setup(label: str, setups: dict[str, None]) -> str:
    spelled = {each.lower(): each for each in setups}
    meant = nearest(label, spelled)
    hint = f" Did you mean {quoted(spelled[meant])}?" if meant else ""
    return f"Unknown setup {quoted(label)}: no task has it.{hint}"


def _unknown_labels(instance: Object, setups: dict[str, None]) -> Iterator[tuple[Place, str]]:
    """Each is given once, at the first place that has it."""
    known = set(setups)
    for name in TABLES:
        for earlier, row in as_object(instance.get(name)).items():
            if row is not None and earlier not in known:
                known.add(earlier)
                yield ("instance", name, earlier), earlier
            for later, time in as_object(row).items():
                if time is not None and later not in known:
                    known.add(later)
                    yield ("instance", name, earlier, later), later


def _first_times_above_zero(instance: Object) -> Iterator[tuple[str, Place]]:
    """Gives each field that has such a time, with the place of its first."""
    if (as_number(instance.get("changeover_time")) or 0) > 0:
        yield "changeover_time", ("instance", "changeover_time")
    for name in TABLES:
        rows = as_object(instance.get(name)).items()
        entries = ((earlier, later, time) for earlier, row in rows for later, time in as_object(row).items())
        for earlier, later, _ in islice((each for each in entries if (as_number(each[2]) or 0) > 0), 1):
            yield name, ("instance", name, earlier, later)
