"""The notebooks and templates that ship with the package, and pages made from them."""

from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

from sessf_widgets import catalogue, words
from sessf_widgets.version import provenance

_PACKAGE = Path(__file__).parents[2]
_ROOT = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent  # a wheel, or a clone
DOCS, NOTEBOOKS, TEMPLATES = _ROOT / "docs", _ROOT / "notebooks", _ROOT / "templates"


@cache
def _environment() -> Any:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(version=provenance(), apps=catalogue.APPS, families=catalogue.FAMILIES)
    environment.filters.update(
        tonnes=words.tonnes,
        labelled=catalogue.labelled,
        change=words.change,
        segment=lambda text: quote(text, safe=""),
    )
    return environment


def file_name(title: str, suffix: str) -> str:
    return f"{words.slug(title)}.{suffix}"


def today() -> str:
    return datetime.now().astimezone().strftime("%d %B %Y, %H:%M %Z").lstrip("0")


def render(template: str, /, **values: Any) -> str:
    return str(_environment().get_template(template).render(**values))
