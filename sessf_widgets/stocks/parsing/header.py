"""Finding a table's header row among titles and notes, and giving each column its role."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.grid import UNCALCULATED, Cell, Grid, Row
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings
from sessf_widgets.stocks.parsing import names, vocabulary
from sessf_widgets.stocks.parsing.cells import (
    decimal_mark,
    is_missing,
    is_number,
    label_in,
    read_number,
    read_period,
    read_year,
)
from sessf_widgets.stocks.parsing.lexicon import Kind
from sessf_widgets.words import listing, quoted

ROWS_SEARCHED = 200
_LETTERS_SEARCHED = 20_000
INDEX, FLEET, FLEET_DISCARDS = "index", "fleet", "discards of fleet"
_ROWS_WEIGHED = 2_000
_RENAME = "Rename all but one, or set `header_rows` if the row above tells them apart."


@dataclass(frozen=True)
class Layout:
    """A grid divided at its header."""

    grid: Grid
    above: list[Row]
    header: Row
    body: list[Row]
    score: int
    """How many roles the header names."""
    passed_over: frozenset[int] = field(default=frozenset(), kw_only=True)
    """Columns that may take no role."""
    is_reshaped: bool = field(default=False, kw_only=True)
    """Whether its years ran across the page, under a label other than 'Year'."""

    @cached_property
    def headers(self) -> list[str]:
        return ["" if i in self.passed_over else str(cell) for i, cell in enumerate(self.header.cells)]

    @cached_property
    def meanings(self) -> dict[int, tuple[str, float]]:
        """The role that each column's header names and its cells bear out, with the name's rank."""
        found = ((i, role_of(header, self.body, i)) for i, header in enumerate(self.headers))
        return {i: meaning for i, meaning in found if meaning}

    def columns_of(self, *roles: str) -> list[int]:
        """Those that could have one of the roles, the best named first."""
        found = (i for i, meaning in self.meanings.items() if meaning[0] in roles)
        return sorted(found, key=lambda i: self.meanings[i][1])

    def holds_numbers(self, column: int) -> bool:
        """Or formulas that should have given some."""
        cells = (row[column] for row in self.body)
        return any(is_number(cell) or cell == UNCALCULATED or str(cell).endswith("!") for cell in cells)

    def amounts(self, column: int) -> Floats:
        """A column's sum in each year, passing over bad cells: evidence of what it is, and never data."""
        rows, when = self.body[:_ROWS_WEIGHED], self.columns_of("year")[:1]
        mark = decimal_mark(row[column] for row in rows) or (
            "comma" if self.grid.separator == ";" else "point"
        )
        sums = dict.fromkeys((row[when[0]] if when else row.place for row in rows), np.nan)
        for row in rows:
            key = row[when[0]] if when else row.place
            with suppress(InputError):
                if not np.isnan(value := read_number(row.own(column), mark)):
                    sums[key] = value + (0 if np.isnan(sums[key]) else sums[key])
        unit = names.unit_of(self.headers[column])
        dated = [value for key, value in sums.items() if not when or read_year(key) or read_period(key)]
        return np.asarray(np.array(dated) * names.TONNES_PER[unit or "t"])


def role_of(header: str, body: Sequence[Row], column: int, kind: Kind = "yearly") -> tuple[str, float] | None:
    """What a header names, if the cells under it bear that out."""
    found = names.meaning(header, kind)
    if found is None:
        return None
    cells = [row[column] for row in body if not is_missing(row[column])]
    is_borne_out = found[1] < names.WEAK or _suits(found[0], cells)
    return found if is_borne_out and not _is_namesake(header, cells, found[0]) else None


def _suits(role: str, cells: list[Cell]) -> bool:
    if role == "year":
        return 2 * sum(bool(read_year(cell) or read_period(cell)) for cell in cells) > len(cells)
    if role == "tac":  # which no rule uses, so that it is not worth a refusal
        return all(is_number(cell) and not str(cell).startswith("-") for cell in cells)
    return role == "stock" or any(is_number(cell) or cell == UNCALCULATED for cell in cells)


def searched(rows: list[Row]) -> list[Row]:
    """The first rows, among which a header is looked for."""
    letters = accumulate(len(row.text) for row in rows[:ROWS_SEARCHED])
    return rows[: 1 + sum(count < _LETTERS_SEARCHED for count in letters)][:ROWS_SEARCHED]


def count_roles(row: Row, options: ReadSettings) -> int:
    headers = [cell for cell in row.cells if isinstance(cell, str) and cell]
    named = {names.simplified(options.column(role) or ""): role for role in names.ROLES}
    named.pop("", None)
    roles = {named.get(names.simplified(text)) or (names.meaning(text) or ("",))[0] for text in headers}
    return len(roles - {""})


