"""The one reader: a file's bytes, pasted text or a data frame, to yearly series, ages and shots."""

from dataclasses import replace
from hashlib import sha256
from typing import TYPE_CHECKING

from sessf_widgets.errors import InputError, suggest, within
from sessf_widgets.stocks.age_layout import AgeLayout, find_age_layout
from sessf_widgets.stocks.age_table import read_ages
from sessf_widgets.stocks.cells import is_number
from sessf_widgets.stocks.grid import Grid, check_size, decode, delimited_grids, frame_grid
from sessf_widgets.stocks.header import ROWS_SEARCHED, Layout, find_layout
from sessf_widgets.stocks.logbooks.columns import Columns, from_frame, from_grid, from_text, parquet_frame
from sessf_widgets.stocks.logbooks.reader import read_logbook
from sessf_widgets.stocks.logbooks.roles import LogbookLayout, find_logbook_layout
from sessf_widgets.stocks.options import ReadSettings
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


def read_table(data: "bytes | pd.DataFrame", origin: str, name: str, options: ReadSettings) -> Stock:
    """A stock with no agreed settings. `origin` names the table in messages, and `name` is a fallback."""
    with within(origin):
        layouts = _layouts(data, options)
    parts = []
    for layout in layouts:
        place = f"{origin}, sheet {quoted(sheet)}" if (sheet := _sheet_of(layout)) else origin
        with within(place):
            if isinstance(layout, tuple):
                parts.append(read_logbook(*layout, place, name, options))
            elif isinstance(layout, AgeLayout):
                parts.append(read_ages(layout, place, name, options))
            else:
                parts.append(read_yearly(layout, place, name, options))
    stock = joined(parts)
    if stock.logbook and isinstance(data, bytes):
        stock = replace(stock, logbook=replace(stock.logbook, file=origin))
    checksums = {origin: sha256(data).hexdigest()} if isinstance(data, bytes) else {}
    return replace(stock, reading=replace(stock.reading, checksums=checksums))


def joined(parts: list[Stock]) -> Stock:
    """One stock from any of its yearly table, its logbook and its age table."""
    yearly, logged, aged = (
        [part for part in parts if getattr(part, held)] for held in ("series", "logbook", "ages")
    )
    if max(map(len, (yearly, logged, aged))) > 1:
        raise InputError(
            "Choose one yearly table and at most one age table and one logbook, or a stock file with the "
            "tables that it names."
        )
    stock = (yearly or logged or aged)[0]
    for others, held, subject in ((aged, "ages", "ages"), (logged, "logbook", "shots")):
        if others and not getattr(stock, held):
            first, second = stock.reading, others[0].reading
            notes = [f"The {subject} are from {second.origin}.", *second.notes]
            if held == "logbook":
                notes.insert(
                    1,
                    f"Its columns: {', '.join(f'{r} from {quoted(h)}' for r, h in second.columns.items())}.",
                )
            reading = replace(
                first,
                notes=(*first.notes, *notes),
                warnings=(*first.warnings, *second.warnings),
                checksums={**first.checksums, **second.checksums},
            )
            stock = replace(stock, reading=reading, **{held: getattr(others[0], held)})
    return stock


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
    head = "\n".join(text[:_HEAD].split("\n")[: ROWS_SEARCHED + 100])
    for grid in delimited_grids(head):
        if layout := find_logbook_layout(grid, options):
            return [(layout, from_text(text, layout, options))]
    check_size(len(data))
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
    return find_age_layout(grid, options) or find_layout(grid, options)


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
