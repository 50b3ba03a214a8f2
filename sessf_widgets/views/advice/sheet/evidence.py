"""What a stock's sheet rests on: the tier that gives its advice, last year's figure and the other methods."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.change import Change, since_last_year
from sessf_widgets.methods.advice.overview import Figure
from sessf_widgets.stocks.stock import Stock

TIERS = {"tier4": "Tier 4", "tier3": "Tier 3", "tier1": "Tier 1", "lengths": "Lengths"}
"""The methods whose RBC can stand for a stock, in order of preference."""

Record = Mapping[str, Any]
"""A result's JSON."""


@dataclass(frozen=True)
class Evidence:
    name: str
    stock: Stock | None
    """None if it could not be read."""
    result: Any = None
    """That of the tier that gives its advice, if any does."""
    overview: Record = field(default_factory=dict)
    problem: str = ""
    """Why there is no advice, or what else failed."""
    report: str = ""
    """The address of its full report, if one was written."""

    @property
    def standing(self) -> str:
        """Its result's, or nothing."""
        return str(self.result.standing) if self.result else ""

    @property
    def is_advice(self) -> bool:
        return self.standing in ("sound", "illustrative")

    @property
    def method(self) -> str:
        return TIERS[self.result.method] if self.result else ""

    @property
    def previous_rbc(self) -> float | None:
        return getattr(self.result.settings, "previous_rbc", None)

    @property
    def rbc_limited(self) -> float:
        return float(getattr(self.result, "rbc_limited", self.result.rbc))

    @property
    def figures(self) -> dict[str, Figure]:
        return {name: Figure(**figure) for name, figure in self.overview.get("figures", {}).items()}

    def change(self) -> Change | str:
        """The change in the RBC by cause, or why it cannot be split."""
        method = catalogue.METHODS[self.result.method]
        if not method.needs:
            return f"{self.method} rests on an assessment made elsewhere, so the change cannot be split."
        try:
            change = since_last_year(self.result.stock, method, "rbc")
        except InputError as error:
            return str(error)
        if change.standing == "unusable":
            return "Without the newest data the assessment fails a check, so the change cannot be split."
        return change


def _in_order(stock: Stock | None) -> list[str]:
    return sorted(TIERS, key=lambda name: not (name == "tier1" and stock and stock.synthesis))


def _tiers_for(stock: Stock) -> list[str]:
    """Those that its data support, in order of preference."""
    is_assessed = stock.synthesis or "depletion" in stock.agreed.get("tier1", {})
    return [
        name
        for name in _in_order(stock)
        if not stock.lacks(catalogue.METHODS[name].needs) and (name != "tier1" or is_assessed)
    ]


def adviser(stock: Stock) -> str | None:
    """The tier that would lead its sheet, or if none can run, the first that its data support."""
    tiers, records = _tiers_for(stock), {}
    for name in tiers if tiers[1:] else ():
        with suppress(InputError):
            records[name] = catalogue.METHODS[name].run(stock).to_dict()
        if (lead := leading(stock, records)) and lead["standing"] != "unusable":
            break
    return lead["method"] if (lead := leading(stock, records)) else next(iter(tiers), None)


def leading(stock: Stock | None, records: Mapping[str, Record]) -> Record | None:
    """The record of the first tier that gives usable advice, or failing that any."""
    found = [records[name] for name in _in_order(stock) if name in records]
    found = [one for one in found if one["rbc"] is not None and not _has_assumed_status(one)]
    return min(found, key=lambda record: record["standing"] == "unusable", default=None)


def _has_assumed_status(record: Record) -> bool:
    return record["method"] == "tier1" and "by_year" not in record and record["settings"]["depletion"] is None


def withheld(records: Mapping[str, Record]) -> str:
    """Why any tier that ran gave no RBC."""
    return " ".join(filter(None, (records[name].get("withheld") for name in TIERS if name in records)))


def recorded(stock: Stock, record: Record) -> Any:
    """The result behind a tier's record, which holds no charts. A notebook may have changed its settings."""
    method = catalogue.METHODS[record["method"]]
    agreed = method.agreed(stock.agreed).to_dict()
    if changed := {name: value for name, value in record["settings"].items() if value != agreed[name]}:
        table = {**stock.agreed.get(method.name, {}), **changed}
        stock = replace(stock, agreed={**stock.agreed, method.name: table})
    result = method.run(stock)
    if result.rbc is None or not math.isclose(result.rbc, record["rbc"], rel_tol=1e-6):
        raise InputError(f"The {method.name} notebook changed the stock's data. See the full report.")
    return result


def gathered(stock: Stock) -> Evidence:
    """Run every method that the stock's data support, at its agreed settings."""
    results, problems = {}, []
    for name in (*_tiers_for(stock), "overview"):
        method = catalogue.METHODS[name]
        try:
            results[name] = method.run(stock)
        except InputError as error:
            problems.append(f"{TIERS.get(name, method.title)} cannot run. {error}")
    records = {name: result.to_dict() for name, result in results.items()}
    overview = records.get("overview", {})
    if lead := leading(stock, records):
        return Evidence(stock.name, stock, results[lead["method"]], overview, " ".join(problems))
    return Evidence(stock.name, stock, None, overview, " ".join([*problems, withheld(records)]).strip())
