"""A solve's progress, on standard error."""

from typing import Self

from rich.text import Text

from service.cli.terminal import Terminal, headline
from service.reports.phrases import Document, count, printable


class ProgressDisplay:
    """One live line in a terminal, or else a line for each change."""

    def __init__(self) -> None:
        self._console = Terminal(stderr=True)
        self._status = self._console.status("")
        self._last = ""

    def __enter__(self) -> Self:
        if self._console.is_terminal:
            self._status.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._console.is_terminal:
            self._status.stop()

    def say(self, message: str, lasting: bool = False) -> None:
        if self._console.is_terminal and not lasting:
            self._status.update(Text(message))
        else:
            self._console.print(message, soft_wrap=True)

    def show(self, progress: Document, result: Document | None) -> None:
        if result and "variations" in result:  # the stage is named after the one that is being solved
            result = next((each for each in result["variations"] if each["name"] == progress["stage"]), result)
        best = headline(result) if result and result["metrics"] else "no plan yet"
        if result and result.get("plans"):
            best = count(len(result["plans"]), "plan")
        state = f"{printable(progress['stage'])} | {best}"
        if self._console.is_terminal or state != self._last:
            self.say(f"{progress['elapsed_seconds']:.1f} s | {state}")
        self._last = state
