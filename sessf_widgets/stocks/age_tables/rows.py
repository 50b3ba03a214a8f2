"""The rows and counts of a table of sampled fish, whether by age or by length."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.stocks.age_tables.counts import Sample
from sessf_widgets.stocks.age_tables.layout import SampleLayout
from sessf_widgets.stocks.grid import Cell, Row
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.parsing import missing_codes, names
from sessf_widgets.stocks.parsing.cells import (
    Mark,
    decimal_mark,
    label_in,
    read_number,
)
from sessf_widgets.stocks.parsing.rows import check_widths
from sessf_widgets.stocks.remarks import Remarks, named
from sessf_widgets.stocks.stock import Reading
from sessf_widgets.words import listing, quoted


class Entry(NamedTuple):
    row: Row
    sample: Sample
    age: tuple[int, bool]
    """Or the number of a bin of length, with whether it is a plus group."""
    cell: Cell


def check_rows(layout: SampleLayout, rows: list[Row]) -> None:
    check_widths(layout.grid, layout.header, rows)
    for row in rows if layout.grid.separator == " " else ():
        if len(row.cells) != len(layout.header.cells):
            raise InputError(
                f"{row.place.capitalize()} has {len(row.cells)} values for {len(layout.header.cells)} "
                "columns. Put 0 in each empty cell."
            )


def with_labels_filled(layout: SampleLayout, rows: list[Row]) -> list[Row]:
    for column in (layout.roles[role] for role in ("region", "year") if role in layout.roles):
        filled = zip(rows, _filled_down(rows, column), strict=True)
        rows = [row.with_cells({column: label}) if row[column] == "" else row for row, label in filled]
    return rows


def _filled_down(rows: list[Row], column: int | None) -> Iterator[Cell]:
    """A label is often written only on its first row, or in merged cells."""
    label: Cell = ""
    for row in rows:
        label = label if column is None or row[column] == "" else row[column]
        yield label_in(label)


def one_stock(layout: SampleLayout, rows: list[Row], wanted: str | None) -> tuple[str, list[Row]]:
    labels = list(map(str, _filled_down(rows, layout.roles["stock"])))
    held = {names.simplified(label): label for label in labels}
    key = names.simplified(wanted or labels[0])
    if key not in held or (wanted is None and len(held) > 1):
        remedy = suggest(wanted, held.values()) if wanted else "Choose one with `stock`."
        message = f"The {layout.noun} table holds {listing(map(quoted, list(held.values())[:20]))}. {remedy}"
        raise InputError(message, setting="stock", choices=held.values())
    return held[key], [row for row, label in zip(rows, labels, strict=True) if names.simplified(label) == key]


def tallies(
    layout: SampleLayout, entries: list[Entry], options: ReadSettings, remarks: Remarks
) -> tuple[dict[tuple[Sample, int], float], dict[Sample, float]]:
    """The count of each sample and age, and each sample's stated size."""
    cells = {bare(entry.cell) for entry in entries}
    codes = {cell for cell in cells if missing_codes.is_code(cell, options, missing_codes.SHORT_CODES)}
    has_commas = layout.grid.separator == ";" or any("," in str(cell) for cell in cells)
    mark = (
        options.decimal
        or decimal_mark(cells - codes)
        or (None if has_commas and layout.grid.separator != "," else "point")
    )
    found: dict[tuple[Sample, int], float] = defaultdict(float)
    sizes, blanks = {}, 0
    for row, sample, (age, _), cell in entries:
        place = f"{row.place}, age {age}" if layout.noun == "age" else row.place
        count = math.nan if cell in codes else count_in(cell, mark, place)
        blanks += math.isnan(count)
        found[sample, age] += 0 if math.isnan(count) else count
        stated = row[layout.roles["size"]] if "size" in layout.roles else ""
        if (size := count_in(stated, mark, f"{row.place}, sample size")) > 0:
            sizes[sample] = size
    if codes:
        remarks.notes.append(f"A count of {named(sorted(map(missing_codes.shown, codes)))} is read as blank.")
    if blanks:
        remarks.warnings.append(
            f"{blanks} blank count{'s are' if blanks > 1 else ' is'} read as no fish of that {layout.noun}."
        )
    return found, sizes


def bare(cell: Cell) -> Cell:
    return re.sub(r"(?<=\d) ?%$", "", cell) if isinstance(cell, str) else cell


def count_in(cell: Cell, mark: Mark | None, place: str) -> float:
    try:
        return read_number(bare(cell), mark)
    except InputError as error:
        raise error.within(place) from None


def reading_of(
    layout: SampleLayout, origin: str, labels: list[int], skipped: list[Row], remarks: Remarks
) -> Reading:
    """`labels` are the columns over which counts were pooled."""
    header = layout.header
    used = layout.roles | {f"part {number}": i for number, i in enumerate(labels, 1)}
    columns = {role: str(header[i]) for role, i in used.items()}
    unused = [
        str(c) for i, c in enumerate(header.cells) if c != "" and i not in (*used.values(), *layout.across)
    ]
    notes = (*remarks.notes, *(f"Not read as data: {row.place}, {quoted(row.text)}." for row in skipped[:8]))
    return Reading(origin, (*columns.values(), *unused), columns, notes, tuple(remarks.warnings))
