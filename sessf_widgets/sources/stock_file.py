"""The stock file: a stock's name, data and agreed settings, in TOML."""

import csv
import io
import math
import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache
from hashlib import sha256
from pathlib import PurePosixPath
from typing import Any

import tomli_w

from sessf_widgets.catalogue import METHODS, model_of
from sessf_widgets.errors import InputError, suggest, within
from sessf_widgets.settings import Settings
from sessf_widgets.sources.format_number import check_format
from sessf_widgets.sources.provenance import Provenance, provenance_of
from sessf_widgets.spellings import as_text
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.grid import decode
from sessf_widgets.stocks.joining import joined
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.parts import name_of, read_parts
from sessf_widgets.stocks.stock import SERIES, Stock, Truth, Uncertainty
from sessf_widgets.stocks.synthesis.reader import stock_of
from sessf_widgets.stocks.synthesis.report import SynthesisReport
from sessf_widgets.stocks.table import Table
from sessf_widgets.words import as_key, quoted

FORMAT = 1
_SAMPLE_KEYS = ("ages", "age_data", "length_table", "length_data")
_TEXT_KEYS = ("name", "source", "series", "data", *_SAMPLE_KEYS, "logbook")
_REPORT_KEYS = ("synthesis", "synthesis_data")
"""Each takes one text or a list of them."""
_HELD = ("data", "age_data", "length_data")
_AS_TYPED = str.maketrans("“”\xa0\u3000", '""  ')
"""What a word processor or an email makes of quotes and spaces."""
_MOST_REPAIRS = 200
MAX_STOCK_FILE_BYTES = 1_000_000
_DEEP_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){16}""")
"""The parser's work on a dotted key grows with the square of its parts."""
_OWN_TABLES: dict[str, type[Settings]] = {
    "read": ReadSettings,
    "read-logbook": ReadSettings,
    "provenance": Provenance,
    "truth": Truth,
    "uncertainty": Uncertainty,
}


def _tables() -> tuple[str, ...]:
    """A user's own rules have tables too, once they are declared."""
    return (*_OWN_TABLES, "advice", *METHODS)


def read_stock_file(
    data: bytes, origin: str, open_series: Callable[[str], bytes], reading: Mapping[str, Any]
) -> Stock:
    """A stock from its file. `open_series` gets the table that it names; `reading` overrides [read]."""
    try:
        document = _parse(data)
        texts = _discussion(document, open_series)
        for name, text in texts.items():
            document["advice"]["discussion"] = _prose(text, name)
        agreed = {name: _settings(document[name], name) for name in ("advice", *METHODS) if name in document}
        shared, of_shots = (_settings(document.get(key, {}), key) for key in ("read", "read-logbook"))
        options = ReadSettings(**{**shared, **reading})
        first = Provenance(**_settings(document.get("provenance", {}), "provenance"))
        is_of_held_data = "data" in document and not first.headers  # and so not of next year's table
        layout = {
            key: value for key, value in options.given().items() if key == "confirmed" or not is_of_held_data
        }
        errors = Uncertainty(**_settings(document.get("uncertainty", {}), "uncertainty")).cpue
        truth = Truth(**_settings(document["truth"], "truth")) if "truth" in document else None
        held = _held(document, origin)
        paths, named = _paths(document), _opened(document, open_series)
        logbook = PurePosixPath(document.get("logbook", "").replace("\\", "/")).name
        saved = [SynthesisReport.saved(text) for text in _several(document.get("synthesis_data", []))]
        of_logbook = ReadSettings(**{**({} if first.headers else shared), **of_shots, **reading})
    except InputError as error:
        raise error.within(origin) from None
    ours = {name: table for name, table in (named | held).items() if first.is_ours(table) and name != logbook}
    chosen = {
        name: ReadSettings(**first.options(table, shared) | dict(reading)) for name, table in ours.items()
    }
    tables = [
        Table(
            table,
            name,
            PurePosixPath(origin).stem,
            of_logbook if name == logbook else chosen.get(name, options),
        )
        for name, table in (named | held).items()
    ]
    parts = dict(zip(named | held, read_parts(tables), strict=True))
    for name in {logbook} & parts.keys():
        if not parts[name].logbook:
            raise InputError(
                f"{origin}: Its 'logbook', {quoted(name)}, does not have a row for each shot. Give it "
                "columns such as Year, Catch, Effort and Vessel, or name it as 'series'."
            )
        if held and [path.name for path in paths].count(name) == 1:  # a workbook's other sheets are held
            parts[name] = replace(parts[name], series={}, further_indices={}, ages=None, lengths=None)
    for path in map(_path, _several(document.get("synthesis", []))):
        if not parts[name_of(path)].synthesis:
            raise InputError(
                f"{origin}: Its 'synthesis', {quoted(path.name)}, is not a Stock Synthesis report. Name the "
                "model's Report.sso there, and a table as 'series'."
            )
    stock = joined([*parts.values(), *(stock_of(report, report.name, {}) for report in saved)])
    if ours:
        is_reread = bool(reading.keys() - {"confirmed"})
        stock = replace(
            stock, reading=first.restored(stock.reading, has_unit=bool(options.unit), is_reread=is_reread)
        )
    checksums = {
        origin: sha256(data).hexdigest(),
        **{name: sha256(table).hexdigest() for name, table in (named | texts).items()},
    }
    return replace(
        stock,
        name=document.get("name") or stock.name,
        source=document.get("source", ""),
        agreed=agreed,
        truth=truth,
        layout=layout,
        absent_logbook="" if logbook in named else logbook,
        cpue_error=stock.cpue_error.updated(Annual.known(*zip(*errors, strict=True))),
        reading=replace(stock.reading, checksums=checksums),
    )


