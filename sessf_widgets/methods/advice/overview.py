"""One stock by every method that its data support."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import dataclass
from functools import partial
from typing import Any

from pydantic import ConfigDict

from sessf_widgets import homes
from sessf_widgets.catalogue import METHODS, Method, labelled
from sessf_widgets.methods.advice.choice import able, adviser, candidates
from sessf_widgets.methods.advice.figures import Figure, fault_in, figure_of, lacking, outcome_of
from sessf_widgets.methods.advice.sensitivity import Sensitivity, sensitivities
from sessf_widgets.methods.advice.working_copy import WorkingCopy
from sessf_widgets.methods.common import declared
from sessf_widgets.methods.common.catches import recent_catch
from sessf_widgets.methods.common.checks import Check, at_least
from sessf_widgets.methods.common.data_checks import still_caught, up_to_date
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.settings import Settings
from sessf_widgets.spellings import YearRange
from sessf_widgets.stocks.stock import Stock

_KINDS = ("RBC", "TAC", "MSY")


class OverviewSettings(Settings):
    """Three of the stock's shared facts."""

    model_config = ConfigDict(title="Shared assumptions")
    table = "overview"

    reference_years: YearRange | None = declared.reference_years(
        None, help="For both kinds of Tier 4, and as the state-space model's prior."
    )
    natural_mortality: float | None = declared.natural_mortality(
        None, help="For every method that needs it.", unset="Each method's own."
    )
    final_depletion: float | None = declared.final_depletion(
        None,
        help="For stock reduction.",
        label="Share of the stock left",
        unset="Its own.",
        home=homes.Home(("sra",)),
    )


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
    leading: str | None = output("Advice from", "name", "The method that gives the stock's advice.")
    sensitivities: tuple[Sensitivity, ...] = output(
        "Sensitivities",
        "t",
        "The range of the advice under other values of each assumption, the widest first.",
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


def _rank(method: Method) -> tuple[int, int]:
    """Advice comes before long-term yields, and the tiers in their order."""
    return (_KINDS.index(method.gives.kind), method.gives.tier or 9) if method.gives else (len(_KINDS), 0)


def compute(stock: Stock, settings: OverviewSettings) -> OverviewResult:
    """Each method's catch for one stock, and for any that cannot run, the data that it lacks.

    Every method runs with the stock's agreed settings, and keeps its own standing.

    Examples
    --------
    >>> result = sessf.overview("mirror-dory-east")
    >>> round(result.figures["tier4"].tonnes, 1)
    137.8
    """
    return _overview(stock, settings, (), is_first_look=False)


def preview(stock: Stock, settings: OverviewSettings, earlier: OverviewResult | None) -> OverviewResult:
    """A first look, without the reruns or the sampled models. After it, no method should come and go."""
    slow = [one for one in able(stock) if one.has_preview and not earlier and one not in candidates(stock)]
    return _overview(stock, settings, slow, is_first_look=not earlier)


def _outcomes(stock: Stock, methods: Sequence[Method], *, is_checked: bool) -> dict[str, Any]:
    """The slowest sampled model runs on a second thread, since its kernel releases the GIL."""
    run = partial(outcome_of, stock, is_checked=is_checked)
    outcomes = {method.name: run(method) for method in methods if method.is_quick}
    rest = [method for method in methods if not method.is_quick]
    if len(sampled := [method for method in rest if method.has_preview]) < 2:
        return outcomes | {method.name: run(method) for method in rest}
    for method in rest:
        method.science  # noqa: B018  (so that the two threads never import the same modules at once)
    with ThreadPoolExecutor(1, "sessf-overview") as pool:
        slowest = pool.submit(copy_context().run, run, sampled[-1])
        outcomes |= {method.name: run(method) for method in rest if method is not sampled[-1]}
        return outcomes | {sampled[-1].name: slowest.result()}


def _overview(
    stock: Stock, settings: OverviewSettings, awaited: Sequence[Method], *, is_first_look: bool
) -> OverviewResult:
    shared = OverviewSettings.agreed(
        {name: table for name, table in stock.agreed.items() if name != "overview"}
    )
    own = {name: value for name, value in settings if value != getattr(shared, name)}
    copy = WorkingCopy(stock)
    for name, value in own.items():
        copy.put(name, value)
    to_run = [method for method in able(copy.stock) if method not in awaited]
    figures, locked, outcomes = {}, {}, _outcomes(copy.stock, to_run, is_checked=not is_first_look)
    for method in sorted(METHODS.values(), key=_rank):
        if method.name not in outcomes:
            fault = lacking(copy.stock, method)
        elif not (fault := fault_in(outcomes[method.name], method)):
            figures[method.name] = figure_of(outcomes[method.name])
        if fault:
            locked[method.name] = labelled(
                fault.removeprefix(f"{stock.reading.origin}: "), method.settings_model
            )
    results = {name: outcomes[name] for name in figures}
    leading = adviser(copy.stock, lambda _, method: outcomes[method.name])
    lead = results.get(leading or "")
    stock = METHODS["overview"].prepared(stock)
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
        settings=OverviewSettings(**own),
        warnings=(),
        checks=(usable, *_of_data(stock)),
        assumptions=() if any(one.reliable and not one.assumptions for one in results.values()) else assumed,
        results=results,
        figures=figures,
        sensitivities=sensitivities(lead, figures) if lead and lead.reliable and not is_first_look else (),
        recent_catch=recent_catch(stock),
        locked=locked,
        leading=leading if leading in figures else None,
        provisional=is_first_look,
        awaited=tuple(method.title for method in awaited),
    )


def _of_data(stock: Stock) -> list[Check]:
    """What bears on every method that reads an index. Each has already given its own verdict."""
    if not stock.indices or stock.lacks(["catch"]):
        return []
    last_index = max(index.period[1] for index in stock.indices.values())
    checks = [up_to_date("index", last_index, (stock["catch"] or stock["total"]).period[1], matters=False)]
    return [*checks, still_caught(stock["cpue"], 0)] if stock["cpue"] else checks