def _has_numbers(row: Row) -> bool:
    return any(is_number(cell) or read_year(cell) for cell in row.cells)


def find_layout(grid: Grid, options: ReadSettings) -> Layout | None:
    """Divide the grid at the row that names most roles, or failing that the last one before the numbers."""
    rows = grid.rows
    head = searched(rows)
    across = next((i for i, row in enumerate(head) if _is_years_across(row, options)), None)
    if across is not None:
        turned = find_layout(replace(grid, rows=rows[across:]).transposed(), options)
        return turned and Layout(turned.grid, rows[:across], turned.header, turned.body, turned.score)
    first_year = next((i for i, row in enumerate(head) if _is_data(row, head[:i])), len(head))
    scores = [
        (count_roles(row, options), len(row.cells) > 1 and not all(map(is_number, row.cells)), i)
        for i, row in enumerate(head[:first_year])
    ]
    if not scores:
        return None
    at = max(scores)[2]
    header, body = rows[at], rows[at + 1 :]
    if at and not _has_numbers(rows[at - 1]):
        header = _with_upper(header, rows[at - 1])
    if body and not _has_numbers(body[0]) and (lower := _with_lower(header, body[0])):
        header, body = lower, body[1:]
    return Layout(grid, rows[:at], header, body, count_roles(header, options))


def _is_data(row: Row, above: list[Row]) -> bool:
    """A year with two numbers beside it, or with one if it is under 'Year'. 'Exported, 2022' is neither."""
    years = [i for i, cell in enumerate(row.cells) if read_year(cell)]
    numbers = sum(is_number(cell) or bool(read_year(cell)) for cell in row.cells) if years else 0
    is_headed = numbers == 2 and any(
        names.meaning(str(upper[years[0]])) == ("year", 0) and not _has_numbers(upper) for upper in above[-1:]
    )
    return numbers > 2 or is_headed


def _is_years_across(row: Row, options: ReadSettings) -> bool:
    label, *cells = (cell for cell in row.cells if cell != "")
    if cells and vocabulary.is_total_of_all(str(cells[-1])):
        cells.pop()
    years = [read_year(cell) for cell in cells]
    is_year = (names.meaning(str(label)) or ("",))[0] == "year" or label == options.year_column
    return is_year and len(years) > 1 and all(years)


def _or_left(left: Cell, own: Cell) -> Cell:
    return own or left


def stacked(rows: Sequence[Row]) -> Row:
    """One header from several rows, in which a label stands over the blanks to its right."""
    *uppers, last = rows
    width = max(len(row.cells) for row in rows)
    spread = [list(accumulate((row[i] for i in range(width)), _or_left)) for row in uppers]
    columns = ((*(row[i] for row in spread), last[i]) for i in range(width))
    return Row(
        last.place, tuple(" ".join(dict.fromkeys(filter(None, map(label_in, one)))) for one in columns)
    )


def _with_upper(header: Row, upper: Row) -> Row:
    """Fill blank headers from the row above, where cells merged downwards keep their text."""
    groups = [cell for cell in map(str, upper.cells[1:]) if names.meaning(cell) or vocabulary.quantity(cell)]
    if len(groups) > 1 and upper[0] == "" and not any(names.meaning(str(c)) for c in header.cells[1:]):
        return _with_lower(replace(upper, place=header.place), header) or header
    filled = [cell for cell in header.cells if cell != ""]
    if len(set(filled)) < len(filled) and sum(cell != "" for cell in upper.cells[1:]) > 1:
        return stacked([upper, header])
    cells = (
        upper[i] if header[i] == "" and names.meaning(str(upper[i])) else header[i]
        for i in range(max(len(header.cells), len(upper.cells)))
    )
    return Row(header.place, tuple(cells))


def _with_lower(header: Row, lower: Row) -> Row | None:
    """Join a row of units, or the rest of wrapped headers, to the header. None if it is neither."""
    if sum(cell != "" for cell in lower.cells) == 1 and lower[0] != "":
        return None
    cells, group = [], ""
    for i in range(max(len(header.cells), len(lower.cells))):
        top, bottom = str(header[i]), "" if is_missing(lower[i]) else str(lower[i])
        # A header over several columns is written once, as 'Catch' is over 'Trawl' and 'Line'.
        if not top and bottom and (names.meaning(bottom) or ("total",))[0] == "total":
            top = group
        group = top if bottom and i and not names.is_weight_unit(names.simplified(bottom)) else ""
        if not top or not bottom or names.meaning(f"{top} {bottom}"):
            cells.append(f"{top} {bottom}".strip())
        else:
            cells.append(f"{top} ({bottom.strip('()[]')})")
    return Row(header.place, tuple(cells))


