"""What every method returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from sessf_widgets import catalogue
from sessf_widgets.settings import Settings
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.stock import Stock


class Output(NamedTuple):
    """One of a result's values, defined in words."""

    label: str
    unit: str
    definition: str


def output(label: str, unit: str, definition: str) -> Any:
    """Declare a field as an output, which puts it in the JSON, the summary and the definitions."""
    return field(metadata={"output": Output(label, unit, definition)})


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    method: ClassVar[str]

    stock: Stock | None
    settings: Settings
    warnings: tuple[str, ...]

    @classmethod
    def outputs(cls) -> dict[str, Output]:
        return {item.name: item.metadata["output"] for item in fields(cls) if "output" in item.metadata}

    def in_force(self, setting: str) -> Any:
        """The value that the method chose for a setting that was not given, if it says."""
        return getattr(self, setting, None)

    def to_dict(self) -> dict[str, Any]:
        """The outputs unrounded, with the settings and warnings, fit for JSON."""
        return {
            "method": self.method,
            "stock": self.stock.name if self.stock else None,
            **{name: _plain(getattr(self, name)) for name in self.outputs()},
            "settings": self.settings.to_dict(),
            "warnings": list(self.warnings),
        }

    # Views sit above methods, so a result reaches its own through the catalogue.

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {catalogue.find(self.method).view(self).headline}>"

    def _repr_html_(self) -> str:
        return catalogue.find(self.method).html(self)


def _plain(value: Any) -> Any:
    if isinstance(value, Annual):
        return value.to_dict()
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if is_dataclass(value):
        return {item.name: _plain(getattr(value, item.name)) for item in fields(value)}
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return [_plain(item) for item in value] if isinstance(value, tuple) else value
