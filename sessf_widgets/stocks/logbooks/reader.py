"""Reading a table with a row for each shot."""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.spellings import FIRST_YEAR, LARGEST, LAST_YEAR
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.grid import Cell, Row, cell_from
from sessf_widgets.stocks.logbooks.columns import Coded, Columns
from sessf_widgets.stocks.logbooks.logbook import MONTHS, Factor, Logbook, Mask
from sessf_widgets.stocks.logbooks.repeats import copied, repeats
from sessf_widgets.stocks.logbooks.roles import NUMBERS, LogbookLayout
from sessf_widgets.stocks.logbooks.values import Values, level_key
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.parsing import missing_codes, names, units
from sessf_widgets.stocks.parsing.cells import Mark, decimal_mark, is_missing, is_number, is_season, read_year
from sessf_widgets.stocks.parsing.dates import read_date, read_month
from sessf_widgets.stocks.parsing.lexicon import OF_SHOTS
from sessf_widgets.stocks.parsing.rows import is_summary
from sessf_widgets.stocks.remarks import Remarks, named, some
from sessf_widgets.stocks.stock import Reading, Stock
from sessf_widgets.words import counted, listing, quoted

MOST_LEVELS = 3000
"""A further column with more values than this is no factor."""
_BOUNDS = {"longitude": (-180, 360), "latitude": (-90, 90), "depth": (0, 11_000)}
LONGEST_GEAR = 100
"""Kilometres, beyond any usual tow or line."""
_SPOT_CHECKS = 1000
"""How many rows without a year are looked at, to see whether they are notes."""
_LABELS = ("vessel", "zone", "gear", "month", "daynight")
_SHOT_NUMBER = re.compile(
    r"((shot|haul|tow|set|event|record|operation|fishing event) ?)?(id|no|number|key)|shot|haul"
)
_TOTAL = re.compile(r"(?i)\s*((.+ )?(sub[- ]?)?totals?:?|all (vessels|boats|zones|areas|gears|months))\s*")


def read_logbook(
    layout: LogbookLayout, body: Columns, origin: str, name: str, options: ReadSettings
) -> Stock:
    first = body.columns[0]
    rows = body.first_row + np.arange(len(first.codes if isinstance(first, Coded) else first), dtype=np.int32)
    columns = [Values(header, held, rows) for header, held in zip(layout.headers, body.columns, strict=True)]
    reader = _Reader(layout, options, columns)
    reader.keep(reader.shots())
    reader.leave_out_totals()
    name = reader.one_stock() or name
    reader.only_wanted()
    copies = reader.without_repeats()
    reader.blank_coded_labels()
    factors, undecided = reader.calendar()
    numbers = {role: reader.numbers(role) for role in NUMBERS if role in layout.roles}
    catch = numbers.pop("catch")
    if np.isnan(catch).all():
        raise InputError("Every catch in the logbook is missing. Fill them in, or set `catch_column`.")
    if blanks := int(np.isnan(catch).sum()):
        reader.notes.append(
            f"The catch is missing in {counted(blanks, 'shot')}, which add nothing to their years."
        )
    if {"longitude", "latitude"} <= numbers.keys():  # forms put 0, 0 for a position that was not given
        is_unset = (numbers["longitude"] == 0) & (numbers["latitude"] == 0)
        numbers |= {role: np.where(is_unset, np.nan, numbers[role]) for role in ("longitude", "latitude")}
    numbers = {role: values for role, values in numbers.items() if not np.isnan(values).all()}
    factors |= reader.other_factors({*factors, *numbers, *undecided})
    logbook = Logbook(catch, factors, numbers, undecided, options=options.given(), copies=copies)
    reading = Reading(
        origin=origin,
        headers=tuple(filter(None, layout.headers)),
        columns={role: layout.headers[column] for role, column in layout.roles.items()},
        notes=tuple(reader.notes),
        warnings=tuple(reader.warnings),
    )
    return Stock(name, {}, reading, logbook=logbook)


