"""Which assumption moves a stock's advice most. The other values that are tried are our own choice."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.figures import Figure
from sessf_widgets.methods.common.progress import watching

SHIFT, MULTIPLE = 3, 1.5


@dataclass(frozen=True)
class Sensitivity:
    assumption: str
    tried: str
    lowest: float
    highest: float
    """Of the leading method's figure in tonnes, its own included."""


def _alternatives(result: Any) -> Iterator[tuple[str, str, list[Any]]]:
    """Each setting that is in use, with words for its other values, and those values."""
    settings = result.settings
    idle = settings.unused().keys() | settings.idle_for(result.stock).keys()

    def value_of(name: str) -> Any:
        is_used = name in settings.specs() and name not in idle
        own = getattr(settings, name) if is_used else None
        return result.in_force(name) if is_used and own in (None, "from-catch") else own

    if years := value_of("reference_years"):
        moved = [(years[0] + shift, years[1] + shift) for shift in (-SHIFT, SHIFT)]
        yield "reference_years", f"{SHIFT} years earlier or later", moved
    if count := value_of("recent_years"):
        yield "recent_years", "one fewer or one more", [count - 1, count + 1]
    if (is_counted := value_of("discards_in_cpue")) is not None and result.stock["discards"]:
        yield "discards_in_cpue", "the other way", [not is_counted]
    for name in ("natural_mortality", "final_depletion"):
        if value := value_of(name) if name == "natural_mortality" or result.method == "sra" else None:
            yield name, f"divided or multiplied by {MULTIPLE:g}", [value / MULTIPLE, value * MULTIPLE]
    if linf := value_of("linf") if result.method == "lengths" else None:
        yield "linf", "5% shorter or longer", [0.95 * linf, 1.05 * linf]


def sensitivities(result: Any, figures: Mapping[str, Figure]) -> tuple[Sensitivity, ...]:
    """Those of the leading result, the widest first. The choice of method counts as one."""
    method, lead, found = catalogue.METHODS[result.method], figures[result.method], []
    assert method.gives
    for name, tried, values in _alternatives(result):
        tonnes = [lead.tonnes]
        for value in values:
            with suppress(InputError), watching(None):
                other = method.roughly(result.stock, result.settings.replace(**{name: value}))
                tonnes += [figure] if (figure := getattr(other, method.gives.field)) is not None else []
        if tonnes[1:]:
            found.append(Sensitivity(result.settings.specs()[name].label, tried, min(tonnes), max(tonnes)))
    if (
        alike := [
            one.tonnes for one in figures.values() if one.kind == lead.kind and one.standing != "unusable"
        ]
    )[1:]:
        found.append(Sensitivity("The choice of method", f"each usable {lead.kind}", min(alike), max(alike)))
    return tuple(sorted(found, key=lambda one: one.lowest - one.highest))
