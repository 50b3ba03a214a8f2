"""Reading a length table, in any of its shapes."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.age_tables.counts import Sample, gathered
from sessf_widgets.stocks.age_tables.labels import check_rows_are_fish, numbers_the_fish, pooled_labels
from sessf_widgets.stocks.age_tables.rows import (
    Entry,
    bare,
    check_rows,
    one_stock,
    reading_of,
    tallies,
    with_labels_filled,
)
from sessf_widgets.stocks.ages import UNDATED
from sessf_widgets.stocks.grid import Cell, Row
from sessf_widgets.stocks.length_tables import ss_dl
from sessf_widgets.stocks.length_tables.bins import Label, bins_of, read_label, size_of
from sessf_widgets.stocks.length_tables.headers import CM_PER, unit_in
from sessf_widgets.stocks.length_tables.layout import LengthLayout
from sessf_widgets.stocks.lengths import LengthSamples
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings
from sessf_widgets.stocks.parsing import missing_codes, names, units, vocabulary
from sessf_widgets.stocks.parsing.cells import (
    decimal_mark,
    is_missing,
    is_number,
    is_season,
    label_in,
    read_year,
    read_year_header,
)
from sessf_widgets.stocks.parsing.dates import read_date
from sessf_widgets.stocks.parsing.labels import Key, first_repeat, totals_among
from sessf_widgets.stocks.parsing.rows import is_summary, only_rows
from sessf_widgets.stocks.remarks import Remarks, named
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import counted, quoted

_FAR_LONGER = 8


class _Count(NamedTuple):
    row: Row
    sample: Sample
    label: Label
    cell: Cell


def read_lengths(layout: LengthLayout, origin: str, name: str, options: ReadSettings) -> Stock:
    """A stock that has only length samples."""
    remarks = Remarks(warnings=[layout.caution] * bool(layout.caution))
    if layout.holds_fish:
        layout = _as_rows(layout)
    rows, skipped = _data_rows(layout)
    check_rows(layout, rows)
    name, rows = one_stock(layout, rows, options.stock) if "stock" in layout.roles else (name, rows)
    rows = with_labels_filled(layout, rows)
    if layout.is_ss_dl:
        rows = ss_dl.rows_in_words(layout, rows, remarks)
    values = (*layout.counts, *layout.across, *(layout.roles.get(role, -1) for role in ("length", "size")))
    rows = list(compress(rows, only_rows(rows, layout.header, values, options, remarks)))
    if "count" in layout.roles and not options.count_column and _is_serial(layout, rows):
        layout = replace(layout, roles={role: i for role, i in layout.roles.items() if role != "count"})
    pooled, counts = _counts(layout, _measured(layout, rows, options, remarks), options, remarks)
    samples = _samples(layout, counts, options, remarks)
    reading = reading_of(layout, origin, pooled, skipped, remarks)
    return Stock(name, {}, reading, lengths=samples)


def _as_rows(layout: LengthLayout) -> LengthLayout:
    """Each year's list of lengths, as a row for each fish."""
    body = [
        Row(row.place, (float(read_year_header(layout.header[i]) or 0), row[i]))
        for i in layout.across
        for row in layout.body
        if not is_missing(row[i])
    ]
    header = Row(layout.header.place, ("Year", "Length"))
    return replace(layout, header=header, body=body, roles={"year": 0, "length": 1}, across=[])


def _data_rows(layout: LengthLayout) -> tuple[list[Row], list[Row]]:
    """The rows of data, and the totals and footnotes."""
    roles, rows, skipped = layout.roles, list[Row](), list[Row]()
    values = layout.across or layout.counts or [roles["length"]]
    labels = [i for i in range(len(layout.header.cells)) if i not in values and i != roles.get("size")]
    totals: dict[tuple[Cell, ...], bool] = {}
    for row in layout.body:
        words = tuple(
            row[i] for i in labels if isinstance(row[i], str) and re.search(r"[^\W\d]", str(row[i]))
        )
        if words not in totals:
            totals[words] = is_summary(Row(row.place, words))
        has_length = "length" in roles and read_label(row[roles["length"]])
        has_values = any(is_number(bare(row[i])) for i in values)
        if not (layout.across or layout.counts):  # a fish that was not measured is a row of data too
            is_dated = "year" in roles and read_date(row[roles["year"]])
            has_values = bool(is_dated) or any(map(is_number, row.cells)) or _is_stray(row, roles["length"])
        is_aside = totals[words] or row.cells == layout.header.cells or not (has_length or has_values)
        (skipped if is_aside else rows).append(row)
    if not rows:
        raise InputError("There are no rows of data under the header. Add the number of fish of each length.")
    return rows, skipped


def _is_stray(row: Row, column: int) -> bool:
    """A mistyped length, such as '3O', which a footnote is not."""
    return bool(re.fullmatch(r"\d\S{0,7}", str(row[column])))


def _is_serial(layout: LengthLayout, rows: list[Row]) -> bool:
    lengths = [row[layout.roles["length"]] for row in rows]
    return (len(set(lengths)) < len(rows) or len(rows) > 15) and numbers_the_fish(rows, layout.roles["count"])


