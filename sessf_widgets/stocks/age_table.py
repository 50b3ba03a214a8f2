"""Reading an age table, long or wide."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.stocks import names
from sessf_widgets.stocks.age_layout import OLDEST, AgeLayout, read_age
from sessf_widgets.stocks.ages import UNDATED, AgeSamples
from sessf_widgets.stocks.cells import (
    Mark,
    decimal_mark,
    is_missing,
    is_number,
    is_season,
    read_number,
    read_year,
)
from sessf_widgets.stocks.grid import MAX_ROWS, Cell, Row
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.rows import check_widths, is_summary
from sessf_widgets.stocks.stock import Reading, Stock
from sessf_widgets.words import listing, quoted

MAX_REGIONS = 50


class _Entry(NamedTuple):
    row: Row
    region: str
    year: int
    age: tuple[int, bool]
    cell: Cell


def read_ages(layout: AgeLayout, origin: str, name: str, options: ReadSettings) -> Stock:
    """A stock that has only age samples."""
    roles, header = layout.roles, layout.header
    rows, skipped = _data_rows(layout)
    check_widths(layout.grid, header, rows)
    for row in rows if layout.grid.separator == " " else ():
        if len(row.cells) != len(header.cells):
            raise InputError(
                f"{row.place.capitalize()} has {len(row.cells)} values for {len(header.cells)} columns. Put "
                "0 in each empty cell."
            )
    name, rows = _one_stock(layout, rows, options.stock) if "stock" in roles else (name, rows)
    if len(rows) * len(layout.across) > MAX_ROWS:
        raise InputError(f"It has more than the limit of {MAX_ROWS:,} counts. Keep fewer years or regions.")
    entries = list(_entries(layout, rows))
    cells = [_bare(entry.cell) for entry in entries]
    has_commas = layout.grid.separator == ";" or any("," in str(cell) for cell in cells)
    mark = (
        options.decimal
        or decimal_mark(cells)
        or (None if has_commas and layout.grid.separator != "," else "point")
    )

    is_per_fish = not layout.across and "count" not in roles
    found: dict[tuple[str, int, int], float] = defaultdict(float)
    places: dict[tuple[str, int, int], str] = {}
    sizes: dict[tuple[str, int], float] = {}
    for entry in entries:
        key = entry.region, entry.year, entry.age[0]
        if key in places and not is_per_fish:
            raise InputError(
                f"Age {key[2]}{_sample_name(key[0], key[1])} is repeated, in {places[key]} and "
                f"{entry.row.place}. Keep one count for each age, adding up any parts, or name a column "
                "with `region_column`."
            )
        places[key] = entry.row.place
        found[key] += _number(entry.cell, mark, f"{entry.row.place}, age {key[2]}")
        if (
            "size" in roles
            and (size := _number(entry.row[roles["size"]], mark, f"{entry.row.place}, sample size")) > 0
        ):
            sizes[key[:2]] = size

    unused = [
        str(cell)
        for i, cell in enumerate(header.cells)
        if cell != "" and i not in (*roles.values(), *layout.across)
    ]
    if is_per_fish and len(found) == len(entries):
        raise InputError(
            "The age table has no column of counts. Head one 'Count', or name it with `count_column`.",
            setting="count_column",
            choices=unused,
        )
    warnings = ["The age table has no counts, so each row is read as one fish."] * is_per_fish
    if blanks := sum(map(math.isnan, found.values())):
        warnings.append(
            f"{blanks} blank count{'s are' if blanks > 1 else ' is'} read as no fish of that age."
        )
    if stray := _stray_numbers(layout, rows):
        warnings.append(
            f"The numbers under {listing(map(quoted, stray))} are left out, as that is no "
            f"{'year' if 'age' in roles else 'age'}. If they are counts, correct the header."
        )
    if "year" in roles and any(is_season(row[roles["year"]]) for row in rows):
        warnings.append("Seasons are read as their first year.")
    plus = min((entry.age[0] for entry in entries if entry.age[1]), default=None)
    says_shares = layout.says_shares or any("%" in str(entry.cell) for entry in entries)
    columns = {role: str(header[i]) for role, i in roles.items()}
    notes = tuple(f"Not read as data: {row.place}, {quoted(row.text)}." for row in skipped[:8])
    reading = Reading(origin, (*columns.values(), *unused), columns, notes, tuple(warnings))
    return Stock(name, {}, reading, ages=_samples(found, sizes, plus, says_shares))


def _stray_numbers(layout: AgeLayout, rows: list[Row]) -> list[str]:
    """The headers of a wide table's columns that hold numbers and were not understood."""
    read = (*layout.roles.values(), *layout.across)
    return [
        str(cell)
        for i, cell in enumerate(layout.header.cells)
        if layout.across and i not in read and any(is_number(row[i]) for row in rows)
    ]


def _sample_name(region: str, year: int) -> str:
    return f" of {quoted(region)}" * bool(region) + f" in {year}" * (year != UNDATED)


def _bare(cell: Cell) -> Cell:
    return re.sub(r"(?<=\d) ?%$", "", cell) if isinstance(cell, str) else cell


