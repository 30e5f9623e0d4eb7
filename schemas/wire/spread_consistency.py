"""Rules that tie a spread to its time or demand. They read the raw document."""

from collections.abc import Iterator

from schemas.common.errors import Fault, FaultCode, Place
from schemas.common.exact import as_written
from schemas.common.words import figure
from schemas.fields import spreads_of
from schemas.wire.raw import Object, as_number

_SPREADS = {name: spreads_of(name) for name in ("time", "demand")}


def spread_faults(place: Place, holder: Object, name: str, confidence: float | None) -> Iterator[Fault]:
    """`name` is time or demand, and `holder` is the task, action or product's entry that may have it."""
    if not (given := [field for field in _SPREADS[name] if holder.get(field) is not None]):
        return
    if holder.get(name) is None:
        yield Fault((*place, name), f"There is a {given[0]}, so there must be a {name} beside it.", FaultCode.MISSING)
    if "time_std" in given and given[1:]:
        detail = f"A time has one kind of spread: give time_std or {given[1]}, and not both."
        yield Fault((*place, "time_std"), detail, FaultCode.INCONSISTENT)
    if "time_std" in given and confidence and as_written(confidence) == 1:
        detail = "A normal time has no upper end, so with time_std the confidence must be below 1."
        yield Fault(("instance", "confidence"), detail, FaultCode.INCONSISTENT)
    if (likely := as_number(holder.get(name))) is None:
        return
    for field, side, sign in ((f"{name}_low", "above", 1), (f"{name}_high", "below", -1)):
        if (end := as_number(holder.get(field))) is not None and sign * (end - likely) > 0:
            detail = f"Must not be {side} the {name}, which is {figure(likely)}."
            yield Fault((*place, field), detail, FaultCode.INCONSISTENT)
