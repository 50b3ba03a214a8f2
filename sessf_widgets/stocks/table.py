"""The one reader: a file's bytes, pasted text or a data frame, to yearly series, ages and shots."""

from collections.abc import Sequence
from dataclasses import replace
from hashlib import sha256
from typing import TYPE_CHECKING, Any, NamedTuple

from sessf_widgets.errors import InputError, suggest, within
from sessf_widgets.stocks import names
from sessf_widgets.stocks.age_layout import AgeLayout, find_age_layout
from sessf_widgets.stocks.age_table import read_ages
from sessf_widgets.stocks.cells import is_number
from sessf_widgets.stocks.grid import (
    MAX_LINE,
    Grid,
    check_lines,
    check_size,
    decode,
    delimited_grids,
    frame_grid,
)
from sessf_widgets.stocks.header import ROWS_SEARCHED, Layout, find_layout
from sessf_widgets.stocks.joining import joined
from sessf_widgets.stocks.logbooks.columns import Columns, from_frame, from_grid, from_text
from sessf_widgets.stocks.logbooks.reader import read_logbook
from sessf_widgets.stocks.logbooks.roles import LogbookLayout, find_logbook_layout
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings
from sessf_widgets.stocks.other_tools import by_columns, datalowsa, openmse
from sessf_widgets.stocks.other_tools.recognised import Recognised
from sessf_widgets.stocks.parquet import parquet_frame
from sessf_widgets.stocks.spaced import spaced_grid, word_grid
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.stocks.workbook import is_workbook, workbook_grids
from sessf_widgets.stocks.yearly import read_yearly
from sessf_widgets.words import listing, quoted

if TYPE_CHECKING:
    import pandas as pd

Shots = tuple[LogbookLayout, Columns]
Found = Layout | AgeLayout | Shots | None
_HEAD = 200_000
"""The characters of a text that show whether it is a logbook."""


class Table(NamedTuple):
    data: "bytes | pd.DataFrame"
    origin: str
    """What messages call it."""
    name: str
    """The stock's, unless the table gives one."""
    options: ReadSettings


def read_tables(tables: Sequence[Table]) -> list[Stock]:
    """The part of one stock that each table holds, with no agreed settings."""
    found = []
    for table in tables:
        with within(table.origin):
            found.append(_layouts(table.data, table.options))
    yearly = [layout for layouts in found for layout in layouts if isinstance(layout, Layout)]
    stocks = []
    for table, layouts in zip(tables, found, strict=True):
        stock = joined([part for layout in layouts for part in _parts(layout, table, yearly)])
        if isinstance(table.data, bytes):
            logbook = stock.logbook and replace(stock.logbook, file=table.origin)
            reading = replace(stock.reading, checksums={table.origin: sha256(table.data).hexdigest()})
            stock = replace(stock, logbook=logbook, reading=reading)
        stocks.append(stock)
    return stocks


def _parts(layout: Found, table: Table, yearly: list[Layout]) -> list[Stock]:
    _, origin, name, options = table
    place = f"{origin}, sheet {quoted(sheet)}" if (sheet := _sheet_of(layout)) else origin
    others = [other for other in yearly if other is not layout]
    with within(place):
        if isinstance(layout, tuple):
            return [read_logbook(*layout, place, name, options)]
        if isinstance(layout, AgeLayout):
            return [read_ages(layout, place, name, options)]
        if layout:
            options = _narrowed(options, layout, others)
        if layout and not isinstance(layout, Recognised):
            is_beside_catch = any(map(by_columns.has_catch, others))
            layout = by_columns.recognise(layout, origin, options, is_beside_catch=is_beside_catch)
        if not isinstance(layout, Recognised):
            return [read_yearly(layout, place, name, options, is_alone=not others)]
        stock = read_yearly(layout, place, layout.name or name, layout.settings(options), is_alone=not others)
        reading = replace(
            stock.reading,
            notes=(*layout.notes, *stock.reading.notes),
            warnings=(*layout.warnings, *stock.reading.warnings),
        )
        aged = [read_ages(layout.ages, place, name, options)] if layout.ages else []
        return [replace(stock, reading=reading), *aged]


def _narrowed(options: ReadSettings, layout: Layout, others: list[Layout]) -> ReadSettings:
    """The settings without those that name a column of one of the stock's other yearly tables."""
    elsewhere = {names.simplified(header) for other in others for header in other.headers}
    elsewhere -= {"", *map(names.simplified, layout.headers)}
    changes: dict[str, Any] = {}
    for key, value in options.given().items():
        if key.endswith("_columns"):
            changes[key] = tuple(header for header in value if names.simplified(header) not in elsewhere)
        elif key.endswith("_column") and names.simplified(value) in elsewhere:
            changes[key] = None if key in ("year_column", "stock_column") else LEAVE_OUT
    return options.model_copy(update=changes) if changes else options


def _sheet_of(found: Found) -> str:
    layout = found[0] if isinstance(found, tuple) else found
    return layout.grid.sheet if layout else ""