def held_tables(data: bytes, origin: str) -> dict[str, bytes]:
    """Those that a stock file holds, by the names under which they are read."""
    return _held(_parse(data), origin)


def _held(document: Mapping[str, Any], origin: str) -> dict[str, bytes]:
    return {f"{origin}, {key}": document[key].encode() for key in _HELD if key in document}


def named_tables(data: bytes, open_series: Callable[[str], bytes]) -> dict[str, bytes]:
    """The tables and any discussion that a stock file names, by their bare names."""
    document = _parse(data)
    return _opened(document, open_series) | _discussion(document, open_series)


def _discussion(document: dict[str, Any], open_series: Callable[[str], bytes]) -> dict[str, bytes]:
    """It takes `discussion_file` out of [advice], and opens that file as it would a table."""
    if (path := document.get("advice", {}).pop("discussion_file", None)) is None:
        return {}
    if not isinstance(path, str) or "discussion" in document["advice"]:
        raise InputError(
            '[advice] can have discussion = "text", or discussion_file = "notes.md", but not both. Give one.'
        )
    return {_path(path).name: open_series(str(_path(path)))}


def _prose(data: bytes, name: str) -> str:
    if data.startswith((b"PK", b"%PDF")):
        raise InputError(f"{quoted(name)} is not plain text. Save the discussion as a .md or .txt file.")
    with within(name):
        return decode(data)


def _paths(document: Mapping[str, Any]) -> list[PurePosixPath]:
    given = [
        document[key] for key in ("series", "ages", "length_table", "synthesis", "logbook") if key in document
    ]
    return [_path(path) for paths in given for path in _several(paths)]


def _path(written: str) -> PurePosixPath:
    return PurePosixPath(written.replace("\\", "/"))


def _several(value: str | list[str]) -> list[str]:
    return [value] if isinstance(value, str) else value


def _opened(document: Mapping[str, Any], open_series: Callable[[str], bytes]) -> dict[str, bytes]:
    paths, opened = _paths(document), dict[str, bytes]()
    # A saved file serves other methods without its logbook.
    optional = paths[-1:] if "logbook" in document and document.keys() & set(_HELD) else []
    for path in dict.fromkeys(paths):
        if (name := name_of(path)) in opened:
            raise InputError(f"It names two tables called {quoted(name)}. Rename one.")
        try:
            opened[name] = open_series(str(path))
        except InputError:
            if path not in optional or paths.count(path) > 1:
                raise
    return opened


@lru_cache(64)  # every menu of stocks asks
def stated_names(data: bytes) -> tuple[str, str]:
    """Those of the stock and of its quota, which can be known even if its data cannot be read."""
    document = _parse(data)
    return str(document.get("name", "")), str(document.get("advice", {}).get("quota", ""))


