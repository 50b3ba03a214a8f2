"""An xlsx workbook's sheets as rows of cells."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.grid import MAX_COLUMNS, Grid, rows_from

MAX_UNPACKED_BYTES = 50_000_000
UNCALCULATED = "a formula with no saved result"


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("It is an old xls workbook, or has a password. Save it as xlsx or CSV, unprotected.")
    if data.startswith(b"%PDF"):
        raise InputError("It is a PDF. Copy the table out of it, and paste that or save it as text.")
    return data.startswith(b"PK\x03\x04")


def workbook_grids(data: bytes) -> list[Grid]:
    """A grid for each visible sheet."""
    from openpyxl import load_workbook

    try:
        if sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"It unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB. "
                "Copy the yearly table into a workbook of its own."
            )
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter
            results = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            formulas = load_workbook(io.BytesIO(data), read_only=True)
            return [
                Grid(rows_from(_records(sheet, formulas[sheet.title])), sheet=sheet.title)
                for sheet in results.worksheets
                if sheet.sheet_state == "visible"
            ]
    except InputError:
        raise
    except Exception as error:  # a damaged file surfaces as almost any exception of zipfile or the XML parser
        raise InputError(
            "It is damaged, or is not an xlsx workbook. Save it again as xlsx or CSV."
        ) from error


def _records(results: Any, formulas: Any) -> Iterator[list[Any]]:
    results.reset_dimensions()  # some programs record too small an extent, which would cut the table short
    formulas.reset_dimensions()
    for cells, written in zip(results.iter_rows(), formulas.iter_rows(values_only=True), strict=True):
        yield [_value(*pair) for pair in zip(cells[: MAX_COLUMNS + 1], written, strict=False)]


def _value(cell: Any, written: Any) -> Any:
    if cell.value is None and written is not None and cell.data_type == "n":
        return UNCALCULATED
    if isinstance(cell.value, int | float) and "%" in cell.number_format:
        return f"{100 * cell.value:g}%"  # as it is shown, lest a share pass for tonnes
    return cell.value
