"""Telling a length table from any other, and which of its shapes it has."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.age_tables.layout import SampleLayout, find_age_layout, sample_roles, with_counts
from sessf_widgets.stocks.grid import Cell, Grid, Row
from sessf_widgets.stocks.length_tables.bins import read_label, size_of
from sessf_widgets.stocks.length_tables.headers import CM_PER, length_header, says_ages, says_lengths, unit_in
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings
from sessf_widgets.stocks.parsing import names, vocabulary
from sessf_widgets.stocks.parsing.cells import is_missing, is_number, read_period, read_year, read_year_header
from sessf_widgets.stocks.parsing.header import ROWS_SEARCHED, role_of, searched
from sessf_widgets.stocks.remarks import named

_FEWEST_BINS, _FEWEST_UNNAMED, _FEWEST_FISH = 4, 10, 20
_YOUNGEST_LENGTH = 5
"""Whole numbers that count up from below this are taken for ages, unless something says otherwise."""


@dataclass(frozen=True, kw_only=True)
class LengthLayout(SampleLayout):
    """Lengths run down a column with the role 'length', or else across the header."""

    noun = "length"

    unit: str = ""
    part: str = ""
    """What each number is of its bin, where the table says."""
    is_ss_dl: bool = False
    holds_fish: bool = False
    """Whether each column is a year's list of lengths."""
    caution: str = ""


def find_length_layout(grid: Grid, options: ReadSettings, title: str) -> LengthLayout | None:
    if options.fish_length_column == LEAVE_OUT or options.classes == "ages":
        return None
    for at, row in enumerate(searched(grid.rows)):
        about = " ".join([title, grid.sheet, *(above.text for above in grid.rows[max(at - 4, 0) : at])])
        about = "lengths" if options.classes == "lengths" else about
        found = LengthLayout(grid, row, grid.rows[at + 1 :], {}, [])
        is_inside = at and is_number(grid.rows[at - 1][0])  # a table with no header starts at its first row
        for shape in (_across, _down, *[_unnamed] * (not is_inside), _listed):
            if layout := shape(found, about, options):
                return layout if layout.unit else replace(layout, unit=_unit_beside(layout, at))
        if sum(map(is_number, row.cells)) > 2 or (at > 10 and is_number(row[0])):
            break
    return None


def _unit_beside(layout: LengthLayout, at: int) -> str:
    """From a row of units under the header, or a title, but not the 'mm' of a mesh size."""
    below = [str(row[layout.roles.get("length", 0)]) for row in layout.body[:1]]
    titles = [row.text for row in layout.grid.rows[max(at - 4, 0) : at]]
    texts = [*below, *(re.sub(r"(?i)\d[\d.,]* ?-?[cm]m", "", text) for text in titles if says_lengths(text))]
    return next((unit for text in texts if (unit := unit_in(text)) in ("cm", "mm")), "")


def _sizes(cells: list[Cell]) -> list[float]:
    return [size_of(label) for cell in cells if (label := read_label(cell))]


def _could_be_ages(sizes: list[float]) -> bool:
    ordered = sorted(set(sizes))
    return (
        bool(ordered)
        and ordered[0] < _YOUNGEST_LENGTH
        and ordered[0].is_integer()
        and (ordered[1:3] == [ordered[0] + 1, ordered[0] + 2])
    )


def _rise(sizes: list[float]) -> bool:
    is_of_years = all(read_year(size) or read_period(size) for size in sizes)
    return len(sizes) >= _FEWEST_BINS and all(a < b for a, b in pairwise(sizes)) and not is_of_years


def _may_be_unnamed(sizes: list[float], about: str, options: ReadSettings) -> bool:
    """Whether a long run of bare numbers is of lengths, and not of ages or the codes of zones."""
    is_of_series = vocabulary.says_catch(about) or vocabulary.quantity(about) == "index"
    is_claimed = options.fleet_columns or options.index_columns or (options.catch_column or "").isdigit()
    return len(sizes) >= _FEWEST_UNNAMED and not (
        is_of_series or is_claimed or says_ages(about) or _could_be_ages(sizes)
    )


