"""Telling an age table from a yearly one, and which of its shapes it has."""

import re
from dataclasses import dataclass
from typing import ClassVar

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.grid import Cell, Grid, Row
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings
from sessf_widgets.stocks.parsing import names
from sessf_widgets.stocks.parsing.cells import is_number, read_year, read_year_header, without_marks
from sessf_widgets.stocks.parsing.header import ROWS_SEARCHED, named_column, role_of, searched
from sessf_widgets.stocks.parsing.lexicon import CAUGHT, SHARES

OLDEST = 200
_AGE = re.compile(
    r"(?:age|edad|alder|[axv])?[ _.]?(>=|≥)? ?(\d{1,3})(?:[.,]0*)? ?(\+|[_. ]?plus)?(?: (?:years?|yrs?))?",
    re.I,
)
_SEXES = re.compile(
    r"(n |no |number |count )?(of )?(males?|females?|unsexed|juveniles?|machos|hembras)( n| count)?"
)
_IN_THOUSANDS = re.compile(r"\b(thousands?|millions?|\d*000s?)\b")
_EXPONENT = re.compile(r"\d([.,]\d+)?[eE][-+]?\d{1,3}")


def read_age(cell: Cell) -> tuple[int, bool] | None:
    """The age in a cell such as 7, 'Age 7' or '20+', and whether it is a plus group."""
    if isinstance(cell, str) and _EXPONENT.fullmatch(cell):
        cell = float(cell.replace(",", "."))
    match = _AGE.fullmatch(f"{cell:.12g}" if isinstance(cell, float) else without_marks(cell))
    return (int(match[2]), bool(match[1] or match[3])) if match and int(match[2]) <= OLDEST else None


@dataclass(frozen=True)
class SampleLayout:
    """A table of sampled fish, by age or by length."""

    noun: ClassVar[str]

    grid: Grid
    header: Row
    body: list[Row]
    roles: dict[str, int]
    across: list[int]
    """In a wide table, the columns that are each a class, or if classes run down each a year."""
    are_caught: bool = False
    """Whether the counts are of the whole catch, and not of a sample."""

    @property
    def counts(self) -> list[int]:
        return [column for role, column in self.roles.items() if role.startswith("count")]

    @property
    def says_shares(self) -> bool:
        words = (
            names.simplified(str(self.header[self.roles["count"]])).split() if "count" in self.roles else []
        )
        return bool(set(words) & set(SHARES.split("|")))


@dataclass(frozen=True)
class AgeLayout(SampleLayout):
    noun = "age"


def sample_roles(row: Row, body: list[Row], options: ReadSettings) -> dict[str, int]:
    headers = [str(cell) for cell in row.cells]
    roles: dict[str, int] = {}
    for role in ("year", "stock", "age", "count", "size", "region"):
        named = None if role == "size" else options.column(role)
        ranks = {
            i: 0 if named else names.roles_of(header, "sample")[role]
            for i, header in enumerate(headers)
            if i not in roles.values() and named != LEAVE_OUT
            if (
                names.simplified(header) == names.simplified(named)
                if named
                else role in names.roles_of(header, "sample")
            )
            if named or role not in ("year", "stock") or role_of(header, body, i, "sample")
        }
        best = [i for i in ranks if ranks[i] == min(ranks.values())]
        if best[1:] and role not in ("year", "stock") and "age" in (role, *roles) and named not in headers:
            raise InputError(
                f"{len(best)} columns are headed '{headers[best[0]].lower()}'. Rename all but one."
            )
        if best:
            roles[role] = headers.index(named) if named in headers else best[0]
    return roles


def with_counts(header: Row, roles: dict[str, int], options: ReadSettings) -> dict[str, int]:
    """With a count in one column, in one for each sex, in those named, or in none."""
    headers = [str(cell) for cell in header.cells]
    several = [named_column(headers, name, "count_columns") for name in options.count_columns]
    if options.count_column not in (None, LEAVE_OUT):
        if "count" not in roles:
            roles["count"] = named_column(headers, options.count_column or "", "count_column")
    elif not (several or options.count_column or "count" in roles):
        several = [i for i, text in enumerate(headers) if _SEXES.fullmatch(names.words(text))]
        several = several if len(several) > 1 else []
    if several:
        roles = {role: i for role, i in roles.items() if role != "count" and i not in several}
        roles |= {f"count {number}": column for number, column in enumerate(several, 1)}
    return roles


def _long(
    grid: Grid, header: Row, body: list[Row], roles: dict[str, int], options: ReadSettings
) -> AgeLayout:
    roles = with_counts(header, roles, options)
    words = names.words(str(header[roles["count"]])) if "count" in roles else ""
    return AgeLayout(
        grid, header, body, roles, [], bool(re.match(CAUGHT, words) or _IN_THOUSANDS.search(words))
    )


def _says_caught(titles: list[Row]) -> bool:
    return any(re.search(rf"\b({CAUGHT})\b", names.words(row.text)) for row in titles)


def find_age_layout(grid: Grid, options: ReadSettings) -> AgeLayout | None:
    if options.age_column == LEAVE_OUT or options.classes == "lengths":
        return None
    for at, row in enumerate(searched(grid.rows)):
        body = grid.rows[at + 1 :]
        roles = sample_roles(row, near := body[:ROWS_SEARCHED], options)
        are_caught = _says_caught(grid.rows[max(at - 3, 0) : at])
        free = [i for i in range(len(row.cells)) if i not in roles.values()]
        ages, years = ([i for i in free if read(row[i])] for read in (read_age, read_year_header))
        numbers = [age[0] for i in ages if (age := read_age(row[i]))]
        if len(ages) >= 3 and numbers == sorted(set(numbers)) and numbers[2] == numbers[0] + 2 and not years:
            # Over a row of ages, 'Age' labels the header itself, and the years or counts stand under it.
            first = roles.pop("age", 0 if row[0] == "" else None)
            if "year" not in roles and first is not None and any(read_year(below[first]) for below in near):
                roles["year"] = first
            if "size" not in roles and "count" in roles:
                roles["size"] = roles["count"]
            roles.pop("count", None)
            if roles or first is not None or len(body) == 1:
                return AgeLayout(grid, row, body, roles, ages, are_caught)
        if "age" in roles and any(read_age(below[roles["age"]]) for below in near):
            if years and "year" not in roles:
                return AgeLayout(
                    grid,
                    row,
                    body,
                    {role: i for role, i in roles.items() if role not in ("count", "size")},
                    years,
                    are_caught,
                )
            if not _is_yearly(roles, body):
                return _long(grid, row, body, roles, options)
        if sum(map(is_number, row.cells)) > 2:
            break
    return None


def _is_yearly(roles: dict[str, int], body: list[Row]) -> bool:
    """A row for each year is no age table, though one of its columns may be an age."""
    years = [year for row in body if "year" in roles and (year := read_year(row[roles["year"]]))]
    aged = sum(bool(read_age(row[roles["age"]])) for row in body)
    return len(set(years)) == len(years) > max(1, aged / 2)  # else each year heads a block of ages
