"""Tables in other shapes, rewritten with the years down the page and a column for each quantity."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from sessf_widgets.stocks.grid import Grid, Row, check_cells
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings
from sessf_widgets.stocks.parsing import names, units, vocabulary
from sessf_widgets.stocks.parsing.cells import is_number, label_in, read_year_header
from sessf_widgets.stocks.parsing.header import Layout, count_roles, named_column, searched
from sessf_widgets.stocks.parsing.labels import holds_words, varies_within
from sessf_widgets.stocks.parsing.rows import check_widths
from sessf_widgets.stocks.remarks import Remarks, named
from sessf_widgets.stocks.yearly.fleets import is_bare_amount, is_bare_value
from sessf_widgets.words import quoted

_MOST_QUANTITIES = 30
_AMOUNT = "Amount"
"""The header of values that had only a year over them."""


def year_columns(row: Row) -> dict[int, int]:
    """The year over each column, if the row is labels and then a run of years."""
    years = {i: year for i, cell in enumerate(row.cells) if (year := read_year_header(cell))}
    steps = [later - earlier for earlier, later in pairwise(years.values())]
    is_run = bool(steps) and (all(0 < step <= 10 for step in steps) or all(-10 <= step < 0 for step in steps))
    has_other_numbers = any(is_number(cell) for i, cell in enumerate(row.cells) if i not in years)
    return years if is_run and 0 not in years and not has_other_numbers else {}


def long_header(header: Row, labels: Iterable[int], amount: str) -> Row:
    return Row(header.place, (*(header[i] for i in labels), "Year", amount))


def years_across(grid: Grid, options: ReadSettings) -> Layout | None:
    """A table with a column for each year, whose rows are series, or else fleets, places or stocks."""
    at = next((i for i, row in enumerate(searched(grid.rows)) if year_columns(row)), None)
    if at is None:
        return None
    header, years = grid.rows[at], year_columns(grid.rows[at])
    rows = [row for row in grid.rows[at + 1 :] if any(row[i] != "" for i in years)]
    if not rows:
        return None
    check_widths(grid, header, rows)
    check_cells(len(rows) * len(years) * (min(years) + 2))
    above = [*grid.rows[:at], *(row for row in grid.rows[at + 1 :] if all(row[i] == "" for i in years))]
    labels = [i for i in range(len(header.cells)) if i < min(years) or units.heads_units(str(header[i]))]
    dates = {
        i: header[i] if is_number(header[i]) or str(header[i])[0].isdigit() else str(years[i]) for i in years
    }
    notes = [*grid.notes, "The years run across the page."]
    if unread := [cell for i, cell in enumerate(header.cells) if cell != "" and i not in (*years, *labels)]:
        notes.append(f"Columns that are not years were left out: {named(unread)}.")
    corner = str(header[0])
    if (
        labels == [0]
        and not vocabulary.heads_parts(corner)
        and (names.meaning(corner) or ("",))[0] != "stock"
    ):
        unit = names.weight_unit(names.simplified(corner))
        titles = [
            f"{label_in(row[0])} ({unit})" if unit and _lacks_unit(row) else label_in(row[0]) for row in rows
        ]
        top = Row("column 1", ("Year", *titles))
        body = [
            Row(f"column {i + 1}", (dates[i], *(row.own(i) for row in rows)), i in grid.hidden_columns)
            for i in years
        ]
        hidden = frozenset(i for i, row in enumerate(rows, 1) if row.is_hidden)
        above += [Row(header.place, (corner,))] * bool(corner and not unit)
    else:
        top, hidden = long_header(header, labels, _AMOUNT), frozenset()
        body = [
            Row(
                f"{row.place}, column {i + 1}",
                (*(row[label] for label in labels), dates[i], row.own(i)),
                row.is_hidden or i in grid.hidden_columns,
            )
            for row in rows
            for i in years
        ]
    turned = replace(grid, rows=[top, *body], hidden_columns=hidden, notes=tuple(notes))
    return Layout(turned, above, top, body, max(count_roles(top, options), 2), is_reshaped=True)


def _lacks_unit(row: Row) -> bool:
    label = str(row[0])
    return not names.qualifier(label) and vocabulary.quantity(label) in (None, "discards", "limit")


def _names_a_quantity(label: str) -> bool:
    role = (names.meaning(label) or ("",))[0]
    return role in ("catch", "discards", "cpue", "tac") or vocabulary.is_only_a_quantity(label)


def _amount_column(layout: Layout, options: ReadSettings) -> int | None:
    if options.catch_column not in (None, LEAVE_OUT):
        is_there = names.simplified(options.catch_column or "") in map(names.simplified, layout.headers)
        if is_there:
            return named_column(layout.headers, options.catch_column or "", "catch_column")
    bare = [
        i for i, header in enumerate(layout.headers) if is_bare_value(header) or is_bare_amount(layout, i)
    ]
    found = layout.columns_of("catch", "total") or bare
    return found[0] if found else None


def spread(layout: Layout, options: ReadSettings, remarks: Remarks) -> tuple[Layout, ReadSettings]:
    """Give their own column to rows labelled 'Discards', 'TAC' and so on, lest they be added to the catch."""
    amount = _amount_column(layout, options)
    if amount is None or len(layout.body) <= len(layout.amounts(amount)) * (not layout.is_reshaped):
        return layout, options
    rows = [row for row in layout.body if is_number(row[amount])]
    has_named_series = amount in layout.meanings and bool(layout.columns_of("stock", "discards", "cpue"))
    for column, header in enumerate(layout.headers):
        if column == amount or column in layout.meanings or units.heads_units(header):
            continue
        labels = list(dict.fromkeys(label_in(row[column]) for row in rows))
        found = list(filter(_names_a_quantity, labels))
        is_label = "" not in labels and holds_words(rows, column)
        if (
            keys := [tuple(row[i] for i in layout.columns_of("year", "stock")) for row in rows]
            * has_named_series
        ):
            is_label = is_label and varies_within(keys, rows, column)
        if is_label and 0 < len(found) <= _MOST_QUANTITIES and (len(labels) > 1 or layout.is_reshaped):
            totals = [label for label in labels if (names.meaning(label) or ("",))[0] == "total"]
            has_discards = "discards" in map(vocabulary.quantity, found)
            if has_discards or len(found) + len(totals) == len(labels):  # else it is the fleets' total
                found += totals
            remarks.notes.append(
                f"Column {quoted(header) if header else column + 1} says what each row holds, so "
                f"{named(found)} were read apart."
            )
            is_emptied = len(found) == len(labels)
            changes = {"part_columns": (*options.part_columns, header)} if header else {}
            changes |= {"catch_column": None} if is_emptied else {}  # type: ignore[dict-item]
            return _spread(layout, amount, column, found, is_emptied), options.model_copy(update=changes)
    return layout, options


def _spread(layout: Layout, amount: int, column: int, labels: list[str], is_emptied: bool) -> Layout:
    width, source = len(layout.headers), layout.headers[amount]
    check_widths(layout.grid, layout.header, layout.body)
    check_cells(len(layout.body) * (width + len(labels)))
    unit = names.unit_of(source) or units.unit_in(source)
    places = {label: width + i for i, label in enumerate(labels)}
    titles = {
        i: f"{label} ({unit})" if unit and _lacks_unit(Row("", (label,))) else label
        for label, i in places.items()
    }
    header = layout.header.with_cells({**titles, **({amount: ""} if is_emptied else {})})
    body = []
    for row in layout.body:
        own = places.get(label_in(row[column]), amount)
        absent = {amount, *places.values()} - {own}
        moved = replace(row, cells=row.cells[:width]).with_cells(
            {**dict.fromkeys(absent, ""), own: row.own(amount)}
        )
        body.append(replace(moved, spanned=row.spanned | absent))
    return replace(layout, header=header, body=body)
