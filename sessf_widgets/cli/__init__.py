"""The `sessf` command. Only what the chosen command needs is imported."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

from sessf_widgets import catalogue
from sessf_widgets.cli.commands import COMMANDS
from sessf_widgets.cli.methods import flag_of, run_method
from sessf_widgets.cli.parsing import BAD_INPUT, INTERRUPTED, Parser
from sessf_widgets.errors import InputError, suggest
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.version import __version__
from sessf_widgets.words import quoted, renamed


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console may lack a character of a stock's name
    if argv is None and arguments and arguments[0] in catalogue.METHODS:
        # A short command mostly imports, and the collector would search all that it loads many times over.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
    flags: dict[str, str] = {}
    try:
        arguments = _without_rules(arguments)
        if not arguments or arguments[0].startswith("-"):
            _usage().parse_args(arguments or ["--help"])
        name, *rest = arguments
        if name in COMMANDS:
            summary, command = COMMANDS[name]
            return command(Parser(prog=f"sessf {name}", description=summary, allow_abbrev=False), rest)
        if name not in catalogue.METHODS:
            known = [*COMMANDS, *catalogue.METHODS]
            raise InputError(f"There is no command {quoted(name)}. {suggest(name, known)}")
        method = catalogue.METHODS[name]
        flags = {key: flag_of(key) for key in (*method.settings_model.specs(), *ReadSettings.specs())}
        return run_method(method, rest, flags)
    except InputError as error:
        print(f"sessf: {renamed(str(error), flags)}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("sessf: Interrupted.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:  # as when piped to `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _without_rules(arguments: list[str]) -> list[str]:
    """Any command takes --rules. Its files are run first, since a rule can be the command itself."""
    parser = Parser(prog="sessf", add_help=False, allow_abbrev=False)
    parser.add_argument("--rules", action="append", default=[], type=os.path.abspath)
    given, rest = parser.parse_known_args(arguments)
    if files := [*filter(None, [os.environ.get(catalogue.RULES_VARIABLE)]), *given.rules]:
        from sessf_widgets.toolkit import load_rules

        load_rules(os.pathsep.join(files).split(os.pathsep))
        os.environ[catalogue.RULES_VARIABLE] = os.pathsep.join(files)
    return rest


def _usage() -> Parser:
    parser = Parser(
        prog="sessf",
        description="Harvest control rules for setting fishery catch limits.",
        epilog="Try: sessf tier4 mirror-dory-east. Each command has its own --help, and takes --rules FILE "
        "for a Python file of your own rules.",
    )
    parser.add_argument("--version", action="version", version=f"sessf-widgets {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    summaries = {name: summary for name, (summary, _) in COMMANDS.items()} | {
        name: method.summary for name, method in catalogue.METHODS.items()
    }
    for name, summary in summaries.items():
        commands.add_parser(name, help=summary)
    return parser
