"""Telling a logbook from other tables, and giving each of its columns a role."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.grid import Grid, Row
from sessf_widgets.stocks.length_tables.headers import is_of_measured_fish
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings
from sessf_widgets.stocks.parsing import lexicon, names, units, vocabulary
from sessf_widgets.stocks.parsing.cells import is_missing, is_number, read_year
from sessf_widgets.stocks.parsing.dates import read_date
from sessf_widgets.stocks.parsing.header import ROWS_SEARCHED, named_column, role_of, searched
from sessf_widgets.words import listing, quoted

_ROLES = [name for name, role in lexicon.ROLES.items() if "logbook" in role.kinds]
_HIDDEN = 1000
"""Added to the rank of a hidden column, which yields to any visible one."""
_OF_A_SHOT = {"vessel", "gear", "depth", "longitude", "latitude", "daynight"}
NUMBERS = ("catch", "effort", "area", "depth", "longitude", "latitude", "length", "headrope")


@dataclass(frozen=True)
class LogbookLayout:
    grid: Grid
    """The whole table, or only its first rows."""
    at: int
    """The header's place in it."""
    roles: dict[str, int]

    @property
    def header(self) -> Row:
        return self.grid.rows[self.at]

    @property
    def headers(self) -> list[str]:
        return [str(cell) for cell in self.header.cells]

    @property
    def body(self) -> list[Row]:
        return self.grid.rows[self.at + 1 :]


def _candidates(
    row: Row, body: Sequence[Row], hidden: frozenset[int], options: ReadSettings
) -> dict[str, list[int]]:
    """For each role, the columns that have the best name for it."""
    headers = {i: cell for i, cell in enumerate(row.cells) if isinstance(cell, str) and cell}
    named = {names.simplified(wanted): role for role in _ROLES if (wanted := options.column(role))}
    ranked: dict[str, dict[int, float]] = {}
    for i, header in headers.items():
        role, rank = role_of(header, body[:20], i, "logbook") or ("", 0)
        cells = [below[i] for below in body[:20] if not is_missing(below[i])] if role else []
        if role == "area" and cells and not any(map(is_number, cells)):
            role, rank = "zone", 99  # it holds names
        if role == "year" and cells and not any(map(read_year, cells)) and "season" in header.lower():
            role = ""  # summer and winter
        if chosen := named.get(names.simplified(header) or header):
            ranked.setdefault(chosen, {})[i] = 0
        elif role and options.column(role) is None:
            ranked.setdefault(role, {})[i] = rank + _HIDDEN * (i in hidden)
    return {role: [i for i in ranks if ranks[i] == min(ranks.values())] for role, ranks in ranked.items()}


def _holds_shots(roles: dict[str, list[int]], header: Row, body: Sequence[Row]) -> bool:
    """A yearly table can have effort or depth too, but it has a row for each year of a stock."""
    if any(names.split_measure(str(cell))[0] in ("age", "age class") for cell in header.cells):
        return False
    if is_of_measured_fish([str(cell) for cell in header.cells], roles):
        return False
    when, stock = (roles.get("year") or roles.get("date", []))[:1], roles.get("stock", [])
    keys = [
        (year, *(row[i] for i in stock))
        for row in body
        for column in when
        if (year := read_year(row[column]) or ((day := read_date(row[column])) and day.year))
    ]
    if len(roles.keys() & _OF_A_SHOT) + ("catch" in roles) >= 3:
        return len(keys) < 2 or len(keys) > len(set(keys))
    is_swept = "area" in roles and not _is_by_area(roles["area"][0], header, body, roles)
    is_fishing = "vessel" in roles or ("catch" in roles and ("effort" in roles or is_swept))
    return is_fishing and len(keys) >= 2 * len(set(keys)) > 0


def _has_a_row_a_part(header: Row, body: Sequence[Row], roles: Iterable[int]) -> bool:
    """Whether no two rows share a year and their labels, such as month and zone."""
    labels = {*roles, *(i for i, cell in enumerate(header.cells) if vocabulary.heads_parts(str(cell)))}
    return len({tuple(row[i] for i in labels) for row in body}) == len(body)


def _is_by_area(column: int, header: Row, body: Sequence[Row], roles: dict[str, list[int]]) -> bool:
    """Whether an 'Area' holds a few codes of zones, each with one catch a year, and not areas swept."""
    rows = [row for row in body if is_number(row[column])]
    is_bare = names.simplified(str(header[column])) == "area" and "date" not in roles
    is_coded = len({row[column] for row in rows}) <= len(rows) / 2
    return (
        is_bare
        and is_coded
        and _has_a_row_a_part(header, rows, [*roles.get("year", []), *roles.get("stock", [])])
    )


def is_tabulated(layout: LogbookLayout, options: ReadSettings) -> bool:
    """Whether its rows are sums by month, fleet or zone, in a known unit, with nothing of single shots."""
    roles = layout.roles
    if roles.keys() & (_OF_A_SHOT - {"gear"} | {"date", "length"}):
        return False
    has_unit = options.unit or vocabulary.has_weight_unit(layout.headers[roles["catch"]])
    rows = [row for row in layout.body if read_year(row[roles["year"]])]
    keys = [roles[role] for role in ("year", "stock") if role in roles]
    is_known = has_unit or any(map(units.heads_units, layout.headers))
    return bool(is_known) and _has_a_row_a_part(layout.header, rows, keys)


def find_logbook_layout(grid: Grid, options: ReadSettings) -> LogbookLayout | None:
    for at, row in enumerate(searched(grid.rows)):
        body = grid.rows[at + 1 : at + 1 + ROWS_SEARCHED]
        if len(found := _candidates(row, body, grid.hidden_columns, options)) >= 3 and _holds_shots(
            found, row, body
        ):
            headers = [str(cell) for cell in row.cells]
            return LogbookLayout(grid, at, _roles(found, headers, body, options))
        if sum(map(is_number, row.cells)) > 2:
            break
    return None


def _roles(
    found: dict[str, list[int]], headers: list[str], body: Sequence[Row], options: ReadSettings
) -> dict[str, int]:
    roles = {}
    for role in _ROLES:
        if (wanted := options.column(role)) and wanted != LEAVE_OUT:
            roles[role] = named_column(headers, wanted, f"{role}_column")
        elif role in found and not wanted:
            if len({tuple(row[i] for row in body) for i in found[role]}) > 1:
                rivals = [headers[i] for i in found[role]]
                raise InputError(
                    f"Columns {listing(map(quoted, rivals))} could each be the {role}. Rename all but one, "
                    f"or choose one with `{role}_column`.",
                    setting=f"{role}_column",
                    choices=rivals,
                )
            roles[role] = found[role][0]
    for role, alternative in (("year", "date"), ("catch", "catch")):
        if not roles.keys() & {role, alternative}:
            known = list(filter(None, headers))
            raise InputError(
                f"It seems to be a logbook, but no {role} column was found among "
                f"{listing(map(quoted, known[:20]))}. Head one '{role.title()}', or name it with "
                f"`{role}_column`.",
                setting=f"{role}_column",
                choices=known,
            )
    return roles