def _parse(data: bytes) -> dict[str, Any]:
    if len(data) > MAX_STOCK_FILE_BYTES:
        raise InputError(
            f"It is larger than the limit of {MAX_STOCK_FILE_BYTES / 1e6:g} MB for a stock file. Keep its "
            "tables in files of their own, named by 'series' and 'ages'."
        )
    document = _keys(_toml(decode(data)))
    check_format(document.get("format", FORMAT), FORMAT)
    for key, value in document.items():
        if key not in (known := ("format", "history", *_TEXT_KEYS, *_REPORT_KEYS, *_tables())):
            tables = sorted(
                (name for name in (*METHODS, "advice") if key in model_of(name).specs()),
                key="overview".__eq__,
            )
            home = tables and model_of(tables[0]).specs()[key].home
            remedy = (
                f"Put it under [{(home.tables if home else tables)[0]}]." if tables else suggest(key, known)
            )
            if isinstance(value, dict) and not remedy.startswith(("Put", "Did")):
                remedy = "If it is a rule of your own, declare that first, or name its file with --rules."
            raise InputError(f"The key {quoted(key)} is not known here. {remedy}")
        if key == "series" and isinstance(value, list):
            if len(value) not in (1, 2, 3) or not all(isinstance(path, str) for path in value):
                raise InputError(
                    '\'series\' names up to three tables. Write it as ["catch.csv", "cpue.csv"].'
                )
        elif key in _REPORT_KEYS and isinstance(value, list):
            if not value or not all(isinstance(item, str) for item in value):
                raise InputError(
                    f'Write {key} = ["base/Report.sso", "low-m/Report.sso"], the base case first.'
                )
        elif key in (*_TEXT_KEYS, *_REPORT_KEYS) and not isinstance(value, str):
            raise InputError(f"'{key}' must be text. Put its value in quotes.")
        if key in _tables() and not isinstance(value, dict):
            raise InputError(f"'{key}' must be one table. Write [{key}] on a line, with its settings below.")
    if document.keys() & {"advice", "history"}:
        document["advice"] = _keys(document.get("advice", {}))
        if "history" in document:
            document["advice"]["history"] = document.pop("history")
    for kind, key in (("age", "ages"), ("length", "length_table")):
        if key in document and f"{kind}_data" in document:
            raise InputError(
                f"It can have '{key}', to name its {kind} table, or '{kind}_data', to hold it, but not "
                "both. Remove one."
            )
    if len(given := document.keys() & {"series", "data"}) > 1 or not (
        given or document.keys() & {"ages", "length_table", "logbook", *_HELD, *_REPORT_KEYS}
    ):
        raise InputError(
            "It needs either 'series', to name its table, or 'data', to hold it, and not both. "
            'Put a line such as series = "my-stock.csv" above the first [table].'
        )
    return document


