"""The commands that are not methods."""

import atexit
import gc
import json
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from sessf_widgets.cli.methods import run_advice
from sessf_widgets.cli.parsing import SCHEDULER, STOCK_FAILED, Parser, parse, progress_bar, whole_number
from sessf_widgets.errors import InputError
from sessf_widgets.words import listing

_STOCKS = "A folder of stock files, a workbook with a sheet for each stock, or a long table of stocks."


def _for_stocks(parser: Parser) -> Callable[..., object]:
    default = "By default, a working folder's own, or else the bundled stocks."
    parser.add_argument("--stocks", metavar="DIR", type=Path, help=f"{_STOCKS} {default}")
    return parser.add_argument


def _for_notebooks(parser: Parser, use: str) -> None:
    parser.add_argument(
        "--notebooks",
        metavar="DIR",
        type=Path,
        help=f"Your own notebooks, new or edited, {use}. By default, a working folder's own.",
    )


def _given_or_own(options: dict[str, Any], name: str) -> Path | None:
    """In a working folder, `stocks` and `notebooks` are its own unless others are given."""
    from sessf_widgets.publish.folder import own_part

    if not options[name] and (own := own_part(name)):
        print(f"Using the {name} in {own}.", file=sys.stderr)
        return own
    return options[name]  # type: ignore[no-any-return]


def _stocks_in_use(options: dict[str, Any]) -> Path | None:
    """It warns of any table in that folder which will be left out."""
    from sessf_widgets.sources.loading import stray_tables

    folder = _given_or_own(options, "stocks")
    if folder and (strays := stray_tables(folder)):
        print(
            f"No stock file names {listing(strays)}, which will be left out. To make a stock file for a "
            "table, run: sessf new DIR --stocks TABLE",
            file=sys.stderr,
        )
    return folder


def _import_nbformat() -> None:
    """Without jsonschema's optional check of IRIs. No notebook has one, and it takes two seconds to load."""
    is_held_off = sys.modules.setdefault(name := "rfc3987_syntax", None) is None  # type: ignore[arg-type]
    import_module("nbformat")
    if is_held_off:
        del sys.modules[name]


def _advise(rows: Any) -> int:
    from sessf_widgets.publish.summary import as_text

    print(as_text(rows), flush=True)
    return STOCK_FAILED if any(row.problems for row in rows) else 0


def _stocks(parser: Parser, arguments: list[str]) -> int:
    _for_stocks(parser)
    options = parse(parser, arguments)

    from sessf_widgets.publish.summary import survey

    return _advise(survey(_stocks_in_use(options)))


def _serve(parser: Parser, arguments: list[str]) -> int:
    add = _for_stocks(parser)
    _for_notebooks(parser, "to serve as apps")
    add("--port", metavar="N", type=whole_number(0, 65535), help="By default 8866, or the next that is free.")
    add("--no-browser", action="store_true", help="Do not open a browser.")
    add("--base-url", metavar="PATH", default="/", help="The path under which a proxy publishes the apps.")
    add("--host", metavar="ADDRESS", default="127.0.0.1", help="0.0.0.0 serves a whole room, behind a token.")
    add(
        "--token",
        metavar="TEXT",
        help="What visitors must show. By default SESSF_TOKEN, or with --host a new one.",
    )
    add(
        "--max-apps",
        metavar="N",
        type=whole_number(1, 1000),
        default=30,
        help="Open at once. By default, 30.",
    )
    options = parse(parser, arguments)

    from sessf_widgets.publish.current import Current
    from sessf_widgets.publish.shelf import checked

    notebooks = checked(_given_or_own(options, "notebooks"))
    current = Current(_stocks_in_use(options))
    _advise(current.rows())

    _import_nbformat()
    from sessf_widgets.publish.server import serve

    serve(
        current,
        options["port"],
        options["base_url"],
        open_browser=not options["no_browser"],
        host=options["host"],
        token=options["token"],
        most_apps=options["max_apps"],
        notebooks=notebooks,
    )
    return 0


def _run(parser: Parser, arguments: list[str]) -> int:
    add = _for_stocks(parser)
    add(
        "--out",
        metavar="DIR",
        type=Path,
        default=Path("reports"),
        help="Where to write. By default, reports.",
    )
    add("--jobs", metavar="N", type=whole_number(1, 64), help="Notebooks at once. By default, cores + 1.")
    add("--scheduler", metavar="ADDRESS", help=SCHEDULER)
    _for_notebooks(parser, "to run for each stock")
    add("--template", metavar="FILE", type=Path, help="Your agency's Word template, for assessment.docx.")
    add("--afresh", action="store_true", help="Run every stock, even those that have not changed.")
    options = parse(parser, arguments)

    _import_nbformat()
    from sessf_widgets.publish.batch import run

    atexit.register(gc.freeze)  # or Python would spend a second collecting what it is about to drop
    options |= {"stocks": _stocks_in_use(options), "notebooks": _given_or_own(options, "notebooks")}
    given = (options[name] for name in ("stocks", "out", "jobs", "scheduler", "notebooks"))
    rows = run(*given, template=options["template"], afresh=options["afresh"])
    print(f"The reports are in {options['out'] / 'index.html'}", file=sys.stderr)
    return _advise(rows)


