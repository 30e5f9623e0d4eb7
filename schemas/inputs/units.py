"""What a request's figures are measured in. These are labels for the outputs, and change no figure."""

from dataclasses import asdict, dataclass


@dataclass(frozen=True)
class Units:
    time: str | None = None
    mass: str | None = None
    currency: str | None = None
    period: str | None = None

    @property
    def named(self) -> dict[str, str]:
        return {kind: label for kind, label in asdict(self).items() if label}

    def of(self, figure: str) -> str:
        """The label for a metric or field of this name, such as "EUR/month". It is empty if none is known."""
        if figure == "working_time":
            return self._per_period(self.time) if self.time else ""
        if figure in ("volume", "capacity"):
            return self._per_period("products") if self.period else ""
        if figure == "profit_per_product":
            return self.currency or ""
        if figure in ("time", "mean_work", "pace", "start") or figure.endswith(("_time", "load")):
            return self.time or ""
        if figure == "imbalance":
            return f"{self.time}²" if self.time else ""
        if figure in ("profit", "revenue") or figure.endswith("cost"):
            return self._per_period(self.currency)
        if figure == "recycled":
            return self._per_period(self.mass)
        return self._per_period("parts") if figure == "reused" and self.period else ""

    def _per_period(self, amount: str | None) -> str:
        if not self.period:
            return amount or ""
        return f"{amount}/{self.period}" if amount else f"per {self.period}"