def _toml(text: str) -> dict[str, Any]:
    if deep := _DEEP_KEY.search(text):
        raise InputError(f"The key at {quoted(deep[0])} is nested too deeply. Remove it.")
    # A Windows path in double quotes would be read as escapes: "data\new.csv" would hold a newline.
    text = re.sub(
        r"""(?m)^([^\S\n]*(?:series|ages|length_table|logbook|synthesis|discussion_file)\s*=\s*)"([^"'\n\\]*\\[^"'\n]*)["]""",
        _literal_path,
        text,
    )
    text = re.sub(r"\A\s*```\w*\n(.*)\n```\s*\Z", r"\n\1", text, flags=re.DOTALL)
    lines = text.split("\n")
    for _ in range(min(_MOST_REPAIRS, 1 + MAX_STOCK_FILE_BYTES // (len(text) + 1))):
        try:
            return tomllib.loads("\n".join(lines))
        except RecursionError:
            raise InputError(
                "Its lists or tables are nested too deeply. Remove the extra brackets."
            ) from None
        except ValueError as error:  # which a number of thousands of digits raises too
            place = re.search(r"line (\d+)", str(error))
            at, fault = int(place[1]) - 1 if place else text.rstrip().count("\n"), error
        # Only a line that fails is repaired, so text that is properly quoted keeps its own characters.
        line, lines[at] = lines[at], lines[at].translate(_AS_TYPED)
        if line == lines[at]:
            break
    raise InputError(
        f"It is not valid TOML: {fault}. The line is {quoted(line)}. "
        'Write each key once, as name = "text", number = 1.5, years = [1986, 1995] or flag = true.'
    )


def _literal_path(match: re.Match[str]) -> str:
    is_valid_escape = re.search(r"\\\\|\\u[0-9a-fA-F]{4}", match[2])
    return match[0] if is_valid_escape else f"{match[1]}'{match[2]}'"


def _keys(table: Mapping[str, Any]) -> dict[str, Any]:
    """Keys in any case, and with hyphens as flags have them."""
    tidied: dict[str, Any] = {}
    for key, value in table.items():
        name = as_key(key)
        if isinstance(value, dict) and name.replace("_", "-") in _tables():
            name = name.replace("_", "-")
        if name in tidied:
            raise InputError(f"The key {quoted(name)} is given twice, in different spellings. Keep one.")
        tidied[name] = value
    return tidied


def _settings(table: Mapping[str, Any], name: str) -> dict[str, Any]:
    """A table's settings, checked, in their plain form."""
    model = _OWN_TABLES.get(name) or model_of(name)
    try:
        values = _keys(table)
        checked = (model if name in _OWN_TABLES else model.unchecked)(**values).to_dict()
    except InputError as error:
        # In a file, a setting goes by its key and not by a flag or a label.
        place = "" if str(error).startswith("Entry ") else f"[{name}]: "
        raise InputError(f"{place}{str(error).replace('`', '')}") from None
    return {key: checked[key] for key in values}


def _yearly_csv(stock: Stock) -> str:
    named = stock.columns | ({"GeoMean": stock.geometric_mean} if stock.geometric_mean else {})
    named |= {f"{name} log SE": errors for name, errors in stock.index_errors.items()}
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    is_weight = {name: name in SERIES and name != "cpue" and not stock.reading.assumed for name in named}
    writer.writerow(["year", *(name + " (t)" * is_weight[name] for name in named)])
    columns = [series.on(stock.years).tolist() for series in named.values()]
    for year, *values in zip(stock.years, *columns, strict=True):
        writer.writerow([year, *("" if math.isnan(value) else as_text(value) for value in values)])
    return table.getvalue()


def write_stock_file(stock: Stock) -> str:
    """A stock file that holds its own data, to full precision. A logbook is only named, never held."""
    return _written(_document(stock))


def write_stock_files(stock: Stock, stem: str) -> dict[str, str]:
    """The same by file name, with each table in a CSV file of its own for a spreadsheet to open."""
    document, files = _document(stock), {}
    for held, key, name in (
        ("data", "series", f"{stem}.csv"),
        ("age_data", "ages", f"{stem}-ages.csv"),
        ("length_data", "length_table", f"{stem}-lengths.csv"),
    ):
        if held in document:
            files[name], document[key] = document.pop(held), name
    return {f"{stem}.toml": _written(document), **files}


def _written(document: dict[str, Any]) -> str:
    """The history comes last, an entry to a table, as a person would write it."""
    history = document.get("advice", {}).pop("history", ())
    entries = (f"\n[[history]]\n{tomli_w.dumps(entry, multiline_strings=True)}" for entry in history)
    return tomli_w.dumps(document, multiline_strings=True) + "".join(entries)


def _document(stock: Stock) -> dict[str, Any]:
    own: dict[str, Mapping[str, Any]] = {"truth": stock.truth.to_dict()} if stock.truth else {}
    if stock.truth and not stock.truth.efficiency:
        own["truth"] = {key: value for key, value in own["truth"].items() if key != "efficiency"}
    if stock.cpue_error:
        own["uncertainty"] = {
            "cpue": dict(zip(map(str, stock.cpue_error.years), stock.cpue_error.values.tolist(), strict=True))
        }
    if stock.logbook and stock.logbook.options:
        own["read-logbook"] = stock.logbook.options
    if stock.layout:
        own["read"] = stock.layout
    tables = {
        name: {key: "none" if value is None else value for key, value in settings.items()}
        for name, settings in {**stock.agreed, **own}.items()
    }
    document: dict[str, Any] = {"format": FORMAT, "name": stock.name, "source": stock.source}
    document |= {"data": _yearly_csv(stock)} if stock.series else {}
    document |= {"age_data": stock.ages.to_csv()} if stock.ages else {}
    document |= {"length_data": stock.lengths.to_csv()} if stock.lengths else {}
    if stock.synthesis:
        document["synthesis_data"] = [report.model_dump_json() for report in stock.synthesis]
    if stock.logbook or stock.absent_logbook:
        document["logbook"] = (stock.logbook.file if stock.logbook else stock.absent_logbook) or "logbook.csv"
    saved = [document[key] for key in _HELD if key in document]
    return document | tables | ({"provenance": provenance_of(stock, saved)} if saved else {})
