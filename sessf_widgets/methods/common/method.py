"""A catalogue entry, as the methods that run other methods see it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, Protocol

if TYPE_CHECKING:
    from sessf_widgets.settings import Settings, Tables


@dataclass(frozen=True)
class CatchFigure:
    """The catch that a method adds to the overview."""

    title: str
    kind: Literal["RBC", "TAC", "MSY"]
    rests_on: str
    """Words to follow "It rests on"."""
    tier: int | None = None
    output: str = ""
    """The result's field, if that is not `kind` in lower case."""

    @property
    def field(self) -> str:
        return self.output or self.kind.lower()


class Method(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def title(self) -> str: ...
    @property
    def needs(self) -> tuple[str, ...]: ...
    @property
    def needs_setting(self) -> tuple[str, str] | None: ...
    @property
    def gives(self) -> CatchFigure | None: ...
    @property
    def has_preview(self) -> bool: ...
    @property
    def settings_model(self) -> "type[Settings]": ...
    def agreed(self, tables: "Tables", /, **changes: Any) -> "Settings": ...
    def compute(self, stock: Any, settings: "Settings") -> Any: ...
    def run(self, stock: Any, /, **changes: Any) -> Any: ...
