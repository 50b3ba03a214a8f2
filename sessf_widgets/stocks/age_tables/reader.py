"""Reading an age table, long or wide."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress, takewhile

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.age_tables.counts import Sample, gathered
from sessf_widgets.stocks.age_tables.labels import check_rows_are_fish, numbers_the_fish, pooled_labels
from sessf_widgets.stocks.age_tables.layout import OLDEST, AgeLayout, read_age
from sessf_widgets.stocks.age_tables.rows import (
    Entry,
    bare,
    check_rows,
    count_in,
    one_stock,
    reading_of,
    tallies,
    with_labels_filled,
)
from sessf_widgets.stocks.ages import UNDATED, AgeSamples
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.grid import MAX_ROWS, Cell, Row
from sessf_widgets.stocks.length_tables.headers import says_ages
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings
from sessf_widgets.stocks.parsing import missing_codes, names, vocabulary
from sessf_widgets.stocks.parsing.cells import (
    decimal_mark,
    is_missing,
    is_number,
    is_season,
    label_in,
    read_year,
    read_year_header,
)
from sessf_widgets.stocks.parsing.labels import Key, first_repeat, totals_among
from sessf_widgets.stocks.parsing.rows import is_summary, only_rows
from sessf_widgets.stocks.remarks import Remarks, named
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import counted, listing, quoted

_NOT_AGED = re.compile(r"(?i)u|un-?aged|not aged|unread(able)?|undetermined|indet\.?")
_OF_WEIGHTS = re.compile(
    r"\b(tonnes?|tons|mt|kgs?|lbs?|pounds|weights?|biomass|waa|weca|maturity)\b|(?<=catch )t$"
)
_LATE_FIRST_AGE = 12
_CODE_FOR_AGE, _OLDEST_BESIDE_IT = 99, 60


def read_ages(layout: AgeLayout, origin: str, name: str, options: ReadSettings) -> Stock:
    """A stock that has only age samples."""
    header, remarks = layout.header, Remarks()
    rows, skipped = _data_rows(layout, options)
    _check_are_counts_at_age(layout, origin, options)
    check_rows(layout, rows)
    name, rows = one_stock(layout, rows, options.stock) if "stock" in layout.roles else (name, rows)
    rows = with_labels_filled(layout, rows)
    values = (*layout.counts, *layout.across, layout.roles.get("age", -1), layout.roles.get("size", -1))
    rows = list(compress(rows, only_rows(rows, header, values, options, remarks)))
    if "count" in layout.roles and not options.count_column and _is_serial(layout, rows):
        layout = replace(layout, roles={role: i for role, i in layout.roles.items() if role != "count"})
    roles = layout.roles
    rows = _aged(layout, rows, options, remarks)
    if len(rows) * len(layout.across or layout.counts) > MAX_ROWS:
        raise InputError(f"It has more than the limit of {MAX_ROWS:,} counts. Keep fewer years or regions.")
    labels, entries = _pooled(layout, rows, options, remarks)
    found, sizes = tallies(layout, entries, options, remarks)
    if stray := _stray_numbers(layout, rows, labels):
        remarks.warnings.append(
            f"The numbers under {listing(map(quoted, stray))} are left out, as that is no "
            f"{'year' if 'age' in roles else 'age'}. If they are counts, correct the header."
        )
    if "year" in roles and any(is_season(row[roles["year"]]) for row in rows):
        remarks.warnings.append("Seasons are read as their first year.")
    plus = min((entry.age[0] for entry in entries if entry.age[1]), default=None)
    says_shares = layout.says_shares or any("%" in str(entry.cell) for entry in entries)
    oldest = max(age for _, age in found) if plus is None else plus
    held = gathered(found, sizes, oldest, remarks, "age", says_shares=says_shares)
    has_plus_group = plus is not None or _ends_in_a_heap(held.counts.sum(axis=(0, 1)), remarks)
    samples = AgeSamples(held.regions, held.years, held.counts, has_plus_group, held.are_shares)
    if layout.are_caught:
        samples = replace(samples, are_caught=True)
        remarks.notes.append("These are numbers caught, and not fish sampled.")
    return Stock(name, {}, reading_of(layout, origin, labels, skipped, remarks), ages=samples)


def _check_are_counts_at_age(layout: AgeLayout, origin: str, options: ReadSettings) -> None:
    """Tables of lengths, and of weights at age, have the same shapes."""
    if options.classes or ".toml" in origin:
        return
    above = (row.text for row in takewhile(lambda row: row is not layout.header, layout.grid.rows))
    about = names.words(" ".join([origin, *above, *(str(layout.header[i]) for i in layout.counts)]))
    if (weight := _OF_WEIGHTS.search(about)) and (layout.across or layout.counts):
        raise InputError(
            f"It speaks of {quoted(weight[0])}, and a catch curve needs the number of fish at each age. Give "
            "numbers, or set `classes` to ages if these are numbers.",
            setting="classes",
            choices=["ages"],
        )
    first = read_age(layout.header[layout.across[0]]) if layout.across and "age" not in layout.roles else None
    if first and first[0] >= _LATE_FIRST_AGE and not says_ages(f"{about} {layout.header.text}"):
        raise InputError(
            f"Its header counts up from {first[0]}, and nothing says whether those are ages or lengths. Set "
            "`classes`.",
            setting="classes",
            choices=["lengths", "ages"],
        )


def _ends_in_a_heap(totals: Floats, remarks: Remarks) -> bool:
    is_heap = len(totals) > 6 and totals[-1] >= max(20, 3 * totals[-4:-1].max(), 0.02 * totals.sum())
    if is_heap := bool(is_heap and totals[-4:-1].all()):
        remarks.warnings.append(
            f"Age {len(totals) - 1} has far more fish than the ages before it, so it is read as a plus "
            f"group. Write {len(totals) - 1}+ to confirm that."
        )
    return is_heap


def _is_serial(layout: AgeLayout, rows: list[Row]) -> bool:
    ages = [row[layout.roles["age"]] for row in rows]
    return len(set(ages)) < len(ages) and numbers_the_fish(rows, layout.roles["count"])


def _is_not_aged(cell: Cell, options: ReadSettings) -> bool:
    is_code = missing_codes.is_code(cell, options, (*missing_codes.SHORT_CODES, 999, 9999))
    return is_code or is_missing(cell) or bool(_NOT_AGED.fullmatch(str(cell)))


def _aged(layout: AgeLayout, rows: list[Row], options: ReadSettings, remarks: Remarks) -> list[Row]:
    """The rows without those of fish that were not aged. Beside a count, a blank age may be a total's."""
    if "age" not in layout.roles:
        return rows
    column, counts = layout.roles["age"], layout.across or layout.counts
    cells = {row[column] for row in rows}
    codes = {cell for cell in cells if _is_not_aged(cell, options) and not (counts and cell == "")}
    ages = {cell: age for cell in cells - codes if (age := read_age(cell))}
    *_, below, oldest = (0, 0), (0, 0), *sorted(set(ages.values()))
    if oldest == (_CODE_FOR_AGE, False) and below[0] < _OLDEST_BESIDE_IT and not options.missing_values:
        codes |= {cell for cell, age in ages.items() if age == oldest}
        remarks.warnings.append(
            f"An age of {_CODE_FOR_AGE} is taken as a code for a fish that was not aged, as the next is "
            f"{below[0]}. Set `missing_values` to - if it is real."
        )
    if unaged := [row for row in rows if row[column] in codes]:
        held = (
            [row[i] for row in unaged for i in counts if is_number(row[i])] if counts else [1.0] * len(unaged)
        )
        fish = sum(
            count_in(cell, options.decimal or decimal_mark(held) or "point", "Not aged") for cell in held
        )
        marks = named(sorted(missing_codes.shown(cell) for cell in codes))
        remarks.notes.append(
            f"{fish:,.10g} fish {'was' if fish == 1 else 'were'} not aged ({marks}), and left out."
        )
    if len(unaged) == len(rows):
        raise InputError("No fish in the table has an age. Fill them in, or set `age_column`.")
    return [row for row in rows if row[column] not in codes]


