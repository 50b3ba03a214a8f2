"""The one reader: a file's bytes, pasted text or a data frame, to yearly series, samples and shots."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, Any, NamedTuple

from sessf_widgets.errors import InputError, suggest, within
from sessf_widgets.stocks.age_tables.layout import AgeLayout, find_age_layout
from sessf_widgets.stocks.age_tables.reader import read_ages
from sessf_widgets.stocks.formats.parquet import parquet_frame
from sessf_widgets.stocks.formats.spaced import spaced_grid, word_grid
from sessf_widgets.stocks.formats.workbook import is_sheet, is_workbook, workbook_grids
from sessf_widgets.stocks.grid import (
    MAX_LINE,
    Grid,
    check_lines,
    check_size,
    decode,
    delimited_grids,
    frame_grid,
    rows_from,
)
from sessf_widgets.stocks.joining import joined
from sessf_widgets.stocks.length_tables.layout import LengthLayout, find_length_layout
from sessf_widgets.stocks.length_tables.reader import read_lengths
from sessf_widgets.stocks.logbooks.columns import Columns, from_frame, from_grid, from_text
from sessf_widgets.stocks.logbooks.reader import read_logbook
from sessf_widgets.stocks.logbooks.roles import LogbookLayout, find_logbook_layout, is_tabulated
from sessf_widgets.stocks.mending import is_mended, mended, plain_grids
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings
from sessf_widgets.stocks.other_tools import by_columns, datalowsa, fishstat, lowestoft, openmse
from sessf_widgets.stocks.other_tools.recognised import Recognised
from sessf_widgets.stocks.parsing import names
from sessf_widgets.stocks.parsing.cells import is_number, label_in
from sessf_widgets.stocks.parsing.header import ROWS_SEARCHED, Layout, find_layout
from sessf_widgets.stocks.parsing.hidden import sheet_remarks, without_hidden_rivals
from sessf_widgets.stocks.remarks import Remarks, named, some
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.stocks.yearly.fleets import choose_fleets, has_catch
from sessf_widgets.stocks.yearly.indices import choose_indices, is_of_indices
from sessf_widgets.stocks.yearly.reader import read_yearly
from sessf_widgets.stocks.yearly.removals import reconcile
from sessf_widgets.stocks.yearly.reshaping import spread, years_across
from sessf_widgets.words import listing, quoted

if TYPE_CHECKING:
    import pandas as pd

Shots = tuple[LogbookLayout, Columns]
Found = Layout | AgeLayout | LengthLayout | Shots | None
_OF_LABELS = ("stock", "year", "state")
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
            found.append(_layouts(table.data, table.options, table.origin))
    every = [layout for layouts in found for layout in layouts]
    yearly = [layout for layout in every if isinstance(layout, Layout)]
    stocks = []
    for table, layouts in zip(tables, found, strict=True):
        stock = joined(
            [part for one in layouts for part in _parts(one, _own_labels(table, one, every), yearly)]
        )
        if len(tables) == len(layouts) == 1 and isinstance(layouts[0], tuple):
            stock = _with_yearly_sums(stock, layouts[0], table)
        if isinstance(table.data, bytes):
            logbook = stock.logbook and replace(stock.logbook, file=table.origin)
            reading = replace(stock.reading, checksums={table.origin: sha256(table.data).hexdigest()})
            stock = replace(stock, logbook=logbook, reading=reading)
        stocks.append(stock)
    return stocks


def _own_labels(table: Table, layout: Found, every: list[Found]) -> Table:
    """Without those of `only_rows` that only the stock's other tables have."""

    def holds(found: Found, name: str) -> bool:
        if not (held := found[0] if isinstance(found, tuple) else found):
            return False
        title, label = map(names.simplified, name.rpartition("=")[::2])
        headers = {i: str(cell) for i, cell in enumerate(held.header.cells)}
        return any(
            label in {names.simplified(label_in(cell)) for cell in {row[i] for row in held.body}}
            for i, header in headers.items()
            if (
                title == names.simplified(header)
                if title
                else (names.meaning(header) or ("stock",))[0] in _OF_LABELS
            )
        )

    if len(every) < 2:
        return table
    unheld = [name for name in table.options.only_rows if not holds(layout, name)]
    others = [one for one in every if one is not layout]
    theirs = [name for name in unheld if any(isinstance(one, tuple) or holds(one, name) for one in others)]
    kept = tuple(name for name in table.options.only_rows if name not in theirs)
    return table._replace(options=table.options.model_copy(update={"only_rows": kept}))


