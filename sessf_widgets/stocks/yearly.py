"""Reading a table with a row for each year."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.stocks import names
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.cells import Mark, decimal_mark, is_number, is_season, mark_by_size, read_number
from sessf_widgets.stocks.header import FLEET, INDEX, Layout, assign_roles
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.rows import Body, sort_rows
from sessf_widgets.stocks.stock import SERIES, Reading, Stock
from sessf_widgets.words import listing, quoted, year_list

_OTHER_CATCHES = (
    " Name any that add up to it with `fleet_columns`. Give a file of indices together with its catch file, "
    "and leave out one of standard errors."
)


def read_yearly(
    layout: Layout | None, origin: str, name: str, options: ReadSettings, *, is_alone: bool
) -> Stock:
    """A table that is not its stock's only yearly one may hold nothing but further indices."""
    if layout is None:
        raise InputError("No header row was found. Start the table with one, such as: Year, Catch, CPUE.")
    roles = assign_roles(layout, options)
    headers = tuple(filter(None, layout.headers))
    fleets = [column for role, column in roles.items() if role.startswith(FLEET)]
    has_indices = any(role.startswith(INDEX) for role in roles)
    has_series = roles.keys() & SERIES or fleets or (has_indices and not is_alone)
    for role, found in (("year", "year" in roles), ("catch", has_series)):
        if not found:
            raise InputError(
                f"No {role} column was found among {listing(map(quoted, headers[:20]))} "
                f"({layout.header.place}). Head one '{role.title()}', or name it with `{role}_column`."
                + _OTHER_CATCHES
                * (role == "catch"),
                setting=f"{role}_column",
                choices=headers,
            )
    body = sort_rows(layout, roles, options)
    reader = _ColumnReader(layout, body, options, _table_mark(layout, body, roles), [], [])
    series = {role: values for role in SERIES if role in roles if (values := reader.read(role, roles[role]))}
    if fleets and (catch := reader.read_sum(fleets)):
        series = {"catch": catch, **series}
    indices = {}
    for role in [role for role in roles if role.startswith(INDEX)]:
        if values := reader.read_index(
            roles[role], is_needed=bool(options.index_columns) or "cpue" not in roles
        ):
            indices[layout.headers[roles[role]]] = values
        else:
            del roles[role]
    if not series and (is_alone or not indices):
        raise InputError("Every value in the table is missing. Fill in the catch and CPUE of each year.")
    reading = Reading(
        origin=origin,
        headers=headers,
        columns={role: layout.headers[column] for role, column in roles.items()},
        notes=(*reader.notes, *_skipped_notes(layout, body), *_unheaded_notes(layout, body)),
        warnings=(*reader.warnings, *_doubts(layout, body, roles, options)),
    )
    return Stock(body.stock or name, series, reading, further_indices=indices)


def _table_mark(layout: Layout, body: Body, roles: Mapping[str, int]) -> Mark | None:
    """The decimal mark for columns that do not show their own."""
    cells = [cell for row in body.by_year.values() for cell in row.cells]
    if shown := decimal_mark(cells):
        return shown
    used = [str(row[column]) for row in body.by_year.values() for column in roles.values()]
    # Semicolons hint at decimal commas, so there even '1.234' is in doubt.
    no_commas = layout.grid.separator != ";" and not any("," in cell for cell in used)
    return "point" if no_commas or layout.grid.separator == "," else None


