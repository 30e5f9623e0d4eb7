"""What a reading has to say besides the request: faults, notes, and where each value came from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum

from schemas.common.errors import Fault, FaultCode, InvalidRequestError, Place, Spot
from schemas.common.limits import MAX_FAULTS, MAX_NOTE_LENGTH, MAX_NOTES


class Risk(IntEnum):
    """What may be wrong if a note is not heeded. Notes are listed in this order."""

    LOAD = 0  # every station may have several times the work that was planned
    RULE = 1  # the line may break a rule that the file states
    FIGURE = 2  # a task, time or amount may be other than was meant
    NONE = 3


@dataclass
class Findings:
    faults: list[Fault] = field(default_factory=list)
    origins: dict[Place, Callable[[], Spot]] = field(default_factory=dict)
    _notes: dict[str, tuple[Risk, str]] = field(default_factory=dict)

    def refuse(self, spot: Spot, detail: str, code: FaultCode) -> None:
        self.faults.append(Fault((), detail, code, spot))
        if len(self.faults) > MAX_FAULTS:
            raise InvalidRequestError(self.faults, "file")

    def stop_at_faults(self) -> None:
        if self.faults:
            raise InvalidRequestError(self.faults, "file")

    def note(self, text: str, risk: Risk = Risk.NONE, topic: str | None = None) -> None:
        """Of several notes on one topic, the first of the gravest stands for all."""
        topic = topic or text
        if topic not in self._notes or risk < self._notes[topic][0]:
            self._notes[topic] = (risk, text[:MAX_NOTE_LENGTH])

    @property
    def notes(self) -> list[str]:
        notes = [text for _, text in sorted(self._notes.values(), key=lambda note: note[0])]
        if len(notes) > MAX_NOTES:
            notes[MAX_NOTES - 1 :] = [f"There are {len(notes) - MAX_NOTES + 1:,} more notes like these."]
        return notes