def _parts(layout: Found, table: Table, yearly: list[Layout]) -> list[Stock]:
    _, origin, name, options = table
    place = f"{origin}, sheet {quoted(sheet)}" if (sheet := _sheet_of(layout)) else origin
    with within(place):
        if layout is None:
            raise InputError("No header row was found. Start the table with one, such as: Year, Catch, CPUE.")
        if isinstance(layout, tuple):
            parts = [read_logbook(*layout, place, name, options)]
        elif isinstance(layout, AgeLayout):
            parts = [read_ages(layout, place, name, options)]
        elif isinstance(layout, LengthLayout):
            parts = [read_lengths(layout, place, name, options)]
        else:
            parts = _yearly_parts(layout, table, place, [one for one in yearly if one is not layout])
    first, *rest = parts
    found = layout[0] if isinstance(layout, tuple) else layout
    remarks = sheet_remarks(found.grid, found.header, found.body, first.reading, options)
    return [replace(first, reading=first.reading.adding(remarks.notes, remarks.warnings)), *rest]


def _yearly_parts(layout: Layout, table: Table, place: str, others: list[Layout]) -> list[Stock]:
    """Each step gives roles to the columns that it has evidence of, by the settings that name them."""
    options, remarks = _narrowed(table.options, layout, others), Remarks()
    if not isinstance(layout, Recognised):
        layout = by_columns.recognise(without_hidden_rivals(layout, options))
    name, ages = table.name, None
    if isinstance(layout, Recognised):
        remarks = Remarks(list(layout.notes), list(layout.warnings))
        options, name, ages = layout.settings(options), layout.name or name, layout.ages
    else:
        layout, options = spread(layout, options, remarks)
        title = f"{PurePosixPath(table.origin).stem} {layout.grid.sheet}"
        if is_of_indices(layout, title, options, is_beside_catch=any(map(has_catch, others))):
            options = choose_indices(layout, title, options, remarks)
        else:
            options = choose_fleets(layout, title, options, remarks)
        options = reconcile(layout, options, remarks)
    stock = read_yearly(layout, place, name, options, remarks)
    return [stock, *([read_ages(ages, place, table.name, table.options)] if ages else [])]


def _with_yearly_sums(stock: Stock, shots: Shots, table: Table) -> Stock:
    """Catch and effort by month or zone can be standardised as shots are, and are a yearly table as well."""
    layout, logbook = shots[0], stock.logbook
    if logbook and len(logbook) <= len(layout.body) and is_tabulated(layout, table.options):
        with suppress(InputError):  # it is a sound logbook all the same
            yearly = _parts(find_layout(layout.grid, table.options), table, [])[0]
            reading = yearly.reading.adding(["Its rows also serve as a logbook."], stock.reading.warnings)
            columns = {**stock.reading.columns, **reading.columns}
            return replace(yearly, logbook=logbook, reading=replace(reading, columns=columns))
    return stock


def _narrowed(options: ReadSettings, layout: Layout, others: list[Layout]) -> ReadSettings:
    """The settings without those that name a column of one of the stock's other yearly tables."""
    elsewhere = {names.simplified(header) for other in others for header in other.headers}
    elsewhere -= {"", *map(names.simplified, layout.headers)}
    changes: dict[str, Any] = {}
    for key, value in options.given().items():
        if key.endswith("_columns"):
            changes[key] = tuple(header for header in value if names.simplified(header) not in elsewhere)
        elif key.endswith("_column") and elsewhere & {
            names.simplified(one) for one in (value, value.split(" (")[0] * (value not in layout.headers))
        }:
            changes[key] = None if key in ("year_column", "stock_column") else LEAVE_OUT
    return options.model_copy(update=changes) if changes else options


