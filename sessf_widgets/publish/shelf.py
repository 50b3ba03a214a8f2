"""The notebooks that can be served or run: ours, the workshop's, and those that the command line named."""

import ast
import json
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.publish.folder import working_folder
from sessf_widgets.stocks.files import file_bytes
from sessf_widgets.stocks.grid import decode
from sessf_widgets.views.common.pages import NOTEBOOKS

APPS = {
    **{app.name: (app.title, app.summary) for app in catalogue.APPS},
    "workspace": ("Workspace", "One stock's data, advice, other methods, what if and the record."),
    "meeting": ("Record", "Compare the pinned scenarios, and record the decision."),
}
"""The title and summary of each of our own notebooks."""
OWN_MENU, WORKSHOP_MENU = "Your notebooks", "Workshop"


@dataclass(frozen=True)
class Contents:
    """What a notebook's file says. A file that cannot be read has only its `text`, if that."""

    text: str = ""
    heading: str = ""
    code: tuple[str, ...] = ()
    """Its cells of code, less any parameter that is given a plain value."""
    words: tuple[str, ...] = ()
    parameters: dict[str, Any] | None = None
    """Those plain values, or None if no cell is tagged `parameters`."""


@dataclass(frozen=True)
class Notebook:
    name: str
    """Its address, less `.ipynb`."""
    path: Path
    title: str
    menu: str = ""
    """Empty for one of our apps, whether edited or not."""

    @property
    def contents(self) -> Contents:
        return _read(self.path)

    @property
    def is_ours(self) -> bool:
        """Whether it is one of our apps, changed in nothing but the values of its parameters."""
        if self.menu:
            return False
        given, ours = self.contents, _read(NOTEBOOKS / f"{self.name}.ipynb")
        return (given.code, given.words) == (ours.code, ours.words)

    @property
    def import_folders(self) -> list[Path]:
        """Its own folder, any working folder that holds that, and the folder of the command."""
        if self.is_ours:
            return []
        folders = (self.path.parent, working_folder(self.path.parent), Path.cwd())
        return list(dict.fromkeys(filter(None, folders)))


def checked(own: Path | None) -> Path | None:
    """What `--notebooks` gave, as a full path."""
    if own and not _notebooks_in(own := own.expanduser().absolute()) + _notebooks_in(own / "workshop"):
        raise InputError(f"{own} holds no notebook. Give a notebook, or a folder of .ipynb files.")
    return own


def shelf(own: Path | None) -> dict[str, Notebook]:
    """Every notebook by its name, as the folders now are. One in `own` replaces ours of the same name."""
    found = {name: Notebook(name, NOTEBOOKS / f"{name}.ipynb", title) for name, (title, _) in APPS.items()}

    def add(name: str, path: Path, menu: str) -> None:
        title = _read(path).heading or path.stem
        is_taken = title in {"Fishery", "Manual", *(one.title for one in found.values())}  # as in a copy
        found[name] = Notebook(name, path, f"{title} ({path.stem})" if is_taken else title, menu)

    for path in _notebooks_in(own) if own else ():
        if (name := path.stem.lower()) in APPS:
            found[name] = replace(found[name], path=path)
        else:
            add(path.stem, path, OWN_MENU)
    for path in (own and _notebooks_in(own / "workshop")) or _notebooks_in(NOTEBOOKS / "workshop"):
        add(f"workshop/{path.stem}", path, WORKSHOP_MENU)
    return found


def menus(own: Path | None) -> dict[str, list[tuple[str, str]]]:
    """The title and name of each notebook that the catalogue does not list, by its menu."""
    found: dict[str, list[tuple[str, str]]] = {}
    for notebook in shelf(own).values():
        if notebook.menu:
            found.setdefault(notebook.menu, []).append((notebook.title, notebook.name))
    return found


def _notebooks_in(place: Path) -> list[Path]:
    paths = [place] if place.is_file() else sorted(place.glob("*.ipynb"))
    return [path for path in paths if path.suffix == ".ipynb" and not path.name.startswith((".", "~"))]


def _read(path: Path) -> Contents:
    try:
        return _contents(file_bytes(path))
    except InputError:
        return Contents()


@lru_cache(maxsize=100)
def _contents(data: bytes) -> Contents:
    text, code, words, parameters = decode(data), [], [], None
    try:
        for cell in json.loads(text)["cells"]:
            source = "".join(cell["source"]).strip()
            if cell["cell_type"] != "code":
                words.append(source)
                continue
            if parameters is None and "parameters" in cell["metadata"].get("tags", ()):
                parameters, source = _plain_values(source)
            code.append(source)
    except (ValueError, LookupError, TypeError, AttributeError):
        return Contents(text)
    heading = re.search(r"(?m)^#{1,6} +(.+?)[ #]*$", re.sub(r"(?s)```.*?```", "", "\n".join(words)))
    title = re.sub(r"[*`]", "", heading[1]) if heading else ""
    return Contents(text, title, tuple(filter(None, code)), tuple(filter(None, words)), parameters)


def _plain_values(source: str) -> tuple[dict[str, Any], str]:
    """The names that a cell gives plain values, and its source if it does anything else."""
    try:
        statements = ast.parse(source).body
    except SyntaxError:
        return {}, source
    values = []
    for statement in statements:
        match statement:
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(ast.Name(name), _, ast.expr() as value):
                with suppress(ValueError, TypeError):
                    values.append((name, ast.literal_eval(value)))
    return dict(values), "" if len(values) == len(statements) else source