def _measured(layout: LengthLayout, rows: list[Row], options: ReadSettings, remarks: Remarks) -> list[Row]:
    """The rows without those of fish that were not measured. Beside a count, a blank may be a total's."""
    if "length" not in layout.roles:
        return rows
    column, are_fish = layout.roles["length"], not (layout.across or layout.counts)
    also = (*missing_codes.SHORT_CODES, *(0,) * are_fish)
    codes = {
        cell
        for cell in {row[column] for row in rows}
        if (is_missing(cell) and (are_fish or cell != "")) or missing_codes.is_code(cell, options, also)
    }
    kept = [row for row in rows if row[column] not in codes]
    if not kept:
        raise InputError("No fish in the table has a length. Fill them in, or set `fish_length_column`.")
    if codes:
        marks = named(sorted(map(missing_codes.shown, codes)))
        remarks.notes.append(f"Left out, with no length ({marks}): {counted(len(rows) - len(kept), 'row')}.")
    return kept


def _years(layout: LengthLayout, rows: list[Row], remarks: Remarks) -> list[int]:
    if "year" not in layout.roles:
        return [UNDATED] * len(rows)
    cells = [row[layout.roles["year"]] for row in rows]
    years = {cell: read_year(cell) or ((day := read_date(cell)) and day.year) for cell in set(cells)}
    numbered = [str(n) for n in range(1, len(years) + 1)]
    if {label_in(cell) for cell in years} == set(numbered):
        return [int(label_in(cell)) for cell in cells]
    for row, cell in zip(rows, cells, strict=True):
        if not years[cell]:
            raise InputError(
                f"{row.place.capitalize()} has {quoted(label_in(cell))} for its year. Correct it, or delete "
                "the row."
            )
    if any(map(is_season, years)):
        remarks.warnings.append("Seasons are read as their first year.")
    return [years[cell] or UNDATED for cell in cells]


def _labels(layout: LengthLayout, rows: list[Row]) -> list[Label | None]:
    """Each row's length, unless they run across."""
    if "length" not in layout.roles:
        return [None] * len(rows)
    of_units = [i for i, cell in enumerate(layout.header.cells) if units.heads_units(str(cell))][:1]
    labels: list[Label | None] = []
    for row in rows:
        ends = [row[layout.roles[role]] for role in ("length", "upper length") if role in layout.roles]
        low, *high = found = list(map(read_label, ends))
        if low and high and is_missing(ends[1]):
            low, high, found = low._replace(is_plus=True), [], [low]
        if not low or not all(found):
            cell = ends[found.index(None)]
            fault = "has no length" if is_missing(cell) else f"has {quoted(label_in(cell))} for its length"
            raise InputError(
                f"{row.place.capitalize()} {fault}. Write it as 25, 25.5, 20-22 or 60+, or delete the row."
            )
        if high and high[0]:
            low = low._replace(high=high[0].low, is_plus=high[0].is_plus)
        labels.append(low._replace(unit=low.unit or unit_in(str(row[of_units[0]]))) if of_units else low)
    return labels


def _counts(
    layout: LengthLayout, rows: list[Row], options: ReadSettings, remarks: Remarks
) -> tuple[list[int], list[_Count]]:
    """The columns of labels over which counts are pooled, and every count that is not a total of others."""
    years, labels = _years(layout, rows, remarks), _labels(layout, rows)
    places = list(zip(years, labels, strict=True))
    if not (layout.across or layout.counts):
        sizes = [size_of(label) for label in labels if label]
        rises = sum(a < b for a, b in pairwise(sizes))
        # Lengths that never repeat, and are in no order, are too finely measured to be bins.
        if options.count_column != LEAVE_OUT and (
            first_repeat(places, [()] * len(rows)) or rises > 0.75 * len(rows)
        ):
            check_rows_are_fish(layout, rows, places, remarks)
        return [], [
            _Count(row, Sample("", year, ()), label, 1.0)
            for row, (year, label) in zip(rows, places, strict=True)
            if label
        ]
    pooled, keys = pooled_labels(layout, rows, places, options.part_columns)
    if repeat := first_repeat(places, keys):
        remarks.warnings.append(
            f"Rows such as {rows[repeat[0]].place} and {rows[repeat[1]].place} are of the same year"
            f"{' and length' * ('length' in layout.roles)}, and were added up. Delete any that is a copy."
        )
    _say_what_was_pooled(layout, pooled, remarks)
    if totals := totals_among(places, keys):
        remarks.notes.append(f"Left out, as totals of other rows: {counted(len(totals), 'row')}.")
    kept = (i for i in range(len(rows)) if i not in totals)
    return pooled, [count for i in kept for count in _of_row(layout, rows[i], *places[i], keys[i])]


