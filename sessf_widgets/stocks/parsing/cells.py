"""Years and numbers, from cells as people type them."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Literal

from sessf_widgets.errors import InputError
from sessf_widgets.spellings import FIRST_YEAR, LARGEST, LAST_YEAR
from sessf_widgets.stocks.grid import UNCALCULATED, Cell
from sessf_widgets.words import quoted

Mark = Literal["point", "comma"]

_REMEMBERED = 4096
"""Cells. Each is looked at many times while a table's layout is worked out."""
MISSING = re.compile(r"[-–—_.…?]*|#?n[/.]?a\.?|<na>|nan|null|none|n[/.]?d\.?|no data|missing", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(?<=[\d)])\s*([*†‡§#^¹²³⁰⁴-⁹ᵃ-ᶻ]+|\[\w{1,2}\]|\([a-z]\))$")
_SEASON = re.compile(r"(\d{4}) ?[-–—/_] ?(\d{2}|\d{4})")
_DATE = re.compile(r"(\d{4})[-/]\d\d?[-/]\d\d?([ T][\d:]+)?|\d\d?[-/.]\d\d?[-/.](\d{4})")
_YEAR_HEADER = re.compile(r"(?:[xy]|yr|year|fy)?[ _.]{0,2}\[?(\d{4}(?:[./-][0-9]{2}(?<!\.00))?)[\].]?", re.I)
_WITHIN_YEAR = (
    r"m?(0?[1-9]|1[0-2])|[qt][1-4]|[hs][12]|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
)
_PERIOD = re.compile(
    rf"(?P<first>\d{{4}})(\.\d+|[-/ _]?({_WITHIN_YEAR}))|({_WITHIN_YEAR})[-/ _.](?P<last>\d{{4}})", re.I
)
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(?=[.,]?\d)(\d*|[1-9]\d{{0,2}}(?:[{groups} '’]\d{{3}})+)(?:[{decimal}](\d*))?([eE][-+]?\d+)?"
    )
    for mark, decimal, groups in (("point", ".", ","), ("comma", ",", "."))
}


@lru_cache(_REMEMBERED)
def without_marks(text: str) -> str:
    # Footnote marks go first, or normalising would turn a raised 1 into a digit of the number.
    text = unicodedata.normalize("NFKC", _FOOTNOTE.sub("", text)).replace("−", "-")
    return text.removeprefix("'").strip()


def is_missing(cell: Cell) -> bool:
    return math.isnan(cell) if isinstance(cell, float) else bool(MISSING.fullmatch(without_marks(cell)))


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(_readings(without_marks(cell)))


def is_season(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_SEASON.match(without_marks(cell))) and not _DATE.match(cell)


def read_year(cell: Cell) -> int | None:
    """The year in a cell: 2019, 2019.0, '2019 (provisional)', a date, or the first of 2019/20."""
    text = f"{cell:.12g}" if isinstance(cell, float) else re.sub(r" ?\([^\d()]*\)$", "", without_marks(cell))
    if season := _SEASON.fullmatch(text):
        year = int(season[1]) if str(int(season[1]) + 1).endswith(season[2]) else 0
    elif day := _DATE.fullmatch(text):
        year = int(day[1] or day[3])
    elif whole := re.fullmatch(r"(\d)[, ]?(\d{3})([.,]0+)?", text):
        year = int(whole[1] + whole[2])
    elif scientific := re.fullmatch(r"(\d)(?:[.,](\d{1,3})0*)?[eE]\+?0*3", text):
        year = int(scientific[1] + (scientific[2] or "").ljust(3, "0"))
    else:
        return None
    return year if FIRST_YEAR <= year <= LAST_YEAR else None


def read_year_header(cell: Cell) -> int | None:
    """The year over a column, which may be a date, or dressed as R's X2016 or FAO's [2016]."""
    if isinstance(cell, str) and (day := re.fullmatch(r"[xX]?(\d{4})[-./_]\d\d?[-./_]\d\d?", cell)):
        return read_year(day[1])
    dressed = _YEAR_HEADER.fullmatch(cell) if isinstance(cell, str) else None
    return read_year(dressed[1].replace(".", "/") if dressed else cell)


def read_period(cell: Cell) -> int | None:
    """The year of a part of one: 2019-03, Mar 2019, 2019 Q1 or 2019.25."""
    found = _PERIOD.fullmatch(f"{cell:.12g}" if isinstance(cell, float) else cell)
    return read_year(found["first"] or found["last"]) if found else None


@lru_cache(_REMEMBERED)
def _readings(text: str) -> Mapping[str, float]:
    """The number under each decimal mark that makes sense of it."""
    matches = {mark: pattern.fullmatch(text) for mark, pattern in _NUMBER.items()}
    sign = "-" if text.startswith("-") else ""
    return {
        mark: float(f"{sign}0{re.sub('[^0-9]', '', match[1])}.{match[2] or 0}{match[3] or ''}")
        for mark, match in matches.items()
        if match and text.replace("’", "").isascii()
    }


def decimal_mark(cells: Iterable[Cell]) -> Mark | None:
    """The mark that most cells show, counting only those that can be read in just one way."""
    shown = [list(_readings(without_marks(cell))) for cell in cells if isinstance(cell, str)]
    points, commas = shown.count(["point"]), shown.count(["comma"])
    if not points + commas:
        return None
    return "point" if points >= commas else "comma"


def mark_by_size(cells: Iterable[Cell]) -> Mark | None:
    """The one mark that keeps numbers such as '1,077' within ten times the range of those not in doubt."""
    readings = [
        {"point": cell} if isinstance(cell, float) else _readings(without_marks(cell)) for cell in cells
    ]
    doubtful = [reading for reading in readings if len(set(reading.values())) > 1]
    sure = [
        value for reading in readings if reading not in doubtful for value in reading.values() if value > 0
    ]
    if not (doubtful and sure):
        return None
    low, high = min(sure) / 10, max(sure) * 10
    marks: tuple[Mark, Mark] = ("point", "comma")
    fitting = [mark for mark in marks if all(low <= reading[mark] <= high for reading in doubtful)]
    return fitting[0] if len(fitting) == 1 else None


def read_number(cell: Cell, mark: Mark | None, unit: str = "") -> float:
    """A number that is zero or more, or NaN for a missing one. It may end in its column's `unit`."""
    if is_missing(cell):
        return math.nan
    number = (
        cell
        if isinstance(cell, float)
        else _from_text(re.sub(rf"(?<=\d) ?{unit}$", "", without_marks(cell)), mark)
    )
    if number < 0:
        raise InputError(f"{number:g} is negative. Correct it, or leave the cell blank if it is unknown.")
    if number > LARGEST or 0 < number < 1 / LARGEST:
        raise InputError(f"{number:g} is too {'large' if number > 1 else 'small'} to be real. Correct it.")
    return number


def _from_text(text: str, mark: Mark | None) -> float:
    readings = _readings(text)
    if text == UNCALCULATED:
        raise InputError(
            f"The cell is {text}: the workbook is uncalculated. Open it in a spreadsheet program, "
            "recalculate it, and save it."
        )
    if not readings:
        raise InputError(
            f"{quoted(text)} is not a number. Correct it, or leave the cell blank if it is unknown."
        )
    if mark is None and len(set(readings.values())) > 1:
        raise InputError(
            f"{quoted(text)} could be {readings['point']:g} or {readings['comma']:g}, and no other cell "
            "shows which. Set `decimal` to point or comma.",
            setting="decimal",
            choices=_NUMBER,
        )
    if mark and mark not in readings:
        raise InputError(
            f"{quoted(text)} does not use a decimal {mark}, as its column does. Use one mark throughout."
        )
    return readings[mark] if mark else next(iter(readings.values()))


def label_in(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell
