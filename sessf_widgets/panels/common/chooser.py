"""The menu of stocks, to which a user can add their own."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import ipywidgets as widgets
import traitlets

from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError, suggest
from sessf_widgets.homes import quota_of
from sessf_widgets.methods.advice.quota import key_of
from sessf_widgets.panels.common import address
from sessf_widgets.panels.common.background import attempt
from sessf_widgets.panels.common.grid import TableGrid
from sessf_widgets.panels.common.intake import Intake
from sessf_widgets.panels.common.parts import Edits, Fold, alert, bare, make, set_options
from sessf_widgets.panels.common.scenario_store import logbook_checksum, scenario_store
from sessf_widgets.sources.loading import Listed, Source, files_of, load_stock, names_of, stocks_in, title_of
from sessf_widgets.sources.scenarios import stock_from
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.stocks.files import BUNDLED
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import quoted, slug


def library(folder: "str | os.PathLike[str] | None") -> dict[str, Listed]:
    """A folder's stocks, and then the bundled ones that it does not replace."""
    own = stocks_in(folder)
    return own | {name: path for name, path in stocks_in().items() if name not in own}


def _is_bundled(source: Listed | None) -> bool:
    return isinstance(source, Path) and source.parent == BUNDLED


class Chooser(widgets.VBox):
    stock = traitlets.Instance(Stock, read_only=True)
    is_refusing = traitlets.Bool(read_only=True, help="Whether a table is refused. No stock is then on show.")

    def __init__(
        self,
        source: "Source | None" = None,
        folder: "str | os.PathLike[str] | None" = None,
        link: Mapping[str, str] | None = None,
    ) -> None:
        """The stock that `link` asks for comes first, then `source`, and then the library's first."""
        self._paths = library(folder)
        self._titles = {name: title_of(path) for name, path in self._paths.items()}
        self._added: dict[str, Stock] = {}
        self._carried: tuple[Stock | None, dict[str, str]] = None, {}
        self._key, self._own = "", Edits()
        self._upload: tuple[object, Stock | None] = None, None
        self._intake: Intake | None = None
        self.is_reread = False
        """While the stock changes, whether it is the same files with other columns chosen."""
        self.is_beside_controls = True
        self.menu = make(widgets.Dropdown, "sessf-stock", description="Stock")
        self.message = make(widgets.HTML)
        self.fold = Fold("Use your own data", lambda: [self.intake])
        super().__init__((self.menu, self.message, self.fold), **bare(widgets.VBox, "sessf-chooser"))
        self.is_as_linked = self.follow(link or {})
        if not self._key and source is not None:
            message = self.message.value
            self.choose(source)
            self.message.value = message
        elif not self._key:  # the bundled stocks come last, and can always be read
            next(name for name, path in self._paths.items() if self._try(name, keep_message=True))
        self._own.watch(self.menu, self._picked)

    @property
    def link(self) -> dict[str, str]:
        """How an address asks for the stock: by its name in the library, or if it was added, by its data."""
        if self._key in self._paths:
            return {"stock": self._key}
        if self._carried[0] is not self.stock:
            self._carried = (
                self.stock,
                address.carrying(write_stock_file(self.stock), logbook_checksum(self.stock)),
            )
        return self._carried[1]

    @property
    def intake(self) -> Intake:
        if not self._intake:
            self._intake = Intake(self._uploaded, self.make_room)
            self._offer_adding()
        return self._intake

    def make_room(self) -> None:
        """Close its fold, if that would push a panel's controls off the screen."""
        if self.is_beside_controls:
            self.fold.show(False)

    def _offer_adding(self) -> None:
        if self._intake:
            self._intake.offer_adding_to(self.stock, is_usual=not _is_bundled(self._paths.get(self._key)))

    def grid(self) -> TableGrid:
        """That of the table which was last given, or else of the stock on show."""
        intake, stock = self.intake, self.stock
        if not self.is_refusing and intake.outcome is not stock:
            files: dict[str, bytes] = {}
            if not stock.logbook:  # whose shots are for the eyes of whoever uploads them
                with suppress(InputError):
                    path = self._paths.get(self._key)
                    saved = {f"{slug(stock.name)}.toml": write_stock_file(stock).encode()}
                    files = files_of(path) if isinstance(path, Path) else saved
            intake.adopt(stock, files)
            self._upload = files, stock
        return intake.grid

    def sharing(self, quota: str) -> list[Stock]:
        """The other stocks of its menu that name a quota. Of two with one name, it takes this season's."""
        listed = (
            path
            for path in self._paths.values()
            if self._is_own(path) and key_of(names_of(path)[1]) == key_of(quota)
        )
        added = (one for one in self._added.values() if key_of(quota_of(one.agreed)) == key_of(quota))
        season = self.stock.agreed.get("advice", {}).get("season")
        stocks = [*reversed(list(map(load_stock, listed))), *added]
        stocks.sort(key=lambda stock: stock.agreed["advice"].get("season") == season)
        return [stock for name, stock in {one.name: one for one in stocks}.items() if name != self.stock.name]

    def _is_own(self, path: Listed) -> bool:
        """A user's quota never takes in a bundled stock, whatever it is called."""
        return not _is_bundled(path) or self.stock.name in map(title_of, stocks_in().values())

    def follow(self, link: Mapping[str, str]) -> bool:
        """Show the stock that an address asks for, or say why not. It can reach no file but the library's."""
        if name := link.get("stock"):
            if name not in self._paths:
                self.message.value = alert(f"There is no stock {quoted(name)}. {suggest(name, self._paths)}")
                return False
            return self._try(name)
        if "data" not in link:
            return True
        stock = attempt(
            lambda: stock_from(
                address.carried(link["data"]), "The link", link.get("logbook", ""), scenario_store().logbook
            )
        )
        if isinstance(stock, InputError):
            self.message.value = alert(labelled(str(stock)))
            return False
        self.choose(stock)
        return True

    def keep_logbook(self, stock: Stock, files: Mapping[str, bytes]) -> None:
        if stock.logbook and (data := files.get(stock.logbook.file)):
            scenario_store().uploads = scenario_store().uploads | {logbook_checksum(stock): data}

    def _uploaded(self, stock: Stock | InputError | None, files: Mapping[str, bytes]) -> None:
        if not isinstance(stock, Stock):
            self.set_trait("is_refusing", bool(stock))
            self._show_key()
            if stock:
                self.fold.show()
            else:
                self.grid()
            return
        self.keep_logbook(stock, files)
        is_added_to = stock.agreed is self.stock.agreed
        self.is_reread = is_added_to or (self._upload[0] is files and self._upload[1] is self.stock)
        self._upload = files, stock
        try:
            self.choose(stock)
        finally:
            self.is_reread = False

    def choose(self, source: Source) -> None:
        """Show a stock of the library by name, or add any other. If it cannot be read, nothing changes."""
        if isinstance(source, str) and source in self._paths:
            key, stock = source, load_stock(self._paths[source])
        else:
            stock = load_stock(source)
            key = f"/{stock.name}"  # no file's name has a slash
            self._added[key] = stock
        self._select(key, stock)

    def _try(self, name: str, *, keep_message: bool = False) -> bool:
        earlier = self.message.value
        error = attempt(lambda: self.choose(name))
        if isinstance(error, InputError):
            self.message.value = alert(labelled(str(error)))
        elif keep_message:
            self.message.value = earlier
        return error is None

    def _select(self, key: str, stock: Stock) -> None:
        self._key = key
        self.message.value = ""
        with self.hold_trait_notifications():
            self.set_trait("stock", stock)
            self.set_trait("is_refusing", False)
            self._show_key()
            self._offer_adding()

    def _show_key(self) -> None:
        titles = list(self._titles.values())
        options = [
            *[("Your table (not read yet)", "")] * self.is_refusing,
            *((f"{stock.name} (added)", key) for key, stock in self._added.items()),
            *(
                (f"{title} ({key})" if titles.count(title) > 1 else title, key)
                for key, title in self._titles.items()
            ),
        ]
        with self._own:
            set_options(self.menu, tuple(options), "" if self.is_refusing else self._key)

    def _picked(self, key: str) -> None:
        if key in self._added:
            self._select(key, self._added[key])
        elif not self._try(key):
            self._show_key()


class ChosenStock:
    """A widget's `stock`, which is its chooser's."""

    _chooser: Chooser
    _handed: Stock | None = None
    """For a panel that a logbook's led on to, the yearly stock that the logbook gave."""

    @property
    def stock(self) -> Stock:
        """The stock on show. Assigning anything that `load_stock` takes starts from its agreed settings."""
        stock: Stock = self._handed or self._chooser.stock
        return stock

    @stock.setter
    def stock(self, source: Source) -> None:
        self._chooser.choose(source)