def _pooled(
    layout: AgeLayout, rows: list[Row], options: ReadSettings, remarks: Remarks
) -> tuple[list[int], list[Entry]]:
    """The columns of labels over which counts are pooled, and every count that is not a total of others."""
    keys: list[Key] = [()] * len(rows)
    places = list(_places(layout, rows))
    if not (layout.across or layout.counts):
        if options.count_column != LEAVE_OUT:
            check_rows_are_fish(layout, rows, places, remarks)
        return [], list(_entries(layout, rows, places, keys))
    labels, keys = pooled_labels(layout, rows, places, options.part_columns)
    if repeat := first_repeat(places, keys):
        sample, age = places[repeat[0]]
        raise InputError(
            f"{f'Age {age[0]}' if age else 'The sample'}{sample.name} is repeated, in "
            f"{rows[repeat[0]].place} and {rows[repeat[1]].place}. Keep one count for each age, or add a "
            "column such as Sex or Fleet that tells them apart, to have them pooled."
        )
    if labels:
        remarks.notes.append(f"The counts were pooled over {named(layout.header[i] for i in labels)}.")
    if len(layout.counts) > 1:
        remarks.notes.append(f"The counts of {named(layout.header[i] for i in layout.counts)} were pooled.")
    whole = [(sample.year, age) for sample, age in places]
    totals = totals_among(whole, [(place[0].region, *key) for place, key in zip(places, keys, strict=True)])
    if totals:
        remarks.notes.append(f"Left out, as totals of other rows: {counted(len(totals), 'row')}.")
    left_out = {id(rows[i]) for i in totals}
    return labels, [entry for entry in _entries(layout, rows, places, keys) if id(entry.row) not in left_out]