def assign_roles(layout: Layout, options: ReadSettings) -> dict[str, int]:
    """The column of each role that the table has. Further indices and fleets are 'index 1' and so on."""
    headers = layout.headers
    roles = {
        role: named_column(headers, wanted, f"{role}_column")
        for role in names.ROLES
        if (wanted := options.column(role)) and wanted != LEAVE_OUT
    }
    for role, key in ((FLEET, "fleet_columns"), (FLEET_DISCARDS, "fleet_discard_columns")):
        parts = (named_column(headers, name, key) for name in getattr(options, key))
        roles |= {f"{role} {number}": column for number, column in enumerate(dict.fromkeys(parts), 1)}
    if options.fleet_discard_columns and "discards" in roles:
        raise InputError(
            "`discards_column` and `fleet_discard_columns` both give the discards. Set only one."
        )
    if options.fleet_columns and "catch" in roles:
        raise InputError("`catch_column` and `fleet_columns` both give the catch. Set only one.")
    indices = [
        named_column(headers, name, "index_columns") for name in options.index_columns if name != LEAVE_OUT
    ]
    summed = {"catch": options.fleet_columns, "discards": options.fleet_discard_columns}
    for role in (role for role in names.ROLES if not summed.get(role)):
        taken = {*roles.values(), *(indices if role != "cpue" else ())}
        if role == "state":  # which is both a fleet and the State's share
            taken -= {column for key, column in roles.items() if key.startswith(FLEET)}
        if options.column(role) is None and (found := _recognised(layout, role, taken)):
            roles[role] = found[0]
    if not options.index_columns and options.cpue_column is None:
        indices = [
            i
            for i, header in enumerate(headers)
            if names.labels_an_index(header) and headers.count(header) == 1
            if not ("cpue" in roles and names.meaning(header))  # which is the same CPUE, unstandardised
        ]
        if len(indices) == 1:
            roles.setdefault("cpue", indices[0])
    further = [i for i in dict.fromkeys(indices) if i not in roles.values()]
    roles |= {f"{INDEX} {number}": column for number, column in enumerate(further, 1)}
    if "year" not in roles and not headers[0] and sum(bool(read_year(r[0])) for r in layout.body[:3]) > 1:
        roles["year"] = 0  # row names, as R and pandas write them
    return roles


def named_column(headers: list[str], wanted: str, setting: str) -> int:
    for same in (str.strip, names.simplified):
        matches = [i for i, header in enumerate(headers) if same(header) == same(wanted)]
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise InputError(f"{len(matches)} columns are headed {quoted(wanted)}. {_RENAME}")
    known = list(filter(None, headers))
    raise InputError(
        f"`{setting}` is {quoted(wanted)}, but no column has that header. {suggest(wanted, known)}",
        setting=setting,
        choices=known,
    )


def _recognised(layout: Layout, role: str, taken: set[int]) -> list[int]:
    """The one best column for the role, in a list that is empty if there is none."""
    ranks = {i: layout.meanings[i][1] for i in layout.columns_of(role) if i not in taken}
    best = [i for i, rank in ranks.items() if rank == min(ranks.values())]
    if len({tuple(row[i] for row in layout.body) for i in best}) > 1:
        rivals = [layout.headers[i] for i in best]
        if ranks[best[0]] == names.WEAK and role in ("tac", "stock"):
            return best[:1] if role == "stock" else []
        are_labelled = all(names.labels_an_index(name) and names.qualifier(name) for name in rivals)
        if are_labelled and len(set(rivals)) == len(rivals):
            return []  # several indices, none of them the chief
        remedy = f"Choose one with `{role}_column`." if len(set(rivals)) > 1 else _RENAME
        remedy += " If they are parts of it, name them with `fleet_columns`." * (role == "catch")
        raise InputError(
            f"Columns {listing(map(quoted, rivals))} could each be the {role}. {remedy}",
            setting=f"{role}_column",
            choices=rivals * (len(set(rivals)) > 1),
        )
    return best[:1]


def _is_namesake(header: str, cells: list[Cell], role: str) -> bool:
    """An 'index' that only counts the rows, or a 'State' that holds names such as NSW."""
    if role == "state":
        return bool(cells) and all(str(cell)[0].isalpha() and cell != UNCALCULATED for cell in cells)
    counts = list(dict.fromkeys(str(cell).removesuffix(".0") for cell in cells))
    if names.simplified(header) != "index" or not all(map(str.isdecimal, counts)):
        return False
    steps = {int(later) - int(earlier) for earlier, later in pairwise(counts)}
    return steps == {1} or 1 < len(counts) <= len(cells) / 8 or (not steps and counts[:1] in ([], ["0"]))