@dataclass(frozen=True)
class _ColumnReader:
    layout: Layout
    body: Body
    options: ReadSettings
    table_mark: Mark | None
    notes: list[str]
    warnings: list[str]

    def read(self, role: str, column: int) -> Annual:
        header = self.layout.headers[column]
        rows = self.body.by_year
        mark = self.options.decimal or decimal_mark(row[column] for row in rows.values()) or self.table_mark
        if mark is None and (mark := mark_by_size(row[column] for row in rows.values())):
            self.warnings.append(
                f"Column {quoted(header)} is read with a decimal {mark}, which suits the size of its other "
                "values. Set `decimal` if that is wrong."
            )
        unit = "" if role == "cpue" else self._unit(role, header)
        values = []
        for year, row in rows.items():
            try:
                values.append(read_number(row[column], mark, unit))
            except InputError as error:
                raise error.within(f"{row.place}, year {year}, column {quoted(header)}") from None
        return Annual.known(list(rows), np.array(values) * names.TONNES_PER.get(unit, 1.0))

    def read_sum(self, columns: list[int]) -> Annual:
        """The catch of all fleets, which is unknown in a year for which one of them has no figure."""
        fleets = {self.layout.headers[i]: catch for i in columns if (catch := self.read("catch", i))}
        if empty := [self.layout.headers[i] for i in columns if self.layout.headers[i] not in fleets]:
            self.notes.append(f"Left out of the catch, being empty: {listing(map(quoted, empty))}.")
        if not fleets:
            return Annual.known()
        self.notes.append(f"The catch is the sum of {listing(map(quoted, fleets))}.")
        years = np.array(list(self.body.by_year))
        catches = np.array([catch.on(years) for catch in fleets.values()])
        if len(partial := years[np.isnan(catches).any(axis=0) & ~np.isnan(catches).all(axis=0)]):
            self.warnings.append(
                f"The catch of {year_list(partial)} is missing, since a fleet has no figure. Write 0 where "
                "a fleet took nothing."
            )
        return Annual.known(years, catches.sum(axis=0))

    def read_index(self, column: int, *, is_needed: bool) -> Annual:
        try:
            return self.read("cpue", column)
        except InputError as error:
            if is_needed:
                raise
            self.warnings.append(f"A column that seems to be a further index is not used: {error}")
            return Annual.known()

    def _unit(self, role: str, header: str) -> str:
        if names.is_not_a_weight(header):
            raise InputError(
                f"Column {quoted(header)} is not in tonnes or kilograms. Convert it to a weight, "
                f"or set `{role}_column` to another column, or to - to leave it out.",
                setting=f"{role}_column",
                choices=filter(None, self.layout.headers),
            )
        unit = names.weight_unit(names.qualifier(header)) or self.options.unit
        if unit is None:
            self._check_asides(header)
            if names.qualifier(header):
                self.warnings.append(f"Column {quoted(header)} is taken to be in tonnes.")
        elif unit != "t":
            self.notes.append(f"Column {quoted(header)} was converted from {unit} to tonnes.")
        return unit or "t"

    def _check_asides(self, header: str) -> None:
        for row in (*self.layout.above, *self.body.skipped):
            if names.mentions_kilograms(row.text):
                raise InputError(
                    f"{row.place.capitalize()} mentions kilograms, but column {quoted(header)} has no unit. "
                    "Add (t) or (kg) to its header, or set `unit`.",
                    setting="unit",
                    choices=("t", "kg"),
                )


def _skipped_notes(layout: Layout, body: Body) -> list[str]:
    rows = [*layout.above, *body.skipped]
    notes = [f"Not read as data: {row.place}, {quoted(row.text)}." for row in rows[:8]]
    return [*notes, f"{len(rows) - 8} more rows were not read as data."] if len(rows) > 8 else notes


def _unheaded_notes(layout: Layout, body: Body) -> list[str]:
    columns = [i for i, header in enumerate(layout.headers) if i and not header]
    years = [year for year, row in body.by_year.items() if any(is_number(row[i]) for i in columns)]
    return [f"Numbers under no header, in {year_list(years)}, were not read."] if years else []


def _doubts(layout: Layout, body: Body, roles: Mapping[str, int], options: ReadSettings) -> list[str]:
    """What was read in the likeliest way, and might have been meant in another."""
    doubts = []
    if seasons := [(year, row) for year, row in body.by_year.items() if is_season(row[roles["year"]])]:
        year, row = seasons[0]
        doubts.append(f"Seasons are read as their first year: {row[roles['year']]} is {year}.")
    width = max(roles.values()) + 1
    if layout.grid.separator and (short := [y for y, row in body.by_year.items() if len(row.cells) < width]):
        doubts.append(f"The rows for {year_list(short)} are short. Their last cells are read as missing.")
    unused = [header for i, header in enumerate(layout.headers) if i not in roles.values()]
    for role, word in (("discards", "discard"), ("total", "total"), ("state", "state ")):
        near = [header for header in unused if word in names.simplified(header)]
        if near and role not in roles and options.column(role) is None:
            doubts.append(
                f"Column {quoted(near[0])} was not used. If it holds the {SERIES[role].lower()} as a weight, "
                f"name it with `{role}_column`."
            )
    return doubts
