"""The stocks of one file: a workbook with a sheet for each, or a long table with a column of their names."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import PurePosixPath
from typing import Any

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.formats.workbook import is_workbook, workbook_grids
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.parsing.cells import is_number, read_year
from sessf_widgets.stocks.parts import read_parts
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.stocks.table import Table
from sessf_widgets.words import slug

MOST_MEMBERS = 200


@dataclass(frozen=True)
class Member:
    """One of them, which is read only when it is asked for."""

    name: str
    chosen_by: str
    """The setting that picks it out by that name: `sheet` or `stock`."""
    file: str
    data: bytes = field(repr=False)

    def load(self, reading: Mapping[str, Any]) -> Stock:
        options = ReadSettings(**{**reading, self.chosen_by: self.name})
        (stock,) = read_parts([Table(self.data, self.file, self.name, options)])
        return replace(stock, name=self.name.strip(), layout=options.given())


@lru_cache(maxsize=2)
def members_of(file: str, data: bytes) -> dict[str, Member]:
    """By names that are fit for files and addresses. It is empty unless the file holds several stocks."""
    try:
        read_parts([Table(data, file, PurePosixPath(file).stem, ReadSettings())])
    except InputError as error:
        chosen_by, names = error.setting, error.choices
    else:
        return {}
    if chosen_by not in ("sheet", "stock"):
        return {}
    if chosen_by == "sheet" and is_workbook(data):
        names = _sheets_of_data(data, names)
    if len(names) > MOST_MEMBERS:
        raise InputError(f"{file} holds over the limit of {MOST_MEMBERS} stocks. Divide it between files.")
    members: dict[str, Member] = {}
    for name in names:
        key = slug(name) if slug(name) not in members else f"{slug(name)}-{len(members) + 1}"
        members[key] = Member(name, chosen_by, file, data)
    return members


def _sheets_of_data(data: bytes, readable: tuple[str, ...]) -> tuple[str, ...]:
    """A sheet of figures by year counts even if it cannot be read, so that no stock is left out unnoticed."""
    return tuple(
        grid.sheet
        for grid in workbook_grids(data)
        if grid.sheet in readable
        or sum(bool(read_year(row[0])) and any(map(is_number, row.cells[1:])) for row in grid.rows) > 2
    )
