"""A grid of strategy evaluations from a table: a row for each scenario, and a column for each setting."""

import json
import re
from hashlib import sha256
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from tqdm import tqdm

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError, suggest
from sessf_widgets.publish.files import check_writable, terminating_as_interrupt, write_csv, write_whole
from sessf_widgets.simulation.evaluation import check_work
from sessf_widgets.simulation.settings import MseSettings
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.stocks.grid import Grid, delimited_grids, rows_from
from sessf_widgets.stocks.number_table import table_text
from sessf_widgets.stocks.parsing.rows import check_widths
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.version import provenance
from sessf_widgets.views.common.tables import csv_text
from sessf_widgets.words import as_key, quoted, renamed

MOST_SCENARIOS = 10_000
NAME = "name"
_REMARKS = re.compile(r"(note|remark|comment|description)s?|")
"""The headings of columns that are passed over."""
_MSE = catalogue.METHODS["mse"]


def read_grid(text: str) -> list[tuple[str, dict[str, str]]]:
    """Each scenario's place and its values. Values with | between are crossed, and a blank is left unset."""
    specs = MseSettings.specs()
    headed = [
        (sum(as_key(cell) in specs for cell in row.cells), grid, at)
        for grid in (*delimited_grids(text), Grid(rows_from([line] for line in text.split("\n"))))
        if grid.separator != "|"
        for at, row in enumerate(grid.rows[:20])
    ]
    known, grid, at = max(headed, key=lambda found: found[0], default=(0, None, 0))
    rows = [row for row in grid.rows[at + 1 :] if not row.text.startswith("```")] if grid else []
    if not (known and grid and rows):
        raise InputError(
            "It needs a row of settings' names, such as start_depletion, with a scenario a row below."
        )
    check_widths(grid, grid.rows[at], rows)
    headings = enumerate(map(as_key, grid.rows[at].cells))
    keys = {column: key for column, key in headings if not _REMARKS.fullmatch(key)}
    for key in keys.values():
        if key not in (NAME, *specs):
            raise InputError(f"There is no setting {quoted(key)}. {suggest(key, specs)}")
        if list(keys.values()).count(key) > 1:
            raise InputError(f"Two columns are headed {quoted(key)}. Remove one.")

    scenarios: list[tuple[str, dict[str, str]]] = []
    for row in rows:
        cells = {key: str(row[column]).strip() for column, key in keys.items() if str(row[column]).strip()}
        for key in cells.keys() - {NAME}:
            if (
                specs[key].type is float
            ):  # only a decimal comma can follow a lone zero, or stand in such a file
                decimal = r"(?<=\d),(?=\d)" if grid.separator == ";" else r"(?<=\b0),(?=\d)"
                cells[key] = re.sub(decimal, ".", cells[key])
        options = [
            [cell] if key == NAME else list(map(str.strip, cell.split("|"))) for key, cell in cells.items()
        ]
        if len(scenarios) + prod(map(len, options)) > MOST_SCENARIOS:
            raise InputError(f"It has over {MOST_SCENARIOS:,} scenarios. Split it into several grids.")
        scenarios += [(row.place, dict(zip(cells, values, strict=True))) for values in product(*options)]
    return scenarios


def run_grid(stock: Stock | None, grid: Path, out: Path, changes: dict[str, Any], **how: Any) -> int:
    """Write each scenario as it finishes, skipping any already there, and a summary. It counts the failed."""
    text, scenarios = table_text(grid), []
    try:
        for place, values in read_grid(text):
            chosen = {key: value for key, value in values.items() if key != NAME}
            try:
                settings = _MSE.agreed(stock.agreed if stock else {}, **changes | chosen)
                check_work(MseSettings(**dict(settings)), {})
            except InputError as error:
                raise InputError(f"{place}: {renamed(str(error), {})}") from None
            scenarios.append((values, settings))
    except InputError as error:
        raise error.within(grid.name) from None
    check_writable(out, [grid, *([] if stock is None else stock.reading.checksums.values())])

    data, rows = write_stock_file(stock) if stock else "", []
    varied = list(dict.fromkeys(key for values, _ in scenarios for key in values if key != "strategy"))
    with terminating_as_interrupt():
        for number, (values, settings) in enumerate(tqdm(scenarios, "Scenarios", unit="scenario"), 1):
            digest = sha256(json.dumps([provenance(), data, settings.to_dict()]).encode()).hexdigest()
            path = out / "scenarios" / f"{digest[:16]}.json"
            lead = {"scenario": number, **{key: values.get(key) for key in varied}}
            try:
                record = _finished(path) or _MSE.compute(stock, settings, **how).to_dict()
            except InputError as error:
                if error.setting == "scheduler":
                    raise
                rows.append(lead | {"status": "failed", "message": renamed(str(error), {})})
                continue
            write_whole(path, json.dumps(record, allow_nan=False).encode())
            said = {
                "standing": record["standing"],
                "file": f"scenarios/{path.name}",
                "message": renamed(" ".join(record["warnings"]), {}),
            }
            for name, found in record["strategies"].items():
                errors = {f"{key}_se": error for key, error in found.pop("standard_errors").items()}
                rows.append(lead | {"status": "ok", "strategy": name} | found | errors | said)
        columns = list(sorted(rows, key=len)[-1])
        write_csv(out / "summary.csv", csv_text([columns, *(map(row.get, columns) for row in rows)]))
    return sum(row["status"] == "failed" for row in rows)


def _finished(path: Path) -> dict[str, Any] | None:
    try:
        record = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return None
    return record if isinstance(record, dict) and {"strategies", "standing"} <= record.keys() else None
