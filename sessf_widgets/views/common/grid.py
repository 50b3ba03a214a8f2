"""A user's table as plain data for the grid: its cells, what each column became, and where a fault is."""

import re
from collections.abc import Sequence
from typing import Any

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.screen import Suspect
from sessf_widgets.sources import choices
from sessf_widgets.stocks.grid import Grid, Row
from sessf_widgets.stocks.mending import edited, headed, header_numbers, letters
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.parsing import names
from sessf_widgets.stocks.parsing.cells import is_number, label_in, read_year
from sessf_widgets.stocks.parsing.header import find_layout
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import quoted

ROWS_SHOWN, COLUMNS_SHOWN, _MOST_LABELS = 120, 60, 200
_NUMBERED = {"fleet": "fleet_columns", "discards of fleet": "fleet_discard_columns", "index": "index_columns"}
_NUMBERED |= {"part": "part_columns", "count": "count_columns"}


def settings_found(stock: Stock | None) -> dict[str, str]:
    """For each header that was read, the setting that would give it the same role."""
    found = {}
    for role, header in stock.reading.columns.items() if stock else ():
        name = (
            "fish length"
            if role == "length" and stock and not stock.logbook
            else role.removesuffix(" by part")
        )
        found[header] = (
            _NUMBERED.get(re.sub(r" \d+$", "", role), "")
            if role[-1].isdigit()
            else f"{name.replace(' ', '_')}_column"
        )
        found[header] = "error" if role.startswith("error of") else found[header]
    return found


def _header(grid: Grid, options: ReadSettings, table: str) -> tuple[Row, list[int]]:
    """As the reader takes it, and the numbers of its rows."""
    try:
        if numbers := header_numbers(options, table):
            return headed(grid, options, table).rows[0], numbers
        layout = find_layout(grid, options)
    except InputError:
        layout = None
    header = layout.header if layout and layout.header.place.startswith("row") else grid.rows[0]
    return header, [header.number]


def _faults(message: str, headers: Sequence[str], top: int) -> list[tuple[int, int]]:
    """The cells that a refusal names. A column of -1 is the whole row."""
    rows = [int(number) for number in re.findall(r"\b[Rr]ow (\d+)", message)]
    columns = [
        i
        for i, header in enumerate(headers)
        if header and re.search(rf"(?i)columns? .*{re.escape(quoted(header))}", message)
    ]
    if "was found among" in message:
        return []
    return [
        (row, column)
        for row in rows or [top]
        for column in columns[: 1 if rows else None] or [-1] * bool(rows)
    ]


def _doubted(
    grid: Grid, headers: Sequence[str], stock: Stock, suspects: Sequence[Suspect]
) -> list[tuple[int, int]]:
    columns = {
        role: headers.index(header) for role, header in stock.reading.columns.items() if header in headers
    }
    columns |= {header: i for i, header in enumerate(headers) if header in stock.further_indices}
    return [
        (row.number, columns.get(suspect.series, -1))
        for suspect in suspects
        for row in grid.rows
        if "year" in columns and read_year(row[columns["year"]]) in suspect.years
    ]


def described(
    plain: Grid,
    table: str,
    options: ReadSettings,
    outcome: Stock | InputError,
    suspects: Sequence[Suspect],
    start: int | None,
) -> dict[str, Any]:
    """`table` is its name among several. It shows the rows from the `start`th, or by default any fault."""
    grid = edited(plain, options, table)
    if not grid.rows:
        return {}
    header, numbers = _header(grid, options, table)
    width = min(max(len(row.cells) for row in grid.rows[:1000]), COLUMNS_SHOWN)
    headers, given = [label_in(header[i]) for i in range(width)], options.given()
    stock = outcome if isinstance(outcome, Stock) else None
    faults = (
        _doubted(grid, headers, stock, suspects) if stock else _faults(str(outcome), headers, header.number)
    )
    if start is None:
        first = next((i for i, row in enumerate(grid.rows) if faults and row.number == faults[0][0]), 0)
        start = first // ROWS_SHOWN * ROWS_SHOWN
    found, body = settings_found(stock), [row for row in grid.rows if row.number > max(numbers)]

    def column(i: int, name: str) -> dict[str, Any]:
        labels = list(dict.fromkeys(label_in(row[i]) for row in body if row[i] != ""))
        is_label = 2 * sum(map(is_number, labels)) < len(labels) or len(labels) <= min(len(body) / 3, 20)
        is_label &= found.get(name) not in (
            "year_column",
            "catch_column",
            "cpue_column",
            "tac_column",
            "error",
        )
        return {
            "letter": letters(i),
            "header": name,
            "found": {"error": "An index's error", **choices.ROLES}.get(found.get(name, ""), ""),
            "role": choices.role_given(given, name),
            "stated": names.unit_of(name) or "",
            "unit": options.unit_of(name) or "",
            "labels": labels if is_label and 1 < len(labels) <= _MOST_LABELS else [],
            "kept": choices.labels_kept(given, name),
        }

    return {
        "columns": [column(i, name) for i, name in enumerate(headers)],
        "rows": [
            [row.number, [label_in(row[i]) for i in range(width)]]
            for row in grid.rows[start : start + ROWS_SHOWN]
        ],
        "header": numbers,
        "faults": faults[:500],
        "edited": sorted(choices.edits_of(options, table)),
        "page": [start, ROWS_SHOWN, len(grid.rows)],
        "roles": list(choices.ROLES.items()),
        "units": choices.UNITS,
    }
