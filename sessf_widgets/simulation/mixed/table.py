"""The table that describes a fishery: a row for each stock, and a column for each fleet or setting."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sessf_widgets.errors import InputError, suggest, within
from sessf_widgets.settings import TABLE
from sessf_widgets.simulation.mixed.settings import MixedSettings
from sessf_widgets.simulation.settings import MseSettings, StudySettings
from sessf_widgets.stocks.grid import Grid, Row, delimited_grids
from sessf_widgets.stocks.parsing.cells import Mark, decimal_mark, is_missing, is_number, read_number
from sessf_widgets.stocks.parsing.rows import check_widths
from sessf_widgets.words import as_key, quoted

MAX_STOCKS, MAX_FLEETS, LONGEST_NAME, LONGEST_TABLE = 20, 10, 60, 100_000
ONE_FLEET = "All fleets"
_OWN = ("stock", "data", "target", "indicator", "companion_of")
_SYNONYMS = {"name": "stock", "rule": "strategy", "file": "data", "key_species": "companion_of"}
_REMARKS = re.compile(r"(note|remark|comment|description|source)s?|total(_catch)?(_\(t\))?")
_FLEET = re.compile(r"(?:(?:catch|landings)\b:? *(.*)|(.*?) *\b(?:catch|landings))", re.IGNORECASE)
_UNIT = re.compile(r"(.*?) *(?:[(\[](.*)[)\]]| (t|kg))")
_FOOTER = re.compile(r"[*#†`]|(notes?|sources?)\b|(\S+ +){4}", re.IGNORECASE)
_YES_OR_NO = dict.fromkeys(("yes", "y", "true", "1"), True) | dict.fromkeys(("no", "n", "false", "0"), False)


class Entry(NamedTuple):
    """One stock, as the table has it."""

    name: str
    data: str
    catches: dict[str, float]
    """Tonnes by fleet, at today's effort. It is empty if the table has no fleets."""
    is_target: bool
    indicator: str
    companion_of: str
    settings: dict[str, str | float]
    """Those of `mse`."""


def read_fishery(text: str) -> list[Entry]:
    """The stocks of a table that has a row for each, and a column of catches for each fleet."""
    if len(text) > LONGEST_TABLE:
        raise InputError(f"It has over {LONGEST_TABLE:,} characters. Give a row for each stock, and no more.")
    grid, header, rows = _grid(text)
    keys, fleets = _columns(header, rows)
    numbers = (cell for row in rows for cell in row.cells if is_number(cell))
    mark = decimal_mark(numbers) or ("point" if grid.separator == "," else None)
    entries = []
    for row in rows:
        with within(row.place.capitalize()):
            entries.append(_entry(row, keys, fleets, mark))
    for fleet in fleets.values():
        if not any(entry.catches[fleet] for entry in entries):
            raise InputError(f"The fleet {quoted(fleet)} catches nothing. Give it a catch, or remove it.")
    return _linked(entries)


def _key(cell: object) -> str:
    return _SYNONYMS.get(key := as_key(cell), key)


def _grid(text: str) -> tuple[Grid, Row, list[Row]]:
    """The header is the row with the most known names. Titles above and notes below are passed over."""
    known = {*_OWN, *MseSettings.specs()}
    headed = [
        (len(keys & known), grid, at)
        for grid in delimited_grids(text)
        for at, row in enumerate(grid.rows[:20])
        if "stock" in (keys := set(map(_key, row.cells)))
    ]
    if not headed:
        raise InputError(
            "It needs a row of headers such as 'stock, strategy, species, trawl catch', with a stock a row "
            "below. In Python, give a file as a Path, since text is taken to be the table itself."
        )
    _, grid, at = max(headed, key=lambda match: match[0])
    header, *rows = grid.rows[at:]
    name = list(map(_key, header.cells)).index("stock")
    rows = [
        _rejoined(row)
        for row in rows
        if _key(row[name]) not in ("total", "totals")
        and not re.fullmatch(r"[-:= ]+", row.text)
        and not (_FOOTER.match(row.text) and sum(cell != "" for cell in row.cells) == 1)
    ]
    if not 0 < len(rows) <= MAX_STOCKS:
        raise InputError(f"It has {len(rows)} stocks. Give from 1 to {MAX_STOCKS}, a row each.")
    check_widths(grid, header, rows)
    return grid, header, rows


def _rejoined(row: Row) -> Row:
    """A strategy's options are split at their commas, unless someone thought to put it in quotes."""
    cells: list[str] = []
    for cell in map(str, row.cells):
        if cells and cells[-1].count("(") > cells[-1].count(")") and "=" in cell:
            cells[-1] += f", {cell}"
        else:
            cells.append(cell)
    return replace(row, cells=tuple(cells))


