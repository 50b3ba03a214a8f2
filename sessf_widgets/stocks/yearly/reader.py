"""Reading a table with a row for each year, or for each part of one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.stocks.annual import Annual, Floats
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings
from sessf_widgets.stocks.parsing import names, vocabulary
from sessf_widgets.stocks.parsing.cells import is_number, is_season, read_period, read_year
from sessf_widgets.stocks.parsing.header import FLEET, FLEET_DISCARDS, INDEX, Layout, assign_roles
from sessf_widgets.stocks.parsing.labels import part_labels
from sessf_widgets.stocks.parsing.rows import Body, sort_rows
from sessf_widgets.stocks.remarks import Remarks, named
from sessf_widgets.stocks.stock import BY_PART, SERIES, Reading, Stock
from sessf_widgets.stocks.yearly import derived
from sessf_widgets.stocks.yearly.columns import ColumnReader
from sessf_widgets.stocks.yearly.index_errors import errors_of
from sessf_widgets.stocks.yearly.parts import Parts
from sessf_widgets.words import listing, quoted, year_list

_ADDED = ("catch", "discards", "total", "state")
_OTHER_CATCHES = (
    " Name any that add up to it with `fleet_columns`, or an index with `cpue_column`. Give a file of "
    "standard errors together with its indices and its catch file."
)


def read_yearly(layout: Layout, origin: str, name: str, options: ReadSettings, remarks: Remarks) -> Stock:
    options, chief = _without_label(layout, options)
    roles = assign_roles(layout, options)
    headers = tuple(filter(None, map(str, layout.header.cells)))
    _check_roles(layout, roles, headers)
    body = sort_rows(layout, roles, options, remarks)
    shares = derived.proportion_column(layout, options)
    if shares is not None and shares == roles.get("discards") and options.discards_column is None:
        del roles["discards"]
    has_discards = any(role.startswith("discards") for role in roles) or options.discards_column == LEAVE_OUT
    if shares is not None and (options.discard_proportion_column or not has_discards):
        roles[derived.PROPORTION] = shares
    columns = ColumnReader(layout, body, roles, options, remarks)
    taken = {column for role, column in roles.items() if role != "year"} | set(columns.unit_columns)
    is_added = any(role.startswith((*_ADDED, FLEET)) for role in roles)
    labels, keys = part_labels(layout, body, taken, options, is_added=is_added)
    reader = _SeriesReader(columns, Parts(body, [layout.headers[i] for i in labels], keys, options, remarks))
    series, indices = reader.weights(), reader.indices()
    if chief not in (*indices, "cpue"):
        message = f"`cpue_column` is {quoted(chief)}, but no index has that name. {suggest(chief, indices)}"
        raise InputError(message, setting="cpue_column", choices=indices)
    if chief in indices:
        series["cpue"] = indices.pop(chief)
    if shares is not None and derived.PROPORTION in roles:  # a year's own weight comes first
        worked_out = derived.discards_from(columns, reader.parts, shares, series)
        series |= {"discards": both} if (both := worked_out.updated(series.get("discards"))) else {}
    free = [i for i in range(len(layout.headers)) if i not in (*taken, *labels, roles["year"])]
    if nominal := "cpue" in series and derived.geometric_mean(columns, reader.parts, free):
        roles[derived.GEOMETRIC_MEAN] = nominal[0]
    series |= derived.total_less_retained(columns, series, free)
    errors = {}
    for key, (column, label) in reader.sources.items():
        if index := indices.get(key) or (key == chief and series.get("cpue")):
            is_only = len({column for column, _ in reader.sources.values()}) == 1
            by_year = partial(reader.by_year, label=label)
            errors["cpue" if key == chief else key], beside = errors_of(
                columns, by_year, free, column, index, is_only=is_only
            )
            roles |= {
                f"error of {layout.headers[column]}{' (upper)' * n}": i for n, i in enumerate(sorted(beside))
            }
    if not (series or indices):
        raise InputError(
            " ".join(remarks.warnings[-1:])
            or "Every value in the table is missing. Fill in the catch and CPUE of each year."
        )
    used = {role: column for role, column in roles.items() if not role.startswith(INDEX)}
    used |= {f"part {n}": i for n, i in enumerate((i for i in labels if i != roles["year"]), 1)}
    if columns.unit_columns:
        used["unit"] = columns.unit_columns[0]
    sources = {role: layout.headers[column] for role, column in used.items()}
    sources |= {f"{INDEX} {number}": header for number, header in enumerate(indices, 1)}
    if "cpue" in roles and "cpue" not in series and labels:
        sources[BY_PART] = sources.pop("cpue")
    notes = (
        *remarks.notes,
        *_skipped_notes(layout, body),
        *_left_out(layout, body, {*taken, *used.values()}),
    )
    warnings = (*remarks.warnings, *_doubts(layout, body, roles, options))
    reading = Reading(origin, headers, sources, assumed=tuple(remarks.assumed)).adding(notes, warnings)
    ordered = {role: series[role] for role in SERIES if role in series}
    geometric_mean = nominal[1] if nominal else Annual.known()
    return Stock(
        body.stock or name,
        ordered,
        reading,
        further_indices=indices,
        geometric_mean=geometric_mean,
        cpue_error=errors.pop("cpue", Annual.known()),
        index_errors={key: one for key, one in errors.items() if one},
    )


def _without_label(layout: Layout, options: ReadSettings) -> tuple[ReadSettings, str]:
    """`cpue_column` can name one of the indices in a column, as 'CPUE (North)' does. Also give that name."""
    wanted = options.cpue_column or ""
    header = next((one for one in layout.headers if one and wanted.startswith(f"{one} (")), None)
    if header is None or wanted in layout.headers:
        return options, "cpue"
    return options.model_copy(update={"cpue_column": header}), wanted


def _check_roles(layout: Layout, roles: Mapping[str, int], headers: tuple[str, ...]) -> None:
    has_series = any(role.startswith((*SERIES, FLEET, INDEX)) for role in roles)
    for role, found in (("year", "year" in roles), ("catch", has_series)):
        if not found:
            free = [i for i, header in enumerate(layout.headers) if header and i not in roles.values()]
            is_fit = read_year if role == "year" else is_number
            raise InputError(
                f"No {role} column was found among {listing(map(quoted, headers[:20]))} "
                f"({layout.header.place}). Head one '{role.title()}', or name it with `{role}_column`."
                + _OTHER_CATCHES
                * (role == "catch"),
                setting=f"{role}_column",
                choices=(layout.headers[i] for i in free if any(is_fit(row[i]) for row in layout.body[:200])),
            )


@dataclass(frozen=True)
class _SeriesReader:
    columns: ColumnReader
    parts: Parts
    sources: dict[str, tuple[int, str | None]] = field(default_factory=dict)
    """Each index's column, and the label of its rows if it has only some."""

    def by_year(self, values: Floats, label: str | None) -> Annual | None:
        return self.parts.common(values) if label is None else self.parts.separate(values).get(label)

    def _numbered(self, role: str) -> list[int]:
        return [column for key, column in self.columns.roles.items() if key.startswith(f"{role} ")]

    def _added(self, role: str, column: int) -> Annual:
        return self.parts.added(self.columns.read(role, column), column, self.columns.layout.headers[column])

    def weights(self) -> dict[str, Annual]:
        roles = self.columns.roles
        self._check_catch_is_not_repeated()
        series = {role: self._added(role, roles[role]) for role in _ADDED if role in roles}
        for role, numbered in (("catch", FLEET), ("discards", FLEET_DISCARDS)):
            if fleets := self._numbered(numbered):
                series[role] = self._sum(role, fleets)
        if "tac" in roles:
            if (tac := self.parts.common(self.columns.read("tac", roles["tac"]))) is None:
                self.columns.remarks.notes.append("The TAC was left out, since it differs within a year.")
            series["tac"] = tac or Annual.known()
        return {role: values for role, values in series.items() if values}

    def _check_catch_is_not_repeated(self) -> None:
        """Beside an index for each fleet, a catch that never differs by fleet may be the whole year's."""
        roles, parts = self.columns.roles, self.parts
        if not parts.headers or not {"catch", "cpue"} <= roles.keys() or parts.options.part_columns:
            return
        catch, cpue = (self.columns.read(role, roles[role]) for role in ("catch", "cpue"))
        if parts.repeats(catch) and len(parts.separate(cpue)) > 1 and not parts.repeats(cpue):
            raise InputError(
                f"Each year's rows by {named(parts.headers)} have the same catch, which may be the whole "
                "year's. Keep one of them with `only_rows`, or have them added up with `part_columns`.",
                setting="only_rows",
                choices=list(dict.fromkeys(label for key in parts.keys for label in key if label))[:50],
            )

    def _sum(self, role: str, columns: list[int]) -> Annual:
        """Of all fleets, which is unknown in a year for which one of them has no figure."""
        headers, remarks = self.columns.layout.headers, self.columns.remarks
        fleets = {headers[i]: catch for i in columns if (catch := self._added(role, i))}
        if empty := [headers[i] for i in columns if headers[i] not in fleets]:
            remarks.notes.append(f"Left out of the {role}, being empty: {named(empty)}.")
        if not fleets:
            return Annual.known()
        subject = "The catch is" if role == "catch" else "The discards are"
        remarks.notes.append(f"{subject} {'the sum of ' * (len(fleets) > 1)}{listing(map(quoted, fleets))}.")
        years = np.unique(self.columns.body.years)
        catches = np.array([catch.on(years) for catch in fleets.values()])
        if len(short := years[np.isnan(catches).any(axis=0) & ~np.isnan(catches).all(axis=0)]):
            remarks.warnings.append(
                f"The {role} of {year_list(short)} is missing, since a fleet has no figure. Write 0 where "
                "a fleet took nothing, or set `blanks` to zero."
            )
        return Annual.known(years, catches.sum(axis=0))

    def indices(self) -> dict[str, Annual]:
        """The chief one as 'cpue', and the rest by their headers. An index is never added up or averaged."""
        roles, layout, remarks = self.columns.roles, self.columns.layout, self.columns.remarks
        found = {}
        for column in [*([roles["cpue"]] if "cpue" in roles else []), *self._numbered(INDEX)]:
            header, is_chief = layout.headers[column], column == roles.get("cpue")
            is_optional = "cpue" in roles and not is_chief and not self.columns.options.index_columns
            if is_optional and not layout.holds_numbers(column):
                remarks.notes.append(f"Column {quoted(header)} holds no numbers, so it is not an index.")
                continue
            values = self.columns.read("cpue", column)
            if (index := self.parts.common(values)) is not None:
                found[name := "cpue" if is_chief else header] = index
                self.sources[name] = column, None
            elif several := self.parts.separate(values):
                remarks.notes.append(
                    f"Column {quoted(header)} is read as an index for each of {named(several)}."
                )
                found |= {f"{header} ({label})": index for label, index in several.items()}
                self.sources.update({f"{header} ({label})": (column, label) for label in several})
            else:
                remarks.warnings.append(
                    f"Column {quoted(header)} differs by {named(self.parts.headers)} within a year, and an "
                    "index cannot be added up, so it is left out. Give a standardised index for each year, "
                    "or keep one set of rows with `only_rows`."
                )
        return {name: index for name, index in found.items() if index}


