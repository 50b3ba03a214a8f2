"""openMSE's Data file: a label and its values on each row, as `XL2Data` in MSEtool reads it."""

import re
from dataclasses import replace

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.age_tables.layout import AgeLayout, read_age
from sessf_widgets.stocks.grid import Grid, Row
from sessf_widgets.stocks.options import WEIGHT_UNITS, ReadSettings
from sessf_widgets.stocks.other_tools.recognised import Recognised, label, not_read
from sessf_widgets.stocks.parsing import names
from sessf_widgets.stocks.parsing.cells import is_missing, is_number, read_year
from sessf_widgets.stocks.parsing.header import Layout
from sessf_widgets.words import quoted

_OWN_LABELS = {
    "lhyear",
    "last historical year",
    "duration t",
    "maximum age",
    "fmsy m",
    "bmsy b0",
    "cal bins",
    "cv catch",
    "cv abundance index",
    "von bertalanffy k parameter",
}
_INDEX = re.compile(r"((spawning|vulnerable) )?abundance index|index \d+")
_COMPOSITION = re.compile(r"(caa|cal) (\d{4})")


def recognise(grid: Grid, options: ReadSettings) -> Recognised | None:
    labels = [label(row) for row in grid.rows]
    if "catch" not in labels or len(_OWN_LABELS.intersection(labels)) < 2:
        return None
    held: dict[str, Row] = {}
    for key, row in zip(labels, grid.rows, strict=True):
        if not all(map(is_missing, row.cells[1:])) and (key, row[1]) != ("name", "Data"):
            if key in held and (key in ("year", "catch", "units") or _INDEX.fullmatch(key)):
                raise InputError(f"{quoted(row[0])} is in both {held[key].place} and {row.place}. Keep one.")
            held.setdefault(key, row)
    if "year" not in held or not read_year(held["year"][1]):
        raise InputError("It is an openMSE Data file with no calendar years. Give it a 'Year' row.")
    named = {names.simplified(str(header)) for header in (*options.given().values(), *options.index_columns)}
    indices = [key for key in held if _INDEX.fullmatch(key)]
    series = {key: row for key, row in held.items() if key in ("year", "catch", *indices, *named)}
    warnings: list[str] = []
    if "catch" in series:
        unit = _unit(held.get("units"), options, warnings)
        series["catch"] = Row(held["catch"].place, (f"{held['catch'][0]}{unit}", *held["catch"].cells[1:]))
    header, *body = Grid([series.pop("year"), *series.values()]).transposed().rows
    body = [row for row in body if not all(map(is_missing, row.cells))]
    ages = _ages(grid, held, warnings)
    used = {"name", "year", "units", *series, *(key for key in held if ages and key.startswith("caa "))}
    rest = (
        f"{found[1].upper()} by year" if (found := _COMPOSITION.fullmatch(key)) else str(row[0])
        for key, row in held.items()
        if key not in used
    )
    is_chosen = options.cpue_column is not None
    further = [str(held[key][0]) for key in indices if key != "abundance index" and not is_chosen]
    return Recognised.of(
        Layout(Grid([header, *body], sheet=grid.sheet), [], header, body, 2),
        notes=["Read as an openMSE Data file.", *not_read(list(dict.fromkeys(rest)))],
        warnings=warnings,
        name=str(held["name"][1]) if "name" in held else "",
        ages=ages,
        implied={"cpue_column": further[0]}
        if len(indices) == len(further) == 1
        else {"index_columns": tuple(further)},
    )


def _unit(row: Row | None, options: ReadSettings, warnings: list[str]) -> str:
    """The catch's unit as a header gives it. openMSE's 'Units' is free text."""
    if row and names.is_weight_unit(names.simplified(text := str(row[1]))):
        return f" ({text})"
    if row and not options.unit:
        raise InputError(
            f"Its 'Units' ({row.place}) are {quoted(row[1])}, which is not a known unit of weight. Convert "
            "the catch to tonnes and write 't' there, or set `unit`.",
            setting="unit",
            choices=WEIGHT_UNITS,
        )
    if not options.unit:
        warnings.append("The file has no 'Units', so its catch is taken to be in tonnes.")
    return ""


def _ages(grid: Grid, held: dict[str, Row], warnings: list[str]) -> AgeLayout | None:
    """Rows such as 'CAA 2011', which count the fish from age 0 to the maximum age."""
    rows = [
        Row(row.place, (found[2], *row.cells[1:]))
        for row in grid.rows
        if (found := _COMPOSITION.fullmatch(label(row))) and found[1] == "caa" and found[0] in held
    ]
    if not rows:
        return None
    oldest = read_age(held["maximum age"][1]) if "maximum age" in held else None
    width = max(i for row in rows for i, cell in enumerate(row.cells) if is_number(cell))
    if oldest is None or width != oldest[0] + 1:
        warnings.append(
            "The catch at age is not read, since its rows do not have a count for each age from 0 to the "
            "'Maximum age'. Correct them, or give an age table."
        )
        return None
    header = Row(rows[0].place, ("Year", *map(str, range(width))))
    body = [replace(row, cells=row.cells[: width + 1]) for row in rows]
    return AgeLayout(Grid(body, sheet=grid.sheet), header, body, {"year": 0}, list(range(1, width + 1)))