def _across(found: LengthLayout, about: str, options: ReadSettings) -> LengthLayout | None:
    """A column for each bin, and a row for each sample."""
    header, near = found.header, found.body[:ROWS_SEARCHED]
    across = [i for i, cell in enumerate(header.cells) if read_label(cell)]
    if len(across) < _FEWEST_BINS or not near:
        return None
    sizes, half = _sizes(list(header.cells)), len(across) // 2
    keys = {names.simplified(str(cell)) for i, cell in enumerate(header.cells) if i not in across}
    if not _rise(sizes[:half] if sizes[:half] == sizes[half:] else sizes):  # the sexes can be side by side
        return None
    if any(says_ages(key) or key.startswith(("age", "lbin")) for key in keys):
        return None
    roles = {role: i for role, i in sample_roles(header, near, options).items() if role != "region"}
    if "count" in roles:
        roles.setdefault("size", roles.pop("count"))
    corner = str(header[0]) if across[0] else ""
    if "year" not in roles and not options.year_column and across[0] and read_year(near[0][0]):
        roles["year"] = 0
    if "year" not in roles and len(found.body) > 1 and not options.year_column:
        return None
    is_ss_dl = {"year", "fleet", "sex", "nsamps"} <= keys and not _could_be_ages(sizes)
    is_named = any(label.says_length for i in across if (label := read_label(header[i])))
    said = length_header(corner)
    layout = replace(found, roles=roles, across=across, is_ss_dl=is_ss_dl, unit=unit_in(corner))
    if (
        is_ss_dl
        or is_named
        or says_lengths(f"{about} {corner}" * (across[0] == 1) or about)
        or (said and across[0] == 1 and not said.is_bare_bin)
    ):
        return replace(layout, part="lower-edges" * is_ss_dl)
    if _may_be_unnamed(sizes, about, options) and not find_age_layout(found.grid, options):
        return replace(layout, caution="The numbers in the header are taken to be lengths of fish.")
    return None


def _length_columns(header: Row, near: list[Row], options: ReadSettings) -> list[int]:
    headers = [str(cell) for cell in header.cells]
    if wanted := options.fish_length_column:
        return [i for i, text in enumerate(headers) if names.simplified(text) == names.simplified(wanted)][:1]
    headed = [i for i, text in enumerate(headers) if length_header(text)]
    filled = [i for i in headed if any(read_label(row[i]) for row in near)]
    # An empty column is refused as one of lengths, and not for want of a catch.
    return filled or [i for i in headed if header.text != headers[i] and all(row[i] == "" for row in near)]


def _is_title(below: list[Row], column: int) -> bool:
    """Whether the true header lies between a row such as 'Lengths in mm' and the first length."""
    words = takewhile(lambda row: not read_label(row[column]), below)
    cells = (str(cell) for row in words if sum(cell != "" for cell in row.cells) > 1 for cell in row.cells)
    return any(
        (length_header(cell) and names.simplified(cell) not in CM_PER) or names.meaning(cell) == ("year", 0)
        for cell in cells
        if not cell.startswith(("(", "["))
    )


def _has_series(header: Row, near: list[Row], taken: set[int]) -> bool:
    """Whether some column holds a catch or an index, beside which a length is only a fact about it."""
    for i, text in enumerate(map(str, header.cells)):
        role = (role_of(text, near, i) or ("",))[0]
        if names.meaning(text) and not role:  # such as an 'index' that only numbers the samples
            continue
        is_series = role in ("catch", "discards", "cpue", "tac") or (
            role == "total" and names.qualifier(text)
        )
        is_series = is_series or vocabulary.says_catch(text) or vocabulary.quantity(text) == "index"
        is_fleet = vocabulary.names_a_fleet(text) and not vocabulary.heads_parts(text)
        if i not in taken and (is_series or is_fleet) and any(is_number(row[i]) for row in near):
            return True
    return False


