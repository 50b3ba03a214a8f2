"""Telling a table's rows of data from its totals and footnotes, and picking one stock's."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import cache

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.spellings import FIRST_YEAR, LAST_YEAR
from sessf_widgets.stocks.grid import Cell, Grid, Row
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.parsing import names, vocabulary
from sessf_widgets.stocks.parsing.cells import (
    Mark,
    decimal_mark,
    is_number,
    label_in,
    read_number,
    read_period,
    read_year,
)
from sessf_widgets.stocks.parsing.header import Layout, count_roles
from sessf_widgets.stocks.remarks import Remarks, named
from sessf_widgets.words import listing, quoted

MAX_ASIDES = 10_000
_SUMMARY = re.compile(
    r"(grand |sub ?)?totals?\b|(sum|mean|average|avg|median|all years)\b|\d{4} (sub ?)?total$"
)


@dataclass(frozen=True)
class Body:
    years: list[int]
    rows: list[Row]
    """Those of data, each in the year at the same place."""
    skipped: list[Row]
    stock: str
    """The name in the stock column, if there is one."""


def sort_rows(layout: Layout, roles: Mapping[str, int], options: ReadSettings, remarks: Remarks) -> Body:
    values = [column for role, column in roles.items() if role not in ("year", "stock")]
    years = _years(layout, roles, remarks)
    last = max((i for i, year in enumerate(years) if year), default=-1)
    dated: list[tuple[int, Row]] = []
    skipped: list[Row] = []
    total_of = cache(lambda column: _total([row[column] for _, row in dated]))

    def is_sum(row: Row, column: int) -> bool:
        """Asked only below the last year, when every row of data is known."""
        try:
            total, mark = total_of(column)
            return math.isclose(read_number(row[column], mark), total, rel_tol=1e-3)
        except InputError:
            return False

    for i, (year, row) in enumerate(zip(years, layout.body, strict=True)):
        if year:
            dated.append((year, row))
            continue
        if len(skipped) >= MAX_ASIDES:
            raise InputError(
                f"It has more than the limit of {MAX_ASIDES:,} rows without a year. Delete them."
            )
        if i < last and count_roles(row, options) > 1 and row.text != layout.header.text:
            raise InputError(f"A second table begins at {row.place}. Put all the columns in one table.")
        if not _is_aside(row, roles["year"], values, is_sum, below=i > last):
            cell = row[roles["year"]]
            fault = f"has {quoted(cell)} for its year" if cell != "" else "has values but no year"
            raise InputError(
                f"{row.place.capitalize()} {fault}. Write a year from {FIRST_YEAR} to {LAST_YEAR}, "
                "as 2019 or 2019/20, or delete the row."
            )
        skipped.append(row)
    if not dated:
        raise InputError("There are no rows of data under the header. Add a row for each year.")
    check_widths(layout.grid, layout.header, [row for _, row in dated])
    stock, dated = _one_stock(dated, roles.get("stock"), options.stock)
    kept = only_rows([row for _, row in dated], layout.header, values, options, remarks)
    dated = [pair for pair, is_kept in zip(dated, kept, strict=True) if is_kept]
    return Body([year for year, _ in dated], [row for _, row in dated], skipped, stock)


def _years(layout: Layout, roles: Mapping[str, int], remarks: Remarks) -> list[int | None]:
    """Each row's year. Beside months or fleets, it is often written only on its first row."""
    cells = [row[roles["year"]] for row in layout.body]
    years = list(map(read_year, cells))
    periods = [year or read_period(cell) for year, cell in zip(years, cells, strict=True)]
    known = list(filter(None, periods))
    is_time = names.simplified(layout.headers[roles["year"]]).startswith("time")
    if periods != years and (is_time or len(known) >= 1.5 * len(set(known))):
        remarks.notes.append("Each month or other part of a year is read as in its calendar year.")
        years = periods
    labels = [
        i for i, h in enumerate(layout.headers) if i not in roles.values() and vocabulary.heads_parts(h)
    ]
    blank = [
        i
        for i, row in enumerate(layout.body)
        if i and cells[i] == "" and any(row[label] != "" for label in labels) and not is_summary(row)
    ]
    if 2 * len(blank) >= len(known):  # and not a year or two that were lost
        for i in blank:
            years[i] = next((year for year in reversed(years[max(i - 3, 0) : i]) if year), None)
        remarks.notes.extend(["Each year was filled down the rows below it."] * bool(blank))
    return years


