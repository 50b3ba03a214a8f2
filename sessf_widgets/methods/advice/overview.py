"""One stock by every method that its data support."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from pydantic import ConfigDict

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.catches import agreed_catches
from sessf_widgets.methods.common.checks import Check, Standing, at_least
from sessf_widgets.methods.common.data_checks import RECENT_YEARS, still_caught, up_to_date
from sessf_widgets.methods.common.method import CatchFigure, Method
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.settings import FRACTION, Settings, setting
from sessf_widgets.spellings import YearRange
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import listing, renamed

_KINDS = ("RBC", "TAC", "MSY")
_DATA = {
    "catch": "each year's catch",
    "cpue": "one standardised catch rate (CPUE) by year",
    "index": "a yearly catch rate or survey index",
    "discards": "yearly estimates of discards",
    "ages": "the ages of fish sampled from the catch",
    "lengths": "the lengths of fish sampled from the catch",
    "logbook": "a logbook with a row for each shot",
}


class OverviewSettings(Settings):
    """Each replaces the agreed one of every method that has it."""

    model_config = ConfigDict(title="Shared assumptions")
    table = "overview"

    reference_years: YearRange | None = setting(
        None, "Reference years", "For both kinds of Tier 4, and as the state-space model's prior."
    )
    natural_mortality: float | None = setting(
        None,
        "Natural mortality, M",
        "For every method that needs it.",
        slider=(0.02, 0.6, 0.01),
        unset="Each method's own.",
        ge=0.001,
        le=5,
    )
    final_depletion: float | None = setting(
        None,
        "Share of the stock left",
        "For stock reduction.",
        unit=FRACTION,
        slider=(0.05, 0.95, 0.01),
        unset="Its own.",
        ge=0.01,
        lt=1,
    )


@dataclass(frozen=True)
class Figure:
    title: str
    kind: str
    """RBC, TAC or MSY. Only the first two are advice."""
    tonnes: float
    interval: tuple[float, float] | None = None
    depletion: float | None = None
    """Where it finds the stock, as a share of unfished."""
    sustainable: float | None = None
    """The sustainable yield that it implies for a healthy stock."""
    rests_on: str = ""
    doubt: str = ""
    """'unreliable', 'illustrative' or nothing."""
    caution: str = ""
    standing: Standing = "sound"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class OverviewResult(Result):
    method = "overview"

    stock: Stock
    settings: OverviewSettings
    results: dict[str, Result]
    awaited: tuple[str, ...] = ()
    """In a provisional one, the titles of the methods that are still to come."""

    figures: dict[str, Figure] = output(
        "Figures", "t", "Each method's catch, with what it finds and rests on."
    )
    recent_catch: float | None = output("Recent catch", "t", "Mean removals over the last four years.")
    locked: dict[str, str] = output("Cannot run", "words", "For each other method, what would unlock it.")

    def in_force(self, setting: str) -> Any:
        if setting == "final_depletion":
            return round(sra.depletion, 2) if (sra := self.figures.get("sra")) and sra.depletion else None
        return next(filter(None, (getattr(result, setting, None) for result in self.results.values())), None)

    @property
    def reference_years(self) -> tuple[int, int]:
        years: tuple[int, int] = self.in_force("reference_years") or self.stock.period
        return years

    def _columns(self) -> dict[str, Any]:
        found = self.figures.values()
        return {
            "method": list(self.figures),
            **{name: [getattr(one, name) for one in found] for name in ("kind", "tonnes")},
            "lower": [one.interval and one.interval[0] for one in found],
            "upper": [one.interval and one.interval[1] for one in found],
            **{name: [getattr(one, name) for one in found] for name in ("depletion", "standing")},
        }


def _lock(stock: Stock, method: Method) -> str:
    if lacking := stock.lacks(method.needs):
        return f"It needs {listing(_DATA[need] for need in lacking)}."
    name, words = method.needs_setting or ("", "")
    if method.name == "tier1" and stock.synthesis:
        return ""
    tables = (method.name, *method.settings_model.also_reads) if name else ()
    if name and not any(name in stock.agreed.get(table, {}) for table in tables):
        return f"It needs {words}."
    return ""


def _rank(method: Method) -> tuple[int, int]:
    """Advice comes before long-term yields, and the tiers in their order."""
    return (_KINDS.index(method.gives.kind), method.gives.tier or 9) if method.gives else (len(_KINDS), 0)


def compute(stock: Stock, settings: OverviewSettings, methods: Iterable[Method]) -> OverviewResult:
    """Each method's catch for one stock, and for any that cannot run, the data that it lacks.

    Every method runs with the stock's agreed settings, and keeps its own standing.

    Examples
    --------
    >>> result = sessf.overview("mirror-dory-east")
    >>> round(result.figures["tier4"].tonnes, 1)
    137.8
    """
    figures, results, locked = {}, {}, {}
    for method in sorted(methods, key=_rank):
        name = method.name
        if lock := _lock(stock, method):
            locked[name] = lock
        elif method.gives:
            shared = {key: value for key, value in settings if value and key in method.settings_model.specs()}
            try:
                results[name] = result = method.run(stock, **shared)
            except InputError as error:
                labels = {key: f"“{spec.label}”" for key, spec in method.settings_model.specs().items()}
                locked[name] = renamed(str(error).removeprefix(f"{stock.reading.origin}: "), labels)
                continue
            if getattr(result, method.gives.field) is None:
                locked[name] = getattr(results.pop(name), "withheld", "") or f"It needs {_DATA['catch']}."
            else:
                figures[name] = _figure(method.gives, result)
    recent = None
    if not stock.lacks(["catch"]):
        removals = agreed_catches(stock).removals
        recent = float(removals.values[-RECENT_YEARS:].mean()) if removals else None
    assumed = tuple(
        dict.fromkeys(item for one in results.values() if one.reliable for item in one.assumptions)
    )
    usable = at_least(
        "Methods with a usable figure",
        sum(result.reliable for result in results.values()),
        1,
        "No method gives a usable figure from these data.",
        next(
            (f"{one.title}: {one.caution}." for one in figures.values()), "See what more data would unlock."
        ),
    )
    return OverviewResult(
        stock=stock,
        settings=settings,
        warnings=(),
        checks=(usable, *_of_data(stock)),
        assumptions=() if any(one.reliable and not one.assumptions for one in results.values()) else assumed,
        results=results,
        figures=figures,
        recent_catch=recent,
        locked=locked,
    )


def preview(
    stock: Stock, settings: OverviewSettings, earlier: OverviewResult | None, methods: Iterable[Method]
) -> OverviewResult:
    """A first look, without the models that are sampled. Once there is one, no method should come and go."""
    slow = [one for one in methods if one.has_preview and one.gives and not _lock(stock, one) and not earlier]
    result = compute(stock, settings, (one for one in methods if one not in slow))
    return replace(result, provisional=bool(slow), awaited=tuple(one.title for one in slow))


def _of_data(stock: Stock) -> list[Check]:
    """What bears on every method that reads an index. Each has already given its own verdict."""
    if not stock.indices or stock.lacks(["catch"]):
        return []
    last_index = max(index.period[1] for index in stock.indices.values())
    checks = [up_to_date("index", last_index, (stock["catch"] or stock["total"]).period[1], matters=False)]
    return [*checks, still_caught(stock["cpue"], 0)] if stock["cpue"] else checks


def _figure(gives: CatchFigure, result: Result) -> Figure:
    caution = next(iter(result.warnings), "").split(". ")[0]
    if result.standing == "illustrative":
        caution = f"It assumes {listing(result.assumptions)}"
    doubt = {"sound": "", "illustrative": "illustrative", "unusable": "unreliable"}[result.standing]
    return Figure(
        gives.title,
        gives.kind,
        getattr(result, gives.field),
        result.interval_of(gives.field),
        *result.implied_status(),
        rests_on=gives.rests_on,
        doubt=doubt,
        caution=renamed(caution, {}).rstrip("."),
        standing=result.standing,
    )
