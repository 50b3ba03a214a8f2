"""`sessf new`: a working folder, with stocks and notebooks to edit."""

from collections.abc import Mapping
from pathlib import Path

from sessf_widgets.errors import within
from sessf_widgets.publish.files import write_new
from sessf_widgets.sources.loading import files_of, load_stock, stocks_in
from sessf_widgets.sources.stock_file import write_stock_file, write_stock_files
from sessf_widgets.stocks.files import BUNDLED, BUNDLED_LOGBOOK, file_bytes
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.common.pages import NOTEBOOKS, TEMPLATES
from sessf_widgets.words import renamed

SAMPLE = "mirror-dory-east"
MARK = ".sessf-folder"
"""The file that tells a working folder from any other, whose notebooks must not run unasked."""


def working_folder(place: Path) -> Path | None:
    """The one that this folder is, or among whose notebooks it is."""
    holders = (one.parent for one in (place, *place.parents) if one.name == "notebooks")
    return next((folder for folder in (place, *holders) if (folder / MARK).is_file()), None)


def own_part(name: str) -> Path | None:
    """The `stocks` or `notebooks` of the working folder that this process is in, unless it is empty."""
    folder = working_folder(Path.cwd())
    return folder / name if folder and any((folder / name).glob("[!.]*")) else None


def stock_files(stock: Stock, key: str, inputs: Mapping[str, bytes]) -> dict[str, bytes]:
    """A stock file and its tables. A logbook is copied from `inputs`, which are files by name."""
    if not stock.logbook:
        return {name: text.encode() for name, text in write_stock_files(stock, key).items()}
    shots = inputs.get(stock.logbook.file) or file_bytes(BUNDLED_LOGBOOK.with_name(stock.logbook.file))
    return {f"{key}.toml": write_stock_file(stock).encode(), stock.logbook.file: shots}


def make_folder(folder: Path, stocks: Path | None = None) -> list[str]:
    """It writes nothing if any of its files is there already. It gives the cautions from reading `stocks`."""
    files = {"README.md": (TEMPLATES / "folder.md").read_bytes()}
    files[MARK] = b"In this folder, sessf uses stocks/ and notebooks/ unless it is given others.\n"
    files |= {path.name: path.read_bytes() for path in NOTEBOOKS.glob("examples/*.ipynb")}
    own = {} if stocks else {path.name: path.read_bytes() for path in BUNDLED.glob(f"{SAMPLE}.*")}
    cautions = []
    for key, source in (stocks_in(stocks) if stocks else {}).items():
        with within(key):
            stock = load_stock(source)
        own |= stock_files(stock, key, files_of(source))
        remarks = (*stock.reading.warnings, *stock.reading.changes())
        cautions += [f"In reading {stock.name}: {renamed(remark, {})}" for remark in remarks]
    files |= {f"stocks/{name}": content for name, content in own.items()}
    for path in (*NOTEBOOKS.glob("*.ipynb"), *NOTEBOOKS.glob("workshop/**/*")):
        name = path.relative_to(NOTEBOOKS)
        if path.is_file() and not any(part.startswith((".", "__pycache__")) for part in name.parts):
            files[f"notebooks/{name.as_posix()}"] = path.read_bytes()
    write_new(folder, files)
    return cautions