def _stray_numbers(layout: AgeLayout, rows: list[Row], labels: list[int]) -> list[str]:
    """The headers of a wide table's columns that hold numbers and were not understood."""
    read = (*layout.roles.values(), *layout.across, *labels)
    return [
        str(cell)
        for i, cell in enumerate(layout.header.cells)
        if layout.across and i not in read and any(is_number(row[i]) for row in rows)
        if not vocabulary.heads_parts(str(cell))
    ]


def _data_rows(layout: AgeLayout, options: ReadSettings) -> tuple[list[Row], list[Row]]:
    """The rows of data, and the totals and footnotes."""
    roles, rows, skipped = layout.roles, list[Row](), list[Row]()
    values = layout.across or layout.counts or [roles["age"]]
    labels = [i for i in range(len(layout.header.cells)) if i not in values and i != roles.get("size")]
    for row in layout.body:
        is_total = is_summary(Row(row.place, tuple(row[i] for i in labels)))
        has_key = (
            read_age(row[roles["age"]])
            if "age" in roles
            else "year" in roles and read_year(row[roles["year"]])
        )
        has_values = any(is_number(bare(row[i])) for i in values)
        if "age" in roles and not (layout.across or layout.counts) and any(map(is_number, row.cells)):
            has_key = has_key or _is_not_aged(row[roles["age"]], options)
        is_aside = is_total or row.text == layout.header.text or not (has_key or has_values)
        (skipped if is_aside else rows).append(row)
    if not rows:
        raise InputError("There are no rows of data under the header. Add the number of fish of each age.")
    return rows, skipped


_Place = tuple[Sample, tuple[int, bool] | None]


def _places(layout: AgeLayout, rows: list[Row]) -> Iterator[_Place]:
    """Each row's region and year, and its age unless the ages run across."""
    roles, spellings = layout.roles, dict[str, str]()
    for row in rows:
        label = label_in(row[roles["region"]]) if "region" in roles else ""
        region = spellings.setdefault(names.simplified(label), label)
        year = read_year(row[roles["year"]]) if "year" in roles else UNDATED
        if year is None or ("region" in roles and not region):
            fault = (
                f"has {quoted(label_in(row[roles['year']]))} for its year"
                if year is None
                else "has no region"
            )
            raise InputError(f"{row.place.capitalize()} {fault}. Correct it, or delete the row.")
        age = read_age(row[roles["age"]]) if "age" in roles else None
        if "age" in roles and not age:
            cell = row[roles["age"]]
            fault = "has no age" if is_missing(cell) else f"has {quoted(cell)} for its age"
            raise InputError(
                f"{row.place.capitalize()} {fault}. Write whole years up to {OLDEST}, as 7 or 20+, or "
                "delete the row."
            )
        yield Sample(region, year, ()), age


def _entries(layout: AgeLayout, rows: list[Row], places: list[_Place], keys: list[Key]) -> Iterator[Entry]:
    ages = {i: age for i in layout.across if (age := read_age(layout.header[i]))}
    years = {i: read_year_header(layout.header[i]) or UNDATED for i in layout.across}
    for row, (place, age), key in zip(rows, places, keys, strict=True):
        sample = place._replace(labels=key)
        if age is None:
            yield from (Entry(row, sample, ages[i], row.own(i)) for i in ages)
        elif layout.across:
            yield from (Entry(row, sample._replace(year=years[i]), age, row.own(i)) for i in years)
        elif layout.counts:
            yield from (Entry(row, sample, age, row.own(i)) for i in layout.counts)
        else:
            yield Entry(row, sample, age, 1.0)
