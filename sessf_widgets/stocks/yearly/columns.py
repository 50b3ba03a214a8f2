"""One column of a yearly table as numbers, with weights in tonnes."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.grid import Cell
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.parsing import missing_codes, names, units, vocabulary
from sessf_widgets.stocks.parsing.cells import (
    Mark,
    decimal_mark,
    is_missing,
    label_in,
    mark_by_size,
    read_number,
)
from sessf_widgets.stocks.parsing.header import FLEET, Layout
from sessf_widgets.stocks.parsing.rows import Body
from sessf_widgets.stocks.remarks import Remarks, named, some
from sessf_widgets.words import quoted, year_list


@dataclass(frozen=True)
class ColumnReader:
    layout: Layout
    body: Body
    roles: dict[str, int]
    options: ReadSettings
    remarks: Remarks

    def _cells(self, column: int) -> list[Cell]:
        return [row[column] for row in self.body.rows]

    @cached_property
    def unit_columns(self) -> list[int]:
        free = (i for i in range(len(self.layout.headers)) if i not in self.roles.values())
        return [i for i in free if units.holds_units(self.layout.headers[i], self._cells(i))]

    @cached_property
    def _table_mark(self) -> Mark | None:
        """The decimal mark for columns that do not show their own."""
        if shown := decimal_mark(cell for row in self.body.rows for cell in row.cells):
            return shown
        used = [str(row[column]) for row in self.body.rows for column in self.roles.values()]
        # Semicolons hint at decimal commas, so there even '1.234' is in doubt.
        no_commas = self.layout.grid.separator != ";" and not any("," in cell for cell in used)
        return "point" if no_commas or self.layout.grid.separator == "," else None

    def read(self, role: str, column: int) -> Floats:
        """A value for each row, and NaN where it has none."""
        header, cells = self.layout.headers[column], self._without_codes(role, column)
        mark = self.options.decimal or decimal_mark(cells) or self._table_mark
        if mark is None and (mark := mark_by_size(cells)):
            self.remarks.warnings.append(
                f"Column {quoted(header)} is read with a decimal {mark}, which suits the size of its other "
                "values. Set `decimal` if that is wrong."
            )
        if role == "cpue":
            self._check_one_unit(column, cells)
        held = [""] * len(cells) if role == "cpue" else self._units(role, column, cells)
        values = np.empty(len(cells))
        for i, (year, row) in enumerate(zip(self.body.years, self.body.rows, strict=True)):
            try:
                values[i] = read_number(cells[i], mark, held[i])
            except InputError as error:
                raise error.within(f"{row.place}, year {year}, column {quoted(header)}") from None
        if self.options.blanks == "zero" and role in ("catch", "discards", "state"):
            is_blank = np.array(
                [is_missing(row[column]) and column not in row.spanned for row in self.body.rows]
            )
            values[is_blank] = 0
            self.remarks.notes.extend(
                [f"Blanks in {quoted(header)} are read as zero."] * bool(is_blank.any())
            )
        if role != "tac":
            missing_codes.check_nines(values, header, self.options, self.remarks)
        return np.asarray(values * [names.TONNES_PER.get(unit, 1.0) for unit in held])

    def _without_codes(self, role: str, column: int) -> list[Cell]:
        header, cells = self.layout.headers[column], [row.own(column) for row in self.body.rows]
        also = missing_codes.SHORT_CODES if role == "cpue" else ()
        coded = {i for i, cell in enumerate(cells) if missing_codes.is_code(cell, self.options, also)}
        if coded:
            codes = named(missing_codes.shown(cells[i]) for i in sorted(coded))
            years = year_list({self.body.years[i] for i in coded})
            self.remarks.notes.append(f"In column {quoted(header)}, {codes} is read as missing: {years}.")
        dated = list(zip(self.body.years, self.body.rows, strict=True))
        merged = {year for year, row in dated if row[column] != row.own(column)}
        if merged := merged - {year for year, row in dated if row.own(column) != ""}:
            self.remarks.warnings.append(
                f"A merged cell of {quoted(header)} spans several years. It is read as the first one's, and "
                f"{year_list(merged)} as missing. Give each year its own figure."
            )
        return ["" if i in coded else cell for i, cell in enumerate(cells)]

    def _check_one_unit(self, column: int, cells: list[Cell]) -> None:
        """An index can be in any unit, but a change of unit would pass for a change in the stock."""
        for i, header in enumerate(self.layout.headers):
            if not units.heads_units(header) or len(set(self.body.years)) < len(cells):
                continue
            given = {
                str(unit).lower() for unit, cell in zip(self._cells(i), cells, strict=True) if cell != ""
            }
            if len(rates := sorted(unit for unit in given if "/" in unit and not is_missing(unit))) > 1:
                self.remarks.warnings.append(
                    f"Column {quoted(header)} changes between {named(rates)}. If those are the units of "
                    f"{quoted(self.layout.headers[column])}, its years cannot be compared: convert them "
                    f"to one."
                )

    def _units(self, role: str, column: int, cells: list[Cell]) -> list[str]:
        headers, header = self.layout.headers, self.layout.headers[column]
        stated = self.options.unit_of(header)
        if names.is_not_a_weight(header) and not stated:
            others = (
                h
                for i, h in enumerate(headers)
                if h and i not in self.roles.values() and self.layout.holds_numbers(i)
            )
            raise InputError(
                f"Column {quoted(header)} is not in tonnes or kilograms. Convert it to a weight, give its "
                f"unit with `column_units`, or set `{role}_column` to another column, or to - to leave it "
                "out.",
                setting=f"{role}_column",
                choices=(other for other in others if not names.is_not_a_weight(other)),
            )
        own = stated or names.unit_of(header) or units.unit_in(header)
        source = units.unit_column_of(column, headers, self.unit_columns, self._cells)
        pairs = [] if source is None else list(zip(self._cells(source), cells, strict=True))
        given = [unit for unit, cell in pairs if not is_missing(cell)]
        if source is not None and given and not own:
            found = units.units_of(given, headers[source], self.options.unit)
            self.remarks.notes.append(
                f"Column {quoted(header)} is in {some(found.values())}, as column "
                f"{quoted(headers[source]) if headers[source] else source + 1} says"
                f"{'' if set(found.values()) == {'t'} else ', and was converted to tonnes'}."
            )
            return [found.get(unit, "t") for unit, _ in pairs]
        if (
            source is not None
            and role != "tac"
            and not stated
            and set(map(units.unit_in, given)) - {own, None}
        ):
            self.remarks.warnings.append(
                f"Column {quoted(header)} is read in {own}, as its header says, though column "
                f"{quoted(headers[source])} gives another unit. Correct whichever is wrong."
            )
        if (unit := own or self.options.unit) is None:
            units.check_titles(header, (*self.layout.above, *self.body.skipped))
            self._take_as_tonnes(role, header)
        elif unit != "t":
            self.remarks.notes.append(f"Column {quoted(header)} was converted from {unit} to tonnes.")
        return [unit or "t"] * len(cells)

    def _take_as_tonnes(self, role: str, header: str) -> None:
        """Only a header with no unit at all is read so without a question."""
        is_one_of_several = sum(key.startswith(FLEET) for key in self.roles) > 1
        unknown = "" if is_one_of_several or role == "tac" else vocabulary.unexplained(header)
        source = f"{quoted(unknown)} in its header" if unknown else self._unknown_unit_column()
        if not source:
            self.remarks.notes.append("Weights with no unit are read as tonnes.")
            return
        self.remarks.assumed.append(f"tonnes as the unit of {quoted(header)}")
        self.remarks.warnings.append(
            f"Column {quoted(header)} is taken to be in tonnes, though {source} may be another unit. Set "
            "`unit`."
        )

    def _unknown_unit_column(self) -> str:
        """A 'Unit' whose labels are no places or fleets. If they differ, the rows cannot be added up."""
        settled = map(names.simplified, self.options.part_columns)
        for i, header in enumerate(self.layout.headers):
            if (
                not re.fullmatch(r"units?( (code|name|of \w+))?|uom", names.words(header))
                or i in self.roles.values()
            ):
                continue
            labels = list(dict.fromkeys(label_in(cell) for cell in self._cells(i) if not is_missing(cell)))
            is_known = (vocabulary.names_a_part(one) or one == "unique" or "/" in one for one in labels)
            if all(is_known) or names.simplified(header) in settled:
                continue
            if labels[1:]:
                raise InputError(
                    f"Column {quoted(header)} holds {named(labels, 5)}, which are not known units. Keep the "
                    "rows that are weights with `only_rows`. If they are places, name it with "
                    "`part_columns`.",
                    setting="only_rows",
                    choices=[f"{header}={label}" for label in labels[:50]],
                )
            return f"{quoted(labels[0])} under {quoted(header)}"
        return ""
