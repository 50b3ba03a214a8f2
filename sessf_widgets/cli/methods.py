"""A method's command, whose flags come from its settings."""

import argparse
import json
from collections.abc import Container, Mapping, Sequence
from pathlib import Path
from typing import Any

from sessf_widgets import catalogue
from sessf_widgets.cli.parsing import SCHEDULER, STOCK_FAILED, Parser, parse, progress_bar, whole_number
from sessf_widgets.errors import InputError
from sessf_widgets.settings import FRACTION, TABLE, Spec
from sessf_widgets.spellings import as_text
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.views.presenter import view_of
from sessf_widgets.words import renamed


def flag_of(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _add_flags(parser: Parser, specs: Mapping[str, Spec], shown: Container[str]) -> None:
    titles = dict.fromkeys(spec.group for spec in specs.values())
    groups = {title: parser.add_argument_group(title) for title in titles}
    for spec in specs.values():
        default = f" Default: {as_text(spec.default)}." if as_text(spec.default) else ""
        kind: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
        if spec.type is not bool:
            units = {"t": "TONNES", FRACTION: "FRACTION", TABLE: "FILE"}
            kind = {"metavar": "|".join(spec.choices) or units.get(spec.unit, "N" if spec.type else "VALUE")}
        kind |= {"type": Path} if spec.unit == TABLE else {}
        text = f"{spec.help}{default}".replace("%", "%%")
        flag = groups[spec.group].add_argument(
            flag_of(spec.name), default=argparse.SUPPRESS, help=text, **kind
        )
        if spec.name not in shown:
            flag.help = argparse.SUPPRESS


class _ShortHelp(argparse.Action):
    """It lists only the settings in `const`, so as to fit a screen."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        wanted = ("source", "json", *self.const)
        actions = {action.dest: action for action in parser._actions}
        formatter = argparse.HelpFormatter(parser.prog, max_help_position=32)
        formatter.add_usage(parser.usage, (), ())
        formatter.add_text(parser.description)
        formatter.start_section(None)
        formatter.add_arguments(actions[name] for name in wanted)
        formatter.end_section()
        formatter.add_text("--help-all lists every flag, with those for reading a table.")
        print(formatter.format_help(), end="")
        parser.exit()


def _parser(name: str, summary: str, main: Sequence[str]) -> Parser:
    parser = Parser(
        prog=f"sessf {name}",
        usage="%(prog)s [SOURCE] [--setting VALUE ...] [--json]",
        description=f"{summary} Flags override the stock file.",
        allow_abbrev=False,
        add_help=False,
    )
    add = parser.add_argument
    add(
        "-h",
        "--help",
        action=_ShortHelp,
        nargs=0,
        const=main,
        default=argparse.SUPPRESS,
        help="List the main flags.",
    )
    add("--help-all", action="help", help="List every flag.")
    add(
        "source",
        nargs="*",
        metavar="SOURCE",
        help="A bundled stock, a stock file, or tables to read together.",
    )
    add("--json", action="store_true", help="Print one object of unrounded numbers.")
    return parser


def _stock(changes: dict[str, Any], *, is_optional: bool = False) -> Any:
    """It takes the source, and the flags for reading it, out of `changes`."""
    from sessf_widgets.sources.loading import load_stock, stocks_in

    reading = {name: changes.pop(name) for name in ReadSettings.specs() if name in changes}
    if sources := changes.pop("source"):
        return load_stock(sources[0] if len(sources) == 1 else sources, **reading)
    if not is_optional:
        raise InputError(
            f"Give a stock file, a table or one of the bundled stocks: {', '.join(stocks_in())}."
        )
    return None


def _print(result: Any, flags: Mapping[str, str], *, as_json: bool) -> int:
    from sessf_widgets.views.common.outputs import as_plain_text

    print(
        json.dumps(result.to_dict(), allow_nan=False)
        if as_json
        else as_plain_text(result, view_of(result), flags)
    )
    return 0


def run_advice(given: Parser, arguments: list[str]) -> int:
    from sessf_widgets.api import advice
    from sessf_widgets.methods.advice.working_copy import OF_ADVICE, shared_facts

    own = {name: spec for name, spec in catalogue.model_of("advice").specs().items() if name in OF_ADVICE}
    main = ("method", "reference_years", "natural_mortality", "previous_rbc", "current_tac", "season")
    parser, specs = (
        _parser("advice", str(given.description), main),
        {**own, **shared_facts(), **ReadSettings.specs()},
    )
    _add_flags(parser, specs, specs)
    changes, flags = parse(parser, arguments), {name: flag_of(name) for name in specs}
    try:
        as_json, stock = changes.pop("json"), _stock(changes)
        return _print(advice(stock, **changes), flags, as_json=as_json)
    except InputError as error:
        raise InputError(renamed(str(error), flags)) from None


def run_method(method: catalogue.Method, arguments: list[str], flags: Mapping[str, str]) -> int:
    parser = _parser(method.name, method.summary, method.main)
    has_grid = method.parallel and not method.names_stocks
    if method.names_stocks:
        parser.add_argument("--stocks", metavar="DIR", type=Path, help="Stock files for the rows to name.")
    if method.parallel:
        add = parser.add_argument_group("Large runs").add_argument
        add("--jobs", metavar="N", type=whole_number(1, 64), help="Processes to use. By default, one a core.")
        add("--scheduler", metavar="ADDRESS", help=SCHEDULER)
    if has_grid:
        add("--grid", metavar="FILE", type=Path, help="Run a table of scenarios, resuming from any finished.")
        add("--out", metavar="DIR", type=Path, help="Where a grid writes. By default, beside its file.")
    model, reading = method.settings_model, ReadSettings.specs()
    _add_flags(parser, model.specs() | reading, model.shown() | reading)
    changes = parse(parser, arguments)
    as_json, stock = changes.pop("json"), _stock(changes, is_optional=method.stock_optional)
    how = {name: changes.pop(name) for name in ("jobs", "scheduler") if method.parallel}
    how |= {"stocks": changes.pop("stocks")} if method.names_stocks else {}
    grid, out = (changes.pop(name) if has_grid else None for name in ("grid", "out"))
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
    with progress_bar():
        result = method.compute(stock, method.agreed(stock.agreed if stock else {}, **changes), **how)
    return _print(result, flags, as_json=as_json)
