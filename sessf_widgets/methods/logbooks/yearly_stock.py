"""A logbook's results as the data of the yearly methods."""

from dataclasses import replace
from typing import Any

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.checks import failures
from sessf_widgets.methods.logbooks.empty_years import YearlyIndex
from sessf_widgets.methods.logbooks.models import fitted
from sessf_widgets.methods.logbooks.selection import logbook_of, values_of
from sessf_widgets.methods.logbooks.settings import DensitySettings, EfficiencySettings, StandardiseSettings
from sessf_widgets.settings import Settings
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import listing

LOGBOOK_TABLES = {model.table for model in (StandardiseSettings, EfficiencySettings, DensitySettings)}


def _noting(stock: Stock, *notes: str, warnings: tuple[str, ...] = ()) -> Stock:
    old = stock.reading
    return replace(
        stock, reading=replace(old, notes=(*old.notes, *notes), warnings=(*old.warnings, *warnings))
    )


def yearly(stock: Stock) -> Stock:
    """The stock without its shots or their settings. If it has no catch, the logbook's stands in."""
    agreed = {name: table for name, table in stock.agreed.items() if name not in LOGBOOK_TABLES}
    landings, bare = logbook_of(stock).landings, replace(stock, logbook=None, agreed=agreed)
    if not bare.lacks(["catch"]):
        return bare
    warning = (
        "The logbook's own catch stands in for the fishery's. If it leaves out other fleets or discards, "
        "give the stock a yearly table."
    )
    return _noting(replace(bare, series={**stock.series, "catch": landings}), warnings=(warning,))


def with_index(stock: Stock, index: YearlyIndex, *, is_used: bool = True) -> Stock:
    """The yearly stock, with an index and its errors as its CPUE, and the index's faults if it `is_used`."""
    bare, model = yearly(stock), index.model
    indexed = replace(
        bare,
        series={**bare.series, "cpue": index.cpue},
        cpue_error=index.cpue_error,
        geometric_mean=Annual.known(model.years, model.geometric_mean / model.geometric_mean.mean()),
        cpue_checks=index.checks * is_used,
        reading=replace(bare.reading, columns={k: v for k, v in bare.reading.columns.items() if k != "cpue"}),
    )
    note = (
        f"The CPUE is standardised from {model.selection.shots:,} shots, by {listing(model.terms)}, with the "
        f"{model.title} model."
    )
    return _noting(indexed, note, warnings=tuple(check.message for check in failures(index.checks)) * is_used)


def agreeing(stock: Stock, model: type[Settings], **settings: Any) -> Stock:
    """The stock with more agreed settings for a method."""
    table = model.overlay(stock.agreed.get(model.table, {}), settings)
    return replace(stock, agreed={**stock.agreed, model.table: table})


def completed(stock: Stock, needs: tuple[str, ...]) -> Stock:
    """What a yearly method is given: where the stock has no index, its logbook's, standardised as agreed."""
    logbook, settings = logbook_of(stock), StandardiseSettings.agreed(stock.agreed)
    if stock.indices and not settings.replace_cpue:
        note = "The table has an index of its own, so the logbook's standardisation is not used."
        return _noting(yearly(stock), *[note] * (settings.table in stock.agreed))
    is_used = bool({"cpue", "index"} & set(needs))
    try:
        index = logbook.remember(
            values_of(settings, StandardiseSettings, "reference_years"), lambda: fitted(logbook, settings)
        )
    except InputError as error:
        if is_used:
            raise InputError(f"Its logbook could not be standardised. {error}") from None
        return yearly(stock)
    return _noting(with_index(stock, index, is_used=is_used), warnings=tuple(index.model.warnings) * is_used)
