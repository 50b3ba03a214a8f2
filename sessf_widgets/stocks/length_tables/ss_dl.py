"""SS-DL-tool's file of lengths: Year, perhaps Month, Fleet, Sex and Nsamps, then each bin's lower edge."""

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.grid import Row
from sessf_widgets.stocks.length_tables.layout import LengthLayout
from sessf_widgets.stocks.parsing import names
from sessf_widgets.stocks.parsing.cells import label_in
from sessf_widgets.stocks.remarks import Remarks
from sessf_widgets.words import counted

_SEXES = {"0": "Unsexed", "1": "Females", "2": "Males", "3": "Sexed"}


def rows_in_words(layout: LengthLayout, rows: list[Row], remarks: Remarks) -> list[Row]:
    """Its codes become labels that `only_rows` can tell apart. A negative year or fleet turns a row off."""
    keys = [names.simplified(str(cell)) for cell in layout.header.cells]
    year, fleet, sex = map(keys.index, ("year", "fleet", "sex"))
    kept = [
        row.with_cells(
            {fleet: f"Fleet {label_in(row[fleet])}", sex: _SEXES.get(label_in(row[sex]), row[sex])}
        )
        for row in rows
        if not any(label_in(row[i]).startswith("-") for i in (year, fleet))
    ]
    if not kept:
        raise InputError("Every row has a negative year or fleet, which turns it off. Make some positive.")
    remarks.notes.append("Read as an SS-DL-tool length file, whose last bin holds all longer fish too.")
    if off := len(rows) - len(kept):
        remarks.notes.append(f"Left out, with a negative year or fleet: {counted(off, 'row')}.")
    return kept
