"""`sessf record`: the decision record, its workbook and the agreed stock files, from saved scenarios."""

from pathlib import Path

from sessf_widgets.errors import InputError
from sessf_widgets.publish.files import write_whole
from sessf_widgets.sources.scenarios import logbooks_in, read_meeting
from sessf_widgets.stocks.files import file_bytes
from sessf_widgets.views.advice import record
from sessf_widgets.words import quoted


def write_record(file: Path, out: Path) -> list[str]:
    """It gives a sentence on each scenario that could not be run again."""
    meeting = read_meeting(file_bytes(file), file.name)
    made = record.decisions(meeting, logbooks_in(file.parent))
    stocks = {out / "stocks" / one.file: one.stock_file.encode() for one in made if one.agreed}
    for path in (path for path in stocks if path.exists() and file_bytes(path) != stocks[path]):
        raise InputError(f"{path} is another stock file, which would be overwritten. Choose another --out.")
    pages = {
        out / "record.html": record.page(meeting, made).encode(),
        out / "summary.xlsx": record.workbook(meeting, made),
    }
    for path, content in (stocks | pages).items():
        write_whole(path, content)
    unrun = (one for decision in made for one in decision.unrun)
    return [f"{quoted(one.name)} could not be run again, and the record says so. {why}" for one, why in unrun]