def _down(found: LengthLayout, about: str, options: ReadSettings) -> LengthLayout | None:
    """A column of lengths, beside counts, a column for each year, or nothing if each row is a fish."""
    header, body, near = found.header, found.body, found.body[:ROWS_SEARCHED]
    if not (columns := _length_columns(header, near, options)) or _is_title(near, columns[0]):
        return None
    roles = {role: i for role, i in sample_roles(header, near, options).items() if role != "region"}
    if "age" in roles or find_age_layout(found.grid, options):
        return None
    said = {i: length_header(str(header[i])) for i in columns}
    first, sizes = said[columns[0]], _sizes([row[columns[0]] for row in near])
    if (
        first
        and first.is_bare_bin
        and not says_lengths(about)
        and (says_ages(about) or _could_be_ages(sizes))
    ):
        return None
    years = [i for i, cell in enumerate(header.cells) if read_year_header(cell)] * ("year" not in roles)
    if "year" in roles:
        dated = [row[roles["year"]] for row in body if not is_missing(row[roles["year"]])]
        counted = [i for role, i in roles.items() if role == "count" and options.count_column]
        if len(set(dated)) > len(body) / 2 and "date" not in str(header[roles["year"]]).lower():
            return None
        if not options.fish_length_column and _has_series(header, near, {*columns, *counted, roles["year"]}):
            return None
    parts = {one.part: i for i, one in said.items() if one}
    if {"lower-edges", "upper-edges"} <= parts.keys():
        roles |= {"length": parts["lower-edges"], "upper length": parts["upper-edges"]}
    elif len({tuple(row[i] for row in near) for i in columns}) > 1:
        rivals = [str(header[i]) for i in columns]
        raise InputError(
            f"Columns {named(rivals)} could each be the length of the fish. Choose the one that L∞ is "
            "measured in with `fish_length_column`.",
            setting="fish_length_column",
            choices=rivals,
        )
    else:
        roles["length"] = columns[0]
    if years:
        roles = {role: i for role, i in roles.items() if role not in ("count", "size")}
    else:
        roles = with_counts(header, roles, options)
    is_old_ss_dl = years and names.simplified(str(header[columns[0]])) in ("bin", "bins")
    part = (
        "lower-edges" if is_old_ss_dl and all(map(float.is_integer, sizes)) else first.part if first else ""
    )
    return replace(found, roles=roles, across=years, part=part, unit=unit_in(str(header[roles["length"]])))


def _unnamed(found: LengthLayout, about: str, options: ReadSettings) -> LengthLayout | None:
    """Rising lengths down the first column, with no header over them. LBSPR's files have none at all."""
    top, rows, first = found.header, found.body, 0
    others = [cell for cell in top.cells[1:] if cell != ""]
    is_dated = bool(others) and all(map(read_year_header, others)) and not is_number(top[0])
    if top[0] == "" and others == [str(i) for i in range(len(others))]:  # a data frame that has no names
        first = 1
    elif is_dated:
        if top[0] != "" and (names.meaning(str(top[0])) or ("",))[0] != "year":
            return None
    else:
        first = next(i for i, cell in enumerate(top.cells) if cell != "")
        if not all(is_number(cell) or is_missing(cell) for cell in top.cells) or not is_number(top[first]):
            return None
        rows = [top, *rows]
    data = [row for row in rows if is_number(row[first])]
    sizes = _sizes([row[first] for row in data])
    across = sorted({i for row in data for i in range(first + 1, len(row.cells)) if is_number(row[i])})
    if not (across and _rise(sizes)) or all(read_year(row[across[0]]) for row in data):
        return None
    if not (says_lengths(about) or _may_be_unnamed(sizes, about, options)):
        return None
    caution = "The first column has no header, and is taken to be lengths of fish."
    if not is_dated:
        numbered = {i: f"Sample {n}" for n, i in enumerate(across, 1)}
        width = max(len(row.cells) for row in data)
        top = Row("no row", tuple(numbered.get(i, "") for i in range(width)))
        caution = "The table has no header. Its first column is taken to be lengths of fish, and " + (
            "the others to be counts, the latest last. Head them with years to date them."
            if across[1:]
            else "its second to be counts."
        )
    return replace(found, header=top, body=rows, roles={"length": first}, across=across, caution=caution)


def _listed(found: LengthLayout, about: str, options: ReadSettings) -> LengthLayout | None:
    """LBSPR's raw data: nothing but years in the header, each over the lengths of its fish."""
    header = found.header
    across = [i for i, cell in enumerate(header.cells) if cell != ""]
    if len(found.body) < _FEWEST_FISH or not all(read_year_header(header[i]) for i in across):
        return None
    near = found.body[:ROWS_SEARCHED]
    sizes = _sizes([row[across[0]] for row in near])
    is_labelled = any(row[0] != "" and not is_number(row[0]) and across[0] for row in near)
    if is_labelled or len(sizes) < _FEWEST_FISH or all(map(read_year, sizes)) or not min(sizes):
        return None
    if not (says_lengths(about) or _may_be_unnamed(sizes, about, options)):
        return None
    caution = "Each number under a year is taken to be the length of one fish."
    return replace(found, across=across, holds_fish=True, caution=caution)
