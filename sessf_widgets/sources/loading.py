"""Where stocks come from: the bundle, a folder, a path, an upload or a data frame."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, Any, TypeAlias

from sessf_widgets.errors import InputError, suggest, within
from sessf_widgets.sources.members import Member, members_of
from sessf_widgets.sources.stock_file import held_tables, named_tables, read_stock_file, stated_names
from sessf_widgets.stocks.files import BUNDLED, BUNDLED_LOGBOOK, file_bytes
from sessf_widgets.stocks.joining import added, joined
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.parts import name_of, read_parts
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.stocks.synthesis.reader import is_report
from sessf_widgets.stocks.table import Table, read_tables
from sessf_widgets.words import listing, quoted

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "Stock | str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | pd.DataFrame"

Listed: TypeAlias = Path | Member
"""A stock of a folder, or of a table of several."""

MOST_TABLES = 5
_SAMPLES = ("ages", "lengths", "logbook")
TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".parquet", ".sso")


def load_stock(source: "Source | Member", /, **reading: Any) -> Stock:
    """A stock from a bundled stock's name, a stock file, a table's file, pasted text or a data frame.

    A list of paths is read together, as an upload of those files would be.
    Keywords say how to read the table where it is ambiguous: `sheet`, `stock`, `cpue_column` and so on.
    """
    if isinstance(source, Stock):
        if reading:
            raise InputError("This stock is already read. Give its file, to read it in another way.")
        return source
    if isinstance(source, Member):
        return source.load(reading)
    if isinstance(source, str) and "\n" in source:
        return read_files(pasted(source), reading)
    if isinstance(source, str | os.PathLike):
        path = _locate(source)
        if is_stock_file(path.name):
            return read_stock_file(file_bytes(path), path.name, lambda name: _beside(path, name), reading)
        return read_files({name_of(path): file_bytes(path)}, reading)
    if isinstance(source, list | tuple) and all(isinstance(item, str | os.PathLike) for item in source):
        if len(source) == 1:
            return load_stock(source[0], **reading)
        return read_files(
            _by_name((name_of(path), file_bytes(path)) for path in map(_locate, source)), reading
        )
    if isinstance(source, Sequence) or not hasattr(source, "itertuples"):
        raise InputError(f"A {type(source).__name__} is not a stock. Give a name, a path or a data frame.")
    options = ReadSettings(**reading)
    return replace(
        read_tables([Table(source, "Data frame", "Data frame", options)])[0], layout=options.given()
    )


def files_of(path: Listed) -> dict[str, bytes]:
    """A table, or a stock file and every table that it names, as `read_files` takes them."""
    if isinstance(path, Member):
        return {path.file: path.data}
    files = [(path.name, file_bytes(path))]
    if is_stock_file(path.name):
        with within(path.name):
            files += named_tables(files[0][1], lambda name: _beside(path, name)).items()
    return _by_name(files)


def _by_name(files: Iterable[tuple[str, bytes]]) -> dict[str, bytes]:
    found: dict[str, bytes] = {}
    for name, data in files:
        if name.casefold() in map(str.casefold, found):
            raise InputError(f"Two of the files are called {quoted(name)}. Rename one, or give it only once.")
        found[name] = data
    return found


def _beside(stock_file: Path, name: str) -> bytes:
    """A table that a stock file names. One saved from the bundled logbook finds that anywhere."""
    path = stock_file.parent / name
    return file_bytes(BUNDLED_LOGBOOK if name == BUNDLED_LOGBOOK.name and not path.exists() else path)


def pasted(text: str) -> dict[str, bytes]:
    """Text as a file in memory: a table, or a stock file that holds its own data."""
    is_toml = re.search(r"(?m)^((age_|length_|synthesis_)?data|logbook)\s*=", text)
    return {"Pasted stock.toml" if is_toml else "Pasted table": text.encode(errors="replace")}


def read_files(files: Mapping[str, bytes], reading: Mapping[str, Any]) -> Stock:
    """A stock from files held in memory: tables, or a stock file with its tables. It reads no user's disk."""

    def open_series(path: str) -> bytes:
        by_name = {name.casefold(): data for name, data in files.items()}
        for wanted in (name_of(PurePosixPath(path)), PurePosixPath(path).name):
            if wanted.casefold() in by_name:
                return by_name[wanted.casefold()]
        if path == BUNDLED_LOGBOOK.name:
            return file_bytes(BUNDLED_LOGBOOK)
        raise InputError(f"Its data are in {quoted(wanted)}. Choose both files together.")

    main = [name for name in files if is_stock_file(name)]
    tables = [name for name, data in files.items() if not is_report(data, name)]
    if len(main) > 1 or not (main or (files and len(tables) <= MOST_TABLES)):
        raise InputError(
            "Choose one table, with any table of indices, age table, length table and logbook, or one stock "
            "file together with the tables that it names."
        )
    if main:
        return read_stock_file(files[main[0]], main[0], open_series, reading)
    options = ReadSettings(**reading)
    parts = read_parts([Table(data, name, PurePosixPath(name).stem, options) for name, data in files.items()])
    return replace(joined(parts), layout=options.given())


