"""`sessf roll`: next season's folder of stocks, from this season's and the new data."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

from sessf_widgets.errors import InputError, suggest, within
from sessf_widgets.homes import quota_of
from sessf_widgets.methods.advice.next_season import NextSeason, next_season, this_season
from sessf_widgets.methods.advice.quota import Member, quotas
from sessf_widgets.publish.files import csv_bytes, write_new
from sessf_widgets.publish.folder import stock_files
from sessf_widgets.sources.loading import Listed, files_of, load_stock, read_newer, stocks_in
from sessf_widgets.sources.scenarios import logbooks_in, read_meeting
from sessf_widgets.stocks.files import file_bytes
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.advice.record import as_agreed
from sessf_widgets.views.common.tables import csv_text
from sessf_widgets.words import listing, quoted, renamed, slug

REVISIONS = "revisions.csv"


def roll(
    folder: Path | None,
    out: Path,
    data: Sequence[Path] = (),
    *,
    season: int | None = None,
    scenarios: Path | None = None,
    not_assessed: Collection[str] = (),
) -> str:
    """Write every stock or none, and give an account of what was done."""
    sources = stocks_in(folder)
    stocks = {key: load_stock(source) for key, source in sources.items()}
    newer, unmatched = _matched(stocks, data)
    skipped = {_key_named(name, stocks) for name in not_assessed}
    agreed, remarks = _agreed(stocks, scenarios, folder) if scenarios else ({}, [])
    stocks |= {key: stock for key, (stock, _) in agreed.items()}
    advices = {key: this_season(stock) for key, stock in stocks.items()}
    shared = quotas(Member(key, quota_of(stock.agreed), advices[key]) for key, stock in stocks.items())
    rolled: dict[str, NextSeason] = {}
    files: dict[str, bytes] = {}
    for key, stock in stocks.items():
        with within(stock.name):
            rolled[key] = next_season(
                stock,
                advices[key],
                next(quota for quota in shared if key in quota.stocks),
                [read_newer(partial(_read, source), stock) for source in newer[key]],
                season=season,
                source=agreed[key][1] if key in agreed else "",
                is_assessed=key not in skipped,
            )
        inputs = {name: data for one in (sources[key], *newer[key]) for name, data in files_of(one).items()}
        for name, content in stock_files(rolled[key].stock, key, inputs).items():
            if files.setdefault(name, content) != content or name == REVISIONS:
                raise InputError(
                    f"Two of the new files would be called {quoted(name)}. Rename {quoted(key)}."
                )
    revisions = [[key, *revision] for key, one in rolled.items() for revision in one.revisions]
    if revisions:
        files[REVISIONS] = csv_bytes(csv_text([["stock", "year", "series", "before", "after"], *revisions]))
        remarks.append(f"Each revised value is in {out / REVISIONS}.")
    if unmatched:
        remarks.append(f"Left out of the new data, as matching no stock: {listing(map(quoted, unmatched))}.")
    write_new(out, files)
    lines = [
        line
        for one in rolled.values()
        for line in (f"{one.stock.name}, for {one.season}", *(f"  {renamed(s, {})}" for s in one.sentences))
    ]
    return "\n".join([*lines, "", *remarks, f"Next season's stocks are in {out}."])


def _read(source: Listed, reading: Mapping[str, Any]) -> Stock:
    is_stock_file = isinstance(source, Path) and ".toml" in source.suffixes
    return load_stock(source, **({} if is_stock_file else reading))


def _names(key: str, stock: Stock) -> set[str]:
    """All that a stock's new data might be called."""
    tables = (PurePosixPath(name).stem for name in stock.reading.checksums)
    picked = [stock.layout[name] for name in ("sheet", "stock") if name in stock.layout]
    return set(map(slug, (key, stock.name, *(picked or tables))))


def _key_named(name: str, stocks: Mapping[str, Stock]) -> str:
    if key := next(
        (key for key, stock in stocks.items() if slug(name) in map(slug, (key, stock.name))), None
    ):
        return key
    raise InputError(f"There is no stock {quoted(name)}. {suggest(name, stocks)}")


def _matched(stocks: Mapping[str, Stock], data: Sequence[Path]) -> tuple[dict[str, list[Listed]], list[str]]:
    """Each stock's new tables, and the names of those that are for none."""
    found: dict[str, list[Listed]] = {key: [] for key in stocks}
    unmatched = []
    for path in data:
        tables = stocks_in(path)
        for name, source in tables.items():
            names = {slug(name)}
            if len(tables) == 1 and len(stocks) > 1:  # a column may name its stock
                names.add(slug(load_stock(source).name))
            keys = [key for key, stock in stocks.items() if names & _names(key, stock)]
            keys = keys or [*stocks] * (len(stocks) == len(tables) == 1)
            for key in keys:
                found[key].append(source)
            unmatched += [name] * (not keys)
    if data and not any(found.values()):
        raise InputError(
            f"The new data name none of the stocks. They have {listing(map(quoted, unmatched[:8]))}. "
            f"Name each sheet or file after its stock, or add a Stock column: "
            f"{listing(map(quoted, stocks))}."
        )
    return found, unmatched


def _agreed(
    stocks: Mapping[str, Stock], file: Path, folder: Path | None
) -> tuple[dict[str, tuple[Stock, str]], list[str]]:
    """Each stock as a meeting agreed it, with a sentence that says so."""
    meeting, logbooks = read_meeting(file_bytes(file), file.name), logbooks_in(file.parent, folder)
    found, remarks = {}, []
    for scenario in (one for one in meeting.scenarios if one.agreed and one.sets_catch):
        if key := next((key for key, stock in stocks.items() if stock.name == scenario.subject), None):
            stock, own = as_agreed(scenario, logbooks), stocks[key]
            season = own.agreed.get("advice", {}).get("season")
            if season and (pinned := stock.agreed.get("advice", {}).get("season", season)) != season:
                raise InputError(
                    f"{file.name}: {quoted(scenario.name)} was agreed for {pinned}, and {own.name} is now at "
                    f"{season}. Give this season's scenarios."
                )
            found[key] = replace(stock, layout=own.layout), scenario.agreement
        else:
            remarks.append(f"{quoted(scenario.subject)} has an agreed scenario, but is not among the stocks.")
    return found, remarks