def _new(parser: Parser, arguments: list[str]) -> int:
    parser.add_argument("folder", metavar="DIR", type=Path, help="The folder to make.")
    parser.add_argument("--stocks", metavar="FILE", type=Path, help=f"{_STOCKS} By default, one sample.")
    options = parse(parser, arguments)
    folder = options["folder"].expanduser()

    from sessf_widgets.publish.folder import make_folder

    for caution in make_folder(folder, options["stocks"]):
        print(caution, file=sys.stderr)
    print(f"Made {folder}. Start with its README.md, or open tutorial.ipynb in JupyterLab.")
    return 0


def _roll(parser: Parser, arguments: list[str]) -> int:
    add = _for_stocks(parser)
    several = {"nargs": "+", "action": "extend", "default": []}
    add("--out", metavar="DIR", type=Path, required=True, help="The new folder. Nothing is overwritten.")
    add("--data", metavar="FILE", type=Path, help="The new data: tables, a workbook or a folder.", **several)
    add("--season", metavar="YEAR", type=whole_number(1800, 2200), help="By default, it follows the data.")
    add("--scenarios", metavar="FILE", type=Path, help="Saved scenarios. The agreed ones join the histories.")
    add("--not-assessed", metavar="STOCK", help="Stocks whose TAC was not set again this season.", **several)
    options = parse(parser, arguments)

    from sessf_widgets.publish.roll import roll

    how = {name: options[name] for name in ("season", "scenarios", "not_assessed")}
    print(roll(options["stocks"], options["out"].expanduser(), options["data"], **how))
    return 0


def _explain(parser: Parser, arguments: list[str]) -> int:
    add = parser.add_argument
    add(
        "before",
        nargs="?",
        metavar="BEFORE",
        help="The earlier stock. By default, the last assessment in AFTER's history.",
    )
    add("after", metavar="AFTER", help="A bundled stock or a stock file.")
    add("--method", default="tier4", metavar="NAME", help="By default, tier4.")
    add("--figure", metavar="KEY", help="One of its JSON keys, such as tac. By default, the chief one.")
    add("--json", action="store_true", help="Print one object of unrounded numbers.")
    options = parse(parser, arguments)

    from sessf_widgets.api import explain_change
    from sessf_widgets.views.advice.change import view
    from sessf_widgets.views.common.outputs import as_plain_text

    with progress_bar():
        change = explain_change(
            options["before"], options["after"], method=options["method"], figure=options["figure"]
        )
    print(json.dumps(change.to_dict()) if options["json"] else as_plain_text(None, view(change), {}))
    return 0


def _record(parser: Parser, arguments: list[str]) -> int:
    parser.add_argument("file", metavar="FILE", type=Path, help="What Save scenarios made.")
    parser.add_argument(
        "--out", metavar="DIR", type=Path, default=Path("record"), help="Where to write. By default, record."
    )
    options = parse(parser, arguments)

    from sessf_widgets.publish.decision import write_record

    for caution in write_record(options["file"].expanduser(), options["out"]):
        print(caution, file=sys.stderr)
    print(f"The record is {options['out'] / 'record.html'}")
    return 0


def _manual(parser: Parser, arguments: list[str]) -> int:
    parser.add_argument("--no-browser", action="store_true", help="Only print where it is.")
    options = parse(parser, arguments)

    import webbrowser

    from sessf_widgets.publish.manual import Manual

    manual = Manual()
    folder = manual.builds[1]
    if not folder.is_dir():
        print("Building the manual and running its examples, once. Allow a minute or two.", file=sys.stderr)
    if not manual.build(folder):
        raise InputError(f"The manual could not be built. {manual.failure}")
    print(page := folder / "index.html")
    if not options["no_browser"]:
        webbrowser.open(page.as_uri())
    return 0


COMMANDS: dict[str, tuple[str, Callable[[Parser, list[str]], int]]] = {
    "advice": ("A stock's one advice, from the method that leads it.", run_advice),
    "stocks": ("Print each stock's recommended biological catch.", _stocks),
    "serve": ("Print each stock's advice, and serve the apps.", _serve),
    "run": ("Run the notebooks for every stock, and write reports.", _run),
    "new": ("Make a working folder, with stock files and notebooks to edit.", _new),
    "roll": (
        "Make next season's stocks, with the new data and this season's advice in their history.",
        _roll,
    ),
    "explain": ("Split the change in a figure by cause: new data, revised data and each setting.", _explain),
    "record": ("Write the decision record of a saved file of scenarios.", _record),
    "manual": ("Build the manual on this computer, and open it.", _manual),
}