def _skipped_notes(layout: Layout, body: Body) -> list[str]:
    rows = [*layout.above, *body.skipped]
    notes = [f"Not read as data: {row.place}, {quoted(row.text)}." for row in rows[:8]]
    return [*notes, f"{len(rows) - 8} more rows were not read as data."] if len(rows) > 8 else notes


def _left_out(layout: Layout, body: Body, used: set[int]) -> list[str]:
    """The numbers that took no role."""
    free = [i for i in range(len(layout.headers)) if i not in used and i not in layout.passed_over]
    unheaded = [i for i in free if i and not layout.headers[i]]
    years = {
        y for y, row in zip(body.years, body.rows, strict=True) if any(is_number(row[i]) for i in unheaded)
    }
    notes = [f"Numbers under no header, in {year_list(years)}, were not read."] if years else []
    if headers := [layout.headers[i] for i in free if layout.headers[i] and layout.holds_numbers(i)]:
        notes.append(f"Columns of numbers that were left out: {named(headers)}.")
    return notes


def _doubts(layout: Layout, body: Body, roles: Mapping[str, int], options: ReadSettings) -> list[str]:
    """What was read in the likeliest way, and might have been meant in another."""
    doubts = []
    dated = list(zip(body.years, body.rows, strict=True))
    cells = [row[roles["year"]] for row in body.rows]
    are_months = any(read_period(cell) and not read_year(cell) for cell in cells)
    if not are_months and (seasons := [(year, row) for year, row in dated if is_season(row[roles["year"]])]):
        year, row = seasons[0]
        doubts.append(f"Seasons are read as their first year: {row[roles['year']]} is {year}.")
    width = max(roles.values()) + 1
    if layout.grid.separator and (short := {y for y, row in dated if len(row.cells) < width}):
        doubts.append(f"The rows for {year_list(short)} are short. Their last cells are read as missing.")
    unused = [header for i, header in enumerate(layout.headers) if i not in roles.values()]
    are_discards_read = options.fleet_discard_columns or derived.PROPORTION in roles
    for role, word in (("discards", "discard"), ("total", "total"), ("state", "state ")):
        near = [header for header in unused if word in names.simplified(header)]
        near = [header for header in near if vocabulary.quantity(header) in (None, "discards", "share")]
        is_settled = role in roles or options.column(role) or (role == "total" and options.fleet_columns)
        if near and not is_settled and not (role == "discards" and are_discards_read):
            doubts.append(
                f"Column {quoted(near[0])} was not used. If it holds the {SERIES[role].lower()} as a weight, "
                f"name it with `{role}_column`."
            )
    return doubts