@dataclass
class _Reader:
    layout: LogbookLayout
    options: ReadSettings
    columns: list[Values]
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def __getitem__(self, role: str) -> Values:
        return self.columns[self.layout.roles[role]]

    def keep(self, kept: Mask) -> None:
        if not kept.any():
            raise InputError("There are no shots under the header. Add a row for each shot.")
        self.columns = [column.where(kept) for column in self.columns]

    def _years(self) -> Floats:
        if "year" in self.layout.roles:
            return self["year"].each(read_year)
        return self["date"].each(lambda cell: (day := read_date(cell)) and day.year)

    def shots(self) -> Mask:
        """The rows that are not blank, notes, totals or the header again."""
        kept = np.isfinite(self._years())
        if kept.all():
            return kept
        undated = [column.where(~kept) for column in self.columns]
        is_blank = np.all([np.isnan(column.each(lambda cell: None)) for column in undated], axis=0)
        places, asides = np.flatnonzero(~kept)[~is_blank], []
        kept[places] = True
        for place in np.union1d(places[:_SPOT_CHECKS], places[-_SPOT_CHECKS:]):
            row = Row("", tuple(column.cell(place) for column in self.columns))
            measures = (row[self.layout.roles[role]] for role in self._measured)
            is_note = not any(is_number(cell) and not is_missing(cell) for cell in measures)
            if is_note or is_summary(
                Row("", tuple(filter(lambda cell: not is_missing(cell), row.cells))[:1])
            ):
                kept[place] = False
                asides.append(str(self.columns[0].rows[place]))
        if asides:  # by number only, since their text might name a vessel
            shown = listing([*asides[:8], *[f"{len(asides) - 8:,} more"] * (len(asides) > 8)])
            self.notes.append(f"Not read as shots, being notes, totals or headers: row {shown}.")
        return kept

    def leave_out_totals(self) -> None:
        """Rows that have a year, and 'Total' for their vessel, zone or month."""
        is_total = np.zeros(len(self.columns[0].rows), bool)
        for column in (self[role] for role in _LABELS if role in self.layout.roles):
            if isinstance(column.held, Coded):
                found = [i for i, cell in enumerate(column.held.cells) if _TOTAL.fullmatch(str(cell))]
                if found and not (rows := np.isin(column.held.codes, found)).all():
                    is_total |= rows
        if is_total.any():
            self.notes.append(
                f"Not read as shots, being totals: row {some(map(str, self.columns[0].rows[is_total]))}."
            )
            self.keep(~is_total)

    def only_wanted(self) -> None:
        wanted, found = {level_key(name.rpartition("=")[2]) for name in self.options.only_rows}, set[str]()
        for role in ("zone", "gear", "month", "daynight") if wanted else ():
            keys = (
                [level_key(str(cell)) for cell in self[role].coded.cells] if role in self.layout.roles else []
            )
            if held := wanted.intersection(keys):
                found |= held
                self.keep(np.isin(keys, list(held))[self[role].coded.codes])
        if wanted - found:
            raise InputError(
                f"`only_rows` names {named(sorted(wanted - found))}, which is no zone, gear or month of the "
                "logbook. Correct it."
            )
        if wanted:
            self.notes.append(f"Only the shots of {named(self.options.only_rows)} were read.")

    def without_repeats(self) -> Mask | None:
        """Rows that repeat a shot's own number are left out. Other copies are only marked."""
        if (earlier := repeats(self.columns)) is None:
            return None
        is_repeat = earlier > 0
        for column in (one for one in self.columns if _SHOT_NUMBER.fullmatch(names.words(one.header))):
            if len(column.coded.cells) > 0.5 * (~is_repeat).sum():
                self.warnings.append(
                    f"{counted(int(is_repeat.sum()), 'row')} repeated another, {quoted(column.header)} and "
                    f"all, so each was counted once: the first is row {column.rows[is_repeat][0]}. Delete "
                    "them."
                )
                self.keep(~is_repeat)
                return None
        return copied(earlier)

    def blank_coded_labels(self) -> None:
        """Or all the vessels coded -99 would pass for one vessel."""
        codes = {*missing_codes.NEGATIVE_CODES, *missing_codes.stated_numbers(self.options)}
        spellings = {*codes, *(f"{code:g}" for code in codes), *self.options.missing_values}
        for role in (role for role in _LABELS if role in self.layout.roles):
            self.columns[self.layout.roles[role]], count = self[role].without(spellings.__contains__)
            self._note_codes(self[role].header, count)

    def _note_codes(self, header: str, count: int) -> None:
        if count:
            self.notes.append(
                f"In column {quoted(header)}, a code for missing is read as blank in {counted(count, 'row')}."
            )

    def _without_codes(self, role: str, unit: str) -> Floats:
        column, count = self[role], 0
        try:
            values = column.numbers(self._mark(column), unit)
        except InputError:  # only now is it worth looking at each cell for a word such as 'unknown'
            column, count = column.without(lambda cell: missing_codes.is_code(cell_from(cell), self.options))
            values = column.numbers(self._mark(column), unit)
        codes, least = missing_codes.stated_numbers(self.options), np.fmin.reduce(values, initial=0)
        if least <= max(missing_codes.NEGATIVE_CODES):
            is_signed = role == "longitude" or (role == "depth" and not (values > 0).any())
            codes += [code for code in missing_codes.NEGATIVE_CODES if code <= least < -180 or not is_signed]
        if codes and (is_coded := np.isin(values, codes)).any():
            values, count = np.where(is_coded, np.nan, values), count + int(is_coded.sum())
        self._note_codes(column.header, count)
        missing_codes.check_nines(values, column.header, self.options, Remarks(self.notes, self.warnings))
        return values

    @property
    def _measured(self) -> list[str]:
        return [role for role in NUMBERS if role in self.layout.roles]

    def one_stock(self) -> str:
        wanted = self.options.stock
        if "stock" not in self.layout.roles:
            if wanted:
                raise InputError(
                    "`stock` is set, but the table has no stock column. Name it with `stock_column`."
                )
            return ""
        stocks = self["stock"].factor(named=True)
        keys = list(map(level_key, stocks.names))
        if wanted is None and stocks.size < 2:
            return "".join(stocks.names)
        if wanted and level_key(wanted) in keys:
            self.keep(stocks.codes == (chosen := keys.index(level_key(wanted))))
            return stocks.names[chosen]
        message = (
            f"The table has no stock {quoted(wanted)}. {suggest(wanted, stocks.names[:200])}"
            if wanted
            else f"The table holds {stocks.size} stocks, such as {listing(map(quoted, stocks.names[:8]))}. "
            "Choose one with `stock`."
        )
        raise InputError(message, setting="stock", choices=stocks.names[:200])

    def calendar(self) -> tuple[dict[str, Factor], dict[str, InputError]]:
        """The year and any month, or else the question that the month raises."""
        roles, years = self.layout.roles, self._years()
        if "year" in roles:
            _check(self["year"], years, f"a year from {FIRST_YEAR} to {LAST_YEAR}, as 2019 or 2019/20")
            if any(map(is_season, self["year"].sample)):
                self.warnings.append("Seasons are read as their first year.")
        else:
            _check(self["date"], years, "a real date, as 2019-03-25 or 25/03/2019")
        if np.isnan(years).all():
            raise InputError("No shot has a year or a date. Fill them in, or set `year_column`.")
        factors = {"year": Factor.of(years, str)}
        if "month" in roles:
            months = _check(self["month"], self["month"].each(read_month), "a month, as 3 or Mar")
        elif "date" not in roles:
            return factors, {}
        elif isinstance(dated := self._months_of_dates(), InputError):
            return factors, {"month": dated}
        else:
            months = dated
        month = Factor.of(months, lambda number: MONTHS[number - 1])
        return factors | ({"month": month} if month.size else {}), {}

    def _months_of_dates(self) -> Floats | InputError:
        dates = self["date"]
        months = {
            "day-first": dates.each(lambda cell: (day := read_date(cell)) and day.day_first),
            "month-first": dates.each(lambda cell: (day := read_date(cell)) and day.month_first),
        }
        likelier = min(months, key=lambda order: np.isinf(months[order]).sum())
        order = self.options.date_order or likelier
        try:
            _check(dates, months[order], f"a real date, with the {order.replace('-', ' ')} throughout")
        except InputError as error:
            return error
        if self.options.date_order or any(np.isinf(found).any() for found in months.values()):
            return months[order]
        if not (differ := np.abs(months["day-first"] - months["month-first"]) > 0).any():
            return months[order]
        question = InputError(
            "The date could have its day or its month first, and no other date shows which. Set `date_order` "
            "to day-first or month-first, or leave month out of `factors`.",
            setting="date_order",
            choices=months,
        )
        return dates.fault(differ, question)

    def _mark(self, column: Values) -> Mark | None:
        if mark := self.options.decimal or column.mark:
            return mark
        cells = [cell for role in self._measured for cell in self[role].sample]
        separator = self.layout.grid.separator
        no_commas = separator != ";" and not any("," in str(cell) for cell in cells)
        return decimal_mark(cells) or ("point" if no_commas or separator == "," else None)

    def numbers(self, role: str) -> Floats:
        column = self[role]
        unit, scale = self._catch_unit() if role == "catch" else self._unit(role)
        values = self._without_codes(role, unit) * scale
        if role == "depth" and not (values > 0).any():
            values = np.abs(values)  # heights above sea level
        low, high = _BOUNDS.get(role, (0, LARGEST))
        if (outside := (values < low) | (values > high) | ((values > 0) & (values < LARGEST**-2))).any():
            fault = "negative" if values[outside][0] < 0 == low else "outside the range of real values"
            raise column.fault(
                outside,
                InputError(f"The {role} is {fault}. Correct it, or leave the cell blank if it is unknown."),
            )
        if not unit and len(known := values[~np.isnan(values)]):
            self._doubt(role, known)
        return np.asarray(values)

    def _doubt(self, role: str, values: Floats) -> None:
        """Warn of a column without a unit whose values suggest another meaning."""
        header = self[role].header
        if role == "area" and names.simplified(header) == role and np.ptp(values) and not (values % 1).any():
            self.warnings.append(
                f"Column {quoted(header)} is taken as the km² that a shot affected. If it holds the codes of "
                "zones, set `zone_column` to it."
            )
        if role == "length" and np.median(values) > LONGEST_GEAR:
            self.warnings.append(
                f"Column {quoted(header)} is taken as the gear's length in km. If it is in metres, add (m) "
                "to its header."
            )

    def _unit(self, role: str) -> tuple[str, float]:
        header = self[role].header
        unit = names.split_measure(header)[1]
        if unit and role in OF_SHOTS.keys() - {"effort"} and unit not in OF_SHOTS[role]:
            raise InputError(
                f"Column {quoted(header)} is in a unit that is not known. Convert it to one of "
                f"{', '.join(OF_SHOTS[role])}, or set `{role}_column` to - to leave it out.",
                setting=f"{role}_column",
            )
        scale = OF_SHOTS.get(role, {}).get(unit, 1)
        if scale != 1:
            self.notes.append(f"Column {quoted(header)} was converted from {unit}.")
        return unit, scale

    def _unit_column(self) -> Values | None:
        """One that gives the unit of each shot's catch."""
        headers, taken = self.layout.headers, self.layout.roles.values()

        def cells(i: int) -> list[Cell]:
            return self.columns[i].sample

        found = [
            i for i, header in enumerate(headers) if i not in taken and units.holds_units(header, cells(i))
        ]
        at = units.unit_column_of(self.layout.roles["catch"], headers, found, cells)
        return None if at is None else self.columns[at]

    def _catch_unit(self) -> tuple[str, float | Floats]:
        header = self["catch"].header
        own = self.options.unit_of(header) or names.weight_unit(names.simplified(header))
        is_count = names.is_not_a_weight(header) and not self.options.unit_of(header)
        is_stated = own or is_count
        if not is_stated and (column := self._unit_column()) and any(map(units.unit_in, column.sample)):
            cells = list(map(cell_from, column.coded.cells))
            found = units.units_of(cells, column.header, self.options.unit)
            self.notes.append(
                f"Column {quoted(header)} is in {some(found.values())}, as column "
                f"{quoted(column.header)} says, and is given in tonnes."
            )
            return "", np.array([names.TONNES_PER[found[cell]] for cell in cells])[column.coded.codes]
        if is_count:
            self.warnings.append(
                f"Column {quoted(header)} is not a weight. An index can use it, but any figure in tonnes "
                "counts each of its units as a kilogram."
            )
            return "", names.TONNES_PER["kg"]
        if not (unit := own or self.options.unit):
            self.warnings.append(
                f"Column {quoted(header)} is taken to be in kilograms. Set `unit` if it is not."
            )
        elif unit != "t":
            self.notes.append(f"Column {quoted(header)} was converted from {unit} to tonnes.")
        return unit or "kg", names.TONNES_PER[unit or "kg"]

    def other_factors(self, taken: set[str]) -> dict[str, Factor]:
        roles = self.layout.roles
        factors: dict[str, Factor] = {
            role: self[role].factor(named=role != "vessel")
            for role in ("zone", "gear", "vessel", "daynight")
            if role in roles
        }
        for i, column in enumerate(self.columns):
            key = names.simplified(column.header).replace(" ", "-")
            is_free = key and i not in roles.values() and key not in {*taken, *factors, *NUMBERS}
            if is_free and len(column.coded.cells) <= MOST_LEVELS:
                factors[key] = column.factor(named=False)
        return {name: factor for name, factor in factors.items() if factor.size}


def _check(column: Values, values: Floats, wanted: str) -> Floats:
    if (unread := values == math.inf).any():
        cell = cell_from(column.cell(int(unread.argmax())))
        shown = quoted(f"{cell:g}" if isinstance(cell, float) else cell)
        subject = "It" if sum(map(str.isalpha, shown)) > 3 else shown  # words might name a vessel
        raise column.fault(unread, InputError(f"{subject} cannot be read. Write {wanted}."))
    return values
