"""The one reader: a file's bytes, pasted text or a data frame, to series by year and age samples."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from hashlib import sha256
from typing import TYPE_CHECKING

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.stocks.age_layout import AgeLayout, find_age_layout
from sessf_widgets.stocks.age_table import read_ages
from sessf_widgets.stocks.grid import check_size, decode, delimited_grids, frame_grid
from sessf_widgets.stocks.header import Layout, find_layout
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.spaced import spaced_grid, word_grid
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.stocks.workbook import is_workbook, workbook_grids
from sessf_widgets.stocks.yearly import read_yearly
from sessf_widgets.words import listing, quoted

if TYPE_CHECKING:
    import pandas as pd


def read_table(data: "bytes | pd.DataFrame", origin: str, name: str, options: ReadSettings) -> Stock:
    """A stock with no agreed settings. `origin` names the table in messages, and `name` is a fallback."""
    with _within(origin):
        if not isinstance(data, bytes):
            layouts = [find_age_layout(grid := frame_grid(data), options) or find_layout(grid, options)]
        else:
            check_size(len(data))
            layouts = (
                _sheet_layouts(data, options) if is_workbook(data) else [_text_layout(decode(data), options)]
            )
    parts = []
    for layout in layouts:
        place = f"{origin}, sheet {quoted(layout.grid.sheet)}" if layout and layout.grid.sheet else origin
        with _within(place):
            parts.append(
                read_ages(layout, place, name, options)
                if isinstance(layout, AgeLayout)
                else read_yearly(layout, place, name, options)
            )
    stock = joined(parts)
    checksums = {origin: sha256(data).hexdigest()} if isinstance(data, bytes) else {}
    return replace(stock, reading=replace(stock.reading, checksums=checksums))


def joined(parts: list[Stock]) -> Stock:
    """One stock from its yearly table, its age table or both."""
    yearly, aged = [part for part in parts if part.series], [part for part in parts if part.ages]
    if len(yearly) > 1 or len(aged) > 1:
        raise InputError(
            "Choose one yearly table and at most one age table, or a stock file with the tables that it "
            "names."
        )
    if not (yearly and aged) or yearly == aged:
        return parts[0]
    first, second = yearly[0].reading, aged[0].reading
    reading = replace(
        first,
        notes=(*first.notes, f"The ages are from {second.origin}.", *second.notes),
        warnings=(*first.warnings, *second.warnings),
        checksums={**first.checksums, **second.checksums},
    )
    return replace(yearly[0], ages=aged[0].ages, reading=reading)


@contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.within(place) from None


def _text_layout(text: str, options: ReadSettings) -> Layout | AgeLayout | None:
    if not text.strip():
        raise InputError("It is empty. Give a table with a header row and a row for each year.")
    grids = delimited_grids(text)
    if aged := [found for grid in grids if (found := find_age_layout(grid, options))]:
        return max(aged, key=lambda layout: len(layout.header.cells))
    layouts = [layout for grid in grids if (layout := find_layout(grid, options))]
    best = max(layouts, key=lambda layout: (layout.score, len(layout.headers)), default=None)
    if best is None or best.score < 2:
        if by_spaces := find_age_layout(word_grid(text), options):
            return by_spaces
        if grid := spaced_grid(text, options):
            return find_layout(grid, options)
    return best


def _sheet_layouts(data: bytes, options: ReadSettings) -> list[Layout | AgeLayout | None]:
    """The sheet asked for, or else the one yearly table and the one age table."""
    layouts = {
        grid.sheet: find_age_layout(grid, options) or find_layout(grid, options)
        for grid in workbook_grids(data)
    }
    aged: list[Layout | AgeLayout | None] = [
        layout for layout in layouts.values() if isinstance(layout, AgeLayout)
    ]
    if options.sheet:
        for sheet, layout in layouts.items():
            if sheet.strip().casefold() == options.sheet.casefold():
                return [layout]
        message = f"It has no visible sheet {quoted(options.sheet)}. {suggest(options.sheet, layouts)}"
        raise InputError(message, setting="sheet", choices=layouts)
    found = [layout for layout in layouts.values() if isinstance(layout, Layout)]
    tables = [layout for layout in found if layout.score > 1 and layout.body]
    if len(tables) > 1 or len(aged) > 1:
        sheets = [layout.grid.sheet for layout in (*tables, *aged) if layout]
        message = f"Sheets {listing(map(quoted, sheets))} each hold a table. Choose one with `sheet`."
        raise InputError(message, setting="sheet", choices=sheets)
    return [*tables, *aged] or [max(found, key=lambda layout: layout.score, default=None)]
