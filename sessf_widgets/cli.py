"""The `sessf` command. A method's flags come from its settings, and only the chosen one is imported."""

import argparse
import io
import json
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError, suggest
from sessf_widgets.settings import FRACTION, TABLE, Spec, as_text
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.version import __version__
from sessf_widgets.words import quoted, renamed

STOCK_FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130
_COMMANDS = {
    "stocks": "Print each stock's recommended biological catch.",
    "serve": "Print each stock's advice, and serve the apps.",
    "run": "Run the notebooks for every stock, and write reports.",
}
_SCHEDULER = "Send the work to this Dask scheduler. It needs sessf-widgets[cluster]."


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:1].upper()}{message[1:]}. See {self.prog} --help.")


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console may lack a character of a stock's name
    flags: dict[str, str] = {}
    try:
        if not arguments or arguments[0].startswith("-"):
            _overview().parse_args(arguments or ["--help"])
        name, *rest = arguments
        if name in _COMMANDS:
            return _command(name, rest)
        if name not in catalogue.METHODS:
            known = [*_COMMANDS, *catalogue.METHODS]
            raise InputError(f"There is no command {quoted(name)}. {suggest(name, known)}")
        method = catalogue.METHODS[name]
        flags = {key: _flag(key) for key in (*method.settings_model.specs(), *ReadSettings.specs())}
        return _method(method, rest, flags)
    except InputError as error:
        print(f"sessf: {renamed(str(error), flags)}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("sessf: Interrupted.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:  # as when piped to `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _overview() -> _Parser:
    parser = _Parser(
        prog="sessf",
        description="Harvest control rules for setting fishery catch limits.",
        epilog="Try: sessf tier4 mirror-dory-east. Each command has its own --help.",
    )
    parser.add_argument("--version", action="version", version=f"sessf-widgets {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    summaries = _COMMANDS | {name: method.summary for name, method in catalogue.METHODS.items()}
    for name, summary in summaries.items():
        commands.add_parser(name, help=summary)
    return parser


def _parse(parser: _Parser, arguments: list[str]) -> dict[str, Any]:
    parsed, unknown = parser.parse_known_args(arguments)
    for word in unknown:
        if word.startswith("-"):
            flag, known = word.partition("=")[0], parser._option_string_actions
            raise InputError(f"There is no flag {quoted(flag)}. {suggest(flag, known)}")
        parser.error(f"{quoted(word)} was not expected. Put quotes around a value that has spaces")
    return vars(parsed)


def _whole_number(low: int, high: int) -> Any:
    def parse(text: str) -> int:
        if not (text.isdecimal() and low <= int(text) <= high):
            raise argparse.ArgumentTypeError(f"give a whole number from {low} to {high}")
        return int(text)

    return parse


def _command(name: str, arguments: list[str]) -> int:
    parser = _Parser(prog=f"sessf {name}", description=_COMMANDS[name], allow_abbrev=False)
    add = parser.add_argument
    add("--stocks", metavar="DIR", type=Path, help="A folder of stock files. By default, the bundled stocks.")
    if name == "serve":
        add(
            "--port",
            metavar="N",
            type=_whole_number(0, 65535),
            help="By default 8866, or the next that is free.",
        )
        add("--no-browser", action="store_true", help="Do not open a browser.")
        add(
            "--base-url", metavar="PATH", default="/", help="The path under which a proxy publishes the apps."
        )
    elif name == "run":
        add(
            "--out",
            metavar="DIR",
            type=Path,
            default=Path("reports"),
            help="Where to write. By default, reports.",
        )
        add(
            "--jobs",
            metavar="N",
            type=_whole_number(1, 64),
            help="Notebooks at once. By default, one a core.",
        )
        add("--scheduler", metavar="ADDRESS", help=_SCHEDULER)
    options = _parse(parser, arguments)

    from sessf_widgets.publish import summary

    if name == "run":
        from sessf_widgets.publish.batch import run

        rows = run(options["stocks"], options["out"], options["jobs"], options["scheduler"])
        print(f"The reports are in {options['out'] / 'index.html'}", file=sys.stderr)
    else:
        rows = summary.survey(options["stocks"])
    print(summary.as_text(rows), flush=True)
    if name != "serve":
        return STOCK_FAILED if any(row.problems for row in rows) else 0

    from sessf_widgets.publish.server import serve

    serve(options["stocks"], options["port"], options["base_url"], open_browser=not options["no_browser"])
    return 0


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _add_flags(parser: _Parser, specs: Mapping[str, Spec]) -> None:
    groups = {
        title: parser.add_argument_group(title) for title in dict.fromkeys(s.group for s in specs.values())
    }
    for spec in specs.values():
        default = f" Default: {as_text(spec.default)}." if as_text(spec.default) else ""
        kind: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
        if spec.type is not bool:
            units = {"t": "TONNES", FRACTION: "FRACTION", TABLE: "FILE"}
            kind = {"metavar": "|".join(spec.choices) or units.get(spec.unit, "N" if spec.type else "VALUE")}
        kind |= {"type": Path} if spec.unit == TABLE else {}
        text = f"{spec.help}{default}".replace("%", "%%")
        groups[spec.group].add_argument(_flag(spec.name), default=argparse.SUPPRESS, help=text, **kind)


@contextmanager
def _progress_bar() -> Iterator[None]:
    """On a terminal, for work that passes a second."""
    from sessf_widgets.methods.progress import Progress, watching

    bars: dict[str, Any] = {}

    def show(progress: Progress) -> None:
        from tqdm import tqdm

        if progress.unit not in bars:
            bars[progress.unit] = tqdm(total=progress.total, unit=f" {progress.unit}", delay=1, leave=False)
        bars[progress.unit].update(progress.done - bars[progress.unit].n)

    try:
        with watching(show if sys.stderr.isatty() else None):
            yield
    finally:
        for bar in bars.values():
            bar.close()


def _method(method: catalogue.Method, arguments: list[str], flags: Mapping[str, str]) -> int:
    parser = _Parser(
        prog=f"sessf {method.name}",
        usage="%(prog)s [SOURCE] [--setting VALUE ...] [--json]",
        description=f"{method.summary} Flags override the stock file.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "source", nargs="?", metavar="SOURCE", help="A bundled stock, a stock file or a table."
    )
    parser.add_argument("--json", action="store_true", help="Print one object of unrounded numbers.")
    if method.spreads:
        add = parser.add_argument_group("Large runs").add_argument
        add(
            "--jobs", metavar="N", type=_whole_number(1, 64), help="Processes to use. By default, one a core."
        )
        add("--scheduler", metavar="ADDRESS", help=_SCHEDULER)
        add("--grid", metavar="FILE", type=Path, help="Run a table of scenarios, resuming from any finished.")
        add("--out", metavar="DIR", type=Path, help="Where a grid writes. By default, beside its file.")
    _add_flags(parser, method.settings_model.specs() | ReadSettings.specs())
    changes = _parse(parser, arguments)
    source, as_json = changes.pop("source"), changes.pop("json")
    reading = {name: changes.pop(name) for name in ReadSettings.specs() if name in changes}
    how = {name: changes.pop(name) for name in ("jobs", "scheduler") if method.spreads}
    grid, out = (changes.pop(name) if method.spreads else None for name in ("grid", "out"))

    from sessf_widgets.stocks.sources import load_stock, stocks_in
    from sessf_widgets.views.outputs import as_plain_text

    if source is None and not method.stock_optional:
        raise InputError(
            f"Give a stock file, a table or one of the bundled stocks: {', '.join(stocks_in())}."
        )
    stock = None if source is None else load_stock(source, **reading)
    if grid:
        from sessf_widgets.publish.grid import run_grid

        out = out or grid.expanduser().with_name(f"{grid.stem}-results")
        failed = run_grid(stock, grid, out, changes, **how)
        print(
            f"The results are in {out / 'summary.csv'}{f'. Scenarios that failed: {failed}' * bool(failed)}"
        )
        return STOCK_FAILED if failed else 0
    if out:
        parser.error("Only a grid writes to --out. Give --grid too, or send --json to a file")
    with _progress_bar():
        result = method.compute(stock, method.agreed(stock.agreed if stock else {}, **changes), **how)
    if as_json:
        print(json.dumps(result.to_dict(), allow_nan=False))
    else:
        print(as_plain_text(result, method.view(result), flags))
    return 0
