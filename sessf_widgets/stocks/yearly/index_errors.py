"""An index's standard error, CV or confidence limits, from the columns beside it."""

import re
from collections.abc import Callable
from contextlib import suppress
from statistics import NormalDist

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.annual import Annual, Floats
from sessf_widgets.stocks.parsing import names
from sessf_widgets.stocks.parsing.cells import decimal_mark, read_number
from sessf_widgets.stocks.yearly.columns import ColumnReader
from sessf_widgets.words import quoted

ByYear = Callable[[Floats], Annual | None]
_KINDS = {
    "cv": r"cv|coefficient of variation|rse",
    "se": r"se|s e|std ?err(or)?|standard errors?|st ?dev|sd|std dev|\w*sigma",
    "lower": r"lower|lo|low|lc[il]|lwr",
    "upper": r"upper|hi|high|uc[il]|upr",
}
_FILLER = r"\b(log|ln|of|for|the|ci|cl|conf\w*|limit|bound|interval|percent|pct|80|90|95)\b|%"
_LEAST_PLAUSIBLE = 0.005
"""A standard error under this share of its index must have been given in logs."""


def _kind(header: str) -> tuple[str, str] | None:
    """What a header holds, and the words that are left to say of which index."""
    words = names.words(header)
    for kind, pattern in _KINDS.items():
        if re.search(rf"\b({pattern})\b", words):
            return kind, " ".join(re.sub(rf"\b({pattern})\b|{_FILLER}", " ", words).split())
    return None


def _beside(headers: list[str], index: int, free: list[int], *, is_only: bool) -> dict[str, int]:
    """A column belongs to the index that it names. One that names none must follow its index."""
    own = {
        " ".join(re.sub(_FILLER, " ", name).split())
        for name in (names.words(headers[index]), names.split(headers[index])[0])
    }
    own = (
        own | {"cpue", "index", "ce"}
        if is_only
        else {" ".join(re.sub(_FILLER, " ", names.words(headers[index])).split())}
    )
    kinds = {i: kind for i in free if (kind := _kind(headers[i]))}
    return {
        kind: i
        for i, (kind, rest) in reversed(kinds.items())
        if rest in own or (not rest and i > index and all(j in kinds for j in range(index + 1, i)))
    }


def _values(columns: ColumnReader, by_year: ByYear, column: int, index: Annual) -> tuple[Floats, bool]:
    """In the index's years, and whether they are written as percentages."""
    cells = [row.own(column) for row in columns.body.rows]
    bare = [re.sub(r"%|^-\d.*", "", cell) if isinstance(cell, str) else max(cell, 0) for cell in cells]
    mark = columns.options.decimal or decimal_mark(bare)
    if (found := by_year(np.array([read_number(cell, mark) for cell in bare]))) is None:
        raise InputError("It differs within a year.")
    return found.on(index.years), any("%" in str(cell) for cell in cells)


def _in_logs(
    columns: ColumnReader, by_year: ByYear, found: dict[str, int], index: Annual
) -> tuple[Floats, str]:
    """For a log-normal index, σ² = ln(1 + CV²). It also gives how they were read."""
    headers, level = columns.layout.headers, np.where(index.values > 0, index.values, np.nan)
    if kind := next((kind for kind in ("cv", "se") if kind in found), None):
        (values, has_sign), header = _values(columns, by_year, found[kind], index), headers[found[kind]]
        if re.search(r"\b(log|ln|\w*sigma)\b", names.words(header)) or (
            kind == "se" and np.nanmedian(values / level) < _LEAST_PLAUSIBLE
        ):
            return values, f"{quoted(header)} is read as its standard error in logs"
        if kind == "se":
            return np.sqrt(np.log1p((values / level) ** 2)), f"{quoted(header)} is read as its standard error"
        is_per_cent = has_sign or bool(np.nanmedian(values) > 2)
        cv = values / (100 if is_per_cent else 1)
        return np.sqrt(np.log1p(cv**2)), f"{quoted(header)} is read as its CV{', in per cent' * is_per_cent}"
    lower, upper = (_values(columns, by_year, found[kind], index)[0] for kind in ("lower", "upper"))
    if (lower > level).any() or (upper < level).any():
        raise InputError("They do not hold the index.")
    stated = re.search(r"\b(80|90)\b", names.words(headers[found["upper"]]))
    deviate = NormalDist().inv_cdf(0.5 + (share := int(stated[1]) if stated else 95) / 200)
    symmetric = np.sqrt(np.log1p(((upper - level) / deviate / level) ** 2))
    values = np.where(
        lower > 0, np.log(upper / np.where(lower > 0, lower, np.nan)) / (2 * deviate), symmetric
    )
    pair = f"{quoted(headers[found['lower']])} and {quoted(headers[found['upper']])}"
    return values, f"{pair} are read as its {share}% limits"


def errors_of(
    columns: ColumnReader, by_year: ByYear, free: list[int], column: int, index: Annual, *, is_only: bool
) -> tuple[Annual, list[int]]:
    """The standard errors in logs of the index in that column, and the columns that gave them."""
    headers = columns.layout.headers
    found = _beside(
        headers,
        column,
        [i for i in free if re.search(r"\d", str([row[i] for row in columns.body.rows]))],
        is_only=is_only,
    )
    if not (found.keys() & {"cv", "se"} or found.keys() >= {"lower", "upper"}):
        return Annual.known(), []
    with suppress(InputError):
        values, how = _in_logs(columns, by_year, found, index)
        if errors := Annual.known(index.years, np.where((values > 0) & (values < 5), values, np.nan)):
            columns.remarks.notes.append(f"For {quoted(headers[column])}, {how}.")
            return errors, [found[kind] for kind in ("cv", "se") if kind in found][:1] or list(found.values())
    columns.remarks.warnings.append(
        f"The errors of {quoted(headers[column])} cannot be read from "
        f"{quoted(headers[min(found.values())])}, so they are left out. Give a standard error, a CV, or "
        "limits that hold the index."
    )
    return Annual.known(), []
