"""An xlsx workbook's sheets as rows of cells."""

import io
import warnings
from collections import Counter
from collections.abc import Iterator
from itertools import repeat
from typing import Any

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.archive import Archive
from sessf_widgets.stocks.grid import Grid, check_cells, check_lines, rows_from

MAX_SHEETS = 100
UNCALCULATED = "a formula with no saved result"


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("It is an old xls workbook, or has a password. Save it as xlsx or CSV, unprotected.")
    if data.startswith(b"%PDF"):
        raise InputError("It is a PDF. Copy the table out of it, and paste that or save it as text.")
    return data.startswith(b"PK\x03\x04")


def workbook_grids(data: bytes) -> list[Grid]:
    """A grid for each visible sheet."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter
            results = _load(data, archive := Archive(data), data_only=True)
            if len(results.worksheets) > MAX_SHEETS:
                raise InputError(
                    f"It has more than the limit of {MAX_SHEETS} sheets. Copy the table into a workbook of "
                    "its own."
                )
            formulas = _load(data, Archive(data), data_only=False) if archive.lacks_results else None
            spanned: Counter[str] = Counter()
            return [
                Grid(
                    rows_from(_records(sheet, formulas and formulas[sheet.title], spanned)), sheet=sheet.title
                )
                for sheet in results.worksheets
                if sheet.sheet_state == "visible"
            ]
    except InputError:
        raise
    except Exception as error:  # a damaged file surfaces as almost any exception of zipfile or the XML parser
        raise InputError(
            "It is damaged, or is not an xlsx workbook. Save it again as xlsx or CSV."
        ) from error


def _load(data: bytes, archive: Archive, *, data_only: bool) -> Any:
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)
    reader.archive = archive
    try:
        reader.read()
    except ValueError as error:  # openpyxl wraps the archive's refusals in its own words
        raise (error.__cause__ if isinstance(error.__cause__, InputError) else error) from None
    return reader.wb


def _records(results: Any, formulas: Any, spanned: Counter[str]) -> Iterator[list[Any]]:
    """`spanned` counts the workbook's rows and cells, with the empty ones that lie before a far one."""
    for sheet in filter(None, (results, formulas)):
        sheet.reset_dimensions()  # some programs record too small an extent, which would cut the table short
    as_written = formulas.iter_rows(values_only=True) if formulas else repeat(repeat(None))
    for cells, written in zip(results.iter_rows(), as_written, strict=False):
        spanned["rows"] += 1
        check_lines(spanned["rows"])
        if cells:
            spanned["cells"] += len(cells)
            check_cells(spanned["cells"])
        yield list(map(_value, cells, written))


def _value(cell: Any, written: Any) -> Any:
    if cell.value is None and written is not None and cell.data_type == "n":
        return UNCALCULATED
    if isinstance(cell.value, int | float) and "%" in cell.number_format:
        return f"{100 * cell.value:g}%"  # as it is shown, lest a share pass for tonnes
    return cell.value
