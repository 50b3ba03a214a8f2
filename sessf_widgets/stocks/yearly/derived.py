"""Columns that are read through others: discards as proportions, and the CPUE before standardisation."""

import re
from contextlib import suppress

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.annual import Annual, Floats
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings
from sessf_widgets.stocks.parsing import missing_codes, names, vocabulary
from sessf_widgets.stocks.parsing.cells import decimal_mark, read_number
from sessf_widgets.stocks.parsing.header import Layout, named_column
from sessf_widgets.stocks.yearly.columns import ColumnReader
from sessf_widgets.stocks.yearly.parts import Parts
from sessf_widgets.words import quoted, year_list

PROPORTION, GEOMETRIC_MEAN = "discard proportion", "geometric mean"
_PER_CENT = re.compile(r"%|\b(percent(age)?|per cent|pct)\b")
_SHARE = re.compile(rf"{_PER_CENT.pattern}|\b(proportions?|prop|fraction|share|rates?)\b")
_NOT_OF_THE_WHOLE = re.compile(r"\b(cv|se|sd|mortality|survival|coverage|observed|number|land\w+|retained)\b")


def _words(header: str) -> str:
    return names.words(header.replace("%", " percent "))


def proportion_column(layout: Layout, options: ReadSettings) -> int | None:
    """The one that the user names, or else the only one whose header says so and gives no weight."""
    if wanted := options.discard_proportion_column:
        return (
            None if wanted == LEAVE_OUT else named_column(layout.headers, wanted, "discard_proportion_column")
        )
    found = [
        i
        for i, header in enumerate(layout.headers)
        if "discard" in (words := _words(header))
        and _SHARE.search(words)
        and any(re.search(r"\d", str(row[i])) for row in layout.body)
        if not (_NOT_OF_THE_WHOLE.search(words) or vocabulary.has_weight_unit(header) or "/" in header)
    ]
    return found[0] if len(found) == 1 else None


def _proportions(columns: ColumnReader, column: int) -> Floats:
    header, options = columns.layout.headers[column], columns.options
    cells = [row.own(column) for row in columns.body.rows]
    bare = [cell.replace("%", "").strip() if isinstance(cell, str) else cell for cell in cells]
    mark, values = options.decimal or decimal_mark(bare), []
    for year, cell in zip(columns.body.years, bare, strict=True):
        try:
            values.append(np.nan if missing_codes.is_code(cell, options, ()) else read_number(cell, mark))
        except InputError as error:
            raise error.within(f"Year {year}, column {quoted(header)}") from None
    has_sign = np.array(["%" in str(cell) for cell in cells])
    # A spreadsheet stores 24% as 0.24, whatever its header says.
    is_per_cent = bool(_PER_CENT.search(_words(header)))
    if is_per_cent and not has_sign.any() and np.nanmax(values) < 1:
        is_per_cent = False
        columns.remarks.warnings.append(
            f"Column {quoted(header)} is headed as a percentage, but no value reaches 1, so 0.25 is read as "
            "25%. If it means 0.25%, write the % sign in each cell."
        )
    shares = np.array(values) / np.where(has_sign | is_per_cent, 100, 1)
    if (whole := shares >= 1).any():
        raise InputError(
            f"Column {quoted(header)} has the whole catch or more discarded in "
            f"{year_list(set(np.array(columns.body.years)[whole]))}. If it holds percentages, put % in its "
            "header. To leave it out, set `discard_proportion_column` to -.",
            setting="discard_proportion_column",
            choices=filter(None, columns.layout.headers),
        )
    return np.asarray(shares)


def discards_from(columns: ColumnReader, parts: Parts, column: int, series: dict[str, Annual]) -> Annual:
    """D = C / (1 − P) − C, from Sporcic (2023) §5.2.2. From a total alone, D = total × P."""
    header, shares = columns.layout.headers[column], _proportions(columns, column)
    if (common := parts.common(shares)) is None:
        raise InputError(
            f"Column {quoted(header)} differs within a year, and proportions cannot be added up. Give the "
            "discards in tonnes, or one proportion for each year."
        )
    landed, total = (series.get(name, Annual.known()).on(common.years) for name in ("catch", "total"))
    discards = np.where(np.isnan(landed), total * common.values, landed / (1 - common.values) - landed)
    sentence = f"The discards are worked out from {quoted(header)}, as a share of landings plus discards."
    if "rate" in _words(header) and not columns.options.discard_proportion_column:
        columns.remarks.warnings.append(
            f"{sentence} If that is right, confirm it with `discard_proportion_column`. If it is a share of "
            "the landings alone, give the discards in tonnes."
        )
    else:
        columns.remarks.notes.append(sentence)
    return Annual.known(common.years, discards)


def total_less_retained(
    columns: ColumnReader, series: dict[str, Annual], free: list[int]
) -> dict[str, Annual]:
    """The discards, where the table has only a total and what was kept of it."""
    headers, roles = columns.layout.headers, columns.roles
    if series.keys() & {"discards", "state"} or not {"catch", "total"} <= series.keys() & roles.keys():
        return {}
    kept, total = headers[roles["catch"]], series["total"]
    rest = total.values - series["catch"].on(total.years)
    has_others = any(vocabulary.names_a_fleet(headers[i]) or "discard" in _words(headers[i]) for i in free)
    if (
        has_others
        or columns.options.discards_column
        or not vocabulary.says_landed(kept)
        or not (rest > 0.5).any()
    ):
        return {}
    said = columns.remarks.notes if re.search("retain|kept", _words(kept)) else columns.remarks.warnings
    said.append(
        f"The discards are {quoted(headers[roles['total']])} less {quoted(kept)}. If the difference is "
        "something else, set `discards_column` to -."
    )
    return {"discards": Annual.known(total.years, np.maximum(rest, 0))}


def geometric_mean(columns: ColumnReader, parts: Parts, free: list[int]) -> tuple[int, Annual] | None:
    """The column that holds it, and its values. No method reads it, so a faulty one is only left out."""
    for column in free:
        if re.search(r"\bgeo(metric)? ?mean\b", names.words(columns.layout.headers[column])):
            with suppress(InputError):
                if values := parts.common(columns.read("cpue", column)):
                    return column, values
    return None