def only_rows(
    rows: list[Row], header: Row, values: Collection[int], options: ReadSettings, remarks: Remarks
) -> list[bool]:
    """Whether each row has a wanted label, in every column that holds one."""
    if not options.only_rows:
        return [True] * len(rows)
    labels = {i: [label_in(row[i]) for row in rows] for i in range(len(header.cells)) if i not in values}
    keys = {i: list(map(names.simplified, column)) for i, column in labels.items()}
    wanted: dict[int, set[str]] = defaultdict(set)
    for name in options.only_rows:
        title, label = map(names.simplified, name.rpartition("=")[::2])
        holders = [i for i in keys if label in keys[i] and title in ("", names.simplified(str(header[i])))]
        if len(holders) > 1:
            choices = [f"{header[i]}={name}" for i in holders]
            message = (
                f"`only_rows` names {quoted(name)}, which several columns hold. Write one of "
                f"{named(choices)}."
            )
            raise InputError(message, setting="only_rows", choices=choices)
        if not holders:
            known = [text for column in labels.values() for text in column if text and not is_number(text)]
            known = list(dict.fromkeys(known))[:50]
            message = f"`only_rows` names {quoted(name)}, but no row has that label. {suggest(name, known)}"
            raise InputError(message, setting="only_rows", choices=known)
        wanted[holders[0]].add(label)
    kept = [all(keys[i][row] in held for i, held in wanted.items()) for row in range(len(rows))]
    if not any(kept):
        raise InputError(f"No row is of {named(options.only_rows)} at once. Change `only_rows`.")
    remarks.notes.append(
        f"Only the rows of {named(options.only_rows)} were read: {sum(kept)} of {len(kept)}."
    )
    return kept


def _is_aside(
    row: Row, year_column: int, values: list[int], is_sum: Callable[[Row, int], bool], *, below: bool
) -> bool:
    """Whether a row without a year is a note or a total, not data that has lost its year."""
    if any("\n" in str(cell) and re.search(r"\n\d{4}", str(cell)) for cell in row.cells):
        raise _open_quote(row)
    numbers = [column for column in values if is_number(row[column])]
    if not numbers or is_summary(row):
        return True
    if row[year_column] == "":
        return below and any(is_sum(row, column) for column in numbers)
    return below and not re.search(r"\d{3}", str(row[year_column])[:7]) and len(numbers) < max(len(values), 2)


def is_summary(row: Row) -> bool:
    texts = [cell for cell in row.cells if isinstance(cell, str)]
    return any(_SUMMARY.match(names.simplified(text)) or _is_foreign_total(text) for text in texts)


def _is_foreign_total(text: str) -> bool:
    is_english = re.search(r"(?i)\b(all|both|combined)\b", text)  # which may label the only row of its year
    return vocabulary.says_total(text) and vocabulary.is_total_of_all(text) and not is_english


def _open_quote(row: Row) -> InputError:
    return InputError(f"A quotation mark opens in {row.place} and runs over the rows below it. Remove it.")


def _total(column: list[Cell]) -> tuple[float, Mark]:
    cells = list(filter(is_number, column))
    mark = decimal_mark(cells) or "point"
    try:
        return sum(read_number(cell, mark) for cell in cells) if len(cells) > 1 else math.nan, mark
    except InputError:
        return math.nan, mark


def check_widths(grid: Grid, header: Row, rows: list[Row]) -> None:
    """In delimited text, a row that is wider or narrower than the rest has its values out of place."""
    if not grid.separator:
        return
    width = len(header.cells)
    usual = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    for row in rows:
        if any(re.search(r"\n\d{4}\D", str(cell)) for cell in row.cells):
            raise _open_quote(row)
        extra = row.cells[width:]
        is_remark = bool(extra) and all(cell != "" and not is_number(cell) for cell in extra)
        if any(map(is_number, extra)) or (len(row.cells) > max(width, usual) and not is_remark):
            raise InputError(
                f"{row.place.capitalize()} has {len(row.cells)} cells, and the header has {width}. "
                'Remove the extra separator, or put quotes around numbers such as "1,234".'
            )


def _one_stock(
    dated: list[tuple[int, Row]], column: int | None, wanted: str | None
) -> tuple[str, list[tuple[int, Row]]]:
    if column is None:
        if wanted:
            raise InputError(
                "`stock` is set, but the table has no stock column. Name it with `stock_column`."
            )
        return "", dated
    groups: dict[str, list[tuple[int, Row]]] = {}
    spellings: dict[str, str] = {}
    name = ""
    for year, row in dated:
        # A name is often written only on its first row, or in merged cells.
        name = label_in(row[column]) or name
        groups.setdefault(spellings.setdefault(names.simplified(name), name), []).append((year, row))
    if wanted is None and len(groups) == 1:
        return next(iter(groups.items()))
    if wanted is None:
        shown = [*map(quoted, list(groups)[:20]), *(["more"] if len(groups) > 20 else [])]
        message = f"The table holds {len(groups)} stocks: {listing(shown)}. Choose one with `stock`."
    elif found := spellings.get(names.simplified(wanted)):
        return found, groups[found]
    else:
        message = f"The table has no stock {quoted(wanted)}. {suggest(wanted, groups)}"
    raise InputError(message, setting="stock", choices=groups)
