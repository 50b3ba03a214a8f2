"""A folder's advice as its files now are. A stock is worked out again only when one of its files changes."""

from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from threading import Lock

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.publish import summary
from sessf_widgets.publish.summary import Row
from sessf_widgets.sources.loading import Listed, files_of, stocks_in
from sessf_widgets.sources.members import Member

State = tuple[str, object]
"""A stock's key, and what identifies the contents of its files."""


class Current:
    """Threads may share it, so that a room that opens a page together waits for one calculation."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder and folder.expanduser().absolute()
        self._rows: dict[State, Row] = {}
        self._overviews: dict[State, Row] = {}
        self._view = ""
        self._rows_lock, self._view_lock = Lock(), Lock()

    def rows(self) -> list[Row]:
        return list(self._assessed().values())

    def _assessed(self) -> dict[State, Row]:
        with self._rows_lock:
            sources = {(key, _contents(source)): source for key, source in stocks_in(self.folder).items()}
            self._rows = {
                state: self._rows.get(state) or summary.assessed(summary.row_of(state[0], source))
                for state, source in sources.items()
            }
            return self._rows

    def fishery(self) -> str:
        """The view of every stock by every method, as HTML."""
        with self._view_lock:
            try:
                rows = self._assessed()
            except InputError as error:
                return summary.fishery([Row("", Path(), "The folder", problems=[str(error)])])
            if rows.keys() != self._overviews.keys():
                overviews = {state: self._overviews.get(state) or _overview(rows[state]) for state in rows}
                self._view, self._overviews = summary.fishery(list(overviews.values())), overviews
            return self._view


def _contents(source: Listed) -> object:
    """Not a file's date, which a copy can keep and which some disks round to two seconds."""
    if isinstance(source, Member):
        return source
    try:
        return tuple(sha256(data).digest() for data in files_of(source).values())
    except InputError:
        return object()  # equal to no other, so that the stock is read again


def _overview(row: Row) -> Row:
    if not row.stock:
        return row
    try:
        return replace(row, records={"overview": catalogue.find("overview").run(row.stock).to_dict()})
    except InputError as error:
        return replace(row, problems=[str(error)])