def tables_in(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Those that are files, and those that a stock file holds."""
    tables: dict[str, bytes] = {}
    for name, data in files.items():
        if is_stock_file(name):
            tables |= held_tables(data, name)
        elif not is_report(data, name) and not name.lower().endswith(".md"):
            tables[name] = data
    return tables


def with_files(stock: Stock, files: Mapping[str, bytes], reading: Mapping[str, Any]) -> Stock | None:
    """The stock with the ages, lengths, indices or logbook of those files. None if they are another stock."""
    if any(map(is_stock_file, files)) or len(files) > MOST_TABLES:
        return None
    options, has_catch = ReadSettings(**reading), bool(stock.series.keys() & {"catch", "total"})
    catch = Table(
        b"Year,Catch\n2000,1\n2001,1\n", "", "", ReadSettings()
    )  # beside which a table can be of indices
    tables = [Table(data, name, PurePosixPath(name).stem, options) for name, data in files.items()]
    parts = read_parts([*[catch] * has_catch, *tables])[has_catch:]
    if has_catch and any(part.series.keys() & {"catch", "total"} for part in parts):
        return None
    if (
        not stock.columns
        and not any(part.columns for part in parts)
        and stock.lacks(_SAMPLES) == joined(parts).lacks(_SAMPLES)
    ):
        return None
    for part in parts:
        stock = added(stock, part)
    return replace(stock, layout={**options.given(), **stock.layout})


def read_newer(read: Callable[[Mapping[str, Any]], Stock], stock: Stock) -> Stock:
    """Next year's table, read as the stock's own was, unless it lacks a sheet or a column that was named."""
    layout = dict(stock.layout)
    while True:
        try:
            return read(layout)
        except InputError as error:
            if error.setting not in layout:
                raise
            del layout[error.setting]


def is_stock_file(name: str) -> bool:
    return name.lower().endswith((".toml", ".toml.txt"))  # Notepad adds the .txt


def stocks_in(folder: "str | os.PathLike[str] | None" = None) -> dict[str, Listed]:
    """A folder's stock files by name, or its tables if it has no stock file. By default, the bundle.

    In place of a folder it takes one file, which can be a table of several stocks.
    """
    path = BUNDLED if folder is None else Path(folder).expanduser().absolute()
    if path.is_file():
        members = {} if is_stock_file(path.name) else members_of(path.name, file_bytes(path))
        return {**members} or {path.stem.removesuffix(".toml"): path}
    try:
        files = _visible_in(path)
    except OSError as error:
        raise InputError(
            f"{folder}: {error.strerror}. Give a folder of stock files, or a table of stocks."
        ) from None
    found = [file for file in files if is_stock_file(file.name) and file.name != "pyproject.toml"]
    found = found or [file for file in files if file.suffix.lower() in TABLE_SUFFIXES]
    # A model's own folder has many other .sso files.
    found = [file for file in found if file.name.lower() == "report.sso"] or found
    if not found:
        raise InputError(f"{folder}: It holds no stock file (.toml) and no table (.csv or .xlsx). Add one.")
    by_name: dict[str, Path] = {}
    for file in found:
        name = file.stem.removesuffix(".toml")
        if twin := next((other for key, other in by_name.items() if key.lower() == name.lower()), None):
            raise InputError(f"{folder}: {listing([twin.name, file.name])} share a name. Rename one.")
        by_name[name] = file
    return {**by_name}


def _visible_in(folder: Path) -> list[Path]:
    """Without hidden files, or the locks that Excel leaves beside an open workbook."""
    return sorted(file for file in folder.iterdir() if not file.name.startswith((".", "~$")))


def stray_tables(folder: Path) -> list[str]:
    """The tables that `stocks_in` passes over, because the folder has stock files and none names them."""
    listed = [path for path in stocks_in(folder).values() if isinstance(path, Path)]
    if not (folder.expanduser().is_dir() and is_stock_file(listed[0].name)):
        return []
    named = ""
    for path in listed:
        with suppress(InputError):  # such a stock is reported as it is read
            named += file_bytes(path).decode(errors="replace").casefold()
    return sorted(
        file.name
        for file in _visible_in(listed[0].parent)
        if file.suffix.lower() in TABLE_SUFFIXES and file.name.casefold() not in named
    )


def names_of(path: Listed) -> tuple[str, str]:
    """What a file calls its stock and its quota, without reading the data. By default, its own name."""
    if isinstance(path, Member):
        return path.name.strip(), ""
    with suppress(InputError):
        if is_stock_file(path.name):
            name, quota = stated_names(file_bytes(path))
            return name or path.stem, quota
    return path.stem, ""


def title_of(path: Listed) -> str:
    return names_of(path)[0]


def _locate(source: "str | os.PathLike[str]") -> Path:
    bundled = stocks_in()
    if isinstance(source, str) and source.lower() in bundled:
        return BUNDLED / f"{source.lower()}.toml"
    path = Path(source).expanduser()
    if not path.suffix and len(path.parts) < 2 and not os.path.lexists(path):
        raise InputError(
            f"There is no bundled stock or file {quoted(source)}. {suggest(str(source), bundled)}"
        )
    return path