def _sheet_of(found: Found) -> str:
    layout = found[0] if isinstance(found, tuple) else found
    return layout.grid.sheet if layout else ""


def _layouts(data: "bytes | pd.DataFrame", options: ReadSettings, origin: str) -> list[Found]:
    title = PurePosixPath(origin).stem  # which may say that bare numbers are lengths
    if is_mended(options, origin) and not (isinstance(data, bytes) and is_workbook(data)):
        (grid,) = plain_grids(data, options) if isinstance(data, bytes) else [frame_grid(data)]
        return [_grid_layout(mended(grid, options, origin), options, title)]
    if not isinstance(data, bytes):
        return [_frame_layout(data, options, title)]
    if data.startswith(b"PAR1"):
        return [_frame_layout(parquet_frame(data), options, title)]
    if is_workbook(data):
        check_size(len(data))
        return _sheet_layouts(_sheet_grids(data, options, origin), options, title)
    try:
        text = decode(data)
    except InputError:
        check_size(len(data))
        raise
    if text.endswith("\n\n"):
        text = text.rstrip("\n") + "\n"
    head = "\n".join(text[:_HEAD].split("\n")[: ROWS_SEARCHED + 100])
    if lowestoft.is_lowestoft(head):
        check_size(len(data))
        return [lowestoft.recognise(text)]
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
    return [_text_layout(text, options, title)]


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


def _frame_layout(frame: "pd.DataFrame", options: ReadSettings, title: str) -> Found:
    flat = frame.reset_index(allow_duplicates=True) if any(frame.index.names) else frame
    head = frame_grid(flat.head(ROWS_SEARCHED))
    without_index = Grid([replace(row, cells=row.cells[1:]) for row in head.rows])
    if (layout := find_logbook_layout(without_index, options)) and not layout.at:
        return layout, from_frame(flat, 2)
    return _grid_layout(frame_grid(frame), options, title)


def _grid_layout(grid: Grid, options: ReadSettings, title: str) -> Found:
    if layout := find_logbook_layout(grid, options):
        return layout, from_grid(layout)
    return (
        _sectioned(grid, options)
        or find_length_layout(grid, options, title)
        or find_age_layout(grid, options)
        or _yearly_layout(grid, options)
    )


def _yearly_layout(grid: Grid, options: ReadSettings) -> Layout | None:
    layout = find_layout(grid, options)
    is_dated = layout and (layout.columns_of("year") or options.year_column)
    return layout if is_dated else years_across(grid, options) or layout


def _sectioned(grid: Grid, options: ReadSettings) -> Recognised | None:
    """A file of another tool's that holds more than one table, or has a shape of its own."""
    return openmse.recognise(grid, options) or datalowsa.recognise(grid, options) or fishstat.recognise(grid)


def _text_layout(text: str, options: ReadSettings, title: str) -> Found:
    if not text.strip():
        raise InputError("It is empty. Give a table with a header row and a row for each year.")
    grids = delimited_grids(text)
    for grid in grids:
        if sectioned := _sectioned(grid, options):
            return sectioned
    if measured := [one for grid in grids if (one := find_length_layout(grid, options, title))]:
        return max(measured, key=lambda layout: len(layout.header.cells))
    if aged := [found for grid in grids if (found := find_age_layout(grid, options))]:
        return max(aged, key=lambda layout: len(layout.header.cells))
    layouts = [layout for grid in grids if (layout := _yearly_layout(grid, options))]
    best = max(layouts, key=lambda layout: (layout.score, len(layout.headers)), default=None)
    if best is None or best.score < 2:
        if of_fish := _spaced_lengths(text, options, title):
            return of_fish
        if by_spaces := find_age_layout(word_grid(text), options):
            return by_spaces
        if spaced := spaced_grid(text, options):
            return find_layout(spaced, options)
        if best is None and (across := _yearly_layout(word_grid(text), options)):
            is_even = {len(row.cells) for row in across.body} == {len(across.headers)}
            return across if is_even and across.header.place.startswith("column") else None
    return best