def _columns(header: Row, rows: Sequence[Row]) -> tuple[dict[int, str], dict[int, str]]:
    """The key of each column that is a setting, and the name of each that is a fleet."""
    shared = MixedSettings.specs()
    of_mse = {name: spec for name, spec in MseSettings.specs().items() if name not in StudySettings.specs()}
    known = [*_OWN, *(name for name, spec in of_mse.items() if spec.unit != TABLE)]
    keys, fleets = {}, {}
    for column in range(max(len(row.cells) for row in (header, *rows))):
        if (key := _key(title := str(header[column]))) in shared:
            raise InputError(f"All stocks share one {quoted(key)}. Remove the column, and set `{key}`.")
        if key in known:
            keys[column] = key
        elif not key:
            for row in (row for row in rows if row[column] != ""):
                raise InputError(
                    f"{row.place.capitalize()} has {quoted(row[column])} under no header. Give its column "
                    "one, or remove the extra separator."
                )
        elif not _REMARKS.fullmatch(key):
            fleets[column] = _fleet(title, known)
    for names in (list(keys.values()), [name.casefold() for name in fleets.values()]):
        for name in (name for name in names if names.count(name) > 1):
            raise InputError(f"Two columns stand for {quoted(name)}. Remove or rename one.")
    if len(fleets) > MAX_FLEETS:
        raise InputError(f"It has {len(fleets)} fleets, and the limit is {MAX_FLEETS}. Join some.")
    return keys, fleets


def _fleet(title: str, known: Sequence[str]) -> str:
    words, unit = " ".join(title.replace("_", " ").split())[: 2 * LONGEST_NAME], ""
    if with_unit := _UNIT.fullmatch(words):
        words, unit = with_unit[1], with_unit[2] or with_unit[3] or ""
    if not (match := _FLEET.fullmatch(words)):
        nearest = suggest(as_key(title), known)
        remedy = nearest if nearest.endswith("?") else f"Use {', '.join(_OWN)} or a setting of mse."
        raise InputError(
            f"The column {quoted(title)} is not known. {remedy} Head a fleet's column like 'trawl catch'."
        )
    if unit.lower() not in ("", "t", "tonnes"):
        raise InputError(f"The column {quoted(title)} must be in tonnes. Head it like 'trawl catch (t)'.")
    name = match[1] or match[2] or ONE_FLEET
    return name[0].upper() + name[1:]


def _entry(row: Row, keys: dict[int, str], fleets: dict[int, str], mark: Mark | None) -> Entry:
    cells = {key: str(row[column]) for column, key in keys.items() if not is_missing(row[column])}
    name, data, target, indicator, companion_of = (" ".join(cells.pop(key, "").split()) for key in _OWN)
    if not 0 < len(name) <= LONGEST_NAME:
        raise InputError(f"Give its stock a name of 1 to {LONGEST_NAME} characters.")
    if target and target.lower() not in _YES_OR_NO:
        raise InputError(f"Its target is {quoted(target)}. Write yes or no.")
    catches = {fleet: _number(str(row[column]), fleet, mark) for column, fleet in fleets.items()}
    for fleet in (fleet for fleet in catches if math.isnan(catches[fleet])):
        raise InputError(f"The catch of {quoted(fleet)} is missing. Write 0 if it takes none of this stock.")
    if catches and not any(catches.values()):
        raise InputError(f"No fleet catches {quoted(name)}. Give it a catch, or remove the row.")
    settings = {
        key: _number(cell, key, mark)
        if MseSettings.specs()[key].type in (int, float) and is_number(cell) and not cell.startswith("-")
        else cell
        for key, cell in cells.items()
    }
    is_target = _YES_OR_NO[target.lower()] if target else not companion_of
    return Entry(name, data, catches, is_target, indicator, companion_of, settings)


def _number(cell: str, column: str, mark: Mark | None) -> float:
    try:
        return read_number(cell, mark, "t")
    except InputError as error:
        cause = str(error).split(". ")[0].removesuffix(".")
        raise InputError(f"Under {quoted(column)}, {cause}. Write a number such as 1200 or 0.35.") from None


def _linked(entries: list[Entry]) -> list[Entry]:
    """With each indicator and key species spelled as its own row has it."""
    by_name: dict[str, Entry] = {}
    for entry in entries:
        if by_name.setdefault(entry.name.casefold(), entry) is not entry:
            raise InputError(f"Two stocks are called {quoted(entry.name)}. Rename one.")

    def named(entry: Entry, column: str) -> str:
        if not (name := getattr(entry, column)):
            return ""
        other = by_name.get(name.casefold())
        if other is None or other is entry:
            others = [other.name for other in entries if other is not entry]
            remedy = suggest(name, others) if others else "Add a row for it."
            raise InputError(f"{entry.name}: Its {column}, {quoted(name)}, is not another stock. {remedy}")
        if getattr(other, column):
            raise InputError(
                f"{entry.name}: Its {column}, {quoted(name)}, has one of its own. Name one that has none."
            )
        return other.name

    return [
        entry._replace(indicator=named(entry, "indicator"), companion_of=named(entry, "companion_of"))
        for entry in entries
    ]
