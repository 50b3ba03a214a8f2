"""The reference pages, from the catalogue, the settings models, the results and the commands' help."""

import inspect
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import redirect_stdout, suppress
from itertools import groupby

from sessf_widgets import api, catalogue, signatures
from sessf_widgets.cli import main
from sessf_widgets.cli.commands import COMMANDS
from sessf_widgets.cli.methods import flag_of
from sessf_widgets.publish.manual import place_of
from sessf_widgets.settings import Settings
from sessf_widgets.spellings import as_text
from sessf_widgets.stocks.options import ReadSettings

METHODS_PAGE = "reference/index.md"


def page_of(method: catalogue.Method) -> str:
    return f"reference/{method.name}.md"


def pages() -> dict[str, str]:
    """Each page's Markdown, by its path."""
    writers = {
        METHODS_PAGE: _methods(),
        "reference/commands.md": _commands(),
        "reference/reading.md": _reading(),
        "reference/python.md": _python(),
        **{page_of(method): _method(method) for method in catalogue.METHODS.values()},
    }
    return {path: "\n\n".join(parts) for path, parts in writers.items()}


def _table(heads: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    lines = [heads := list(heads), ["---"] * len(heads), *rows]
    return "\n".join(f"| {' | '.join(map(_cell, line))} |" for line in lines)


def _cell(text: str) -> str:
    """Outside code, a bar would end the cell and a dollar would start an equation."""
    return re.sub(r"`[^`]*`|[|$<]", lambda found: found[0] if found[0][1:] else f"&#{ord(found[0])};", text)


def _methods() -> Iterator[str]:
    yield "# Every method"
    yield "Each has a page of its settings, flags and result fields."
    yield _table(
        ("Function", "Method", "Gives"),
        (
            (f"[`{method.identifier}`]({method.name}.md)", method.title, method.summary)
            for method in catalogue.METHODS.values()
        ),
    )


def _settings(model: type[Settings]) -> Iterator[str]:
    for group, specs in groupby(model.shown().values(), lambda spec: spec.group):
        yield f"## Settings: {group}" if group else "## Settings"
        rows = []
        for spec in specs:
            choices = ", ".join(f"`{choice}`" for choice in spec.choices)
            flag = flag_of(spec.name).replace("--", "--[no-]") if spec.type is bool else flag_of(spec.name)
            default = as_text(spec.default)
            meaning = signatures.meaning(model, spec) + f" One of {choices}." * bool(choices)
            rows.append((f"`{spec.name}`<br>`{flag}`", f"`{default}`" if default else "not set", meaning))
        yield _table(("Keyword and flag", "Default", "Meaning"), rows).replace("&#60;br>", "<br>")


def _method(method: catalogue.Method) -> Iterator[str]:
    yield f"# `{method.identifier}`: settings and result"
    place = place_of(method.name)
    yield method.summary + (f" See [its equations and an example](../{place.page}.md)." if place else "")
    stock, source = ("stock=None", "[SOURCE]") if method.stock_optional else ("stock", "SOURCE")
    own = "".join(f"{one.name}=None, " for one in signatures.options(method.science))
    uses = {
        "Function": f"`sessf.{method.identifier}({stock}, {own}**settings)`",
        "Panel": method.panel and f"`sessf.{method.panel}(stock, **settings)`",
        "Command": f"`sessf {method.name} {source} [--flag VALUE ...] [--json]`, and the "
        "[flags for reading a table](reading.md)",
        "Stock file": f"`[{method.name}]`, or [a shared fact's home](../advice.md#where-each-fact-lives)",
        "Data": ", ".join(method.needs) or "None is needed",
    }
    yield "\n".join(f"- **{name}:** {use}" for name, use in uses.items() if use)
    yield "A setting that is not given takes the stock file's value, or else its default."
    yield from _settings(method.settings_model)
    if method.parallel:
        yield "## Large runs"
        yield _verbatim(next(part for part in _help(method.name).split("\n\n") if "--jobs" in part))
    yield "## Result"
    verdict = [(*head.split(" : "), text) for head, text in signatures.VERDICT.items()]
    for result in signatures.result_classes(method):
        yield (
            f"A `{result.__name__}` has `to_frame()`, `plot()` and `to_dict()`. Its fields are the JSON's "
            f"keys. {result.returned_for}"
        ).strip()
        fields = (
            (name, one.unit, f"{one.label}. {one.definition}") for name, one in result.outputs().items()
        )
        yield _table(
            ("Field", "Unit", "Meaning"), ((f"`{name}`", *rest) for name, *rest in (*fields, *verdict))
        )


def _reading() -> Iterator[str]:
    yield "# Reading a table"
    yield "These are keywords of `load_stock`, and flags of every method. See [the tables read](../input.md)."
    yield from _settings(ReadSettings)


def _verbatim(text: str) -> str:
    return f"```text\n{text.rstrip()}\n```"


def _help(command: str) -> str:
    with redirect_stdout(io.StringIO()) as text, suppress(SystemExit):
        main([command, "--help" if command in COMMANDS and command != "advice" else "--help-all"])
    return re.sub(r"\x1b\[[\d;]*m", "", text.getvalue())


def _commands() -> Iterator[str]:
    yield "# Commands"
    yield "[Every method](index.md) is a command too."
    for name in COMMANDS:
        yield f"## `sessf {name}`"
        yield _verbatim(_help(name))


def _python() -> Iterator[str]:
    yield "# Other functions and classes"
    yield "With [each method's function and panel](index.md), these are all that `sessf_widgets` exports."
    for name in sorted(api.OTHERS, key=lambda name: (name[0].isupper(), name)):
        yield f"## `{name}`"
        yield _verbatim(inspect.getdoc(api.exported(name)) or "")