def _say_what_was_pooled(layout: LengthLayout, pooled: list[int], remarks: Remarks) -> None:
    headers = [str(layout.header[i]) for i in pooled]
    if headers:
        remarks.notes.append(f"The counts were pooled over {named(headers)}.")
    if gears := [
        text for text in headers if vocabulary.names_a_gear(text) or names.simplified(text) == "method"
    ]:
        remarks.warnings.append(
            f"The lengths of every {named(gears)} are pooled, though each may select differently. Keep one "
            "with `only_rows`."
        )
    if len(layout.counts) > 1:
        remarks.notes.append(f"The counts of {named(layout.header[i] for i in layout.counts)} were pooled.")
    read = (*layout.roles.values(), *layout.across, *pooled)
    stray = [
        text
        for i, text in enumerate(map(str, layout.header.cells))
        if layout.across and i not in read and (text or i) and not vocabulary.says_total(text)
        if not vocabulary.heads_parts(text)
        if any(is_number(row[i]) for row in layout.body)
    ]
    if stray:
        remarks.warnings.append(
            f"The numbers under {named(stray)} are left out. If they are counts, correct the header."
        )


def _of_row(layout: LengthLayout, row: Row, year: int, label: Label | None, key: Key) -> list[_Count]:
    header, sample = layout.header, Sample("", year, key)
    if label is None:
        return [_Count(row, sample, one, row.own(i)) for i in layout.across if (one := read_label(header[i]))]
    if not layout.across:
        return [_Count(row, sample, label, row.own(i)) for i in layout.counts]
    undated = int(len(layout.across) > 1)
    return [
        _Count(row, sample._replace(year=read_year_header(header[i]) or number), label, row.own(i))
        for number, i in enumerate(layout.across, undated)
    ]


def _samples(
    layout: LengthLayout, counts: list[_Count], options: ReadSettings, remarks: Remarks
) -> LengthSamples:
    labels = list(dict.fromkeys(count.label for count in counts))
    numbers = {label: i for i, label in enumerate(labels)}
    entries = [Entry(row, sample, (numbers[label], False), cell) for row, sample, label, cell in counts]
    of_counts = Remarks()
    found, sizes = tallies(layout, entries, options, of_counts)
    remarks.notes.extend([*of_counts.notes, *of_counts.warnings])  # a blank is usual at the ends of a tally
    fish = dict.fromkeys(labels, 0.0)
    for (_, number), count in found.items():
        fish[labels[number]] += count
    unit = _unit(layout, labels, options, remarks)
    _check_none_is_far_longer(counts, fish, unit)
    ends = [end for label in labels for end in label[:2] if end is not None]
    mark = options.decimal or decimal_mark(ends) or ("comma" if layout.grid.separator == ";" else "point")
    part, are_fish = options.length_bins or layout.part, not (layout.across or layout.counts)
    bins = bins_of(fish, unit, part, mark, remarks, are_fish=are_fish, are_all_named=layout.is_ss_dl)
    binned: dict[tuple[Sample, int], float] = defaultdict(float)
    for (sample, number), count in found.items():
        binned[sample, bins.places[labels[number]]] += count
    is_whole = all(count.is_integer() for count in found.values())
    says_shares = layout.says_shares or any("%" in str(count.cell) for count in counts)
    is_scaled = layout.is_ss_dl and not is_whole
    held = gathered(
        binned, sizes, len(bins.edges) - 2, remarks, "length", says_shares=says_shares or is_scaled
    )
    if layout.is_ss_dl and is_whole:
        remarks.notes.append("The counts are taken as fish measured, and 'Nsamps' is not used.")
    has_plus_group = bins.has_plus_group or layout.is_ss_dl
    return LengthSamples(
        held.years, bins.edges, held.counts[0], has_plus_group, held.are_shares and not is_scaled
    )


def _unit(layout: LengthLayout, labels: list[Label], options: ReadSettings, remarks: Remarks) -> str:
    written = {label.unit for label in labels} - {""}
    unit = layout.unit or (written.pop() if len(written) == 1 else "") or options.length_unit or ""
    if not unit and not written:
        remarks.notes.append("The table gives no unit of length, so they are read as centimetres.")
    elif {unit, *written} - {"cm", ""}:
        remarks.notes.append(f"The lengths were converted from {unit or 'mm'} to centimetres.")
    if options.length_unit not in (None, unit):
        remarks.warnings.append(f"`length_unit` is not used, since the table says {unit}.")
    return unit or "cm"


def _check_none_is_far_longer(counts: list[_Count], fish: dict[Label, float], unit: str) -> None:
    sizes = {label: size_of(label) * CM_PER[label.unit or unit] for label in fish if fish[label]}
    ordered = sorted(sizes, key=sizes.__getitem__)
    below = np.cumsum([fish[label] for label in ordered])
    if (
        ordered
        and sizes[ordered[-1]] > _FAR_LONGER * (long := sizes[ordered[(below < 0.9 * below[-1]).sum()]]) > 0
    ):
        row = next(count.row for count in counts if count.label == ordered[-1])
        raise InputError(
            f"{row.place.capitalize()} has a length of {sizes[ordered[-1]]:,g} cm, and nine fish in ten are "
            f"{long:,g} cm or less. Correct it or its unit, or name it in `missing_values` if it is a code."
        )