def _spaced_lengths(text: str, options: ReadSettings, title: str) -> LengthLayout | None:
    """With only spaces between its columns, or in one column, whose header may have spaces of its own."""
    lines = Grid(rows_from([line.strip(' \t"')] for line in text.split("\n")))
    spaced = word_grid(re.sub(r"(?<=\S) (?=[(\[]\w{1,12}[)\]])", "", text))  # a unit joins its header
    return find_length_layout(lines, options, title) or find_length_layout(spaced, options, title)


def _sheet_grids(data: bytes, options: ReadSettings, origin: str) -> list[Grid]:
    grids = [
        mended(grid, options, origin)
        if grid.rows and (not options.sheet or is_sheet(grid.sheet, options.sheet))
        else grid
        for grid in workbook_grids(data, options.sheet)
    ]
    for i, grid in enumerate(grids):
        if options.hidden_rows == "skip" and (hidden := [row.place for row in grid.rows if row.is_hidden]):
            note = f"Hidden in the sheet, and left out: {some(hidden)}."
            grids[i] = replace(
                grid, rows=[row for row in grid.rows if not row.is_hidden], notes=(*grid.notes, note)
            )
    return grids


def _sheet_layouts(grids: list[Grid], options: ReadSettings, title: str) -> list[Found]:
    """The sheet asked for, or else the one each of yearly tables, ages, lengths and logbooks."""
    wanted = [grid for grid in grids if is_sheet(grid.sheet, options.sheet)]
    layouts = {grid.sheet: _grid_layout(grid, options, title * (len(grids) == 1)) for grid in wanted or grids}
    aged: list[Found] = [layout for layout in layouts.values() if isinstance(layout, AgeLayout)]
    measured: list[Found] = [layout for layout in layouts.values() if isinstance(layout, LengthLayout)]
    logged: list[Found] = [layout for layout in layouts.values() if isinstance(layout, tuple)]
    if options.sheet:
        if wanted:
            return [layouts[wanted[0].sheet]]
        message = f"It has no sheet {quoted(options.sheet)}. {suggest(options.sheet, layouts)}"
        raise InputError(message, setting="sheet", choices=layouts)
    found = [layout for layout in layouts.values() if isinstance(layout, Layout)]
    tables = [layout for layout in found if layout.score > 1 and layout.body]
    if len(tables) > 1:  # a sheet of workings with years across it is no rival to a table
        tables = [layout for layout in tables if not layout.is_reshaped] or tables
    if max(len(tables), len(aged), len(measured), len(logged)) > 1:
        sheets = [_sheet_of(layout) for layout in (*tables, *aged, *measured, *logged)]
        message = f"Sheets {listing(map(quoted, sheets))} each hold a table. Choose one with `sheet`."
        raise InputError(message, setting="sheet", choices=sheets)
    chosen = [*tables, *aged, *measured, *logged] or [
        max(found, key=lambda layout: layout.score, default=None)
    ]
    if (
        not (tables or aged or measured or logged)
        and grids
        and grids[0].notes
        and not any(one.body for one in found)
    ):
        raise InputError(f"No visible sheet holds a table. {grids[0].notes[0]} Name one with `sheet`.")
    read = set(map(_sheet_of, chosen))
    if (unread := [grid.sheet for grid in grids if grid.rows and grid.sheet not in read]) and chosen[0]:
        chosen[0] = _noting(chosen[0], f"Sheets that were not read: {named(unread)}.")
    return chosen


def _noting(found: Layout | AgeLayout | LengthLayout | Shots, note: str) -> Found:
    if isinstance(found, tuple):
        return replace(found[0], grid=replace(found[0].grid, notes=(*found[0].grid.notes, note))), found[1]
    return replace(found, grid=replace(found.grid, notes=(*found.grid.notes, note)))
