"""A table as its user sees it, and their corrections to it. Their file is never changed.

Among several tables, a correction starts with the name of its own and !, as a spreadsheet's reference does.
"""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.formats.parquet import parquet_frame
from sessf_widgets.stocks.formats.spaced import spaced_grid, word_grid
from sessf_widgets.stocks.formats.workbook import is_workbook, workbook_grids
from sessf_widgets.stocks.grid import Grid, Row, check_size, decode, delimited_grids, frame_grid
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.parsing.cells import label_in
from sessf_widgets.stocks.parsing.header import searched, stacked
from sessf_widgets.stocks.remarks import named
from sessf_widgets.words import quoted

EDIT = re.compile(r"(?P<column>[A-Za-z]{1,2})(?P<row>\d+) ?(?:=|: ?(?P<old>.*?) ?->) ?(?P<new>.*)", re.DOTALL)


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def place_of(edit: re.Match[str]) -> tuple[int, int]:
    """Its row's number, and its column counted from 0."""
    digits = [ord(letter) - ord("A") + 1 for letter in reversed(edit["column"].upper())]
    return int(edit["row"]), sum(digit * 26**power for power, digit in enumerate(digits)) - 1


def plain_grids(data: bytes, options: ReadSettings) -> list[Grid]:
    """Each sheet, or the text as it is most evenly divided, before anything is known of its meaning."""
    check_size(len(data))
    if data.startswith(b"PAR1"):
        return [frame_grid(parquet_frame(data))]
    if is_workbook(data):
        return workbook_grids(data, options.sheet)

    def evenness(grid: Grid) -> float:
        widths = Counter(len(row.cells) for row in grid.rows[:200])
        return max((count * (1 - 0.5 / width) * (width > 1) for width, count in widths.items()), default=0)

    text = decode(data)
    best = max(delimited_grids(text), key=evenness, default=None)
    if best and evenness(best) > min(len(best.rows), 200) / 4:
        return [best]
    try:
        return [spaced_grid(text, options) or word_grid(text)]
    except InputError:
        return [word_grid(text)]


def own(entries: Iterable[str], *names: str) -> list[str]:
    """Those that are for the table that has one of these names."""
    parts = (re.fullmatch(r"(?s)(?:([^!]+)!(?=[A-Za-z]{0,2}\d))?(.*)", entry) for entry in entries)
    return [part[2] for part in parts if part and part[1] in (None, *names)]


def is_mended(options: ReadSettings, origin: str) -> bool:
    return bool(own((*options.cells, *options.header_rows), origin) or options.skip_columns)


def header_numbers(options: ReadSettings, *names: str) -> list[int]:
    numbers: list[int] = []
    for entry in own(options.header_rows, *names):
        if not (ends := re.fullmatch(r"(\d{1,3})(?: ?[-–] ?(\d{1,3}))?", entry)):
            raise InputError(f"`header_rows` has {quoted(entry)}. Write 2, or 2-3.", setting="header_rows")
        numbers += range(int(ends[1]), int(ends[2] or ends[1]) + 1)
    return numbers


def edited(grid: Grid, options: ReadSettings, origin: str) -> Grid:
    rows, notes, warnings = {row.number: row for row in grid.rows}, [], []
    for entry in own(options.cells, origin, grid.sheet):
        if not (edit := EDIT.fullmatch(entry)):
            raise InputError(f"`cells` has {quoted(entry)}. Write it as C5=1.32.", setting="cells")
        (number, column), name = place_of(edit), edit["column"].upper() + edit["row"]
        row = rows.get(number, Row(f"row {number}", ()))
        if edit["old"] not in (None, old := label_in(row[column])):
            warnings.append(
                f"Cell {name} no longer holds {quoted(edit['old'])}, so its correction in `cells` was not "
                "made."
            )
            continue
        rows[number] = replace(row.with_cells({column: edit["new"]}), spanned=row.spanned - {column})
        before, after = (quoted(text) if text else "blank" for text in (old, edit["new"]))
        notes.append(f"Edited by the user: cell {name} of {grid.sheet or origin}, from {before} to {after}.")
    kept = [rows[number] for number in sorted(rows) if rows[number].text]
    return replace(grid, rows=kept, notes=(*grid.notes, *notes), warnings=(*grid.warnings, *warnings))


def headed(grid: Grid, options: ReadSettings, origin: str) -> Grid:
    """From its stated header down, with the rows of that header as one."""
    if not (numbers := header_numbers(options, origin, grid.sheet)):
        return grid
    if not (header := [row for row in grid.rows if row.number in numbers]):
        raise InputError("The rows in `header_rows` are empty. Choose others.", setting="header_rows")
    return replace(grid, rows=[stacked(header), *(row for row in grid.rows if row.number > max(numbers))])


def mended(grid: Grid, options: ReadSettings, origin: str) -> Grid:
    grid = headed(edited(grid, options, origin), options, origin)
    unwanted = {name.casefold() for name in options.skip_columns}
    for row in searched(grid.rows) if unwanted else ():
        if skipped := [i for i, cell in enumerate(row.cells) if label_in(cell).casefold() in unwanted]:
            rows = [one.with_cells({i: "" for i in skipped if i < len(one.cells)}) for one in grid.rows]
            note = f"Not read, as asked: {named(row[i] for i in skipped)}."
            return replace(grid, rows=[one for one in rows if one.text], notes=(*grid.notes, note))
    return grid