def _number(cell: Cell, mark: Mark | None, place: str) -> float:
    try:
        return read_number(_bare(cell), mark)
    except InputError as error:
        raise error.within(place) from None


def _data_rows(layout: AgeLayout) -> tuple[list[Row], list[Row]]:
    """The rows of data, and the totals and footnotes."""
    roles, rows, skipped = layout.roles, list[Row](), list[Row]()
    values = layout.across or [roles.get("count", roles["age"])]
    labels = [i for i in range(len(layout.header.cells)) if i not in values and i != roles.get("size")]
    for row in layout.body:
        is_total = is_summary(Row(row.place, tuple(row[i] for i in labels)))
        has_key = (
            read_age(row[roles["age"]])
            if "age" in roles
            else "year" in roles and read_year(row[roles["year"]])
        )
        has_values = any(is_number(_bare(row[i])) for i in values)
        is_aside = is_total or row.text == layout.header.text or not (has_key or has_values)
        (skipped if is_aside else rows).append(row)
    if not rows:
        raise InputError("There are no rows of data under the header. Add the number of fish of each age.")
    return rows, skipped


def _filled_down(rows: list[Row], column: int | None) -> Iterator[Cell]:
    """A label is often written only on its first row, or in merged cells."""
    label: Cell = ""
    for row in rows:
        label = label if column is None or row[column] == "" else row[column]
        yield f"{label:.15g}" if isinstance(label, float) else label


def _one_stock(layout: AgeLayout, rows: list[Row], wanted: str | None) -> tuple[str, list[Row]]:
    labels = list(map(str, _filled_down(rows, layout.roles["stock"])))
    held = {names.simplified(label): label for label in labels}
    key = names.simplified(wanted or labels[0])
    if key not in held or (wanted is None and len(held) > 1):
        remedy = suggest(wanted, held.values()) if wanted else "Choose one with `stock`."
        message = f"The age table holds {listing(map(quoted, list(held.values())[:20]))}. {remedy}"
        raise InputError(message, setting="stock", choices=held.values())
    return held[key], [row for row, label in zip(rows, labels, strict=True) if names.simplified(label) == key]


def _entries(layout: AgeLayout, rows: list[Row]) -> Iterator[_Entry]:
    roles, header, spellings = layout.roles, layout.header, dict[str, str]()
    regions, years = (_filled_down(rows, roles.get(role)) for role in ("region", "year"))
    for row, label, dated in zip(rows, regions, years, strict=True):
        region = spellings.setdefault(names.simplified(str(label)), str(label))
        year = read_year(dated) if "year" in roles else UNDATED
        if year is None or ("region" in roles and not region):
            fault = f"has {quoted(dated)} for its year" if year is None else "has no region"
            raise InputError(f"{row.place.capitalize()} {fault}. Correct it, or delete the row.")
        if "age" not in roles:
            yield from (
                _Entry(row, region, year, age, row[i]) for i in layout.across if (age := read_age(header[i]))
            )
        elif not (age := read_age(row[roles["age"]])):
            fault = (
                "has no age"
                if is_missing(row[roles["age"]])
                else f"has {quoted(row[roles['age']])} for its age"
            )
            raise InputError(
                f"{row.place.capitalize()} {fault}. Write whole years up to {OLDEST}, as 7 or 20+, or "
                "delete the row."
            )
        elif layout.across:
            yield from (
                _Entry(row, region, read_year(header[i]) or UNDATED, age, row[i]) for i in layout.across
            )
        else:
            yield _Entry(row, region, year, age, row[roles["count"]] if "count" in roles else 1.0)


def _samples(
    found: dict[tuple[str, int, int], float],
    sizes: dict[tuple[str, int], float],
    plus: int | None,
    says_shares: bool,
) -> AgeSamples:
    regions, years = sorted({key[0] for key in found}), sorted({key[1] for key in found})
    if len(regions) > MAX_REGIONS:
        raise InputError(
            f"It has over the limit of {MAX_REGIONS} regions. Set `region_column` to another, or to -."
        )
    oldest = max(key[2] for key in found) if plus is None else plus
    counts = np.zeros((len(regions), len(years), oldest + 1))
    for (region, year, age), count in found.items():
        counts[regions.index(region), years.index(year), min(age, oldest)] += np.nan_to_num(count)
    totals = counts.sum(axis=-1, keepdims=True)
    if not totals.any():
        raise InputError("The age table holds no fish. Fill in the number of each age.")

    taken, is_whole = totals[totals > 0], (counts % 1 == 0).all()
    are_shares = says_shares or (
        not is_whole and any(np.allclose(taken, all_of, rtol=0.03) for all_of in (1, 100))
    )
    size = np.array([[[sizes.get((region, year), 0)] for year in years] for region in regions])
    if are_shares and sizes and not np.allclose(size, totals, rtol=0.03):  # else it is only their sum
        for region_at, year_at, _ in np.argwhere((totals > 0) & (size == 0)):
            raise InputError(
                f"The proportions{_sample_name(regions[region_at], years[year_at])} have no sample size. "
                "Add it."
            )
        counts, are_shares = counts * size / np.where(totals > 0, totals, 1), False
    counts.flags.writeable = False
    return AgeSamples(tuple(regions), np.array(years), counts, plus is not None, bool(are_shares))
