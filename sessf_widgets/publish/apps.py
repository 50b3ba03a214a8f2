"""A notebook as a page. Ours get our light front end, and any other gets Voila's own."""

from collections.abc import AsyncIterator
from contextlib import ExitStack
from typing import Any

import nbformat
from jupyter_client.kernelspec import NATIVE_KERNEL_NAME
from tornado import web
from voila.tornado.handler import TornadoVoilaHandler

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.panels.common.chooser import library
from sessf_widgets.publish.handlers import Page
from sessf_widgets.publish.kernels import importing_from
from sessf_widgets.publish.manual import address_of
from sessf_widgets.publish.notebook import LIGHT_VARIABLE, served_stock
from sessf_widgets.publish.room import Room
from sessf_widgets.publish.shelf import APPS, Notebook, shelf
from sessf_widgets.sources.loading import title_of
from sessf_widgets.views.common.pages import TEMPLATES
from sessf_widgets.words import quoted

_KERNEL = {"name": NATIVE_KERNEL_NAME, "display_name": "Python 3", "language": "python"}
"""Whichever kernel a notebook was last saved with."""


class _Visit:
    """Voila's contents manager and kernel manager for one page, whose notebook can be in any folder."""

    def __init__(self, notebook: Notebook, document: Any, room: Room, seat: ExitStack) -> None:
        self._notebook, self._document, self._room, self._seat = notebook, document, room, seat
        self.get_kernel, self._kernel_id = room.get_kernel, ""

    def get(self, path: str) -> dict[str, Any]:
        return {"type": "notebook", "path": path, "content": self._document}

    def file_exists(self, path: str) -> bool:
        """Voila would put such a picture inside the page. `Picture` serves it instead."""
        return False

    async def start_kernel(self, kernel_name: str, path: str, env: dict[str, str]) -> str:
        with self._seat:
            self._kernel_id = await self._room.start_kernel(
                kernel_name=kernel_name,
                path=str(self._notebook.path.parent),
                env=env | {LIGHT_VARIABLE: "1" if self._notebook.is_ours else ""},
                extra_arguments=importing_from(self._notebook.import_folders),
            )
        return self._kernel_id

    @property
    def has_ended(self) -> bool:
        return self._kernel_id not in self._room.lines


class App(Page, TornadoVoilaHandler):
    _visit: Any = None
    contents_manager = kernel_manager = property(lambda self: self._visit)

    async def get(self, name: str) -> None:
        if not (notebook := shelf(self.settings["notebooks"]).get(name)):
            raise web.HTTPError(404)
        self.xsrf_token  # noqa: B018 - sets the cookie, without which a closing page cannot stop its kernel
        method = catalogue.METHODS.get(self.get_argument("at", "") if name == "workspace" else name)
        if method and method.kernels and await self.waits_for_compiler(method.title):
            return
        try:
            document = self._document(notebook)
        except InputError as error:
            self.set_status(500)
            await self.finish(self.page("error.html.j2", code=500, reason=str(error)))
            return
        if (room := self.settings["kernel_manager"]).is_full:
            self.set_status(503)
            self.set_header("Retry-After", "5")
            await self.show_while_waiting("full.html.j2", 5, most=room.most_apps)
            return
        front_end = TEMPLATES / "voila" / ("light" if notebook.is_ours else "lab")
        self.template_paths: list[str] = [str(front_end), *self.template_paths]
        with ExitStack() as seat:
            seat.enter_context(room.seat())
            self._visit = _Visit(notebook, document, room, seat)
            await super().get(f"{name}.ipynb")  # type: ignore[misc]

    async def get_generator(self, path: str) -> AsyncIterator[str]:
        """Voila would wait for ever for a kernel that ended as it started."""
        async for html in super().get_generator(path):
            if self._visit.has_ended and html.startswith("<script>window.voila_heartbeat"):
                return
            yield html

    def _document(self, notebook: Notebook) -> Any:
        """What Voila runs, with the top of its page in its metadata."""
        try:
            document = nbformat.reads(notebook.contents.text, 4)
        except Exception:  # a damaged file raises almost anything
            raise InputError(
                f"{quoted(notebook.path.name)} cannot be read as a notebook. Save it again from JupyterLab."
            ) from None
        about, manual = ("", "") if notebook.menu else (APPS[notebook.name][1], address_of(notebook.name))
        context = {"about": about, "manual": manual, "choice": self._choose_stock(notebook, document)}
        top = self.page("app.html.j2", title=notebook.title, **context)
        document.metadata = {"kernelspec": _KERNEL, "title": notebook.title, "top": top}
        return document

    def _choose_stock(self, notebook: Notebook, document: Any) -> dict[str, Any] | None:
        """Set the `stock` parameter of a notebook that has no panel to choose one, and give its menu.

        An address only picks from the menu, so none of its text is ever run.
        """
        parameters = notebook.contents.parameters or {}
        if "stock" not in parameters or any("open_app(" in source for source in notebook.contents.code):
            return None
        stocks, asked = library(self.settings["current"].folder), self.get_argument("stock", "")
        key = next((key for wanted in (asked, parameters["stock"]) for key in stocks if key == wanted), None)
        if key:
            place = next(
                number
                for number, cell in enumerate(document.cells, 1)
                if "parameters" in cell.metadata.get("tags", ())
            )
            code = f"from {served_stock.__module__} import served_stock\nstock = served_stock({key!r})"
            document.cells.insert(place, nbformat.v4.new_code_cell(code))
        titles = {name: title_of(source) for name, source in stocks.items()}
        return {"titles": titles, "key": key, "missing": asked if asked != key else ""}


class Picture(Page, web.StaticFileHandler):
    """An image that a notebook's Markdown names, from that notebook's folder or one within it."""

    SUFFIXES = "(?i:png|jpe?g|gif|svg|webp)"

    async def get(self, path: str, include_body: bool = True) -> None:
        folders = {
            notebook.name.removesuffix(notebook.name.rpartition("/")[2]): notebook.path.parent
            for notebook in shelf(self.settings["notebooks"]).values()
            if not notebook.is_ours
        }
        prefix = max((one for one in folders if path.startswith(one)), key=len, default=None)
        if prefix is None:
            raise web.HTTPError(404)
        self.root = str(folders[prefix])
        await super().get(path.removeprefix(prefix), include_body)

    def compute_etag(self) -> None:
        """None, since Tornado's own would outlast an edit to the file."""