def _layouts(data: "bytes | pd.DataFrame", options: ReadSettings) -> list[Found]:
    if not isinstance(data, bytes):
        return [_frame_layout(data, options)]
    if data.startswith(b"PAR1"):
        return [_frame_layout(parquet_frame(data), options)]
    if is_workbook(data):
        check_size(len(data))
        return _sheet_layouts(data, options)
    try:
        text = decode(data)
    except InputError:
        check_size(len(data))
        raise
    if text.endswith("\n\n"):
        text = text.rstrip("\n") + "\n"
    head = "\n".join(text[:_HEAD].split("\n")[: ROWS_SEARCHED + 100])
    for grid in delimited_grids(head):
        if layout := find_logbook_layout(grid, options):
            return [(layout, from_text(text, layout, options))]
    check_size(len(data))
    check_lines(text.count("\n"))
    if max(map(len, text.split("\n"))) > MAX_LINE:
        raise InputError(
            f"It has a line of more than the limit of {MAX_LINE:,} characters. Save it as CSV, with a row "
            "for each year."
        )
    if layout := find_logbook_layout(word_grid(head), options):
        return [_spaced_shots(text, options)]
    return [_text_layout(text, options)]


def _spaced_shots(text: str, options: ReadSettings) -> Found:
    """A logbook with only spaces between its columns, in which a short row cannot be placed."""
    layout = find_logbook_layout(word_grid(text), options)
    for row in layout.body if layout else ():
        if layout and len(row.cells) != len(layout.headers) and sum(map(is_number, row.cells)) > 2:
            raise InputError(
                f"{row.place.capitalize()} has {len(row.cells)} values for {len(layout.headers)} columns, "
                "with only spaces between them. Save the logbook as CSV."
            )
    return (layout, from_grid(layout)) if layout else None


def _frame_layout(frame: "pd.DataFrame", options: ReadSettings) -> Found:
    flat = frame.reset_index(allow_duplicates=True) if any(frame.index.names) else frame
    head = frame_grid(flat.head(ROWS_SEARCHED))
    without_index = Grid([replace(row, cells=row.cells[1:]) for row in head.rows])
    if (layout := find_logbook_layout(without_index, options)) and not layout.at:
        return layout, from_frame(flat, 2)
    return _grid_layout(frame_grid(frame), options)


def _grid_layout(grid: Grid, options: ReadSettings) -> Found:
    if layout := find_logbook_layout(grid, options):
        return layout, from_grid(layout)
    return _sectioned(grid, options) or find_age_layout(grid, options) or find_layout(grid, options)


def _sectioned(grid: Grid, options: ReadSettings) -> Recognised | None:
    """A file of another tool's that holds more than one table."""
    return openmse.recognise(grid, options) or datalowsa.recognise(grid, options)


def _text_layout(text: str, options: ReadSettings) -> Layout | AgeLayout | None:
    if not text.strip():
        raise InputError("It is empty. Give a table with a header row and a row for each year.")
    grids = delimited_grids(text)
    for grid in grids:
        if sectioned := _sectioned(grid, options):
            return sectioned
    if aged := [found for grid in grids if (found := find_age_layout(grid, options))]:
        return max(aged, key=lambda layout: len(layout.header.cells))
    layouts = [layout for grid in grids if (layout := find_layout(grid, options))]
    best = max(layouts, key=lambda layout: (layout.score, len(layout.headers)), default=None)
    if best is None or best.score < 2:
        if by_spaces := find_age_layout(word_grid(text), options):
            return by_spaces
        if spaced := spaced_grid(text, options):
            return find_layout(spaced, options)
    return best


def _sheet_layouts(data: bytes, options: ReadSettings) -> list[Found]:
    """The sheet asked for, or else the one yearly table, the one age table and the one logbook."""
    layouts = {grid.sheet: _grid_layout(grid, options) for grid in workbook_grids(data)}
    aged: list[Found] = [layout for layout in layouts.values() if isinstance(layout, AgeLayout)]
    logged: list[Found] = [layout for layout in layouts.values() if isinstance(layout, tuple)]
    if options.sheet:
        for sheet, layout in layouts.items():
            if sheet.strip().casefold() == options.sheet.casefold():
                return [layout]
        message = f"It has no visible sheet {quoted(options.sheet)}. {suggest(options.sheet, layouts)}"
        raise InputError(message, setting="sheet", choices=layouts)
    found = [layout for layout in layouts.values() if isinstance(layout, Layout)]
    tables = [layout for layout in found if layout.score > 1 and layout.body]
    if len(tables) > 1 or len(aged) > 1 or len(logged) > 1:
        sheets = [_sheet_of(layout) for layout in (*tables, *aged, *logged)]
        message = f"Sheets {listing(map(quoted, sheets))} each hold a table. Choose one with `sheet`."
        raise InputError(message, setting="sheet", choices=sheets)
    return [*tables, *aged, *logged] or [max(found, key=lambda layout: layout.score, default=None)]
