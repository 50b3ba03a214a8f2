"""Telling an age table from a yearly one, and which of its shapes it has."""

import re
from dataclasses import dataclass

from sessf_widgets.errors import InputError
from sessf_widgets.stocks import names
from sessf_widgets.stocks.cells import is_number, read_year, without_marks
from sessf_widgets.stocks.grid import Cell, Grid, Row
from sessf_widgets.stocks.header import ROWS_SEARCHED, searched
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings

OLDEST = 200
_AGE = re.compile(
    r"(?:age|[axv])?[ _.]?(>=|≥)? ?(\d{1,3})(?:[.,]0*)? ?(\+|[_. ]?plus)?(?: (?:years?|yrs?))?", re.I
)
_SHARES = "proportion|proportions|prop|p|percent|percentage|per cent|pct|%|fraction|share"
_COUNTS = "count|counts|number|numbers|number of fish|no of fish|no|num|fish|freq|frequency|catch at age"
_SIZES = "sample size|samplesize|nsamp|n aged|number aged|total|total aged|sample"
_HEADERS = {
    "age": "age|ages|age class|age group|age years|age yrs",
    "count": f"{_COUNTS}|{_SHARES}|n|catch",
    "size": f"{_SIZES}|n",
    "region": "region|zone|area",
}
"""Each role's names, in order of preference."""


def read_age(cell: Cell) -> tuple[int, bool] | None:
    """The age in a cell such as 7, 'Age 7' or '20+', and whether it is a plus group."""
    match = _AGE.fullmatch(f"{cell:.12g}" if isinstance(cell, float) else without_marks(cell))
    return (int(match[2]), bool(match[1] or match[3])) if match and int(match[2]) <= OLDEST else None


@dataclass(frozen=True)
class AgeLayout:
    grid: Grid
    header: Row
    body: list[Row]
    roles: dict[str, int]
    across: list[int]
    """In a wide table, the columns that are each an age, or if there is an age column each a year."""

    @property
    def says_shares(self) -> bool:
        words = (
            names.simplified(str(self.header[self.roles["count"]])).split() if "count" in self.roles else []
        )
        return bool(set(words) & set(_SHARES.split("|")))


def _roles(row: Row, options: ReadSettings) -> dict[str, int]:
    headers = [names.simplified(re.sub(r"(?<=\S) ?[(\[].*[)\]]", "", str(cell))) for cell in row.cells]
    roles: dict[str, int] = {}
    for column, cell in enumerate(row.cells):
        if (meaning := names.meaning(str(cell))) and meaning[0] in ("year", "stock"):
            roles.setdefault(meaning[0], column)
    for role in ("year", "stock", *_HEADERS):
        named = None if role == "size" else options.column(role)
        if named == LEAVE_OUT:
            roles.pop(role, None)
            continue
        for name in [names.simplified(named)] if named else _HEADERS.get(role, "").split("|"):
            if name and name in headers and headers.index(name) not in roles.values():
                if headers.count(name) > 1 and "age" in (role, *roles):
                    raise InputError(
                        f"{headers.count(name)} columns are headed '{name}'. Rename all but one."
                    )
                roles[role] = headers.index(name)
                break
    return roles


def find_age_layout(grid: Grid, options: ReadSettings) -> AgeLayout | None:
    for at, row in enumerate(searched(grid.rows)):
        roles, body = _roles(row, options), grid.rows[at + 1 :]
        near = body[:ROWS_SEARCHED]
        free = [i for i in range(len(row.cells)) if i not in roles.values()]
        ages, years = ([i for i in free if read(row[i])] for read in (read_age, read_year))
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
                return AgeLayout(grid, row, body, roles, ages)
        if "age" in roles and any(read_age(below[roles["age"]]) for below in near):
            if years and "year" not in roles:
                return AgeLayout(
                    grid,
                    row,
                    body,
                    {role: i for role, i in roles.items() if role not in ("count", "size")},
                    years,
                )
            if not _is_yearly(roles, body):
                return AgeLayout(grid, row, body, roles, [])
        if sum(map(is_number, row.cells)) > 2:
            break
    return None


def _is_yearly(roles: dict[str, int], body: list[Row]) -> bool:
    """A row for each year is no age table, though one of its columns may be an age."""
    years = [year for row in body if "year" in roles and (year := read_year(row[roles["year"]]))]
    return len(set(years)) == len(years) > 1
