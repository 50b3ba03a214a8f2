"""Tables that only their columns and their file's name tell apart: CMSY's, JABBA's and SS-DL-tool's.

JABBA and SS-DL-tool take the first column as the year and the rest as fleets or indices, by any name.
"""

import re
from pathlib import PurePosixPath

from sessf_widgets.errors import InputError
from sessf_widgets.stocks import names
from sessf_widgets.stocks.cells import is_missing, is_number
from sessf_widgets.stocks.grid import MAX_COLUMNS, Cell, Grid, Row, check_cells
from sessf_widgets.stocks.header import Layout
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings
from sessf_widgets.stocks.other_tools.recognised import Recognised, not_read
from sessf_widgets.stocks.rows import check_widths
from sessf_widgets.words import listing, quoted

_NAMES_INDICES = re.compile(r"cpue|catch ?rate|index|indices|survey")
_NAMES_CATCH = re.compile(r"catch|landings")
_NAMES_NEITHER = re.compile(r"^se\b|\b(se|cv)$|discard|effort|auxiliary")
_SECTOR = re.compile(r"commercial|recreational|artisanal|industrial|subsistence|charter|(fleet|fishery) ?\d+")
_ANOTHER_QUANTITY = re.compile(
    r"\b(effort|hours|days|shots|hooks|vessels|boats|price|value|biomass|ssb|depth|month|temp\w*|rate|sum|all)\b"
)


def has_catch(layout: Layout) -> bool:
    return bool(_roles(layout) & {"catch", "total"})


def recognise(layout: Layout, origin: str, options: ReadSettings, *, is_beside_catch: bool) -> Layout:
    """The layout with whatever its columns imply. An ordinary table comes back as it is."""
    keys = list(map(names.simplified, layout.headers))
    if {"yr", "ct", "bt"} <= set(keys):
        note = "Read as a CMSY catch file. Its 'bt', whether CPUE or biomass, is taken as a relative index."
        implied = {} if "cpue" in _roles(layout) else {"cpue_column": layout.headers[keys.index("bt")]}
        return Recognised.of(layout, notes=[note], implied=implied)
    if {"year", "fleet", "index", "cv"} <= set(keys) and not has_catch(layout):
        return _index_by_fleet(layout, keys)
    free = _free_headers(layout)
    is_chosen = options.fleet_columns or {options.catch_column, options.total_column} - {None, LEAVE_OUT}
    if not free or is_chosen or not {"year"} <= _roles(layout) <= {"year", "discards"}:
        return layout
    title = names.words(PurePosixPath(origin).stem)
    says_indices = bool(_NAMES_INDICES.search(title))
    says_catch = bool(_NAMES_CATCH.search(title)) and not says_indices
    if _NAMES_NEITHER.search(title) and not (says_catch or says_indices):
        return layout
    if says_indices or ((is_beside_catch or options.catch_column == LEAVE_OUT) and not says_catch):
        return _indices(layout, free, options, is_sure=says_indices)
    is_all_free = not _other_numbers(layout, free)
    are_sectors = all(_SECTOR.fullmatch(names.split(header)[0]) for header in free)
    are_indices = any(map(names.labels_an_index, free)) or options.cpue_column not in (None, LEAVE_OUT)
    if is_all_free and (says_catch or are_sectors) and not (are_indices or options.index_columns):
        doubt = f"Columns {listing(map(quoted, free))} are taken as catches by fleet, and added up."
        return Recognised.of(
            layout,
            notes=["Read as a catch file of SS-DL-tool or JABBA, with a column for each fleet."],
            warnings=[doubt] * (not says_catch),
            implied={"fleet_columns": tuple(free)},
        )
    return layout


def _roles(layout: Layout) -> set[str]:
    return {found[0] for header in layout.headers if (found := names.meaning(header))}


def _free_headers(layout: Layout) -> list[str]:
    """The headers that could be a fleet's own name, over columns that do not hold only words."""
    return [
        header
        for i, header in enumerate(layout.headers)
        if header and not names.meaning(header) and not names.is_about_a_series(header)
        if not _ANOTHER_QUANTITY.search(names.words(header)) or names.labels_an_index(header)
        if any(is_number(row[i]) for row in layout.body) or all(is_missing(row[i]) for row in layout.body)
    ]


def _other_numbers(layout: Layout, free: list[str]) -> list[str]:
    """The headers over numbers that have no role, and seem to be neither a fleet nor an index."""
    return [
        header
        for i, header in enumerate(layout.headers)
        if header and header not in free and not names.meaning(header)
        if any(is_number(row[i]) for row in layout.body)
    ]


def _indices(layout: Layout, free: list[str], options: ReadSettings, *, is_sure: bool) -> Recognised:
    doubt = f"Columns {listing(map(quoted, free))} are taken as indices of abundance."
    implied = {"cpue_column": free[0]} if len(free) == 1 else {"index_columns": tuple(free)}
    return Recognised.of(
        layout,
        notes=["Read as a JABBA CPUE file, with a column for each index."],
        warnings=[*[doubt] * (not is_sure), *not_read(_other_numbers(layout, free))],
        implied={} if options.cpue_column else implied,
    )


def _index_by_fleet(layout: Layout, keys: list[str]) -> Recognised:
    """SS-DL-tool's index file, which has a row for each year of each fleet."""
    year, fleet, index = map(keys.index, ("year", "fleet", "index"))
    rows = [row for row in layout.body if is_number(row[index]) or is_number(row[year])]
    check_widths(layout.grid, layout.header, rows)
    headers: dict[str, str] = {}
    by_year: dict[Cell, dict[str, Row]] = {}
    for row in rows:
        number = str(row[fleet]).removesuffix(".0")
        if not number.isdigit() or len(headers) >= MAX_COLUMNS:
            raise InputError(
                f"{row.place.capitalize()} has {quoted(number)} for its fleet. Number the fleets from 1 to "
                f"at most {MAX_COLUMNS:,}, or delete the row."
            )
        headers.setdefault(number, f"Index {number} {row[keys.index('label')] if 'label' in keys else ''}")
        if (first := by_year.setdefault(row[year], {}).setdefault(number, row)) is not row:
            raise InputError(
                f"Fleet {number} has two values for one year, in {first.place} and {row.place}. Keep one."
            )
    check_cells(len(by_year) * len(headers))
    header = Row(layout.header.place, ("Year", *map(str.strip, headers.values())))
    body = [
        Row(next(iter(held.values())).place, (when, *(held[n][index] if n in held else "" for n in headers)))
        for when, held in by_year.items()
    ]
    unread = [
        layout.headers[i] for i, key in enumerate(keys) if key not in ("", "year", "fleet", "index", "label")
    ]
    return Recognised.of(
        Layout(Grid([header, *body], sheet=layout.grid.sheet), layout.above, header, body, 2),
        notes=["Read as an SS-DL-tool index file.", *not_read(unread)],
    )
